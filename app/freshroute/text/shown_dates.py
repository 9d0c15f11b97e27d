"""Dates as printouts show them: in the current language and calendar, whatever the computer's settings."""

import re
from calendar import MONDAY, SATURDAY, monthrange
from datetime import date, timedelta
from functools import lru_cache
from typing import Any

from freshroute.text.languages import Language, current_language
from freshroute.text.translation import tr
from freshroute.text.weekdays import WEEKDAYS

_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_SOLAR_YEARS = range(700, 9999)  # in the Gregorian calendar; what lies outside is not converted


def short_day(day: date, *, year: bool = False) -> str:
    """1 Mar"""
    if (language := current_language()).folder:
        return _written(day, "y" * year + "MMMd", language)
    return f"{day.day} {_MONTHS[day.month - 1][:3]}" + f" {day.year}" * year


def day_text(day: date, *, year: bool = True) -> str:
    """Mon 1 Mar 2027"""
    if (language := current_language()).folder:
        return _written(day, "y" * year + "MMMEd", language)
    return f"{WEEKDAYS[day.weekday()]} {short_day(day, year=year)}"


def month_text(day: date) -> str:
    if (language := current_language()).folder:
        return _written(day, "yMMMM", language)
    return f"{_MONTHS[day.month - 1]} {day.year}"


def day_in_figures(day: date) -> str:
    """2027-03-01, or 01.03.2027 in German."""
    if not (language := current_language()).folder:
        return day.isoformat()
    if solar := _solar(day, language):
        return f"{solar.year}/{solar.month:02}/{solar.day:02}".translate(language.digits)
    pattern = re.sub("y+", "y", re.sub(r"([dM])\1?", r"\1\1", language.locale.date_formats["short"].pattern))
    from babel.dates import format_date  # slow to load

    return format_date(day, pattern, language.locale).translate(language.digits)


def weekday_name(weekday: int) -> str:
    """Short, from 0 for Monday."""
    language = current_language()
    return language.locale.days["stand-alone"]["abbreviated"][weekday] if language.folder else WEEKDAYS[weekday]


def calendar_name(english: str) -> str:
    """Feb, March 2027 or Week 9 2027 in the current language. Any other name stays."""
    language = current_language()
    if week := re.fullmatch(r"Week (\d+)((?: \d{4})?)", english):
        return tr("Week {number}", number=int(week[1])) + week[2].translate(language.digits)
    for number, month in enumerate(_MONTHS, 1):
        if named := re.fullmatch(rf"(?:{month}|{month[:3]})((?: \d{{4}})?)", english):
            return f"{language.locale.months['stand-alone']['wide'][number]}{named[1].translate(language.digits)}"
    return english


def first_weekday() -> int:
    language = current_language()
    return SATURDAY if language.solar else language.locale.first_week_day if language.folder else MONDAY


def days_of_month(day: date) -> list[date]:
    """All days of the month that it lies in."""
    if solar := _solar(day, current_language()):
        first, count = day - timedelta(solar.day - 1), 31 if solar.month <= 6 else 30
        count -= solar.month == 12 and not solar.isleap()
    else:
        first, count = day.replace(day=1), monthrange(day.year, day.month)[1]
    return [first + timedelta(step) for step in range(count)]


@lru_cache(maxsize=4000)
def _written(day: date, parts: str, language: Language) -> str:
    """`parts` is a skeleton, as Unicode's locale data calls it."""
    if solar := _solar(day, language):
        weekday = language.locale.days["format"]["wide"][day.weekday()]
        words = {"E": weekday, "d": solar.day, "M": solar.j_months_fa[solar.month - 1], "y": solar.year}
        text = " ".join(str(word) for part, word in words.items() if part in parts)
    else:
        from babel.dates import format_skeleton

        text = format_skeleton(parts, day, locale=language.locale)
    return text.translate(language.digits)


def _solar(day: date, language: Language) -> Any:
    """The day in the Solar Hijri calendar, or None if that is not in use."""
    if not language.solar or day.year not in _SOLAR_YEARS:
        return None
    import jdatetime  # type: ignore[import-untyped]

    return jdatetime.date.fromgregorian(date=day)
