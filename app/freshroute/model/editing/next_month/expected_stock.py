"""The stock to start from after rolling forward, wherever nobody has counted it."""

import math
from collections.abc import Sequence

from freshroute.model.data.case import Case
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE, exceeds
from freshroute.model.evaluation.stock import stock_after

_MOST_UNITS_WRITTEN_OFF = 10


def planned_stock(evaluation: Evaluation, closed: int) -> tuple[float, ...]:
    """What each site should have after the closed periods, with the fractions that spoilage leaves."""
    return tuple(max(0.0, round(steps[closed - 1].closing, 11)) for steps in evaluation.stock)


def expected_stock(rolled: Project) -> tuple[float, ...]:
    """The counts to suggest for a project that was rolled forward with its `planned_stock`.

    Whole deliveries never make up a fraction, so one can leave a full store without any plan. Whole counts are
    therefore preferred, unless trips of the old plan remain, which whole counts would leave a little short.
    """
    case, plan = rolled.case, rolled.plan
    if not case.product.whole_units or (plan is not None and plan.has_locks):
        return tuple(site.opening_stock for site in case.sites)
    goes_on = plan is not None and bool(plan.routes)
    at_plant = case.plant.opening_stock if goes_on else float(math.floor(case.plant.opening_stock + TOLERANCE))
    return (at_plant, *(_workable_count(case, customer, goes_on) for customer in case.customers))


def closed_without_stock(case: Case, counts: Sequence[float]) -> list[str]:
    """The customers who start on a closed period, with a count that does not last until a truck may call."""
    if case.product.shortage_cost is not None or not case.product.keep:
        return []
    return [
        customer.name
        for customer, count in zip(case.customers, counts[1:], strict=True)
        if customer.terms_in(case.periods[0]).closed
        and exceeds(_needs(case, customer)[0][0], case.product.keep * count)
    ]


def _workable_count(case: Case, customer: Customer, exact_first: bool) -> float:
    exact = customer.opening_stock
    whole = math.floor(exact + TOLERANCE)
    near = [exact] * exact_first + [whole, math.ceil(exact - TOLERANCE), exact]
    if case.product.shortage_cost is not None or not case.product.keep:
        return float(near[0])
    lower = range(whole - 1, max(0, whole - _MOST_UNITS_WRITTEN_OFF) - 1, -1)
    needs = _needs(case, customer)
    return float(next((count for count in (*near, *lower) if _can_supply(case, customer, needs, count)), near[0]))


def _needs(case: Case, customer: Customer) -> list[tuple[float, bool]]:
    """For each period, the least stock on hand that lasts until the next delivery, and whether a truck may call."""
    closed = {change.period for change in customer.by_period if change.closed}
    needs, carried = [], 0.0
    for period, demand in zip(reversed(case.periods), reversed(customer.demand), strict=True):
        need = demand + max(customer.safety_stock, carried)
        may_call = period.name not in closed and case.visit_limit(demand) != 0
        needs.append((need, may_call))
        carried = 0.0 if may_call else need / case.product.keep
    return needs[::-1]


def _can_supply(case: Case, customer: Customer, needs: list[tuple[float, bool]], stock: float) -> bool:
    """Whether the smallest whole deliveries that meet the needs also fit the customer's storage."""
    for (need, may_call), demand in zip(needs, customer.demand, strict=True):
        left, delivered = stock_after(case.product.keep, stock, 0.0, 0.0), 0.0
        if exceeds(need, left):
            if not may_call:
                return False
            delivered = case.product.rounded_up(max(need - left, case.rules.minimum_drop) - TOLERANCE)
        stock = stock_after(case.product.keep, stock, delivered, demand)
        if exceeds(left + delivered if case.rules.storage == "after_delivery" else stock, customer.storage):
            return False
    return True
