"""Distances or travel times from each site (down) to each site (across)."""

from collections.abc import Mapping
from typing import Any

from freshroute.model.data.case import Case, Matrix
from freshroute.model.data.fields import Field, Kind
from freshroute.model.data.geography import leg_km
from freshroute.model.data.problems import Problem
from freshroute.model.data.project import Project
from freshroute.model.data.site_tables import UNKNOWN, estimated, with_table
from freshroute.model.editing.case_edits import with_case
from freshroute.text.translation import tr
from freshroute.ui.inputs.sheets.sheet import Cell, ColumnHeading, InputSheet
from freshroute.ui.look import formats

_CELL = Field(Kind.NUMBER, "", blank="?")


class SiteTableSheet(InputSheet):
    """A case without the table shows its estimates, faintly; the first edit makes a table of them."""

    def __init__(self, case: Case, name: str) -> None:
        self._name = name
        self._matrix: Matrix | None = getattr(case, name)
        self._speed = next((truck.speed for truck in case.trucks if truck.speed), None)
        names = [site.name for site in case.sites]
        super().__init__(case, names, [ColumnHeading(name, width=10) for name in names])

    def field(self, row: int, column: int) -> Field:
        return _CELL

    def value(self, row: int, column: int) -> float | None:
        if self._matrix is not None:
            return None if (value := self._matrix[row][column]) == UNKNOWN else value
        try:
            km = leg_km(self.case, row, column) if row != column else 0.0
        except ValueError:
            return None
        if self._name == "distances":
            return round(km, 2)
        return round(km / self._speed, 3) if self._speed and km >= 0 else None

    def shown(self, row: int, column: int) -> str:
        return _CELL.blank if (value := self.value(row, column)) is None else formats.number(value)

    def parsed(self, field: Field, text: str) -> Any:
        if self._name == "travel_hours" and ":" in text:
            return formats.parse_clock(text)
        return None if text.strip() in ("-", "–") else super().parsed(field, text)

    def source(self, row: int, column: int) -> tuple[str, str]:
        return "", self._name

    def site(self, row: int) -> int:
        return row

    def is_faint(self, row: int, column: int) -> bool:
        return self._matrix is None or row == column

    def place(self, row: int, column: int) -> str:
        return tr(
            "{origin} to {destination}",
            origin=formats.isolated(self.row_names[row]),
            destination=formats.isolated(self.row_names[column]),
        )

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        """A value also fills the way back if that is still empty."""
        matrix = self._matrix or estimated(self.case, self._name)
        rows: dict[int, list[float]] = {}

        def put(row: int, column: int, value: float) -> None:
            if row not in rows:
                rows[row] = list(matrix[row])
            rows[row][column] = value

        for (row, column), value in values.items():
            put(row, column, (0.0 if row == column else UNKNOWN) if value is None else value)
            if value is not None and values.get((column, row)) is None and matrix[column][row] == UNKNOWN:
                put(column, row, value)
        edited = tuple(tuple(rows[row]) if row in rows else old for row, old in enumerate(matrix))
        return with_case(project, with_table(self.case, self._name, edited))

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        if problem.table != self._name:
            return None
        return [] if problem.row is None else [(problem.row, problem.column or 0)]
