"""What follows from a plan: the evaluator's results."""

from dataclasses import dataclass
from typing import NamedTuple

from freshroute.model.data.case import Window
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.evaluation.rules import TOLERANCE, BrokenRule, causes_of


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
        return causes_of(self.broken)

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
