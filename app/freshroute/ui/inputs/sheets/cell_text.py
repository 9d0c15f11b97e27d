"""A field's value as the text of a cell, and back."""

from typing import Any

from freshroute.model.data.fields import Field, Kind
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.sites import Window
from freshroute.text.folding import yes_or_no
from freshroute.text.lists import dates_in, dates_text, names_in, names_text
from freshroute.text.numbers import is_dash
from freshroute.text.times import clock_range
from freshroute.text.weekdays import WEEKDAYS, weekdays_in, weekdays_text
from freshroute.ui.look import formats
from freshroute.ui.look.translation import field_text, translate


def shown(field: Field, value: Any) -> str:
    """For reading. An empty cell says what being empty means."""
    if value is None:
        return field_text(field.blank)
    if field.kind in (Kind.NUMBER, Kind.INTEGER):
        return formats.trimmed(value, 5 if abs(value) < 1000 else 2)
    if field.kind is Kind.FUZZY:
        return " / ".join(formats.trimmed(point, 5) for point in _points(value))
    return typed(field, value).replace("\n", " ")


def typed(field: Field, value: Any) -> str:
    """For the editor and the clipboard; `parsed` reads it back."""
    if value is None:
        return ""
    match field.kind:
        case Kind.VISITS if value == "by_demand":
            return _by_demand()
        case Kind.NUMBER | Kind.INTEGER | Kind.VISITS:
            return formats.exact(value)
        case Kind.FUZZY:
            return " / ".join(map(formats.exact, _points(value)))
        case Kind.CLOCK:
            return formats.clock(value)
        case Kind.WINDOW:
            return "–".join(map(formats.clock, value))
        case Kind.DATE:
            return formats.day(value)
        case Kind.WEEKDAYS:
            return weekdays_text(value)
        case Kind.DATES:
            return dates_text(value, formats.day)
        case Kind.NAMES:
            return names_text(value) or _none()
        case Kind.FLAG:
            return translate("cells", "Yes") if value else translate("cells", "No")
        case Kind.CHOICE:
            return field_text(dict(field.choices).get(value, value))
    return str(value)


def parsed(field: Field, text: str) -> Any:
    """Raises `ValueError` with the cause. A value of the right kind passes even if it is out of range."""
    if field.nullable and is_dash(text):
        if field.kind in (Kind.WINDOW, Kind.CLOCK, Kind.DATE, Kind.TEXT, Kind.WEEKDAYS, Kind.NAMES):
            return None
        if len(set(text)) == 1:  # Excel's zero is padded, or has a currency sign
            cause = translate("cells", "a dash could mean 0 or '{blank}'; type 0 or leave the cell empty")
            raise ValueError(cause.format(blank=field_text(field.blank)))
    text = text.strip()
    if not text or (field.nullable and text.casefold() == field_text(field.blank).casefold()):
        if field.required and not field.nullable:
            raise ValueError(translate("cells", "needs a value"))
        return None if field.nullable else field.default
    match field.kind:
        case Kind.NUMBER:
            return formats.parse_hours(text) if field.unit == "h" else formats.parse_number(text)
        case Kind.VISITS if text.casefold() in ("by_demand", _by_demand().casefold()):
            return "by_demand"
        case Kind.INTEGER | Kind.VISITS:
            return _whole_number(text)
        case Kind.FUZZY:
            return _fuzzy(text)
        case Kind.CLOCK:
            return formats.parse_clock(text)
        case Kind.WINDOW:
            return _window(text)
        case Kind.DATE:
            return formats.parse_day(text)
        case Kind.WEEKDAYS:
            return _weekdays(text)
        case Kind.DATES:
            return tuple(sorted(dates_in(text, formats.parse_day)))
        case Kind.NAMES:
            return () if text.casefold() == _none() else names_in(text)
        case Kind.FLAG:
            return _flag(field, text)
        case Kind.CHOICE:
            return _choice(field, text)
    return text


def offered(field: Field) -> list[str]:
    """What a cell's drop-down list holds, if it has one."""
    if field.kind is Kind.VISITS:
        return [field_text(field.blank), _by_demand(), "1", "2", "3"]
    return [field_text(label) for _, label in field.choices]


def _by_demand() -> str:
    return translate("cells", "By demand")


def _none() -> str:
    return translate("cells", "none")


def _weekdays(text: str) -> tuple[str, ...] | None:
    if (days := weekdays_in(text)) is None:
        raise formats.refusal(translate("cells", "'{text}' is not a list of days such as Mon-Sat or Tue & Fri"), text)
    return None if days == WEEKDAYS else days


def _points(value: Fuzzy) -> tuple[float, ...]:
    return (value.likely,) if value.low == value.likely == value.high else value


def _whole_number(text: str) -> int:
    if not (value := formats.parse_number(text)).is_integer():
        raise formats.refusal(translate("cells", "'{text}' is not a whole number"), text)
    return int(value)


def _fuzzy(text: str) -> Fuzzy:
    points = [formats.parse_number(part) for part in text.split("/")]
    if len(points) not in (1, 3):
        raise formats.refusal(translate("cells", "'{text}' is not one number, or three as low / likely / high"), text)
    return Fuzzy(*points) if len(points) == 3 else Fuzzy.crisp(points[0])


def _window(text: str) -> Window:
    if (times := clock_range(text, formats.parse_clock)) is None:
        raise formats.refusal(translate("cells", "'{text}' is not a delivery window; write it like 08:00-12:00"), text)
    opens, closes = times
    return Window(opens, 24.0 if opens and not closes else closes)  # Excel shows 24:00 as 0:00


def _flag(field: Field, text: str) -> bool:
    for value in (True, False):
        if text.casefold() == typed(field, value).casefold() or yes_or_no(text) is value:
            return value
    raise formats.refusal(translate("cells", "'{text}' is not yes or no"), text)


def _choice(field: Field, text: str) -> str:
    for word, label in field.choices:
        if text.casefold() in (word, field_text(label).casefold()):
            return word
    raise formats.refusal(translate("cells", "'{text}' is not one of the choices"), text)
