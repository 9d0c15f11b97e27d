"""Numbers as people type them. Whether 1,234 has a decimal comma is decided from all the cells together."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from freshroute.files.importing.choices import DecimalMark
from freshroute.files.importing.readers.grid import Cell, Place, quoted
from freshroute.files.importing.reading import Answer, Reading
from freshroute.model.data.fields import LARGEST_NUMBER
from freshroute.text.folding import bare

_SHAPES = [
    re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:(?:,\d\d)*[ '{group}]\d{{3}})+)(?:[{mark}٫](\d*))?(e[+-]?\d{{1,3}})?")
    for mark, group in ((".", ",٬"), (",", ".٬"))
]
_SIGNED = re.compile(r"\((.+)\)|- ?(.+)|(.+?) ?-")
_DASHES = re.compile(r"[$€£¥₹₺₽]? ?-{1,3} ?[$€£¥₹₺₽]?")  # zero in Excel's accounting formats
_WITH_UNIT = re.compile(r"([^\d\s(+.,-]*) ?(.*?) ?([^\W\d]+\.?|[$€£¥]|)")


class Readings(NamedTuple):
    """What a text means with a decimal point and with a decimal comma."""

    point: float | None
    comma: float | None

    @property
    def ambiguous(self) -> bool:
        return None not in self and self.point != self.comma

    def given(self, mark: DecimalMark | None) -> float | None:
        first, second = (self.comma, self.point) if mark == "comma" else self
        return second if first is None else first


def readings(cell: Cell, units: Collection[str] = ()) -> Readings:
    """`units` may stand before or after the number."""
    if not isinstance(cell, str):
        value = cell if isinstance(cell, float) and abs(cell) <= LARGEST_NUMBER else None
        return Readings(value, value)
    text = bare(cell).lstrip("'")
    if units and (parts := _WITH_UNIT.fullmatch(text)) and (parts[1] + parts[3]).rstrip(".") in units:
        text = parts[2]
    if _DASHES.fullmatch(text):
        return Readings(0.0, 0.0)
    negative = _SIGNED.fullmatch(text)
    text = "".join(negative.groups("")) if negative else text.removeprefix("+")
    values = (_value(shape.fullmatch(text)) for shape in _SHAPES)
    return Readings(*(-value if negative and value else value for value in values))


def _value(parts: re.Match[str] | None) -> float | None:
    if not parts or not (parts[1] or parts[2]):
        return None
    whole = re.sub(r"\D", "", parts[1])
    value = float(f"0{whole}.{parts[2] or 0}{parts[3] or ''}")
    return value if value <= LARGEST_NUMBER else None


def is_number(cell: Cell) -> bool:
    return readings(cell) != (None, None)


def small_number(cell: Cell) -> float | None:
    """For what is never in the thousands, such as degrees and hours: a lone point or comma starts the decimals."""
    return min((value for value in readings(cell) if value is not None), key=abs, default=None)


def read_numbers(
    reading: Reading,
    cells: Iterable[Cell],
    locate: Callable[[Cell], Place],
    *,
    separator: str = "",
    units: Collection[str] = (),
    whole: bool = False,
) -> dict[Cell, float | None]:
    """The value of each distinct cell; None where it is not a number. `whole` says that fractions are unlikely."""
    meanings = {cell: readings(cell, units) for cell in dict.fromkeys(cells)}
    mark = reading.choices.decimal
    if doubtful := [cell for cell, meaning in meanings.items() if meaning.ambiguous]:
        proven: set[DecimalMark] = {
            "comma" if point is None else "point"
            for point, comma in meanings.values()
            if (point is None) != (comma is None)
        }
        example = meanings[doubtful[0]]
        if mark is None and len(proven) == 1:
            mark = proven.pop()
        elif mark is None and not proven and (mark := _customary(meanings, separator, whole)):
            reading.note(f"{quoted(doubtful[0])} was read as {example.given(mark):.15g}, and others like it.")
        elif mark is None or (proven and mark not in proven):
            marks: tuple[DecimalMark, ...] = ("point", "comma")
            reading.ask(
                locate(doubtful[0]),
                f"the number {quoted(doubtful[0])} is ambiguous: {example.point:.15g} or {example.comma:.15g}?",
                [Answer(f"{example.given(m):.15g} (decimal {m})", replace(reading.choices, decimal=m)) for m in marks],
                "--decimal point or --decimal comma",
            )
    return {cell: meaning.given(mark) for cell, meaning in meanings.items()}


def _customary(meanings: dict[Cell, Readings], separator: str, whole: bool) -> DecimalMark | None:
    """The mark where no number proves it, but the numbers together leave no real doubt."""
    doubtful = [(point, comma) for point, comma in meanings.values() if point and comma and point != comma]
    commas = {abs(point) > abs(comma) for point, comma in doubtful}
    if len(commas) > 1:
        return None
    written_with_comma = commas.pop()
    if separator == "," and (written_with_comma or not whole):
        return "point"
    # 950, 1.020, 1.315, 2.480: decimals would not all have three places while the other numbers have none.
    others = [meaning.point for meaning in meanings.values() if meaning.point is not None and not meaning.ambiguous]
    uneven = sum(max(map(abs, pair)) % 1000 != 0 for pair in doubtful)
    if whole and uneven >= 5 and others and all(abs(value) < 1000 and value.is_integer() for value in others):
        return "point" if written_with_comma else "comma"
    return None
