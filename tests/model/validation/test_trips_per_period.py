from dataclasses import replace
from datetime import date

import pytest

from freshroute.model.data.calendar import make_periods
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Plant
from freshroute.model.editing.case_edits import set_periods
from freshroute.model.editing.new_case import new_case, new_rows
from freshroute.model.validation.input_checks import doubts
from tests.study_cases import TWO_SHOPS

START = date(2027, 1, 1)


def case_with(step, trips):
    truck = replace(TWO_SHOPS.trucks[0], trips_per_period=trips)
    return replace(TWO_SHOPS, periods=make_periods(START, step, 2), trucks=(truck,))


@pytest.mark.parametrize(
    ("step", "trips", "told"),
    [
        ("day", 2, "2 now counts as 1 in every period,"),
        ("month", 30, "30 now counts as 28 in Feb 2027,"),
        ("month", 40, "40 now counts as 28 in Feb 2027, and is cut in 1 more,"),
    ],
)
def test_more_trips_than_days_is_a_doubt_that_says_what_counts(step, trips, told):
    (doubt,) = doubts(case_with(step, trips))
    assert str(doubt).startswith(f"trucks, row 1 (Van), trips_per_period: {told}")


def test_trips_that_fit_and_undated_periods_raise_no_doubt():
    assert not doubts(case_with("week", 7))
    assert not doubts(replace(case_with("day", 9), periods=TWO_SHOPS.periods))


def test_new_cases_and_truck_rows_start_with_trips_that_fit():
    week, stub = make_periods(START, "week", 2)
    assert new_case("", Plant(), (week, replace(stub, end=date(2027, 1, 10)))).trucks[0].trips_per_period == 3
    assert new_rows(case_with("day", 20), "trucks", 1, 1)[0].trips_per_period == 1


def test_shorter_periods_lower_the_starting_value_but_not_the_users_own():
    months, days = new_case("", Plant(), make_periods(START, "month", 2)), make_periods(START, "day", 2)
    assert set_periods(Project(case=months), days).case.trucks[0].trips_per_period == 1
    assert set_periods(Project(case=replace(months, assumed=())), days).case.trucks[0].trips_per_period == 20
