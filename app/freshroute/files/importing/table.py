"""A table found on a sheet: its header, its rows and what each column holds."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from openpyxl.utils import column_index_from_string

from freshroute.files.importing.readers.grid import Place, Sheet, column_letter
from freshroute.text.cells import Cell, is_blank, text_of
from freshroute.text.folding import fold
from freshroute.text.translation import tr

_ROWS_SEARCHED = 60


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header: list[int]  # top down; empty for a table without one
    main_header: int | None
    rows: list[int]
    roles: dict[int, str] = field(default_factory=dict)
    left_out: set[int] = field(default_factory=set)  # rows of totals and remarks
    _cells: dict[int, tuple[list[int], list[Cell]]] = field(default_factory=dict)

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        return Place(self.sheet.name, column, row) if self.sheet.is_turned else Place(self.sheet.name, row, column)

    def columns(self) -> range:
        return range(self.sheet.width([*self.header, *self.rows[:1000]]))

    def column_of(self, role: str) -> int | None:
        return next((column for column, held in self.roles.items() if held == role), None)

    def columns_of(self, role: str) -> list[int]:
        return sorted(column for column, held in self.roles.items() if held == role)

    def heading(self, column: int) -> str:
        return " ".join(" ".join(text_of(self.sheet.cell(row, column)) for row in self.header).split())

    def described(self, column: int) -> str:
        heading = self.heading(column)[:40]
        return (tr("row {column}", column=column + 1) if self.sheet.is_turned else column_letter(column)) + (
            f" ({heading})" if heading else ""
        )

    def sample(self, column: int, size: int = 300) -> list[Cell]:
        """Filled cells from all along the column."""
        rows = self.rows[:: max(1, len(self.rows) // size)]
        return [cell for cell in self.sheet.column(column, rows) if not is_blank(cell)]

    def cells(self, column: int) -> list[Cell]:
        """One for each row. The list is shared, and must not be changed."""
        rows, cells = self._cells.get(column, (None, []))
        if rows is not self.rows:
            self._cells[column] = rows, cells = self.rows, self.sheet.column(column, self.rows)
        return cells

    def labels(self, column: int) -> list[Cell]:
        """The column's cells, with a cell that is merged downwards given to each of its rows."""
        merged = {
            row: self.sheet.cell(merge.top, column)
            for merge in self.sheet.merges
            if merge.left == column and merge.top not in self.header
            for row in range(merge.top + 1, min(merge.bottom + 1, len(self.sheet.rows)))
        }
        cells = self.cells(column)
        return [merged.get(row, cell) for row, cell in zip(self.rows, cells, strict=True)] if merged else cells

    def find(self, reference: str) -> int | None:
        """The column with this heading, or else with this letter."""
        for column in self.columns():
            headings = (self.heading(column), *(self.sheet.cell(row, column) for row in self.header))
            if reference.strip() and fold(reference) in map(fold, headings):
                return column
        if re.fullmatch("[A-Za-z]{1,3}", reference) and column_index_from_string(reference) <= len(self.columns()):
            return column_index_from_string(reference) - 1
        return None

    def reference(self, column: int) -> str:
        """A heading still finds the column when next month's file has it elsewhere; a letter is the last resort."""
        heading = self.heading(column)
        return heading if self.find(heading) == column else column_letter(column)

    def assign(self, chosen: Mapping[str, str]) -> None:
        for reference, role in chosen.items():
            if (column := self.find(reference)) is not None:
                self.roles[column] = role

    def free_columns(self) -> list[int]:
        return [column for column in self.columns() if column not in self.roles]

    def titles(self, start: int = 0) -> list[tuple[Cell, Place]]:
        """What stands above the table, the nearest first."""
        top = self.main_header if self.main_header is not None else self.rows[0]
        return [
            (cell, self.place(row, column))
            for row in reversed(self.sheet.filled_rows(start, top)[-6:])
            for column, cell in enumerate(self.sheet.rows[row])
            if not is_blank(cell)
        ]


def find_header(
    sheet: Sheet,
    chosen_row: int | None,
    score: Callable[[Sequence[Cell]], float],
    is_data: Callable[[Sequence[Cell]], bool],
    start: int = 0,
) -> int | None:
    """The row above the first line of data that scores best as a header. `chosen_row` counts from 1; 0 is none."""
    if chosen_row is not None:
        return chosen_row - 1 if 0 < chosen_row <= len(sheet.rows) else None
    best, best_score = None, 0.0
    for row in sheet.filled_rows(start, most=_ROWS_SEARCHED):
        cells = [cell for cell in sheet.rows[row] if not is_blank(cell)]
        if is_data(cells):
            break
        if len(cells) > 1 and (points := score(cells)) > best_score:
            best, best_score = row, points
    return best


def share(cells: Sequence[Cell], test: Callable[[Cell], object]) -> float:
    return sum(bool(test(cell)) for cell in cells) / len(cells) if cells else 0.0
