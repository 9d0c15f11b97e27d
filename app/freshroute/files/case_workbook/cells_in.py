"""Reads a field's value from its cells, collecting every mistake with the cell that it is in."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial
from typing import Any

from freshroute.files.case_workbook.layout import BY_DEMAND, LONGEST_CLOCK, NO_NAME, is_by_age
from freshroute.files.importing.readers.grid import Place
from freshroute.model.data.fields import Field, Kind
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.problems import MOST_PROBLEMS, InputError, Problem
from freshroute.model.data.sites import Window
from freshroute.text import dates
from freshroute.text.cells import Cell, Fault, is_blank, quoted, text_of, why_not
from freshroute.text.folding import fold, yes_or_no
from freshroute.text.lists import ages_in, dates_in, names_in
from freshroute.text.numbers import SIGNS, readings, small_number
from freshroute.text.times import clock_range, clock_time, excel_hours, stated_duration
from freshroute.text.translation import either, tr
from freshroute.text.weekdays import weekdays_in

Located = tuple[Cell, Place]
_LISTS = (Kind.WEEKDAYS, Kind.NAMES)
_EXPECTED = {
    Kind.TEXT: tr("text"),
    Kind.INTEGER: tr("a whole number"),
    Kind.FLAG: tr("Yes or No"),
    Kind.CLOCK: tr("a time such as 08:30"),
    Kind.DATE: tr("a date such as 2027-01-31"),
    Kind.WEEKDAYS: tr("a list of days such as Mon-Sat or Tue & Fri"),
    Kind.VISITS: tr("a whole number or '{by_demand}'", by_demand=BY_DEMAND),
}


class CellReader:
    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.blamed: set[Place] = set()

    def complain(self, place: Place, cause: str, about: str = "") -> None:
        self.blamed.add(place)
        self.problems.append(Problem(f"{place}{f' ({about})' if about else ''}: {cause}"))
        if len(self.problems) >= MOST_PROBLEMS:
            raise InputError(self.problems)

    def field(self, field: Field, cells: Sequence[Located]) -> Any:
        """`cells` are in the order of `layout.parts_of`."""
        if field.kind is Kind.TEXT and not field.nullable and not is_by_age(field):
            return self.value(field, *cells[0]) or ""
        if all(
            is_blank(cell) or (field.kind in _LISTS and text_of(cell).casefold() == field.blank) for cell, _ in cells
        ):
            if field.required:
                self.complain(cells[0][1], tr("needs a value"), field.label)
            return None if field.nullable else _stand_in(field)
        part = replace(field, kind={Kind.FUZZY: Kind.NUMBER, Kind.WINDOW: Kind.CLOCK}.get(field.kind, field.kind))
        if field.kind is Kind.WINDOW and is_blank(cells[1][0]) and (hours := clock_range(cells[0][0])):
            return Window(*hours)
        values = [None if is_blank(cell) else self.value(part, cell, place) for cell, place in cells]
        for cell, place in cells[: 2 if field.kind is Kind.WINDOW else 1]:
            if is_blank(cell):
                self.complain(place, tr("needs a value, as the cell beside it has one"), field.label)
        if None in values[: 2 if field.kind is Kind.WINDOW else 1]:
            return _stand_in(field)
        if field.kind is Kind.FUZZY:
            likely, low, high = (values[0] if value is None else value for value in values)
            return Fuzzy(low, likely, high)  # type: ignore[arg-type]
        if field.kind is Kind.WINDOW:
            opens, closes = values
            return Window(opens, 24.0 if opens and closes == 0 else closes)  # type: ignore[arg-type]
        return values[0]

    def value(self, field: Field, cell: Cell, place: Place) -> Any:
        try:
            value = None if isinstance(cell, Fault) else _converted(field, cell)
        except ValueError as error:
            self.complain(place, str(error), field.label)
            return None
        if value is None:
            choices = field.choices and either(f"'{label}'" for _, label in field.choices)
            self.complain(place, why_not(cell, choices or _EXPECTED.get(field.kind, tr("a number"))), field.label)
        return value


def _stand_in(field: Field) -> Any:
    return 1 if field.required else field.default


def _converted(field: Field, cell: Cell) -> Any:
    match field.kind:
        case Kind.TEXT if is_by_age(field):
            return ages_in(cell, partial(_amount, field)) if isinstance(cell, str) else _number(field, cell)
        case Kind.TEXT:
            return text_of(cell)
        case Kind.WEEKDAYS:
            return weekdays_in(text_of(cell))
        case Kind.NAMES:
            return () if text_of(cell).strip().casefold() == NO_NAME else names_in(text_of(cell))
        case Kind.DATES:
            return dates_in(cell, _holiday) if isinstance(cell, str) else (_holiday(cell),)
        case Kind.FLAG:
            return yes_or_no(cell)
        case Kind.CHOICE:
            return next((word for word, label in field.choices if fold(cell) in (fold(word), fold(label))), None)
        case Kind.VISITS if fold(cell) == fold(BY_DEMAND):
            return "by_demand"
        case Kind.INTEGER | Kind.VISITS:
            number = _number(field, cell)
            return int(number) if number is not None and number.is_integer() else None
        case Kind.CLOCK:
            return _clock(cell)
        case Kind.DATE:
            return _date(cell)
    return _number(field, cell)


def _number(field: Field, cell: Cell) -> float | None:
    if isinstance(cell, float):
        return cell
    if field.nullable and fold(cell) == "-":
        raise ValueError(tr("a dash could mean 0 or '{blank}'; type 0 or leave the cell empty", blank=field.blank))
    if field.unit == "h" and (hours := stated_duration(cell)) is not None:
        return hours
    if field.most < 1000:
        return small_number(cell, SIGNS)
    meaning = readings(cell, SIGNS)
    if meaning.ambiguous:
        raise ValueError(
            tr(
                "the text {cell} could be {point:.15g} or {comma:.15g}; retype it",
                cell=quoted(cell),
                point=meaning.point,
                comma=meaning.comma,
            )
        )
    return meaning.given(None)


def _amount(field: Field, text: str) -> float:
    if (number := _number(field, text)) is None:
        raise ValueError(why_not(text, tr("a number")))
    return number


def _holiday(cell: Cell) -> date:
    if (day := _date(cell)) is None:
        raise ValueError(why_not(cell, _EXPECTED[Kind.DATE]))
    return day


def _clock(cell: Cell) -> float | None:
    if isinstance(cell, float):
        return cell
    hours = excel_hours(cell)
    if isinstance(cell, date) or (hours or 0) >= LONGEST_CLOCK:
        raise ValueError(tr("{cell} is days after midnight; type a time with a colon, such as 8:30", cell=quoted(cell)))
    return clock_time(cell)


def _date(cell: Cell) -> date | None:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    if isinstance(cell, timedelta) and cell.days > 0 and not cell.seconds:  # the first days of 1900 look like 24:00
        return date(1899, 12, 31) + cell
    with suppress(ValueError):
        return date.fromisoformat(text_of(cell))
    return dates.whole_date(cell)
