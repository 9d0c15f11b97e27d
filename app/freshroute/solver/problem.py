"""A case as tables of plain numbers: costs at their robust prices, no limit as infinity, locks already taken out."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from freshroute.model.case import Case
from freshroute.model.evaluation import Trip
from freshroute.model.plan import Plan
from freshroute.model.site_tables import straight_km
from freshroute.model.timetable import drive_all
from freshroute.solver.drafts import locked_routes

Table = Any  # a NumPy array, most often of records, whose fields a type checker cannot see

NO_VISIT_LIMIT = 10**6


def record(floats: str, integers: str = "") -> np.dtype[np.void]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype(fields, align=True)


SITE = record("opening storage safety service holding")
# One customer in one period. `ceiling` bounds stock after demand; `given` comes on locked trips, at `given_score`;
# `tail` is the holding cost of a unit from here to the last period; `visits` is how many more may be planned.
TERM = record("demand opens closes waiting lateness ceiling given given_score tail", "visits")
PERIOD = record("least most co2 pace given")
# `pace` turns the hours matrix into hours, `unloading` is hours a unit, `carrying` is cost per unit and km.
TRUCK = record("capacity pace unloading per_km per_trip co2 longest_trip longest_leg carrying")
RULES = record(
    "keep least_drop shortage unit_cost setup_cost worker_cost per_worker earliest latest back_by fresh_hours "
    "made_co2_limit made_co2_free co2_penalty driven_co2_limit margin margin_penalty "
    "given_cost given_carrying total_demand",
    "whole hard_windows timed priced_time by_site",
)


@dataclass(frozen=True, slots=True)
class Problem:
    """Site 0 is the plant. `terms[site, period]`; `fleet[period, truck]` counts the trips left to plan."""

    rules: Table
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


def problem_of(case: Case, start: Plan | None = None) -> Problem:
    km = _distances(case)
    problem = Problem(
        rules=_rules(case),
        sites=_sites(case),
        terms=_terms(case),
        periods=_periods(case),
        trucks=_trucks(case),
        fleet=np.array([[truck.trips_in(period) for truck in case.trucks] for period in case.periods], np.int64),
        km=km,
        hours=km if case.travel_hours is None else np.array(case.travel_hours, float),
        waste_is_free=case.product.keep < 1 and case.plant.unit_cost.high == 0,
    )
    rules, terms = problem.rules, problem.terms
    may_wait, may_be_late = terms.opens > rules.earliest, np.isfinite(terms.closes)
    rules.priced_time = (may_wait & (terms.waiting > 0)).any() or (
        not rules.hard_windows and (may_be_late & (terms.lateness > 0)).any()
    )
    rules.timed = rules.priced_time or math.isfinite(rules.back_by) or (rules.hard_windows and may_be_late.any())
    if start is not None:
        _take_out_locks(problem, case, start)
    return problem


def blank(shape: int | tuple[int, ...], kind: np.dtype[Any]) -> Table:
    return np.zeros(shape, kind).view(np.recarray)


def _limit(value: float | None) -> float:
    return math.inf if value is None else value


def _round_down(case: Case, value: float) -> float:
    return math.floor(value + 1e-9) if case.product.whole_units and math.isfinite(value) else value


def _round_up(case: Case, value: float) -> float:
    return math.ceil(value - 1e-9) if case.product.whole_units else value


def _distances(case: Case) -> Table:
    if case.distances is not None:
        return np.array(case.distances, float)
    return straight_km(case.sites, case.sites) * case.road_factor


def _rules(case: Case) -> Table:
    plant, product, risk, co2 = case.plant, case.product, case.risk, case.co2_limits
    rules = blank(1, RULES)[0]
    rules.keep, rules.whole, rules.fresh_hours = product.keep, product.whole_units, product.fresh_hours
    rules.least_drop = _round_up(case, case.rules.minimum_drop)
    rules.shortage = _limit(product.shortage_cost)
    rules.unit_cost, rules.setup_cost = risk.price(plant.unit_cost), risk.price(plant.setup_cost)
    rules.worker_cost = risk.price(plant.worker_cost) if plant.units_per_worker else 0
    rules.per_worker = plant.units_per_worker or 1
    rules.earliest, rules.latest = plant.earliest_departure, _limit(plant.latest_departure)
    rules.back_by = _limit(plant.latest_return)
    rules.made_co2_limit = risk.allowance(co2.production) if co2.production else math.inf
    rules.made_co2_free = co2.production.low if co2.production else math.inf
    rules.co2_penalty, rules.driven_co2_limit = risk.co2_penalty, _limit(co2.transport)
    rules.margin = _limit(product.sale_price) - plant.unit_cost.high
    rules.margin_penalty = 0 if product.sale_price is None else risk.margin_penalty
    rules.given_carrying = -math.inf
    rules.total_demand = sum(sum(customer.demand) for customer in case.customers)
    rules.hard_windows, rules.by_site = case.rules.hard_windows, case.rules.freshness == "site"
    return rules


def _sites(case: Case) -> Table:
    sites = blank(len(case.sites), SITE)
    sites.opening = [site.opening_stock for site in case.sites]
    sites.storage = [_limit(site.storage) for site in case.sites]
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
        storage, holding = _limit(customer.storage), price(customer.holding_cost)
        for period, demand, periods_held in zip(case.periods, customer.demand, lifetime, strict=True):
            window, waiting, lateness, closed = customer.terms_in(period.name)
            opens, closes = window or (0.0, math.inf)
            ceiling = storage - demand if case.rules.storage == "after_delivery" else storage
            visits = 0 if closed else int(min(_limit(case.visit_limit(demand)), NO_VISIT_LIMIT))
            tail = holding * periods_held
            rows.append((demand, opens, closes, price(waiting), price(lateness), ceiling, 0.0, no_score, tail, visits))
    return np.array(rows, TERM).reshape(-1, horizon).view(np.recarray)


def _periods(case: Case) -> Table:
    periods = blank(len(case.periods), PERIOD)
    periods.least = [_round_up(case, period.production_minimum) for period in case.periods]
    periods.most = [_round_down(case, _limit(period.production_capacity)) for period in case.periods]
    periods.co2 = [period.co2_per_unit for period in case.periods]
    periods.pace = [1 / period.speed_factor for period in case.periods]
    return periods


def _trucks(case: Case) -> Table:
    trucks = blank(len(case.trucks), TRUCK)
    headroom = _limit(case.product.sale_price) - case.risk.assumed_cost(case.plant.unit_cost) + 1e-9
    for row, truck in zip(trucks, case.trucks, strict=True):
        row.capacity = _round_down(case, truck.capacity)
        row.pace = 1 / _limit(truck.speed) if case.travel_hours is None else 1
        row.unloading = 1 / _limit(truck.unloading_rate)
        row.per_km, row.per_trip, row.co2 = truck.cost_per_km, truck.cost_per_trip, truck.co2_per_km
        row.longest_trip = (_limit(case.co2_limits.per_route) + 1e-9) / row.co2 if row.co2 else math.inf
        row.carrying = truck.cost_per_km / truck.capacity
        row.longest_leg = headroom / row.carrying if row.carrying else math.copysign(math.inf, headroom)
    return trucks


def _take_out_locks(problem: Problem, case: Case, start: Plan) -> None:
    truck_of = {truck.name: index for index, truck in enumerate(case.trucks)}
    for trip in drive_all(case, Plan(production=start.production, routes=locked_routes(start))):
        _take_out_trip(problem, trip, truck_of[trip.truck])
    for index, period in enumerate(case.periods):
        if start.keeps_lot(period.name):
            problem.periods[index].least = problem.periods[index].most = start.production[index]
        if period.name in start.locked_periods:
            problem.fleet[index] = 0
            problem.terms.visits[:, index] = 0


def _take_out_trip(problem: Problem, trip: Trip, truck: int) -> None:
    rules = problem.rules
    problem.fleet[trip.period, truck] = max(0, problem.fleet[trip.period, truck] - 1)
    problem.periods[trip.period].given += trip.load
    rules.driven_co2_limit -= trip.co2
    rules.given_cost += trip.cost
    for visit in trip.visits:
        term = problem.terms[visit.site, trip.period]
        term.given += visit.quantity
        term.visits = max(0, term.visits - 1)
        if rules.by_site:
            term.given_score = min(term.given_score, visit.speed_score)
        else:
            term.given_score += visit.quantity * visit.speed_score
        rules.given_cost += term.waiting * visit.waiting + term.lateness * visit.lateness
        rules.given_carrying = max(rules.given_carrying, problem.trucks[truck].carrying * visit.km)
