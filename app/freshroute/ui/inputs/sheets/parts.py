"""Values that take several cells: low / likely / high, and the two ends of a delivery window."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from freshroute.model.data.fields import Field, Kind
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.sites import Window
from freshroute.ui.look.translation import translate

LOW, LIKELY, HIGH = range(3)
_END_OF_DAY = 24.0


def part_titles(field: Field) -> tuple[str, ...]:
    """Empty for a field that takes one cell."""
    if field.kind is Kind.FUZZY:
        return translate("cells", "low"), translate("cells", "likely"), translate("cells", "high")
    return (translate("cells", "opens"), translate("cells", "closes")) if field.kind is Kind.WINDOW else ()


def part_field(field: Field) -> Field:
    """How one of the cells is typed. It may always be left empty, which `merged` makes sense of."""
    return replace(field, kind=Kind.NUMBER if field.kind is Kind.FUZZY else Kind.CLOCK, blank=field.blank or "0")


def follows_likely(value: Any, part: int | None) -> bool:
    """Whether the cell is the low or high of a certain amount."""
    return isinstance(value, Fuzzy) and part != LIKELY and value.low == value.likely == value.high


def merged(field: Field, old: Any, parts: Mapping[int | None, Any]) -> Any:
    """The field's value once these of its cells have changed; the key None stands for the whole value."""
    if None in parts:
        return parts[None]
    if field.kind is Kind.WINDOW:
        opens, closes = (parts.get(part, old and old[part]) for part in range(2))
        window = Window(opens or 0.0, max(_END_OF_DAY, opens or 0.0) if closes is None else closes)
        return None if window == (0, _END_OF_DAY) and None in (opens, closes) else window
    given = [value for value in parts.values() if value is not None]
    likely = parts.get(LIKELY, old and old.likely)
    if likely is None and not given:
        return None if field.nullable else field.default
    likely = given[0] if likely is None else likely
    low, high = (parts.get(part, None if not old or follows_likely(old, part) else old[part]) for part in (LOW, HIGH))
    return Fuzzy(likely if low is None else low, likely, likely if high is None else high)
