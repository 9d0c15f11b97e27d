"""Finds the demand tables on a sheet, and their headers.

A quantity belongs to a customer and a period. Each of the two is named by a column, by the header, or by the sheet.
"""

from collections.abc import Sequence
from datetime import date

from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.demand.month_parts import has_parts_under_months
from freshroute.files.importing.demand.quantity import TIME
from freshroute.files.importing.demand.roles import RoleFinder
from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.periods.horizon import Horizon
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.table import find_header
from freshroute.files.importing.tables.headings import says, without_caption
from freshroute.files.importing.tables.names import Names
from freshroute.model.data.problems import InputError
from freshroute.text import dates
from freshroute.text.cells import Cell, Fault, is_blank, text_of
from freshroute.text.folding import fold
from freshroute.text.numbers import is_number, small_number
from freshroute.text.translation import tr

_HEADING_KINDS = ({"customer", "name", "town"}, TIME, {"quantity", "demand", "vague"}, {"product"}, {"year"})
_MOST_TABLES = 500


class Finder:
    def __init__(self, customers: Names, horizon: Horizon, choices: ImportChoices, unit: str, products: Names) -> None:
        self.customers, self.horizon, self.products, self._choices = customers, horizon, products, choices
        self._roles = RoleFinder(customers, horizon, unit, products, bool(choices.add_products))

    def tables(self, sheet: Sheet) -> list[DemandTable]:
        tables: list[DemandTable] = []
        rows, start = sheet.filled_rows(), 0
        while rows:
            chosen = None if start else self._choices.header_row
            main = find_header(sheet, chosen, self._score, self._is_data, start)
            table = self._table(sheet, main, rows, start)
            if table is None and main is not None and chosen is None and not start:
                # Lines such as "Customer: all, Period: 2027" above the table look like its header.
                main = find_header(sheet, None, self._score, self._is_data, main + 1)
                table = None if main is None else self._table(sheet, main, rows, start)
            if table is None:
                break
            if len(tables) == _MOST_TABLES:
                raise InputError(
                    tr(
                        "the sheet '{sheet}' has more than {limit} tables; put them under one header",
                        sheet=sheet.name,
                        limit=_MOST_TABLES,
                    )
                )
            tables.append(table)
            if (following := self._next_header(table)) is None:
                break
            above = [row for row in table.rows if row < following]
            while len(above) > 1 and not self._has_figures(table, above[-1]):
                above.pop()
            if not above:
                break
            table.rows, start = above, above[-1] + 1
            rows = [row for row in rows if row >= start]
        return tables

    def _is_data(self, cells: Sequence[Cell]) -> bool:
        if sum(cell in self.customers for cell in cells) != 1:
            return False
        return any(is_number(cell) and not dates.year_of(cell) for cell in cells)

    def _score(self, cells: Sequence[Cell]) -> float:
        numbers = [cell for cell in cells if is_number(cell) and not dates.year_of(cell)]
        periods = {fold(cell) for cell in cells if self._roles.is_period_heading(cell)}
        counts = [dates.meanings(cell).any for cell in numbers if not self.horizon.is_plain_label(cell)]
        if counts and not all(dates.serial_date(cell) for cell in numbers):
            # Plain numbers are periods only as a run, such as 1 to 12.
            run = {when.number if when else None for when in counts}
            known = sorted(number for number in run if number)
            if len(known) < max(2, len(run)) or known[-1] - known[0] >= len(known):
                return 0
        meanings = set().union(*(says(cell) for cell in cells if not text_of(cell).endswith(":")))
        headings = sum(bool(meanings & kind) for kind in _HEADING_KINDS)
        customers = len({fold(cell) for cell in cells if cell in self.customers})
        if len(periods) == 1 and not headings and not customers and any(isinstance(cell, date) for cell in cells):
            return 0
        products = len({fold(cell) for cell in cells if cell in self.products})
        return (
            max(len(periods) * (0.9 if counts else 1.1), customers, products) + 2 * headings + min(len(cells), 20) / 20
        )

    def _table(self, sheet: Sheet, main: int | None, rows: list[int], start: int) -> DemandTable | None:
        header = [] if main is None else self._month_and_parts(sheet, main, start) or [main]
        main, in_parts = header[0] if header else None, len(header) > 1
        body = [row for row in rows if not header or row > header[-1]]
        while main is not None and len(body) > 1 and len(header) < 3 and self._is_lower_header(sheet, main, body[0]):
            header.append(body.pop(0))
        if not body:
            return None
        if main is not None and main > start and self._is_upper_header(sheet, main):
            header.insert(0, main - 1)
        table = DemandTable(sheet, header, main, body, start=start, in_parts=in_parts)
        table.assign(self._choices.columns)
        whole, table.rows = (
            body,
            [row for row in body[:2000] if sheet.rows[row] != sheet.rows[header[0]]] if header else body,
        )
        self._roles.find(table)
        table.rows = whole
        named = table.across or table.column_of("customer") is not None or table.column_of("period") is not None
        return table if named and table.column_of("quantity") is not None else None

    def _month_and_parts(self, sheet: Sheet, main: int, start: int) -> list[int]:
        """The two rows of a header with weeks under their months, of which `main` may be either."""
        for row in (main - 1, main):
            is_header = self.horizon.monthly and row >= start and has_parts_under_months(sheet, row)
            if is_header and not any(cell in self.customers for cell in sheet.rows[row + 1]):
                return [row, row + 1]
        return []

    def _is_lower_header(self, sheet: Sheet, main: int, row: int) -> bool:
        cells = [cell for cell in sheet.rows[row] if not is_blank(cell)]
        if row != main + 1 or any(without_caption(cell) in self.customers for cell in cells):
            return False
        if len(cells) > 3 and list(map(small_number, cells)) == list(range(1, len(cells) + 1)):
            return True
        years = [cell for cell in cells if dates.year_of(cell)]
        if len(years) > 2 and len(years) >= len(cells) - 2 and len(set(years)) < 4:
            return True
        if not all(isinstance(cell, str) and not is_number(cell) and not self.horizon.is_label(cell) for cell in cells):
            return False
        return len(cells) > 2 or any(says(cell) & kind for cell in cells for kind in _HEADING_KINDS)

    def _is_upper_header(self, sheet: Sheet, main: int) -> bool:
        """A row that names a column which the main header leaves blank, as a cell merged downwards does."""
        above = sheet.rows[main - 1]
        blanks = [cell for column, cell in enumerate(above) if is_blank(sheet.cell(main, column)) and says(cell)]
        return bool(blanks) and sum(not is_blank(cell) for cell in above) > 1

    def _has_figures(self, table: DemandTable, row: int) -> bool:
        labels = sorted(table.columns_of("customer") + table.columns_of("period"))[:1]
        if any(is_blank(table.sheet.cell(row, column)) for column in labels):
            return False
        figures = (table.sheet.cell(row, column) for column in table.columns_of("quantity"))
        return any(isinstance(cell, Fault) or is_number(cell) for cell in figures)

    def _next_header(self, table: DemandTable) -> int | None:
        """Where another table begins below. A list that repeats its header on every page stays one table."""
        labels = table.columns_of("customer") + table.columns_of("period")
        if len(labels) > 1 or table.main_header is None:
            return None
        own = fold(table.sheet.cell(table.main_header, labels[0])) if labels else ""
        figures = table.columns_of("quantity")[:12]
        for row in table.rows:
            label = table.sheet.cell(row, labels[0]) if labels else ""
            if label in self.customers:
                continue
            cells = [table.sheet.cell(row, column) for column in figures]
            if table.across == "periods":
                headings = sum(self.horizon.is_plain_label(cell) and not is_number(cell) for cell in cells)
            else:
                headings = sum(cell in self.customers for cell in cells)
            if headings > 1 or (own and fold(label) == own):
                return row
        return None
