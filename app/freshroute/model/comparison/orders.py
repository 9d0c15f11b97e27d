"""The demand that differs between two cases. Customers, products and periods are matched by name."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from freshroute.model.data.case import Case
from freshroute.model.editing.plan_fitting import new_names
from freshroute.model.editing.product_edits import demand_array


class OrderChange(NamedTuple):
    """`customer` and `period` index the later case."""

    period: int
    customer: int
    product: str
    before: float
    after: float


def order_changes(before: Case, after: Case) -> list[OrderChange]:
    """In the periods that both have, the earliest first. A new customer or product had no demand before."""
    if before is after:
        return []
    known = np.pad(demand_array(before), (0, 1))  # the added last row stands for whatever is new
    names = {period.name: index for index, period in enumerate(before.periods)}
    periods = np.array([names.get(period.name, -1) for period in after.periods], dtype=int)
    old = known[
        np.ix_(
            _earlier_rows(before.customers, after.customers), _earlier_rows(before.products, after.products), periods
        )
    ]
    new, products = demand_array(after), after.products
    differing = np.argwhere(((old != new) & (periods >= 0)).transpose(2, 0, 1)).tolist()
    return [
        OrderChange(
            period, row, products[product].name, float(old[row, product, period]), float(new[row, product, period])
        )
        for period, row, product in differing
    ]


def _earlier_rows(before: Sequence[Any], after: Sequence[Any]) -> NDArray[np.intp]:
    renames = new_names(before, after)
    rows = {renames.get(record.name): row for row, record in enumerate(before)}
    return np.array([rows.get(record.name, -1) for record in after], dtype=np.intp)
