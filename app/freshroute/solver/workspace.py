"""Lays out the search's memory for a problem, and sets its prices to the problem's scale."""

import math

import numpy as np

from freshroute.solver.kernels import layout
from freshroute.solver.kernels.layout import Workspace
from freshroute.solver.problem import RULES, Problem, Table, blank
from freshroute.solver.task import Goal

_NEIGHBOURS = 100
_MOST_STOPS = 6_000_000  # room in all routes together, which bounds memory
_OFFERS, _LEVEL_COLUMNS, _LABELS = 6, 14, 16


def workspace_for(problem: Problem, goal: Goal, seed: int) -> Workspace:
    sites, horizon = len(problem.sites), problem.horizon
    slots = _slots(problem)
    routes = horizon * slots
    longest = min(sites, max(32, _MOST_STOPS // routes)) + 1
    rules = blank(1, RULES)
    rules[0] = problem.rules
    w = Workspace(
        rules=rules,
        sites=problem.sites,
        terms=problem.terms,
        periods=problem.periods,
        trucks=problem.trucks,
        km=problem.km,
        km_into=problem.km if np.array_equal(problem.km, problem.km.T) else np.ascontiguousarray(problem.km.T),
        hours=problem.hours,
        near=_neighbours(problem.km),
        state=blank(1, layout.STATE),
        limits=blank(4, layout.LIMIT),
        spare_trips=problem.fleet.copy(),
        routes=blank(routes, layout.ROUTE),
        stops=blank((routes, longest), layout.STOP),
        cells=blank((sites, horizon), layout.CELL),
        accounts=blank(sites, layout.ACCOUNT),
        lots=blank(horizon, layout.LOT),
        saved_totals=blank(1, layout.TOTALS),
        saved_routes=blank(routes, layout.ROUTE),
        saved_stops=blank((routes, longest), layout.STOP),
        journal=np.zeros(routes, np.int64),
        touched=np.zeros(sites, np.int64),
        best_routes=blank(routes, layout.ROUTE),
        best_stops=blank((routes, longest), layout.STOP),
        unsynced=np.zeros(routes, np.int64),
        taken=blank(sites, layout.TAKEN),
        legs=blank(longest + 1, layout.LEG),
        spots=blank((horizon, slots + len(problem.trucks) + 1), layout.SPOT),
        offers=blank((horizon, _OFFERS), layout.OFFER),
        levels=np.zeros((horizon, _LEVEL_COLUMNS)),
        labels=blank((horizon + 1, _LABELS), layout.LABEL),
        batches=np.zeros(horizon + 1),
    )
    w.routes.period = np.arange(routes) // slots
    w.lots.plant_fresh = 1
    w.state[0].slots = slots
    w.state[0].chance = np.random.default_rng(seed).integers(2**62)
    _set_switches(w.state[0], problem, goal)
    _set_prices(w, problem)
    return w


def _slots(problem: Problem) -> int:
    """Trips that a period can use: one for each customer, and the loads of a few periods' demand at once."""
    peak = problem.terms.demand.sum(axis=0).max() * min(problem.horizon, 4) + problem.periods.least.max()
    loads = (peak + problem.sites.safety.sum() + problem.sites[0].opening) / max(problem.trucks.capacity.min(), 1e-9)
    return int(max(1, min(problem.fleet.sum(axis=1).max(), len(problem.sites) + 2 * loads + 2)))


def _neighbours(km: Table) -> Table:
    """For each site the nearest customers, itself first."""
    apart = (km + km.T)[:, 1:]
    np.fill_diagonal(apart[1:], -1)
    return np.ascontiguousarray(np.argsort(apart, axis=1, kind="stable")[:, :_NEIGHBOURS] + 1, np.int64)


def _set_switches(state: Table, problem: Problem, goal: Goal) -> None:
    rules = problem.rules
    state.freshness_weight, state.freshness_floor = goal
    state.fresh_matters = not goal.cost_only
    state.timed = rules.timed or state.fresh_matters
    state.priced_time = rules.priced_time or state.fresh_matters
    state.margin_matters = rules.margin_penalty > 0 and problem.trucks.carrying.max() * problem.km.max() > rules.margin
    state.free_setups = rules.setup_cost > 0 and (problem.periods.least < problem.periods.most).sum() > 1
    # The more trips a period has, the more of the work is routing, and the less is choosing periods.
    trips = max(1e-9, rules.total_demand / problem.horizon / max(problem.trucks.capacity.max(), 1e-9))
    state.schedule_share = min(0.35, 0.15 + 0.6 / trips)
    state.relink_share = 0.7 - 1.2 * state.schedule_share
    state.removed_customers = min(11, 2 + 25 / trips)
    if problem.horizon == 1 and math.isinf(rules.shortage):
        state.schedule_share, state.relink_share = 0.01, 0.4
    state.removed_stops, state.longest_string = 11, 10
    state.nearby, state.whole_share = 12, 0.03
    state.kept_share, state.price_step = 0.4, 0.08


def _set_prices(w: Workspace, problem: Problem) -> None:
    rules, trucks, state, terms = problem.rules, problem.trucks, w.state[0], problem.terms
    wanted = terms.demand[terms.demand > 0]
    state.typical_drop = wanted.mean() if len(wanted) else 1.0
    state.crumb = 1.0 if rules.whole else state.typical_drop / 100
    state.waste_price = 100 * layout.EPSILON * problem.waste_is_free  # only breaks ties
    round_trips = problem.km[0, 1:] + problem.km[1:, 0]
    trip = float(np.mean(trucks.per_trip + trucks.per_km * round_trips.mean())) + 1e-3
    unit = rules.unit_cost + rules.worker_cost / rules.per_worker + problem.sites.holding.max() * problem.horizon
    unit += rules.co2_penalty * problem.periods.co2.max() + (rules.shortage if math.isfinite(rules.shortage) else 0)
    hour = terms.waiting.max() + terms.lateness.max()
    fix = trucks.per_trip.max() + trucks.per_km.max() * round_trips.max() + rules.setup_cost + rules.worker_cost
    fix += 24 * hour + state.freshness_weight + 1e-3
    state.broken_price = 20 * (fix / state.crumb + 10 * unit)
    stake = trip * len(problem.sites) * problem.horizon + unit * rules.total_demand
    freshest = terms[1:].size if rules.by_site else 1.0
    trip_co2 = max(trucks.co2.mean() * round_trips.mean(), 1e-9)
    for index, price, dearest in (
        (layout.OVERLOAD, trip / state.typical_drop, state.broken_price / 2),
        (layout.PLANT, trip / state.typical_drop + unit, state.broken_price / 2),
        (layout.DRIVEN_CO2, 0.1 * trip / trip_co2, 1e3 * fix / trip_co2),
        (layout.FRESHNESS, 0.3 * stake / freshest, 1e4 * stake / freshest),
    ):
        limit = w.limits[index]
        limit.price, limit.cheapest, limit.dearest = price, price / 100, dearest
    w.limits[layout.PLANT].cheapest = w.limits[layout.PLANT].price / 10
    if math.isinf(rules.driven_co2_limit):
        w.limits[layout.DRIVEN_CO2].price = w.limits[layout.DRIVEN_CO2].cheapest
