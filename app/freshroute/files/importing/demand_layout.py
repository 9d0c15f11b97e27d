"""Finds the demand tables on a sheet, and what their columns hold.

A quantity belongs to a customer and a period. Each of the two is named by a column, by the header, or by the sheet.
"""

from collections.abc import Sequence
from datetime import date

from freshroute.files.importing import dates
from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.demand_table import DemandTable
from freshroute.files.importing.grid import Cell, Fault, Sheet, is_blank, text_of
from freshroute.files.importing.headings import beside_total, says, without_caption
from freshroute.files.importing.horizon import Horizon
from freshroute.files.importing.month_parts import has_parts_under_months
from freshroute.files.importing.names import Names
from freshroute.files.importing.numbers import is_number, small_number
from freshroute.files.importing.table import Table, find_header, share
from freshroute.files.importing.words import fold

ROLES = ("customer", "period", "year", "quantity", "product", "unit", "status")
NOT_QUANTITY = frozenset({"money", "code", "figure", "latitude", "longitude", "year"})
_TIME = frozenset({"month", "week", "period", "date"})
_HEADING_KINDS = ({"customer", "name", "town"}, _TIME, {"quantity", "demand", "vague"}, {"product"}, {"year"})
_MOST_TABLES = 500


class Finder:
    def __init__(self, customers: Names, horizon: Horizon, choices: ImportChoices, unit: str) -> None:
        self.customers, self.horizon, self._choices, self._unit = customers, horizon, choices, fold(unit)

    def tables(self, sheet: Sheet) -> list[DemandTable]:
        tables: list[DemandTable] = []
        rows, start = sheet.filled_rows(), 0
        while rows and len(tables) < _MOST_TABLES:
            chosen = None if start else self._choices.header_row
            main = find_header(sheet, chosen, self._score, self._is_data, start)
            table = self._table(sheet, main, rows, start)
            if table is None and main is not None and chosen is None and not start:
                # Lines such as "Customer: all, Period: 2027" above the table look like its header.
                main = find_header(sheet, None, self._score, self._is_data, main + 1)
                table = None if main is None else self._table(sheet, main, rows, start)
            if table is None:
                break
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

    def is_period_heading(self, cell: Cell) -> bool:
        if cell in self.customers or beside_total(cell) is not None:
            return False
        return self.horizon.is_label(cell, among_words=True) or dates.serial_date(cell) is not None

    def _is_data(self, cells: Sequence[Cell]) -> bool:
        if sum(cell in self.customers for cell in cells) != 1:
            return False
        return any(is_number(cell) and not dates.year_of(cell) for cell in cells)

    def _score(self, cells: Sequence[Cell]) -> float:
        numbers = [cell for cell in cells if is_number(cell) and not dates.year_of(cell)]
        periods = {fold(cell) for cell in cells if self.is_period_heading(cell)}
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
        return max(len(periods) * (0.9 if counts else 1.1), customers) + 2 * headings + min(len(cells), 20) / 20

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
        self._find_roles(table)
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

    def _find_roles(self, table: DemandTable) -> None:
        samples = {column: table.sample(column) for column in table.columns()}
        main = {c: table.sheet.cell(table.main_header, c) for c in samples} if table.main_header is not None else {}
        said = {column: says(table.heading(column)) for column in samples}
        periods = [c for c in main if self.is_period_heading(main[c]) and _holds_figures(samples[c], or_nothing=True)]
        customers = [c for c in main if main[c] in self.customers]
        if table.column_of("period") is not None and table.column_of("customer") is None and not customers:
            periods = []
        labels = [c for c in table.free_columns() if c not in periods and c not in customers and samples[c]]
        self._choose(table, "customer", {c: self._as_customer(samples[c], said[c], bool(customers)) for c in labels})
        has_customer = table.column_of("customer") is not None
        if not (has_customer and len(periods) > 1):
            self._choose(table, "period", {c: self._as_period(samples[c], said[c], has_customer) for c in labels})
        self._choose(table, "year", {c: "year" in said[c] and share(samples[c], dates.year_of) > 0.7 for c in labels})
        for role in ("unit", "status", "product"):
            ranks = {c: (role in said[c]) * (2.0 - _holds_figures(samples[c])) for c in labels}
            rest = {c: rank for c, rank in ranks.items() if not said[c] & {"quantity", "demand", "money", "date"}}
            self._choose(table, role, rest)
        has_period = table.column_of("period") is not None
        texts = [c for c in labels if c not in table.roles and share(samples[c], _is_name) > 0.7]
        speaks_of_demand = not has_period and any(meanings & {"quantity", "demand"} for meanings in said.values())
        if texts and not has_customer and not customers and (periods or speaks_of_demand):
            table.roles[texts[0]], has_customer = "customer", True
        headed = [c for c in labels if "quantity" in said[c] and has_customer and not said[c] & {"unit", "product"}]
        figures = [c for c in table.free_columns() if _holds_figures(samples[c])]
        if not any(c in figures for c in headed):  # then its text is asked about, rather than another column read
            figures += [c for c in headed if c not in table.roles]
        ranks = {c: self._as_quantity(table, c, said[c]) for c in figures}
        unheaded = bool(main) and max(ranks.values(), default=0) < 2
        if has_customer and not has_period and periods:
            table.across = "periods"
            table.roles |= {c: "quantity" for c in periods if c not in table.roles}
        elif not has_customer and (len(customers) > 1 or (has_period and (customers or unheaded))):
            table.across = "customers"
            strangers = [c for c in figures if not said[c] & NOT_QUANTITY and beside_total(main[c]) != ""]
            table.roles |= {c: "quantity" for c in (*customers, *strangers) if c not in table.roles}
            table.guessed = not customers
        else:
            table.guessed = table.column_of("quantity") is None and max(ranks.values(), default=0) < 2
            self._choose(table, "quantity", ranks)

    def _choose(self, table: DemandTable, role: str, ranks: dict[int, float]) -> None:
        ranks = {column: rank for column, rank in ranks.items() if rank > 0 and column not in table.roles}
        if ranks and table.column_of(role) is None:
            best = [column for column in ranks if ranks[column] == max(ranks.values())]
            table.roles[best[0]] = role
            if len(best) > 1 and role in ("customer", "period", "quantity"):
                table.rivals[role] = best

    def _as_customer(self, cells: list[Cell], said: frozenset[str], in_header: bool) -> float:
        if known := share(cells, self.customers.__contains__):
            return 10 + round(known, 1) + ("customer" in said) / 100
        if in_header or said & {"quantity", "demand", "product", "money", *_TIME}:
            return 0
        if "customer" in said:
            return 3 + 2 * (share(cells, self.customers.like) > 0.5) + (share(cells, _is_name) > 0.5) - ("code" in said)
        return 1 + ("name" in said) if said & {"name", "town"} and share(cells, _is_name) > 0.5 else 0

    def _as_period(self, cells: list[Cell], said: frozenset[str], has_customer: bool) -> float:
        cells = [
            dates.without_time(cell) for cell in cells if beside_total(cell) is None and not isinstance(cell, Fault)
        ]
        named = bool(said & _TIME) and not said & {"quantity", "demand", "money"}
        if not named and said & {"code", "quantity", "money", "customer", "product", "year"}:
            return 0
        if share(cells, self.horizon.is_plain_label) < 0.6:
            numbered = share(cells, self.is_period_heading) > 0.6
            if named:
                fits = "month" in said if self.horizon.monthly else "week" in said
                return 2 + fits if numbered else 0.5 * (share(cells, dates.year_of) < 0.5)
            counts_up = len(cells) > 2 and list(map(small_number, cells)) == list(range(1, len(cells) + 1))
            return counts_up and not has_customer
        whens = [when for cell in cells if (when := dates.meanings(cell).any)]
        comparable = not whens or self.horizon.fitting(whens[0]) is not None
        return 4 + named + 2 * ("delivery" in said) + 4 * comparable

    def _as_quantity(self, table: Table, column: int, said: frozenset[str]) -> float:
        if "quantity" in said or (self._unit and fold(table.heading(column)) == self._unit):
            return 4 - bool(said & {"money", "figure"}) * 3.5
        if said & NOT_QUANTITY - {"money"} or (said & _TIME and "demand" not in said):
            return 0
        if "money" in said:
            return 2 if fold(table.heading(column)) == "value" else 0
        return 3 if "demand" in said else 2 if "vague" in said else 1

    def _has_figures(self, table: DemandTable, row: int) -> bool:
        label = table.sheet.cell(row, min(table.columns_of("customer") + table.columns_of("period")))
        figures = (table.sheet.cell(row, column) for column in table.columns_of("quantity"))
        return not is_blank(label) and any(isinstance(cell, Fault) or is_number(cell) for cell in figures)

    def _next_header(self, table: DemandTable) -> int | None:
        """Where another table begins below. A list that repeats its header on every page stays one table."""
        labels = table.columns_of("customer") + table.columns_of("period")
        if len(labels) != 1 or table.main_header is None:
            return None
        own, figures = fold(table.sheet.cell(table.main_header, labels[0])), table.columns_of("quantity")[:12]
        for row in table.rows:
            label = table.sheet.cell(row, labels[0])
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


def _is_name(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell))


def _holds_figures(cells: Sequence[Cell], or_nothing: bool = False) -> bool:
    if or_nothing:  # under a period, even text is a quantity that cannot be read; only more labels are not
        return share(cells, lambda cell: isinstance(cell, date)) < 0.6
    return share(cells, lambda cell: isinstance(cell, Fault) or is_number(cell) or _starts_with_number(cell)) > 0.4


def _starts_with_number(cell: Cell) -> bool:
    """As in "215 crates"."""
    return isinstance(cell, str) and len(parts := cell.rsplit(maxsplit=1)) == 2 and is_number(parts[0])
