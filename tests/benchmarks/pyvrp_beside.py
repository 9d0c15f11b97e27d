"""Runs PyVRP on one-period cases with hard windows, for comparison. Needs `pip install pyvrp`.

python -m tests.benchmarks.pyvrp_beside FOLDER --seconds 30
"""

import argparse
import statistics
from pathlib import Path

import pyvrp
from pyvrp.stop import MaxRuntime

from freshroute.files.storage import load_case
from freshroute.model.data.geography import leg
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.evaluation.evaluator import check_plan
from tests.benchmarks.run import best_known

SCALE = 10  # PyVRP counts in whole numbers, and these cases give distances to one decimal


def solve_with_pyvrp(case, seconds):
    model, truck, period = pyvrp.Model(), case.trucks[0], case.periods[0]
    places = [model.add_location(0, 0) for _ in case.sites]
    model.add_depot(places[0])
    model.add_vehicle_type(truck.trips, int(truck.capacity), tw_late=round(SCALE * case.plant.latest_return))
    for place, customer in zip(places[1:], case.customers, strict=True):
        opens, closes, service = (round(SCALE * hours) for hours in (*customer.window, customer.service_hours))
        model.add_client(place, int(customer.demand[0]), service_duration=service, tw_early=opens, tw_late=closes)
    for origin, start in enumerate(places):
        for destination, end in enumerate(places):
            model.add_edge(start, end, *(round(SCALE * size) for size in leg(case, truck, period, origin, destination)))
    best = model.solve(MaxRuntime(seconds), seed=0, display=False).best
    served = [[case.customers[visit.idx] for visit in route if visit.is_client()] for route in best.routes()]
    routes = tuple(
        Route(period=period.name, truck=truck.name, stops=tuple(Stop(one.name, one.demand[0]) for one in customers))
        for customers in served
    )
    return Plan(production=(sum(customer.demand[0] for customer in case.customers),), routes=routes)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=30)
    options, gaps = parser.parse_args(), []
    for name, known in best_known(options.folder).items():
        case = load_case(options.folder / f"{name}.json")
        evaluation = check_plan(case, solve_with_pyvrp(case, options.seconds))
        gaps.append(evaluation.robust_cost / known - 1)
        print(f"{name:<22} {evaluation.robust_cost:12,.2f} {gaps[-1]:+8.3%}", *evaluation.broken, flush=True)
    print(f"mean gap {statistics.mean(gaps):+.3%}")
