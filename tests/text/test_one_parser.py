"""A form is read alike when it is typed or pasted, in a case workbook and in an imported file."""

from datetime import date

import pytest
from PySide6.QtCore import QLocale

from freshroute.files.case_workbook.cells_in import CellReader
from freshroute.files.importing.readers.grid import Place
from freshroute.model.data.fields import fields_of
from freshroute.model.data.period import Period
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer, Plant
from freshroute.text import dates, numbers, times
from freshroute.ui.inputs.sheets import cell_text

FIELDS = {field.name: field for record in (Plant, Product, Period, Customer) for field in fields_of(record)}
MARCH_2 = date(2027, 3, 2)


@pytest.fixture(autouse=True)
def american_locale():
    before = QLocale()
    QLocale.setDefault(QLocale("en_US"))
    yield
    QLocale.setDefault(before)


def typed_and_in_workbook(name, text):
    return {cell_text.parsed(FIELDS[name], text), CellReader().value(FIELDS[name], text, Place("Sheet", 0, 0))}


@pytest.mark.parametrize(
    ("text", "value"),
    [("1 234,5", 1234.5), ("1.234.567", 1234567), ("۱٬۲۳۴٫۵", 1234.5), ("(12)", -12), ("12-", -12), ("'12", 12)],
)
def test_numbers(text, value):
    assert typed_and_in_workbook("opening_stock", text) == {numbers.readings(text).given(None)} == {value}


@pytest.mark.parametrize(("text", "value"), [("₹ 12", 12), ("12,5 €", 12.5), ("40%", 0.4), ("۴۰٪", 0.4)])
def test_money_and_shares_are_numbers_in_a_field_but_not_in_a_table_of_demand(text, value):
    assert typed_and_in_workbook("opening_stock", text) == {value}
    assert not numbers.is_number(text)


def test_a_raised_digit_is_no_part_of_a_number():
    assert not numbers.is_number("120¹")


@pytest.mark.parametrize(
    ("text", "hours"),
    [("8.30", 8.5), ("830", 8.5), ("8h30", 8.5), ("8.30 Uhr", 8.5), ("noon", 12), ("8 pm", 20), ("1:00 +10", 241)],
)
def test_clock_times(text, hours):
    assert typed_and_in_workbook("earliest_departure", text) == {times.clock_time(text)} == {hours}


@pytest.mark.parametrize(("text", "hours"), [("0:15", 0.25), ("90 min", 1.5), ("1h30", 1.5)])
def test_durations(text, hours):
    assert typed_and_in_workbook("service_hours", text) == {times.stated_duration(text)} == {hours}


@pytest.mark.parametrize(("text", "window"), [("8 to 12", (8, 12)), ("1-5 PM", (13, 17)), ("von 8 bis 12", (8, 12))])
def test_windows(text, window):
    assert cell_text.parsed(FIELDS["window"], text) == times.clock_range(text) == window


@pytest.mark.parametrize(
    "text",
    ["2027-03-02 08:30", "20270302", "2. März 2027", "mardi 2 mars 2027", "02-Mar-27", "1405/12/11", "2027年3月2日"],
)
def test_dates(text):
    assert typed_and_in_workbook("start", text) == {dates.meanings(text).any.date} == {MARCH_2}


def test_a_date_that_lost_its_format():
    assert typed_and_in_workbook("start", "46448") == {MARCH_2}


@pytest.mark.parametrize(
    ("order", "text"), [("dMy", "2/3/27"), ("Mdy", "3/2/27"), ("yMd", "27/3/2"), ("dMy", "02032027")]
)
def test_only_a_locale_settles_the_order_of_day_and_month(order, text):
    assert dates.whole_date(text, order) == MARCH_2
    assert dates.whole_date("2/3/2027") is None


@pytest.mark.parametrize(("language", "text", "month"), [("th_TH", "3-มี.ค.-27", 3), ("hi_IN", "3-जन॰-27", 1)])
def test_months_that_differ_only_in_a_mark(language, text, month):
    assert dates.whole_date(text, "dMy", language) == date(2027, month, 3)


def test_a_percent_sign_in_front_is_not_dropped():
    assert numbers.typed_number("%30", "comma") is None
