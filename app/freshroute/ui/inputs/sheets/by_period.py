"""Customers down and periods across: demand, and the windows, closures and costs that differ in a period."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from freshroute.model.data.by_product import Row
from freshroute.model.data.case import Case
from freshroute.model.data.fields import WEEKDAYS, Field, Kind, fields_of
from freshroute.model.data.problems import Problem
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer, PeriodChange, Terms, Window
from freshroute.model.editing.case_edits import charge_lateness, update_rows
from freshroute.model.editing.product_edits import from_parts, parts_of
from freshroute.text.shown_dates import weekday_name
from freshroute.text.translation import marked, tr
from freshroute.ui.inputs.sheets import cell_text
from freshroute.ui.inputs.sheets.sheet import Cell, ColumnHeading, InputSheet
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate

_DEMAND = Field(Kind.NUMBER, marked("Demand"), name="demand", default=0.0)
_CHANGE_FIELDS = {field.name: field for field in fields_of(PeriodChange)}
_CLOSED, _ANY_TIME, _OPEN = "closed", "any time", "open"


class _CustomerPeriodSheet(InputSheet):
    table = "customers"

    def __init__(self, case: Case, field: Field, width: int, columns: Sequence[str] | None = None) -> None:
        self._field = field
        self._columns = [period.name for period in case.periods] if columns is None else columns
        titles = map(weekday_name, range(7)) if columns == WEEKDAYS else self._columns
        headings = [ColumnHeading(title, width=width) for title in titles]
        super().__init__(case, [customer.name for customer in case.customers], headings)

    def field(self, row: int, column: int) -> Field | None:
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
    """One product at a time. Where there are several, the last view is their total, which cannot be typed in."""

    def __init__(self, case: Case, view: int = 0) -> None:
        super().__init__(case, _DEMAND, 7)
        products = case.products
        if case.other_products:
            self.views = [*(product.name for product in products), translate("cells", "All products")]
        self.view = min(view, max(0, len(self.views) - 1))
        self._product = products[self.view] if self.view < len(products) else None
        self._rows: dict[int, Row] = {}

    def viewing(self, view: int) -> InputSheet:
        return self if view == self.view else DemandSheet(self.case, view)

    def view_of(self, problem: Problem) -> int:
        names, product = [product.name for product in self.case.products], problem.field.partition(".")[2]
        return names.index(product) if product in names else max(0, len(self.views) - 1)

    def field(self, row: int, column: int) -> Field | None:
        return _DEMAND if self._product else None

    def value(self, row: int, column: int) -> float:
        if row not in self._rows:
            case, customer = self.case, self.case.customers[row]
            self._rows[row] = case.demand_of(customer, self._product) if self._product else case.room_wanted(customer)
        return self._rows[row][column]

    def shown(self, row: int, column: int) -> str:
        return cell_text.shown(_DEMAND, self.value(row, column))

    def typed(self, row: int, column: int) -> str:
        return cell_text.typed(_DEMAND, self.value(row, column))

    def remark(self) -> str:
        room = formats.unit_text("{unit}", self.case)
        if self._product is None:
            return tr("The room that all products take, in {room}. Choose a product to type.", room=room)
        return tr("In {unit}.", unit=self._product.unit or room)

    def source(self, row: int, column: int) -> tuple[str, str]:
        return self.table, "demand"

    def is_faint(self, row: int, column: int) -> bool:
        return not self.value(row, column)

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        if (problem.table, problem.field.partition(".")[0]) != (self.table, "demand") or problem.row is None:
            return None
        return [] if problem.column is None or self.view_of(problem) != self.view else [(problem.row, problem.column)]

    def _changes(self, customer: Customer, values: Mapping[int, Any]) -> dict[str, Any]:
        assert self._product is not None
        old = self.case.demand_of(customer, self._product)
        typed = {self._product.name: tuple(values.get(column, figure) for column, figure in enumerate(old))}
        return {"demand": from_parts(self.case, parts_of(self.case, customer.demand) | typed, (0.0,) * len(old))}


class ExceptionSheet(_CustomerPeriodSheet):
    """One field of `PeriodChange`. An empty cell shows the customer's usual value, faintly."""

    _held_in = "by_period"

    def __init__(self, case: Case, name: str, columns: Sequence[str] | None = None) -> None:
        super().__init__(case, _CHANGE_FIELDS[name], 11 if name == "window" else 20, columns)

    def value(self, row: int, column: int) -> Any:
        return getattr(self._change(self.case.customers[row], column), self._field.name)

    def shown(self, row: int, column: int) -> str:
        if self.value(row, column) is not None:
            return self.typed(row, column)
        terms = self._usual(self.case.customers[row], column)
        if terms.closed and self._field.name == "window":
            return _words()[_CLOSED]
        usual = getattr(terms, self._field.name)
        return _words()[_ANY_TIME] if usual is None else cell_text.shown(self._field, usual)

    def sort_key(self, row: int, column: int) -> Any:
        return None if self.value(row, column) is None else self.shown(row, column)

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        if problem.table == self.table and problem.row is not None and problem.field.startswith(self._held_in):
            for column, name in enumerate(self._columns):
                if problem.field == f"{self._held_in}.{name}.{self._field.name}":
                    return [(problem.row, column)]
        return None

    def _usual(self, customer: Customer, column: int) -> Terms:
        return replace(customer, by_period=()).terms_in(self.case.periods[column])

    def _change(self, customer: Customer, column: int) -> PeriodChange:
        name = self._columns[column]
        return next(
            (change for change in getattr(customer, self._held_in) if change.period == name), None
        ) or PeriodChange(period=name)

    def _changed(self, customer: Customer, column: int, value: Any) -> PeriodChange:
        return replace(self._change(customer, column), **{self._field.name: value})

    def _changes(self, customer: Customer, values: Mapping[int, Any]) -> dict[str, Any]:
        changes = {change.period: change for change in getattr(customer, self._held_in)}
        for column, value in values.items():
            changes[self._columns[column]] = self._changed(customer, column, value)
        return {self._held_in: tuple(new for name, new in changes.items() if new != PeriodChange(period=name))}


class OpeningSheet(ExceptionSheet):
    """A cell holds another window, "any time", "closed", or "open" on a day that is usually closed."""

    def __init__(self, case: Case, columns: Sequence[str] | None = None) -> None:
        super().__init__(case, "window", columns)

    def value(self, row: int, column: int) -> Window | str | None:
        change = self._change(self.case.customers[row], column)
        return (
            _CLOSED
            if change.closed
            else _ANY_TIME
            if change.any_time
            else change.window or (_OPEN if change.opened else None)
        )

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
            cause = translate("cells", "'{text}' is not a window such as 08:00-12:00, '{closed}' or '{any_time}'")
            raise ValueError(
                cause.format(text=formats.shortened(text), closed=_words()[_CLOSED], any_time=_words()[_ANY_TIME])
            ) from None

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        rows = {row for (row, _), value in values.items() if isinstance(value, Window)}
        return charge_lateness(super().with_values(project, values), rows)

    def offered(self, field: Field) -> list[str]:
        return [*_words().values(), cell_text.shown(field, None)]

    def _changed(self, customer: Customer, column: int, value: Any) -> PeriodChange:
        return replace(
            self._change(customer, column),
            closed=value == _CLOSED,
            any_time=value == _ANY_TIME,
            window=value if isinstance(value, Window) else None,
            opened=value not in (None, _CLOSED) and self._usual(customer, column).closed,
        )


class WeekdaySheet(OpeningSheet):
    """Hours by weekday. Hours on a day that was not a delivery day make it one."""

    _held_in = "by_weekday"

    def __init__(self, case: Case) -> None:
        super().__init__(case, WEEKDAYS)

    def remark(self) -> str:
        unused = translate("cells", "These count only in periods of one day that have a date.")
        return unused * all(period.days != 1 for period in self.case.periods)

    def _usual(self, customer: Customer, column: int) -> Terms:
        closed = customer.weekdays is not None and WEEKDAYS[column] not in customer.weekdays
        return Terms(customer.window, customer.waiting_cost, customer.lateness_cost, closed)

    def _changed(self, customer: Customer, column: int, value: Any) -> PeriodChange:
        return replace(super()._changed(customer, column, value), opened=False)

    def _changes(self, customer: Customer, values: Mapping[int, Any]) -> dict[str, Any]:
        changes = super()._changes(customer, values)
        if customer.weekdays is not None:
            opened = {WEEKDAYS[column] for column, value in values.items() if value not in (None, _CLOSED)}
            days = tuple(day for day in WEEKDAYS if day in opened or day in customer.weekdays)
            changes["weekdays"] = None if days == WEEKDAYS else days
        return changes


def _words() -> dict[str, str]:
    return {
        _CLOSED: translate("cells", "closed"),
        _ANY_TIME: translate("cells", "any time"),
        _OPEN: translate("cells", "open"),
    }
