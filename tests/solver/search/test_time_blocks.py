import math

from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import plan_of
from freshroute.solver.search.kernel_search import Search
from freshroute.solver.search.time_blocks import block_instance, joined, time_blocks_of
from tests.random_cases import random_case
from tests.solver.small_cases import searched


def test_blocks_improved_apart_join_into_a_valid_and_cheaper_plan():
    savings = []
    for seed in range(30):
        case = random_case(seed, customers=12, periods=7)
        whole = searched(case, iterations=100)
        if math.isinf(whole.best_value):
            continue
        before, start = whole.best()
        blocks, parts = time_blocks_of(whole.instance, start, 3), []
        assert [period for block in blocks for period in block] == list(range(7))
        for block in blocks:
            instance, solution = block_instance(whole.instance, start, block)
            search = Search(instance, Goal(), seed)
            search.load(solution)
            search.anneal(1500, search.stop_cost / 20)
            parts.append(search.best().solution if math.isfinite(search.best_value) else None)
        evaluation = evaluate(case, plan_of(case, joined(start, blocks, parts), None))
        assert evaluation.broken == (), seed
        savings.append(before - evaluation.robust_cost)
    assert len(savings) > 10
    assert sum(saving > 0 for saving in savings) > 0.8 * len(savings)
