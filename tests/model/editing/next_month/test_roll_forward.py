from dataclasses import replace

import pytest

from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.data.sites import PeriodChange
from freshroute.model.editing import plan_edits
from freshroute.model.editing.next_month.expected_stock import planned_stock
from freshroute.model.editing.next_month.roll_forward import roll_forward
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.validation.mistakes import case_problems, plan_problems

COUNTS = [float(site) for site in range(11)]


@pytest.fixture
def project(mashhad, mashhad_plan):
    return Project(case=mashhad, plan=replace(mashhad_plan, lower_bound=1.0))


def test_past_periods_go_and_new_ones_follow(project):
    rolled = roll_forward(project, 2, COUNTS, 3, "repeat")
    assert [period.name for period in rolled.case.periods][-4:] == ["Dec", "Jan", "Feb", "Mar (2)"]
    assert [site.opening_stock for site in rolled.case.sites] == COUNTS
    assert rolled.plan.production == (*project.plan.production[2:], 0, 0, 0)
    assert rolled.plan.routes == tuple(route for route in project.plan.routes if route.period not in ("Jan", "Feb"))
    assert (rolled.plan_outdated, rolled.plan.lower_bound) == (True, None)
    assert not case_problems(rolled.case)
    assert not plan_problems(rolled.case, rolled.plan)


@pytest.mark.parametrize(("rule", "expected"), [("repeat", (215, 602)), ("average", (253, 253)), ("none", (0, 0))])
def test_new_periods_get_demand_by_the_chosen_rule(project, rule, expected):
    demand = roll_forward(project, 1, COUNTS, 2, rule).case.customers[0].demand
    assert demand == (*project.case.customers[0].demand[1:], *expected)


def test_the_rest_of_the_plan_runs_the_same_when_the_counts_are_as_planned(project):
    before = evaluate(project.case, project.plan)
    rolled = roll_forward(project, 3, planned_stock(project.case, before, 3), 0, "none")
    after = evaluate(rolled.case, rolled.plan)
    assert after.valid
    assert [steps[0].closing for steps in after.stock] == pytest.approx([s[3].closing for s in before.stock], abs=1e-6)


def test_a_reused_name_inherits_no_lock_or_closure(project):
    first, *others = project.case.customers
    closures = (PeriodChange(period="Jan", closed=True), PeriodChange(period="May", closed=True))
    case = replace(project.case, customers=(replace(first, by_period=closures), *others))
    plan = plan_edits.lock_period(plan_edits.lock_period(project.plan, "Jan", True), "Feb", True)
    rolled = roll_forward(Project(case=case, plan=plan), 1, COUNTS, 1, "none")
    assert rolled.plan.locked_periods == {"Feb"}
    assert rolled.case.customers[0].by_period == closures[1:]


def test_a_whole_year_can_be_closed_without_a_plan(mashhad):
    rolled = roll_forward(Project(case=mashhad), 12, COUNTS, 12, "repeat")
    assert rolled.case.periods == mashhad.periods
    assert rolled.case.customers[3].demand == mashhad.customers[3].demand
    assert (rolled.plan, rolled.plan_outdated) == (None, False)


@pytest.mark.parametrize(
    ("closed", "counts", "added", "cause"),
    [(0, COUNTS, 1, "can be closed"), (12, COUNTS, 0, "nothing to plan"), (1, COUNTS[1:], 1, "10 stock counts")],
)
def test_an_impossible_roll_is_refused(project, closed, counts, added, cause):
    with pytest.raises(InputError, match=cause):
        roll_forward(project, closed, counts, added, "none")
