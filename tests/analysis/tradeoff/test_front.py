"""Runs the real solver. One worker and a count of iterations make each run repeat."""

from dataclasses import replace

import pytest

from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.analysis.tradeoff.front import Front, find_front, solve_for
from freshroute.model.data.problems import InputError
from freshroute.model.evaluation.evaluator import check_plan, evaluate
from freshroute.solver.data.results import Status
from tests.analysis.tradeoff.enumerated import all_plans, in_a_hollow, rounded, tiny_case, true_front
from tests.analysis.tradeoff.made_up_points import enumerated_points

REPEATING = {"workers": 1, "time_limit": 300}


@pytest.mark.parametrize("measure", ["site", "volume"])
def test_the_front_is_the_true_one(measure):
    case = tiny_case(7, measure)
    front = find_front(case, points=100, iteration_limit=70_000, **REPEATING)
    assert in_a_hollow(true_front(case)), "no weighted sum must be able to find the whole front"
    assert [rounded(check_plan(case, plan)) for plan, _ in front.points] == true_front(case)
    assert all(check_plan(case, plan).valid for plan, _ in front.points)


def test_balanced_is_the_true_compromise():
    case, seen = tiny_case(4, "volume"), []
    points = enumerated_points(case)
    result = solve_for(case, "balanced", iteration_limit=10_000, on_progress=seen.append, **REPEATING)
    assert 0 < compromise(points) < len(points) - 1
    assert rounded(result.evaluation) == rounded(points[compromise(points)].evaluation)
    assert (result.status, result.lower_bound, result.plan.lower_bound) == (Status.FEASIBLE, None, None)
    assert any(progress.plan for progress in seen)


def test_freshest_is_the_true_freshest():
    case = tiny_case(4, "site")
    result = solve_for(case, "freshness", iteration_limit=10_000, **REPEATING)
    assert rounded(result.evaluation) == true_front(case)[-1]


def test_under_a_lock_freshest_is_the_freshest_plan_that_keeps_it():
    case = tiny_case(4, "site")
    shared = enumerated_points(case)[1].plan
    trip = min(shared.routes, key=lambda route: len(route.stops))
    locked = replace(trip, locked=True)
    start = replace(shared, routes=(locked,))
    allowed = (evaluate(case, plan) for plan in all_plans(case) if trip in plan.routes)
    best = max((rounded(one) for one in allowed if one.valid), key=lambda score: (score[1], -score[0]))
    result = solve_for(case, "freshness", start=start, iteration_limit=10_000, **REPEATING)
    assert locked in result.plan.routes
    assert rounded(result.evaluation) == best != true_front(case)[-1]


def test_stop_keeps_the_plans_so_far():
    seen = [Front()]
    front = find_front(
        tiny_case(5, "volume"), on_progress=seen.append, should_stop=lambda: len(seen[-1].points) > 2, **REPEATING
    )
    assert front.stopped
    assert len(front.points) > 2


def test_stopping_at_once_gives_no_plan(mashhad):
    result = solve_for(mashhad, "balanced", should_stop=lambda: True, **REPEATING)
    assert (result.status, result.stopped, result.plan) == (Status.UNKNOWN, True, None)


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda case: find_front(case, points=1), "points"),
        (lambda case: find_front(case, time_limit=float("nan")), "time limit"),
        (lambda case: solve_for(case, "fresh"), "goal"),
        (lambda case: solve_for(case, "balanced", workers=0), "workers"),
        (lambda case: solve_for(case, "freshness", iteration_limit=0), "iteration limit"),
    ],
)
def test_a_senseless_argument_is_named(mashhad, call, field):
    with pytest.raises(InputError, match=field):
        call(mashhad)
