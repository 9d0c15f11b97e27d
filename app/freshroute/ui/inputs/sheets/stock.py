"""Opening or safety stock, with sites down and products across."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from freshroute.model.data.case import Case
from freshroute.model.data.fields import Field, fields_of
from freshroute.model.data.problems import Problem
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.editing.case_edits import update_rows, update_settings
from freshroute.model.editing.product_edits import from_parts, parts_of
from freshroute.text.lists import ages_in
from freshroute.ui.inputs.sheets.sheet import Cell, ColumnHeading, InputSheet
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate


class StockSheet(InputSheet):
    """Opening stock has a row for the plant, and is typed by age as 30 + 10. Several products get a total."""

    def __init__(self, case: Case, name: str) -> None:
        self._field = next(field for field in fields_of(Customer) if field.name == name)
        self._first = int(name != "opening_stock")  # the site of the first row
        self._sites, self._products = case.sites[self._first :], case.products
        room = formats.unit_text("{unit}", case)
        headings = [ColumnHeading(product.name, product.unit or room, width=10) for product in case.products]
        headings += [ColumnHeading(translate("cells", "All products"), room)] * bool(case.other_products)
        super().__init__(case, [site.name for site in self._sites], headings)

    def field(self, row: int, column: int) -> Field | None:
        return self._field if column < len(self._products) else None

    def value(self, row: int, column: int) -> float:
        if column < len(self._products):
            return sum(self._by_age(row, column))
        return sum(product.size * self.value(row, at) for at, product in enumerate(self._products))

    def shown(self, row: int, column: int) -> str:
        if column == len(self._products):
            return formats.number(self.value(row, column))
        return " + ".join(formats.trimmed(amount, 5) for amount in self._by_age(row, column))

    def typed(self, row: int, column: int) -> str:
        amounts = self._by_age(row, column) if column < len(self._products) else [self.value(row, column)]
        return " + ".join(map(formats.exact, amounts))

    def parsed(self, field: Field, text: str) -> Any:
        if self._first or not text.strip():
            return super().parsed(field, text)
        return ages_in(text, formats.parse_number)

    def site(self, row: int) -> int | None:
        return row + self._first if row < len(self._sites) else None

    def source(self, row: int, column: int) -> tuple[str, str] | None:
        return ("customers" if row + self._first else "plant", self._field.name) if self.field(row, column) else None

    def is_faint(self, row: int, column: int) -> bool:
        return not self.value(row, column) or _orders(self._sites[row])

    def remark(self) -> str:
        unused = translate("cells", "Customers who get what they order keep no stock, so their rows are not used.")
        return unused * any(map(_orders, self._sites))

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        name = self._field.name
        typed: dict[int, dict[str, Any]] = defaultdict(dict)
        for (row, column), value in values.items():
            typed[row][self._products[column].name] = value
        changes = {
            row + self._first - 1: {name: from_parts(self.case, parts_of(self.case, self._stock(row)) | parts)}
            for row, parts in typed.items()
        }
        if at_plant := changes.pop(-1, None):
            project = update_settings(project, "plant", at_plant)
        return update_rows(project, "customers", changes)

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        name, _, product = problem.field.partition(".")
        if name != self._field.name or problem.table not in ("plant", "customers"):
            return None
        column = next((at for at, each in enumerate(self._products) if each.name == product), 0)
        return [((0 if problem.row is None else problem.row + 1) - self._first, column)]

    def _stock(self, row: int) -> Any:
        return getattr(self._sites[row], self._field.name)

    def _by_age(self, row: int, column: int) -> tuple[float, ...]:
        stock: Any = self.case.value_for(self._products[column], self._stock(row), 0.0)
        return stock if isinstance(stock, tuple) else (stock,)


def _orders(site: Plant | Customer) -> bool:
    return isinstance(site, Customer) and site.as_ordered
