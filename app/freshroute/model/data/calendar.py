"""Periods as months, weeks or days, and the periods that follow those of a case."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import count, islice
from typing import Literal

from freshroute.model.data.period import Period

Step = Literal["month", "week", "day"]

_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_SHORT_MONTHS = tuple(name[:3] for name in _MONTHS)
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_SHORT_WEEKDAYS = tuple(name[:3] for name in _WEEKDAYS)
_PERSIAN_MONTHS = (
    *("فروردین", "اردیبهشت", "خرداد", "تیر", "مرداد", "شهریور"),
    *("مهر", "آبان", "آذر", "دی", "بهمن", "اسفند"),
)
_MONTH_NUMBERS = tuple(f"{month:02}" for month in range(1, 13))
_CYCLES = (_SHORT_MONTHS, _MONTHS, _PERSIAN_MONTHS, _SHORT_WEEKDAYS, _WEEKDAYS)
_DAY = timedelta(days=1)
LONGEST_LEAD_IN = 7
FEWEST_DAYS_OF_A_MONTH = 18  # a short month of working days
_DAY_NAMES = tuple(
    weekday + day
    for weekday in ("", "{a} ", "{A} ")
    for day in (
        *("{y}-{m:02}-{d:02}", "{d:02}.{m:02}.{y}", "{d:02}/{m:02}/{y}", "{m:02}/{d:02}/{y}", "{m}/{d}/{y}"),
        *("{d} {b}", "{d} {B}", "{b} {d}", "{B} {d}", "{d} {b} {y}", "{d} {B} {y}"),
    )
)


def make_periods(start: date, step: Step, number: int, like: Period | None = None) -> tuple[Period, ...]:
    """Dated periods from `start` on, with the capacity and other terms of `like`."""
    return tuple(islice(_dated(start, step, like or Period(name="")), number))


def following_periods(periods: Sequence[Period], number: int) -> tuple[Period, ...]:
    """The first of `periods_after`, with unused names."""
    taken = {period.name for period in periods}
    result = []
    for period in islice(periods_after(periods), number):
        result.append(replace(period, name=unused_name(period.name, taken)))
        taken.add(result[-1].name)
    return tuple(result)


def periods_after(periods: Sequence[Period]) -> Iterator[Period]:
    """Goes by the last one's dates or else its name, and takes its terms. Weekdays never planned are left out."""
    last, skipped = periods[-1] if periods else Period(name="Period 0"), _skipped_weekdays(periods)
    return (period for period in _after(last) if weekday_of(period) not in skipped)


def weekday_of(period: Period) -> int | None:
    """0 for Monday, if the period is one day by its dates or, without dates, by its name."""
    if period.start and period.end:
        return period.start.weekday() if period.days == 1 else None
    word = _without_copy_number(period.name).capitalize()
    return next((names.index(word) for names in (_SHORT_WEEKDAYS, _WEEKDAYS) if word in names), None)


def lead_in(periods: Sequence[Period]) -> int:
    """How many days, up to a week, a month of days starts with that are left of the month before."""
    months = [period.start and period.days == 1 and period.start.month for period in periods[: LONGEST_LEAD_IN + 1]]
    days = months.count(months[0]) if months and all(months) else 0
    return days if days <= LONGEST_LEAD_IN and len(periods) - days >= FEWEST_DAYS_OF_A_MONTH else 0


def naming_period(periods: Sequence[Period]) -> Period:
    """The one that a case and its file are named after."""
    return periods[lead_in(periods)]


def with_later_month(name: str, old: Period, new: Period) -> str | None:
    """A case's or file's name with the new first period's month or day for the old one's; None if it has neither."""
    if not (old.start and new.start):
        return None
    for before, after in zip(_spellings(old.start), _spellings(new.start), strict=True):
        # Without a year, a month must end the name: May Dairies stays what it is.
        ending = r"(?![^\W_])" if before[-1].isdigit() else "$"
        later, found = re.subn(rf"(?<![^\W_]){re.escape(before)}{ending}", after, name, count=1, flags=re.IGNORECASE)
        if found:
            return later
    return None


def later_file_name(stem: str, old: Period, new: Period) -> str:
    """What to call a project whose first period was `old` and is now `new`."""
    later = with_later_month(stem, old, new)
    if later and later != stem:
        return later
    label = new.name if new.start is None else f"{new.start:%Y-%m}" if new.start.day == 1 else new.start.isoformat()
    return f"{stem.removesuffix(f' {old.name}').removesuffix(f' {old.start and old.start.isoformat()[:7]}')} {label}"


def unused_name(name: str, taken: Collection[str]) -> str:
    """The name itself, or "name (2)" and so on."""
    return next(n for n in (name if copy == 1 else f"{name} ({copy})" for copy in count(1)) if n not in taken)


def step_of(period: Period) -> Step | None:
    """Whether the period's dates span a month, a week or a day."""
    if period.start is None or period.end is None:
        return None
    days = (period.end - period.start).days + 1
    return "day" if days == 1 else "week" if days == 7 else "month" if 28 <= days <= 31 else None


def _spellings(day: date) -> list[str]:
    words = (_MONTHS[day.month - 1], _SHORT_MONTHS[day.month - 1])
    months = (*words, f"{day.month:02}")
    with_year = [text for m in months for gap in " -_." for text in (f"{m}{gap}{day.year}", f"{day.year}{gap}{m}")]
    return [day.isoformat(), *with_year, *words]


def _skipped_weekdays(periods: Sequence[Period]) -> set[int]:
    """Only periods that reach into a second week show which days are never planned."""
    weekdays = {weekday_of(period) for period in periods}
    repeats = len(periods) > len(weekdays) and None not in weekdays
    return {day for day in range(7) if repeats and day not in weekdays}


def _without_copy_number(name: str) -> str:
    return re.sub(r" \(\d+\)$", "", name.strip())


def _day_name(day: date, pattern: str) -> str:
    weekday, month = day.weekday(), day.month - 1
    words = {"a": _SHORT_WEEKDAYS[weekday], "A": _WEEKDAYS[weekday], "b": _SHORT_MONTHS[month], "B": _MONTHS[month]}
    return pattern.format(d=day.day, m=day.month, y=day.year, **words)


def _after(last: Period) -> Iterator[Period]:
    if last.start is None or last.end is None or last.end < last.start:
        return (replace(last, name=name, start=None, end=None) for name in _names_after(last.name))
    step = step_of(last)
    if step == "day" and (pattern := next((p for p in _DAY_NAMES if _day_name(last.start, p) == last.name), None)):
        days = (last.end + n * _DAY for n in count(1))
        return (replace(last, name=_day_name(day, pattern), start=day, end=day) for day in days)
    if step and _name(last.start, step) == last.name:
        return _dated(last.end + _DAY, step, last)
    if step and not (step == "month" and last.end - last.start == timedelta(days=27) and last.start.month != 2):
        dated = _dated(last.end + _DAY, step, last)
    else:
        start, end, length = last.start, last.end, last.end - last.start + _DAY
        dated = (replace(last, start=start + n * length, end=end + n * length) for n in count(1))
    return (replace(period, name=name) for period, name in zip(dated, _names_after(last.name), strict=False))


def _dated(start: date, step: Step, like: Period) -> Iterator[Period]:
    for index in count():
        first, following = _advanced(start, step, index), _advanced(start, step, index + 1)
        yield replace(like, name=_name(first, step), start=first, end=following - _DAY)


def _advanced(start: date, step: Step, steps: int) -> date:
    if step != "month":
        return start + steps * (7 if step == "week" else 1) * _DAY
    year, month = divmod(start.year * 12 + start.month - 1 + steps, 12)
    last_day = date(year + (month == 11), (month + 1) % 12 + 1, 1) - _DAY
    return last_day.replace(day=min(start.day, last_day.day))


def _name(first: date, step: Step) -> str:
    month = f"{_SHORT_MONTHS[first.month - 1]} {first.year}"
    if step == "week":
        middle = (first + 3 * _DAY).isocalendar()
        return f"Week {middle.week} {middle.year}"
    return month if step == "month" else f"{_SHORT_WEEKDAYS[first.weekday()]} {first.day} {month}"


def _names_after(name: str) -> Iterator[str]:
    name = _without_copy_number(name)
    while True:
        name = _next_name(name)
        yield name


def _next_name(name: str) -> str:
    if (dated := re.fullmatch(r"(\d{4})([-/.])(\d\d)", name)) and dated[3] in _MONTH_NUMBERS:
        return f"{int(dated[1]) + (dated[3] == '12')}{dated[2]}{int(dated[3]) % 12 + 1:02}"
    if worded := re.fullmatch(r"([^\W\d]+)(\W*)(\d*)", name):
        word, gap, year = worded.groups()
        for cycle in _CYCLES:
            if word.capitalize() in cycle and (not year or len(cycle) == 12):
                position = (cycle.index(word.capitalize()) + 1) % len(cycle)
                return cycle[position] + gap + (_plus_one(year) if year and position == 0 else year)
    numbers = list(re.finditer(r"\d+", name))
    if not numbers:
        return f"{name} 2"
    # In "Week 5 2027" it is the week that counts up, not the year.
    counter = next((number for number in reversed(numbers) if len(number[0]) != 4), numbers[-1])
    return name[: counter.start()] + _plus_one(counter[0]) + name[counter.end() :]


def _plus_one(digits: str) -> str:
    return f"{int(digits) + 1:0{len(digits)}}"
