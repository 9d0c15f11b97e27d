"""Reads a case workbook, also after it was edited and saved by a spreadsheet program."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from freshroute.files.case_workbook import layout
from freshroute.files.case_workbook.cells_in import CellReader, Located
from freshroute.files.disk import naming
from freshroute.files.importing.readers.grid import Place, Sheet
from freshroute.files.importing.readers.spreadsheet import read_sheets
from freshroute.files.importing.tables.headings import beside_total
from freshroute.files.json.values import require_known_format
from freshroute.model.data.case import SINGLE_TABLES, Case, Matrix
from freshroute.model.data.fields import Field, Kind, fields_of
from freshroute.model.data.period import Period
from freshroute.model.data.problems import InputError, Problem, Suggestions, suggestion
from freshroute.model.data.site_tables import UNKNOWN
from freshroute.model.data.sites import Customer, PeriodChange
from freshroute.model.data.trucks import Truck
from freshroute.model.validation.input_checks import each_mistake
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.cells import Cell, is_blank, quoted, text_of
from freshroute.text.folding import fold, listed
from freshroute.text.times import stated_duration

_NAME = Field(Kind.TEXT, "")
_AMOUNT = Field(Kind.NUMBER, "")


def read_case_workbook(path: Path, *, allow_mistakes: bool = False) -> Case:
    """Raises `InputError` with the sheet and cell of every mistake.

    With `allow_mistakes`, only what a `Case` cannot hold is refused, so that a draft opens and can be mended.
    """
    sheets = read_sheets(path)
    with naming(path):
        book = _Workbook(sheets)
        case = book.case()
        if book.cells.problems or not allow_mistakes:
            book.blame(each_mistake(case))
        if book.cells.problems:
            raise InputError(book.cells.problems)
        return case


class _Workbook:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.cells = CellReader()
        self._suggest = Suggestions()
        self._sheets = {fold(sheet.name): sheet for sheet in sheets}
        self._places: dict[tuple[str, int | None, str], Place] = {}  # by table, row and field
        self._grid_columns: dict[str, dict[int, int]] = {}
        for row in self._sheets[fold(layout.GUIDE)].rows if fold(layout.GUIDE) in self._sheets else ():
            if len(row) > 1 and row[0] == layout.FORMAT_LABEL and isinstance(row[1], float):
                require_known_format({"format": round(row[1])}, "case")
        missing = [name for name in layout.DATA_SHEETS if fold(name) not in self._sheets]
        if layout.SETTINGS in missing and len(missing) > 3:
            raise InputError("is not a FreshRoute case workbook. To read demand, customers or distances, import it")
        if missing:
            raise InputError(f"lacks the sheet{'s' * (len(missing) > 1)} {listed(missing)}")

    def case(self) -> Case:
        settings = self._settings()
        periods = tuple(Period(**values) for values in self._records("periods"))
        people = self._records("customers")
        names, period_names = [values["name"] for values in people], [period.name for period in periods]
        demand = self._grid(layout.DEMAND, "demand", names, period_names, ("customer", "period")) or [[]] * len(names)
        changes = self._changes(names, period_names)
        customers = tuple(
            Customer(**values, demand=tuple(value or 0.0 for value in line), by_period=tuple(own))
            for values, line, own in zip(people, demand, changes, strict=True)
        )
        sites = [settings["plant"]["name"], *names]
        assumed = self._sheet(layout.ASSUMED)
        return Case(
            **settings[""],
            **{table: record(**settings[table]) for table, record in layout.SETTING_TABLES.items() if table},
            distances=self._matrix("distances", sites),
            travel_hours=self._matrix("travel_hours", sites),
            assumed=tuple(text_of(c) for c in assumed.column(0, assumed.filled_rows()[1:]) if not is_blank(c)),
            periods=periods,
            customers=customers,
            trucks=tuple(Truck(**values) for values in self._records("trucks")),
        )

    def blame(self, problems: Iterable[Problem]) -> None:
        """Report the case's own mistakes at their cells."""
        already = set(self.cells.blamed)
        for problem in problems:
            grid = "demand" if problem.field == "demand" else problem.table
            place = self._places.get((problem.table, problem.row, problem.field))
            if grid in self._grid_columns and (place := self._places.get((grid, problem.row, ""))):
                place = place._replace(column=self._grid_columns[grid].get(problem.column or 0, 0))
            place = place or Place((layout.ROW_SHEETS | layout.MATRIX_SHEETS).get(problem.table, layout.SETTINGS))
            if place not in already:
                about = (problem.row_name or problem.table * (problem.table in SINGLE_TABLES), problem.field)
                self.cells.complain(place, problem.message, ", ".join(filter(None, about)))

    def _sheet(self, name: str) -> Sheet:
        return self._sheets[fold(name)]

    def _columns(self, sheet: Sheet, labels: Sequence[str]) -> tuple[dict[str, int], list[int]]:
        """Where each heading is, and the rows below the header. A heading may be followed by a unit in brackets."""
        known = {fold(label): label for label in labels}
        rows = sheet.filled_rows()
        headers = (row for row in rows[:20] if sum(_heading(cell) in known for cell in sheet.rows[row]) > 1)
        if (header := next(headers, None)) is None:
            raise InputError(f"{Place(sheet.name)}: has lost its header, which begins {', '.join(labels[:2])}")
        columns: dict[str, int] = {}
        for column, cell in enumerate(sheet.rows[header]):
            label, place = known.get(_heading(cell)), Place(sheet.name, header, column)
            if label is None and not is_blank(cell):
                self.cells.complain(place, f"unknown column {quoted(cell)}{suggestion(text_of(cell), labels)}")
            elif label and columns.setdefault(label, column) != column:
                self.cells.complain(place, f"there are two columns '{label}'")
        return columns, [row for row in rows if row > header]

    def _settings(self) -> dict[str, dict[str, Any]]:
        sheet = self._sheet(layout.SETTINGS)
        columns, rows = self._columns(sheet, layout.SETTINGS_HEADER)
        known = {(t, field.name): field for t, record in layout.SETTING_TABLES.items() for field in fields_of(record)}
        by_name = {fold(name): key for key, field in known.items() for name in (field.label, layout.dotted(*key))}
        values: dict[str, dict[str, Any]] = {table: {} for table in layout.SETTING_TABLES}
        if "Value" not in columns:
            raise InputError(f"{Place(sheet.name)}: has lost its column 'Value'")
        for row in rows:
            (key, _), (label, place), *parts = _located(sheet, row, columns, ("Key", "Setting", "Value", "Low", "High"))
            if (found := by_name.get(fold(key)) or by_name.get(fold(label))) is None:
                labels = [field.label for field in known.values()]
                if not is_blank(parts[0][0]):
                    self.cells.complain(place, f"unknown setting {quoted(label)}{suggestion(text_of(label), labels)}")
                continue
            table, field = found[0], known[found]
            if field.name in values[table]:
                self.cells.complain(place, f"'{field.label}' is given twice")
            used = len(layout.parts_of(field))
            for cell, unused in parts[used:]:
                if not is_blank(cell):
                    self.cells.complain(unused, "takes no low or high value", field.label)
            values[table][field.name] = self.cells.field(field, parts[:used])
            self._places[table, None, field.name] = parts[0][1]
        values["plant"].setdefault("name", known["plant", "name"].default)
        return values

    def _records(self, table: str) -> list[dict[str, Any]]:
        sheet = self._sheet(layout.ROW_SHEETS.get(table, layout.CHANGES))
        columns, rows = self._columns(sheet, [column.label for column in layout.columns_on(table)])
        most = MOST_ROWS.get(table, MOST_ROWS["customers"] * MOST_ROWS["periods"])
        if len(rows) > most:
            raise InputError(f"{Place(sheet.name)}: has {len(rows):,} rows, and the limit is {most:,}")
        records = []
        for index, row in enumerate(rows):
            values = {}
            for field in layout.fields_on(table):
                cells = _located(sheet, row, columns, [part.label for part in layout.parts_of(field)])
                values[field.name] = self.cells.field(field, cells)
                self._places[table, index, field.name] = cells[0][1]
            records.append(values)
        return records

    def _changes(self, customers: Sequence[str], periods: Sequence[str]) -> list[list[PeriodChange]]:
        changes: list[list[PeriodChange]] = [[] for _ in customers]
        finders = {"customer": _NameFinder(customers), "period": _NameFinder(periods)}
        for index, values in enumerate(self._records("by_period")):
            places = {name: self._places["by_period", index, name] for name in values}
            row, period = (self._find(finders[n], values.pop(n), places[n], n, again=True) for n in finders)
            if row is None or period is None:
                continue
            if values["any_time"] and values["window"]:
                self.cells.complain(places["any_time"], "cannot go together with a delivery window", "Any time")
            changes[row].append(PeriodChange(period=periods[period], **values))
            self._places["customers", row, "by_period"] = places["period"]
            for name, place in places.items():
                self._places["customers", row, f"by_period.{periods[period]}.{name}"] = place
        return changes

    def _find(self, finder: "_NameFinder", cell: Cell, place: Place, noun: str, again: bool = False) -> int | None:
        name = self.cells.value(_NAME, cell, place)
        same = finder.like(name or "")
        free = [index for index in same if again or index not in finder.taken]
        if free:
            finder.taken.add(free[0])
            return free[0]
        if same:
            self.cells.complain(place, f"{quoted(cell)} is given twice")
        elif name is not None and (again or beside_total(cell) != ""):
            self.cells.complain(place, f"there is no {noun} {quoted(cell)}{self._suggest(name, finder.names)}")
        return None

    def _grid(
        self, name: str, table: str, down: Sequence[str], across: Sequence[str], nouns: tuple[str, str]
    ) -> list[list[float | None]]:
        """Numbers by the names down the first column and across the first row; None for an empty cell."""
        sheet = self._sheet(name)
        filled = sheet.filled_rows()
        header = next((row for row in filled if not all(map(is_blank, sheet.rows[row][1:]))), 0)
        rows = [row for row in filled if row > header]
        row_names, column_names = _NameFinder(down), _NameFinder(across)
        columns = {}
        for column in range(1, sheet.width(filled)):
            cell = sheet.cell(header, column)
            if cell == "" and all(map(is_blank, sheet.column(column, rows))):
                continue
            if (index := self._find(column_names, cell, Place(name, header, column), nouns[1])) is not None:
                columns[index] = column
        self._grid_columns[table] = columns
        grid: list[list[float | None]] = [[None] * len(across) for _ in down]
        for row in rows:
            if (index := self._find(row_names, sheet.cell(row, 0), Place(name, row, 0), nouns[0])) is not None:
                self._places[table, index, ""] = Place(name, row, 0)
                for position, column in columns.items():
                    cell = sheet.cell(row, column)
                    grid[index][position] = (
                        cell if isinstance(cell, float) else self._typed(cell, Place(name, row, column))
                    )
        for finder, line in ((row_names, "row"), (column_names, "column")):
            if absent := [f"'{each}'" for index, each in enumerate(finder.names) if index not in finder.taken]:
                self.cells.complain(Place(name), f"needs a {line} for {listed(absent)}")
        return grid

    def _typed(self, cell: Cell, place: Place) -> float | None:
        if is_blank(cell) or fold(cell) == "-":
            return None
        if cell == layout.TO_FILL_IN and place.sheet != layout.DEMAND:
            return UNKNOWN
        if place.sheet == layout.MATRIX_SHEETS["travel_hours"] and (hours := stated_duration(cell)) is not None:
            return hours
        return self.cells.value(_AMOUNT, cell, place) or 0.0

    def _matrix(self, table: str, sites: Sequence[str]) -> Matrix | None:
        name = layout.MATRIX_SHEETS[table]
        sheet = self._sheet(name)
        if all(is_blank(cell) for row in sheet.filled_rows()[1:] for cell in sheet.rows[row][1:]):
            return None
        grid = self._grid(name, table, sites, sites, ("site", "site"))
        for i, line in enumerate(grid):
            for j in [j for j, value in enumerate(line) if value is None] if None in line else ():
                line[j] = 0.0 if i == j else UNKNOWN if grid[j][i] is None else grid[j][i]
        return tuple(tuple(value or 0.0 for value in line) for line in grid)


class _NameFinder:
    """Sites may share a name, so each use takes the next that is free."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.taken: set[int] = set()
        self._folded: dict[str, list[int]] = {}
        for index, name in enumerate(names):
            self._folded.setdefault(fold(name), []).append(index)

    def like(self, name: str) -> list[int]:
        alike = self._folded.get(fold(name), [])
        return [index for index in alike if self.names[index] == name] or alike


def _heading(cell: Cell) -> str:
    return fold(text_of(cell).partition("(")[0])


def _located(sheet: Sheet, row: int, columns: dict[str, int], labels: Iterable[str]) -> list[Located]:
    """A column that was deleted reads as empty."""
    found = (columns.get(label) for label in labels)
    return [("" if column is None else sheet.cell(row, column), Place(sheet.name, row, column)) for column in found]
