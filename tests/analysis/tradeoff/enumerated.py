"""Tiny made-up cases, and their true fronts by trying every plan on the evaluator. No solver code is used."""

import math
import random
from functools import cache
from itertools import combinations_with_replacement, permutations, product

from freshroute.files.json.cases import case_from_json
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.evaluation.evaluator import evaluate


def tiny_case(seed, measure):
    """Three customers in one period, or two in two. Trucks leave at a fixed time, so that the plans are finite."""
    rng = random.Random(seed)
    customers, periods = (2, 2) if seed % 2 else (3, 1)
    places = [(rng.uniform(0, 150), rng.uniform(0, 150)) for _ in range(customers + 1)]
    trucks = [
        {"name": "Lorry", "count": 1, "capacity": 4, "speed": 40, "unloading_rate": 3, "cost_per_km": 1},
        {"name": "Van", "count": 3 - periods, "capacity": 2, "speed": 90, "cost_per_km": 1.5, "cost_per_trip": 30},
    ]
    return case_from_json(
        {
            "format": 1,
            "periods": [{"name": f"P{number}"} for number in range(periods)],
            "product": {"spoilage_rate": rng.choice([0.2, 0.5]), "fresh_hours": 1},
            "plant": {"unit_cost": [4, 5, 7], "setup_cost": rng.choice([0, 120]), "holding_cost": 2, "storage": 4},
            "customers": [
                {
                    "name": f"C{number}",
                    "demand": [rng.randint(1, 2) for _ in range(periods)],
                    "storage": 2 * (periods - 1),
                    "holding_cost": rng.randint(1, 15),
                    "window": [rng.randint(0, 2), rng.randint(2, 4)],
                    "service_hours": 0.25,
                    "waiting_cost": rng.randint(0, 20),
                    "lateness_cost": rng.randint(0, 20),
                }
                for number in range(customers)
            ],
            "trucks": trucks,
            "distances": [[round(math.dist(a, b)) for b in places] for a in places],
            "rules": {"freshness": measure},
        }
    )


def all_plans(case):
    """Every plan that keeps the rules on loads, fleet and stock."""
    for routes, shipped in _deliveries(case, 0, [customer.opening_stock for customer in case.customers]):
        for production in _lots(case, shipped, case.plant.opening_stock):
            yield Plan(production=production, routes=routes)


def rounded(evaluation):
    return round(evaluation.robust_cost, 6), round(evaluation.freshness, 6)


@cache
def true_front(case):
    """(cost, freshness) from the cheapest to the freshest."""
    evaluations = (evaluate(case, plan) for plan in all_plans(case))
    scores = {rounded(evaluation) for evaluation in evaluations if evaluation.valid}
    front = []
    for cost, freshness in sorted(scores, key=lambda score: (score[0], -score[1])):
        if not front or freshness > front[-1][1]:
            front.append((cost, freshness))
    return front


def in_a_hollow(front):
    """The points that no weighted sum of cost and freshness makes the best."""
    return [
        (cost, fresh)
        for index, (cost, fresh) in enumerate(front)
        if any(
            cost > a[0] + (b[0] - a[0]) * (fresh - a[1]) / (b[1] - a[1]) + 1e-3
            for a, b in product(front[:index], front[index + 1 :])
        )
    ]


def _deliveries(case, period, stocks):
    """Every set of trips from this period on that leaves no customer short or overfull, with each period's load."""
    if period == len(case.periods):
        yield (), ()
        return
    fleets = (combinations_with_replacement([None, *_trips(case, period, truck)], truck.trips) for truck in case.trucks)
    for choice in product(*fleets):
        routes = tuple(route for fleet in choice for route in fleet if route)
        stops = [stop for route in routes for stop in route.stops]
        left = [
            case.product.keep * stock + sum(q for name, q in stops if name == customer.name) - customer.demand[period]
            for customer, stock in zip(case.customers, stocks, strict=True)
        ]
        if all(0 <= stock <= customer.storage for customer, stock in zip(case.customers, left, strict=True)):
            for later, loads in _deliveries(case, period + 1, left):
                yield routes + later, (sum(q for _, q in stops), *loads)


def _trips(case, period, truck):
    for size in range(1, len(case.customers) + 1):
        for order in permutations(case.customers, size):
            for drops in product(*(range(1, int(one.demand[period] + one.storage) + 1) for one in order)):
                if sum(drops) <= truck.capacity:
                    stops = tuple(Stop(one.name, drop) for one, drop in zip(order, drops, strict=True))
                    yield Route(period=case.periods[period].name, truck=truck.name, stops=stops)


def _lots(case, shipped, stock):
    """Every production that the plant can store. More in the last period than it ships is plainly waste."""
    if not shipped:
        yield ()
        return
    stock = case.product.keep * stock - shipped[0]
    least = max(0, math.ceil(-stock - 1e-9))
    for made in range(least, math.floor(case.plant.storage - stock) + 1) if shipped[1:] else [least]:
        for later in _lots(case, shipped[1:], stock + made):
            yield made, *later
