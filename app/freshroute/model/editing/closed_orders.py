"""Orders for a period in which their customer takes no delivery: finding them, and moving or dropping them."""

from collections.abc import Mapping
from functools import partial

from freshroute.model.data.by_product import Row
from freshroute.model.data.case import Case
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer
from freshroute.model.editing.case_edits import update_rows
from freshroute.model.editing.product_edits import each_row

Order = tuple[int, int]  # a customer's row and a period


def closed_orders(case: Case) -> list[Order]:
    """Those that leave no plan, as they may not go unmet."""
    needed = [product for product in case.products if product.shortage_cost is None]
    return [
        (row, period)
        for row, customer in enumerate(case.customers)
        if customer.as_ordered
        for wanted in [list(map(any, zip(*(case.demand_of(customer, product) for product in needed), strict=True)))]
        for period, ordered in enumerate(wanted)
        if ordered and not _is_open(case, customer, period)
    ]


def nearest_delivery(project: Project, order: Order, step: int) -> int | None:
    """The closest earlier (`step` -1) or later (1) period in which the customer is open, unless that one is locked."""
    case, (row, period) = project.case, order
    periods = range(period + step, -1 if step < 0 else len(case.periods), step)
    found = next((other for other in periods if _is_open(case, case.customers[row], other)), None)
    locked = project.plan.locked_periods if project.plan else ()
    return None if found is None or case.periods[found].name in locked else found


def with_orders_moved(project: Project, targets: Mapping[Order, int | None]) -> Project:
    """Each order joins that of its target period. One without a target is dropped."""

    def moved(row: int, demand: Row) -> Row:
        units = list(demand)
        for (customer, period), target in targets.items():
            if customer == row:
                if target is not None:
                    units[target] += units[period]
                units[period] = 0.0
        return tuple(units)

    customers, rows = project.case.customers, {row for row, _ in targets}
    changes = {row: {"demand": each_row(customers[row].demand, partial(moved, row))} for row in rows}
    return update_rows(project, "customers", changes)


def _is_open(case: Case, customer: Customer, period: int) -> bool:
    when = case.periods[period]
    return not customer.terms_in(when).closed and (not when.days or any(map(case.plant.works_on, when.dates)))
