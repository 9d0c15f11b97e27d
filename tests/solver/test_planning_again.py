"""Planning from the plan that an edit has left behind."""

import random
from dataclasses import replace

import pytest

from freshroute.analysis.tradeoff.front import solve_for
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Window
from freshroute.model.editing.case_edits import insert_rows, remove_rows, update_rows, update_settings
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver import solve
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.results import Status
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.data.solution import plan_of, solution_of
from freshroute.solver.mip.linear import LinearModel
from freshroute.solver.mip.proof import tightening_models
from freshroute.solver.run import solve_with
from tests.random_cases import random_case
from tests.solver.in_process import solved
from tests.solver.small_cases import AMPLE, plain_case, searched


def test_a_hint_outside_the_bounds_does_no_harm():
    model = LinearModel()
    made = model.variable(2, 5, cost=1, integer=True)
    assert model.minimise(None, {made: 300}).values == [2]


@pytest.mark.parametrize("workers", [1, 2])
def test_after_deleting_a_customer_that_stores_nothing(workers):
    case = plain_case([(100, 100)] * 3)
    case = replace(case, customers=tuple(replace(customer, storage=0) for customer in case.customers))
    edited = remove_rows(Project(case=case, plan=solve(case, time_limit=AMPLE).plan), "customers", [1])
    result = solve(edited.case, time_limit=AMPLE, workers=workers, start=edited.plan)
    assert (result.failure, result.status, result.plan.production) == ("", Status.OPTIMAL, (200, 200))


def edited_at_random(project, rng):
    case = project.case
    customer, period, truck = (rng.randrange(len(rows)) for rows in (case.customers, case.periods, case.trucks))
    scaled = tuple(round(units * rng.choice([0, 0.3, 1.5])) for units in case.customers[customer].demand)
    newcomer = replace(case.customers[customer], name=f"New {rng.random()}", by_period=())
    edits = [
        lambda: update_rows(project, "customers", {customer: {"demand": scaled}}),
        lambda: update_rows(project, "customers", {customer: {"storage": 0, "safety_stock": 0, "opening_stock": 0}}),
        lambda: update_rows(project, "customers", {customer: {"opening_stock": rng.uniform(0, 90)}}),
        lambda: update_rows(project, "customers", {customer: {"window": Window(9, 10)}}),
        lambda: update_rows(project, "periods", {period: {"production_capacity": rng.randint(20, 200)}}),
        lambda: update_rows(project, "periods", {period: {"production_minimum": 15}}),
        lambda: update_rows(project, "trucks", {truck: {"capacity": rng.randint(60, 200)}}),
        lambda: update_rows(project, "trucks", {truck: {"count": rng.randint(1, 3)}}),
        lambda: update_settings(project, "rules", {"max_visits": 1, "minimum_drop": rng.choice([0, 20])}),
        lambda: update_settings(project, "product", {"whole_units": not case.product.whole_units}),
        lambda: insert_rows(project, "customers", [newcomer]),
    ]
    for table, row in (("customers", customer), ("customers", customer), ("periods", period), ("trucks", truck)):
        if len(getattr(case, table)) > 1:
            edits.append(lambda table=table, row=row: remove_rows(project, table, [row]))
    return rng.choice(edits)()


def on_a_map(case, rng):
    """With coordinates, a new customer needs no distances typed."""
    sites = [replace(site, latitude=rng.uniform(50, 50.6), longitude=rng.uniform(8, 8.9)) for site in case.sites]
    return replace(case, plant=sites[0], customers=tuple(sites[1:]), distances=None, travel_hours=None)


def test_the_models_take_any_old_plan_as_a_hint():
    with_plan = 0
    for seed in range(40):
        rng = random.Random(seed)
        case = on_a_map(random_case(seed, customers=3, periods=2), rng)
        project = edited_at_random(Project(case=case, plan=plan_of(case, searched(case).current(), None)), rng)
        instance, old = instance_of(project.case), solution_of(project.case, project.plan)
        hinted, unhinted = (next(tightening_models(instance)).solve(AMPLE, start) for start in (old, None))
        assert hinted[1] == pytest.approx(unhinted[1], rel=1e-5), seed
        with_plan += hinted[0] is not None
    assert with_plan > 20


@pytest.mark.parametrize("seed", [0, 3, 4])
def test_any_edit_can_be_planned_from_the_old_plan(seed):
    rng = random.Random(seed)
    project, planned = Project(case=on_a_map(random_case(seed, customers=3, periods=2), rng)), 0
    for step in range(6):
        edited = edited_at_random(project, rng) if step else project
        result = solved(edited.case, 1500, start=edited.plan, lists_routes=True)
        if result.plan is None:
            assert result.status is Status.INFEASIBLE
            continue
        assert evaluate(edited.case, result.plan).valid
        if edited.plan and (old := evaluate(edited.case, edited.plan)).valid:
            assert result.evaluation.robust_cost <= old.robust_cost + 1e-6
        project, planned = replace(edited, plan=result.plan), planned + 1
    assert planned >= 2


def test_a_run_without_a_plan_goes_into_overtime_until_it_has_one(mashhad):
    result = solve_with(mashhad, RunSettings(time_limit=0.001, workers=1, overtime=AMPLE))
    assert result.evaluation.valid
    assert result.seconds < AMPLE / 2


@pytest.mark.parametrize("goal", ["cost", "balanced", "freshness"])
def test_any_goal_returns_the_valid_plan_that_it_has(mashhad, mashhad_plan, goal):
    assert solve_for(mashhad, goal, time_limit=0.001, start=mashhad_plan).evaluation.valid
