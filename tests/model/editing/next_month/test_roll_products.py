from dataclasses import replace
from datetime import date

import pytest

from freshroute.model.data.project import Project
from freshroute.model.data.trucks import FleetChange
from freshroute.model.editing.next_month.counts import shelves_of, with_total
from freshroute.model.editing.next_month.expected_stock import planned_stock
from freshroute.model.editing.next_month.roll_forward import roll_forward
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.validation.mistakes import case_problems
from tests.small_dairy import DAIRY, every_other_day, with_row


def test_the_rest_of_the_plan_stays_valid_with_its_dates_on_the_planned_stock():
    plan = every_other_day()
    stock = planned_stock(DAIRY, evaluate(DAIRY, plan), 3)
    assert stock[1] == {"Milk": 20, "Cheese": 5}
    rolled = roll_forward(Project(case=DAIRY, plan=plan), 3, stock, 0, "none")
    assert evaluate(rolled.case, rolled.plan).broken == ()
    assert rolled.plan.routes == plan.routes[3:]


def test_line_hours_and_orders_go_by_weekday_and_one_offs_do_not_repeat():
    case = with_row(DAIRY, "lines", 0, hours=(8, 8, 8, 8, 8, 4, 0))
    case = with_row(case, "trucks", 0, by_period=(FleetChange(case.periods[1].name, 1),))
    case = replace(case, plant=replace(case.plant, holidays=(date(2027, 2, 1), date(2027, 3, 10))))
    rolled = roll_forward(Project(case=case), 7, [0, 0, 0], 7, "repeat").case
    assert not case_problems(rolled)
    assert rolled.lines[0].hours == (8, 8, 8, 8, 8, 4, 0)
    assert rolled.trucks[0].by_period == ()
    assert rolled.plant.holidays == (date(2027, 3, 10),)
    assert rolled.customers[0].demand == case.customers[0].demand
    assert rolled.customers[1].demand == {"Milk": (10, 10, 0, 10, 10, 10, 10)}


@pytest.mark.parametrize(("total", "batches"), [(35, (0, 30, 5)), (20, (0, 20, 0)), (44, (0, 34, 10))])
def test_a_count_takes_its_ages_from_the_plan(total, batches):
    assert with_total((0, 30, 10), total) == batches


def test_a_customer_that_orders_has_nothing_to_count():
    assert shelves_of(DAIRY) == [(0, 0), (0, 1), (1, 0), (1, 1)]
