"""Reads rows that are grouped: months under each customer, customers under each month, or under their region."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import groupby, pairwise, takewhile

from freshroute.files.importing.demand.header import is_part_of_year, resembles_period
from freshroute.files.importing.demand.layout import Finder
from freshroute.files.importing.demand.month_parts import is_part
from freshroute.files.importing.demand.table import DemandTable, Outline
from freshroute.files.importing.tables.headings import beside_total, without_caption
from freshroute.text import dates
from freshroute.text.cells import Cell, is_blank
from freshroute.text.folding import words_of
from freshroute.text.numbers import readings, small_number

_TOTAL = "Total"
_MOST_WEEKS = 53
_LEAST_AGREEING_SUMS = 3


def find_outline(table: DemandTable, finder: Finder) -> Outline | None:
    """For a table that seems to lack its customers or its periods, because one column holds both."""
    columns = table.columns_of("customer") + table.columns_of("period")
    if table.across or len(columns) != 1:
        return None
    cells = [without_caption(dates.without_time(cell)) for cell in table.sheet.column(columns[0], table.rows)]
    kind_of = cache(lambda cell: _kind(cell, finder))
    kinds = list(map(kind_of, cells))
    if "day" in kinds:  # then a month is only the heading of its days
        kinds = [{"day": "period", "month": "sum"}.get(kind, kind) for kind in kinds]
    kinds = ["period" if kind == "month" else kind for kind in kinds]
    named = [kind for kind in kinds if kind in ("customer", "period")]
    if len(set(named)) < 2 or not any(cell in finder.customers for cell in set(cells)):
        return None
    outer = named[0]
    groups = sum(kind == outer != following for kind, following in pairwise(named))
    if groups <= named.count(outer) / 2:
        return None
    return _outline(table, columns[0], cells, kinds, outer)


def _kind(cell: Cell, finder: Finder) -> str:
    if is_blank(cell):
        return "blank"
    if cell in finder.customers:
        return "customer"
    if beside_total(cell) is not None:
        return "sum"
    if finder.horizon.is_plain_label(cell):
        when = dates.meanings(cell).any
        if when and when.month and when.day != 1:  # the first may stand for the day or for its month
            return "day" if when.day else "month"
        return "period"
    if is_part(cell) and not finder.customers.like(cell):  # a month or week by its number
        return "period" if (small_number(cell) or 0) <= _MOST_WEEKS else "customer"
    if is_part_of_year(cell) and any(map(str.isdecimal, words_of(cell))):
        return "sum"
    if dates.year_of(cell):
        return "year"
    return "period" if resembles_period(cell, finder) else "customer"


def _outline(table: DemandTable, column: int, cells: Sequence[Cell], kinds: Sequence[str], outer: str) -> Outline:
    """Headings and sums are labelled as totals, so that they are left out and reported like any other."""
    inner = "period" if outer == "customer" else "customer"
    quantities = table.columns_of("quantity")
    labels: dict[str, list[Cell]] = {outer: [], inner: [], "year": []}
    heads: dict[int, int] = {}
    head: int | None = None
    year: Cell = ""
    for index, (row, cell, kind) in enumerate(zip(table.rows, cells, kinds, strict=True)):
        has_figures = not all(is_blank(table.sheet.cell(row, each)) for each in quantities)
        own: tuple[Cell, Cell] = ("", "")
        if kind == "year":
            year = cell
        if kind == outer:
            # Until a row follows in its group, its figure belongs to no one, and is asked about.
            head, own = index, (cell if has_figures else "", "")
        elif kind == inner and head is not None:
            if labels[outer][head]:
                labels[outer][head] = _TOTAL
            heads[row], own = table.rows[head], (cells[head], cell)
        elif kind != "blank" and has_figures:
            own = (_TOTAL, _TOTAL)
        for role, label in zip((outer, inner, "year"), (*own, year), strict=True):
            labels[role].append(label)
    return Outline(column, labels, outer, heads)


def with_group_totals(table: DemandTable, finder: Finder, customers: Sequence[Cell]) -> list[Cell]:
    """The customer of each row, with "Total" for a region: an unknown name on the sums of the rows next to it."""
    labels = list(customers)
    if len(table.columns_of("quantity")) < _LEAST_AGREEING_SUMS:
        return labels

    is_known = cache(finder.customers.__contains__)
    for known, group in groupby(range(len(labels)), lambda index: is_known(customers[index])):
        members = list(group)
        beside = [i for i in (members[0] - 1, members[-1] + 1) if 0 <= i < len(labels)]
        beside = [i for i in beside if not is_blank(labels[i]) and beside_total(labels[i]) is None]
        if known and len(members) > 1 and beside:
            lines = [line for line in (_figures(table, member) for member in members) if any(line)]
            sums = [sum(column) for column in zip(*lines, strict=True)]
            for index in beside:
                telling = len(lines) > 1 and sum(map(bool, sums)) >= _LEAST_AGREEING_SUMS
                if telling and all(map(math.isclose, sums, _figures(table, index))):
                    labels[index] = _TOTAL
    return labels


def with_totals_above(table: DemandTable, outer: Sequence[Cell], inner: Sequence[Cell]) -> list[Cell]:
    """The inner labels, with "Total" beside an outer one that stands alone on the sum of the rows under it."""
    labels = list(inner)
    for head in [index for index, cell in enumerate(inner) if cell == "" and outer[index] != ""]:
        below = range(head + 1, len(inner))
        members = list(takewhile(lambda index: outer[index] == "" and inner[index] != "", below))
        total = sum(_figures(table, head))
        if members and total and math.isclose(total, sum(sum(_figures(table, index)) for index in members)):
            labels[head] = _TOTAL
    return labels


def _figures(table: DemandTable, index: int) -> list[float]:
    cells = (table.sheet.cell(table.rows[index], column) for column in table.columns_of("quantity"))
    return [readings(cell).given(None) or 0.0 for cell in cells]
