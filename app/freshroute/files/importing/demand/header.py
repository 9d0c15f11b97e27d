"""Reads a header that has periods or customers across, on one row or several."""

import difflib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from freshroute.files.importing.demand.layout import Finder
from freshroute.files.importing.demand.month_parts import is_part
from freshroute.files.importing.demand.quantity import NOT_QUANTITY
from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.table import share
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.files.importing.tables.names import name_of
from freshroute.text import dates
from freshroute.text.cells import Cell, Fault, is_blank
from freshroute.text.folding import fold, words_of
from freshroute.text.numbers import is_number

PLAIN = "plain"  # the series of "Mon" beside "Mon crates"
_PARTS_OF_YEAR = ("q", "h", "t", "s", "qtr", "quarter", "quartal", "trimestre", "half")


class Heading(NamedTuple):
    """What a column of quantities, or the sheet, says about all of its cells."""

    cell: Cell
    place: Place
    year: int | None = None
    series: str = ""  # such as "Forecast", where a period or customer has several columns


def headings_across(table: DemandTable, finder: Finder, chosen: Mapping[str, str]) -> dict[int, Heading]:
    """The heading of each column of quantities. Completes the table's roles with those under a merged heading."""
    sheet, main = table.sheet, table.main_header
    assert main is not None
    first = table.columns_of("quantity")[0]
    span = range(first, len(table.columns()))
    below = [row for row in table.header if row > main]
    above = [row for row in range(max(table.start, main - 2), main) if any(sheet.rows[row][first:])]
    owners = _owners([sheet.cell(main, column) for column in span], first)
    for column, owner in owners.items():
        shared = below and not is_blank(sheet.cell(below[0], column)) and table.roles.get(owner) == "quantity"
        if shared and column not in table.roles:
            table.roles[column] = "quantity"
    companions = _companions(table) if table.across == "periods" else {}
    table.roles |= dict.fromkeys(companions, "quantity")
    if table.across == "periods":
        table.roles |= dict.fromkeys(_misspelt_periods(table, finder), "quantity")
    upper = {row: _owners([sheet.cell(row, column) for column in span], first) for row in above}
    headings, extras = {}, {}
    for column in table.columns_of("quantity"):
        owner, addition = companions.get(column, (owners.get(column, column) if below else column, ""))
        cells = [sheet.cell(row, upper[row].get(column, column)) for row in above]
        cells += [sheet.cell(row, column) for row in below]
        label = sheet.cell(main, owner)
        year = next(filter(None, map(dates.year_of, reversed(cells))), None) if table.across == "periods" else None
        headings[column] = Heading(label, table.place(main, owner), year)
        own = (
            dates.without_period_words(label) if table.across == "periods" and label not in finder.horizon.names else ""
        )
        extras[column] = [
            *("" if table.in_parts and is_part(cell) else name_of(cell) for cell in cells),
            addition or own,
        ]
    return _with_series(table, headings, extras, {table.find(reference) for reference in chosen})


def periods_over_products(table: DemandTable, finder: Finder) -> dict[int, Heading]:
    """Where the products come again under each day or month, the period of each column."""
    if not table.has_products_across or table.main_header is None or table.column_of("period") is not None:
        return {}
    columns = table.columns_of("quantity")
    for row in (*range(max(table.start, table.main_header - 2), table.main_header), *table.header):
        cells = [table.sheet.cell(row, column) for column in range(columns[0], columns[-1] + 1)]
        owners = _owners(cells, columns[0])
        labels = {table.sheet.cell(row, owners[column]) for column in columns if column in owners}
        if len(labels) > 1 and columns[0] in owners and share(list(labels), finder.horizon.is_plain_label) > 0.5:
            return {c: Heading(table.sheet.cell(row, owners[c]), table.place(row, owners[c])) for c in columns}
    return {}


def _owners(cells: Sequence[Cell], first: int) -> dict[int, int]:
    """For each column, the nearest filled one at or before it, as under a merged heading."""
    owners, owner = {}, None
    for column, cell in enumerate(cells, first):
        owner = owner if is_blank(cell) else column
        if owner is not None:
            owners[column] = owner
    return owners


def _companions(table: DemandTable) -> dict[int, tuple[int, str]]:
    """Further figures of each period, as in "Mon, Mon crates" or "Jan, Crates": the period's column, and the rest."""
    periods = {column: words_of(table.heading(column)) for column in table.columns_of("quantity")}
    found = {}
    for column in table.free_columns():
        words = words_of(table.heading(column))
        if words and share(table.sample(column), is_number) > 0.5:
            owner = next((c for c, own in periods.items() if own and set(own) < set(words)), column - 1)
            if owner in periods:
                found[column] = owner, " ".join(word for word in words if word not in periods[owner])
    uses = Counter(rest for _, rest in found.values())
    return {column: each for column, each in found.items() if 2 * uses[each[1]] > len(periods) > 1}


def _misspelt_periods(table: DemandTable, finder: Finder) -> Iterator[int]:
    """Columns of numbers that may be one of the periods which the table lacks. They are asked about, not dropped."""
    known = table.columns_of("quantity")
    if len(known) >= len(finder.horizon.periods) or table.main_header is None:
        return
    for column in table.free_columns():
        heading = table.sheet.cell(table.main_header, column)
        if (
            beside_total(heading) is not None
            or is_part_of_year(heading)
            or says(heading) & NOT_QUANTITY
            or dates.year_of(heading)
            or not any(map(is_number, table.sample(column)))
        ):
            continue
        if known[0] < column < known[-1] or isinstance(heading, Fault) or resembles_period(heading, finder):
            yield column


def is_part_of_year(cell: Cell) -> bool:
    """A quarter or a half, which sums up months."""
    return next((word for word in words_of(cell) if not word.isdecimal()), "") in _PARTS_OF_YEAR


def resembles_period(cell: Cell, finder: Finder) -> bool:
    names = [*dates.ENGLISH_MONTHS, *map(fold, finder.horizon.names.names)]
    return isinstance(cell, str) and bool(difflib.get_close_matches(fold(cell), names, n=1, cutoff=0.75))


def _with_series(
    table: DemandTable, headings: dict[int, Heading], extras: dict[int, list[str]], chosen: set[int | None]
) -> dict[int, Heading]:
    groups: dict[object, list[int]] = {}
    for column, heading in headings.items():
        when = dates.meanings(heading.cell, among_words=True).any if table.across == "periods" else None
        groups.setdefault((when or fold(heading.cell), heading.year), []).append(column)
    levels = sorted(
        {
            level
            for columns in groups.values()
            for level, texts in enumerate(zip(*(extras[column] for column in columns), strict=True))
            if len(set(texts)) > 1
        }
    )
    series = {column: " ".join(filter(None, (extras[column][level] for level in levels))) for column in headings}
    others = {c for c, text in series.items() if (says(text) & NOT_QUANTITY or beside_total(text) == "")} - chosen
    if len(others) < len(series):
        for column in others:
            del table.roles[column], headings[column]
    several = len({fold(series[column]) for column in headings}) > 1
    return {
        column: heading._replace(series=(series[column] or PLAIN) if several else "")
        for column, heading in headings.items()
    }
