from dataclasses import replace

import pytest

from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.evaluation.evaluator import check_plan
from freshroute.solver import solve
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.solution import Solution, SolutionTrip
from freshroute.solver.mip.lots import best_lots
from freshroute.solver.search.patterns import Patterns
from tests.benchmarks.generate import large_case, uncertain


def with_dear_setups(case, setup_cost, spoilage=0.1):
    plant = replace(case.plant, setup_cost=uncertain(setup_cost), storage=1e6, worker_cost=Fuzzy(0, 0, 0))
    customers = tuple(replace(customer, opening_stock=0) for customer in case.customers)
    return replace(case, plant=plant, customers=customers, product=replace(case.product, spoilage_rate=spoilage))


@pytest.mark.parametrize(("setup_cost", "spoilage"), [(50, 0.1), (300, 0.1), (5000, 0.1), (5000, 0), (5000, 1)])
def test_the_cheapest_pattern_is_that_of_the_lot_model(setup_cost, spoilage):
    instance = instance_of(with_dear_setups(large_case(6, 8), setup_cost, spoilage))
    demand = instance.terms.demand.sum(axis=0)
    just_in_time = Solution(
        (), tuple(SolutionTrip(period, 0, 0, (1,), (units,)) for period, units in enumerate(demand))
    )
    patterns = Patterns(instance)
    found = patterns.cheapest((True,) * 8, 7, lambda: True)
    assert found[0] == patterns.of(best_lots(instance, just_in_time, 30).solution.production)
    assert all(patterns.can_supply(pattern) for pattern in found)


def test_a_case_with_many_trips_saves_setups_that_are_dear():
    case = with_dear_setups(large_case(12, 6), 20_000)
    case = replace(
        case, trucks=(replace(case.trucks[0], capacity=70, count=40),), rules=replace(case.rules, max_visits=9)
    )
    plan = solve(case, workers=1, iteration_limit=20_000).plan
    assert check_plan(case, plan).valid
    assert len(plan.routes) >= 10 * 6
    assert sum(lot > 0 for lot in plan.production) == 3  # a lot holds 2.5 times the peak demand
