"""Lays out the search's memory for an instance, and sets its prices to the instance's scale."""

import math

import numpy as np

from freshroute.solver.data.instance import Instance, Table, blank, blank_record
from freshroute.solver.data.settings import Goal
from freshroute.solver.kernels import records
from freshroute.solver.kernels.records import Workspace

_NEIGHBOURS = 100
_WAITING_APART = 0.1  # what an hour of waiting counts for, against an hour of driving
_MOST_STOPS = 1_000_000  # room in all routes together, which bounds memory
_OFFERS, _LEVEL_COLUMNS, _LABELS, _SHARERS = 6, 14, 16, 8


def workspace_for(instance: Instance, goal: Goal, seed: int) -> Workspace:
    sites, horizon = len(instance.sites), instance.horizon
    slots = _slots(instance)
    routes = horizon * slots
    longest = min(sites, max(32, min(_MOST_STOPS // routes, _most_stops(instance)))) + 1
    both_totals = blank(2, records.TOTALS)
    w = Workspace(
        rules=instance.rules,
        production=instance.production,
        clock=instance.clock,
        sites=instance.sites,
        terms=instance.terms,
        periods=instance.periods,
        details=instance.details,
        trucks=_with_paid_hours(instance),
        admits=instance.admits,
        km=instance.km,
        km_into=(km_into := _transposed(instance.km)),
        hours=instance.hours,
        hours_into=km_into if instance.hours is instance.km else _transposed(instance.hours),
        near=_neighbours(instance),
        totals=both_totals[0],
        prices=blank_record(records.PRICES),
        needs=blank_record(records.NEEDS),
        tuning=blank_record(records.TUNING),
        progress=blank_record(records.PROGRESS),
        move=blank_record(records.MOVE),
        counts=blank_record(records.COUNTS),
        tallies=blank(horizon, records.TALLY),
        limits=blank(len(records.LIMITS), records.LIMIT),
        spare_trips=instance.fleet.copy(),
        routes=blank(routes, records.ROUTE),
        stops=blank((routes, longest), records.STOP),
        cells=blank((sites, horizon), records.CELL),
        accounts=blank(sites, records.ACCOUNT),
        lots=blank(horizon, records.LOT),
        both_totals=both_totals,
        saved_routes=blank(routes, records.ROUTE),
        saved_stops=blank((routes, longest), records.STOP),
        journal=np.zeros(routes, np.int64),
        touched=np.zeros(sites, np.int64),
        best_routes=blank(routes, records.ROUTE),
        best_stops=blank((routes, longest), records.BEST_STOP),
        unsynced=np.zeros(routes, np.int64),
        nearby=np.zeros(2 * _NEIGHBOURS + 1, np.int64),
        sharers=blank(_SHARERS, records.SHARER),
        taken=blank(sites, records.TAKEN),
        legs=blank((longest + 1) * (2 + instance.trucks.reloads.max()), records.LEG),
        insertions=blank((horizon, slots + 2 * len(instance.trucks) + 1), records.INSERTION),
        offers=blank((horizon, _OFFERS), records.OFFER),
        levels=np.zeros((horizon, _LEVEL_COLUMNS)),
        labels=blank((horizon + 1, _LABELS), records.LABEL),
        batches=np.zeros(horizon + 1),
    )
    w.routes.period = np.arange(routes) // slots
    w.lots.plant_fresh = w.legs.score = w.accounts.pressure = 1
    w.needs.slots = slots
    w.progress.random_bits = np.random.default_rng(seed).integers(2**62)
    _set_switches(w, instance, goal)
    _set_prices(w, instance)
    return w


def _slots(instance: Instance) -> int:
    """Loads that a period can use: one for each customer, and the loads of a few periods' demand at once."""
    peak = instance.terms.demand.sum(axis=0).max() * min(instance.horizon, 4) + instance.periods.least.max()
    loads = (peak + instance.sites.safety.sum() + instance.sites[0].opening) / max(instance.trucks.capacity.min(), 1e-9)
    return int(max(1, min((instance.fleet @ (1 + instance.trucks.reloads)).max(), len(instance.sites) + 2 * loads + 2)))


def _most_stops(instance: Instance) -> int:
    """Twice as many as a load has room for, if they were the customers' smallest needs."""
    demand = instance.terms.demand[1:]
    smallest = np.sort(np.where(demand > 0, demand, math.inf).min(axis=1))
    return 2 * int(np.count_nonzero((np.cumsum(smallest) <= instance.trucks.capacity.max()) | np.isinf(smallest)))


def _with_paid_hours(instance: Instance) -> Table:
    """With the usual hours of a km in its cost, distance alone says most of what a change costs."""
    trucks, hours_per_km = instance.trucks.copy(), instance.hours.sum() / max(instance.km.sum(), 1e-9)
    trucks.hourly_per_km = trucks.per_hour * trucks.pace * instance.periods.pace.mean() * hours_per_km
    trucks.per_km += trucks.hourly_per_km
    return trucks


def _transposed(table: Table) -> Table:
    return table if np.array_equal(table, table.T) else np.ascontiguousarray(table.T)


def _neighbours(instance: Instance) -> Table:
    """For each site the nearest customers, itself first. Those whose windows keep them apart count as farther."""
    km, terms = instance.km, instance.terms
    apart = km + km.T
    if math.isfinite(instance.clock.grace) and instance.clock.timed:
        hours = instance.hours * instance.trucks.pace.mean()
        opens, closes = np.median(terms.opens, axis=1), np.median(terms.closes, axis=1) + instance.clock.grace
        service = instance.sites.service
        waiting = np.maximum(0, opens - hours - (closes + service)[:, None])
        lateness = np.maximum(0, (opens + service)[:, None] + hours - closes)
        clash = (_WAITING_APART * waiting + lateness) * km.sum() / max(hours.sum(), 1e-9)
        apart += 2 * np.minimum(clash, clash.T)
    apart = apart[:, 1:]
    np.fill_diagonal(apart[1:], -1)
    return np.ascontiguousarray(np.argsort(apart, axis=1, kind="stable")[:, :_NEIGHBOURS] + 1, np.int64)


def _set_switches(w: Workspace, instance: Instance, goal: Goal) -> None:
    rules = instance.rules
    w.prices.freshness_weight, w.prices.freshness_floor, w.prices.change = goal
    density, trucks = instance.details.density, instance.trucks
    w.needs.weighed = (trucks.max_weight < trucks.capacity * density.max()).any()
    w.needs.typical_density, w.needs.reloads = density.mean() or 1, trucks.reloads.any()
    own_margins = (instance.sites.leg_factor != 1).any()
    w.needs.particular = (
        w.needs.weighed or trucks.per_hour.any() or not instance.admits.all() or own_margins or goal.change_price > 0
    )
    w.needs.fresh_matters = not goal.cost_only
    w.needs.timed = instance.clock.timed or w.needs.fresh_matters
    w.needs.priced_time = instance.clock.priced or w.needs.fresh_matters
    w.needs.by_distance = not (w.needs.timed or goal.change_price or np.isfinite(trucks.longest_leg).any())
    w.needs.shares_room = instance.terms.visits.max() > 1 and not (
        w.needs.weighed or w.needs.priced_time or goal.change_price or (w.needs.timed and trucks.unloading.any())
    )
    co2, production = instance.periods.co2, instance.production
    limited = math.isfinite(min(production.co2_limit, instance.periods.most.min()))
    w.needs.rationed = limited and instance.details.optional.any()
    cleanest = np.minimum.accumulate(co2)[:-1]
    w.needs.cleaner_earlier = math.isfinite(production.co2_limit) and (cleanest < rules.keep * co2[1:]).any()
    w.needs.margin_matters = (
        rules.margin_penalty > 0 and instance.trucks.carrying.max() * instance.km.max() > rules.margin
    )
    w.needs.free_setups = (
        instance.production.setup_cost > 0 and (instance.periods.least < instance.periods.most).sum() > 1
    )
    # The more trips a period has, the more of the work is routing, and the less is choosing periods.
    trips = max(1e-9, instance.full_loads / instance.horizon)
    w.tuning.schedule_share = min(0.35, 0.15 + 0.6 / trips)
    w.tuning.relink_share = 0.7 - 1.2 * w.tuning.schedule_share
    w.tuning.removed_customers = min(11, 2 + 25 / trips)
    if instance.horizon == 1 and not instance.details.optional.any():
        w.tuning.schedule_share, w.tuning.relink_share = 0.01, 0.5
    # A move should empty much of a few routes, however long those are.
    stops = np.count_nonzero(instance.terms.demand) / trips
    w.tuning.removed_stops = min(20, 4 + 3.5 * math.sqrt(stops)) if instance.horizon == 1 else 11
    w.tuning.longest_string = 10
    w.tuning.rechain_share = 0.25 if w.needs.reloads else 0.1 * (len(trucks) > 1 and not instance.admits.all())
    w.tuning.nearby, w.tuning.whole_share, w.tuning.open_periods = 8, 0.03, instance.horizon
    w.tuning.kept_share, w.tuning.price_step = 0.4, 0.08


def _set_prices(w: Workspace, instance: Instance) -> None:
    rules, trucks, terms = instance.rules, w.trucks, instance.terms
    wanted = terms.demand[terms.demand > 0]
    w.needs.typical_drop = wanted.mean() if len(wanted) else 1.0
    w.needs.least_amount = 1.0 if rules.whole else w.needs.typical_drop / 100
    w.prices.waste = 100 * records.EPSILON * instance.waste_is_free  # only breaks ties
    round_trips = instance.km[0, 1:] + instance.km[1:, 0]
    trip = float(np.mean(trucks.per_trip + trucks.per_km * round_trips.mean())) + 1e-3
    w.needs.unit_trip_cost = trip / max(trucks.capacity.max(), 1e-9)
    w.needs.dearest_shortage = instance.details.shortage.max()
    unit = (
        instance.production.unit_cost
        + instance.production.worker_cost / instance.production.per_worker
        + instance.sites.holding.max() * instance.horizon
    )
    unit += instance.production.co2_penalty * instance.periods.co2.max() + instance.details.shortage.max()
    hour = terms.waiting.max() + terms.lateness.max() + trucks.per_hour.max()
    fix = (
        trucks.per_trip.max()
        + trucks.per_km.max() * round_trips.max()
        + instance.production.setup_cost
        + instance.production.worker_cost
    )
    fix += 24 * hour + w.prices.freshness_weight + 10 * w.prices.change + 1e-3
    w.prices.violation = 20 * (fix / w.needs.least_amount + 10 * unit)
    stake = trip * len(instance.sites) * instance.horizon + unit * rules.total_demand
    freshest = terms[1:].size if rules.by_site else 1.0
    trip_co2 = max(trucks.co2.mean() * round_trips.mean(), 1e-9)
    for index, price, dearest in (
        (records.OVERLOAD, trip / w.needs.typical_drop, w.prices.violation / 2),
        (records.PLANT, trip / w.needs.typical_drop + unit, w.prices.violation / 2),
        (records.UNSERVED, trip / w.needs.typical_drop + unit, w.prices.violation),
        (records.TRANSPORT_CO2, 0.1 * trip / trip_co2, 1e3 * fix / trip_co2),
        (records.FRESHNESS, 0.3 * stake / freshest, 1e4 * stake / freshest),
    ):
        limit = w.limits[index]
        limit.price, limit.cheapest, limit.dearest = price, price / 100, dearest
    w.limits[records.PLANT].cheapest = w.limits[records.PLANT].price / 10
    w.limits[records.UNSERVED].cheapest = trip / w.needs.typical_drop / 30 + unit
    if math.isinf(rules.transport_co2_limit):
        w.limits[records.TRANSPORT_CO2].price = w.limits[records.TRANSPORT_CO2].cheapest
