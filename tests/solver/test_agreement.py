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
from tests.random_ranges import format_2_case
from tests.solver.small_cases import AMPLE, plain_case, searched, trips_of

TIME_RULES = {Rule.DEPARTURE, Rule.WINDOW, Rule.RETURN, Rule.LATENESS, Rule.SHIFT, Rule.DRIVING}
ON_THE_ROAD = ("trips", "waiting", "lateness")


def one_trip(seed, day_rules):
    """A case in which only the times of this trip can break a rule or vary in cost."""
    rng, case = random.Random(seed), random_case(seed, periods=1)
    daily = format_2_case(seed, periods=1, products=False) if day_rules else case
    customers = tuple(
        replace(c, demand=(0,), storage=None, safety_stock=0, by_period=(), holding_cost=ZERO) for c in case.customers
    )
    case = replace(
        case,
        customers=customers,
        product=Product(),
        plant=replace(case.plant, latest_return=rng.choice([None, 14, 16])),
        trucks=tuple(replace(truck, by_period=()) for truck in daily.trucks),
        co2_limits=Co2Limits(),
        rules=Rules(hard_windows=case.rules.hard_windows, max_lateness=daily.rules.max_lateness),
    )
    sites = rng.sample(range(1, 5), rng.randint(1, 4))
    quantities, truck = [float(rng.randint(1, 25)) for _ in sites], rng.randrange(len(case.trucks))
    if case.trucks[truck].reloads and len(sites) > 1:
        sites.insert(reload := rng.randrange(1, len(sites)), 0)
        quantities.insert(reload, 0.0)
    return case, SolutionTrip(0, truck, case.plant.earliest_departure, tuple(sites), tuple(quantities))


def driven(case, trip, departure):
    """The evaluator's trip, whether its times are allowed, and what it costs with waiting and lateness."""
    evaluation = evaluate(case, plan_of(case, Solution((0,), (trip._replace(departure=departure),)), None))
    cost = sum(case.risk.price(line.cost) for line in evaluation.costs if line.key in ON_THE_ROAD)
    return evaluation.trips[0], not any(broken.rule in TIME_RULES for broken in evaluation.broken), cost


@pytest.mark.parametrize(("day_rules", "least_allowed"), [(False, 100), (True, 60)])
def test_all_three_time_a_trip_alike(day_rules, least_allowed):
    allowed = delayed = 0
    for seed in range(200):
        case, trip = one_trip(seed, day_rules)
        instance, kind = instance_of(case), case.trucks[trip.truck]
        timer, (early, _, _) = TripTimer(instance, 0, trip.truck), driven(case, trip, trip.departure)

        now, visits = timer.start, iter(early.visits)
        for site, quantity in zip(trip.sites, trip.quantities, strict=True):
            arrival, now = timer.visit(now, site, quantity)
            if site:
                visit, ways = next(visits), (best_ways(instance.hours), best_ways(instance.hours.T))
                assert (arrival, now.time) == pytest.approx((visit.arrival, visit.leaving)), seed
                soonest = soonest_times(instance, trip.truck, slice(site, site + 1), *ways)
                assert soonest.get(Rule.WINDOW, soonest.get(Rule.LATENESS))[0] <= arrival + 1e-9, seed
                assert soonest[Rule.RETURN][0] <= early.return_time + 1e-9, seed

        search = Search(instance, Goal(), seed)
        search.load(Solution((1,), (trip,)))
        route, model = search.w.routes[0], LinearModel()
        fixed = [model.variable(quantity, quantity) for quantity in trip.quantities]
        delay = timer.constrain(model, trip.sites, model.variable(1, 1), fixed, exact=True)
        modelled = model.minimise(AMPLE)
        in_time = driven(case, trip, trip.departure + route.delay)[1]
        assert (search.w.totals.violation == 0) == (modelled.values is not None) == in_time, seed
        if not in_time:
            assert not any(driven(case, trip, trip.departure + later)[1] for later in (0, 1, 2, 3)), seed
            continue
        by_model = modelled.cost + kind.cost_per_trip + kind.cost_per_km * early.km
        for departure, cost in (
            (trip.departure + route.delay, search.w.totals.trip_cost),
            (timer.departure(trip.sites, trip.quantities, modelled.values[delay]), by_model),
        ):
            assert driven(case, trip, departure)[1:] == (True, pytest.approx(cost, abs=1e-3)), seed
        assert search.w.totals.trip_cost == pytest.approx(by_model, abs=1e-3), seed
        allowed, delayed = allowed + 1, delayed + (route.delay > 0)
    assert least_allowed < allowed < 190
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
        for steps, variables in zip(evaluation.stock, (*supply.plant.made, *supply.delivered.values()), strict=True):
            for step, variable in zip(steps, variables, strict=True):
                supply.model.require([(variable, 1)], step.received - 1e-8, step.received + 1e-8)
        cost = sum(case.risk.price(line.cost) for line in evaluation.costs if line.key not in ON_THE_ROAD)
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
