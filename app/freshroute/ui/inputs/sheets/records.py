"""Periods, customers and truck types: a row for each, and a column for each declared field."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from freshroute.model.data.case import ROW_TABLES, Case
from freshroute.model.data.fields import Field, Kind, fields_of
from freshroute.model.data.problems import Problem
from freshroute.model.data.project import Project
from freshroute.model.editing.assumptions import with_assumption
from freshroute.model.editing.case_edits import charge_lateness, insert_rows, update_rows
from freshroute.model.editing.new_case import new_rows
from freshroute.ui.inputs.sheets.parts import LIKELY, follows_likely, merged, part_field, part_titles
from freshroute.ui.inputs.sheets.sheet import Cell, ColumnHeading, InputSheet, field_heading

_TEXT_WIDTH = 20


class RecordSheet(InputSheet):
    """Shows the named fields, or all. The sheet that has the name column is the one where rows are added."""

    def __init__(self, case: Case, table: str, names: Collection[str] | None = None) -> None:
        self._records = getattr(case, table)
        self._columns: list[tuple[Field, int | None, Field]] = []  # the field, which part, how that part is typed
        headings: list[ColumnHeading] = []
        for field in fields_of(ROW_TABLES[table]):
            if names is not None and field.name not in names:
                continue
            for part, title in enumerate(part_titles(field)):
                self._columns.append((field, part, part_field(field)))
                headings.append(field_heading(field, case, title))
            if not part_titles(field):
                self._columns.append((field, None, field))
                heading = field_heading(field, case)
                headings.append(replace(heading, width=_TEXT_WIDTH) if field.kind is Kind.TEXT else heading)
        super().__init__(case, [record.name for record in self._records], headings)
        self.table = table
        self.grows = names is None or "name" in names
        self.names_in_header = not self.grows

    def field(self, row: int, column: int) -> Field:
        return self._columns[column][2]

    def value(self, row: int, column: int) -> Any:
        field, part, _ = self._columns[column]
        whole = getattr(self._records[row], field.name)
        return whole if part is None or whole is None else whole[part]

    def source(self, row: int, column: int) -> tuple[str, str]:
        return self.table, self._columns[column][0].name

    def is_faint(self, row: int, column: int) -> bool:
        field, part, _ = self._columns[column]
        whole = getattr(self._records[row], field.name)
        return whole is None or follows_likely(whole, part)

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        present = len(self._records)
        if (extra := max(row for row, _ in values) + 1 - present) > 0:
            project = insert_rows(project, self.table, new_rows(project.case, self.table, present, extra))
        records = getattr(project.case, self.table)
        parts: dict[tuple[int, int], dict[int | None, Any]] = defaultdict(dict)
        for (row, column), value in values.items():
            part = self._columns[column][1]
            parts[row, column - (part or 0)][part] = value
        changes: dict[int, dict[str, Any]] = defaultdict(dict)
        for (row, column), cells in parts.items():
            field = self._columns[column][0]
            changes[row][field.name] = merged(field, getattr(records[row], field.name), cells)
        project = update_rows(project, self.table, changes)
        project = charge_lateness(project, [row for row, fields in changes.items() if fields.get("window")])
        if len(changes) == len(records):  # a column typed anew from top to bottom is no longer an assumption
            for name in set.intersection(*map(set, changes.values())):
                project = replace(project, case=with_assumption(project.case, self.table, name, False))
        return project

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        if problem.table != self.table:
            return None
        if problem.row is None:
            return [] if self.grows else None
        columns = [column for column, (field, *_) in enumerate(self._columns) if field.name == problem.field]
        if columns and follows_likely(getattr(self._records[problem.row], problem.field), None):
            columns.insert(0, columns.pop(LIKELY))  # the first is where the user is taken, and low and high follow it
        return [(problem.row, column) for column in columns] or None
