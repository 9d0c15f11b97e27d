"""What follows from a plan: the evaluator's results."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from freshroute.model.case import Window
from freshroute.model.fuzzy import Fuzzy

TOLERANCE = 1e-6


def exceeds(value: float, limit: float | None) -> bool:
    """Whether a limit is passed by more than rounding noise."""
    return limit is not None and value - limit > TOLERANCE + 1e-9 * abs(limit)


class Rule(StrEnum):
    DEPARTURE = "departure"
    STOPS = "stops"
    WHOLE_UNITS = "whole_units"
    MINIMUM_DROP = "minimum_drop"
    CLOSED = "closed"
    WINDOW = "window"
    RETURN = "return"
    LOAD = "load"
    FLEET = "fleet"
    VISITS = "visits"
    PRODUCTION_CAPACITY = "production_capacity"
    PRODUCTION_MINIMUM = "production_minimum"
    PLANT_STOCK = "plant_stock"
    PLANT_STORAGE = "plant_storage"
    STORAGE = "storage"
    SAFETY_STOCK = "safety_stock"
    SHORTAGE = "shortage"
    ROUTE_CO2 = "route_co2"
    TRANSPORT_CO2 = "transport_co2"
    PRODUCTION_CO2 = "production_co2"
    MARGIN = "margin"
    STATED_TOTAL = "stated_total"


# Stock carries one wrong quantity on into later periods, where it breaks the same rule again.
_CARRIED_ON = {Rule.PLANT_STOCK, Rule.PLANT_STORAGE, Rule.STORAGE, Rule.SAFETY_STOCK, Rule.SHORTAGE}


@dataclass(frozen=True, slots=True)
class BrokenRule:
    """`period` and `route` index the case's periods and the plan's routes; site 0 is the plant."""

    rule: Rule
    message: str
    period: int | None = None
    site: int | None = None
    route: int | None = None

    def __str__(self) -> str:
        return self.message


class Visit(NamedTuple):
    """One stop with its times. `km` and `driving` belong to the leg that leads to it."""

    site: int
    customer: str
    quantity: float
    km: float
    driving: float
    window: Window | None
    arrival: float
    waiting: float
    lateness: float
    unloading: float  # with the customer's service time
    leaving: float
    load_left: float
    speed_score: float


class Trip(NamedTuple):
    """The timetable of `plan.routes[route]`, which is trip `number` (from 1) of its period."""

    route: int
    period: int
    number: int
    truck: str
    departure: float
    visits: tuple[Visit, ...]
    return_km: float
    return_time: float
    km: float
    load: float
    cost: float  # per trip and per km, without waiting and lateness
    co2: float


class StockStep(NamedTuple):
    """One site in one period: closing = opening - spoiled + received - (wanted - short).

    The plant receives its production, and its trips want their loads; it is short only in a plan that is not valid.
    """

    opening: float
    spoiled: float
    received: float
    wanted: float
    short: float
    closing: float

    @property
    def on_hand(self) -> float:
        return self.opening - self.spoiled + self.received


class Lot(NamedTuple):
    quantity: float
    setup: bool
    workers: int
    co2: float


class CostLine(NamedTuple):
    key: str
    label: str
    cost: Fuzzy
    expected: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Evaluation:
    """`trips` follows the plan's routes, `lots` the periods; `stock[site][period]` has the plant as site 0."""

    trips: tuple[Trip, ...]
    lots: tuple[Lot, ...]
    stock: tuple[tuple[StockStep, ...], ...]
    costs: tuple[CostLine, ...]
    low_cost: float
    expected_cost: float
    worst_case_cost: float
    worst_case_premium: float
    co2_penalty: float
    margin_penalty: float
    production_co2: float
    transport_co2: float
    freshness: float
    site_freshness: float
    volume_freshness: float
    broken: tuple[BrokenRule, ...]

    @property
    def robust_cost(self) -> float:
        """What the solver minimises."""
        return self.expected_cost + self.worst_case_premium + self.co2_penalty + self.margin_penalty

    @property
    def valid(self) -> bool:
        return not self.broken

    @property
    def causes(self) -> tuple[BrokenRule, ...]:
        """The broken rules as people are shown them: a site's stock breaks a rule once, however long that lasts."""
        alike: dict[object, list[BrokenRule]] = {}
        for index, broken in enumerate(self.broken):
            alike.setdefault((broken.rule, broken.site) if broken.rule in _CARRIED_ON else index, []).append(broken)
        return tuple(
            replace(first, message=f"{first} (also in {len(later):,} later period{'s' * (len(later) > 1)})")
            if later
            else first
            for first, *later in alike.values()
        )

    @property
    def shortage(self) -> float:
        return sum(step.short for steps in self.stock[1:] for step in steps)

    @property
    def spoiled(self) -> float:
        return sum(step.spoiled for steps in self.stock for step in steps)

    def trips_in(self, period: int) -> tuple[Trip, ...]:
        return tuple(trip for trip in self.trips if trip.period == period)

    @property
    def late_stops(self) -> int:
        """How many stops are reached after their window has closed."""
        return sum(visit.lateness > TOLERANCE for trip in self.trips for visit in trip.visits)
