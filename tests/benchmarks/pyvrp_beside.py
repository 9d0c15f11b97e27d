"""PyVRP on a one-period case with hard windows and no split deliveries, for comparison. Needs `pip install pyvrp`."""

import math
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.evaluation.evaluator import check_plan
from freshroute.solver.data.conversion import instance_of

# PyVRP counts in whole numbers. The public cases give distances to one decimal, and costs for a km to two.
SCALE, CENTS = 10, 100
NEVER = 10**9


def whole(hours):
    return round(SCALE * min(hours, NEVER))


def solve_with_pyvrp(case, seconds, seed):
    instance, period = instance_of(case), case.periods[0]
    rates = CENTS if (instance.trucks.per_km % 1).any() else 1
    clients = [
        pyvrp.Client(
            site,
            delivery=[int(term.demand)],
            service_duration=whole(instance.sites[site].service),
            tw_early=whole(term.opens),
            tw_late=whole(term.closes),
        )
        for site, term in enumerate(instance.terms[1:, 0], 1)
    ]
    fleet = [
        pyvrp.VehicleType(
            int(count),
            [int(truck.capacity)],
            fixed_cost=round(SCALE * rates * truck.per_trip),
            unit_distance_cost=round(rates * truck.per_km),
            tw_late=whole(instance.clock.latest_return),
        )
        for truck, count in zip(instance.trucks, instance.fleet[0], strict=True)
    ]
    km, hours = (
        np.rint(SCALE * table).astype(int) for table in (instance.km, instance.hours * instance.trucks[0].pace)
    )
    places = [pyvrp.Location(0, 0) for _ in case.sites]
    problem = pyvrp.ProblemData(places, clients, [pyvrp.Depot(0)], fleet, [km], [hours])
    routes = []
    for route in pyvrp.solve(problem, MaxRuntime(seconds), seed=seed, display=False).best.routes():
        served = [case.customers[visit.idx] for visit in route if visit.is_client()]
        stops = tuple(Stop(customer.name, customer.demand[0]) for customer in served)
        routes.append(Route(period=period.name, truck=case.trucks[route.vehicle_type()].name, stops=stops))
    plan = Plan(production=(sum(customer.demand[0] for customer in case.customers),), routes=tuple(routes))
    evaluation = check_plan(case, plan)
    return evaluation.robust_cost if evaluation.valid else math.inf


def pyvrp_cost(case, seconds, seed, workers):
    """The best of one seed for each worker, side by side."""
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        return min(pool.map(partial(solve_with_pyvrp, case, seconds), range(seed * workers, (seed + 1) * workers)))
