from datetime import date
from itertools import pairwise

import pytest

from freshroute.model.data.calendar import following_periods, make_periods
from freshroute.model.data.period import Period


def spans(periods):
    return [(period.name, period.start.isoformat(), period.end.isoformat()) for period in periods]


def test_months_cross_the_year_and_a_leap_february():
    assert spans(make_periods(date(2027, 12, 1), "month", 3)) == [
        ("Dec 2027", "2027-12-01", "2027-12-31"),
        ("Jan 2028", "2028-01-01", "2028-01-31"),
        ("Feb 2028", "2028-02-01", "2028-02-29"),
    ]


@pytest.mark.parametrize("step", ["month", "week", "day"])
@pytest.mark.parametrize("start", [date(2026, 12, 28), date(2027, 1, 31), date(2027, 3, 21)])
def test_periods_leave_no_gap_and_have_distinct_names(start, step):
    periods = make_periods(start, step, 60)
    periods += following_periods(periods, 60)
    assert periods[0].start == start
    assert {(later.start - earlier.end).days for earlier, later in pairwise(periods)} == {1}
    assert len({period.name for period in periods}) == 120
    assert not any("(" in period.name for period in periods)


def test_following_periods_take_the_last_ones_terms_and_keep_its_naming():
    last = Period(name="P3", production_capacity=500, start=date(2027, 1, 4), end=date(2027, 1, 17))
    (period,) = following_periods([last], 1)
    assert spans([period]) == [("P4", "2027-01-18", "2027-01-31")]
    assert period.production_capacity == 500


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Nov"], ["Dec", "Jan"]),
        (["Jan", "Dec"], ["Jan (2)", "Feb"]),
        (["December 2027"], ["January 2028", "February 2028"]),
        (["Dec-27"], ["Jan-28", "Feb-28"]),
        (["2027-12"], ["2028-01", "2028-02"]),
        (["Week 9 2027"], ["Week 10 2027", "Week 11 2027"]),
        (["اسفند"], ["فروردین", "اردیبهشت"]),
        (["Summer"], ["Summer 2", "Summer 3"]),
        ([], ["Period 1", "Period 2"]),
    ],
)
def test_undated_periods_go_on_by_name(names, expected):
    assert [period.name for period in following_periods([Period(name=name) for name in names], 2)] == expected
