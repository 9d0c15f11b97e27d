"""Periods, products, customers and truck types: a row for each, and a column for each declared field."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from freshroute.model.data.case import ROW_TABLES, Case
from freshroute.model.data.fields import Field, Kind, fields_of, is_in_sight
from freshroute.model.data.problems import Problem
from freshroute.model.data.project import Project
from freshroute.model.editing.assumptions import with_assumption
from freshroute.model.editing.case_edits import charge_lateness, insert_rows, update_rows
from freshroute.model.editing.new_case import new_rows
from freshroute.text.lists import names_text
from freshroute.ui.inputs.sheets.parts import LIKELY, follows_likely, merged, part_field, part_titles
from freshroute.ui.inputs.sheets.sheet import Cell, ColumnHeading, InputSheet, field_heading
from freshroute.ui.look.translation import field_text

_WIDTHS = {Kind.TEXT: 20, Kind.WEEKDAYS: 16, Kind.DATES: 34, Kind.NAMES: 24}
_STOCK_FIELDS = ("opening_stock", "safety_stock", "storage", "holding_cost")  # of a customer
_LABELS = ("unit", "number")  # texts that are short


def with_rows_up_to(project: Project, table: str, last: int) -> Project:
    present = len(getattr(project.case, table))
    if last < present:
        return project
    return insert_rows(project, table, new_rows(project.case, table, present, last + 1 - present))


class RecordSheet(InputSheet):
    """Shows the named fields, or all. The sheet that has the name column is the one where rows are added."""

    def __init__(self, case: Case, table: str, names: Collection[str] | None = None) -> None:
        self._records = getattr(case, table)
        self._columns: list[tuple[Field, int | None, Field]] = []  # the field, which part, how that part is typed
        headings: list[ColumnHeading] = []
        for field in (self.declared(field, case) for field in fields_of(ROW_TABLES[table])):
            if (names is not None and field.name not in names) or not is_in_sight(field, self._records):
                continue
            for part, title in enumerate(part_titles(field)):
                self._columns.append((field, part, part_field(field)))
                headings.append(field_heading(field, case, title))
            if not part_titles(field):
                self._columns.append((field, None, field))
                heading = field_heading(field, case)
                headings.append(
                    heading if field.name in _LABELS else replace(heading, width=_WIDTHS.get(field.kind, heading.width))
                )
        super().__init__(case, [record.name for record in self._records], headings)
        self.table = table
        self.grows = names is None or "name" in names
        self.names_in_header = not self.grows

    def declared(self, field: Field, case: Case) -> Field:
        """How a field of the model is typed here."""
        return field

    def offered(self, field: Field) -> list[str]:
        if field.kind is Kind.NAMES:
            return [field_text(field.blank), *(names_text([truck.name]) for truck in self.case.trucks)]
        return super().offered(field)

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
        unused = field.name in _STOCK_FIELDS and self._records[row].as_ordered
        return whole is None or unused or follows_likely(whole, part)

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        project = with_rows_up_to(project, self.table, max(row for row, _ in values))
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
