"""Several names or dates in one cell."""

import csv
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, timedelta

from freshroute.text.translation import tr

_LONGEST_CLOSURE = 366  # days
_SPAN = re.compile(r"\s+(?:-|to)\s+|\s*(?:–|\.\.+)\s*")
_DAY = timedelta(days=1)


def names_text(names: Sequence[str]) -> str:
    """With commas between them, and quotes around one that could be taken apart."""
    return ", ".join('"' + name.replace('"', '""') + '"' if _needs_quotes(name) else name for name in names)


def names_in(text: str) -> tuple[str, ...]:
    if '"' in text:
        names: Iterable[str] = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True))
    else:
        names = (name.strip() for name in re.split(r"[,;،\n]", text))
    return tuple(dict.fromkeys(filter(None, names)))


def dates_text(days: Sequence[date], written: Callable[[date], str] = date.isoformat) -> str:
    """Three or more days in a row are written as a span."""
    runs: list[list[date]] = []
    for day in days:
        if runs and day - runs[-1][-1] == _DAY and len(runs[-1]) < _LONGEST_CLOSURE:
            runs[-1].append(day)
        else:
            runs.append([day])
    return "; ".join(
        f"{written(run[0])} to {written(run[-1])}" if len(run) > 2 else "; ".join(map(written, run)) for run in runs
    )


def dates_in(text: str, read: Callable[[str], date]) -> tuple[date, ...]:
    """Dates and spans such as "2027-08-02 to 2027-08-13". Raises `ValueError`, as `read` does."""
    days: list[date] = []
    for part in filter(str.strip, re.split(r"[;&\n]|,(?! ?\d{4}\s*(?:$|[;,&]|to\b))", text)):
        ends = [read(end.strip()) for end in _SPAN.split(part.strip(), maxsplit=1)]
        if not 0 <= (length := (ends[-1] - ends[0]).days) < _LONGEST_CLOSURE:
            raise ValueError(tr("'{dates}' must run from a date to a later one within a year", dates=part.strip()))
        days += (ends[0] + step * _DAY for step in range(length + 1))
    return tuple(dict.fromkeys(days))


def _needs_quotes(name: str) -> bool:
    return name != name.strip() or name.casefold() in ("none", "any") or bool(re.search(r'[,;،"]', name))


def ages_in(text: str, read: Callable[[str], float]) -> float | tuple[float, ...]:
    """Stock as one number or as "30 + 10", the newest first. Raises `ValueError`, as `read` does."""
    amounts = [read(part) for part in re.split(r"(?<![eE])\+|[;/]", text.strip().removeprefix("+"))]
    while len(amounts) > 1 and not amounts[-1]:
        amounts.pop()
    return tuple(amounts) if len(amounts) > 1 else amounts[0]
