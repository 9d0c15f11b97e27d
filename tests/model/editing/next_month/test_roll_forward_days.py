from dataclasses import replace
from datetime import date

import pytest

from freshroute import Status, solve
from freshroute.model.data.calendar import later_file_name, make_periods
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.policies import Co2Limits, Rules
from freshroute.model.data.project import Project
from freshroute.model.data.sites import PeriodChange
from freshroute.model.editing.case_edits import remove_rows, update_rows
from freshroute.model.editing.next_month.estimated_demand import with_estimates
from freshroute.model.editing.next_month.expected_stock import expected_stock
from freshroute.model.editing.next_month.roll_forward import added_periods, roll_forward, usually_added, usually_closed
from tests.daily_cases import month_of_days, weekly_demand


def next_month(case, rule="repeat", **options):
    closed = usually_closed(case, case.periods[20].start)
    counts = [0.0] * len(case.sites)
    rolled = roll_forward(Project(case=case), closed, counts, usually_added(case, closed), rule, **options)
    return with_estimates(rolled.case, ())


@pytest.mark.parametrize("rule", ["repeat", "average"])
@pytest.mark.parametrize("month", range(1, 13))
def test_every_month_rolls_into_the_next_by_weekday(month, rule):
    assert next_month(month_of_days(2027, month), rule) == month_of_days(2027 + month // 12, month % 12 + 1)


@pytest.mark.parametrize("rule", ["repeat", "average"])
@pytest.mark.parametrize("day", [1, 10, 29, 31])
def test_a_holiday_does_not_repeat(day, rule):
    case = month_of_days(2027, 3, lambda row, when: 0.0 if when.day == day else weekly_demand(row, when))
    holiday = case.periods[day - 1].name
    shut = {
        row: {
            "by_period": (
                *(c for c in shop.by_period if c.period != holiday),
                PeriodChange(period=holiday, closed=True),
            )
        }
        for row, shop in enumerate(case.customers)
    }
    project = update_rows(Project(case=case), "periods", {day - 1: {"production_capacity": 0.0}})
    assert next_month(update_rows(project, "customers", shut).case, rule) == month_of_days(2027, 4)


def test_fortnightly_orders_keep_their_rhythm():
    def fortnightly(row, day):
        return 50.0 if day.toordinal() % 14 == 1 else 0.0

    assert next_month(month_of_days(2027, 3, fortnightly)) == month_of_days(2027, 4, fortnightly)


def test_a_month_without_weekends_is_followed_by_one():
    def working_days(month):
        case = month_of_days(2027, month)
        weekends = [index for index, day in enumerate(case.periods) if day.start.weekday() > 4]
        return remove_rows(Project(case=case), "periods", weekends).case

    assert next_month(working_days(4)) == working_days(5)


def test_closing_a_week_adds_a_week():
    assert usually_added(month_of_days(2027, 3), 7) == 7


@pytest.mark.parametrize(
    ("last", "first"), [("2027-03-31", "2027-04-01"), ("31.03.2027", "01.04.2027"), ("31 Mar", "1 Apr")]
)
def test_days_named_by_their_dates_go_on_into_the_next_month(last, first):
    case = replace(month_of_days(2027, 3), customers=())
    case = replace(case, periods=(replace(case.periods[-1], name=last),))
    assert added_periods(case, 1, 1)[0].name == first


def test_a_shutdown_in_the_last_month_does_not_repeat(mashhad):
    periods = tuple(replace(period, production_capacity=900.0 * (period.name != "Dec")) for period in mashhad.periods)
    assert added_periods(replace(mashhad, periods=periods), 1, 1)[0].production_capacity == 900


def test_co2_limits_are_scaled_only_on_request():
    limits = Co2Limits(production=Fuzzy(280, 560, 840), transport=2800.0, per_route=90.0)
    case = replace(month_of_days(2027, 2), co2_limits=limits)
    assert next_month(case).co2_limits == limits
    scaled = Co2Limits(production=Fuzzy(310, 620, 930), transport=3100.0, per_route=90.0)
    assert next_month(case, scale_co2=True).co2_limits == scaled


@pytest.mark.parametrize(("planned", "count"), [(0.4, 0), (20.7, 20), (19.5, 20), (23.3, 20)])
def test_the_suggested_count_leaves_a_plan_where_a_fraction_leaves_none(planned, count):
    case = month_of_days(2027, 3, lambda *_: 30.0, shops=2)
    full = tuple(replace(shop, storage=30.0, by_period=()) for shop in case.customers)
    project = Project(case=replace(case, customers=full, rules=Rules(storage="after_delivery")))
    fractional = roll_forward(project, 31, [0.6, planned, 0.0], 2, "repeat")
    assert expected_stock(fractional) == (0, count, 0)
    assert solve(fractional.case, time_limit=60).status is Status.INFEASIBLE
    assert solve(roll_forward(project, 31, [0.0, count, 0.0], 2, "repeat").case, time_limit=60).evaluation.valid


@pytest.mark.parametrize(
    ("stem", "later"),
    [
        ("Dairy March 2027", "Dairy April 2027"),
        ("2027-03 routes", "2027-04 routes"),
        ("plan_mar_2027", "plan_Apr_2027"),
        ("Dairy March", "Dairy April"),
        ("March Foods", "March Foods 2027-04"),
        ("Denmar", "Denmar 2027-04"),
    ],
)
def test_the_next_file_is_named_after_its_month(stem, later):
    assert later_file_name(stem, *make_periods(date(2027, 3, 1), "month", 2)) == later


def test_undated_periods_name_the_file_themselves():
    assert later_file_name("Mashhad Feb", Period(name="Feb"), Period(name="Mar")) == "Mashhad Mar"


def test_a_month_whose_orders_end_before_its_last_day_is_followed_by_the_whole_next_one():
    case = remove_rows(Project(case=month_of_days(2027, 1)), "periods", [0, 30]).case
    closed = usually_closed(case, case.periods[20].start)
    added = added_periods(case, closed, usually_added(case, closed))
    assert (closed, added[0].name, added[-1].name) == (29, "Sun 31 Jan 2027", "Sun 28 Feb 2027")
