"""A case as tables of plain numbers: costs at their robust prices, no limit as infinity, locks already taken out."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from freshroute.model.data.case import Case, or_unlimited
from freshroute.model.data.plan import Plan
from freshroute.model.data.site_tables import straight_km
from freshroute.model.evaluation.results import Trip
from freshroute.model.evaluation.timetable import drive_all
from freshroute.solver.data.solution import locked_routes

Table = Any  # a NumPy array, most often of records, whose fields a type checker cannot see

NO_VISIT_LIMIT = 10**6


def record(floats: str, integers: str = "") -> np.dtype[np.void]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype(fields, align=True)


SITE = record("opening storage safety service holding")
# One customer in one period. `ceiling` bounds stock after demand; `locked` units come on locked trips;
# `holding_ahead` is the holding cost of a unit from here to the last period; `visits` is how many more may be planned.
TERM = record("demand opens closes waiting lateness ceiling locked locked_score holding_ahead", "visits")
PERIOD = record("least most co2 pace locked")
# `pace` turns the hours matrix into hours, `unloading` is hours a unit, `carrying` is cost per unit and km.
TRUCK = record("capacity pace unloading per_km per_trip co2 longest_trip longest_leg carrying")
PRODUCTION = record("unit_cost setup_cost worker_cost per_worker co2_limit co2_free co2_penalty")
# A trip is `timed` if its times can break a rule or cost money, and `priced` if they can cost money.
CLOCK = record("earliest_departure latest_departure latest_return", "hard_windows timed priced")
RULES = record(
    "keep least_drop shortage fresh_hours transport_co2_limit margin margin_penalty "
    "locked_cost locked_carrying total_demand",
    "whole by_site",
)


@dataclass(frozen=True, slots=True)
class Instance:
    """Site 0 is the plant. `terms[site, period]`; `fleet[period, truck]` counts the trips left to plan."""

    rules: Table
    production: Table
    clock: Table
    sites: Table
    terms: Table
    periods: Table
    trucks: Table
    fleet: Table
    km: Table
    hours: Table
    waste_is_free: bool  # so cost alone does not say how early to make and deliver

    @property
    def customers(self) -> range:
        return range(1, len(self.sites))

    @property
    def horizon(self) -> int:
        return len(self.periods)


def instance_of(case: Case, start: Plan | None = None) -> Instance:
    km, terms = _distances(case), _terms(case)
    instance = Instance(
        rules=_rules(case),
        production=_production(case),
        clock=_clock(case, terms),
        sites=_sites(case),
        terms=terms,
        periods=_periods(case),
        trucks=_trucks(case),
        fleet=np.array([[truck.trips_in(period) for truck in case.trucks] for period in case.periods], np.int64),
        km=km,
        hours=km if case.travel_hours is None else np.array(case.travel_hours, float),
        waste_is_free=case.product.keep < 1 and case.plant.unit_cost.high == 0,
    )
    if start is not None:
        _take_out_locks(instance, case, start)
    return instance


def blank(shape: int | tuple[int, ...], kind: np.dtype[Any]) -> Table:
    return np.zeros(shape, kind).view(np.recarray)


def blank_record(kind: np.dtype[Any]) -> Table:
    """A kernel gets it by reference, and can write to it."""
    return blank(1, kind)[0]


def _distances(case: Case) -> Table:
    if case.distances is not None:
        return np.array(case.distances, float)
    return straight_km(case.sites, case.sites) * case.road_factor


def _rules(case: Case) -> Table:
    product, rules = case.product, blank_record(RULES)
    rules.keep, rules.whole, rules.fresh_hours = product.keep, product.whole_units, product.fresh_hours
    rules.least_drop = product.rounded_up(case.rules.minimum_drop)
    rules.shortage, rules.transport_co2_limit = (
        or_unlimited(product.shortage_cost),
        or_unlimited(case.co2_limits.transport),
    )
    rules.margin = or_unlimited(product.sale_price) - case.plant.unit_cost.high
    rules.margin_penalty = 0 if product.sale_price is None else case.risk.margin_penalty
    rules.locked_carrying = -math.inf
    rules.total_demand = sum(sum(customer.demand) for customer in case.customers)
    rules.by_site = case.rules.freshness == "site"
    return rules


def _production(case: Case) -> Table:
    plant, risk, co2, production = case.plant, case.risk, case.co2_limits.production, blank_record(PRODUCTION)
    production.unit_cost, production.setup_cost = risk.price(plant.unit_cost), risk.price(plant.setup_cost)
    production.worker_cost = risk.price(plant.worker_cost) if plant.units_per_worker else 0
    production.per_worker, production.co2_penalty = plant.units_per_worker or 1, risk.co2_penalty
    production.co2_limit, production.co2_free = (risk.allowance(co2), co2.low) if co2 else (math.inf, math.inf)
    return production


def _clock(case: Case, terms: Table) -> Table:
    plant, hard, clock = case.plant, case.rules.hard_windows, blank_record(CLOCK)
    clock.earliest_departure, clock.latest_departure = plant.earliest_departure, or_unlimited(plant.latest_departure)
    clock.latest_return, clock.hard_windows = or_unlimited(plant.latest_return), hard
    may_wait, may_be_late = terms.opens > plant.earliest_departure, np.isfinite(terms.closes)
    clock.priced = (may_wait & (terms.waiting > 0)).any() or (not hard and (may_be_late & (terms.lateness > 0)).any())
    clock.timed = clock.priced or plant.latest_return is not None or (hard and may_be_late.any())
    return clock


def _sites(case: Case) -> Table:
    sites = blank(len(case.sites), SITE)
    sites.opening = [site.opening_stock for site in case.sites]
    sites.storage = [or_unlimited(site.storage) for site in case.sites]
    sites.holding = [case.risk.price(site.holding_cost) for site in case.sites]
    sites.safety[1:] = [customer.safety_stock for customer in case.customers]
    sites.service[1:] = [customer.service_hours for customer in case.customers]
    return sites


def _terms(case: Case) -> Table:
    horizon, price = len(case.periods), case.risk.price
    lifetime = np.cumsum(case.product.keep ** np.arange(horizon))[::-1].tolist()
    no_score = 1.0 if case.rules.freshness == "site" else 0.0
    rows = [(0.0, 0.0, math.inf, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0)] * horizon
    for customer in case.customers:
        storage, holding = or_unlimited(customer.storage), price(customer.holding_cost)
        for period, demand, periods_held in zip(case.periods, customer.demand, lifetime, strict=True):
            window, waiting, lateness, closed = customer.terms_in(period.name)
            opens, closes = window or (0.0, math.inf)
            ceiling = storage - demand if case.rules.storage == "after_delivery" else storage
            visits = 0 if closed else int(min(or_unlimited(case.visit_limit(demand)), NO_VISIT_LIMIT))
            ahead = holding * periods_held
            rows.append((demand, opens, closes, price(waiting), price(lateness), ceiling, 0.0, no_score, ahead, visits))
    return np.array(rows, TERM).reshape(-1, horizon).view(np.recarray)


def _periods(case: Case) -> Table:
    periods = blank(len(case.periods), PERIOD)
    periods.least = [case.product.rounded_up(period.production_minimum) for period in case.periods]
    periods.most = [case.product.rounded_down(or_unlimited(period.production_capacity)) for period in case.periods]
    periods.co2 = [period.co2_per_unit for period in case.periods]
    periods.pace = [1 / period.speed_factor for period in case.periods]
    return periods


def _trucks(case: Case) -> Table:
    trucks = blank(len(case.trucks), TRUCK)
    headroom = or_unlimited(case.product.sale_price) - case.risk.assumed_cost(case.plant.unit_cost) + 1e-9
    for row, truck in zip(trucks, case.trucks, strict=True):
        row.capacity = case.product.rounded_down(truck.capacity)
        row.pace = 1 / or_unlimited(truck.speed) if case.travel_hours is None else 1
        row.unloading = 1 / or_unlimited(truck.unloading_rate)
        row.per_km, row.per_trip, row.co2 = truck.cost_per_km, truck.cost_per_trip, truck.co2_per_km
        row.longest_trip = (or_unlimited(case.co2_limits.per_route) + 1e-9) / row.co2 if row.co2 else math.inf
        row.carrying = truck.cost_per_km / truck.capacity
        row.longest_leg = headroom / row.carrying if row.carrying else math.copysign(math.inf, headroom)
    return trucks


def _take_out_locks(instance: Instance, case: Case, start: Plan) -> None:
    truck_of = {truck.name: index for index, truck in enumerate(case.trucks)}
    for trip in drive_all(case, Plan(production=start.production, routes=locked_routes(start))):
        _take_out_trip(instance, trip, truck_of[trip.truck])
    for index, period in enumerate(case.periods):
        if start.keeps_lot(period.name):
            instance.periods[index].least = instance.periods[index].most = start.production[index]
        if period.name in start.locked_periods:
            instance.fleet[index] = 0
            instance.terms.visits[:, index] = 0


def _take_out_trip(instance: Instance, trip: Trip, truck: int) -> None:
    rules = instance.rules
    instance.fleet[trip.period, truck] = max(0, instance.fleet[trip.period, truck] - 1)
    instance.periods[trip.period].locked += trip.load
    rules.transport_co2_limit -= trip.co2
    rules.locked_cost += trip.cost
    for visit in trip.visits:
        term = instance.terms[visit.site, trip.period]
        term.locked += visit.quantity
        term.visits = max(0, term.visits - 1)
        if rules.by_site:
            term.locked_score = min(term.locked_score, visit.speed_score)
        else:
            term.locked_score += visit.quantity * visit.speed_score
        rules.locked_cost += term.waiting * visit.waiting + term.lateness * visit.lateness
        rules.locked_carrying = max(rules.locked_carrying, instance.trucks[truck].carrying * visit.km)
