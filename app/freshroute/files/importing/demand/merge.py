"""What becomes of the demand that a case already has when a file's figures arrive."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from freshroute.files.importing.reading import Reading
from freshroute.model.data.case import Case
from freshroute.model.editing.next_month.estimated_demand import DemandCell, Mask, estimate_mask, with_estimate_mask
from freshroute.model.editing.product_edits import demand_array
from freshroute.text.folding import counted, listed
from freshroute.text.shown import amount
from freshroute.text.translation import marked, plural, tr

_MOST_IDLE_DAYS = 10  # without any order, at the two ends of a month


def merge_demand(
    reading: Reading, figures: Mapping[int, Mapping[DemandCell, float]], reach: Mapping[int, Collection[DemandCell]]
) -> None:
    """Puts each product's figures in `reading.case`, and notes what was cleared and what was left.

    `reach` is what the sheets that a product is on name for any product: whoever ordered only milk ordered no kefir.
    """
    case, mode = reading.case, reading.choices.mode
    old, estimates = demand_array(case), estimate_mask(case)
    given, outdated, emptied = (np.zeros(old.shape, dtype=bool) for _ in range(3))
    # A file of one product says nothing of the others.
    spoken_for = list(figures if len(figures) == 1 else range(len(case.products)))
    if mode in ("replace-all", "replace-estimates"):
        outdated[:, spoken_for] = estimates[:, spoken_for]
    emptied[:, spoken_for] = mode == "replace-all"
    for product, own in figures.items():
        # A file with few of the customers is a correction, and one to days says nothing of those it leaves out.
        complete = _has_most_customers(old.any(axis=(1, 2)), reach[product])
        cells = reach[product] if complete else own
        complete = complete or _has_most_customers(old[:, product].any(axis=1), own)
        rows, periods = sorted({row for row, _ in cells}), sorted({period for _, period in cells})
        covered = _covered_periods(case, periods, np.flatnonzero(estimates[:, product].any(axis=0)).tolist())
        block = np.ix_(range(len(case.customers)) if complete else rows, [product], sorted(covered))
        outdated[block] |= estimates[block]
        if mode != "add":
            whole = [period for period in periods if complete or case.periods[period].days != 1]
            emptied[np.ix_(rows, [product], whole)] = True
    demand = np.where(outdated | emptied, 0.0, old)
    for product, own in figures.items():
        for (row, period), value in own.items():
            cell = row, product, period
            # Rounding keeps 0.1 + 0.2 from showing as 0.30000000000000004.
            demand[cell] = max(0.0, float(f"{value + (demand[cell] if mode == 'add' else 0):.15g}"))
            given[cell] = True
    names = [product.name for product in case.products]
    customers = tuple(
        replace(each, demand=case.by_product(dict(zip(names, map(tuple, lines), strict=True))))
        for each, lines in zip(case.customers, demand.tolist(), strict=True)
    )
    reading.case = with_estimate_mask(replace(case, customers=customers), estimates & ~outdated, demand != 0)

    if cleared := _described(case, old * (outdated & ~given)):
        reading.note(tr("Estimated demand that the file does not mention was cleared: {cleared}.", cleared=cleared))
    if mode != "replace-all" and (cleared := _described(case, old * (emptied & ~outdated & ~given))):
        reading.note(tr("Earlier demand that the file has no figure for was set to 0: {cleared}.", cleared=cleared))
    if left := _described(case, old * (estimates & ~outdated)):
        reading.note(tr("Estimated demand stays where the file does not reach: {left}.", left=left))
    tables = (
        (
            case.customers,
            (1, 2),
            marked("Customers with no orders: {names}."),
            marked("Customers not in the file, whose demand is {fate}: {names}."),
        ),
        (
            case.products,
            (0, 2),
            marked("Products with no orders: {names}."),
            marked("Products not in the file, whose demand is {fate}: {names}."),
        ),
        (
            case.periods,
            (0, 1),
            marked("Periods with no orders: {names}."),
            marked("Periods not in the file, whose demand is {fate}: {names}."),
        ),
    )
    for records, others, without_orders, not_in_file in tables:
        absent = np.flatnonzero(~given.any(axis=others)).tolist()
        if absent and reading.is_new_case:
            reading.note(tr(without_orders, names=listed([records[i].name for i in absent])))
        elif absent:
            estimated = np.take(outdated.any(axis=others), absent).any()
            fate = tr("left as it was, unless it was estimated") if estimated else tr("left as it was")
            fate = tr("set to 0") if mode == "replace-all" and np.take(emptied.any(axis=others), absent).all() else fate
            reading.note(tr(not_in_file, fate=fate, names=listed([records[i].name for i in absent], 50)))


def _has_most_customers(has_demand: Mask | np.bool_, cells: Collection[DemandCell]) -> bool:
    rows = {row for row, _ in cells}
    return 2 * len(rows) >= len(rows.union(np.flatnonzero(has_demand).tolist()))


def _covered_periods(case: Case, named: Collection[int], estimated: Collection[int]) -> set[int]:
    """From the file's first period to its last, since a list of orders has no line for a day without any.

    A file that spans most of the estimated days of a month is that month's file, and covers the others too.
    """
    span = set(range(min(named), max(named) + 1))
    months = defaultdict(set)
    for index in estimated:
        if (period := case.periods[index]).days == 1 and period.start:
            months[period.start.year, period.start.month].add(index)
    # A horizon may also begin or end with a few days of another month.
    stretches = (*months.values(), set().union(*months.values()))
    whole = [days for days in stretches if len(days - span) <= min(_MOST_IDLE_DAYS, len(days & span) / 2)]
    return span.union(*whole)


def _described(case: Case, demand: NDArray[np.float64]) -> str:
    """Empty if there is no demand."""
    if not demand.any():
        return ""
    rows, products, periods = (np.flatnonzero(demand.any(axis=others)) for others in ((1, 2), (0, 2), (0, 1)))
    who = listed([case.customers[row].name for row in rows]) if len(rows) <= 3 else counted(len(rows), "customer")
    first, last = (case.periods[period].name for period in (periods[0], periods[-1]))
    when = (
        first
        if len(periods) == 1
        else plural(
            "{count:,} period from {first} to {last}",
            "{count:,} periods from {first} to {last}",
            len(periods),
            first=first,
            last=last,
        )
    )
    unit, totals = case.unit or tr("units"), demand.sum(axis=(0, 2))
    if len(products) > 1:
        room = float(totals @ [product.size for product in case.products])
        what = tr(
            "{room} {unit} of {names}",
            room=amount(room),
            unit=unit,
            names=listed([case.products[index].name for index in products], 5),
        )
    else:
        product = case.products[products[0]]
        what = f"{amount(totals.sum())} {product.unit or unit}"
        if case.other_products:
            what = tr("{quantity} of {product}", quantity=what, product=product.name)
    return tr("{what} for {who} in {when}", what=what, who=who, when=when)
