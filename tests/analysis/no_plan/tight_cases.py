"""Cases with one limit or more drawn too tight."""

import random
from collections import Counter
from dataclasses import replace

from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.sites import Customer, PeriodChange, Window
from freshroute.model.data.trucks import Truck
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver import solve
from tests.random_cases import random_case

# Farm lies 100 km and 2 hours away, and Shop half as far.
SMALL = Case(
    unit="crates",
    periods=(Period(name="May", co2_per_unit=1), Period(name="June", co2_per_unit=1)),
    customers=(Customer(name="Farm", demand=(0, 150), storage=20), Customer(name="Shop", demand=(30, 30), storage=0)),
    trucks=(Truck(name="Van", count=2, capacity=100, speed=50, cost_per_km=1, co2_per_km=1),),
    distances=((0, 100, 50), (100, 0, 50), (50, 50, 0)),
)


def having(case, table, **fields):
    """The case with these values in a table, or in every row of it."""
    old = getattr(case, table)
    new = tuple(replace(row, **fields) for row in old) if isinstance(old, tuple) else replace(old, **fields)
    return replace(case, **{table: new})


def first_result(case, start, seconds):
    """A planning run that is stopped at its first plan."""
    plans = []
    return solve(
        case,
        start=start,
        time_limit=seconds,
        workers=2,  # one of them looks only for plans
        on_progress=lambda progress: progress.plan and plans.append(progress.plan),
        should_stop=lambda: bool(plans),
    )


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


def case_fitted_to_a_plan(seed):
    """A random plan with random locks, and a case in which every limit is exactly what that plan needs."""
    rng = random.Random(f"fit {seed}")
    case = random_case(seed, rng.randint(2, 4), rng.randint(1, 4))
    case = having(having(case, "customers", by_period=()), "product", shortage_cost=1)
    if rng.random() < 0.5:  # far from any map, so that detours pay
        case = replace(case, distances=tuple(tuple(km * rng.choice([1, 1, 6]) for km in row) for row in case.distances))
    plan = _some_plan(case, rng)
    case = replace(case, customers=tuple(_using_up(case, plan, row, rng) for row in range(len(case.customers))))
    # Margins depend on capacities, so those are settled first.
    loads = [(route.truck, sum(stop.quantity for stop in route.stops)) for route in plan.routes]
    trips = Counter((route.truck, route.period) for route in plan.routes)
    trucks = [
        replace(
            truck,
            trips_per_period=1,
            count=max((count for (name, _), count in trips.items() if name == truck.name), default=0),
            capacity=max((load for name, load in loads if name == truck.name), default=50),
        )
        for truck in case.trucks
    ]
    return _with_exact_limits(replace(case, trucks=tuple(trucks)), plan), plan


def _some_plan(case, rng):
    names, routes, production, stock = [customer.name for customer in case.customers], [], [], case.plant.opening_stock
    part = 0 if case.product.whole_units else 0.37
    for period in case.periods:
        stock *= case.product.keep
        for _ in range(rng.randint(0, 3)):
            stops = tuple(
                Stop(name, rng.randint(1, 90) + part) for name in rng.sample(names, rng.randint(1, len(names)))
            )
            truck = rng.choice(case.trucks).name
            routes.append(Route(period=period.name, truck=truck, stops=stops, locked=rng.random() < 0.2))
            stock -= sum(stop.quantity for stop in stops)
        production.append(max(0, -(stock // 1)) + rng.choice([0, 0, 40]))
        stock += production[-1]

    def some_periods():
        return frozenset(period.name for period in case.periods if rng.random() < 0.2)

    return Plan(
        production=tuple(production), routes=tuple(routes), locked_lots=some_periods(), locked_periods=some_periods()
    )


def _using_up(case, plan, row, rng):
    """The customer with a demand that takes all, or a part, of what the plan brings; closed whenever it can be."""
    customer, demand, closed = case.customers[row], [], []
    stock = customer.opening_stock
    for period in case.periods:
        stops = [stop for route in plan.routes if route.period == period.name for stop in route.stops]
        brought = sum(quantity for name, quantity in stops if name == customer.name)
        stock = case.product.keep * stock + brought
        demand.append(stock * rng.choice([0, 0.6, 1, 1]))
        stock -= demand[-1]
        closed += [] if brought else [PeriodChange(period=period.name, closed=True)]
    return replace(customer, demand=tuple(demand), by_period=tuple(closed))


def _with_exact_limits(case, plan):
    found = evaluate(case, plan)
    visits = [(trip, visit) for trip in found.trips for visit in trip.visits]
    customers = []
    for site, (customer, steps) in enumerate(zip(case.customers, found.stock[1:], strict=True), 1):
        opens = customer.window.opens if customer.window else 0
        closes = max([opens, *(visit.arrival for _, visit in visits if visit.site == site)])
        stored = max(step.on_hand if case.rules.storage == "after_delivery" else step.closing for step in steps)
        safety = min(step.closing for step in steps)
        customers.append(replace(customer, window=Window(opens, closes), storage=stored, safety_stock=safety))
    lots = zip(case.periods, plan.production, strict=True)
    periods = tuple(replace(period, production_capacity=made, production_minimum=made) for period, made in lots)
    rate = {truck.name: truck.cost_per_km / truck.capacity for truck in case.trucks}
    carrying = max((rate[trip.truck] * visit.km for trip, visit in visits), default=0)
    case = replace(case, customers=tuple(customers), periods=periods)
    case = having(
        case, "product", shortage_cost=None, sale_price=case.risk.assumed_cost(case.plant.unit_cost) + carrying
    )
    case = having(
        case,
        "plant",
        storage=max(step.closing for step in found.stock[0]),
        latest_return=max((trip.return_time for trip in found.trips), default=None),
    )
    case = having(
        case,
        "co2_limits",
        production=Fuzzy.crisp(found.production_co2),
        transport=found.transport_co2,
        per_route=max((trip.co2 for trip in found.trips), default=0),
    )
    return having(
        case,
        "rules",
        hard_windows=True,
        minimum_drop=min((visit.quantity for _, visit in visits), default=1),
        max_visits=max(Counter((trip.period, visit.site) for trip, visit in visits).values(), default=1),
    )
