"""The compiled search, in this process, against the evaluator and against proven optima."""

import math

import pytest

from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import plan_of, solution_of
from freshroute.solver.search.kernel_search import Search, lawful
from tests.random_cases import random_case, random_plan
from tests.solver.small_cases import searched


def goal_for(case, seed):
    return Goal(0 if seed % 2 else 100 if case.rules.freshness == "site" else 3000)


def test_best_plans_are_valid_and_cost_what_the_evaluator_says():
    found = 0
    for seed in range(80):
        case = random_case(seed, customers=3 + seed % 12, periods=1 + seed % 5)
        goal = goal_for(case, seed)
        search = searched(case, goal)
        if math.isfinite(search.best_value):
            found += 1
            evaluation = evaluate(case, plan_of(case, search.best().solution, None))
            assert evaluation.broken == (), seed
            value = evaluation.robust_cost - goal.freshness_weight * evaluation.freshness
            assert search.best_value == pytest.approx(value, rel=1e-6, abs=1e-3), seed
    assert found > 40


def test_totals_kept_move_by_move_equal_recomputed_ones():
    for seed in range(60):
        case = random_case(seed, customers=3 + seed % 25, periods=1 + seed % 5)
        search = searched(case, goal_for(case, seed), iterations=100)
        search.w.tuning.room_credit = 0.4
        search.anneal(1000, search.stop_cost)
        w = search.w
        kept = search.w.progress.current, w.cells.delivered.copy(), w.cells.visits.copy(), w.limits.excess.copy()
        search.anneal(0, 0.0, afresh=True)
        assert search.w.progress.current == pytest.approx(kept[0], rel=1e-6), seed
        assert w.cells.delivered == pytest.approx(kept[1], abs=1e-6), seed
        assert (w.cells.visits == kept[2]).all(), seed
        assert w.limits.excess == pytest.approx(kept[3], abs=1e-6), seed
        driven = [[0] * len(case.trucks) for _ in case.periods]
        for trip in search.current().trips:
            driven[trip.period][trip.truck] += 1
        assert (w.spare_trips + driven == search.instance.fleet).all(), seed


def test_a_start_that_breaks_rules_never_passes_for_valid():
    found = 0
    for seed in range(60):
        case = random_case(seed)
        search = Search(instance_of(case), Goal(), seed)
        search.load(lawful(search.instance, solution_of(case, random_plan(case, seed))), [True] * len(case.periods))
        search.anneal(500, search.stop_cost / 10)
        if math.isfinite(search.best_value):
            found += 1
            assert evaluate(case, plan_of(case, search.best().solution, None)).broken == (), seed
    assert found > 20


@pytest.mark.parametrize("measure", ["site", "volume"])
def test_weighing_freshness_buys_freshness(measure):
    gains = []
    for seed in range(30):
        case = random_case(seed, customers=8, periods=4)
        if case.rules.freshness == measure:
            runs = [searched(case, Goal(weight), 3000) for weight in (0, 1000 if measure == "site" else 50_000)]
            if all(math.isfinite(run.best_value) for run in runs):
                cheap, fresh = (evaluate(case, plan_of(case, run.best().solution, None)).freshness for run in runs)
                gains.append(fresh / cheap - 1)
    assert len(gains) >= 5
    assert min(gains) > 0
