"""Keeps a sheet of prices, stock or other figures from being taken for more demand."""

from collections.abc import Sequence
from statistics import median

from freshroute.files.importing.demand.header import is_part_of_year
from freshroute.files.importing.demand.layout import Finder
from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.tables.sheet_choice import ask_which_sheet
from freshroute.text import dates
from freshroute.text.cells import text_of
from freshroute.text.folding import fold
from freshroute.text.numbers import readings
from freshroute.text.translation import tr

_DEMAND = frozenset({"demand", "orders", "quantity"})
_OTHER = frozenset({"money", "stock", "storage", "distance", "vehicle"})
_ODD_TIMES = 8


def only_of_demand(
    reading: Reading, tables: list[DemandTable], finder: Finder, sheets: Sequence[Sheet]
) -> list[DemandTable]:
    """Sheets complete each other only if they are of a kind. Empty if that had to be asked."""
    likely = [table for table in tables if not _said(table) & _OTHER or _said(table) & _DEMAND]
    if not likely and len(sheets) > 1:
        cause = tr(
            "only '{sheet}' has a table that could be read, and it seems to hold "
            "something else; which sheet is demand?",
            sheet=tables[0].sheet.name,
        )
        ask_which_sheet(reading, [sheet.name for sheet in sheets], cause)
        return []
    tables = likely or tables
    if any(_said(table) & _DEMAND or not (table.guessed or table.across) for table in tables):
        tables = [table for table in tables if not table.guessed or _said(table) & _DEMAND]
    if len({table.sheet for table in tables}) < 2:
        return tables
    # Where the case has several products, or the sheets are named by customers or months, figures may well differ.
    unexplained = [table for table in tables if not _said(table) & _DEMAND and not _is_a_part(table, finder)]
    named = [table for table in tables if table not in unexplained]
    if reading.choices.add_products:
        return tables
    for table in unexplained:
        model = named[0] if named else tables[0]
        is_alike = table is model or _are_alike(table, model)
        if _said(model) & _DEMAND and (not is_alike or table.across != model.across):
            tables = [each for each in tables if each is not table]
        elif not is_alike or (_said(model) & _DEMAND and _customers(table) & _customers(model)):
            cause = tr(
                "the sheet '{sheet}' may hold other figures than '{other_sheet}'; which is demand?",
                sheet=table.sheet.name,
                other_sheet=model.sheet.name,
            )
            ask_which_sheet(reading, list(dict.fromkeys(each.sheet.name for each in tables)), cause, tr("All of them"))
            return []
    return tables


def _said(table: DemandTable) -> frozenset[str]:
    texts = (table.sheet.name, *(cell for cell, _ in table.titles(table.start)))
    return next((said for text in texts if (said := says(text)) & (_DEMAND | _OTHER)), frozenset())


def _is_a_part(table: DemandTable, finder: Finder) -> bool:
    name = table.sheet.name
    is_period = finder.horizon.is_label(name, among_words=True) or dates.year_of(name) or is_part_of_year(name)
    is_headed = not table.across and any("quantity" in says(table.heading(c)) for c in table.columns_of("quantity"))
    titles = (text_of(cell).rpartition(":")[2] for cell, _ in table.titles(table.start))
    return bool(is_period or is_headed or not table.is_complete or any(t in finder.products for t in (name, *titles)))


def _customers(table: DemandTable) -> set[object]:
    columns = table.columns_of("customer")
    return set(map(fold, table.sample(columns[0]) if columns else map(table.heading, table.columns_of("quantity"))))


def _are_alike(table: DemandTable, other: DemandTable) -> bool:
    """In size, and in having fractions."""
    first, second = _figures(table), _figures(other)
    if not first or not second:
        return True
    fractions = [sum(not value.is_integer() for value in values) / len(values) for values in (first, second)]
    return 1 / _ODD_TIMES < median(first) / median(second) < _ODD_TIMES and abs(fractions[0] - fractions[1]) < 0.5


def _figures(table: DemandTable) -> Sequence[float]:
    cells = (cell for column in table.columns_of("quantity")[:30] for cell in table.sample(column, 50))
    return [abs(value) for cell in cells if (value := readings(cell).given(None))]
