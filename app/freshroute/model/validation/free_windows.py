"""Delivery windows that cost nothing to miss."""

from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.sites import Customer, PeriodChange


def free_windows(case: Case) -> list[int]:
    """The rows of the customers whose window can be missed at no cost in some period."""
    if not case.rules.grace:
        return []
    return [row for row, customer in enumerate(case.customers) if has_free_window(case, customer)]


def is_free(cost: Fuzzy | None) -> bool:
    return cost is not None and not any(cost)


def has_free_window(case: Case, customer: Customer) -> bool:
    as_usual = len(customer.by_period) < len(case.periods)
    if as_usual and customer.window and is_free(customer.lateness_cost):
        return True
    return any(
        window_holds(customer, change) and is_free(change.lateness_cost or customer.lateness_cost)
        for change in (*customer.by_period, *customer.by_weekday)
    )


def window_holds(customer: Customer, change: PeriodChange) -> bool:
    return bool(change.window or customer.window) and not change.closed and not change.any_time
