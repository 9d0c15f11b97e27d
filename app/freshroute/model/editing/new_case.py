"""Starting values for a new case and for rows added to one, so that little has to be typed to reach a plan."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

from freshroute.model.data.calendar import following_periods, step_of, unused_name
from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.policies import Rules
from freshroute.model.data.products import Line, Product
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck
from freshroute.text.translation import tr

Service = Literal[
    "orders", "stocked", "mix"
]  # customers get what they order, or the factory keeps their shelves stocked
GUESSED_SPOILAGE = 0.1
_ORDERING = "new_customers.as_ordered"  # a mark that holds the answer until there is a customer to follow
_SHIFT_HOURS = 8.0
_WORKING_DAYS = {"month": 20, "week": 5, "day": 1, None: 1}
_TRUCK = Truck(name=tr("Truck"), count=2, capacity=1000.0, speed=60.0, cost_per_km=1.0)
_GUESSES = (
    *("product.spoilage_rate", "plant.unit_cost", "plant.holding_cost", "plant.earliest_departure"),
    *("plant.latest_departure", "customers.holding_cost", "trucks.count", "trucks.trips_per_period"),
    *("trucks.capacity", "trucks.speed", "trucks.cost_per_km", "rules.storage"),
)


def new_case(
    name: str,
    plant: Plant,
    periods: Sequence[Period],
    *,
    unit: str = "",
    currency: str = "",
    service: Service = "stocked",
) -> Case:
    """A case that lacks only its customers and their demand. The figures guessed here are marked as assumptions."""
    orders = (_ORDERING,) if service != "stocked" else ()
    case = Case(
        name=name,
        unit=unit,
        currency=currency,
        assumed=_GUESSES + orders + ("customers.as_ordered",) * (service == "mix"),
        periods=tuple(periods),
        product=Product(spoilage_rate=GUESSED_SPOILAGE),
        plant=replace(
            plant,
            unit_cost=Fuzzy.crisp(1.0),
            holding_cost=Fuzzy.crisp(0.1),
            earliest_departure=6.0,
            latest_departure=12.0,
        ),
        customers=(),
        rules=Rules(storage=_starting_storage(periods)),
        trucks=(replace(_TRUCK, trips_per_period=_starting_trips(periods)),),
    )
    return with_visits_by_demand(case) if orders else case


def with_visits_by_demand(case: Case) -> Case:
    """Without a limit on visits, a small order is shared between trucks wherever that saves a few cents."""
    return replace(case, rules=replace(case.rules, max_visits="by_demand"), assumed=(*case.assumed, "rules.max_visits"))


def new_rows(case: Case, table: str, position: int, number: int) -> Sequence[Any]:
    """Rows to insert at `position`, with unused names and the costs of the row above."""
    rows = getattr(case, table)
    above = rows[max(0, position - 1)] if rows else None
    if table == "periods" and position == len(rows):
        return following_periods(rows, number)
    like: Period | Product | Line | Customer | Truck
    if table == "periods":
        like = replace(above or Period(name=""), name="Period", start=None, end=None)
    elif table == "trucks":
        trips = _within_days(above.trips_per_period, case.periods) if above else _starting_trips(case.periods)
        like = replace(above or _TRUCK, name=tr("Truck"), trips_per_period=trips, by_period=(), vehicles=())
    elif table == "products":
        same = ("spoilage_rate", "fresh_hours", "shortage_cost", "whole_units")
        like = Product(**{name: getattr(above, name) for name in same})
    elif table == "lines":
        like = Line(name=tr("Line"), hours=above.hours if above else tuple(map(starting_line_hours, case.periods)))
    else:
        shared = ("service_hours", "holding_cost", "waiting_cost", "lateness_cost")
        costs = {name: getattr(above, name) for name in shared} if above else {"holding_cost": case.plant.holding_cost}
        ordering = above.as_ordered if above else _ORDERING in case.assumed
        like = Customer(
            name=tr("Customer"), demand=case.by_product({case.product.name: ()}), as_ordered=ordering, **costs
        )
    taken = {row.name for row in rows}
    return [replace(like, name=unused_name(f"{like.name} {len(rows) + n + 1}", taken)) for n in range(number)]


def new_customers(case: Case, names: Sequence[str]) -> list[Customer]:
    """As if they were typed in below the others."""
    like = new_rows(case, "customers", len(case.customers), 1)[0]
    return [replace(like, name=name) for name in names]


def starting_line_hours(period: Period) -> float:
    return _SHIFT_HOURS * _WORKING_DAYS[step_of(period)]


def with_starting_values_fitted(before: Case, case: Case) -> Case:
    """Where the trips per period and the storage rule are still as they started, other periods get their own."""
    if "rules.storage" in case.assumed and case.rules.storage == _starting_storage(before.periods):
        case = replace(case, rules=replace(case.rules, storage=_starting_storage(case.periods)))
    old, new = _starting_trips(before.periods), _starting_trips(case.periods)
    if not case.is_assumed("trucks", "trips_per_period"):
        return case
    trucks = (replace(truck, trips_per_period=new) if truck.trips_per_period == old else truck for truck in case.trucks)
    return replace(case, trucks=tuple(trucks))


def _starting_storage(periods: Sequence[Period]) -> Literal["end_of_period", "after_delivery"]:
    """A day's delivery must fit on the shelf. A week's or a month's comes in several drops, and need not."""
    return "after_delivery" if periods and step_of(periods[0]) == "day" else "end_of_period"


def _starting_trips(periods: Sequence[Period]) -> int:
    return _within_days(_WORKING_DAYS[step_of(periods[0]) if periods else None], periods)


def _within_days(trips: int, periods: Sequence[Period]) -> int:
    return min([trips, *(period.days for period in periods if period.days and period.days > 0)])
