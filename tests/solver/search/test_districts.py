import math

import numpy as np
import pytest

from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.solution import plan_of
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.districts import Improvement, replan_a_district
from tests.benchmarks.generate import large_case
from tests.solver.small_cases import searched, trips_of


def test_replanned_districts_keep_the_plan_valid_and_lower_its_cost():
    case = large_case(90, 1)
    search, random, costs = searched(case, iterations=1), np.random.default_rng(0), []
    solution = search.best().solution
    for _ in range(3):
        costs.append(evaluate(case, plan_of(case, solution, None)).robust_cost)
        better = replan_a_district(instance_of(case), solution, Budget(math.inf, 1500), random)
        solution = better.applied_to(solution) if better else solution
        assert evaluate(case, plan_of(case, solution, None)).valid
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


@pytest.mark.parametrize(("routes", "result"), [([(1,), (2,), (3, 4)], [(3, 4), (1, 2)]), ([(1, 3), (2,), (4,)], None)])
def test_an_improvement_applies_only_where_all_its_old_trips_are(routes, result):
    joined = Improvement(trips_of((1,), (2,)).trips, trips_of((1, 2)).trips).applied_to(trips_of(*routes))
    assert (joined and [trip.sites for trip in joined.trips]) == result
