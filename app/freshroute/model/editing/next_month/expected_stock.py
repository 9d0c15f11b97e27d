"""The stock to start from after rolling forward, wherever nobody has counted it."""

import math
from collections.abc import Sequence
from itertools import islice

from freshroute.model.data.by_product import Row, Stock
from freshroute.model.data.case import Case
from freshroute.model.data.products import Product
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer
from freshroute.model.editing.calling_days import calls_at
from freshroute.model.editing.next_month.counts import Shelf, as_stock, by_age, with_total
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE, exceeds
from freshroute.model.evaluation.stock import stock_after

_MOST_UNITS_WRITTEN_OFF = 10


def planned_batches(evaluation: Evaluation, closed: int) -> dict[Shelf, Row]:
    """What should be there after the closed periods, by age, with the fractions that spoilage leaves."""
    batches: dict[Shelf, Row] = {}
    for p, flow in enumerate(evaluation.flows):
        if flow.product.shelf_life:
            table = next(islice(flow.closing_by_age(), closed - 1, None))
        else:
            table = flow.table("closing")[:, closed - 1 : closed]
        batches |= {(site, p): tuple(row) for site, row in enumerate(table.clip(0).round(11).tolist())}
    return batches


def planned_stock(case: Case, evaluation: Evaluation, closed: int) -> tuple[Stock, ...]:
    """The same, as each site's opening stock."""
    batches = planned_batches(evaluation, closed)
    return tuple(as_stock(case, site, batches) for site in range(len(case.sites)))


def expected_stock(rolled: Project) -> tuple[Stock, ...]:
    """The counts to suggest for a project that was rolled forward with its `planned_stock`.

    Whole deliveries never make up a fraction, so one can leave a full store without any plan. Whole counts are
    therefore preferred, unless trips of the old plan remain, which whole counts would leave a little short.
    """
    case, plan = rolled.case, rolled.plan
    goes_on, product = plan is not None and bool(plan.routes), case.product
    if plan is not None and plan.has_locks:
        return tuple(site.opening_stock for site in case.sites)
    if product.whole_units and not (
        case.other_products or product.shelf_life or product.transit_loss or product.size != 1
    ):
        at_plant = sum(case.opening_of(case.plant, product))
        at_plant = at_plant if goes_on else float(math.floor(at_plant + TOLERANCE))
        return (at_plant, *(_workable_count(case, customer, goes_on) for customer in case.customers))
    if goes_on:
        return tuple(site.opening_stock for site in case.sites)
    batches = {
        (site, p): with_total(row, product.rounded_down(sum(row)))
        for site, place in enumerate(case.sites)
        for p, product in enumerate(case.products)
        for row in [case.opening_of(place, product)]
    }
    return tuple(as_stock(case, site, batches) for site in range(len(case.sites)))


def closed_without_stock(case: Case, counts: Sequence[Stock]) -> list[str]:
    """The customers whom no truck can reach at first, with a count that does not last until one may call."""
    needed = [product for product in case.products if product.shortage_cost is None and product.keep]
    dispatches = any(case.trips_each(truck, case.periods[0]) for truck in case.trucks)
    return [
        customer.name
        for customer, count in zip(case.customers, counts[1:], strict=True)
        if not customer.as_ordered and (customer.terms_in(case.periods[0]).closed or not dispatches)
        for calls in [calls_at(case, customer)]
        if any(
            exceeds(_needs(case, customer, product, calls)[0][0], product.keep * sum(by_age(case, count, product)))
            for product in needed
        )
    ]


def _workable_count(case: Case, customer: Customer, exact_first: bool) -> float:
    exact = sum(case.opening_of(customer, case.product))
    whole = math.floor(exact + TOLERANCE)
    near = [exact] * exact_first + [whole, math.ceil(exact - TOLERANCE), exact]
    if case.product.shortage_cost is not None or not case.product.keep or customer.as_ordered:
        return float(near[0])
    lower = range(whole - 1, max(0, whole - _MOST_UNITS_WRITTEN_OFF) - 1, -1)
    needs = _needs(case, customer, case.product, calls_at(case, customer))
    return float(next((count for count in (*near, *lower) if _can_supply(case, customer, needs, count)), near[0]))


def _needs(case: Case, customer: Customer, product: Product, calls: list[bool]) -> list[tuple[float, bool]]:
    """For each period, the least stock on hand that lasts until the next delivery, and whether a truck may call."""
    needs, carried, safety = [], 0.0, case.safety_of(customer, product)
    for may_call, demand in zip(reversed(calls), reversed(case.demand_of(customer, product)), strict=True):
        need = demand + max(safety, carried)
        needs.append((need, may_call))
        carried = 0.0 if may_call else need / product.keep
    return needs[::-1]


def _can_supply(case: Case, customer: Customer, needs: list[tuple[float, bool]], stock: float) -> bool:
    """Whether the smallest whole deliveries that meet the needs also fit the customer's storage."""
    for (need, may_call), demand in zip(needs, case.demand_of(customer, case.product), strict=True):
        left, delivered = stock_after(case.product.keep, stock, 0.0, 0.0), 0.0
        if exceeds(need, left):
            if not may_call:
                return False
            delivered = case.product.rounded_up(max(need - left, case.rules.minimum_drop) - TOLERANCE)
        stock = stock_after(case.product.keep, stock, delivered, demand)
        if exceeds(left + delivered if case.rules.storage == "after_delivery" else stock, customer.storage):
            return False
    return True
