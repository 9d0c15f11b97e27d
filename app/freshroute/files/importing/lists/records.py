"""Finds a list with a header and one thing to a row, and reads the values in its rows."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple, TypeVar

from freshroute.files.importing.choices import IGNORE, ImportChoices
from freshroute.files.importing.readers.grid import Place, Sheet
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.table import Table, find_header
from freshroute.files.importing.tables.decimal_mark import read_numbers
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.files.importing.tables.names import name_of
from freshroute.files.importing.tables.sheet_choice import ask_for_table, ask_which_sheet, check_columns, tables_of
from freshroute.files.importing.tables.units import in_plural
from freshroute.files.importing.terms import term
from freshroute.model.data.fields import fields_of
from freshroute.model.validation.mistakes import value_problem
from freshroute.text.cells import Cell, Fault, is_blank, text_of
from freshroute.text.folding import bare, fold, listed, words_of
from freshroute.text.numbers import ANY_CURRENCY, is_number
from freshroute.text.translation import either, tr

T = TypeVar("T")
_SHARED_ROLES = ("address",)
_MOST_ROWS = 100_000
_TONNES = ("t", "to", "ton", "tons", "tonne", "tonnes", "tonnen")
_KG = dict.fromkeys(_TONNES, 1000.0) | {"g": 0.001, "grams": 0.001, "lb": 0.45359237, "lbs": 0.45359237, "kg": 1.0}


class Layout(NamedTuple):
    """`role_of` is given a heading and its cells. `complete` may give roles that depend on the others."""

    noun: str
    roles: Sequence[str]
    role_of: Callable[[str, Sequence[Cell]], str | None]
    needed: str
    complete: Callable[[Table], bool]


def find_list(sheet: Sheet, layout: Layout, choices: ImportChoices) -> list[Table]:
    def score(cells: Sequence[Cell]) -> float:
        return len({layout.role_of(text_of(cell), ()) for cell in cells} - {None}) + len(cells) / 100

    main = find_header(sheet, choices.header_row, score, lambda cells: any(map(is_number, cells[1:])))
    if main is None and choices.header_row is None:
        main = next(iter(sheet.filled_rows(most=1)), None)
    if not (rows := sheet.filled_rows(0 if main is None else main + 1)):
        return []
    header = [] if main is None else [main]
    if header and len(rows) > 1 and _gives_units(sheet.rows[rows[0]], sheet.rows[rows[1]]):
        header.append(rows.pop(0))
    table = Table(sheet, header, main, rows)
    table.assign(choices.columns)
    chosen = set(table.roles.values())
    for column in table.free_columns():
        role = layout.role_of(table.heading(column), cells) if (cells := table.sample(column)) else None
        if role and (role not in chosen or role in _SHARED_ROLES):
            table.roles[column] = role
    return [table] if layout.complete(table) else []


def _gives_units(line: Sequence[Cell], following: Sequence[Cell]) -> bool:
    """A line such as "-, kg, days" right under the header, of which it is a part."""
    own, others = (any(map(str.isdigit, "".join(map(text_of, cells)))) for cells in (line, following))
    return others and not own and all(len(fold(cell)) < 6 or says(cell) or "(" in text_of(cell) for cell in line)


def only_list(
    reading: Reading, sheets: Sequence[Sheet], layout: Layout, find: Callable[[Sheet], list[Table]]
) -> "Rows | None":
    """None if something had to be asked first."""
    reading.tables = tables = tables_of(reading, sheets, find)
    check_columns(reading, tables, layout.roles)
    if not tables:
        ask_for_table(reading, sheets, layout.needed)
    elif len(tables) > 1:
        names = [table.sheet.name for table in tables]
        ask_which_sheet(
            reading, names, tr("several sheets hold {noun}: {names}", noun=layout.noun, names=listed(names))
        )
    elif len(tables[0].rows) > _MOST_ROWS:
        reading.ask(
            tables[0].place(),
            tr("has more than {limit:,} rows, too many for {noun}", limit=_MOST_ROWS, noun=layout.noun),
            flags="--sheet",
        )
    for table in tables[:1]:
        for role in layout.roles:
            if len(columns := table.columns_of(role)) > 1 and role not in _SHARED_ROLES:
                answers = [
                    Answer(table.described(c), reading.choices.with_column(table.reference(c), role)) for c in columns
                ]
                cause = tr(
                    "the {role} could be in column {columns}",
                    role=term(role),
                    columns=either(map(table.described, columns)),
                )
                reading.ask(table.place(table.main_header, columns[0]), cause, answers, f"--column COLUMN={role}")
    return None if reading.questions else Rows(reading, tables[0])


class Rows:
    """Reads cells by their role. What cannot be read is asked about, and gives None, as an empty cell does."""

    def __init__(self, reading: Reading, table: Table) -> None:
        self._reading, self.table = reading, table
        self._numbers: dict[int, dict[Cell, float | None]] = {}

    def with_data(self, *naming: str) -> list[int]:
        """Without totals, remarks and repeated headers. `naming` are the roles that say what a row is."""
        table = self.table
        used = [column for column, role in table.roles.items() if role != IGNORE]
        for row in table.rows:
            filled = sum(not is_blank(table.sheet.cell(row, column)) for column in used)
            is_total = any(beside_total(self.cell(row, role)) == "" for role in naming) or (
                beside_total(table.sheet.cell(row, 0)) == ""
            )
            is_header = any(table.sheet.rows[row] == table.sheet.rows[header] for header in table.header)
            set_off = row > table.rows[0] and all(map(is_blank, table.sheet.rows[row - 1]))
            if is_total or is_header or not filled or (filled == 1 < len(used) and set_off):
                table.left_out.add(row)
        if aside := [str(row + 1) for row in sorted(table.left_out)]:
            self._reading.note(
                tr(
                    "Left out as headings, totals or remarks: row {aside} of '{sheet}'.",
                    aside=listed(aside),
                    sheet=table.sheet.name,
                )
            )
        return [row for row in table.rows if row not in table.left_out]

    def heading(self, role: str) -> str:
        return "" if (column := self.table.column_of(role)) is None else self.table.heading(column)

    def place(self, row: int, role: str) -> Place:
        return self.table.place(row, self.table.column_of(role))

    def cell(self, row: int, role: str) -> Cell:
        return "" if (column := self.table.column_of(role)) is None else self.table.sheet.cell(row, column)

    def read(self, row: int, role: str, parse: Callable[[Cell], T | None], expected: str) -> T | None:
        if is_blank(cell := self.cell(row, role)) or fold(cell) == "-":
            return None
        if (value := None if isinstance(cell, Fault) else parse(cell)) is None:
            self._reading.unreadable(self.place(row, role), cell, expected)
        return value

    def text(self, row: int, role: str) -> str:
        return self.read(row, role, name_of, "text") or ""

    def number(self, row: int, role: str, units: Collection[str] = ()) -> float | None:
        """`units` may follow the number, besides the words of its heading."""
        if (column := self.table.column_of(role)) is None:
            return None
        return self.read(row, role, self.numbers_in(column, units).get, tr("a number"))

    def numbers_in(self, column: int, units: Collection[str] = ()) -> dict[Cell, float | None]:
        if column not in self._numbers:
            table = self.table
            rows = {table.sheet.cell(row, column): row for row in reversed(table.rows)}
            self._numbers[column] = read_numbers(
                self._reading,
                rows,
                lambda cell: table.place(rows[cell], column),
                separator=table.sheet.separator,
                units=(ANY_CURRENCY, "eur", "chf", *words_of(table.heading(column)), *units),
            )
        return self._numbers[column]

    def kg(self, row: int, role: str) -> float | None:
        weight = self.number(row, role, _KG)
        words = (*words_of(self.cell(row, role)), *words_of(self.heading(role))[-1:])
        return weight and weight * next((_KG[word] for word in words if word in _KG), 1.0)

    def allowed(self, row: int, record_type: type, values: dict[str, Any]) -> dict[str, Any]:
        """Those that are given, and that their fields can hold."""
        kept = {}
        for field in fields_of(record_type):
            if (value := values.get(field.name)) in (None, ""):
                continue
            if cause := value_problem(field, value):
                cause = tr("the {field} {cause}", field=tr(field.label).lower(), cause=cause)
                self._reading.ask_or_skip("unreadable", self.place(row, field.name), cause)
            else:
                kept[field.name] = value
        return kept


def room_named_in(heading: str) -> str:
    """The crates of "Capacity (crates)" or "Units per crate", in the plural where that is plain."""
    words = re.findall(r"[^\W\d_]+", heading.lower())
    word = next((word for word in reversed(words) if "room" in says(word)), "")
    return in_plural(word)


def currency_named_in(table: Table) -> str:
    headings = " ".join(map(table.heading, table.columns()))
    found = re.search(r"\b(?:eur|usd|gbp|chf|pln|sek|dkk|nok|czk|irr|rub)\b|[€£$]", bare(headings))
    return found[0].upper() if found else ""
