"""Cases with one limit or more drawn too tight."""

import random
from dataclasses import replace

from freshroute.model.case import PeriodChange, Window
from freshroute.model.fuzzy import Fuzzy
from tests.random_cases import random_case


def having(case, table, **fields):
    """The case with these values in a table, or in every row of it."""
    old = getattr(case, table)
    new = tuple(replace(row, **fields) for row in old) if isinstance(old, tuple) else replace(old, **fields)
    return replace(case, **{table: new})


def mashhad_variants(case):
    return {
        "3 trucks": having(case, "trucks", count=3),
        "capacity 1,500": having(case, "periods", production_capacity=1500),
        "production CO2 9,000": having(case, "co2_limits", production=Fuzzy.crisp(9000)),
        "after delivery": having(case, "rules", storage="after_delivery"),
    }


def large_variants(case):
    """Scaled to the case's demand, so that each is well short of what is needed."""
    weekly = sum(sum(customer.demand) for customer in case.customers) / len(case.periods)
    closed = tuple(PeriodChange(period=period.name, closed=True) for period in case.periods[2:8])
    early = having(case, "customers", window=Window(5, 7))
    return {
        "half the trucks": replace(case, trucks=tuple(replace(truck, count=truck.count // 2) for truck in case.trucks)),
        "production capacity": having(case, "periods", production_capacity=round(0.8 * weekly)),
        "production minimum": having(case, "periods", production_minimum=round(2 * weekly)),
        "production CO2": having(case, "co2_limits", production=Fuzzy.crisp(round(7 * weekly))),
        "transport CO2": having(case, "co2_limits", transport=round(3 * weekly)),
        "CO2 per trip": having(case, "co2_limits", per_route=100),
        "latest return": having(case, "plant", latest_return=12),
        "hard windows": having(early, "rules", hard_windows=True),
        "closure": replace(case, customers=(replace(case.customers[0], by_period=closed), *case.customers[1:])),
        "after delivery": having(having(case, "customers", storage=100), "rules", storage="after_delivery"),
        "sale price": having(case, "product", sale_price=4.42),
    }


def squeezed_case(seed, customers=4, periods=3):
    """A random case with one or two more limits tightened. Most have no plan."""
    rng, case = random.Random(f"squeeze {seed}"), random_case(seed, customers, periods)
    size = customers * periods
    squeezes = [
        ("trucks", {"count": 1, "trips_per_period": 1, "capacity": rng.randint(50, 120)}),
        ("periods", {"production_capacity": rng.randint(15, 35) * customers}),
        ("periods", {"production_capacity": None, "production_minimum": rng.randint(40, 150) * customers}),
        ("plant", {"storage": rng.randint(0, 20), "opening_stock": rng.randint(50, 200) * customers}),
        ("plant", {"latest_return": rng.uniform(9, 13)}),
        ("customers", {"storage": rng.randint(0, 60)}),
        ("customers", {"safety_stock": rng.randint(40, 150)}),
        ("customers", {"by_period": (PeriodChange(period=f"P{rng.randint(1, periods)}", closed=True),)}),
        ("customers", {"window": Window(6, rng.uniform(6.5, 8))}),
        ("rules", {"max_visits": 1, "minimum_drop": rng.randint(60, 150), "hard_windows": True}),
        ("co2_limits", {"production": Fuzzy(10 * size, 15 * size, 25 * size)}),
        ("co2_limits", {"transport": rng.randint(10, 40) * size}),
        ("co2_limits", {"per_route": rng.randint(50, 130)}),
        ("product", {"sale_price": rng.uniform(4.5, 5.8)}),
    ]
    for table, fields in rng.sample(squeezes, rng.randint(1, 2)):
        case = having(case, table, **fields)
    return case
