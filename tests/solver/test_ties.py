"""Among plans of equal cost: make and deliver the least, and do not wait at a closed door."""

from dataclasses import replace

import pytest

from freshroute.analysis.tradeoff.front import find_front
from freshroute.model.data.fuzzy import ZERO, Fuzzy
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.sites import Window
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver import solve
from freshroute.solver.data.results import Status
from freshroute.solver.ties import without_surplus, without_waiting
from tests.benchmarks.generate import large_case
from tests.solver.small_cases import AMPLE, plain_case


def free_to_make(case):
    plant = replace(case.plant, unit_cost=ZERO, holding_cost=ZERO, setup_cost=ZERO, worker_cost=ZERO)
    return replace(case, plant=plant, customers=tuple(replace(c, holding_cost=ZERO) for c in case.customers))


def trip(period, *stops, **more):
    return Route(period=period, truck="Van", stops=tuple(Stop(*stop) for stop in stops), **more)


def trimmed(case, plan):
    return without_surplus(case, plan, evaluate(case, plan))[0]


@pytest.mark.parametrize("workers", [1, 2])
def test_free_production_makes_only_what_is_wanted(workers):
    case = free_to_make(plain_case([(30,), (30,), (30,)], trips=2))
    result = solve(case, time_limit=AMPLE, workers=workers)
    assert result.status is Status.OPTIMAL
    assert result.plan.production == (90,)
    assert [stop.quantity for route in result.plan.routes for stop in route.stops] == [30, 30, 30]


@pytest.mark.parametrize("workers", [1, 2])
def test_nothing_is_made_or_sent_early_to_spoil_for_free(workers):
    case = free_to_make(plain_case([(60, 60)], spoilage=0.5))
    result = solve(case, time_limit=AMPLE, workers=workers)
    assert result.plan.production == (60, 60)
    assert result.evaluation.spoiled == 0


def test_the_search_leaves_no_customer_a_unit_to_spare():
    case = free_to_make(large_case(25, 4))
    plan = solve(case, time_limit=AMPLE, workers=1, iteration_limit=2000).plan
    for row, route in enumerate(plan.routes):
        for position, stop in enumerate(route.stops):
            stops = (*route.stops[:position], Stop(stop.customer, stop.quantity - 1), *route.stops[position + 1 :])
            less = evaluate(
                case, replace(plan, routes=(*plan.routes[:row], replace(route, stops=stops), *plan.routes[row + 1 :]))
            )
            assert not less.valid or less.robust_cost > evaluate(case, plan).robust_cost


def test_a_surplus_goes_with_its_stop_and_its_lot():
    case = free_to_make(plain_case([(30, 0), (10, 10)]))
    plan = Plan(production=(150, 50), routes=(trip("P0", ("C0", 70), ("C1", 25)), trip("P1", ("C0", 5))))
    assert trimmed(case, plan) == Plan(production=(50, 0), routes=(trip("P0", ("C0", 30), ("C1", 20)),))


def test_locks_and_the_minimum_production_keep_their_surplus():
    case = free_to_make(plain_case([(30, 0), (30, 0)]))
    case = replace(case, periods=(case.periods[0], replace(case.periods[1], production_minimum=15)))
    plan = Plan(production=(200, 40), routes=(trip("P0", ("C0", 70), locked=True), trip("P0", ("C1", 70))))
    assert trimmed(case, plan) == Plan(production=(100, 15), routes=(plan.routes[0], trip("P0", ("C1", 30))))
    assert trimmed(case, replace(plan, locked_lots=frozenset({"P0"}))).production == (200, 15)


def test_a_surplus_stays_where_it_saves_money():
    case = free_to_make(plain_case([(30,), (30,)]))
    dear = replace(case.customers[1], holding_cost=Fuzzy.crisp(1))
    plant = replace(case.plant, opening_stock=100, holding_cost=Fuzzy.crisp(1))
    case = replace(case, plant=plant, customers=(case.customers[0], dear))
    plan = Plan(production=(0,), routes=(trip("P0", ("C0", 60), ("C1", 40)),))
    assert trimmed(case, plan).routes == (trip("P0", ("C0", 60), ("C1", 30)),)


def with_windows(*windows, latest=12.0):
    case = plain_case([(30,)] * len(windows), km=50.0)
    customers = tuple(replace(c, window=Window(*window)) for c, window in zip(case.customers, windows, strict=True))
    plant = replace(case.plant, earliest_departure=4.0, latest_departure=latest)
    return replace(case, plant=plant, customers=customers)


@pytest.mark.parametrize(
    ("case", "departure"),
    [
        (with_windows((9, 12)), 8),
        (with_windows((9, 12), latest=None), 8),
        (with_windows((9, 12), latest=6), 6),
        (with_windows((6, 7), (10, 12)), 5.75),  # a quarter of an hour before the first one closes
        (with_windows((4, 4.5), (10, 12)), 4),
    ],
)
def test_a_truck_waits_at_the_plant_as_long_as_that_makes_no_stop_late(case, departure):
    plan = Plan(production=(60,), routes=(trip("P0", *((c.name, 30) for c in case.customers), departure=4.0),))
    before = evaluate(case, plan)
    _, after = without_waiting(case, plan, before)
    assert after.trips[0].departure == departure
    assert after.trips[0].return_time == before.trips[0].return_time


def test_the_cheapest_plan_leaves_in_time_for_the_opening_and_a_locked_trip_stays():
    case = with_windows((9, 12))
    assert solve(case, time_limit=AMPLE).plan.routes[0].departure == 8
    locked = Plan(production=(30,), routes=(trip("P0", ("C0", 30), departure=4.0, locked=True),))
    assert solve(case, time_limit=AMPLE, start=locked).plan.routes == locked.routes


def test_on_the_front_a_tie_in_cost_still_goes_to_the_fresher_plan():
    front = find_front(with_windows((9, 12)), time_limit=AMPLE, workers=1, iteration_limit=200)
    assert [point.evaluation.freshness for point in front.points] == [1]
