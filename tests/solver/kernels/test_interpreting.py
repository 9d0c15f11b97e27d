"""The kernels' source, run in Python, does just what the compiled search does."""

from functools import partial

import pytest

from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.kernels.interpreting import interpreted_run
from freshroute.solver.search.kernel_search import Search, run_by
from tests.benchmarks.binding import may_go_short, with_periods
from tests.benchmarks.generate import large_case
from tests.random_cases import random_case
from tests.random_ranges import format_2_case
from tests.solver.small_cases import on_a_grid

CASES = {
    **{f"random {seed}": partial(random_case, seed, 5, 3) for seed in range(5)},
    **{f"day rules {seed}": partial(format_2_case, seed, 5, 2, products=False) for seed in range(5)},
    "scarce": lambda: with_periods(may_go_short(large_case(8, 3), 10), production_capacity=lambda _: 400),
    "split": lambda: on_a_grid(*((9 + x, 3 * x % 7) for x in range(20)), demand=60, trips=20),
}


def searched_briefly(case, goal):
    search = Search(instance_of(case), goal, seed=3)
    search.build()
    search.anneal(60, 0.2 * search.move_cost)
    return search.current(), search.best_value


@pytest.mark.parametrize("name", CASES)
def test_the_same_seed_gives_the_same_plan(name):
    case, goal = CASES[name](), Goal(freshness_weight=50.0 * name.endswith("4"))
    with run_by(partial(interpreted_run, lambda: None)):
        solution, value = searched_briefly(case, goal)
    compiled, compiled_value = searched_briefly(case, goal)
    assert [trip.sites for trip in solution.trips] == [trip.sites for trip in compiled.trips]
    assert (*solution.production, value) == pytest.approx((*compiled.production, compiled_value))
