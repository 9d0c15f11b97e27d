from dataclasses import replace

import pytest
from openpyxl import load_workbook

from freshroute.analysis.risk.confidence import margin_confidence
from freshroute.analysis.risk.stress import Stress, stress_test
from freshroute.analysis.studies.factors import factor_named, factors_of
from freshroute.analysis.studies.managed_stock import manage_stock
from freshroute.analysis.studies.usual_goods import UsualGoods
from freshroute.analysis.studies.usual_practice import usual_practice
from freshroute.analysis.tradeoff.front import find_front
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.plan import Goods, Route, Stop
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.validation.mistakes import case_problems
from freshroute.reports.workbooks.managed_stock import write_managed_stock_workbook
from freshroute.solver.data.settings import RunSettings
from tests.small_dairy import DAIRY, every_other_day, with_row

BRIEFLY = RunSettings(time_limit=120, iteration_limit=8000, workers=1)  # the same on a busy machine


def test_the_margin_confidence_is_that_of_the_worst_product():
    # A box takes two crates' room, so carrying it the last 50 km costs 1.
    case = with_row(DAIRY, "products", 1, unit_cost=Fuzzy(4, 4, 8), sale_price=6)
    case = with_row(case, "products", 0, sale_price=100)
    assert margin_confidence(case, evaluate(case, every_other_day())).cautious == pytest.approx(0.25)


def test_the_stress_test_varies_shelves_but_not_orders():
    farm, shop = stress_test(DAIRY, every_other_day(), Stress(demand=0.3, replays=20)).exposures
    assert farm.units_short > 0
    assert shop.units_short == 0


def test_factors_reach_every_product():
    doubled = factor_named(DAIRY, "demand").case_at(2)
    assert doubled.room_wanted(doubled.customers[0]) == (60,) * 7
    assert factor_named(DAIRY, "shelf_life:Milk").case_at(5).product.shelf_life == 5
    assert factor_named(DAIRY, "line_hours").case_at(0.5).lines[0].hours == (4,) * 7
    both = with_row(DAIRY, "products", 1, shelf_life=9, disposal_cost=2)
    assert [p.shelf_life for p in factor_named(both, "shelf_life").case_at(-1).products] == [2, 8]
    assert factor_named(both, "disposal_cost").case_at(1.5).products[1].disposal_cost == 3
    for factor in factors_of(both):
        assert not case_problems(factor.case_at(factor.least)), factor.name


def test_the_usual_practice_covers_closed_days_and_uses_up_a_large_lot():
    case = with_row(DAIRY, "customers", 0, weekdays=("Mon", "Wed", "Fri"))
    case = with_row(case, "products", 1, minimum_lot=20)
    plan = usual_practice(case, BRIEFLY)
    assert evaluate(case, plan).broken == ()
    assert plan.production == {"Milk": (50, 10, 50, 10, 70, 10, 10), "Cheese": (20, 0, 0, 0, 20, 0, 0)}


def test_the_shares_of_managed_stock_add_up_to_the_saving(tmp_path):
    result = manage_stock(DAIRY, replace(BRIEFLY, start=every_other_day()))
    assert evaluate(result.managed_case, result.managed_plan).valid
    # Three trips to Farm pass Shop anyway, so its four trips of its own can go.
    assert result.cost == pytest.approx((1000, 600))
    (shop,) = result.customers
    assert (shop.customer, shop.visits, shop.saving, result.elsewhere) == (
        "Shop",
        (7, 3),
        pytest.approx(400),
        pytest.approx(0),
    )
    write_managed_stock_workbook(result, tmp_path / "managed.xlsx")
    assert load_workbook(tmp_path / "managed.xlsx").active["B7"].value == pytest.approx(400)


def test_the_front_of_several_products_trades_cost_for_freshness():
    points = find_front(DAIRY, time_limit=120, iteration_limit=8000, workers=1).points
    assert all(evaluate(DAIRY, point.plan).valid for point in points)
    assert points[-1].evaluation.freshness > points[0].evaluation.freshness


def test_the_usual_practice_makes_ahead_of_a_day_on_which_the_line_stands_still():
    case = with_row(DAIRY, "lines", 0, hours=(8, 8, 8, 8, 8, 8, 0))
    goods = UsualGoods(case)
    calls = [Stop(customer.name, goods=(Goods("Milk", 10),)) for customer in case.customers]
    plan = goods.plan_with([Route(period=case.periods[6].name, truck="Van", stops=tuple(calls))])
    assert plan.production["Milk"][5:] == (20, 0)
    assert plan.routes[0].stops[0].goods == (("Milk", 10, 1),)
