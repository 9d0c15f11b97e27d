"""A week of two products, for a customer whose shelf is kept stocked and one that orders."""

from dataclasses import replace
from datetime import date

from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods, Plan, Route, Stop
from freshroute.model.data.products import Line, Product
from freshroute.model.data.sites import Customer
from freshroute.model.data.trucks import Truck, Vehicle

# Farm lies 100 km and 2 hours away, and Shop half as far.
DAIRY = Case(
    unit="crates",
    periods=make_periods(date(2027, 3, 1), "day", 7),
    product=Product(name="Milk", shelf_life=3, line="Filler", line_rate=10),
    other_products=(Product(name="Cheese", size=2, unit="boxes"),),
    lines=(Line(name="Filler", hours=(8.0,) * 7),),
    customers=(
        Customer(name="Farm", demand=ByProduct({"Milk": (20.0,) * 7, "Cheese": (5.0,) * 7})),
        Customer(name="Shop", demand=ByProduct({"Milk": (10.0,) * 7}), as_ordered=True),
    ),
    trucks=(
        Truck(
            name="Van", count=2, capacity=100, speed=50, cost_per_km=1, vehicles=(Vehicle("V1", "Ann"), Vehicle("V2"))
        ),
    ),
    distances=((0, 100, 50), (100, 0, 50), (50, 50, 0)),
)


def with_row(case, table, row, **fields):
    rows = list(getattr(case, table))
    rows[row] = replace(rows[row], **fields)
    return case.with_rows(table, tuple(rows))


def every_other_day():
    """A valid plan: Farm gets two days' goods at a time."""
    routes, milk, cheese = [], [], []
    for index, period in enumerate(DAIRY.periods):
        days = 0 if index % 2 else min(2, 7 - index)
        stops = [Stop("Shop", goods=(Goods("Milk", 10),))]
        stops += [Stop("Farm", goods=(Goods("Milk", 20 * days), Goods("Cheese", 5 * days)))] * bool(days)
        routes.append(Route(period=period.name, truck="Van", stops=tuple(stops), date=period.start, vehicle="V1"))
        milk.append(10.0 + 20 * days)
        cheese.append(5.0 * days)
    return Plan(production=ByProduct({"Milk": tuple(milk), "Cheese": tuple(cheese)}), routes=tuple(routes))
