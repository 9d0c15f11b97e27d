"""Numbers as people type them. What 1,234 means is for the locale or the rest of the file to say."""

import re
from collections.abc import Collection
from typing import Literal, NamedTuple

from freshroute.text.cells import Cell
from freshroute.text.folding import bare

DecimalMark = Literal["point", "comma"]
LARGEST_NUMBER = 1e15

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
