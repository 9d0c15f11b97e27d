from dataclasses import replace

import pytest

from freshroute.analysis.studies.usual_practice import (
    NoUsualPracticeError,
    usual_deliveries,
    usual_lots,
    usual_practice,
)
from freshroute.model.data.period import Period
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.policies import Rules
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer, PeriodChange
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.settings import RunSettings
from tests.random_cases import random_case
from tests.study_cases import TWO_SHOPS, round_trip, with_customers

THREE_DAYS = replace(TWO_SHOPS, periods=tuple(Period(name=name) for name in "123"), product=Product(spoilage_rate=0.5))


def test_it_makes_and_delivers_every_day_on_the_best_routes():
    plan = usual_practice(TWO_SHOPS, RunSettings(workers=1))
    evaluation = evaluate(TWO_SHOPS, plan)
    assert plan.production == (20, 20)
    assert evaluation.valid
    assert evaluation.robust_cost == 2 * (100 + 20 + 25)


def test_a_peak_beyond_the_fleet_gets_the_fewest_extra_trips_and_the_broken_rule_shows():
    case = with_customers(TWO_SHOPS, demand=(10, 40))
    evaluation = evaluate(case, usual_practice(case, RunSettings(workers=1)))
    assert [len(evaluation.trips_in(period)) for period in (0, 1)] == [1, 2]
    assert [(broken.rule, broken.period) for broken in evaluation.broken] == [(Rule.FLEET, 1)]
    assert evaluation.robust_cost == 200 + 100 + 25 + 40


def test_where_more_trucks_cannot_help_it_says_why():
    case = replace(with_customers(TWO_SHOPS, demand=(10, 60)), rules=Rules(max_visits=1))
    with pytest.raises(NoUsualPracticeError, match=r"(?s)even with more trucks.*Tue"):
        usual_practice(case, RunSettings(workers=1))


def test_stopped_before_it_has_routes_it_gives_nothing():
    assert usual_practice(TWO_SHOPS, RunSettings(workers=1), should_stop=lambda: True) is None


@pytest.mark.parametrize(
    ("values", "rules", "deliveries"),
    [
        ({}, {}, (10, 10, 10)),
        ({"opening_stock": 50}, {}, (0, 3, 10)),
        ({"safety_stock": 4}, {}, (14, 12, 12)),
        ({"by_period": (PeriodChange(period="3", closed=True),)}, {}, (10, 30, 0)),
        ({}, {"minimum_drop": 30}, (30, 0, 30)),
        ({"demand": (10, 0, 10), "safety_stock": 4}, {"max_visits": "by_demand"}, (18, 0, 12)),
    ],
)
def test_a_delivery_is_what_stock_does_not_cover(values, rules, deliveries):
    customer = Customer(**{"name": "A", "demand": (10, 10, 10)} | values)
    assert usual_deliveries(replace(THREE_DAYS, rules=Rules(**rules)), customer) == deliveries


@pytest.mark.parametrize(
    ("values", "opening", "lots"),
    [
        ({}, 10, (15, 20, 40)),
        ({"production_capacity": 35.5}, 0, (20, 30, 35)),
        ({"production_minimum": 30}, 0, (30, 30, 33)),
        ({"production_capacity": 15}, 0, (20, 20, 40)),
    ],
)
def test_a_lot_is_what_the_period_ships_unless_a_limit_forces_more(values, opening, lots):
    periods = tuple(replace(period, **values) for period in THREE_DAYS.periods)
    case = replace(THREE_DAYS, periods=periods, plant=replace(THREE_DAYS.plant, opening_stock=opening))
    assert usual_lots(case, [round_trip("1", 10), round_trip("2", 10), round_trip("3", 20)]) == lots


@pytest.mark.parametrize("seed", range(40))
def test_its_quantities_leave_nobody_short_whom_a_truck_may_reach(seed):
    case = random_case(seed)
    routes = [
        Route(period=period.name, truck="Van", stops=(Stop(customer.name, drop),))
        for customer in case.customers
        for period, drop in zip(case.periods, usual_deliveries(case, customer), strict=True)
        if drop
    ]
    evaluation = evaluate(case, Plan(production=usual_lots(case, routes), routes=tuple(routes)))
    never = {Rule.PLANT_STOCK, Rule.CLOSED, Rule.WHOLE_UNITS, Rule.MINIMUM_DROP, Rule.PRODUCTION_MINIMUM, Rule.VISITS}
    assert not [broken for broken in evaluation.broken if broken.rule in never]
    for customer, steps in zip(case.customers, evaluation.stock[1:], strict=True):
        if not customer.terms_in("P1").closed and case.visit_limit(customer.demand[0]) != 0:
            assert all(step.closing - step.short >= customer.safety_stock - 1e-6 for step in steps)
