"""`solve` as a caller sees it, with its real child processes."""

import csv
import json
import math
from dataclasses import replace

import psutil
import pytest

from freshroute.files.json.plans import plan_to_json
from freshroute.files.storage import load_case
from freshroute.model.data.plan import Plan, Stop
from freshroute.model.data.problems import InputError
from freshroute.model.evaluation.evaluator import check_plan
from freshroute.solver import solve
from freshroute.solver.data.results import Status
from tests.benchmarks.generate import large_case
from tests.conftest import DATA
from tests.random_cases import random_case, random_case_json
from tests.solver.in_process import solved
from tests.solver.small_cases import AMPLE, plain_case, searched


def workers_alive():
    return [
        child
        for child in psutil.Process().children()
        if "freshroute.solver.processes.child_main" in " ".join(child.cmdline())
    ]


def until_first_plan(case, **options):
    reports = []
    result = solve(
        case,
        time_limit=AMPLE,
        on_progress=reports.append,
        should_stop=lambda: any(report.plan for report in reports),
        **options,
    )
    return result, reports


def test_mashhad_gets_ever_better_plans_and_ends_near_the_reference(mashhad):
    reports = []
    start = until_first_plan(mashhad)[0].plan
    result = solve(
        mashhad, time_limit=AMPLE, workers=1, iteration_limit=60_000, start=start, on_progress=reports.append
    )
    costs = [report.evaluation.robust_cost for report in reports if report.plan]
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > costs[-1] == result.evaluation.robust_cost
    assert check_plan(mashhad, result.plan).valid
    assert result.evaluation.robust_cost < 32_150_778 * 1.001
    assert result.status is Status.FEASIBLE
    assert 32_150_778 * 0.995 < result.lower_bound < result.evaluation.robust_cost


@pytest.mark.parametrize("name", sorted(path.stem for path in (DATA / "exact").glob("*.json")))
def test_small_cases_end_with_a_proof(name):
    folder = DATA / "exact"
    known = dict(csv.reader((folder / "best_known.csv").read_text(encoding="utf-8").splitlines()))[name]
    result = solve(load_case(folder / f"{name}.json"), time_limit=AMPLE, workers=2)
    if known == "infeasible":
        assert (result.status, result.plan) == (Status.INFEASIBLE, None)
    else:
        assert result.status is Status.OPTIMAL
        assert result.evaluation.robust_cost == pytest.approx(float(known), abs=0.01)


@pytest.mark.parametrize("seed", [2, 3, 4])
def test_the_referee_agrees_on_solved_plans(referee, seed):
    result = solved(random_case(seed, 18, 4), lists_routes=True)
    verdict = referee(random_case_json(seed, 18, 4), json.loads(json.dumps(plan_to_json(result.plan))))
    assert verdict["broken"] == []
    assert verdict["robust_cost"] == pytest.approx(result.evaluation.robust_cost)


def test_a_seed_and_an_iteration_limit_repeat_exactly():
    case = large_case(25, 4)
    first, again, other = (
        solve(case, time_limit=AMPLE, workers=1, iteration_limit=3000, seed=seed).plan for seed in (5, 5, 6)
    )
    assert first == again != other


def test_stop_keeps_the_best_plan_and_leaves_no_process():
    result, reports = until_first_plan(large_case(40, 6))
    assert result.stopped
    assert result.plan == reports[-1].plan
    assert result.evaluation.valid
    assert not workers_alive()


def test_a_worker_that_dies_is_started_again_and_goes_on_from_the_best_plan():
    costs = []

    def kill_once(progress):
        if progress.plan and not costs:
            costs.append(progress.evaluation.robust_cost)
            workers_alive()[0].kill()

    result = solve(large_case(25, 4), time_limit=AMPLE, workers=1, iteration_limit=4000, on_progress=kill_once)
    assert not result.failure
    assert result.evaluation.robust_cost < 0.99 * costs[0]


def test_a_slow_start_is_not_taken_out_of_the_time_for_a_first_plan(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("import time; time.sleep(2.5)", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    result = solve(large_case(10, 2), time_limit=2, workers=1)
    assert result.evaluation.valid
    assert result.seconds > 2.5


def test_a_solver_that_keeps_dying_leaves_the_best_plan_so_far():
    def kill_on_first_plan(progress):
        for child in workers_alive() if progress.plan else ():
            child.kill()

    result = solve(large_case(40, 6), time_limit=AMPLE, workers=1, on_progress=kill_on_first_plan)
    assert result.evaluation.valid
    assert "ended with status" in result.failure


def test_no_time_is_not_called_infeasible(mashhad):
    result = solve(mashhad, time_limit=0.001)
    assert (result.status, result.plan, result.lower_bound) == (Status.UNKNOWN, None, None)


def test_locked_trips_lots_and_periods_stay_exactly():
    case = large_case(25, 4)
    first = until_first_plan(case, workers=1)[0].plan
    locked = next(route for route in first.routes if route.period == case.periods[2].name)
    start = replace(
        first,
        routes=tuple(replace(route, locked=route is locked) for route in first.routes),
        locked_lots=frozenset({case.periods[1].name}),
        locked_periods=frozenset({case.periods[0].name}),
    )
    result = solve(case, time_limit=AMPLE, workers=1, iteration_limit=5000, start=start)
    assert result.evaluation.robust_cost < check_plan(case, start).robust_cost
    assert result.plan.production[:2] == start.production[:2]
    assert [route for route in result.plan.routes if start.keeps_route(route)] == [
        route for route in start.routes if start.keeps_route(route)
    ]
    assert (result.plan.locked_lots, result.plan.locked_periods) == (start.locked_lots, start.locked_periods)
    assert result.lower_bound is None


def test_a_locked_trip_that_breaks_a_rule_leaves_no_plan(mashhad, mashhad_plan):
    route = mashhad_plan.routes[0]
    overloaded = replace(route, stops=(Stop(route.stops[0].customer, 501),), locked=True)
    start = Plan(production=mashhad_plan.production, routes=(overloaded,))
    assert solve(mashhad, time_limit=AMPLE, start=start).status is Status.INFEASIBLE


ODD_CASES = {
    "no demand": (plain_case([(0, 0), (0, 0)]), 0),
    "one customer, one period": (plain_case([(30,)]), 30 + 20),
    "two sites at one place": (plain_case([(30,), (40,)]), 70 + 20),
    "customer at the plant": (plain_case([(30,)], km=0), 30),
    "nothing spoils": (plain_case([(30, 30)]), 60 + 20),
    "everything spoils": (plain_case([(30, 30)], spoilage=1), 60 + 40),
    "costs of a billion": (plain_case([(30,), (40,)], price=1e9), 90e9),
    "ten truckloads": (plain_case([(1000,)]), 1000 + 200),
    "nothing costs anything": (plain_case([(30, 30)], price=0), 0),
}


@pytest.mark.parametrize("name", ODD_CASES)
def test_odd_but_valid_cases(name):
    case, cost = ODD_CASES[name]
    result = solved(case, 300, lists_routes=True)
    assert result.status is Status.OPTIMAL
    assert result.evaluation.robust_cost == pytest.approx(cost)
    assert searched(case).best_value == pytest.approx(cost)


def test_bad_settings_are_named_together(mashhad):
    with pytest.raises(InputError, match=r"(?s)time limit.*workers"):
        solve(mashhad, time_limit=math.nan, workers=0)
