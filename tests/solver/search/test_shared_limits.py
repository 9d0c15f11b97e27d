"""Cases in which all customers compete for the plant's output or its CO2."""

import csv
from dataclasses import replace

import pytest

from freshroute.files.storage import load_case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.policies import Co2Limits
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.solution import plan_of
from tests.benchmarks.binding import may_go_short, with_periods
from tests.benchmarks.generate import large_case
from tests.conftest import DATA
from tests.solver.small_cases import plain_case, searched


def evaluated(case, iterations):
    search = searched(case, iterations=iterations)
    evaluation = evaluate(case, plan_of(case, search.best().solution, None))
    assert evaluation.valid
    assert evaluation.robust_cost == pytest.approx(search.best_value)
    return evaluation


@pytest.mark.parametrize("limit", ["output", "CO2"])
def test_scarce_goods_are_all_made_and_hardly_any_spoil(limit):
    case = may_go_short(large_case(25, 4), 40)
    case = replace(case, customers=tuple(replace(customer, opening_stock=0) for customer in case.customers))
    if limit == "output":
        case = with_periods(case, production_capacity=lambda _: 1000)
    else:
        case = replace(with_periods(case, co2_per_unit=lambda _: 1), co2_limits=Co2Limits(production=Fuzzy.crisp(4000)))
    plant, *customers = evaluated(case, 10_000).stock
    assert sum(step.received for step in plant) == pytest.approx(4000, abs=4)
    assert sum(step.spoiled for steps in (plant, *customers) for step in steps) < 0.01 * 4000


def test_a_lot_is_made_early_to_keep_the_co2_limit():
    case = with_periods(plain_case([(10, 50)]), co2_per_unit=lambda period: (1, 3)[period])
    case = replace(
        case,
        customers=(replace(case.customers[0], storage=0),),
        plant=replace(case.plant, holding_cost=Fuzzy.crisp(1)),
        co2_limits=Co2Limits(production=Fuzzy.crisp(120)),
    )
    assert [step.received for step in evaluated(case, 200).stock[0]] == [30, 30]


@pytest.mark.parametrize("name", ["exact-52", "exact-66"])
def test_the_search_alone_comes_near_the_optimum(name):
    known = dict(csv.reader((DATA / "exact" / "best_known.csv").read_text(encoding="utf-8").splitlines()))[name]
    assert evaluated(load_case(DATA / "exact" / f"{name}.json"), 20_000).robust_cost < 1.01 * float(known)
