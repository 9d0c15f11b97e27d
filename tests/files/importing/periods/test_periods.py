from dataclasses import replace
from datetime import date

import pytest

from freshroute.model.data.calendar import make_periods
from freshroute.model.data.period import Period
from tests.spreadsheets import MONTHS, accepted, asked, demand_of, with_demand

LIST = ["Customer", "Date", "Qty"]


def with_periods(case, periods):
    periods = tuple(Period(name=period) if isinstance(period, str) else period for period in periods)
    return with_demand(replace(case, periods=periods), 7.0)


@pytest.mark.parametrize(
    ("periods", "labels"),
    [
        (make_periods(date(2026, 12, 1), "month", 3), [date(2026, 12, 31), "Jan-27", 202702]),
        (make_periods(date(2027, 1, 4), "week", 3), [date(2027, 1, 10), "2027-W02", "KW 3"]),
        (make_periods(date(2027, 1, 4), "day", 3), ["2027-01-04", "Tue 5 Jan 2027", "6-Jan"]),
        (["Nov", "Dec", "Jan"], [202611, date(2026, 12, 9), "01/2027"]),
        (["Jan 2027", "Feb 2027", "Jan 2028"], [202701, "Feb", "Jan-28"]),
        (["Week 1", "Week 2", "Week 3"], ["W01", date(2027, 1, 11), "wk3"]),
        (["P1", "P2", "P3"], ["Period 1", "p 2", "March"]),
        (["Spring", "Summer", "Autumn"], ["spring", "SUMMER", 3]),
        (["فروردین", "اردیبهشت", "خرداد"], ["Farvardin", "۱۴۰۶/۰۲/۱۵", 140603]),
    ],
)
def test_labels_find_their_periods_in_any_kind_of_plan(periods, labels, mashhad):
    rows = [LIST, *(["Kalat", label, n] for n, label in enumerate(labels, 1))]
    assert demand_of(accepted(with_periods(mashhad, periods), rows).case)["Kalat"] == (1, 2, 3)


@pytest.mark.parametrize("periods", [make_periods(date(2027, 1, 1), "month", 2), MONTHS[:2]])
def test_rows_outside_the_horizon(periods, mashhad):
    short, rows = with_periods(mashhad, periods), [LIST, ["Kalat", date(2027, 1, 9), 1], ["Kalat", date(2027, 3, 1), 2]]
    assert "B3: '2027-03-01' is outside the plan" in asked(short, rows)
    reading = accepted(short, rows, skip=("outside",))
    assert demand_of(reading.case)["Kalat"][:2] == (1, 7)
    assert any("outside the plan: 1, the first at sheet 'Sheet1', cell B3" in note for note in reading.notes)


def test_months_do_not_fall_into_weeks(mashhad):
    weeks = with_periods(mashhad, make_periods(date(2027, 1, 4), "week", 5))
    assert "cannot be placed" in asked(weeks, [["Customer", "CALMONTH", "Qty"], ["Kalat", 202701, 1]])
    assert demand_of(accepted(weeks, [["Customer", "CALWEEK", "Qty"], ["Kalat", 202702, 1]]).case)["Kalat"][:2] == (
        7,
        1,
    )
