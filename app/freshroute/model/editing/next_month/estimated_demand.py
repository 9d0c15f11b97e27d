"""Demand that was carried over from past periods, and stands in until the real figures are typed or imported.

The marks are kept among the case's assumptions, so they go wherever the case goes: `customers.demand.PERIOD` for all
the demand of a period. Once some of it is real, `.CUSTOMER`, `..PRODUCT` or `.CUSTOMER.PRODUCT` follows.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from freshroute.model.data.case import Case
from freshroute.model.editing.plan_fitting import new_names
from freshroute.model.editing.product_edits import demand_array

DemandCell = tuple[int, int]  # the customer's row and the period
Mask = NDArray[np.bool_]  # by customer, product and period
_MARK = "customers.demand."


def has_estimates(case: Case) -> bool:
    return bool(_marks(case)) and bool(estimate_mask(case).any())


def estimate_mask(case: Case) -> Mask:
    """Cells without demand are not counted."""
    marked = _marked(case)
    return marked & (demand_array(case) != 0) if marked.any() else marked


def estimated_cells(case: Case) -> set[DemandCell]:
    """Where the demand for any product is an estimate."""
    return {(row, period) for row, period in np.argwhere(estimate_mask(case).any(axis=1)).tolist()}


def with_estimates(case: Case, cells: Iterable[DemandCell]) -> Case:
    """Marks these cells, and no others. In one that has marks already, the products that are real stay so."""
    old = estimate_mask(case)
    chosen = np.zeros((len(case.customers), 1, len(case.periods)), dtype=bool)
    for row, period in cells:
        chosen[row, 0, period] = True
    return with_estimate_mask(case, chosen & (old | ~old.any(axis=1, keepdims=True)))


def with_estimate_mask(case: Case, mask: Mask, wanted: Mask | None = None) -> Case:
    """In as few marks as it takes. `wanted` is where there is demand, if the caller knows."""
    assumed = [name for name in case.assumed if not name.startswith(_MARK)]
    if mask.any():
        wanted = demand_array(case) != 0 if wanted is None else wanted
        for index, period in enumerate(case.periods):
            endings = _endings(case, mask[:, :, index] & wanted[:, :, index], ~mask[:, :, index] & wanted[:, :, index])
            assumed += (_MARK + period.name + ending for ending in endings)
    return case if tuple(assumed) == case.assumed else replace(case, assumed=tuple(assumed))


def estimates_after_edit(before: Case, after: Case) -> Case:
    """Marks follow what was renamed or moved, and a figure that was changed is the planner's own."""
    if not _marks(before) or _marks(before) != _marks(after):
        return after
    tables = ("customers", "products", "periods")
    pairs = [_pairs(getattr(before, table), getattr(after, table)) for table in tables]
    was, now = (np.ix_(*(np.array([pair[side] for pair in axis], dtype=int) for axis in pairs)) for side in (0, 1))
    demand = demand_array(after)
    mask = np.zeros(demand.shape, dtype=bool)
    mask[now] = _marked(before)[was] & (demand_array(before)[was] == demand[now])
    return with_estimate_mask(after, mask, demand != 0)


def _pairs(before: Sequence[Any], after: Sequence[Any]) -> list[tuple[int, int]]:
    """The old and the new position of each row that stays."""
    position, names = {record.name: row for row, record in enumerate(after)}, new_names(before, after)
    return [
        (row, position[names[record.name]] if record.name in names else row)
        for row, record in enumerate(before)
        if record.name in names or len(before) == len(after)
    ]


def _endings(case: Case, estimated: Mask, real: Mask) -> Iterator[str]:
    """For one period; both are by customer and product."""
    if not real.any():
        yield from [""] * bool(estimated.any())
        return
    products = case.products
    whole_products = estimated.any(axis=0) & ~real.any(axis=0)
    yield from (f"..{products[index].name}" for index in np.flatnonzero(whole_products))
    rest = estimated & ~whole_products
    for row in np.flatnonzero(rest.any(axis=1)):
        name = case.customers[row].name
        if real[row].any():
            yield from (f".{name}.{products[index].name}" for index in np.flatnonzero(rest[row]))
        else:
            yield f".{name}"


def _marked(case: Case) -> Mask:
    mask = np.zeros((len(case.customers), len(case.products), len(case.periods)), dtype=bool)
    tables: tuple[Sequence[Any], ...] = (case.customers, case.products, case.periods)
    rows, products, periods = ({record.name: index for index, record in enumerate(records)} for records in tables)
    for mark in _marks(case):
        for period, rest in _splits(mark.removeprefix(_MARK)):
            if period not in periods:
                continue
            for customer, product in _splits(rest or ""):
                if (customer in rows or not customer) and (product is None or product in products):
                    every = slice(None)
                    mask[rows.get(customer, every), products.get(product or "", every), periods[period]] = True
    return mask


def _splits(text: str) -> Iterator[tuple[str, str | None]]:
    """Names may hold dots themselves, so every dot is tried."""
    yield text, None
    at = -1
    while (at := text.find(".", at + 1)) >= 0:
        yield text[:at], text[at + 1 :]


def _marks(case: Case) -> list[str]:
    return [name for name in case.assumed if name.startswith(_MARK)]
