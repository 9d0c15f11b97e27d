"""Weeks and days that are parts of a month, in a plan of months."""

import re
from itertools import pairwise

from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.periods.horizon import Horizon
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.text import dates
from freshroute.text.cells import Cell, is_blank, text_of
from freshroute.text.folding import plain
from freshroute.text.numbers import is_number, small_number

_DAYS = re.compile(r"\d\d? ?- ?\d\d?")
_MOST_WEEKS = 6  # that touch one month


def _when(cell: Cell) -> dates.When:
    return dates.meanings(dates.without_time(cell), among_words=True).any or dates.When()


def is_part(cell: Cell) -> bool:
    """Such as "Week 2", "17" or "1-15"."""
    when = _when(cell)
    return bool(when.week or when.number or _DAYS.fullmatch(plain(text_of(cell)))) and not when.month


def has_parts_under_months(sheet: Sheet, row: int) -> bool:
    """Whether this row has months, and the next one their weeks or days."""
    months = [c for c, cell in enumerate(sheet.rows[row]) if _when(cell).month and (_when(cell).day or 1) == 1]
    count = len({sheet.cell(row, column) for column in months})
    if count < 2 or row + 1 >= len(sheet.rows):
        return False
    before, under = sheet.rows[row + 1][: months[0]], sheet.rows[row + 1][months[0] :]
    parts = [cell for cell in under if is_part(cell)]
    if len(parts) <= count or not is_part(under[0]) or any(is_number(cell) and not is_part(cell) for cell in under):
        return False
    numbers = [small_number(cell) or 0 for cell in parts if is_number(cell)]
    counts_up = len(set(numbers)) > 1 and all(after in (1, number + 1) for number, after in pairwise(numbers))
    captioned = all(map(is_blank, before)) or any(says(cell) & {"week", "date"} for cell in before)
    return not numbers or counts_up or captioned


def sum_parts_of_month(table: DemandTable, horizon: Horizon) -> None:
    """On a sheet named January, "Week 2" or "17" is a part of January, not a period of the plan."""
    if not horizon.monthly or not table.is_complete or table.in_parts or table.outline:
        return
    if (column := table.column_of("period")) is None:
        labels = [table.sheet.cell(table.main_header or 0, each) for each in table.columns_of("quantity")]
    else:
        labels = [cell for cell in table.sample(column) if beside_total(cell) is None]
    heading = frozenset() if column is None else says(table.heading(column))
    if not all(map(is_part, labels)) or heading & {"month", "period"}:
        return
    twelve_months = table.across is not None and len(labels) == len(horizon.periods) and "date" not in heading
    by_name = not table.sheet.separator and _when(table.sheet.name).month and not twelve_months
    # A title may name a month for other reasons, so under one only a few weeks count.
    few_weeks = all(_when(label).week for label in labels) and len(set(labels)) <= _MOST_WEEKS
    if not (by_name or (few_weeks and any(_when(cell).month for cell, _ in table.titles(table.start)))):
        return
    table.rivals.pop("period", None)
    if table.across == "customers":
        table.in_parts = table.lacks_month = True
    else:
        table.across = None
        table.roles = {each: role for each, role in table.roles.items() if role != "period"}
