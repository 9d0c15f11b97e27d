"""Values of which a case has one each: a row for each field, with its unit and meaning beside it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from freshroute.model.data.case import Case
from freshroute.model.data.fields import Field, Kind
from freshroute.model.data.problems import Problem
from freshroute.model.data.project import Project
from freshroute.model.editing.assumptions import with_assumption
from freshroute.model.editing.case_edits import update_settings
from freshroute.ui.inputs.sheets.parts import LIKELY, follows_likely, merged, part_field
from freshroute.ui.inputs.sheets.sheet import Cell, ColumnHeading, InputSheet
from freshroute.ui.look import formats
from freshroute.ui.look.translation import field_text, translate

Setting = tuple[str, Field]  # the table ("" for the case itself) and the field


class SettingsSheet(InputSheet):
    """Has Low and High columns only if one of the settings is uncertain."""

    fills_width = True

    def __init__(self, case: Case, settings: Sequence[Setting]) -> None:
        self._settings = settings
        kinds = {field.kind for _, field in settings}
        if Kind.FUZZY in kinds:
            likely = translate("cells", "Likely") if len(kinds) == 1 else translate("cells", "Value (likely)")
            titles = (translate("cells", "Low"), likely, translate("cells", "High"))
            values = [ColumnHeading(title, width=13) for title in titles]
        else:
            width = 70 if kinds == {Kind.TEXT} else 36 if kinds & {Kind.TEXT, Kind.CHOICE} else 20
            values = [ColumnHeading(translate("cells", "Value"), width=width)]
        self._width = len(values)
        notes = [ColumnHeading(translate("cells", "Unit")), ColumnHeading(translate("cells", "Meaning"), width=30)]
        super().__init__(case, [field_text(field.label) for _, field in settings], [*values, *notes])

    def field(self, row: int, column: int) -> Field | None:
        field = self._settings[row][1]
        if column not in self._value_columns(row):
            return None
        return part_field(field) if field.kind is Kind.FUZZY else field

    def value(self, row: int, column: int) -> Any:
        field = self._settings[row][1]
        if column >= self._width:
            return formats.unit_text(field.unit, self.case) if column == self._width else field_text(field.help)
        whole = self._whole(row) if column in self._value_columns(row) else None
        return whole[column] if whole is not None and field.kind is Kind.FUZZY else whole

    def source(self, row: int, column: int) -> tuple[str, str] | None:
        table, field = self._settings[row]
        return (table, field.name) if column in self._value_columns(row) else None

    def site(self, row: int) -> int | None:
        return 0 if self._settings[row][0] == "plant" else None

    def is_faint(self, row: int, column: int) -> bool:
        whole = self._whole(row)
        return column >= self._width or whole is None or follows_likely(whole, column)

    def place(self, row: int, column: int) -> str:
        return self.row_names[row]

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        parts: dict[int, dict[int | None, Any]] = defaultdict(dict)
        for (row, column), value in values.items():
            parts[row][column if self._settings[row][1].kind is Kind.FUZZY else None] = value
        for row, cells in parts.items():
            table, field = self._settings[row]
            project = update_settings(project, table, {field.name: merged(field, self._whole(row), cells)})
            project = replace(project, case=with_assumption(project.case, table, field.name, False))
        return project

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        for row, (table, field) in enumerate(self._settings):
            if (table, field.name) == (problem.table, problem.field):
                return [(row, column) for column in self._value_columns(row)]
        return None

    def _value_columns(self, row: int) -> Sequence[int]:
        if self._settings[row][1].kind is Kind.FUZZY:
            return range(self._width)
        return (LIKELY if self._width > 1 else 0,)

    def _whole(self, row: int) -> Any:
        table, field = self._settings[row]
        return getattr(getattr(self.case, table) if table else self.case, field.name)
