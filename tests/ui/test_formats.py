from datetime import date

import pytest
from PySide6.QtCore import QLocale

from freshroute.model.data.fields import fields_of
from freshroute.model.data.sites import Customer
from freshroute.ui.inputs.sheets import cell_text
from freshroute.ui.look import formats

FIELDS = {field.name: field for field in fields_of(Customer)}


@pytest.mark.parametrize(
    ("locale", "text", "value"),
    [
        ("en_US", "1,234", 1234),
        ("de_DE", "1,234", 1.234),
        ("de_DE", "1.234", 1234),
        ("de_DE", "1.234.567,5", 1234567.5),
        ("de_DE", "36.29807", 36.29807),
        ("de_DE", "0.125", 0.125),
        ("en_US", "1,5", 1.5),
        ("fr_FR", "1\u202f234,5 €", 1234.5),
        ("de_CH", "1’234.5", 1234.5),
        ("en_IN", "12,34,567", 1234567),
        ("fa_IR", "\u200f۱٬۲۳۴٫۵", 1234.5),
        ("en_US", " 40% ", 0.4),
        ("en_US", "−2e3", -2000),
    ],
)
def test_numbers_are_read_as_the_locale_writes_them(locale, text, value):
    QLocale.setDefault(QLocale(locale))
    assert formats.parse_number(text) == value


@pytest.mark.parametrize("text", ["", "abc", "nan", "inf", "1e999", "1,2,3", "1,234,5", "12 34", "=1+1", "1_000", "²"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match="is not a number"):
        formats.parse_number(text)


@pytest.mark.parametrize("locale", ["en_US", "de_DE", "fr_FR", "fa_IR", "ar_EG", "hu_HU", "ko_KR", "bg_BG", "C"])
def test_what_is_shown_reads_back(locale):
    QLocale.setDefault(QLocale(locale))
    for value in (0, 1.125, 1234, -1234567.25):
        assert formats.parse_number(formats.trimmed(value, 3)) == formats.parse_number(formats.exact(value)) == value
    assert formats.parse_day(formats.day(date(2027, 2, 3))) == formats.parse_day("2027-02-03") == date(2027, 2, 3)


@pytest.mark.parametrize(
    ("text", "hours"),
    [("8", 8), ("8:30", 8.5), ("8:30:00 PM", 20.5), ("12 am", 0), ("01:15 +1", 25.25), ("8.5", 8.5), ("۰۸:۳۰", 8.5)],
)
def test_clock_times(text, hours):
    assert formats.parse_clock(text) == hours


@pytest.mark.parametrize("text", ["8.20", "8.50", "8:75", "875", "13 pm", "-", "soon"])
def test_an_unclear_time_is_not_guessed(text):
    with pytest.raises(ValueError, match="write it like 08:30"):
        formats.parse_clock(text)


@pytest.mark.parametrize("text", ["1405/13/01", "2027-02-30", "31/1/2027", "next week"])
def test_what_is_no_date_in_the_locale_is_refused(text):
    with pytest.raises(ValueError, match="is not a date"):
        formats.parse_day(text)


def test_a_tooltip_shows_markup_as_text():
    assert formats.tooltip("<b>A & B</b>") == "<qt>&lt;b&gt;A &amp; B&lt;/b&gt;</qt>"


@pytest.mark.parametrize(
    "pattern", ["dd-MMM-yyyy", "yyyy-MMM-dd", "MMM d, yyyy", "ddd M/d/yyyy", "dddd, d MMMM yyyy", "d 'de' MMM yyyy"]
)
@pytest.mark.parametrize("locale", ["en_US", "en_GB", "de_DE", "es_ES", "fa_IR", "ja_JP"])
def test_dates_read_back_in_any_windows_short_date(monkeypatch, locale, pattern):
    QLocale.setDefault(QLocale(locale))
    monkeypatch.setattr(formats, "date_pattern", lambda: pattern)
    for day in (date(2027, month, 3) for month in range(1, 13)):
        assert formats.parse_day(formats.day(day)) == day


@pytest.mark.parametrize(
    ("locale", "text"),
    [
        ("en_US", "02-Mar-27"),
        ("en_US", "Tuesday, March 2, 2027"),
        ("en_US", "3/2/2027 12:00:00 AM"),
        ("en_US", "2027-03-02T00:00"),
        ("de_DE", "02. Mär 27"),
        ("fr_FR", "02-mars-27"),
        ("ja_JP", "2027年3月2日"),
    ],
)
def test_dates_as_excel_shows_them(locale, text):
    QLocale.setDefault(QLocale(locale))
    assert formats.parse_day(text) == date(2027, 3, 2)


@pytest.mark.parametrize("text", ["Mar-27", "2 Mar", "31-Feb-27", "2-Xyz-27", "3/2 8:30"])
def test_part_of_a_date_is_not_guessed_at(text):
    with pytest.raises(ValueError, match="is not a date"):
        formats.parse_day(text)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("service_hours", "-", 0),
        ("service_hours", "0:15", 0.25),
        ("holding_cost", " $-   ", (0, 0, 0)),
        ("storage", " -   ", 0),
        ("window", "-", None),
        ("window", "8:00-0:00", (8, 24)),
        ("window", "8:00-24:00:00", (8, 24)),
        ("name", "-", "-"),
    ],
)
def test_cells_as_excel_copies_them(name, text, value):
    assert cell_text.parsed(FIELDS[name], text) == value


def test_a_typed_dash_is_not_guessed_where_empty_has_a_meaning():
    with pytest.raises(ValueError, match="could mean 0 or 'no limit'"):
        cell_text.parsed(FIELDS["storage"], "-")
