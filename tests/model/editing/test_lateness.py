from dataclasses import replace

import pytest

from freshroute.model.data.fuzzy import ZERO, Fuzzy
from freshroute.model.data.project import Project
from freshroute.model.data.sites import PeriodChange, Window
from freshroute.model.editing.case_edits import charge_lateness, update_rows, update_settings
from freshroute.model.editing.lateness import guessed_lateness_cost, has_windows, late_of_all
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.validation.free_windows import free_windows
from freshroute.model.validation.input_checks import doubts
from tests.study_cases import DAY_BY_DAY, TIGHT_SHOPS, TWO_SHOPS, with_customers


def costs(project):
    return [customer.lateness_cost.likely for customer in project.case.customers]


def test_a_stop_is_late_once_its_printed_time_is():
    assert late_of_all(evaluate(TIGHT_SHOPS, DAY_BY_DAY).trips) == "0 of 4"
    closes = TIGHT_SHOPS.customers[1].window.closes - 1 / 60
    evaluation = evaluate(with_customers(TWO_SHOPS, window=Window(0, closes)), DAY_BY_DAY)
    assert (evaluation.late_stops, late_of_all(evaluation.trips)) == (2, "2 of 4")
    assert evaluate(with_customers(TWO_SHOPS, window=Window(0, 0.3)), DAY_BY_DAY).late_stops == 0


@pytest.mark.parametrize(
    ("per_km", "per_trip", "guess"), [(1, 0, 500), (5000, 0, 2_000_000), (0.001, 0, 0.5), (0, 70, 1000), (0, 0, 5000)]
)
def test_the_guess_is_on_the_scale_of_the_cases_costs(per_km, per_trip, guess):
    truck = replace(TWO_SHOPS.trucks[0], cost_per_km=per_km, cost_per_trip=per_trip)
    assert guessed_lateness_cost(replace(TWO_SHOPS, trucks=(truck,))) == Fuzzy.crisp(guess)


def test_a_lateness_cost_of_the_users_own_is_kept_and_lent_to_others():
    project = update_rows(Project(case=TIGHT_SHOPS), "customers", {0: {"lateness_cost": Fuzzy(20, 30, 50)}})
    assert [c.lateness_cost for c in charge_lateness(project, [0, 1]).case.customers] == [Fuzzy(20, 30, 50)] * 2
    assert charge_lateness(project, [0]) is project


def test_a_guess_follows_the_trucks_costs_and_a_typed_figure_does_not():
    project = charge_lateness(Project(case=TIGHT_SHOPS), [0, 1])
    assert project.case.is_assumed("customers", "lateness_cost")
    project = update_rows(project, "customers", {1: {"lateness_cost": Fuzzy.crisp(40)}})
    assert costs(update_rows(project, "trucks", {0: {"cost_per_km": 5000}})) == [2_000_000, 40]
    known = replace(project, case=replace(project.case, assumed=()))
    assert costs(update_rows(known, "trucks", {0: {"cost_per_km": 5000}})) == [500, 40]


@pytest.mark.parametrize(
    "values",
    [
        {"window": Window(8, 9)},
        {"by_period": (PeriodChange(period="Tue", window=Window(8, 9)),)},
        {
            "window": Window(8, 9),
            "lateness_cost": Fuzzy.crisp(9),
            "by_period": (PeriodChange(period="Tue", lateness_cost=ZERO),),
        },
    ],
)
def test_free_windows_are_one_doubt_until_they_are_charged_or_hard(values):
    project = Project(case=with_customers(TWO_SHOPS, **values))
    (doubt,) = doubts(project.case)
    assert has_windows(project.case)
    assert "costs nothing here and at 1 more customer," in doubt.message
    assert not doubts(charge_lateness(project, free_windows(project.case)).case)
    assert not doubts(update_settings(project, "rules", {"hard_windows": True}).case)


def test_a_window_that_never_holds_is_no_doubt():
    changes = (PeriodChange(period="Mon", closed=True), PeriodChange(period="Tue", any_time=True))
    assert not doubts(with_customers(TIGHT_SHOPS, by_period=changes))
