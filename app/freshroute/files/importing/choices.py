"""What the user has decided about an import, and the part of it that is kept for next month's file."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args

from freshroute.text.numbers import DecimalMark

Subject = Literal["demand", "customers", "distances", "plant", "products", "vehicles", "stock"]
Mode = Literal["replace", "replace-estimates", "replace-all", "add"]
DateOrder = Literal["day-first", "month-first"]
Skippable = Literal["unknown", "outside", "negative", "unreadable", "cancelled", "repeated", "totals"]
Summable = Literal["negative", "repeated"]
Measure = Literal["km", "hours", "minutes", "seconds"]
DistanceUnit = Literal["km", "metres", "miles"]
ClockNumbers = Literal["minutes", "hhmm"]
Marks = tuple[tuple[str, str], ...]  # each a column, and a value in it

IGNORE = "ignore"


@dataclass(frozen=True, slots=True, kw_only=True)
class ImportChoices:
    """Answers to what a file leaves open. Whatever is not set is worked out from the file, or asked."""

    sheets: tuple[str, ...] = ()
    header_row: int | None = None  # as the spreadsheet numbers it; 0 for no header
    columns: Mapping[str, str] = field(default_factory=dict)  # a heading or column letter, to what the column holds
    matches: Mapping[str, str] = field(default_factory=dict)  # a name in the file to the case's; "" leaves it out
    add_customers: bool | tuple[str, ...] = False  # all unknown names, or these
    product: str | None = None  # the one to read, or the one that a file without products is for
    year: int | None = None
    period: str | None = None  # for a file that names none
    mode: Mode = "replace"
    dates: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    measure: Measure | None = None  # of a matrix, or of a list's durations
    skip: tuple[Skippable, ...] = ()
    sum: tuple[Summable, ...] = ()
    add_products: bool | tuple[str, ...] = False  # all unknown products, or these
    add_periods: bool = False  # as many as the file's dates need
    count: Marks = ()  # lines that are demand
    leave_out: Marks = ()  # lines that are not
    units: Mapping[str, float] = field(default_factory=dict)  # "CASE" or "Milk:CASE", to so many of the product's own
    keep_apart: bool = False  # rows of a customer list with one name are different customers
    distance_unit: DistanceUnit | None = None
    times: ClockNumbers | None = None  # what a time such as 540 is
    cells: Mapping[str, str] = field(default_factory=dict)  # "B7" or "Orders!B7", to what is read in its place

    def matching(self, name: str, target: str) -> "ImportChoices":
        return replace(self, matches={**self.matches, name: target})

    def adding(self, name: str) -> "ImportChoices":
        added = self.add_customers if self.add_customers is True else (*(self.add_customers or ()), name)
        return replace(self, add_customers=added, matches={k: v for k, v in self.matches.items() if k != name})

    def adding_product(self, name: str) -> "ImportChoices":
        return replace(self, add_products=self.add_products is True or (*(self.add_products or ()), name))

    def with_column(self, column: str, role: str) -> "ImportChoices":
        return replace(self, columns={**self.columns, column: role})

    def with_unit(self, unit: str, factor: float) -> "ImportChoices":
        return replace(self, units={**self.units, unit: factor})

    def with_cell(self, reference: str, text: str) -> "ImportChoices":
        return replace(self, cells={**self.cells, reference: text})

    def skipping(self, what: Skippable) -> "ImportChoices":
        return replace(self, skip=(*self.skip, what))

    def summing(self, what: Summable) -> "ImportChoices":
        return replace(self, sum=(*self.sum, what))


def _is_text(value: Any) -> bool:
    return isinstance(value, str)


def _is_text_map(value: Any) -> bool:
    return isinstance(value, dict) and all(map(_is_text, value.values()))


def _are_marks(value: Any) -> bool:
    return isinstance(value, list) and all(
        isinstance(pair, list) and len(pair) == 2 and all(map(_is_text, pair)) for pair in value
    )


def _are_factors(value: Any) -> bool:
    return isinstance(value, dict) and all(type(each) in (int, float) and each > 0 for each in value.values())


def _are_among(words: tuple[str, ...]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, list) and all(word in words for word in value)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


_LASTING_SKIPS = ("cancelled", "repeated")
# Leave to skip bad cells, and the month or year, hold for one file only: next month they are asked again.
_REMEMBERED: dict[str, Callable[[Any], bool]] = {
    "sheets": lambda value: isinstance(value, list) and all(map(_is_text, value)),
    "header_row": lambda value: type(value) is int and value >= 0,
    "columns": _is_text_map,
    "matches": _is_text_map,
    "product": _is_text,
    "encoding": _is_text,
    "mode": get_args(Mode).__contains__,
    "dates": get_args(DateOrder).__contains__,
    "decimal": get_args(DecimalMark).__contains__,
    "measure": get_args(Measure).__contains__,
    "distance_unit": get_args(DistanceUnit).__contains__,
    "times": get_args(ClockNumbers).__contains__,
    "count": _are_marks,
    "leave_out": _are_marks,
    "units": _are_factors,
    "keep_apart": lambda value: value is True,
    "skip": _are_among(_LASTING_SKIPS),
    "sum": _are_among(get_args(Summable)),
}


def recall(stored: str, subject: Subject) -> ImportChoices:
    """The choices kept in a project. Whatever cannot be understood is forgotten."""
    kept = _stored(stored).get(subject)
    if not isinstance(kept, dict):
        return ImportChoices()
    return ImportChoices(**{name: _frozen(kept[name]) for name, fits in _REMEMBERED.items() if fits(kept.get(name))})


def remember(stored: str, subject: Subject, choices: ImportChoices) -> str:
    usual = ImportChoices()
    choices = replace(choices, skip=tuple(what for what in choices.skip if what in _LASTING_SKIPS))
    kept = {name: getattr(choices, name) for name in _REMEMBERED if getattr(choices, name) != getattr(usual, name)}
    subjects = {name: values for name, values in (_stored(stored) | {subject: kept}).items() if values}
    return json.dumps(subjects, ensure_ascii=False) if subjects else ""


def _stored(text: str) -> dict[str, Any]:
    try:
        stored = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    return stored if isinstance(stored, dict) else {}
