import math

from freshroute.model.evaluator import evaluate
from freshroute.solver.drafts import plan_of
from freshroute.solver.search import Search
from freshroute.solver.seasons import joined, season_problem, seasons_of
from freshroute.solver.task import Goal
from tests.random_cases import random_case
from tests.solver.test_search import searched


def test_seasons_improved_apart_join_into_a_valid_and_cheaper_plan():
    savings = []
    for seed in range(30):
        case = random_case(seed, customers=12, periods=7)
        whole = searched(case, iterations=100)
        if math.isinf(whole.best_value):
            continue
        before, start = whole.best()
        seasons, parts = seasons_of(whole.problem, start, 3), []
        assert [period for season in seasons for period in season] == list(range(7))
        for season in seasons:
            problem, draft = season_problem(whole.problem, start, season)
            search = Search(problem, Goal(), seed)
            search.load(draft)
            search.anneal(1500, search.stop_cost / 20)
            parts.append(search.best().draft if math.isfinite(search.best_value) else None)
        evaluation = evaluate(case, plan_of(case, joined(start, seasons, parts), None))
        assert evaluation.broken == (), seed
        savings.append(before - evaluation.robust_cost)
    assert len(savings) > 10
    assert sum(saving > 0 for saving in savings) > 0.8 * len(savings)
