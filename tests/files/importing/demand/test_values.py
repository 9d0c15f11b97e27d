"""However months, dates and quantities are written, they give the Mashhad demand."""

import calendar
from datetime import date

import jdatetime
import pytest
from babel.dates import get_month_names

from tests.spreadsheets import MONTHS, accepted, demand_of, orders, turned, wide, with_demand

NUMBERS = range(1, 13)
LONG_MONTHS = calendar.month_name[1:]
PERSIAN_DIGITS = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")
ARABIC_DIGITS = str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")
HEADINGS = {
    "Jan-27": [f"{month}-27" for month in MONTHS],
    "27-Jan": [f"27-{month}" for month in MONTHS],
    "Jan '27": [f"{month} '27" for month in MONTHS],
    "JAN27": [f"{month.upper()}27" for month in MONTHS],
    "1-Jan-2027": [f"1-{month}-2027" for month in MONTHS],
    "Demand January 2027": [f"Demand {month} 2027" for month in LONG_MONTHS],
    "202701": [202700 + m for m in NUMBERS],
    "20270101": [20270001 + 100 * m for m in NUMBERS],
    "2027.01": [2027 + m / 100 for m in NUMBERS],
    "2027M01": [f"2027M{m:02}" for m in NUMBERS],
    "1/2027": [f"{m}/2027" for m in NUMBERS],
    "01/27": [f"{m:02}/27" for m in NUMBERS],
    "01.01.2027": [f"01.{m:02}.2027" for m in NUMBERS],
    "1/1/2027": [f"{m}/1/2027" for m in NUMBERS],
    "month ends": [date(2027, m, calendar.monthrange(2027, m)[1]) for m in NUMBERS],
    "serial numbers": [(date(2027, m, 1) - date(1899, 12, 30)).days for m in NUMBERS],
    "P01": [f"P{m:02}" for m in NUMBERS],
    "Month 1": [f"Month {m}" for m in NUMBERS],
    "1月": [f"{m}月" for m in NUMBERS],
    "Persian digits": [str(m).translate(PERSIAN_DIGITS) for m in NUMBERS],
    "German Excel": ["Jan", "Feb", "Mrz", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez"],
} | {
    f"{language} {width}": [get_month_names(width, locale=language)[m] for m in NUMBERS]
    for language in ("de", "fr", "es", "it", "pt", "nl", "tr", "pl", "ru", "fa", "ar")
    for width in ("wide", "abbreviated")
}
DATES = {
    "day first": lambda day: f"{day:%d/%m/%Y}",
    "month first": lambda day: f"{day.month}/{day.day}/{day:%y}",
    "dotted with time": lambda day: f"{day:%d.%m.%Y} 08:15:00",
    "ISO with time": lambda day: f"{day}T08:15:00Z",
    "compact": lambda day: int(f"{day:%Y%m%d}"),
    "in words": lambda day: f"{day:%A, %B} {day.day}, 2027",
    "Oracle": lambda day: f"{day:%d-%b-%y}".upper(),
    "serial": lambda day: (day - date(1899, 12, 30)).days,
    "Iranian": lambda day: jdatetime.date.fromgregorian(date=day).strftime("%Y/%m/%d").translate(PERSIAN_DIGITS),
}
QUANTITIES = {
    "dash for zero": lambda q: q or " – ",
    "empty for zero": lambda q: q or None,
    "padded": lambda q: f" {q:06.0f} ",
    "three decimals": lambda q: f"{q:.3f}".replace(".", ","),
    "Persian": lambda q: f"{q:.1f}".translate(PERSIAN_DIGITS),
    "Arabic": lambda q: f"{q:.0f}".translate(ARABIC_DIGITS),
    "with the unit": lambda q: f"{q:.0f} units",
}


@pytest.mark.parametrize("name", HEADINGS)
def test_ways_to_name_months(name, mashhad):
    across = wide(mashhad, HEADINGS[name])
    down = [["Month", *(c.name for c in mashhad.customers)], *turned(across)[1:]]
    for rows in (across, down, [[str(cell) for cell in row] for row in across]):
        assert demand_of(accepted(with_demand(mashhad, 7.0), rows).case) == demand_of(mashhad)


@pytest.mark.parametrize("name", DATES)
def test_ways_to_write_dates(name, check, mashhad):
    check([["Customer", "Date", "Quantity"], *orders(mashhad, DATES[name])])


@pytest.mark.parametrize("name", QUANTITIES)
def test_ways_to_write_quantities(name, check, mashhad):
    check(wide(mashhad, shown=QUANTITIES[name]))
