"""The yardstick for a plan: make and deliver each period's demand in that period, on routes from the same solver."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from freshroute.analysis import no_plan
from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.data.fuzzy import ZERO
from freshroute.model.data.geography import leg_km
from freshroute.model.data.plan import Plan, Route
from freshroute.model.data.problems import InputError
from freshroute.model.data.sites import Customer
from freshroute.model.data.trucks import Truck
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.model.evaluation.stock import stock_after
from freshroute.model.validation.mistakes import MOST_ROWS, MOST_TRIPS_PER_PERIOD, require_valid
from freshroute.solver.data.results import Progress, Status, last_line
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.run import solve_with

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
    strict = routing_case(case)
    for attempt in (strict, _with_hired_trucks(strict, may_run_short=case.product.shortage_cost is not None)):
        if reasons := no_plan.quick_reasons(attempt):
            continue
        result = solve_with(attempt, settings, on_progress, should_stop)
        if result.plan is not None:
            own_type = {truck.name: case.trucks[i % len(case.trucks)].name for i, truck in enumerate(attempt.trucks)}
            routes = tuple(replace(route, truck=own_type[route.truck]) for route in result.plan.routes)
            return Plan(production=usual_lots(case, routes), routes=routes)
        if result.stopped:
            return None
        if result.failure:
            raise NoUsualPracticeError(f"The solver failed: {last_line(result.failure)}")
    if not reasons and result.status is Status.UNKNOWN:
        raise NoUsualPracticeError("Time ran out before the usual practice had routes. Allow more time.")
    headline = "Each period's demand cannot be delivered in that period, even with more trucks."
    raise NoUsualPracticeError("\n".join([headline, *map(str, reasons[:_MOST_REASONS])]))


def routing_case(case: Case) -> Case:
    """A case that leaves only the routes open: customers store nothing, and want just their usual deliveries."""
    customers = tuple(
        replace(c, demand=usual_deliveries(case, c), opening_stock=0.0, storage=0.0, safety_stock=0.0)
        for c in case.customers
    )
    return replace(
        case,
        customers=customers,
        periods=tuple(replace(period, production_capacity=None, production_minimum=0.0) for period in case.periods),
        product=replace(case.product, spoilage_rate=0.0, shortage_cost=None),
        plant=replace(case.plant, opening_stock=0.0, storage=0.0, setup_cost=ZERO, worker_cost=ZERO),
        co2_limits=replace(case.co2_limits, production=None),
        rules=replace(case.rules, storage="end_of_period"),
    )


def usual_deliveries(case: Case, customer: Customer) -> tuple[float, ...]:
    """What stock does not cover. For a period in which no truck may call, the one before it brings enough."""
    calls = [
        not customer.terms_in(period).closed and case.visit_limit(demand) != 0
        for period, demand in zip(case.periods, customer.demand, strict=True)
    ]
    needed = _needed_on_hand(
        case, customer.demand, [math.inf if call else 0.0 for call in calls], customer.safety_stock
    )
    stock, deliveries = customer.opening_stock, []
    for demand, on_hand, call in zip(customer.demand, needed, calls, strict=True):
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
    stock, lots = case.plant.opening_stock, []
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


def _with_hired_trucks(case: Case, *, may_run_short: bool) -> Case:
    """Extra trucks, and shortage where the case allows it, priced so that the solver takes them as a last resort."""
    farthest = max(leg_km(case, 0, site) + leg_km(case, site, 0) for site in range(1, len(case.sites)))
    deterrent = _DETERRENT * max(1.0, *(truck.cost_per_trip + truck.cost_per_km * farthest for truck in case.trucks))
    mark = " (hired)"
    while any(mark in truck.name for truck in case.trucks):
        mark += "*"

    def hired(truck: Truck) -> Truck:
        by_period = zip(*(customer.demand for customer in case.customers), strict=True)
        direct = max(sum(math.ceil(units / truck.capacity) for units in demands) for demands in by_period)
        count, cost = min(direct, MOST_TRIPS_PER_PERIOD), truck.cost_per_trip + deterrent
        return replace(truck, name=truck.name + mark, count=count, trips_per_period=1, cost_per_trip=cost)

    shortage_cost = case.risk.price(case.plant.unit_cost) + 2 * deterrent if may_run_short else None
    return replace(
        case,
        trucks=(*case.trucks, *map(hired, case.trucks))[: MOST_ROWS["trucks"]],
        product=replace(case.product, shortage_cost=shortage_cost),
        co2_limits=replace(case.co2_limits, transport=None),
    )
