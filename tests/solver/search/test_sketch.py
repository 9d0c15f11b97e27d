from dataclasses import replace

import pytest

from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import plan_of
from freshroute.solver.search.kernel_search import Search
from freshroute.solver.search.sketch import sketch
from tests.benchmarks.generate import large_case
from tests.solver.small_cases import on_a_grid, plain_case


def with_one_reloading_truck(case):
    return replace(case, trucks=(replace(case.trucks[0], count=1, reloads=2),))


@pytest.mark.parametrize(
    "case", [large_case(60, 4), plain_case([(250, 30)]), with_one_reloading_truck(plain_case([(90,), (80,), (70,)]))]
)
def test_a_sketch_is_a_valid_plan_where_no_shared_limit_binds(case):
    search = Search(instance_of(case), Goal(), 0)
    search.load(sketch(search.instance))
    assert evaluate(case, plan_of(case, search.current(), None)).broken == ()


def test_neighbours_share_a_trip():
    case = on_a_grid((10, 0), (-10, 0), (11, 0), (-11, 0), capacity=20)
    assert sorted(sorted(trip.sites) for trip in sketch(instance_of(case)).trips) == [[1, 3], [2, 4]]
