"""A seeded made-up factory of any size, with two truck types, soft windows, spoilage and split deliveries.

python -m tests.benchmarks.generate 1000 12 case.json

With --products N it is a dairy instead, which plans days and has every rule of a truck's day.
"""

import argparse
import math
import random
from dataclasses import replace
from datetime import date

from freshroute.files.storage import save_case
from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.policies import Risk, Rules
from freshroute.model.data.products import Line, Product
from freshroute.model.data.sites import Customer, Plant, Window
from freshroute.model.data.trucks import Truck, Vehicle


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


def large_dairy(customers, days, products, seed=0):
    """Two shops in three order, on three days of the week or on six. The others have their shelves kept stocked."""
    rng, periods = random.Random(seed), make_periods(date(2027, 3, 1), "day", days)
    working = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat")
    goods = tuple(
        Product(
            name=f"Product {number + 1}",
            size=rng.choice([0.5, 1, 1]),
            weight=rng.randint(5, 13),
            shelf_life=(life := rng.choice([6, 9, 14, 21])),
            life_on_delivery=life // 2 + 1,
            disposal_cost=0.5,
            line=f"Line {number // 4 + 1}",
            line_rate=5 * customers,
            changeover_hours=0.5,
        )
        for number in range(products)
    )

    def shop(number):
        orders, opens = number % 3 > 0, rng.randint(5, 9)
        weekdays = rng.choice([working, working[::2], working[1::2]]) if orders else working
        calls = [not orders or period.start.strftime("%a") in weekdays for period in periods]
        range_ = rng.sample(goods, math.ceil(0.6 * products))
        usual = {product.name: rng.lognormvariate(2.8, 0.5) / len(range_) for product in range_}
        demand = {name: tuple(round(rng.uniform(0.6, 1.4) * u) * call for call in calls) for name, u in usual.items()}
        return Customer(
            name=f"Shop {number}",
            latitude=round(rng.gauss(50, 0.15), 4),
            longitude=round(rng.gauss(10, 0.2), 4),
            demand=ByProduct(demand),
            as_ordered=orders,
            storage=round(4 * sum(usual.values())) + products,
            weekdays=weekdays,
            window=Window(opens, opens + rng.randint(4, 7)),
            service_hours=0.12,
            holding_cost=uncertain(0.05),
            lateness_cost=uncertain(40),
        )

    vans = customers // 10 + 2
    van = Truck(name="Van", count=vans, capacity=130, speed=50, cost_per_km=0.5, cost_per_trip=40, cost_per_hour=22)
    van = replace(van, max_weight=1300, unloading_rate=300, reloads=1, reload_hours=0.4, max_shift=9, break_after=4.5)
    return Case(
        name=f"Made-up dairy, {customers} by {days} by {products}",
        periods=periods,
        product=goods[0],
        other_products=goods[1:],
        lines=tuple(Line(name=name, hours=(16.0,) * days) for name in sorted({product.line for product in goods})),
        plant=Plant(
            latitude=50,
            longitude=10,
            holding_cost=uncertain(0.03),
            unit_cost=uncertain(6),
            setup_cost=uncertain(60),
            earliest_departure=4,
            latest_departure=9,
            weekdays=working,
        ),
        customers=tuple(shop(number) for number in range(1, customers + 1)),
        trucks=(replace(van, vehicles=tuple(Vehicle(f"Van {number + 1}") for number in range(vans))),),
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("customers", type=int)
    parser.add_argument("periods", type=int)
    parser.add_argument("out")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--products", type=int)
    options = parser.parse_args()
    size = options.customers, options.periods
    made = large_dairy(*size, options.products, options.seed) if options.products else large_case(*size, options.seed)
    save_case(made, options.out)
