from datetime import date

import pytest
from PySide6.QtCore import QLocale

from freshroute.ui import formats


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


@pytest.mark.parametrize("text", ["8.30", "8:75", "830", "13 pm", "noon"])
def test_an_unclear_time_is_not_guessed(text):
    with pytest.raises(ValueError, match="write it like 08:30"):
        formats.parse_clock(text)


@pytest.mark.parametrize("text", ["1405/10/01", "2027-02-30", "next week"])
def test_what_is_no_gregorian_date_is_refused(text):
    with pytest.raises(ValueError, match="is not a date"):
        formats.parse_day(text)


def test_a_tooltip_shows_markup_as_text():
    assert formats.tooltip("<b>A & B</b>") == "<qt>&lt;b&gt;A &amp; B&lt;/b&gt;</qt>"
