"""Dates, months and weeks as people write them."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import cache, lru_cache
from typing import NamedTuple

import jdatetime  # type: ignore[import-untyped]
from babel import UnknownLocaleError
from babel.dates import get_day_names, get_month_names

from freshroute.text.cells import Cell, text_of
from freshroute.text.folding import bare, fold, plain, words_of
from freshroute.text.weekdays import WEEKDAYS, weekdays_in

# Where two languages use one word for different months, the earlier wins.
_LANGUAGES = "en de fr es it pt nl fa ar tr ru pl cs sv da nb fi ro hu el uk id he ar_SY ar_MA de_AT fa_AF sk bg hi th"
_OTHER_MONTH_NAMES = {"sept": 9, "mrz": 3, "maerz": 3, "febr": 2, "fev": 2, "jul": 7, "اگوست": 8, "می": 5, "جولای": 7}
ENGLISH_MONTHS = tuple(map(fold, get_month_names("wide", locale="en").values()))
_YEARS = range(1990, 2101)
_ANY_YEAR = range(1900, 3000)  # where a date is expected; elsewhere 2500 is more likely a quantity
_SOLAR_YEARS = range(1370, 1480)
_SERIAL_DAYS = range(36526, 73051)  # 2000 to 2099, as Excel counts
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_BETWEEN_WORDS = re.compile(r"[\d\s.,/'()_-]+")
_TIME_OF_DAY = re.compile(
    r"(?<=\d)(?:t|,? )\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[+-]\d\d:?\d\d)?$", re.I
)


def _folded(words: str) -> frozenset[str]:
    return frozenset(map(fold, words.split()))


_WEEK = _folded("w wk week cw kw woche semaine sem semana settimana s hafta неделя هفته")
_MONTH = _folded("m month mth monat mois mes mese maand месяц ماه شهر 月 월")
_ORDINAL = _folded("p per period periode periodo t دوره")
_FILLER = _folded(
    "st nd rd th er of de del г года 年 日 년 일 fy ماه mon tue wed thu fri sat sun "
    "monday tuesday wednesday thursday friday saturday sunday"
)


class When(NamedTuple):
    """A day, a month, a week or just a number; parts that were not written are None."""

    year: int | None = None
    month: int | None = None
    day: int | None = None
    week: int | None = None
    number: int | None = None
    solar: bool = False  # a month of the Iranian calendar

    @property
    def date(self) -> date | None:
        return date(self.year, self.month, self.day) if self.year and self.month and self.day else None


class Meanings(NamedTuple):
    """What a label means if days come first and if months do."""

    day_first: When | None = None
    month_first: When | None = None

    @property
    def any(self) -> When | None:
        return self.day_first or self.month_first


def on(day: date) -> When:
    return When(day.year, day.month, day.day)


def solar_month(day: date) -> When:
    solar = jdatetime.date.fromgregorian(date=day)
    return When(solar.year, solar.month, solar=True)


def without_time(cell: Cell) -> Cell:
    if isinstance(cell, datetime):
        return cell.date()
    return _TIME_OF_DAY.sub("", cell) if isinstance(cell, str) and ":" in cell else cell


@lru_cache(maxsize=1000)
def year_of(cell: Cell) -> int | None:
    """The year that a label such as 2027, FY2027 or "Forecast 2027" names, if it has no other number."""
    numbers = re.findall(r"\d+", bare(text_of(cell)))
    return int(numbers[0]) if len(numbers) == 1 and _is_year(numbers[0]) else None


def without_period_words(cell: Cell) -> str:
    """What "Jan forecast" says besides the period."""
    known = _WEEK | _MONTH | _ORDINAL | _FILLER
    words = words_of(cell) if isinstance(cell, str) else []
    return " ".join(word for word in words if not (word.isdecimal() or word in known or word in _month_names()))


def serial_date(cell: Cell) -> date | None:
    """A date that lost its format, and shows as Excel's count of days."""
    days = re.fullmatch(r"(\d{5})(?:[.,]\d+)?", bare(text_of(cell)))
    return _EXCEL_DAY_ZERO + timedelta(int(days[1])) if days and int(days[1]) in _SERIAL_DAYS else None


@lru_cache(maxsize=50_000)
def meanings(cell: Cell, *, among_words: bool = False, short_is_day: bool = False) -> Meanings:
    """`among_words` also reads "Demand for January". `short_is_day` takes Jan-27 for a day, not a year."""
    if isinstance(cell, date):
        return Meanings(on(cell), on(cell))
    if not isinstance(cell, str | float):
        return Meanings()
    text = _TIME_OF_DAY.sub("", bare(text_of(cell)))
    if isinstance(cell, float) and not cell.is_integer():
        text = f"{cell:.4f}" if cell < 13 else f"{cell:.2f}"  # 1.2030 and 2027.10 lost a zero on becoming numbers
    if text.startswith("-"):
        return Meanings()
    tokens = [token for token in _TOKEN.findall(text) if token not in _FILLER or token in _MONTH]
    numbers = [token for token in tokens if token.isdecimal()]
    words = [token for token in tokens if not token.isdecimal()]
    if words and len(numbers) > 1:
        words = [word for word in words if word not in _weekday_names()]
    if any(len(number) > 8 for number in numbers):
        return Meanings()
    if len(numbers) == 3 and (named := weekdays_in(" ".join(filter(str.isalpha, _TOKEN.findall(text))))):
        return _on_weekday(_from_numbers(numbers), named)
    if not words or (len(numbers) == 3 and set(words) <= _MONTH):
        return _from_numbers(numbers)
    when = _from_words(words, numbers, among_words, short_is_day)
    return Meanings(when, when)


def _on_weekday(both: Meanings, named: tuple[str, ...]) -> Meanings:
    """Mo 8.3.2027 is in March, as 3 August is a Tuesday."""
    fitting = [when if when and when.date and (WEEKDAYS[when.date.weekday()],) == named else None for when in both]
    return Meanings(*fitting) if any(fitting) else both


def whole_date(cell: Cell, order: str = "", language: str = "en") -> date | None:
    """The day in a cell that is meant to hold one.

    `order`, such as "dMy", is that of the user's locale. Without it, 03/04/2027 is not guessed.
    """
    text = _TIME_OF_DAY.sub("", bare(text_of(cell)))
    numbers = re.findall(r"\d+", text)
    if ":" in text:
        return None
    if len(numbers) == 1 and len(numbers[0]) == 8 and not _is_year(numbers[0][:4]):
        numbers = [numbers[0][:2], numbers[0][2:4], numbers[0][4:]]
    month = _month_among(text_of(cell), language) if len(numbers) == 2 else None
    if serial_date(cell) or len(numbers) != (2 if month else 3) or max(map(len, numbers)) > 4:
        whens = list(meanings(serial_date(cell) or cell))
    else:
        orders = ["yMd"] if len(numbers[0]) == 4 else ["dMy"] if month and len(numbers[1]) == 4 else [order]
        whens = [_in_order(numbers, each, month) for each in (orders if orders[0] else ("dMy", "Mdy"))]
    days = {when.date for when in whens if when}
    return days.pop() if len(days) == 1 else None


def _in_order(numbers: list[str], order: str, month: int | None) -> When | None:
    parts = dict(zip(order.replace("M", "") if month else order, numbers, strict=False))
    if len(parts) < len(numbers):
        return None
    return _day(parts["y"].zfill(2), month or int(parts["M"]), int(parts["d"]), _ANY_YEAR)


def _month_among(text: str, language: str) -> int | None:
    """The user's language and English go before others. Of two names the last counts, as weekdays come first."""
    words = _BETWEEN_WORDS.split(plain(text))
    for names, key in ((_own_month_names(language), _spelling), (_month_names(), fold)):
        for word in map(key, ("".join(words), *reversed(words))):
            if word in names:
                return names[word].month
    return None


def _spelling(name: str) -> str:
    """Unlike `fold`, it keeps the marks that alone tell some months apart in Thai and Hindi."""
    return _BETWEEN_WORDS.sub("", plain(name)).casefold()


def _from_words(words: list[str], numbers: list[str], among_words: bool, short_is_day: bool) -> When | None:
    names = _month_names()
    if "".join(words) in names:
        words = ["".join(words)]
    if not among_words and len([word for word in words if word not in _MONTH]) > 1:
        return None
    # Among other words, a foreign abbreviation such as "set" or "out" is more likely just a word.
    months = {names[w] for w in words if w in names and (len(words) == 1 or len(w) > 3 or w in _english_or_persian())}
    if months:
        return _named_month(months.pop(), numbers, short_is_day) if len(months) == 1 else None
    years = [int(number) for number in numbers if _is_year(number)]
    counts = [int(number) for number in numbers if not _is_year(number)]
    if len(counts) != 1 or len(years) > 1 or "q" in words:
        return None
    year = years[0] if years else None
    kinds = {word for word in words if len(word) > 1 or not among_words or len(words) == 1}
    if kinds & _WEEK and 1 <= counts[0] <= 53:
        return When(year, week=counts[0])
    two_digits = among_words and all(len(number) > 1 for number in numbers)  # as in "Orders 2027-03"
    if (kinds & _MONTH or two_digits) and year and 1 <= counts[0] <= 12:
        return When(year, counts[0], solar=year in _SOLAR_YEARS)
    return When(year, number=counts[0]) if kinds & (_MONTH | _ORDINAL) else None


def _named_month(month: When, numbers: list[str], short_is_day: bool) -> When | None:
    assert month.month
    match numbers:
        case []:
            return month
        case [year] if _is_year(year):
            return month._replace(year=int(year))
        case [short] if len(short) <= 2 and month.solar:
            return month._replace(year=1400 + int(short))
        case [short] if len(short) <= 2:
            if int(short) > 31 or (int(short) >= 20 and not short_is_day):
                return month._replace(year=2000 + int(short))
            return month._replace(day=int(short)) if _day("2000", month.month, int(short)) else None
        case [year, day] if _is_year(year):
            return _day(year, month.month, int(day))
        case [day, year]:
            return _day(year, month.month, int(day))
    return None


def _from_numbers(numbers: list[str]) -> Meanings:
    when = None
    match numbers:
        case [number] if len(number) <= 3:
            when = When(number=int(number)) if int(number) else None
        case [number] if len(number) in (6, 7) and _is_year(number[:4]) and int(number[4:]) <= 53:
            when = _year_and_count(number[:4], number[4:])
        case [number] if len(number) == 6 and _is_year(number[2:]):
            when = _year_and_count(number[2:], number[:2])
        case [number] if len(number) == 8:
            when = _day(number[:4], int(number[4:6]), int(number[6:]))
            if not when and _is_year(number[4:]):
                return _from_numbers([number[:2], number[2:4], number[4:]])
        case [year, count] if _is_year(year):
            when = _year_and_count(year, count)
        case [count, year] if _is_year(year):
            when = _year_and_count(year, count)
        case [month, year] if len(month) == len(year) == 2 and int(year) >= 20 and 1 <= int(month) <= 12:
            when = When(2000 + int(year), int(month))
        case [year, month, day] if _is_year(year):
            when = _day(year, int(month), int(day))
        case [first, second, year]:
            return Meanings(_day(year, int(second), int(first)), _day(year, int(first), int(second)))
    return Meanings(when, when)


def _year_and_count(year: str, count: str) -> When | None:
    """202703 is a month in a plan of months, and a week in a plan of weeks."""
    if not 1 <= int(count) <= 53:
        return None
    month = int(count) if int(count) <= 12 else None
    return When(int(year), month, number=int(count), solar=int(year) in _SOLAR_YEARS)


def _is_year(number: str) -> bool:
    return len(number) == 4 and (int(number) in _YEARS or int(number) in _SOLAR_YEARS)


def _day(year: str, month: int, day: int, years: range = _YEARS) -> When | None:
    with suppress(ValueError):
        if len(year) == 2:
            return on(date(2000 + int(year), month, day))
        if int(year) in _SOLAR_YEARS:
            return on(jdatetime.date(int(year), month, day).togregorian())
        if int(year) in years:
            return on(date(int(year), month, day))
    return None


@cache
def _english_or_persian() -> frozenset[str]:
    return frozenset(map(fold, (*get_month_names("abbreviated", locale="en").values(), *jdatetime.date.j_months_fa)))


@cache
def _month_names() -> dict[str, When]:
    names = {fold(name): When(month=month) for name, month in _OTHER_MONTH_NAMES.items()}
    for language in _LANGUAGES.split():
        names = _month_names_in(language, fold) | names
    for solar_names in (jdatetime.date.j_months_fa, jdatetime.date.j_months_en):
        for month, name in enumerate(solar_names, 1):
            names.setdefault(fold(name), When(month=month, solar=True))
    return names


def _month_names_in(language: str, key: Callable[[str], str]) -> dict[str, When]:
    names: dict[str, When] = {}
    for width in ("wide", "abbreviated"):
        for context in ("format", "stand-alone"):
            for month, name in get_month_names(width, context, language).items():
                names.setdefault(key(name), When(month=month))
    return names


@cache
def _own_month_names(language: str) -> dict[str, When]:
    names = _month_names_in("en", _spelling)
    with suppress(UnknownLocaleError, ValueError):
        names |= _month_names_in(language, _spelling)
    names.pop("", None)  # months that are only numbered
    # Windows cuts some months to three letters where others write more: Sep for Sept, Mär for März.
    for name, month in list(names.items()):
        if all(other == month for each, other in names.items() if each[:3] == name[:3]):
            names.setdefault(name[:3], month)
    return names


@cache
def _weekday_names() -> frozenset[str]:
    names = (name for language in _LANGUAGES.split() for name in get_day_names("wide", locale=language).values())
    return frozenset(map(fold, names)).difference(_month_names(), _WEEK)
