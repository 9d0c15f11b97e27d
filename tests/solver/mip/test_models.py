"""Each model on a case small enough to check by hand."""

import math
from dataclasses import replace

import pytest

from freshroute.model.data.fuzzy import Fuzzy
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.solution import Solution, SolutionTrip
from freshroute.solver.mip.columns import all_routes, optimistic_routes
from freshroute.solver.mip.linear import LinearModel
from freshroute.solver.mip.lots import best_lots
from freshroute.solver.mip.proof import tightening_models
from freshroute.solver.mip.supply import cannot_be_supplied
from tests.solver.small_cases import AMPLE, on_a_grid, plain_case


def test_a_linear_model_rounds_integers_and_proves_a_contradiction():
    model = LinearModel()
    vans = model.variable(cost=7, integer=True)
    model.require([(vans, 100)], lower=250)
    assert model.minimise(None) == ([3], 21, 21)
    model.require([(vans, 1)], upper=2)
    assert model.minimise(None) == (None, math.inf, math.inf)


@pytest.mark.parametrize(("trucks", "capacity", "impossible"), [(2, 150, False), (1, 150, True), (2, 149, True)])
def test_the_supply_model_knows_the_fleet_and_the_plant(trucks, capacity, impossible):
    case = plain_case([(150,)], trips=trucks)
    case = replace(case, periods=(replace(case.periods[0], production_capacity=capacity),))
    assert cannot_be_supplied(instance_of(case), None) == impossible


@pytest.mark.parametrize(("setup", "lots"), [(20, (30, 30)), (40, (60, 0))])
def test_the_lot_model_weighs_a_setup_against_holding(setup, lots):
    case = plain_case([(30, 30)])
    case = replace(case, plant=replace(case.plant, setup_cost=Fuzzy.crisp(setup), holding_cost=Fuzzy.crisp(1)))
    trips = tuple(SolutionTrip(period, 0, 0.0, (1,), (30.0,)) for period in range(2))
    assert best_lots(instance_of(case), Solution((), trips), None).solution.production == pytest.approx(lots)


def test_every_order_of_stops_is_listed_and_the_best_stands_in_for_its_set():
    instance = instance_of(on_a_grid((0, 10), (10, 10), (10, 0)))
    assert len(all_routes(instance)) == 3 + 6 + 6
    stand_ins = {frozenset(column.sites): column.km for column in optimistic_routes(instance)}
    assert (len(stand_ins), stand_ins[frozenset({1, 2, 3})]) == (7, 40)


def test_a_route_that_cannot_be_home_in_time_is_not_listed():
    case = on_a_grid((0, 25), (25, 0))  # an hour there and back, and two hours for both
    listed = all_routes(instance_of(replace(case, plant=replace(case.plant, latest_return=1.5))))
    assert [column.sites for column in listed] == [(1,), (2,)]


def test_the_route_model_splits_a_delivery_to_save_a_trip():
    case = on_a_grid((50, 0), (50, 1), (50, 2), demand=20, capacity=30)
    *_, exact = tightening_models(instance_of(case))
    found, bound = exact.solve(AMPLE)
    assert (found.value, bound, len(found.solution.trips)) == (pytest.approx(206), pytest.approx(206), 2)
