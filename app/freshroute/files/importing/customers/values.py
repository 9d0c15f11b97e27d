"""Reads the values in one row of a customer list."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from freshroute.files.importing.customers.layout import AMOUNTS, COSTS
from freshroute.files.importing.customers.places import PlaceReader, text_in
from freshroute.files.importing.customers.windows import NO_LIMIT, WindowReader
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.table import Table
from freshroute.files.importing.tables.decimal_mark import read_numbers
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.terms import term
from freshroute.model.data.fields import fields_of
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.sites import Customer
from freshroute.model.validation.mistakes import value_problem
from freshroute.text import times
from freshroute.text.cells import Cell, is_blank, text_of
from freshroute.text.folding import bare, fold, yes_or_no
from freshroute.text.numbers import ANY_CURRENCY, readings, small_number
from freshroute.text.translation import tr
from freshroute.text.weekdays import WEEKDAYS, is_a_week, language_of, weekdays_in

T = TypeVar("T")
_FIELDS = {field.name: field for field in fields_of(Customer)}
_TRIANGLE = re.compile(r" ?[/;|] ?|, | - ")


class RowReader:
    def __init__(self, reading: Reading, table: Table) -> None:
        self._reading, self._table = reading, table
        self._units = (bare(reading.case.unit), bare(reading.case.currency), "units", ANY_CURRENCY)
        columns = [column for column, role in table.roles.items() if role in AMOUNTS or role.startswith(COSTS)]
        cells = {table.sheet.cell(row, column): (row, column) for column in columns for row in reversed(table.rows)}
        self._numbers = read_numbers(
            reading, cells, lambda cell: table.place(*cells[cell]), separator=table.sheet.separator, units=self._units
        )
        self._service_scale: float | None = None
        self._places, self._windows = PlaceReader(reading, table), WindowReader(reading, table)
        days = [text_of(cell) for column in table.columns_of("weekdays") for cell in table.sample(column)]
        self._days = {column: table.heading(column) for column in table.columns_of("weekday")}
        if is_a_week(list(self._days.values())):
            self._days = dict(zip(self._days, WEEKDAYS, strict=False))
        self._language = language_of([*days, *self._days.values()])
        self._row = 0

    def values(self, row: int) -> dict[str, Any]:
        """The fields of a customer that the row gives. An empty cell gives nothing."""
        self._row = row
        found: dict[str, tuple[str, Any]] = dict(self._places.coordinates(row))  # with the role that it is blamed on
        for role in AMOUNTS:
            if role == "storage" and fold(self._cell(role)) in NO_LIMIT:
                found[role] = role, None
            elif role != "storage" and self._reading.case.other_products:
                if not is_blank(self._cell(role)):
                    self._reading.note(
                        tr(
                            "{label} was not read, as the list does not say of which product.",
                            label=tr(_FIELDS[role].label),
                        )
                    )
            elif (number := self._read(role, self._numbers.get, tr("a number"))) is not None:
                found[role] = role, number
        found |= {role: (role, cost) for role in COSTS if (cost := self._cost(role))}
        if (hours := self._read("service_hours", self._service_hours, tr("a duration"))) is not None:
            found["service_hours"] = "service_hours", hours
        found |= self._windows.window(row)
        found |= {"address": ("address", address)} if (address := self._places.address(row)) else {}
        found |= {role: (role, text) for role in ("number", "notes", "phone") if (text := self._text(role))}
        if isinstance(self._cell("phone"), float):
            self._reading.note(tr("Some phone numbers are stored as numbers, so a leading 0 or + may be missing."))
        days = self._read(
            "weekdays", lambda cell: weekdays_in(text_of(cell), self._language), tr("a list of days such as Mon-Sat")
        )
        if (days := self._ticked_days() if days is None else days) is not None:
            found["weekdays"] = "weekdays", None if days == WEEKDAYS else days
        if (orders := self._read("as_ordered", yes_or_no, tr("Yes or No"))) is not None:
            found["as_ordered"] = "as_ordered", orders
        return {name: value for name, (role, value) in found.items() if self._is_allowed(name, role, value)}

    def _cell(self, role: str) -> Cell:
        column = self._table.column_of(role)
        return "" if column is None else self._table.sheet.cell(self._row, column)

    def _read(self, role: str, parse: Callable[[Cell], T | None], expected: str) -> T | None:
        if is_blank(cell := self._cell(role)):
            return None
        if (value := parse(cell)) is None and fold(cell) != "-":
            self._reading.unreadable(self._table.place(self._row, self._table.column_of(role)), cell, expected)
        return value

    def _is_allowed(self, name: str, role: str, value: Any) -> bool:
        if cause := value_problem(_FIELDS[name], value):
            place = self._table.place(self._row, self._table.column_of(role))
            self._reading.ask_or_skip(
                "unreadable", place, tr("the {field} {cause}", field=tr(_FIELDS[name].label).lower(), cause=cause)
            )
        return not cause

    def _text(self, role: str) -> str:
        parts = (text_in(self._reading, self._table, self._row, column) for column in self._table.columns_of(role))
        return ", ".join(filter(None, parts))

    def _ticked_days(self) -> tuple[str, ...] | None:
        """From a column for each weekday."""
        ticked = [day for column, day in self._days.items() if yes_or_no(self._table.sheet.cell(self._row, column))]
        return weekdays_in(", ".join(ticked), self._language)

    def _cost(self, role: str) -> Fuzzy | None:
        if (cost := self._read(role, self._triangle, tr("a cost, or low / likely / high"))) is None:
            return None
        low, high = (self._read(role + end, self._numbers.get, tr("a number")) for end in ("_low", "_high"))
        return Fuzzy(cost.low if low is None else low, cost.likely, cost.high if high is None else high)

    def _triangle(self, cell: Cell) -> Fuzzy | None:
        text = bare(text_of(cell))
        inner = text.strip("()[] ")
        parts = _TRIANGLE.split(inner) if _TRIANGLE.search(inner) or inner == text else inner.split(",")
        points = [point for part in parts if (point := self._point(part)) is not None]
        if len(parts) == len(points) == 3:
            return Fuzzy(*points)
        return None if (number := self._numbers.get(cell)) is None else Fuzzy.crisp(number)

    def _point(self, text: str) -> float | None:
        meaning = readings(text, self._units)
        return (
            None
            if meaning.ambiguous and not self._reading.choices.decimal
            else meaning.given(self._reading.choices.decimal)
        )

    def _service_hours(self, cell: Cell) -> float | None:
        if (stated := times.stated_duration(cell)) is not None or (number := small_number(cell)) is None:
            return stated
        if self._service_scale is None:
            self._service_scale = self._minutes_or_hours()
        return number / self._service_scale

    def _minutes_or_hours(self) -> float:
        reading, column = self._reading, self._table.columns_of("service_hours")[0]
        said = says(self._table.heading(column))
        if reading.choices.measure in ("minutes", "hours"):
            return 60 if reading.choices.measure == "minutes" else 1
        if said & {"minutes", "hours", "seconds"}:
            return 60 if "minutes" in said else 1 if "hours" in said else 3600
        numbers = [number for cell in self._table.sample(column) if (number := small_number(cell))]
        if max(numbers, default=0) <= 2 or min(numbers) >= 5:
            unit = "minutes" if numbers and min(numbers) >= 5 else "hours"
            reading.note(
                tr(
                    "Column {column} does not say its unit, and was read as {term}.",
                    column=self._table.described(column),
                    term=term(unit),
                )
            )
            return 60 if unit == "minutes" else 1
        reading.ask_time_unit(self._table.place(self._row, column))
        return 1
