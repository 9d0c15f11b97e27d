"""Customers down and periods across: demand, and the windows, closures and costs that differ in a period."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from freshroute.model.data.case import Case
from freshroute.model.data.fields import Field, Kind, fields_of
from freshroute.model.data.problems import Problem
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer, PeriodChange, Window
from freshroute.model.editing.case_edits import charge_lateness, update_rows
from freshroute.ui.inputs.sheets import cell_text
from freshroute.ui.inputs.sheets.sheet import Cell, ColumnHeading, InputSheet
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate

_DEMAND = Field(Kind.NUMBER, "Demand", name="demand", default=0.0)
_CHANGE_FIELDS = {field.name: field for field in fields_of(PeriodChange)}
_CLOSED, _ANY_TIME = "closed", "any time"


class _CustomerPeriodSheet(InputSheet):
    table = "customers"

    def __init__(self, case: Case, field: Field, width: int) -> None:
        self._field = field
        headings = [ColumnHeading(period.name, width=width) for period in case.periods]
        super().__init__(case, [customer.name for customer in case.customers], headings)

    def field(self, row: int, column: int) -> Field:
        return self._field

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        rows: dict[int, dict[int, Any]] = defaultdict(dict)
        for (row, column), value in values.items():
            rows[row][column] = value
        changes = {row: self._changes(self.case.customers[row], cells) for row, cells in rows.items()}
        return update_rows(project, self.table, changes)

    @abstractmethod
    def _changes(self, customer: Customer, values: Mapping[int, Any]) -> dict[str, Any]:
        """The customer's fields that change with these values by period."""


class DemandSheet(_CustomerPeriodSheet):
    def __init__(self, case: Case) -> None:
        super().__init__(case, _DEMAND, 7)

    def value(self, row: int, column: int) -> float:
        return self.case.demand_of(self.case.customers[row], self.case.product)[column]

    def source(self, row: int, column: int) -> tuple[str, str]:
        return self.table, "demand"

    def is_faint(self, row: int, column: int) -> bool:
        return not self.value(row, column)

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        if (problem.table, problem.field) != (self.table, "demand") or problem.row is None:
            return None
        return [] if problem.column is None else [(problem.row, problem.column)]

    def _changes(self, customer: Customer, values: Mapping[int, Any]) -> dict[str, Any]:
        rows = {product.name: self.case.demand_of(customer, product) for product in self.case.products}
        first = self.case.product.name
        rows[first] = tuple(values.get(column, old) for column, old in enumerate(rows[first]))
        return {"demand": self.case.by_product(rows)}


class ExceptionSheet(_CustomerPeriodSheet):
    """One field of `PeriodChange`. An empty cell shows the customer's usual value, faintly."""

    def __init__(self, case: Case, name: str) -> None:
        super().__init__(case, _CHANGE_FIELDS[name], 11 if name == "window" else 20)

    def value(self, row: int, column: int) -> Any:
        return getattr(self._change(self.case.customers[row], column), self._field.name)

    def shown(self, row: int, column: int) -> str:
        if self.value(row, column) is not None:
            return self.typed(row, column)
        usual = getattr(self.case.customers[row], self._field.name)
        return _words()[_ANY_TIME] if usual is None else cell_text.shown(self._field, usual)

    def sort_key(self, row: int, column: int) -> Any:
        return None if self.value(row, column) is None else self.shown(row, column)

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        if problem.table == self.table and problem.row is not None and problem.field.startswith("by_period."):
            for column, period in enumerate(self.case.periods):
                if problem.field == f"by_period.{period.name}.{self._field.name}":
                    return [(problem.row, column)]
        return None

    def _change(self, customer: Customer, column: int) -> PeriodChange:
        name = self.case.periods[column].name
        return next((change for change in customer.by_period if change.period == name), None) or PeriodChange(
            period=name
        )

    def _changed(self, change: PeriodChange, value: Any) -> PeriodChange:
        return replace(change, **{self._field.name: value})

    def _changes(self, customer: Customer, values: Mapping[int, Any]) -> dict[str, Any]:
        changes = {change.period: change for change in customer.by_period}
        for column, value in values.items():
            changes[self.case.periods[column].name] = self._changed(self._change(customer, column), value)
        return {"by_period": tuple(new for name, new in changes.items() if new != PeriodChange(period=name))}


class OpeningSheet(ExceptionSheet):
    """A cell holds another window, "any time" or "closed"."""

    def __init__(self, case: Case) -> None:
        super().__init__(case, "window")

    def value(self, row: int, column: int) -> Window | str | None:
        change = self._change(self.case.customers[row], column)
        return _CLOSED if change.closed else _ANY_TIME if change.any_time else change.window

    def typed(self, row: int, column: int) -> str:
        value = self.value(row, column)
        return _words()[value] if isinstance(value, str) else cell_text.typed(self._field, value)

    def parsed(self, field: Field, text: str) -> Any:
        for word, label in _words().items():
            if text.strip().casefold() in (word, label.casefold()):
                return word
        try:
            return cell_text.parsed(field, text)
        except ValueError:
            cause = translate("cells", "'{0}' is not a window such as 08:00-12:00, '{1}' or '{2}'")
            raise ValueError(cause.format(formats.shortened(text), *_words().values())) from None

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        rows = {row for (row, _), value in values.items() if isinstance(value, Window)}
        return charge_lateness(super().with_values(project, values), rows)

    def offered(self, field: Field) -> list[str]:
        return [*_words().values(), cell_text.shown(field, None)]

    def _changed(self, change: PeriodChange, value: Any) -> PeriodChange:
        window = value if isinstance(value, Window) else None
        return replace(change, closed=value == _CLOSED, any_time=value == _ANY_TIME, window=window)


def _words() -> dict[str, str]:
    return {_CLOSED: translate("cells", "closed"), _ANY_TIME: translate("cells", "any time")}
