"""Turns parsed JSON into typed values, collecting every mistake instead of stopping at the first."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from itertools import islice
from typing import Any

from freshroute.model.data.fields import Field, Kind
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.problems import MOST_PROBLEMS, InputError, Problem, suggestion
from freshroute.model.data.sites import Window
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.translation import tr

Json = dict[str, Any]
FORMAT = 2  # the newest; a file is written in the oldest format that can hold it
_MOST_IN_A_ROW = MOST_ROWS["customers"] + 1

_EXPECTED = {
    Kind.TEXT: tr("text"),
    Kind.CHOICE: "text",
    Kind.NUMBER: tr("a number"),
    Kind.CLOCK: tr("a number of hours after midnight (8.5 is 08:30)"),
    Kind.INTEGER: tr("a whole number"),
    Kind.FLAG: tr("true or false"),
    Kind.FUZZY: tr("a number or [low, likely, high]"),
    Kind.WINDOW: tr("[open, close] in hours after midnight"),
    Kind.DATE: tr("a date such as 2027-01-31"),
    Kind.VISITS: tr("a whole number or 'by_demand'"),
    Kind.WEEKDAYS: tr('a list such as ["Mon", "Thu"]'),
    Kind.DATES: tr('a list such as ["2027-12-25"]'),
    Kind.NAMES: tr("a list of names"),
}


def require_known_format(data: Any, what: str) -> None:
    if not isinstance(data, dict):
        raise InputError(
            tr("is not a plan: it holds {value}", value=_shown(data))
            if what == "plan"
            else tr("is not a case: it holds {value}", value=_shown(data))
        )
    version = data.get("format", 1)
    if is_number(version) and version > FORMAT:
        raise InputError(
            tr(
                "has format {version}, so a newer FreshRoute saved it. This one "
                "reads up to format {format}: please update",
                version=version,
                format=FORMAT,
            )
        )
    if not is_number(version) or version not in range(1, FORMAT + 1):
        raise InputError(
            [
                Problem(
                    tr("must be from 1 to {format}, not {value}", format=FORMAT, value=_shown(version)), field="format"
                )
            ]
        )


def to_json(value: Any) -> Any:
    """A field's value as it is written: whole numbers without a point, a certain cost as one number."""
    if isinstance(value, Fuzzy) and value.low == value.likely == value.high:
        return to_json(value.likely)
    if isinstance(value, tuple):
        return [to_json(item) for item in value]
    if isinstance(value, Mapping):
        return {name: to_json(item) for name, item in value.items()}
    if isinstance(value, date):
        return value.isoformat()
    return int(value) if isinstance(value, float) and value.is_integer() else value


class JsonReader:
    """Each method notes what is wrong in `problems` and returns a stand-in, so that reading goes on."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def complain(self, place: Problem, message: str) -> None:
        self.problems.append(replace(place, message=message))
        if len(self.problems) >= MOST_PROBLEMS:
            raise InputError(self.problems)

    def require_at_most(self, most: int, count: int, place: Problem, what: str) -> None:
        """Ends the reading, before anything is spent on what is past a limit."""
        if count > most:
            self.complain(
                place, tr("has {count:,} {what}, and the limit is {most:,}", count=count, what=what, most=most)
            )
            raise InputError(self.problems)

    def mapping(self, raw: Any, place: Problem, known: Iterable[str] | None = None) -> Json:
        if not isinstance(raw, dict):
            self.complain(place, tr("must be a set of named values in {{ }}, not {value}", value=_shown(raw)))
            return {}
        if known is not None:
            known = list(known)
            for key in raw:
                if key not in known:
                    self.complain(within(place, key), tr("unknown key{hint}", hint=suggestion(key, known, cutoff=0)))
        return raw

    def items(self, raw: Any, place: Problem) -> list[Any]:
        if isinstance(raw, list):
            return raw
        self.complain(
            place, tr("is missing") if raw is None else tr("must be a list in [ ], not {value}", value=_shown(raw))
        )
        return []

    def rows(self, raw: Any, table: str, most: int) -> Iterator[tuple[Any, Problem]]:
        items = self.items(raw, Problem("", table))
        self.require_at_most(most, len(items), Problem("", table), tr("rows"))
        for row, item in enumerate(items):
            name = item.get("name") if isinstance(item, dict) else None
            yield item, Problem("", table, row, row_name=name if isinstance(name, str) else "")

    def numbers(self, raw: Any, place: Problem) -> tuple[float, ...]:
        values = self.items(raw, place)
        self.require_at_most(_MOST_IN_A_ROW, len(values), place, tr("numbers"))
        if set(map(type, values)) <= {int, float} and max(map(abs, values), default=0) < 1e300:
            numbers = tuple(map(float, values))
            if math.isfinite(sum(numbers)):
                return numbers
        return tuple(
            self.typed(Kind.NUMBER, value, replace(place, column=column), 0.0) for column, value in enumerate(values)
        )

    def typed(self, kind: Kind, raw: Any, place: Problem, stand_in: Any) -> Any:
        value = _convert(kind, raw)
        if value is not None:
            return value
        self.complain(place, tr("must be {expected}, not {value}", expected=_EXPECTED[kind], value=_shown(raw)))
        return stand_in

    def field(self, field: Field, record: Json, place: Problem) -> Any:
        raw = record.get(field.name)
        if raw is None and not field.required:
            return None if field.nullable and field.name in record else field.default
        stand_in = ("" if field.kind is Kind.TEXT else 1) if field.required else field.default
        if raw is None:
            self.complain(within(place, field.name), tr("is missing"))
            return stand_in
        return self.typed(field.kind, raw, within(place, field.name), stand_in)


def given(record: Json, key: str, otherwise: Any) -> Any:
    """Null is as good as left out, but false or 0 is not."""
    return otherwise if record.get(key) is None else record[key]


def within(place: Problem, key: str) -> Problem:
    return replace(place, field=f"{place.field}.{key}" if place.field else key)


def is_number(raw: Any) -> bool:
    return type(raw) in (int, float) and abs(raw) < 1e300


def _are_numbers(raw: Any, count: int) -> bool:
    return isinstance(raw, list) and len(raw) == count and all(map(is_number, raw))


def _convert(kind: Kind, raw: Any) -> Any:
    """The value, or None if `raw` is not of that kind."""
    match kind:
        case Kind.TEXT | Kind.CHOICE if isinstance(raw, str):
            return raw
        case Kind.TEXT if type(raw) is int:
            return str(raw)
        case Kind.NUMBER | Kind.CLOCK if is_number(raw):
            return float(raw)
        case Kind.INTEGER | Kind.VISITS if is_number(raw) and raw == int(raw):
            return int(raw)
        case Kind.VISITS if raw == "by_demand":
            return raw
        case Kind.FLAG if isinstance(raw, bool):
            return raw
        case Kind.FUZZY if is_number(raw):
            return Fuzzy.crisp(float(raw))
        case Kind.FUZZY if _are_numbers(raw, 3):
            return Fuzzy(*map(float, raw))
        case Kind.WINDOW if _are_numbers(raw, 2):
            return Window(*map(float, raw))
        case Kind.WEEKDAYS | Kind.NAMES | Kind.DATES if isinstance(raw, list):
            items = tuple(_convert(Kind.DATE if kind is Kind.DATES else Kind.TEXT, item) for item in raw)
            return None if None in items else items
        case Kind.DATE if isinstance(raw, str):
            try:
                return date.fromisoformat(raw)
            except ValueError:
                return None
    return None


def _shown(raw: Any) -> str:
    # Only the start is spelt out, however long or deep the value is.
    text = "".join(islice(json.JSONEncoder(ensure_ascii=False).iterencode(raw), 80))
    return text if len(text) <= 40 else text[:37] + "..."
