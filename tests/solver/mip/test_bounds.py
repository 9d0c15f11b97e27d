"""The mixed-integer models: no bound exceeds a valid plan, and their plans pass the evaluator."""

import math
from dataclasses import replace

import pytest

from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.editing.plan_edits import set_departure
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.solution import Solution, SolutionTrip, plan_of, solution_of
from freshroute.solver.mip.cuts import tighten
from freshroute.solver.mip.lots import best_lots
from freshroute.solver.mip.proof import tightening_models
from freshroute.solver.mip.route_model import requantify
from freshroute.solver.mip.supply import cannot_be_supplied
from tests.random_cases import random_case
from tests.solver.small_cases import plain_case, searched


@pytest.mark.parametrize("seed", range(20))
def test_bounds_rise_to_the_optimum_and_never_pass_a_valid_plan(seed):
    case = random_case(seed, customers=2 + seed % 2, periods=2)
    instance, plan_cost = instance_of(case), searched(case).best_value
    results = [model.solve(600) for model in tightening_models(instance)]
    assert len(results) == 3
    for _, bound in results:
        assert bound <= plan_cost * (1 + 1e-6)
    optimum, bound = results[-1]
    if optimum is None:
        assert bound == plan_cost == math.inf
        return
    assert not cannot_be_supplied(instance, None)
    evaluation = evaluate(case, plan_of(case, optimum.solution, None))
    assert evaluation.broken == ()
    assert evaluation.robust_cost == pytest.approx(optimum.value, rel=1e-6)
    assert max(bound for _, bound in results) <= evaluation.robust_cost * (1 + 1e-6)


def test_cuts_raise_the_relaxed_bound_and_keep_the_optimum():
    raised = 0
    for seed in range(10):
        plain, cut = (next(tightening_models(instance_of(random_case(seed, 3, 2)))) for _ in range(2))
        tighten(cut, None)
        assert cut.solve(600)[1] == pytest.approx(plain.solve(600)[1], rel=1e-5), seed
        raised += cut.model.minimise_relaxed(600).cost > 1.001 * plain.model.minimise_relaxed(600).cost
    assert raised > 3


def test_requantifying_mends_quantities_on_the_same_routes(mashhad, mashhad_plan):
    solution = solution_of(mashhad, mashhad_plan)
    spoilt = solution._replace(
        trips=tuple(trip._replace(quantities=(1.0,) * len(trip.sites)) for trip in solution.trips)
    )
    found = requantify(instance_of(mashhad), spoilt, None, valid=False)
    evaluation = evaluate(mashhad, plan_of(mashhad, found.solution, None))
    assert evaluation.valid
    assert [trip.sites for trip in found.solution.trips] == [trip.sites for trip in solution.trips]
    assert evaluation.robust_cost <= evaluate(mashhad, mashhad_plan).robust_cost * (1 + 1e-4)


def test_lots_are_made_early_to_save_a_worker():
    case = plain_case([(30, 60)], spoilage=0.1)
    case = replace(case, plant=replace(case.plant, worker_cost=Fuzzy.crisp(100), units_per_worker=50))
    trips = (SolutionTrip(0, 0, 0.0, (1,), (30.0,)), SolutionTrip(1, 0, 0.0, (1,), (60.0,)))
    found = best_lots(instance_of(case), Solution((30, 60), trips), None)
    assert found.value == pytest.approx(92 + 200)
    assert evaluate(case, plan_of(case, found.solution, None)).robust_cost == pytest.approx(92 + 200 + 40)


def test_a_model_lets_no_truck_leave_later_than_saves_money(mashhad, mashhad_plan):
    """A later departure of the same cost would only make the goods less fresh."""
    found = requantify(instance_of(mashhad), solution_of(mashhad, mashhad_plan), 60, False)
    plan = plan_of(mashhad, found.solution, None)
    cost = evaluate(mashhad, plan).robust_cost
    assert cost == pytest.approx(found.value)
    delayed = [index for index, route in enumerate(plan.routes) if route.departure > mashhad.plant.earliest_departure]
    assert delayed
    for index in delayed:
        sooner = max(mashhad.plant.earliest_departure, plan.routes[index].departure - 0.01)
        assert evaluate(mashhad, set_departure(plan, index, sooner)).robust_cost > cost + 1e-6
