"""What becomes of the demand that a case already has when a file's figures arrive."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import product

from freshroute.files.importing.reading import Reading
from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.sites import Customer
from freshroute.model.editing.next_month.estimated_demand import DemandCell, estimated_cells, with_estimates
from freshroute.text.folding import counted, listed
from freshroute.text.shown import amount

_MOST_IDLE_DAYS = 10  # without any order, at the two ends of a month


def merge_demand(reading: Reading, figures: Mapping[DemandCell, float]) -> None:
    """Puts the figures in `reading.case`, and notes what was cleared and what was left."""
    case, mode = reading.case, reading.choices.mode
    rows, periods = {row for row, _ in figures}, {period for _, period in figures}
    estimates = estimated_cells(case)
    # A file with few of the customers is a correction, and a correction to days says nothing of those it leaves out.
    complete = 2 * len(rows) >= sum(row in rows or any(each.demand) for row, each in enumerate(case.customers))
    covered = _covered_periods(case, periods, estimates)
    outdated = {
        (row, period)
        for row, period in estimates
        if mode in ("replace-all", "replace-estimates") or (period in covered and (complete or row in rows))
    }
    if mode == "replace-all":
        emptied = set(product(range(len(case.customers)), range(len(case.periods))))
    elif mode == "add":
        emptied = set()
    else:
        emptied = set(product(rows, (period for period in periods if complete or case.periods[period].days != 1)))
    demand = [list(customer.demand) for customer in case.customers]
    for row, period in outdated | emptied:
        demand[row][period] = 0.0
    for (row, period), value in figures.items():
        # Rounding keeps 0.1 + 0.2 from showing as 0.30000000000000004.
        demand[row][period] = max(0.0, float(f"{value + (demand[row][period] if mode == 'add' else 0):.15g}"))
    customers = tuple(replace(each, demand=tuple(line)) for each, line in zip(case.customers, demand, strict=True))
    reading.case = with_estimates(replace(case, customers=customers), estimates - outdated)

    if cleared := _described(case, outdated - figures.keys()):
        reading.note(f"Estimated demand that the file does not mention was cleared: {cleared}.")
    if mode != "replace-all" and (cleared := _described(case, emptied - outdated - figures.keys())):
        reading.note(f"Earlier demand that the file has no figure for was set to 0: {cleared}.")
    if left := _described(case, estimates - outdated):
        reading.note(f"Estimated demand stays where the file does not reach: {left}.")
    _note_absent(reading, "Customers", case.customers, rows, {row for row, _ in outdated})
    _note_absent(reading, "Periods", case.periods, periods, {period for _, period in outdated})


def _covered_periods(case: Case, named: Collection[int], estimates: Collection[DemandCell]) -> set[int]:
    """From the file's first period to its last, since a list of orders has no line for a day without any.

    A file that spans most of the estimated days of a month is that month's file, and covers the others too.
    """
    span = set(range(min(named), max(named) + 1))
    months = defaultdict(set)
    for index in {period for _, period in estimates}:
        if (period := case.periods[index]).days == 1 and period.start:
            months[period.start.year, period.start.month].add(index)
    # A horizon may also begin or end with a few days of another month.
    stretches = (*months.values(), set().union(*months.values()))
    whole = [days for days in stretches if len(days - span) <= min(_MOST_IDLE_DAYS, len(days & span) / 2)]
    return span.union(*whole)


def _described(case: Case, cells: Collection[DemandCell]) -> str:
    """Empty if the cells hold no demand."""
    if not (held := [(row, period) for row, period in cells if case.customers[row].demand[period]]):
        return ""
    total = amount(sum(case.customers[row].demand[period] for row, period in held))
    rows, periods = sorted({row for row, _ in held}), sorted({period for _, period in held})
    who = listed([case.customers[row].name for row in rows]) if len(rows) <= 3 else counted(len(rows), "customer")
    first, last = (case.periods[period].name for period in (periods[0], periods[-1]))
    when = first if len(periods) == 1 else f"{counted(len(periods), 'period')} from {first} to {last}"
    return f"{total} {case.unit or 'units'} for {who} in {when}"


def _note_absent(
    reading: Reading, what: str, records: Sequence[Customer | Period], named: set[int], cleared: set[int]
) -> None:
    if absent := [index for index in range(len(records)) if index not in named]:
        fate = "left as it was" if cleared.isdisjoint(absent) else "left as it was, unless it was estimated"
        fate = "set to 0" if reading.choices.mode == "replace-all" else fate
        reading.note(
            f"{what} not in the file, whose demand is {fate}: {listed([records[i].name for i in absent], 50)}."
        )
