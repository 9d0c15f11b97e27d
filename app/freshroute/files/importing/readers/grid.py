"""A sheet as rows of plain values, whatever kind of file it came from."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from freshroute.model.data.problems import InputError
from freshroute.text.cells import Cell, is_blank
from freshroute.text.translation import tr

MOST_CELLS = 10_000_000
MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
_HEAD_ROWS = 300

# Told what share of the present step is done. It may raise to stop the work.
Report = Callable[[float], None]


def no_report(_share: float) -> None:
    """For callers that show no progress."""


@contextmanager
def without_collecting() -> Iterator[None]:
    """Python would search millions of new cells for cycles again and again, which takes a third of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Place(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    row: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        if self.row is None or self.column is None:
            return (
                tr("sheet '{sheet}'", sheet=self.sheet)
                if self.row is None
                else tr("sheet '{sheet}', row {row}", sheet=self.sheet, row=self.row + 1)
            )
        return tr(
            "sheet '{sheet}', cell {column_letter}{row}",
            sheet=self.sheet,
            column_letter=column_letter(self.column),
            row=self.row + 1,
        )

    @property
    def reference(self) -> str:
        """As a formula names the cell."""
        return f"{self.sheet}!{column_letter(self.column or 0)}{(self.row or 0) + 1}"


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True, eq=False)
class Sheet:
    """The rows start at A1 and may differ in length; an empty cell is ""."""

    name: str
    rows: list[list[Cell]]
    merges: tuple[Merge, ...] = ()
    hidden: bool = False
    separator: str = ""  # of a text file
    doubtful_encodings: tuple[str, ...] = ()  # the one used comes first
    is_turned: bool = False  # its rows are the columns of the file's sheet

    def head(self) -> "Sheet":
        """Enough of a long sheet to see what it holds."""
        return replace(self, rows=self.rows[:_HEAD_ROWS])

    def turned(self) -> "Sheet":
        rows = range(len(self.rows))
        return Sheet(self.name, [self.column(c, rows) for c in range(self.width(rows))], is_turned=True)

    def cell(self, row: int, column: int) -> Cell:
        if 0 <= row < len(self.rows) and column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def column(self, column: int, rows: Iterable[int]) -> list[Cell]:
        lines = map(self.rows.__getitem__, rows)
        return [line[column] if column < len(line) else "" for line in lines]

    def filled_rows(self, start: int = 0, stop: int | None = None, *, most: int = MOST_ROWS) -> list[int]:
        found: list[int] = []
        for row in range(start, len(self.rows) if stop is None else stop):
            line = self.rows[row]
            if (line and not is_blank(line[0])) or not all(map(is_blank, line)):
                found.append(row)
                if len(found) == most:
                    break
        return found

    def width(self, rows: Iterable[int]) -> int:
        return max(map(len, map(self.rows.__getitem__, rows)), default=0)


def column_letter(column: int) -> str:
    return get_column_letter(column + 1)


def require_sane_size(rows: int, columns: int, cells_before: int = 0) -> None:
    """Refuse a sheet whose rectangle, with those of the sheets before it, would not fit in reasonable memory."""
    advice = tr("Split the file or, if the table is smaller than that, delete the stray cells beyond it")
    require_at_most(rows, MOST_ROWS, tr("rows in a sheet"), advice)
    require_at_most(columns, MOST_COLUMNS, tr("columns in a sheet"), advice)
    if (cells := rows * columns + cells_before) > MOST_CELLS:
        corner = f"{column_letter(max(columns, 1) - 1)}{rows}"
        what = (
            tr("cells from A1 to {corner}, with the sheets before it", corner=corner)
            if cells_before
            else tr("cells from A1 to {corner}", corner=corner)
        )
        require_at_most(cells, MOST_CELLS, what, advice)


def require_at_most(count: int, most: int, what: str, advice: str = tr("Split it into smaller files")) -> None:
    if count > most:
        raise InputError(
            tr(
                "is too large: it has {count:,} {what}, and the limit is {most:,}. {advice}",
                count=count,
                what=what,
                most=most,
                advice=advice,
            )
        )
