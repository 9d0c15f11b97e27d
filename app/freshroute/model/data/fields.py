"""A field is declared once; its table column, workbook column, validation and reference entry follow from that."""

import dataclasses
import math
from collections.abc import Iterable
from dataclasses import MISSING, dataclass
from enum import Enum, auto
from functools import cache
from typing import Any

from freshroute.text.numbers import LARGEST_NUMBER
from freshroute.text.translation import marked

SMALLEST_DIVISOR = 1e-9  # of a positive field, so that no quotient overflows
NO_LIMIT = marked("no limit")
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_REQUIRED = object()


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    INTEGER = auto()
    FLAG = auto()
    FUZZY = auto()
    CLOCK = auto()  # hours after midnight
    WINDOW = auto()  # two clock times
    CHOICE = auto()
    DATE = auto()
    VISITS = auto()  # a whole number or "by_demand"
    WEEKDAYS = auto()  # some of `WEEKDAYS`
    DATES = auto()
    NAMES = auto()  # of rows in another table


@dataclass(frozen=True, slots=True)
class Field:
    """`unit` may hold {unit} and {currency}. A field is nullable when `blank` says what leaving it empty means."""

    kind: Kind
    label: str
    unit: str = ""
    help: str = ""
    blank: str = ""
    least: float = 0.0
    most: float = LARGEST_NUMBER
    positive: bool = False
    choices: tuple[tuple[str, str], ...] = ()  # (stored word, label)
    advanced: bool = False
    if_used: bool = False  # tables and workbooks have it only once a row has a value
    since: int = 1  # the first file format that can hold a value other than the default
    name: str = ""
    default: Any = _REQUIRED

    @property
    def required(self) -> bool:
        return self.default is _REQUIRED

    @property
    def nullable(self) -> bool:
        return bool(self.blank)


def declare(kind: Kind, label: str, default: Any = MISSING, **details: Any) -> Any:
    """A dataclass field that carries its `Field`."""
    declared = Field(kind, label, default=_REQUIRED if default is MISSING else default, **details)
    return dataclasses.field(default=default, metadata={"field": declared})


def fields_of(record_type: type) -> tuple[Field, ...]:
    """The declared fields of a record, in order. Nested tables, demand and matrices are not among them."""
    return _declared_fields(record_type)


@cache
def _declared_fields(record_type: type) -> tuple[Field, ...]:
    return tuple(
        dataclasses.replace(member.metadata["field"], name=member.name)
        for member in dataclasses.fields(record_type)
        if "field" in member.metadata
    )


def is_in_sight(field: Field, records: Iterable[Any]) -> bool:
    return not field.if_used or any(getattr(record, field.name) != field.default for record in records)


def or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit
