"""The one evaluator: every figure that a user sees about a plan comes from here."""

import dataclasses
import math
from collections.abc import Iterable, Sequence

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError
from freshroute.model.data.site_tables import Array
from freshroute.model.evaluation.fleet import check_fleet
from freshroute.model.evaluation.results import CostLine, Evaluation, Lot, Trip, Visit
from freshroute.model.evaluation.rules import TOLERANCE, BrokenRule, Checkpoint, Rule, exceeds
from freshroute.model.evaluation.stock import Deliveries, ProductFlow, StockStep, flow_of, steps_of
from freshroute.model.evaluation.stock_rules import check_customers, check_plant, line_hours, lots_of
from freshroute.model.evaluation.timetable import check_trip, drive_all, speed_score
from freshroute.model.validation.mistakes import plan_problems, require_known_locks, require_valid
from freshroute.text.shown import amount
from freshroute.text.translation import tr


def evaluate(case: Case, plan: Plan) -> Evaluation:
    """Replay a plan on a valid case. Raises `InputError` if the plan names something that the case lacks."""
    if problems := plan_problems(case, plan):
        raise InputError(problems, tr("The plan"))
    trips = drive_all(case, plan)
    sent = zip(case.products, deliveries_of(case, trips), strict=True)
    flows = tuple(flow_of(case, product, plan.lots_of(case, product), lines) for product, lines in sent)
    visits = np.zeros((len(case.sites), len(case.periods)))
    room = np.sum([flow.tables * flow.product.size for flow in flows], axis=0)
    stock = [steps_of(room[:, site]) for site in range(len(case.sites))]
    lots, hours = lots_of(case, flows), line_hours(case, flows)
    truck_of, product_of = {truck.name: truck for truck in case.trucks}, {p.name: p for p in case.products}
    broken: list[BrokenRule] = []
    for trip in trips:
        check_trip(case, trip, truck_of[trip.truck], product_of, broken)
        for visit in trip.visits:
            visits[visit.site, trip.period] += 1
    check_fleet(case, trips, broken)
    check_plant(case, flows, stock[0], hours, broken)
    check_customers(case, flows, room, visits, broken)

    production_co2, transport_co2 = sum(lot.co2 for lot in lots), sum(trip.co2 for trip in trips)
    co2_limit, overall = case.co2_limits.production, Checkpoint(case, broken)
    overall.at_most(Rule.PRODUCTION_CO2, production_co2, case.risk.allowance(co2_limit) if co2_limit else None)
    overall.at_most(Rule.TRANSPORT_CO2, transport_co2, case.co2_limits.transport)
    margin_penalty = _check_margin(case, trips, broken)
    costs = _cost_lines(case, trips, lots, flows, room)
    expected, worst_case = sum(line.expected for line in costs), sum(line.cost.high for line in costs)
    by_site, demand = _site_freshness(flows[0]), room[StockStep._fields.index("wanted"), 1:].sum()
    by_volume = float(sum(flow.freshness * flow.product.size for flow in flows) / demand) if demand else 0.0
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
        flows=flows,
        line_hours=hours,
    )


def check_plan(case: Case, plan: Plan) -> Evaluation:
    """Validate the case and evaluate the plan; a total or bound that the plan misstates counts as a broken rule."""
    require_valid(case)
    evaluation = evaluate(case, plan)
    require_known_locks(case, plan)
    untrue = [
        tr(
            "The plan states {name} as {stated:,.4f}, but it is {actual:,.4f}",
            name=name,
            stated=stated,
            actual=getattr(evaluation, name),
        )
        for name, stated in plan.stated_totals
        if not math.isclose(stated, getattr(evaluation, name), rel_tol=1e-6, abs_tol=1e-4)
    ]
    if plan.lower_bound is not None and exceeds(plan.lower_bound, evaluation.robust_cost * (1 + 1e-6)):
        untrue.append(
            tr("The plan's lower bound of {lower_bound} is above its own cost", lower_bound=amount(plan.lower_bound))
        )
    broken = (*evaluation.broken, *(BrokenRule(Rule.STATED_TOTAL, message) for message in untrue))
    return dataclasses.replace(evaluation, broken=broken)


def deliveries_of(case: Case, trips: Sequence[Trip]) -> list[Deliveries]:
    """For each product."""
    lines: dict[str, list[tuple[float, ...]]] = {product.name: [] for product in case.products}
    for trip in sorted(trips, key=lambda trip: trip.period):
        for visit in trip.visits:
            for name, quantity, age in visit.goods:
                lines[name].append((trip.period, visit.site, age, quantity, visit.hours_out))
    deliveries = []
    for product in case.products:
        period, site, age, quantity, hours_out = np.array(lines[product.name], float).reshape(-1, 5).T
        age, scores = age * bool(product.shelf_life), speed_score(product, hours_out)
        deliveries.append(Deliveries(period.astype(int), site.astype(int), age.astype(int), quantity, scores))
    return deliveries


def _site_freshness(flow: ProductFlow) -> float:
    """Each customer and period scores its last arrival, or what it kept from before, whichever is better."""
    kept, lines = flow.product.keep * (flow.table("opening") >= 1 - TOLERANCE), flow.deliveries
    slowest = np.full(kept.shape, np.inf)
    np.minimum.at(slowest, (lines.site, lines.period), lines.score)
    return float(np.maximum(kept, np.where(np.isinf(slowest), 0, slowest))[1:].sum())


def _check_margin(case: Case, trips: Sequence[Trip], found: list[BrokenRule]) -> float:
    """Only each product's dearest leg is checked. Returns the margin penalty."""
    if all(product.sale_price is None for product in case.products):
        return 0.0
    rate, worst = {truck.name: truck.cost_per_km / truck.capacity for truck in case.trucks}, 0.0
    dearest: dict[str, tuple[float, Trip, Visit]] = {}
    for leg in sorted(((rate[t.truck] * v.km, t, v) for t in trips for v in t.visits), key=lambda leg: -leg[0]):
        for name, quantity, _ in leg[2].goods:
            if quantity or len(leg[2].goods) == 1:
                dearest.setdefault(name, leg)
    for product in case.products:
        if (price := product.sale_price) is not None and product.name in dearest:
            (carrying, trip, visit), cost = dearest[product.name], case.unit_cost_of(product)
            here = Checkpoint(case, found, trip.period, visit.site, trip.route, trip.number, trip.truck, product)
            here.at_most(Rule.MARGIN, case.risk.assumed_cost(cost) + carrying * product.size, price)
            worst = max(worst, cost.high + carrying * product.size - price)
    return case.risk.margin_penalty * worst


def _cost_lines(
    case: Case, trips: Sequence[Trip], lots: Sequence[Lot], flows: Sequence[ProductFlow], room: Array
) -> tuple[CostLine, ...]:
    def line(key: str, label: str, charges: Iterable[tuple[Fuzzy, float]]) -> CostLine:
        low = likely = high = 0.0
        for price, units in charges:
            low, likely, high = low + price.low * units, likely + price.likely * units, high + price.high * units
        cost = Fuzzy(low, likely, high)
        return CostLine(key, label, cost, cost.expected(case.risk.pessimism))

    plant = case.plant
    closing = room[StockStep._fields.index("closing")].sum(axis=1).tolist()
    held = [(site.holding_cost, kept) for site, kept in zip(case.sites, closing, strict=True)]
    made = [(flow.product, flow.table("received")[0].tolist()) for flow in flows]
    off_time = [
        (case.customers[visit.site - 1].terms_in(case.periods[trip.period]), visit)
        for trip in trips
        for visit in trip.visits
        if visit.waiting or visit.lateness
    ]
    short = [(Fuzzy.crisp(flow.product.shortage_cost or 0.0), float(flow.table("short")[1:].sum())) for flow in flows]
    thrown_away = [(Fuzzy.crisp(cost), flow.waste) for flow in flows if (cost := flow.product.disposal_cost)]
    return (
        line("production", tr("Production"), [(case.unit_cost_of(product), sum(row)) for product, row in made]),
        line("workers", tr("Workers"), [(plant.worker_cost, sum(lot.workers for lot in lots))]),
        line(
            "setups",
            tr("Setups"),
            [(case.setup_cost_of(product), sum(lot > TOLERANCE for lot in row)) for product, row in made],
        ),
        line("plant_holding", tr("Holding at the plant"), held[:1]),
        line("customer_holding", tr("Holding at customers"), held[1:]),
        line("trips", tr("Trips"), [(Fuzzy.crisp(1.0), sum(trip.cost for trip in trips))]),
        line("waiting", tr("Waiting"), ((terms.waiting_cost, visit.waiting) for terms, visit in off_time)),
        line("lateness", tr("Lateness"), ((terms.lateness_cost, visit.lateness) for terms, visit in off_time)),
        line("shortage", tr("Shortage"), short),
        *([line("disposal", tr("Disposal"), thrown_away)] if thrown_away else []),
    )
