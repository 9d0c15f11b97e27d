"""Four days of a small dairy, whose figures can be worked out by hand."""

from datetime import date

from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods, Plan, Route, Stop
from freshroute.model.data.products import Line, Product
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck, Vehicle

DAYS = make_periods(date(2027, 3, 1), "day", 4)
MON, TUE, WED, THU = (day.name for day in DAYS)
MILK = Product(name="Milk", unit="crates", weight=10, shelf_life=3, life_on_delivery=2, line="Filler", line_rate=20)
BUTTER = Product(name="Butter", unit="boxes", size=0.5, weight=4, minimum_lot=10)


def _shop(name, milk, butter=(0, 0, 0, 0), **more):
    return Customer(name=name, demand=ByProduct({"Milk": milk, "Butter": butter}), **more)


# Every leg takes an hour, so the first break falls on the way from the reload to the second stop.
DAIRY = Case(
    name="Dairy",
    unit="places",
    periods=DAYS,
    product=MILK,
    other_products=(BUTTER,),
    lines=(Line(name="Filler", hours=(8, 8, 8, 8)),),
    plant=Plant(earliest_departure=6),
    customers=(
        _shop("Mill", (30, 0, 0, 0), (8, 0, 0, 0), phone="555 0101"),
        _shop("Quay", (20, 0, 0, 0)),
        _shop("Hill", (0, 10, 0, 0), (0, 4, 0, 0)),
    ),
    trucks=(
        Truck(
            name="Van",
            count=2,
            capacity=40,
            speed=50,
            reloads=1,
            reload_hours=0.5,
            break_after=2.5,
            vehicles=(Vehicle("V-1", "Ada"), Vehicle("V-2", "Ben")),
        ),
        Truck(name="Lorry", count=1, capacity=90, speed=50, cost_per_km=1, vehicles=(Vehicle("L-1", "Cem"),)),
    ),
    distances=tuple(tuple(50.0 * (a != b) for b in range(4)) for a in range(4)),
)
MILL = Stop("Mill", goods=(Goods("Milk", 30), Goods("Butter", 8)))
QUAY = Stop("Quay", goods=(Goods("Milk", 20),), after_reload=True)
HILL = Stop("Hill", goods=(Goods("Milk", 10, 1), Goods("Butter", 4)))
# Five crates of Monday's milk are never shipped.
PLAN = Plan(
    production=ByProduct({"Milk": (65, 0, 0, 0), "Butter": (12, 0, 0, 0)}),
    routes=(
        Route(period=MON, truck="Van", stops=(MILL, QUAY), date=DAYS[0].start, vehicle="V-1"),
        Route(period=TUE, truck="Van", stops=(HILL,), date=DAYS[1].start, vehicle="V-2"),
    ),
)
