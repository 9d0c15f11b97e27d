"""Seeded small cases that switch every rule of the model on and off, and random plans for them."""

import math
import random

from freshroute.files.json.cases import case_from_json
from freshroute.model.data.plan import Plan, Route, Stop


def random_case_json(seed, customers=4, periods=3):
    rng = random.Random(seed)

    def maybe(value, chance=0.5):
        return value if rng.random() < chance else None

    def fuzzy(likely):
        return [round(likely * rng.uniform(0.6, 1), 2), likely, round(likely * rng.uniform(1, 1.5), 2)]

    def window():
        opens = rng.randint(7, 11)
        return [opens, opens + rng.randint(2, 5)]

    def customer(number):
        change = rng.choice(
            [{"closed": True}, {"window": window()}, {"window": None}, {"lateness_cost": fuzzy(300), "waiting_cost": 0}]
        )
        return {
            "name": f"C{number}",
            "demand": [rng.choice([0, rng.randint(10, 70), rng.randint(10, 130)]) for _ in range(periods)],
            "opening_stock": rng.randint(0, 50),
            "storage": maybe(rng.randint(110, 220), 0.8),
            "safety_stock": rng.choice([0, 0, 0, 8]),
            "window": maybe(window(), 0.7),
            "service_hours": rng.choice([0, 0.25]),
            "holding_cost": fuzzy(rng.choice([0.3, 1, 2])),
            "waiting_cost": fuzzy(rng.randint(10, 60)),
            "lateness_cost": fuzzy(rng.randint(40, 200)),
            "by_period": maybe({f"P{rng.randint(1, periods)}": change}, 0.3),
        }

    points = [(rng.uniform(0, 140), rng.uniform(0, 140)) for _ in range(customers + 1)]
    distances = [[round(math.dist(a, b) * rng.uniform(0.9, 1.2)) for b in points] for a in points]
    people = [customer(number) for number in range(1, customers + 1)]
    total = sum(sum(person["demand"]) for person in people) + 20
    van = {
        "name": "Van",
        "count": math.ceil(customers / 2),
        "trips_per_period": rng.randint(1, 2),
        "capacity": 110,
        "speed": 70,
        "unloading_rate": maybe(150, 0.8),
        "cost_per_km": 1,
        "cost_per_trip": rng.choice([0, 40]),
        "co2_per_km": 0.5,
    }
    lorry = {
        "name": "Lorry",
        "count": math.ceil(customers / 5),
        "capacity": 260,
        "speed": 55,
        "unloading_rate": 220,
        "cost_per_km": 1.4,
        "cost_per_trip": 60,
        "co2_per_km": 1.2,
    }
    return {
        "format": 1,
        "name": f"Random {seed}",
        "periods": [
            {
                "name": f"P{number}",
                "production_capacity": maybe(round(total / periods * rng.uniform(1.5, 3))),
                "production_minimum": rng.choice([0, 0, 0, 15]),
                "co2_per_unit": rng.choice([0.5, 1]),
                "speed_factor": rng.choice([0.8, 1]),
            }
            for number in range(1, periods + 1)
        ],
        "product": {
            "spoilage_rate": rng.choice([0, 0.1, 0.4]),
            "fresh_hours": rng.choice([2, 4]),
            "sale_price": maybe(rng.uniform(7, 8.5)),
            "shortage_cost": maybe(rng.choice([9, 30]), 0.3),
            "whole_units": rng.random() < 0.7,
        },
        "plant": {
            "name": "Plant",
            "opening_stock": rng.randint(0, 60),
            "storage": maybe(60 * customers),
            "holding_cost": fuzzy(0.5),
            "unit_cost": fuzzy(4.5),
            "setup_cost": fuzzy(rng.choice([100, 900])),
            "worker_cost": fuzzy(30),
            "units_per_worker": maybe(50),
            "earliest_departure": 6,
            "latest_departure": rng.choice([6, 9, None]),
            "latest_return": maybe(17),
        },
        "customers": people,
        "trucks": [van, lorry] if rng.random() < 0.6 else [van],
        "distances": distances,
        "travel_hours": maybe([[round(km / rng.uniform(50, 75), 2) for km in row] for row in distances], 0.25),
        "co2_limits": {
            "production": maybe(fuzzy(round(total * 1.2))),
            "transport": maybe(90 * customers * periods),
            "per_route": maybe(380, 0.3),
        },
        "rules": {
            "storage": rng.choice(["end_of_period", "after_delivery"]),
            "max_visits": rng.choice([None, None, 2, "by_demand"]),
            "minimum_drop": rng.choice([0, 1, 15]),
            "hard_windows": rng.random() < 0.3,
            "freshness": rng.choice(["volume", "site"]),
        },
        "risk": {
            "attitude": rng.choice(["cautious", "optimistic", "auto"]),
            "confidence": rng.choice([0.3, 0.5, 0.9]),
            "pessimism": rng.choice([0.2, 0.5, 0.8]),
            "worst_case_weight": rng.choice([0, 0.3]),
            "co2_penalty": rng.choice([0, 2]),
            "margin_penalty": rng.choice([0, 200]),
        },
    }


def random_case(seed, customers=4, periods=3):
    return case_from_json(random_case_json(seed, customers, periods))


def random_plan(case, seed):
    """Mostly breaks rules, which is the point."""
    rng = random.Random(seed)
    names = [customer.name for customer in case.customers]

    def quantity(most):
        return rng.choice([0, rng.randint(1, most), rng.randint(1, most), rng.uniform(0, most)])

    def stops():
        count = rng.randint(0, len(names))
        chosen = rng.choices(names, k=count) if rng.random() < 0.1 else rng.sample(names, count)
        return tuple(Stop(name, quantity(120)) for name in chosen)

    return Plan(
        production=tuple(quantity(600) for _ in case.periods),
        routes=tuple(
            Route(
                period=rng.choice(case.periods).name,
                truck=rng.choice(case.trucks).name,
                stops=stops(),
                departure=rng.choice([None, rng.uniform(5, 10)]),
            )
            for _ in range(rng.randint(0, 4 * len(case.periods)))
        ),
    )
