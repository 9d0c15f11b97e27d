"""The yardstick for a plan: make and deliver each period's demand in that period, on routes from the same solver."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from freshroute.analysis import no_plan
from freshroute.analysis.studies.usual_goods import UsualGoods
from freshroute.dispatch.assignment import dispatched
from freshroute.model.data.by_product import Rows
from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.data.fuzzy import ZERO
from freshroute.model.data.geography import leg_km
from freshroute.model.data.plan import Plan, Route
from freshroute.model.data.problems import InputError
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer
from freshroute.model.data.trucks import Truck
from freshroute.model.editing.calling_days import calls_at
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.model.evaluation.stock import stock_after
from freshroute.model.validation.mistakes import MOST_ROWS, MOST_TRIPS_PER_PERIOD, require_valid
from freshroute.solver.data.conversion import is_plain
from freshroute.solver.data.results import Progress, Status, last_line
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.run import solve_with
from freshroute.text.translation import tr

_MOST_REASONS = 3
_DETERRENT = 3  # times the dearest trip to one customer and back


class NoUsualPracticeError(InputError):
    """There are no routes that deliver each period's demand in that period, or none were found."""


def usual_practice(
    case: Case,
    settings: RunSettings,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Plan | None:
    """The plan without looking ahead, or None if stopped before it had routes.

    It may break a limit on the fleet, storage or CO2: evaluate it to see.
    """
    require_valid(case)
    goods = None if is_plain(case) else UsualGoods(case)
    strict = routing_case(case, goods)
    for attempt in (strict, _with_hired_trucks(strict, case)):
        if reasons := no_plan.quick_reasons(attempt):
            continue
        result = solve_with(attempt, settings, on_progress, should_stop)
        if result.plan is not None:
            own_type = {truck.name: case.trucks[i % len(case.trucks)].name for i, truck in enumerate(attempt.trucks)}
            routes = tuple(replace(route, truck=own_type[route.truck]) for route in result.plan.routes)
            plan = goods.plan_with(routes) if goods else Plan(production=usual_lots(case, routes), routes=routes)
            return dispatched(case, plan)
        if result.stopped:
            return None
        if result.failure:
            raise NoUsualPracticeError(tr("The solver failed: {failure}", failure=last_line(result.failure)))
    if not reasons and result.status is Status.UNKNOWN:
        raise NoUsualPracticeError(tr("Time ran out before the usual practice had routes. Allow more time."))
    headline = tr("Each period's demand cannot be delivered in that period, even with more trucks.")
    raise NoUsualPracticeError("\n".join([headline, *map(str, reasons[:_MOST_REASONS])]))


def routing_case(case: Case, goods: UsualGoods | None = None) -> Case:
    """A case that leaves only the routes open: customers store nothing, and want just their usual deliveries.

    `goods` are those of a case that is more than one plain product.
    """

    def wanted(site: int, customer: Customer) -> Rows:
        if goods is None:
            return usual_deliveries(case, customer)
        return case.by_product(
            {p.name: tuple(sent[site].tolist()) for p, sent in zip(case.products, goods.sent, strict=True)}
        )

    customers = tuple(
        replace(
            c, demand=wanted(site, c), opening_stock=0.0, storage=0.0, safety_stock=0.0, as_ordered=goods is not None
        )
        for site, c in enumerate(case.customers, 1)
    )
    rules = replace(case.rules, storage="end_of_period")
    if goods is not None:
        drops = np.einsum("p,pst->st", [product.size for product in case.products], goods.sent)
        rules = replace(rules, minimum_drop=float(drops[drops > 0].min(initial=rules.minimum_drop)))
    return replace(
        case.with_rows("products", [_as_cargo(product) for product in case.products]),
        customers=customers,
        lines=(),
        periods=tuple(replace(period, production_capacity=None, production_minimum=0.0) for period in case.periods),
        plant=replace(case.plant, opening_stock=0.0, storage=0.0, setup_cost=ZERO, worker_cost=ZERO),
        co2_limits=replace(case.co2_limits, production=None),
        rules=rules,
    )


def _as_cargo(product: Product) -> Product:
    """With only what matters on the road."""
    kept = ("name", "unit", "size", "weight", "fresh_hours", "sale_price", "whole_units", "unit_cost")
    return Product(**{field: getattr(product, field) for field in kept})


def usual_deliveries(case: Case, customer: Customer) -> tuple[float, ...]:
    """What stock does not cover. For a period in which no truck may call, the one before it brings enough."""
    calls, demands = calls_at(case, customer), case.demand_of(customer, case.product)
    safety = case.safety_of(customer, case.product)
    needed = _needed_on_hand(case, demands, [math.inf if call else 0.0 for call in calls], safety)
    stock, deliveries = sum(case.opening_of(customer, case.product)), []
    for demand, on_hand, call in zip(demands, needed, calls, strict=True):
        lacking = on_hand - case.product.keep * stock
        drop = case.product.rounded_up(max(lacking, case.rules.minimum_drop)) if call and lacking > TOLERANCE else 0.0
        stock = max(0.0, stock_after(case.product.keep, stock, drop, demand))
        deliveries.append(drop)
    return tuple(deliveries)


def usual_lots(case: Case, routes: Sequence[Route]) -> tuple[float, ...]:
    """What the period ships and stock does not cover. Only what is beyond the capacity is made earlier."""
    shipped = dict.fromkeys((period.name for period in case.periods), 0.0)
    for route in routes:
        shipped[route.period] += sum(stop.quantity for stop in route.stops)
    capacities = [case.product.rounded_down(or_unlimited(period.production_capacity)) for period in case.periods]
    needed = _needed_on_hand(case, list(shipped.values()), capacities, 0.0)
    stock, lots = sum(case.opening_of(case.plant, case.product)), []
    for period, on_hand, capacity in zip(case.periods, needed, capacities, strict=True):
        left = case.product.keep * stock
        # What no earlier period could make is made now, over the capacity, which the evaluation then points out.
        lot = max(min(on_hand - left, capacity), shipped[period.name] - left, period.production_minimum)
        lots.append(case.product.rounded_up(lot))
        stock = stock_after(case.product.keep, stock, lots[-1], shipped[period.name])
    return tuple(lots)


def _needed_on_hand(case: Case, used: Sequence[float], can_arrive: Sequence[float], reserve: float) -> list[float]:
    """For each period, its own use and reserve, and what later periods need but cannot receive."""
    keep, needed, handed_on = case.product.keep, [], 0.0
    for use, most in zip(reversed(used), reversed(can_arrive), strict=True):
        needed.append(use + max(reserve, handed_on))
        handed_on = max(0.0, needed[-1] - most) / keep if keep else 0.0
    return needed[::-1]


def _with_hired_trucks(case: Case, real: Case) -> Case:
    """Extra trucks, and shortage where the `real` case allows it, priced so that they are a last resort."""
    farthest = max(leg_km(case, 0, site) + leg_km(case, site, 0) for site in range(1, len(case.sites)))
    deterrent = _DETERRENT * max(1.0, *(truck.cost_per_trip + truck.cost_per_km * farthest for truck in case.trucks))
    mark = " " + tr("(hired)")
    while any(mark in truck.name for truck in case.trucks):
        mark += "*"

    def hired(truck: Truck) -> Truck:
        by_period = zip(*map(case.room_wanted, case.customers), strict=True)
        direct = max(sum(math.ceil(units / truck.capacity) for units in demands) for demands in by_period)
        count, cost = min(direct, MOST_TRIPS_PER_PERIOD), truck.cost_per_trip + deterrent
        return replace(
            truck,
            name=truck.name + mark,
            count=count,
            trips_per_period=1,
            cost_per_trip=cost,
            by_period=(),
            vehicles=(),
        )

    def priced(product: Product, original: Product) -> Product:
        cost = case.risk.price(case.unit_cost_of(product)) + 2 * deterrent
        return product if original.shortage_cost is None else replace(product, shortage_cost=cost)

    trucks = (*case.trucks, *map(hired, case.trucks))[: MOST_ROWS["trucks"]]

    def admitting(customer: Customer) -> Customer:
        if customer.trucks is None:
            return customer
        return replace(customer, trucks=tuple(t.name for t in trucks if t.name.removesuffix(mark) in customer.trucks))

    return replace(
        case.with_rows("products", list(map(priced, case.products, real.products))),
        trucks=trucks,
        customers=tuple(map(admitting, case.customers)),
        co2_limits=replace(case.co2_limits, transport=None),
    )
