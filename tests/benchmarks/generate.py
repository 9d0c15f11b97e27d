"""A seeded made-up factory of any size, with two truck types, soft windows, spoilage and split deliveries.

python -m tests.benchmarks.generate 1000 12 case.json
"""

import argparse
import math
import random

from freshroute.files.storage import save_case
from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.policies import Risk, Rules
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer, Plant, Window
from freshroute.model.data.trucks import Truck


def uncertain(likely):
    return Fuzzy(0.85 * likely, likely, 1.25 * likely)


def large_case(customers, periods, seed=0):
    rng = random.Random(seed)
    towns = [(rng.gauss(0, 0.6), rng.gauss(0, 0.8)) for _ in range(3 + customers // 20)]

    def customer(number):
        north, east = (max(-1.3, min(1.3, centre + rng.gauss(0, 0.15))) for centre in rng.choice(towns))
        usual, opens = min(400, rng.lognormvariate(4.4, 0.6)), rng.randint(6, 11)
        return Customer(
            name=f"Customer {number}",
            latitude=round(50 + north, 4),
            longitude=round(10 + east, 4),
            demand=tuple(round(usual * rng.uniform(0.6, 1.4)) * (rng.random() < 0.85) for _ in range(periods)),
            opening_stock=round(usual * rng.random()),
            storage=round(usual * rng.uniform(1, 2.5)),
            window=Window(opens, opens + rng.randint(2, 6)),
            service_hours=0.15,
            holding_cost=uncertain(0.1),
            waiting_cost=uncertain(25),
            lateness_cost=uncertain(60),
        )

    people = tuple(customer(number) for number in range(1, customers + 1))
    peak = max(sum(person.demand[period] for person in people) for period in range(periods))

    def truck(name, capacity, speed, per_km, per_trip):
        return Truck(
            name=name,
            count=math.ceil(0.8 * peak / capacity / 3) + 1,
            trips_per_period=3,
            capacity=capacity,
            speed=speed,
            unloading_rate=700,
            cost_per_km=per_km,
            cost_per_trip=per_trip,
            co2_per_km=per_km * 0.7,
        )

    return Case(
        name=f"Made-up factory, {customers} by {periods}",
        periods=tuple(Period(name=f"Week {number + 1}", production_capacity=2.5 * peak) for number in range(periods)),
        product=Product(spoilage_rate=0.1, fresh_hours=5),
        plant=Plant(
            latitude=50,
            longitude=10,
            storage=peak,
            holding_cost=uncertain(0.05),
            unit_cost=uncertain(3),
            setup_cost=uncertain(round(0.25 * peak)),
            worker_cost=uncertain(150),
            units_per_worker=500,
            earliest_departure=4,
            latest_departure=9,
            latest_return=20,
        ),
        customers=people,
        trucks=(truck("Van", 350, 65, 0.6, 60), truck("Lorry", 1000, 55, 1.1, 130)),
        rules=Rules(max_visits=3, minimum_drop=5),
        risk=Risk(worst_case_weight=0.2),
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("customers", type=int)
    parser.add_argument("periods", type=int)
    parser.add_argument("out")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    save_case(large_case(options.customers, options.periods, options.seed), options.out)
