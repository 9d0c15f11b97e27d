"""Products that are wanted before any lot of them can be ready, and of which there is too little in stock."""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.problems import Problem
from freshroute.model.data.products import Product
from freshroute.text.shown import amount
from freshroute.text.translation import tr


class Lack(NamedTuple):
    """By the end of `period`, so many more units are needed than the stock can give."""

    product: Product
    period: int
    units: float


def lacking_at_first(case: Case) -> list[Lack]:
    """The earliest of each product. Spoilage and expiry are left out, so a lack is certain."""
    lacks = (next(_lacks(case, product), None) for product in case.products if product.shortage_cost is None)
    return [lack for lack in lacks if lack]


def opening_stock_doubts(case: Case) -> Iterator[Problem]:
    for product, period, units in lacking_at_first(case):
        cause = tr(
            "{units} more of {product} must be in stock for {period}, as no new lot can be ready by then",
            units=amount(units),
            product=product.name,
            period=case.periods[period].name,
        )
        if (unripe := product.shipping_ages.start - period - 1) > 0:
            typed = "0 + " * unripe + format(product.rounded_up(units), "g")
            cause = tr("{cause}; type stock that is old enough as {typed}", cause=cause, typed=typed)
        yield Problem(cause, "plant", field="opening_stock" + f".{product.name}" * bool(case.other_products))


def _lacks(case: Case, product: Product) -> Iterator[Lack]:
    ripening, periods = product.shipping_ages.start, range(len(case.periods))
    first_lot = next((period for period in periods if case.can_make(product, period)), None)
    if first_lot is None or not product.shipping_ages or not (waiting := periods[: first_lot + ripening]):
        return
    needed = [0.0 for _ in waiting]
    for customer in case.customers:
        own = sum(case.opening_of(customer, product))
        for period, used in zip(waiting, accumulate(case.demand_of(customer, product)), strict=False):
            needed[period] += max(0.0, used - own)
    for period in waiting:
        ready = sum(case.opening_of(case.plant, product)[max(0, ripening - period - 1) :])
        if round(needed[period] - ready, 4) > 0:
            yield Lack(product, period, needed[period] - ready)
