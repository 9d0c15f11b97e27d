"""Demand that was carried over from past periods, and stands in until the real figures are typed or imported.

The marks are kept among the case's assumptions, so they go wherever the case goes: `customers.demand.PERIOD` for all
the demand of a period, or `customers.demand.PERIOD.CUSTOMER` once some of it is real.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from freshroute.model.data.case import Case
from freshroute.model.editing.plan_fitting import new_names

DemandCell = tuple[int, int]  # the customer's row and the period
_MARK = "customers.demand."


def estimated_cells(case: Case) -> set[DemandCell]:
    """Cells without demand are not counted."""
    marks = {name.removeprefix(_MARK) for name in case.assumed if name.startswith(_MARK)}
    return {
        (row, index)
        for row, customer in enumerate(case.customers if marks else ())
        for index, (period, demand) in enumerate(zip(case.periods, customer.demand, strict=False))
        if demand and (period.name in marks or f"{period.name}.{customer.name}" in marks)
    }


def with_estimates(case: Case, cells: Iterable[DemandCell]) -> Case:
    """Marks these cells, and no others."""
    rows_in = defaultdict(set)
    for row, period in cells:
        rows_in[period].add(row)
    assumed = [name for name in case.assumed if not name.startswith(_MARK)]
    for period, rows in sorted(rows_in.items()):
        mark = _MARK + case.periods[period].name
        wanting = [row for row, customer in enumerate(case.customers) if customer.demand[period]]
        marked = [f"{mark}.{case.customers[row].name}" for row in wanting if row in rows]
        assumed += [mark] if marked and len(marked) == len(wanting) else marked
    return case if tuple(assumed) == case.assumed else replace(case, assumed=tuple(assumed))


def estimates_after_edit(before: Case, after: Case) -> Case:
    """Marks follow what was renamed or moved, and a figure that was changed is the planner's own."""
    if not (cells := estimated_cells(before)) or _marks(before) != _marks(after):
        return after
    row_of = {customer.name: row for row, customer in enumerate(after.customers)}
    index_of = {period.name: index for index, period in enumerate(after.periods)}
    rows = {old: row_of[new] for old, new in new_names(before.customers, after.customers).items()}
    periods = {old: index_of[new] for old, new in new_names(before.periods, after.periods).items()}
    kept = []
    for old_row, old_period in cells:
        customer = before.customers[old_row]
        row, period = rows.get(customer.name), periods.get(before.periods[old_period].name)
        if row is None and len(before.customers) == len(after.customers):
            row = old_row
        if period is None and len(before.periods) == len(after.periods):
            period = old_period
        if (
            row is not None
            and period is not None
            and after.customers[row].demand[period] == customer.demand[old_period]
        ):
            kept.append((row, period))
    return with_estimates(after, kept)


def _marks(case: Case) -> list[str]:
    return [name for name in case.assumed if name.startswith(_MARK)]
