"""The one evaluator: every figure that a user sees about a plan comes from here."""

import dataclasses
import math
from collections import Counter
from collections.abc import Iterable, Sequence

from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError
from freshroute.model.evaluation.freshness import StockTable, site_freshness, volume_freshness
from freshroute.model.evaluation.results import CostLine, Evaluation, Lot, Trip, Visit
from freshroute.model.evaluation.rules import BrokenRule, Checkpoint, Rule, exceeds
from freshroute.model.evaluation.stock import (
    check_customer,
    check_plant,
    lots_of,
    stock_steps,
)
from freshroute.model.evaluation.timetable import check_trip, drive_all
from freshroute.model.validation.mistakes import plan_problems, require_known_locks, require_valid
from freshroute.text.shown import amount


def evaluate(case: Case, plan: Plan) -> Evaluation:
    """Replay a plan on a valid case. Raises `InputError` if the plan names something that the case lacks."""
    if problems := plan_problems(case, plan):
        raise InputError(problems, "The plan")
    trips = drive_all(case, plan)
    lots = lots_of(case, plan.production)
    visits: list[list[list[Visit]]] = [[[] for _ in case.periods] for _ in case.sites]
    shipped = [0.0] * len(case.periods)
    for trip in trips:
        shipped[trip.period] += trip.load
        for visit in trip.visits:
            visits[visit.site][trip.period].append(visit)
    stock = [stock_steps(case, 0, plan.production, shipped)]
    broken: list[BrokenRule] = []
    _check_trips(case, trips, broken)
    check_plant(case, stock[0], broken)
    for site, customer in enumerate(case.customers, 1):
        delivered = [sum(visit.quantity for visit in here) for here in visits[site]]
        stock.append(stock_steps(case, site, delivered, customer.demand))
        check_customer(case, site, stock[site], [len(here) for here in visits[site]], broken)

    production_co2, transport_co2 = sum(lot.co2 for lot in lots), sum(trip.co2 for trip in trips)
    co2_limit, overall = case.co2_limits.production, Checkpoint(case, broken)
    overall.at_most(Rule.PRODUCTION_CO2, production_co2, case.risk.allowance(co2_limit) if co2_limit else None)
    overall.at_most(Rule.TRANSPORT_CO2, transport_co2, case.co2_limits.transport)
    margin_penalty = _check_margin(case, trips, broken)
    costs = _cost_lines(case, trips, lots, stock)
    expected, worst_case = sum(line.expected for line in costs), sum(line.cost.high for line in costs)
    by_site = site_freshness(case.product.keep, stock, visits)
    by_volume = volume_freshness(case.product.keep, stock, visits)
    return Evaluation(
        trips=trips,
        lots=lots,
        stock=tuple(stock),
        costs=costs,
        low_cost=sum(line.cost.low for line in costs),
        expected_cost=expected,
        worst_case_cost=worst_case,
        worst_case_premium=case.risk.worst_case_weight * (worst_case - expected),
        co2_penalty=case.risk.co2_penalty * max(0.0, production_co2 - co2_limit.low) if co2_limit else 0.0,
        margin_penalty=margin_penalty,
        production_co2=production_co2,
        transport_co2=transport_co2,
        freshness=by_site if case.rules.freshness == "site" else by_volume,
        site_freshness=by_site,
        volume_freshness=by_volume,
        broken=tuple(broken),
    )


def check_plan(case: Case, plan: Plan) -> Evaluation:
    """Validate the case and evaluate the plan; a total or bound that the plan misstates counts as a broken rule."""
    require_valid(case)
    evaluation = evaluate(case, plan)
    require_known_locks(case, plan)
    untrue = [
        f"The plan states {name} as {stated:,.4f}, but it is {getattr(evaluation, name):,.4f}"
        for name, stated in plan.stated_totals
        if not math.isclose(stated, getattr(evaluation, name), rel_tol=1e-6, abs_tol=1e-4)
    ]
    if plan.lower_bound is not None and exceeds(plan.lower_bound, evaluation.robust_cost * (1 + 1e-6)):
        untrue.append(f"The plan's lower bound of {amount(plan.lower_bound)} is above its own cost")
    broken = (*evaluation.broken, *(BrokenRule(Rule.STATED_TOTAL, message) for message in untrue))
    return dataclasses.replace(evaluation, broken=broken)


def _check_trips(case: Case, trips: Sequence[Trip], found: list[BrokenRule]) -> None:
    truck_of = {truck.name: truck for truck in case.trucks}
    for trip in trips:
        check_trip(case, trip, truck_of[trip.truck], found)
    for (period, name), count in Counter((trip.period, trip.truck) for trip in trips).items():
        most = truck_of[name].trips_in(case.periods[period])
        remark = ", as a truck drives one trip a day" * (most < truck_of[name].trips)
        Checkpoint(case, found, period, truck=name).at_most(Rule.FLEET, count, most, remark)


def _check_margin(case: Case, trips: Sequence[Trip], found: list[BrokenRule]) -> float:
    """Only the dearest leg is checked. Returns the margin penalty."""
    price, rate = case.product.sale_price, {truck.name: truck.cost_per_km / truck.capacity for truck in case.trucks}
    if price is None or not (legs := [(rate[t.truck] * visit.km, t, visit) for t in trips for visit in t.visits]):
        return 0.0
    dearest, trip, visit = max(legs, key=lambda leg: leg[0])
    here = Checkpoint(case, found, trip.period, visit.site, trip.route, trip.number, trip.truck)
    here.at_most(Rule.MARGIN, case.risk.assumed_cost(case.plant.unit_cost) + dearest, price)
    return case.risk.margin_penalty * max(0.0, case.plant.unit_cost.high + dearest - price)


def _cost_lines(case: Case, trips: Sequence[Trip], lots: Sequence[Lot], stock: StockTable) -> tuple[CostLine, ...]:
    def line(key: str, label: str, charges: Iterable[tuple[Fuzzy, float]]) -> CostLine:
        low = likely = high = 0.0
        for price, units in charges:
            low, likely, high = low + price.low * units, likely + price.likely * units, high + price.high * units
        cost = Fuzzy(low, likely, high)
        return CostLine(key, label, cost, cost.expected(case.risk.pessimism))

    plant = case.plant
    held = [
        (site.holding_cost, sum(step.closing for step in steps)) for site, steps in zip(case.sites, stock, strict=True)
    ]
    off_time = [
        (case.customers[visit.site - 1].terms_in(case.periods[trip.period].name), visit)
        for trip in trips
        for visit in trip.visits
        if visit.waiting or visit.lateness
    ]
    short = sum(step.short for steps in stock[1:] for step in steps)
    return (
        line("production", "Production", [(plant.unit_cost, sum(lot.quantity for lot in lots))]),
        line("workers", "Workers", [(plant.worker_cost, sum(lot.workers for lot in lots))]),
        line("setups", "Setups", [(plant.setup_cost, sum(lot.setup for lot in lots))]),
        line("plant_holding", "Holding at the plant", held[:1]),
        line("customer_holding", "Holding at customers", held[1:]),
        line("trips", "Trips", [(Fuzzy.crisp(1.0), sum(trip.cost for trip in trips))]),
        line("waiting", "Waiting", ((terms.waiting_cost, visit.waiting) for terms, visit in off_time)),
        line("lateness", "Lateness", ((terms.lateness_cost, visit.lateness) for terms, visit in off_time)),
        line("shortage", "Shortage", [(Fuzzy.crisp(case.product.shortage_cost or 0.0), short)]),
    )
