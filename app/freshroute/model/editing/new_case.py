"""Starting values for a new case and for rows added to one, so that little has to be typed to reach a plan."""

from collections.abc import Sequence
from dataclasses import replace

from freshroute.model.data.calendar import following_periods, step_of, unused_name
from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck

_WORKING_DAYS = {"month": 20, "week": 5, "day": 1, None: 1}
_TRUCK = Truck(name="Truck", count=2, capacity=1000.0, speed=60.0, cost_per_km=1.0)
_GUESSES = (
    *("product.spoilage_rate", "plant.unit_cost", "plant.holding_cost", "plant.earliest_departure"),
    *("plant.latest_departure", "customers.holding_cost", "trucks.count", "trucks.trips_per_period"),
    *("trucks.capacity", "trucks.speed", "trucks.cost_per_km"),
)


def new_case(name: str, plant: Plant, periods: Sequence[Period], *, unit: str = "", currency: str = "") -> Case:
    """A case that lacks only its customers and their demand. The figures guessed here are marked as assumptions."""
    return Case(
        name=name,
        unit=unit,
        currency=currency,
        assumed=_GUESSES,
        periods=tuple(periods),
        product=Product(spoilage_rate=0.1),
        plant=replace(
            plant,
            unit_cost=Fuzzy.crisp(1.0),
            holding_cost=Fuzzy.crisp(0.1),
            earliest_departure=6.0,
            latest_departure=12.0,
        ),
        customers=(),
        trucks=(replace(_TRUCK, trips_per_period=_starting_trips(periods)),),
    )


def new_rows(case: Case, table: str, position: int, number: int) -> Sequence[Period | Customer | Truck]:
    """Rows to insert at `position`, with unused names and the costs of the row above."""
    rows = getattr(case, table)
    above = rows[max(0, position - 1)] if rows else None
    if table == "periods" and position == len(rows):
        return following_periods(rows, number)
    like: Period | Customer | Truck
    if table == "periods":
        like = replace(above or Period(name=""), name="Period", start=None, end=None)
    elif table == "trucks":
        trips = _within_days(above.trips_per_period, case.periods) if above else _starting_trips(case.periods)
        like = replace(above or _TRUCK, name="Truck", trips_per_period=trips)
    else:
        shared = ("service_hours", "holding_cost", "waiting_cost", "lateness_cost")
        costs = {name: getattr(above, name) for name in shared} if above else {"holding_cost": case.plant.holding_cost}
        like = Customer(name="Customer", demand=(), **costs)
    taken = {row.name for row in rows}
    return [replace(like, name=unused_name(f"{like.name} {len(rows) + n + 1}", taken)) for n in range(number)]


def with_starting_trips_fitted(before: Case, case: Case) -> Case:
    """Where the trips per period are still the starting value, shorter periods get their own."""
    old, new = _starting_trips(before.periods), _starting_trips(case.periods)
    if new >= old or not case.is_assumed("trucks", "trips_per_period"):
        return case
    trucks = (replace(truck, trips_per_period=new) if truck.trips_per_period == old else truck for truck in case.trucks)
    return replace(case, trucks=tuple(trucks))


def _starting_trips(periods: Sequence[Period]) -> int:
    return _within_days(_WORKING_DAYS[step_of(periods[0]) if periods else None], periods)


def _within_days(trips: int, periods: Sequence[Period]) -> int:
    return min([trips, *(period.days for period in periods if period.days and period.days > 0)])
