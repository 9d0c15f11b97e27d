"""Latitudes and longitudes as people type them. Each reader gives None for what it cannot read."""

import re

from freshroute.text.cells import Cell, text_of
from freshroute.text.folding import bare
from freshroute.text.numbers import small_number

_DEGREES = re.compile(
    r"([nsew])? ?(-?\d{1,3}(?:[.,٫]\d+)?) ?"
    r"(?:[°o] ?(?:(\d\d?(?:[.,]\d+)?) ?['′] ?(?:(\d\d?(?:[.,]\d+)?) ?(?:\"|['′]{2}))?)?)?"
    r" ?(?(1)|([nsew])?)"
)


def degrees(cell: Cell) -> float | None:
    """36.298, 36,298, 36.298° N or 36°17'53"N."""
    if not isinstance(cell, str):
        return small_number(cell)
    parts = _DEGREES.fullmatch(bare(cell).replace("”", '"'))
    return _angle(parts) if parts else small_number(cell) if any(map(str.isdigit, cell)) else None


def _angle(parts: re.Match[str]) -> float | None:
    whole, minutes, seconds = (abs(small_number(part or "0") or 0) for part in parts.groups()[1:4])
    southwest = parts[2].startswith("-") or (parts[1] or parts[5]) in ("s", "w")
    return (whole + minutes / 60 + seconds / 3600) * (-1 if southwest else 1) if max(minutes, seconds) < 60 else None


def position(cell: Cell) -> tuple[float, float] | None:
    """Latitude and longitude from one cell, such as "36.298, 59.606" or a map link."""
    text = bare(text_of(cell)).replace("”", '"')
    if link := re.search(r"(?:@|[?&](?:q|ll|query)=|^geo:)(-?\d+\.\d+,-?\d+\.\d+)", text):
        text = link[1]
    is_point = text.startswith("point")  # databases write the longitude first
    text = text.removeprefix("point").strip("()[] ")
    for gap in re.finditer(r" ?[;/|] ?|, | |,|(?<=[nsew])", text):
        first, second = _DEGREES.fullmatch(text[: gap.start()]), _DEGREES.fullmatch(text[gap.end() :])
        if not first or not second or (gap[0] == "," and "." not in text and text.count(",") != 3):
            continue
        if (north := _angle(first)) is not None and (east := _angle(second)) is not None:
            return (east, north) if is_point or (first[1] or first[5]) in ("e", "w") else (north, east)
    return None
