"""A range of products, from the case to a plan that the evaluator accepts."""

from dataclasses import replace

import pytest

from freshroute.files.json.cases import case_from_json
from freshroute.files.json.plans import plan_to_json
from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.policies import Rules
from freshroute.model.data.products import Line
from freshroute.model.editing.dispatch_edits import freeze_periods
from freshroute.solver.data.results import Status
from freshroute.solver.data.settings import Goal
from tests.benchmarks.generate import large_dairy
from tests.random_ranges import format_2_case, format_2_json, plannable_json
from tests.small_dairy import DAIRY, with_row
from tests.solver.in_process import solved


def calls_at(plan, name):
    return [stop for route in plan.routes for stop in route.stops if stop.customer == name]


def test_a_shelf_life_sets_how_often_a_truck_must_come():
    plan = solved(DAIRY).plan
    assert len(calls_at(plan, "Farm")) == 3  # seven days of milk that lasts for three
    assert [stop.quantity for stop in calls_at(plan, "Shop")] == [10] * 7


def test_a_setup_is_saved_only_while_the_goods_would_still_be_taken():
    milk = replace(DAIRY.product, setup_cost=Fuzzy.crisp(500), life_on_delivery=2)
    case = replace(DAIRY, product=milk, customers=DAIRY.customers[1:], distances=((0, 50), (50, 0)))
    lots = solved(case).plan.lots_of(case, milk)
    assert (sum(lots), sum(lot > 0 for lot in lots)) == (70, 4)


def test_a_line_that_stands_still_is_bridged_from_stock():
    case = with_row(DAIRY, "lines", 0, hours=(8.0, 8.0, 0.0, 8.0, 8.0, 8.0, 8.0))
    plan = solved(case).plan
    assert plan.lots_of(case, case.product)[2] == 0
    assert [line.age > 0 for line in calls_at(plan, "Shop")[2].goods] == [True]


def test_weight_splits_what_room_would_not():
    case = replace(with_row(DAIRY, "trucks", 0, max_weight=350), product=replace(DAIRY.product, weight=10))
    result = solved(case)
    assert result.evaluation.valid
    assert (
        max(sum(g.quantity for s in r.stops for g in s.goods if g.product == "Milk") for r in result.plan.routes) <= 35
    )


def test_a_product_that_lasts_goes_ahead_of_one_that_does_not():
    demand = ByProduct({"Milk": (10.0, 90.0) + (0.0,) * 5, "Cheese": (0.0, 30.0) + (0.0,) * 5})
    case = replace(with_row(DAIRY, "customers", 0, demand=demand), rules=Rules(max_visits=1))
    case = replace(case, product=replace(case.product, shelf_life=1), lines=(Line(name="Filler", hours=(24.0,) * 7),))
    first, _ = calls_at(solved(case).plan, "Farm")
    assert {line.product for line in first.goods} == {"Milk", "Cheese"}


def test_frozen_days_keep_their_goods_and_lots():
    case = large_dairy(8, 6, 3)
    first = solved(case, 300).plan
    start = freeze_periods(case, first, 2)
    plan = solved(case, 1500, start=start, seed=1).plan
    assert [route for route in plan.routes if start.keeps_route(route)] == list(filter(start.keeps_route, start.routes))
    assert [lots[:3] for lots in plan.production.values()] == [lots[:3] for lots in first.production.values()]


def test_freshness_can_be_bought():
    case = large_dairy(8, 6, 3)
    cheap, fresh = (solved(case, 1500, goal=Goal(weight)).evaluation for weight in (0, 50_000))
    assert fresh.freshness > cheap.freshness + 0.02
    assert fresh.robust_cost > cheap.robust_cost


@pytest.mark.parametrize("seed", [2, 6, 17, 23])
def test_the_referee_accepts_the_plan_and_the_search_alone_finds_the_optimum(referee, seed):
    case = format_2_case(seed, 3, 3)
    searched, proven = solved(case, 5000), solved(case, 500, lists_routes=True)
    assert proven.status is Status.OPTIMAL
    assert searched.evaluation.robust_cost == pytest.approx(proven.evaluation.robust_cost, rel=1e-3)
    for result in (searched, proven):
        assert referee(format_2_json(seed, 3, 3), plan_to_json(result.plan, result.evaluation))["broken"] == []


@pytest.mark.parametrize("seed", [12, 16, 18, 35, 36, 52, 54, 65, 82, 137, 170])
def test_shortages_orders_safety_stock_full_stores_and_a_smallest_delivery(referee, seed):
    data = plannable_json(seed, 20, 7)
    result = solved(case_from_json(data), 8000, first_plan_only=True)
    assert referee(data, plan_to_json(result.plan, result.evaluation))["broken"] == []
