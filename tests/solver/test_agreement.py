"""A trip's times, stock and the fleet's count stand in the evaluator, the kernels and the models. They must agree."""

import math
import random
from dataclasses import replace
from datetime import date

import pytest

from freshroute.analysis.no_plan.checks.reach import best_ways
from freshroute.model.data.fuzzy import ZERO
from freshroute.model.data.policies import Co2Limits, Rules
from freshroute.model.data.products import Product
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import Solution, SolutionTrip, plan_of
from freshroute.solver.mip.linear import LinearModel
from freshroute.solver.mip.supply import SupplyModel, cannot_be_supplied
from freshroute.solver.mip.timing import TripTimer, soonest_times
from freshroute.solver.search.kernel_search import Search
from tests.random_cases import random_case
from tests.solver.small_cases import AMPLE, plain_case, searched, trips_of

TIME_RULES = {Rule.WINDOW, Rule.RETURN}


def one_trip(seed):
    """A case in which only the times of this trip can break a rule or vary in cost."""
    rng, case = random.Random(seed), random_case(seed, periods=1)
    customers = tuple(
        replace(c, demand=(0,), storage=None, safety_stock=0, by_period=(), holding_cost=ZERO) for c in case.customers
    )
    case = replace(
        case,
        customers=customers,
        product=Product(),
        plant=replace(case.plant, latest_return=rng.choice([None, 14, 16])),
        co2_limits=Co2Limits(),
        rules=Rules(hard_windows=case.rules.hard_windows),
    )
    sites = tuple(rng.sample(range(1, 5), rng.randint(1, 4)))
    quantities = tuple(float(rng.randint(1, 25)) for _ in sites)
    return case, SolutionTrip(0, rng.randrange(len(case.trucks)), case.plant.earliest_departure, sites, quantities)


def driven(case, trip, departure):
    """The evaluator's trip, whether its times are allowed, and what waiting and lateness cost."""
    evaluation = evaluate(case, plan_of(case, Solution((0,), (trip._replace(departure=departure),)), None))
    cost = sum(case.risk.price(line.cost) for line in evaluation.costs if line.key in ("waiting", "lateness"))
    return evaluation.trips[0], not any(broken.rule in TIME_RULES for broken in evaluation.broken), cost


def test_all_three_time_a_trip_alike():
    allowed = delayed = 0
    for seed in range(200):
        case, trip = one_trip(seed)
        instance = instance_of(case)
        timer, (early, in_time, _) = TripTimer(instance, 0, trip.truck), driven(case, trip, trip.departure)

        here, time = 0, timer.earliest
        for visit in early.visits:
            arrival, time = timer.visit(here, time, visit.site, visit.quantity)
            assert (arrival, time) == pytest.approx((visit.arrival, visit.leaving)), seed
            here, site = visit.site, slice(visit.site, visit.site + 1)
            soonest = soonest_times(instance, trip.truck, site, best_ways(instance.hours), best_ways(instance.hours.T))
            assert soonest[Rule.WINDOW][0] <= arrival + 1e-9, seed
            assert soonest[Rule.RETURN][0] <= early.return_time + 1e-9, seed

        search = Search(instance, Goal(), seed)
        search.load(Solution((1,), (trip,)))
        route, model = search.w.routes[0], LinearModel()
        fixed = [model.variable(quantity, quantity) for quantity in trip.quantities]
        delay = timer.constrain(model, trip.sites, model.variable(1, 1), fixed, exact=True)
        modelled = model.minimise(AMPLE)
        assert (route.violation == 0) == (modelled.values is not None) == in_time, seed
        if not in_time:
            continue
        by_kernel, by_model = (
            timer.earliest + route.delay,
            timer.departure(trip.sites, trip.quantities, modelled.values[delay]),
        )
        for departure, cost in ((by_kernel, route.timing), (by_model, modelled.cost)):
            assert driven(case, trip, departure)[1:] == (True, pytest.approx(cost, abs=1e-3)), seed
        assert route.timing == pytest.approx(modelled.cost, abs=1e-3), seed
        allowed, delayed = allowed + 1, delayed + (route.delay > 0)
    assert 100 < allowed < 190
    assert delayed > 20


def test_all_three_price_stock_alike():
    compared = 0
    for seed in range(40):
        case = random_case(seed)
        if math.isinf((search := searched(case, iterations=100)).best_value):
            continue
        solution = search.best().solution
        search.load(solution)
        evaluation, supply = evaluate(case, plan_of(case, solution, None)), SupplyModel(search.instance)
        for steps, variables in zip(evaluation.stock, (supply.made, *supply.delivered.values()), strict=True):
            for step, variable in zip(steps, variables, strict=True):
                supply.model.require([(variable, 1)], step.received - 1e-8, step.received + 1e-8)
        on_the_road = ("trips", "waiting", "lateness")
        cost = sum(case.risk.price(line.cost) for line in evaluation.costs if line.key not in on_the_road)
        cost += evaluation.co2_penalty
        assert search.w.totals.stock_cost + search.w.totals.plant_cost == pytest.approx(cost), seed
        assert supply.minimise(AMPLE).cost == pytest.approx(cost, rel=1e-5), seed
        compared += 1
    assert compared > 20


@pytest.mark.parametrize(("days", "trips"), [(1, 2), (2, 4), (7, 6)])
def test_all_three_count_the_fleet_alike(days, trips):
    def needing(loads):
        case = plain_case([(100 * loads,)])
        period = replace(case.periods[0], start=date(2027, 3, 1), end=date(2027, 3, days))
        return replace(case, periods=(period,), trucks=(replace(case.trucks[0], count=2, trips_per_period=3),))

    for loads in (trips, trips + 1):
        case = needing(loads)
        plan = plan_of(case, trips_of(*[(1,)] * loads, quantity=100.0), None)
        verdicts = evaluate(case, plan).valid, searched(case).best_value < math.inf
        assert (*verdicts, not cannot_be_supplied(instance_of(case), None)) == (loads == trips,) * 3
