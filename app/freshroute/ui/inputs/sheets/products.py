"""Products, as a list or as the settings of the only one, with their lives in days; and the lines that make them."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from freshroute.model.data.case import Case
from freshroute.model.data.fields import Field, Kind, fields_of, is_in_sight
from freshroute.model.data.problems import Problem
from freshroute.model.data.products import Line, Product
from freshroute.model.data.project import Project
from freshroute.model.editing.assumptions import with_assumption
from freshroute.model.editing.case_edits import update_rows, with_case
from freshroute.model.editing.life_in_days import LIFE_FIELDS, in_days, lives_in_days, period_length, with_lives
from freshroute.model.editing.new_case import GUESSED_SPOILAGE
from freshroute.text.folding import counted
from freshroute.text.translation import marked
from freshroute.ui.inputs.sheets.records import RecordSheet, with_rows_up_to
from freshroute.ui.inputs.sheets.settings import SettingsSheet
from freshroute.ui.inputs.sheets.sheet import Cell, ColumnHeading, InputSheet, field_heading
from freshroute.ui.look import formats
from freshroute.ui.look.translation import field_text, translate

_HOURS = Field(Kind.NUMBER, marked("Hours"), unit="h", name="hours", default=0.0)
_FOR_SEVERAL = ("unit", "size", "unit_cost", "setup_cost")  # with one product, the case's and the plant's do
_MOST_ROUNDINGS = 3


class ProductSheet(RecordSheet):
    def __init__(self, case: Case, names: Collection[str]) -> None:
        super().__init__(case, "products", names)
        self._days = lives_in_days(case)

    def declared(self, field: Field, case: Case) -> Field:
        return in_days(field, case)

    def value(self, row: int, column: int) -> Any:
        return self._days.get((self.row_names[row], self.field(row, column).name), super().value(row, column))

    def offered(self, field: Field) -> list[str]:
        return [field_text(field.blank), *(line.name for line in self.case.lines)] if field.name == "line" else []

    def remark(self) -> str:
        return _rounding(self.case) if self.grows else ""

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        lives = {(row, self.field(row, column).name): value for (row, column), value in values.items()}
        return _taken_as_days(super().with_values(project, values), lives)

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        return super().cells_of(replace(problem, table="products", row=0) if problem.table == "product" else problem)


class OnlyProductSheet(SettingsSheet):
    def __init__(self, case: Case, names: Collection[str]) -> None:
        fields = (field for field in fields_of(Product) if field.name in names and is_in_sight(field, case.products))
        used = (f for f in fields if f.name not in _FOR_SEVERAL or getattr(case.product, f.name) != f.default)
        super().__init__(case, [("product", in_days(field, case)) for field in used])
        self._days = lives_in_days(case)

    def source(self, row: int, column: int) -> tuple[str, str] | None:
        return (source := super().source(row, column)) and ("products", source[1])

    def remark(self) -> str:
        return _rounding(self.case)

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        lives = {(0, self._settings[row][1].name): value for (row, _), value in values.items()}
        return _taken_as_days(super().with_values(project, values), lives)

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        return super().cells_of(replace(problem, table="product") if problem.table == "products" else problem)

    def _whole(self, row: int) -> Any:
        return self._days.get((self.case.product.name, self._settings[row][1].name), super()._whole(row))


class LineSheet(InputSheet):
    """A line's name, then its hours in each period."""

    table = "lines"
    grows = True
    names_in_header = False

    def __init__(self, case: Case) -> None:
        self._name = fields_of(Line)[0]
        headings = [replace(field_heading(self._name, case), width=20)]
        headings += (ColumnHeading(period.name, _HOURS.unit, width=7) for period in case.periods)
        super().__init__(case, [line.name for line in case.lines], headings)

    def field(self, row: int, column: int) -> Field:
        return _HOURS if column else self._name

    def value(self, row: int, column: int) -> str | float:
        line = self.case.lines[row]
        return line.name if not column else line.hours[column - 1] if column <= len(line.hours) else 0.0

    def source(self, row: int, column: int) -> tuple[str, str]:
        return self.table, self.field(row, column).name

    def is_faint(self, row: int, column: int) -> bool:
        return not self.value(row, column)

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        project = with_rows_up_to(project, self.table, max(row for row, _ in values))
        changes = {}
        for row in {row for row, _ in values}:
            line = project.case.lines[row]
            old = dict(enumerate(line.hours, 1))
            hours = tuple(values.get((row, column), old.get(column, 0.0)) for column in range(1, len(self.headings)))
            changes[row] = {"name": values.get((row, 0), line.name), "hours": hours}
        return update_rows(project, self.table, changes)

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        if problem.table != self.table:
            return None
        return [] if problem.row is None else [(problem.row, 0 if problem.column is None else problem.column + 1)]


def _taken_as_days(project: Project, values: Mapping[tuple[int, str], Any]) -> Project:
    """`values` are what has just been typed, by the product's row and the field."""
    products = project.case.products
    typed = {(products[row].name, name): value for (row, name), value in values.items() if name in LIFE_FIELDS}
    project = with_case(project, with_lives(project.case, typed))
    # A new case's guess at spoilage stands in for a shelf life, and would count on top of one.
    guessed: dict[int, dict[str, float]] = defaultdict(dict)
    for (row, name), value in values.items():
        is_guess = products[row].spoilage_rate == GUESSED_SPOILAGE and (row, "spoilage_rate") not in values
        if name == "shelf_life" and value and is_guess and project.case.is_assumed("products", "spoilage_rate"):
            guessed[row]["spoilage_rate"] = 0.0
    if guessed:
        project = update_rows(project, "products", guessed)
        if not any(product.spoilage_rate for product in project.case.products):
            project = replace(project, case=with_assumption(project.case, "products", "spoilage_rate", False))
    return project


def _rounding(case: Case) -> str:
    dated = [product for product in case.products if product.shelf_life]
    if (length := period_length(case.periods)) is None:
        return translate("cells", "Give the periods dates, and lives are typed in days.") * bool(dated)
    if length.longest == 1:
        return ""
    days, labels, said = lives_in_days(case), {f.name: field_text(f.label).lower() for f in fields_of(Product)}, []
    for product in dated:
        for name in LIFE_FIELDS:
            typed, periods = days[product.name, name] or 0, getattr(product, name)
            if typed != length.days(name, periods):
                down = typed > length.days(name, periods) and name == "shelf_life"
                text = (
                    translate("cells", "{product}, {field}: {typed} is rounded down to {kept}.")
                    if down
                    else translate("cells", "{product}, {field}: {typed} is rounded up to {kept}.")
                )
                length_typed, kept = counted(typed, "day"), counted(periods, length.noun)
                said.append(
                    text.format(
                        product=formats.isolated(product.name), field=labels[name], typed=length_typed, kept=kept
                    )
                )
    if len(said) > _MOST_ROUNDINGS:
        said[_MOST_ROUNDINGS:] = [translate("cells", "Others are rounded likewise.")]
    if any((days[product.name, "shelf_life"] or 0) < length.shortest for product in dated):
        said.append(
            translate("cells", "A plan cannot keep to a shelf life shorter than a period; plan in days for that.")
        )
    return " ".join(said)
