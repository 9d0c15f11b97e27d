"""The dynamic programme that chooses one customer's visits. A trip costs 20 and carries 100."""

from dataclasses import replace

import pytest

from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.sites import PeriodChange
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import plan_of
from freshroute.solver.search.kernel_search import Search
from tests.solver.small_cases import plain_case


def deliveries(case):
    search = Search(instance_of(case), Goal(), seed=0)
    search.build()
    assert search.best_value == pytest.approx(evaluate(case, plan_of(case, search.best().solution, None)).robust_cost)
    return search.w.cells.delivered[1].tolist()


def shop(demand=(30, 30, 30), spoilage=0.0, **customer):
    case = plain_case([demand], spoilage)
    return replace(case, customers=(replace(case.customers[0], **customer),))


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        pytest.param(shop(), [90, 0, 0], id="free storage saves two trips"),
        pytest.param(shop(holding_cost=Fuzzy.crisp(1)), [30, 30, 30], id="holding 30 costs more than a trip"),
        pytest.param(shop((30, 10, 30), holding_cost=Fuzzy.crisp(1)), [40, 0, 30], id="holding 10 costs less"),
        pytest.param(shop(storage=0), [30, 30, 30], id="no storage"),
        pytest.param(shop(opening_stock=60, holding_cost=Fuzzy.crisp(0.1)), [0, 0, 30], id="opening stock first"),
        pytest.param(shop(safety_stock=5), [95, 0, 0], id="safety stock"),
        pytest.param(shop((30, 10, 0), 0.5), [50, 0, 0], id="10 more spoil, which costs less than a trip"),
        pytest.param(shop((30, 30, 0), 0.5), [30, 30, 0], id="30 more would spoil"),
        pytest.param(shop((150, 0, 0)), [150, 0, 0], id="split over two trips"),
        pytest.param(
            shop(holding_cost=Fuzzy.crisp(1), by_period=(PeriodChange(period="P1", closed=True),)),
            [60, 0, 30],
            id="closed",
        ),
    ],
)
def test_the_cheapest_visits(case, expected):
    assert deliveries(case) == expected


@pytest.mark.parametrize(("price", "expected"), [(2, [0]), (4, [10])])
def test_a_shortage_is_taken_when_it_costs_less_than_making_and_driving(price, expected):
    case = shop((10,))
    assert deliveries(replace(case, product=replace(case.product, shortage_cost=price))) == expected
