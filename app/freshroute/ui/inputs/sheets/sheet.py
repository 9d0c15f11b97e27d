"""What every sheet offers to the table that shows it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from freshroute.model.data.case import Case
from freshroute.model.data.fields import Field, Kind
from freshroute.model.data.problems import InputError, Problem
from freshroute.model.data.project import Project
from freshroute.text.coordinates import degrees, position
from freshroute.text.times import clock_range, typed_time
from freshroute.text.translation import tr
from freshroute.ui.inputs.sheets import cell_text
from freshroute.ui.look import formats
from freshroute.ui.look.translation import field_text

Cell = tuple[int, int]  # row, column
_MOST_REFUSALS = 50


@dataclass(frozen=True, slots=True)
class ColumnHeading:
    """`detail` is the second line: the unit, or which part of a value the column holds."""

    title: str
    detail: str = ""
    help: str = ""
    width: int = 9  # in characters, at least

    @property
    def text(self) -> str:
        return f"{self.title} ({self.detail})" if self.detail else self.title


class RefusedCells(InputError):
    """Text that its cell cannot hold. `cell` is the first such place."""

    def __init__(self, problems: Iterable[Problem], cell: Cell) -> None:
        super().__init__(problems)
        self.cell = cell


class InputSheet(ABC):
    """One case as a grid. Building one is cheap, and another is built after every edit."""

    table = ""  # the table of the case whose rows these are, where rows can be sorted
    grows = False  # rows can be added and removed
    names_in_header = True  # rows are headed by names rather than numbers
    fills_width = False  # the last column takes the remaining room
    views: Sequence[str] = ()  # what a picker above the table offers, such as the products
    view = 0

    def __init__(self, case: Case, row_names: Sequence[str], headings: Sequence[ColumnHeading]) -> None:
        self.case = case
        self.row_names = row_names
        self.headings = headings

    @abstractmethod
    def field(self, row: int, column: int) -> Field | None:
        """How the cell is typed; None where it cannot be edited."""

    @abstractmethod
    def value(self, row: int, column: int) -> Any: ...

    @abstractmethod
    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        """On a sheet that grows, rows past the end are added."""

    @abstractmethod
    def cells_of(self, problem: Problem) -> list[Cell] | None:
        """None if the problem is not on this sheet; no cells if it is about the sheet as a whole."""

    def source(self, row: int, column: int) -> tuple[str, str] | None:
        """The table and field of the case that the cell shows, for the marks on assumptions."""
        return None

    def viewing(self, view: int) -> "InputSheet":
        """The same table for another of its `views`."""
        return self

    def view_of(self, problem: Problem) -> int:
        """The view in which `cells_of` finds the problem."""
        return self.view

    def remark(self) -> str:
        """What is worth saying below the table."""
        return ""

    def site(self, row: int) -> int | None:
        """The site that a row is about."""
        return row + 1 if self.table == "customers" and row < len(self.row_names) else None

    def is_faint(self, row: int, column: int) -> bool:
        """Whether the cell shows a stand-in rather than a value of its own."""
        return self.value(row, column) is None

    def is_assumed(self, row: int, column: int) -> bool:
        source = self.source(row, column)
        return source is not None and self.case.is_assumed(*source)

    def has_assumptions(self) -> bool:
        rows = range(len(self.row_names))[: None if self.fills_width else 1]  # in a list, whole columns are marked
        return any(self.is_assumed(row, column) for row in rows for column in range(len(self.headings)))

    def shown(self, row: int, column: int) -> str:
        field, value = self.field(row, column), self.value(row, column)
        return cell_text.shown(field, value) if field else str(value or "")

    def typed(self, row: int, column: int) -> str:
        field, value = self.field(row, column), self.value(row, column)
        return cell_text.typed(field, value) if field else str(value or "")

    def parsed(self, field: Field, text: str) -> Any:
        return cell_text.parsed(field, text)

    def offered(self, field: Field) -> list[str]:
        return cell_text.offered(field)

    def place(self, row: int, column: int) -> str:
        name = self.row_names[row] if row < len(self.row_names) else ""
        unnamed = tr("Row {row}", row=row + 1)
        return f"{formats.isolated(name) or unnamed}, {formats.isolated(self.headings[column].text)}"

    def with_texts(
        self, project: Project, texts: Mapping[Cell, str], keep_going: Callable[[int], bool] = lambda _done: True
    ) -> Project:
        """All the cells are changed, or none: raises `RefusedCells` naming each text that does not suit its cell."""
        values: dict[Cell, Any] = {}
        refused: dict[Cell, Problem] = {}
        for done, ((row, column), text) in enumerate(self._with_pairs_split(texts).items()):
            if len(refused) >= _MOST_REFUSALS or not keep_going(done):
                break
            field = self.field(row, column)
            # Text that is already there stays as it is: it may stand for a value with more digits.
            if field is None or (row < len(self.row_names) and text == self.typed(row, column)):
                continue
            try:
                values[row, column] = self.parsed(field, text)
            except ValueError as error:
                refused[row, column] = Problem(f"{self.place(row, column)}: {error}")
        if refused:
            raise RefusedCells(refused.values(), next(iter(refused)))
        return self.with_values(project, values) if values else project

    def _with_pairs_split(self, texts: Mapping[Cell, str]) -> Mapping[Cell, str]:
        """47.14, 9.52 in a latitude's cell, or 9-5 in the first of a window's, also fills the cell that follows."""
        split: dict[Cell, str] = {}
        for (row, column), text in texts.items():
            field = None if text.isdecimal() else self.field(row, column)
            if field and field.name == "latitude" and degrees(text) is None and (place := position(text)):
                longitude = (row + 1, column) if self.fills_width else (row, column + 1)
                split |= {(row, column): formats.exact(place[0]), longitude: formats.exact(place[1])}
            elif field and self._opens_a_window(field, row, column) and (hours := clock_range(text, typed_time)):
                closes = 24.0 if hours[0] and not hours[1] else hours[1]
                split |= {(row, column): formats.clock(hours[0]), (row, column + 1): formats.clock(closes)}
        return {**texts, **split} if split else texts

    def _opens_a_window(self, field: Field, row: int, column: int) -> bool:
        return field.kind is Kind.CLOCK and column + 1 < len(self.headings) and self.field(row, column + 1) == field

    def sort_key(self, row: int, column: int) -> Any:
        """None sorts last."""
        return self.value(row, column)


def field_heading(field: Field, case: Case, part: str = "") -> ColumnHeading:
    detail = ", ".join(filter(None, (part, formats.unit_text(field.unit, case))))
    return ColumnHeading(field_text(field.label), detail, field_text(field.help), max(9, len(field.blank)))
