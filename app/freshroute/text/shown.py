"""Numbers and clock times as messages and printouts show them."""

import math
from collections.abc import Callable

from freshroute.text.languages import current_language
from freshroute.text.translation import figure, plural, tr

Digits = Callable[[float, int], str]  # writes a number with so many decimals


def plain_digits(value: float, decimals: int) -> str:
    return figure(value, f",.{decimals}f")


def amount(value: float) -> str:
    """1,234 or 1,234.56: decimals only where there are some."""
    if 0 < abs(value) < 0.005:
        return figure(value, ".2g")
    return figure(value, f",.{len(f'{value:.2f}'.rstrip('0').partition('.')[2])}f")


def clock(hours: float) -> str:
    """08:30, or 01:15 +1 for the next day."""
    if not math.isfinite(hours) or hours < 0:
        return tr("{hours} h", hours=figure(hours, "g"))
    days, minutes = divmod(round(hours * 60), 24 * 60)
    return own_digits(f"{minutes // 60:02}:{minutes % 60:02}" + (f" +{days}" if days else ""))


def own_digits(text: str) -> str:
    """In the digits of the current language."""
    digits = current_language().digits
    return text.translate(digits) if digits else text


def and_more(count: int) -> str:
    """The end of a list that is cut short."""
    return plural("and {count:,} more", "and {count:,} more", count)


def freshness_points(change: float, digits: Digits = plain_digits) -> str:
    """The size of a change in average freshness, such as "2.5 points" from 80% to 82.5%; empty if too small to show."""
    points = round(100 * abs(change), point_decimals(change))
    if not points:
        return ""
    return plural("{count} point", "{count} points", points, count=digits(points, len(f"{points:g}".partition(".")[2])))


def point_decimals(change: float) -> int:
    """A second decimal where the first would hide a change in freshness."""
    return 2 if 0 < abs(change) < 0.001 else 1
