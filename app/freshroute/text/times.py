"""Clock times and durations as people type them. Each reader gives None for what it cannot read."""

import re
from collections.abc import Callable
from datetime import datetime, time, timedelta

from freshroute.text.cells import LATEST_HOUR, Cell, text_of
from freshroute.text.folding import bare, plain
from freshroute.text.numbers import is_dash, small_number

_CLOCK = re.compile(
    r"(\d\d?)(?:[:h] ?(\d\d)?(?::(\d\d))?|[.,](\d\d)(?= ?(?:[ap]|uhr|h)))? ?(?:([ap])\.? ?m?\.?|uhr|h|hrs)?"
    r"(?: ?\+ ?(\d|[1-9]\d\d?))?"
)
_QUARTERS = re.compile(r"(\d\d?)[.,](15|30|45)")
_MINUTES_OR_DECIMALS = re.compile(r"\d\d?[.,٫](?!00|15|25|30|45)[0-5]\d")
_DOTTED = re.compile(r"\d\d?[.,][0-5]\d")
_MILITARY = re.compile(r"([01]?\d|2[0-4])([0-5]\d)")
_RANGE = re.compile(r" ?(?:-+|~|\.\.+|\b(?:to|until|till|bis|a|al|hasta|tot|تا)\b|;|, ) ?")
_DURATION = re.compile(
    r"(?:(\d+(?:[.,]\d+)?) ?(?:h|hrs?|hours?|std)\.? ?)?(?:(\d+(?:[.,]\d+)?) ?(m|mins?|minutes?|minuten)?\.?)?"
)
_BETWEEN = re.compile(r"^(?:between|zwischen|entre|tussen) (.+) (?:and|und|et|y|en) ")
_ONE_END = re.compile(
    r"(?:(before|by|until|till|bis|vor|avant|jusqu'a|antes de|hasta|voor|tot|<)"
    r"|after|from|ab|nach|apres|des|desde|despues de|vanaf|na|>) ?(?:las )?(.+)"
)
_WORDS = {"noon": 12.0, "midday": 12.0, "midnight": 24.0}


def excel_hours(cell: Cell) -> float | None:
    """A cell that the spreadsheet itself holds as a time."""
    if isinstance(cell, timedelta):
        return round(cell.total_seconds()) / 3600
    if isinstance(cell, time | datetime):
        return round(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6) / 3600
    return None


def clock_time(cell: Cell, latest: float = LATEST_HOUR) -> float | None:
    """Hours after midnight from 8:30, 8.5, 8 AM, 8h30, 0830 or an Excel time."""
    if not isinstance(cell, str | float):
        held = excel_hours(cell)
        return held if held is not None and 0 <= held <= latest else None
    text = bare(text_of(cell))
    if parts := _CLOCK.fullmatch(text):
        hours, minutes, seconds = int(parts[1]), int(parts[2] or parts[4] or 0), int(parts[3] or 0)
        if minutes > 59 or seconds > 59 or hours > (12 if parts[5] else latest):
            return None
        hours = hours % 12 + 12 * (parts[5] == "p") if parts[5] else hours
        return (((24 * int(parts[6] or 0) + hours) * 60 + minutes) * 60 + seconds) / 3600
    if parts := (isinstance(cell, str) and _QUARTERS.fullmatch(text)) or _MILITARY.fullmatch(text):
        return (int(parts[1]) * 60 + int(parts[2])) / 60
    value = _WORDS.get(text, small_number(cell))
    return value if value is not None and 0 <= value <= latest else None


def typed_time(text: str) -> float | None:
    """A time that stands alone. 8.20 could be 08:20 or 8.2 hours, and a dash is no time, so neither is guessed."""
    if _MINUTES_OR_DECIMALS.fullmatch(plain(text)) or is_dash(text):
        return None
    return clock_time(text, latest=100 - 1e-9)


def has_dotted_minutes(cell: Cell) -> bool:
    """Whether the cell has a time such as 8.30, which `clock_time` takes for half past."""
    return isinstance(cell, str) and bool(re.search(r"(?<![\d:])\d\d?[.,](?:15|30|45)(?!\d)", plain(cell)))


def clock_range(cell: Cell, read: Callable[[str], float | None] = clock_time) -> tuple[float, float] | None:
    """08:00-12:00, 8 to 12, 7.30 - 12.00, 9-5 or 1-5 PM."""
    text = _BETWEEN.sub(r"\1-", bare(text_of(cell)).strip("[]()"))
    parts = _RANGE.split(re.sub(r"^(?:from|von|de|van|از) ", "", text).replace(" a.m", " am"))
    if not isinstance(cell, str) or len(parts) != 2:
        return None
    if all(_DOTTED.fullmatch(part) or part.isdecimal() for part in parts):
        parts = [re.sub("[.,]", ":", part) for part in parts]
    opens, closes = map(read, parts)
    if opens is None or closes is None:
        return None
    shares_pm = re.search(r"p\.? ?m?\.?$", parts[1]) and not re.search("[ap]", parts[0]) and opens + 12 < closes
    return opens + 12 * bool(shares_pm), closing_time(opens, closes, parts[1])


def one_ended_range(cell: Cell) -> tuple[float | None, float | None] | None:
    """Before 8, or from 10:30."""
    parts = _ONE_END.fullmatch(bare(text_of(cell)))
    if not parts or (hour := clock_time(parts[2], latest=24)) is None:
        return None
    return (None, hour) if parts[1] else (hour, None)


def closing_time(opens: float, closes: float, written: Cell) -> float:
    """The 5 of 9-5 is in the afternoon. 05:00 and 5 am say that they are not."""
    on_the_dial = isinstance(written, str | float) and re.fullmatch(r"[1-9]\d?(?:[:.,]\d\d?)?", bare(text_of(written)))
    return closes + 12 if on_the_dial and closes <= opens < min(13, closes + 12) else closes


def stated_duration(cell: Cell) -> float | None:
    """Hours, from a cell that says its own unit: 1:30, 1h30, 90 min or an Excel time."""
    if not isinstance(cell, str):
        return excel_hours(cell)
    text = bare(cell)
    if parts := re.fullmatch(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?(?: ?h)?", text):
        return (int(parts[1]) * 3600 + int(parts[2]) * 60 + int(parts[3] or 0)) / 3600
    if (parts := _DURATION.fullmatch(text)) and (parts[1] or parts[3]):
        return (small_number(parts[1] or "0") or 0) + (small_number(parts[2] or "0") or 0) / 60
    return None
