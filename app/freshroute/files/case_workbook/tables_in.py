"""Finds the sheets, columns and names of a case workbook, and remembers the cell that each value came from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from freshroute.files.case_workbook import layout
from freshroute.files.case_workbook.cells_in import CellReader, Located
from freshroute.files.importing.readers.grid import Place, Sheet
from freshroute.files.importing.tables.headings import beside_total
from freshroute.files.importing.terms import term
from freshroute.files.json.values import require_known_format
from freshroute.model.data.fields import Field, Kind
from freshroute.model.data.problems import InputError, Suggestions, suggestion
from freshroute.model.data.site_tables import UNKNOWN
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.cells import Cell, is_blank, quoted, text_of
from freshroute.text.coordinates import degrees
from freshroute.text.coordinates import position as position_in
from freshroute.text.folding import fold, listed
from freshroute.text.times import stated_duration
from freshroute.text.translation import plural, tr

_NAME = Field(Kind.TEXT, "")
_AMOUNT = Field(Kind.NUMBER, "")


class WorkbookTables:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.cells = CellReader()
        self._suggest = Suggestions()
        self._sheets = {fold(sheet.name): sheet for sheet in sheets}
        self._places: dict[tuple[str, int | None, str], Place] = {}  # by table, row and field
        self._grid_columns: dict[str, dict[int, int]] = {}
        self._units: dict[tuple[str, str], str] = {}  # what a heading says in brackets, by table and label
        self.version = 1 + all(fold(name) in self._sheets for name in layout.FORMAT_2_SHEETS)
        for row in self._sheets[fold(layout.GUIDE)].rows if fold(layout.GUIDE) in self._sheets else ():
            if len(row) > 1 and row[0] == layout.FORMAT_LABEL and isinstance(row[1], float):
                require_known_format({"format": round(row[1])}, "case")
                self.version = round(row[1])
        needed = layout.DATA_SHEETS + layout.FORMAT_2_SHEETS * (self.version > 1)
        missing = [name for name in needed if fold(name) not in self._sheets]
        if layout.SETTINGS in missing and len(missing) > 3:
            raise InputError(tr("is not a FreshRoute case workbook. To make a case of it, import it"))
        if missing:
            raise InputError(
                plural("lacks the sheet {missing}", "lacks the sheets {missing}", len(missing), missing=listed(missing))
            )

    def _sheet(self, name: str) -> Sheet:
        return self._sheets[fold(name)]

    def _columns(self, sheet: Sheet, labels: Sequence[str], table: str = "") -> tuple[dict[str, int], list[int]]:
        """Where each heading is, and the rows below the header. A heading may be followed by a unit in brackets."""
        known = {fold(label): label for label in labels}
        rows = sheet.filled_rows()
        headers = (row for row in rows[:20] if sum(_heading(cell) in known for cell in sheet.rows[row]) > 1)
        if (header := next(headers, None)) is None:
            raise InputError(
                tr(
                    "{place}: has lost its header, which begins {choices}",
                    place=Place(sheet.name),
                    choices=", ".join(labels[:2]),
                )
            )
        columns: dict[str, int] = {}
        for column, cell in enumerate(sheet.rows[header]):
            label, place = known.get(_heading(cell)), Place(sheet.name, header, column)
            if label is None and not is_blank(cell):
                self.cells.complain(
                    place, tr("unknown column {cell}{hint}", cell=quoted(cell), hint=suggestion(text_of(cell), labels))
                )
            elif label and columns.setdefault(label, column) != column:
                self.cells.complain(place, tr("there are two columns '{label}'", label=label))
            elif label:
                self._units[table, label] = text_of(cell).partition("(")[2].casefold()
        return columns, [row for row in rows if row > header]

    def _records(self, table: str) -> list[dict[str, Any]]:
        sheet = self._sheet(layout.LIST_SHEETS[table])
        fields = {field: [part.label for part in layout.parts_of(field)] for field in layout.fields_on(table)}
        columns, rows = self._columns(sheet, [label for labels in fields.values() for label in labels], table)
        most = MOST_ROWS.get(table, MOST_ROWS["customers"] * MOST_ROWS["periods"])
        if len(rows) > most:
            raise InputError(
                tr(
                    "{place}: has {count:,} rows, and the limit is {most:,}",
                    place=Place(sheet.name),
                    count=len(rows),
                    most=most,
                )
            )
        records = []
        for index, row in enumerate(rows):
            values = {}
            for field, labels in fields.items():
                cells = with_position_split(
                    field, located(sheet, row, columns, labels), *located(sheet, row, columns, ["Latitude"])
                )
                values[field.name] = self.cells.field(field, cells)
                self._places[table, index, field.name] = cells[0][1]
            records.append(values)
        return records

    def _entries(
        self, table: str, **names: Sequence[str]
    ) -> Iterator[tuple[list[int], dict[str, Any], dict[str, Place]]]:
        """Rows that refer to others by name: the positions of those, the remaining values, and the cells of all."""
        finders = {noun: NameFinder(known) for noun, known in names.items()}
        for index, values in enumerate(self._records(table)):
            places = {name: self._places[table, index, name] for name in values}
            found = [self._find(finders[n], values.pop(n), places[n], n, again=True) for n in finders]
            if None not in found:
                yield [position or 0 for position in found], values, places

    def _find(self, finder: "NameFinder", cell: Cell, place: Place, noun: str, again: bool = False) -> int | None:
        name = self.cells.value(_NAME, cell, place)
        same = [0] if (noun, name, len(finder.names)) == ("product", "", 1) else finder.like(name or "")
        free = [index for index in same if again or index not in finder.taken]
        if free:
            finder.taken.add(free[0])
            return free[0]
        if same:
            self.cells.complain(place, tr("{cell} is given twice", cell=quoted(cell)))
        elif name is not None and (again or beside_total(cell) != ""):
            self.cells.complain(
                place,
                tr(
                    "there is no {term} {cell}{hint}",
                    term=term(noun),
                    cell=quoted(cell),
                    hint=self._suggest(name, finder.names),
                ),
            )
        return None

    def _grid(
        self, name: str, table: str, down: Sequence[str], across: Sequence[str], nouns: tuple[str, str]
    ) -> list[list[float | None]]:
        """Numbers by the names down the first column and across the first row; None for an empty cell."""
        sheet = self._sheet(name)
        header, rows = self._grid_rows(sheet)
        columns, row_names = self._grid_header(sheet, table, header, rows, across, nouns[1]), NameFinder(down)
        grid: list[list[float | None]] = [[None] * len(across) for _ in down]
        for row in rows:
            if (index := self._find(row_names, sheet.cell(row, 0), Place(name, row, 0), nouns[0])) is not None:
                self._places[table, index, ""] = Place(name, row, 0)
                grid[index] = self._figures(sheet, row, columns, len(across))
        self._require_all(sheet, row_names, "row")
        return grid

    def _grid_rows(self, sheet: Sheet) -> tuple[int, list[int]]:
        """The header, and the rows below it."""
        filled = sheet.filled_rows()
        header = next((row for row in filled if not all(map(is_blank, sheet.rows[row][1:]))), 0)
        return header, [row for row in filled if row > header]

    def _grid_header(
        self,
        sheet: Sheet,
        table: str,
        header: int,
        rows: Sequence[int],
        across: Sequence[str],
        noun: str,
        first: int = 1,
    ) -> dict[int, int]:
        """The column of each name."""
        names, columns = NameFinder(across), {}
        for column in range(first, sheet.width([header, *rows])):
            cell = sheet.cell(header, column)
            if cell == "" and all(map(is_blank, sheet.column(column, rows))):
                continue
            if (index := self._find(names, cell, Place(sheet.name, header, column), noun)) is not None:
                columns[index] = column
        self._grid_columns[table] = columns
        self._require_all(sheet, names, "column")
        return columns

    def _figures(self, sheet: Sheet, row: int, columns: Mapping[int, int], count: int) -> list[float | None]:
        figures: list[float | None] = [None] * count
        for position, column in columns.items():
            cell = sheet.cell(row, column)
            figures[position] = cell if isinstance(cell, float) else self._typed(cell, Place(sheet.name, row, column))
        return figures

    def _require_all(self, sheet: Sheet, finder: "NameFinder", line: str) -> None:
        if absent := [f"'{each}'" for index, each in enumerate(finder.names) if index not in finder.taken]:
            self.cells.complain(
                Place(sheet.name), tr("needs a {term} for {absent}", term=term(line), absent=listed(absent))
            )

    def _typed(self, cell: Cell, place: Place) -> float | None:
        if is_blank(cell) or fold(cell) == "-":
            return None
        if cell == layout.TO_FILL_IN and place.sheet in layout.MATRIX_SHEETS.values():
            return UNKNOWN
        if (
            place.sheet in (layout.MATRIX_SHEETS["travel_hours"], layout.LINES)
            and (hours := stated_duration(cell)) is not None
        ):
            return hours
        return self.cells.value(_AMOUNT, cell, place) or 0.0


class NameFinder:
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


def with_position_split(field: Field, cells: list[Located], latitude: Located) -> list[Located]:
    """A latitude's cell may hold "47.14, 9.52", as a map site copies it."""
    if field.name not in ("latitude", "longitude") or degrees(latitude[0]) is not None:
        return cells
    pair = position_in(latitude[0])
    return [(pair[field.name == "longitude"], cells[0][1])] if pair else cells


def located(sheet: Sheet, row: int, columns: dict[str, int], labels: Iterable[str]) -> list[Located]:
    """A column that was deleted reads as empty."""
    found = (columns.get(label) for label in labels)
    return [("" if column is None else sheet.cell(row, column), Place(sheet.name, row, column)) for column in found]
