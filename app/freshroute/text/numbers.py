"""Numbers as people type them. What 1,234 means is for the locale or the rest of the file to say."""

import re
import unicodedata
from collections.abc import Collection
from typing import Literal, NamedTuple

from freshroute.text.cells import Cell
from freshroute.text.folding import bare

DecimalMark = Literal["point", "comma"]
LARGEST_NUMBER = 1e15
ANY_CURRENCY = "¤"  # as a unit
SIGNS = (ANY_CURRENCY, "%")  # the units of a cell whose place says what it holds; in a table of demand they are errors

_SHAPES = [
    re.compile(rf"(\d*|[1-9]\d{{0,2}}(?:(?:[{group}]\d\d)*[ '{group}]\d{{3}})+)(?:[{mark}٫](\d*))?(e[+-]?\d{{1,3}})?")
    for mark, group in ((".", ",٬"), (",", ".٬"))
]
_GAP = re.compile(r"(?<=\d)[\s'’٬](?=\d{3}(?!\d))")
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


def readings(cell: Cell, units: Collection[str] = (), largest: float = LARGEST_NUMBER) -> Readings:
    """`units` may stand before or after the number. Where "%" is one of them, 40% is 0.4."""
    if not isinstance(cell, str):
        value = cell if isinstance(cell, float) and abs(cell) <= largest else None
        return Readings(value, value)
    if not cell.isascii() and any(unicodedata.category(sign) == "No" for sign in cell):  # 10² is not 102
        return Readings(None, None)
    text, scale = bare(cell).lstrip("'"), 1
    if ANY_CURRENCY in units:
        text = _without_currency(text)
    if "%" in units and text.endswith("%"):
        text, scale = text[:-1].rstrip(), 100
    if (
        units
        and not text.startswith("%")
        and (parts := _WITH_UNIT.fullmatch(text))
        and (parts[1] + parts[3]).rstrip(".") in units
    ):
        text = parts[2]
    if _DASHES.fullmatch(text):
        return Readings(0.0, 0.0)
    negative = _SIGNED.fullmatch(text)
    text = "".join(negative.groups("")) if negative else text.removeprefix("+")
    values = (_value(shape.fullmatch(text), largest) for shape in _SHAPES)
    return Readings(*(value and (-value if negative else value) / scale for value in values))


def _value(parts: re.Match[str] | None, largest: float) -> float | None:
    if not parts or not (parts[1] or parts[2]):
        return None
    whole = re.sub(r"\D", "", parts[1])
    value = float(f"0{whole}.{parts[2] or 0}{parts[3] or ''}")
    return value if value <= largest else None


def _without_currency(text: str) -> str:
    return "".join(sign for sign in text if unicodedata.category(sign) != "Sc").strip()


def typed_number(text: str, mark: DecimalMark) -> float | None:
    """One value for a known field, where `mark` is the user's own. If it is too large, the field's check says so."""
    return readings(_GAP.sub("", text), SIGNS, largest=1e100).given(mark)


def is_dash(text: str) -> bool:
    """Excel's accounting formats show zero as a dash, perhaps beside a currency sign."""
    return bool(_DASHES.fullmatch(_without_currency(bare(text))))


def is_number(cell: Cell) -> bool:
    return readings(cell) != (None, None)


def small_number(cell: Cell, units: Collection[str] = ()) -> float | None:
    """For what is never in the thousands, such as degrees and hours: a lone point or comma starts the decimals."""
    return min((value for value in readings(cell, units) if value is not None), key=abs, default=None)


def factor_in(text: str) -> float | None:
    """A number above 0 such as 12, 0.5 or 1/12."""
    above, slash, below = text.partition("/")
    first, second = small_number(above), small_number(below) if slash else 1.0
    return first / second if first and second and min(first, second) > 0 else None
