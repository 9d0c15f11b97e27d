"""Days of the week as people type them, such as "Mon-Sat" or "Tue & Fri". Days count from 0 for Monday."""

import re
from collections.abc import Collection
from functools import cache
from itertools import groupby

from freshroute.text.folding import bare, fold

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
NO_DAY = "none"
_ENGLISH = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_LANGUAGES = "de fr es it nl pt fa ar tr ru pl cs sv da nb fi"
_GROUPS = {
    **dict.fromkeys(("daily", "everyday", "all", "any", "anyday", "alldays", "taglich"), range(7)),
    **dict.fromkeys(("weekdays", "workdays", "workingdays"), range(5)),
    **dict.fromkeys(("weekend", "weekends"), range(5, 7)),
    **dict.fromkeys((NO_DAY, "never"), range(0)),
}
_AND = re.compile(r"[,;&+/|]|\b(?:and|und|et|y|en|e|و)\b")
_TO = re.compile(r"-+|\.\.+|~|\b(?:to|through|thru|till|until|bis|au|a|tot|تا)\b")


def weekdays_in(text: str) -> tuple[str, ...] | None:
    """In the week's order, or None if the text is not a list of days. A range may pass Sunday, as Sat-Wed does."""
    days: set[int] = set()
    parts = [part for part in _AND.split(re.sub(r"\bonly\b", "", bare(text))) if part.strip()]
    for part in parts:
        if (found := _days_in(part)) is None:
            return None
        days.update(found)
    return tuple(WEEKDAYS[day] for day in sorted(days)) if parts else None


def weekdays_text(names: Collection[str]) -> str:
    """Such as "Mon-Wed, Fri", which `weekdays_in` reads back."""
    parts = []
    for chosen, days in groupby(WEEKDAYS, key=names.__contains__):
        if chosen:
            run = list(days)
            parts += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else run
    return ", ".join([*parts, *(name for name in names if name not in WEEKDAYS)]) or NO_DAY


def _days_in(part: str) -> Collection[int] | None:
    if fold(part) in _GROUPS:
        return _GROUPS[fold(part)]
    ends = _TO.split(part)
    if all(map(str.strip, ends)) and (day := _day(part)) is not None:
        return [day]
    found = [_day(word) for word in (ends if len(ends) > 1 else re.split(r"[ .]+", part.strip(" .")))]
    days = [day for day in found if day is not None]
    if len(days) < len(found):
        return None
    if len(ends) == 2:
        return [(days[0] + step) % 7 for step in range((days[1] - days[0]) % 7 + 1)]
    return days  # Mon-Wed-Fri is a list


def _day(word: str) -> int | None:
    word = fold(word)
    english = (day for day, name in enumerate(_ENGLISH) if len(word) > 1 and f"{name}s".startswith(word))
    return day if (day := next(english, None)) is not None else _foreign_names().get(word)


@cache
def _foreign_names() -> dict[str, int]:
    """Where two languages use one word for different days, the earlier wins."""
    from babel.dates import get_day_names  # slow to load

    return {
        fold(name): day
        for language in reversed(_LANGUAGES.split())
        for width in ("abbreviated", "wide")
        for day, name in get_day_names(width, locale=language).items()
        if len(name) > 1
    }
