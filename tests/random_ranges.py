"""Seeded small cases with the rules of format 2, on top of those in `random_cases`, and random plans for them."""

import random
from datetime import date, timedelta

from freshroute.files.json.cases import case_from_json
from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.plan import Goods, Plan, Route, Stop
from tests.random_cases import random_case_json

WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def format_2_json(seed, customers=4, periods=3, *, products=True, days=True):
    """With `products`, a range with shelf lives and a line. With `days`, the rules of a truck's day, and dates."""
    rng, data = random.Random(f"format 2 {seed}"), random_case_json(seed, customers, periods)
    data |= {"format": 2, "products": [data.pop("product") | {"name": "Milk"}]}
    for site in (data["plant"], *data["customers"]):
        site |= {key: {"Milk": site[key]} for key in ("demand", "opening_stock", "safety_stock") if key in site}
    if products:
        _add_products(rng, data)
    if days:
        _add_day_rules(rng, data)
        _add_dates(rng, data)
    return data


def format_2_case(seed, customers=4, periods=3, **parts):
    return case_from_json(format_2_json(seed, customers, periods, **parts))


def plannable_json(seed, customers, periods):
    """Without the clashes that leave most larger random cases no plan, such as an order for a closed day."""
    data = format_2_json(seed, customers, periods) | {"co2_limits": {}}
    data["plant"] |= {"weekdays": None, "storage": None}
    data["rules"]["minimum_drop"] = min(data["rules"]["minimum_drop"], 3)
    data["rules"]["max_visits"] = 3 if data["rules"]["max_visits"] == "by_demand" else data["rules"]["max_visits"]
    for product in data["products"]:
        product["sale_price"] = None
        data["plant"]["opening_stock"][product["name"]][0] += 25 * customers * product["ready_after"]
    for line in data["lines"]:
        line["hours"] = [customers / 4 * hours for hours in line["hours"]]
    for truck in data["trucks"]:
        truck |= {"max_driving": None, "max_shift": truck["max_shift"] and truck["max_shift"] + 2, "by_period": None}
    for customer in (customer for customer in data["customers"] if customer["as_ordered"]):
        orders = {name: [units and units + 6 for units in row] for name, row in customer["demand"].items()}
        customer |= {"weekdays": None, "holidays": [], "by_period": None, "demand": orders}
    return data


def _maybe(rng, value, chance=0.5):
    return value if rng.random() < chance else None


def _add_products(rng, data):
    names = ["Milk", "Kefir", "Butter"][: rng.choice([1, 2, 2, 3])]
    data["rules"]["freshness"] = "volume"
    data["lines"] = [{"name": "Filler", "hours": [rng.choice([6, 12, 20]) for _ in data["periods"]]}]
    data["products"] = [_product(rng, data["products"][0], name) for name in names]
    for customer in data["customers"]:
        total = customer["demand"]["Milk"]
        wanted = rng.sample(names, rng.randint(1, len(names)))
        customer["demand"] = {name: [round(units / len(wanted) * rng.random()) for units in total] for name in wanted}
        customer["opening_stock"] = {name: [rng.randint(0, 15), rng.randint(0, 8)] for name in wanted}
        customer["safety_stock"] = {wanted[0]: customer["safety_stock"]["Milk"]}
        customer["as_ordered"] = rng.random() < 0.35
    data["plant"]["opening_stock"] = {
        product["name"]: [rng.randint(0, 30) + 90 * product["ready_after"], rng.randint(0, 10)]
        for product in data["products"]
    }


def _product(rng, first, name):
    life = _maybe(rng, rng.randint(3, 5), 0.7)
    return first | {
        "name": name,
        "size": rng.choice([0.5, 1, 1, 1.25]),
        "spoilage_rate": rng.choice([0, 0, 0.1]),
        "whole_units": rng.random() < 0.7,
        "shortage_cost": _maybe(rng, rng.choice([9, 30]), 0.3),
        "unit_cost": _maybe(rng, rng.choice([3, [3, 4, 5]])),
        "setup_cost": _maybe(rng, rng.choice([40, 200])),
        "disposal_cost": rng.choice([0, 1.5]),
        "transit_loss": rng.choice([0, 0, 0.05]),
        "shelf_life": life,
        "life_on_delivery": rng.randint(1, 2) if life else 1,
        "ready_after": rng.choice([0, 0, 1]) if life else 0,
        "minimum_lot": rng.choice([0, 0, 40]),
        "line": _maybe(rng, "Filler"),
        "line_rate": _maybe(rng, 60, 0.8),
        "changeover_hours": rng.choice([0, 1]),
    }


def _add_day_rules(rng, data):
    names = [truck["name"] for truck in data["trucks"]]
    for product in data["products"]:
        product["weight"] = rng.choice([5, 12])
    for truck in data["trucks"]:
        truck |= {
            "max_weight": _maybe(rng, 8 * truck["capacity"], 0.4),
            "reloads": rng.choice([0, 1, 2]),
            "reload_hours": rng.choice([0, 0.5]),
            "max_shift": _maybe(rng, rng.choice([7, 10])),
            "max_driving": _maybe(rng, rng.choice([5, 8]), 0.3),
            "break_after": _maybe(rng, rng.choice([1.5, 4.5])),
            "break_hours": rng.choice([0.25, 0.75]),
            "cost_per_hour": rng.choice([0, 20]),
            "by_period": _maybe(rng, {rng.choice(data["periods"])["name"]: {"count": truck["count"] - 1}}, 0.2),
            "vehicles": [{"name": f"{truck['name']} {n}", "driver": f"Driver {n}"} for n in range(truck["count"])],
        }
    for customer in data["customers"]:
        customer["trucks"] = _maybe(rng, [rng.choice(names)], 0.25)
    data["rules"]["max_lateness"] = _maybe(rng, rng.choice([0.5, 2]), 0.4)


def _add_dates(rng, data):
    first, length = date(2027, 3, rng.randint(1, 7)), rng.choice([1, 1, 7])
    for number, period in enumerate(data["periods"]):
        start = first + timedelta(number * length)
        period |= {"start": str(start), "end": str(start + timedelta(length - 1))}
    data["plant"]["weekdays"] = _maybe(rng, WEEKDAYS[:6], 0.3)
    for customer in data["customers"]:
        customer["weekdays"] = _maybe(rng, sorted(rng.sample(WEEKDAYS, 6), key=WEEKDAYS.index), 0.2)
        customer["holidays"] = [data["periods"][-1]["end"]] * (rng.random() < 0.1)
        customer["by_weekday"] = _maybe(rng, {rng.choice(WEEKDAYS): {"window": [8, 11]}}, 0.3)


def random_range_plan(case, seed):
    """Mostly breaks rules, which is the point."""
    rng = random.Random(seed)

    def quantity(most):
        return rng.choice([0, rng.randint(1, most), rng.randint(1, most), rng.uniform(0, most)])

    def stop(customer, first):
        chosen = rng.sample(case.products, rng.randint(1, len(case.products)))
        goods = tuple(Goods(product.name, quantity(70), rng.choice([0, 0, 1, 4])) for product in chosen)
        return Stop(customer.name, goods=goods, after_reload=not first and rng.random() < 0.25)

    def route():
        period, truck = rng.choice(case.periods), rng.choice(case.trucks)
        served = rng.choices(case.customers, k=rng.randint(0, len(case.customers)))
        return Route(
            period=period.name,
            truck=truck.name,
            stops=tuple(stop(customer, not position) for position, customer in enumerate(served)),
            departure=rng.choice([None, rng.uniform(5, 10)]),
            date=rng.choice([None, period.start, period.end, case.periods[0].start]),
            vehicle=rng.choice([None, *(vehicle.name for vehicle in truck.vehicles)]),
        )

    lots = {product.name: tuple(quantity(500) for _ in case.periods) for product in case.products}
    return Plan(production=ByProduct(lots), routes=tuple(route() for _ in range(rng.randint(0, 4 * len(case.periods)))))
