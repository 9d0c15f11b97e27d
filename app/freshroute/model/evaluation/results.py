"""What follows from a plan: the evaluator's results."""

import datetime
from dataclasses import dataclass, field
from typing import NamedTuple

from freshroute.model.data.extended_tuple import ExtendedTuple
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.plan import Goods
from freshroute.model.data.sites import Window
from freshroute.model.evaluation.rules import BrokenRule, causes_of
from freshroute.model.evaluation.stock import ProductFlow, StockStep


class _Visit(NamedTuple):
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


class Visit(ExtendedTuple, _Visit):  # type: ignore[misc]
    """One stop with its times. `km` and `driving` belong to the leg that leads to it.

    `quantity` and `load_left` are room; `speed_score` is that of the first product.
    """

    goods: tuple[Goods, ...] = ()
    weight: float = 0.0
    hours_out: float = 0.0  # since the earliest departure, or since leaving with a reload

    @property
    def late_by(self) -> float:
        """Hours, as people count them: lateness that rounds to no whole minute is none."""
        return self.lateness if round(self.lateness * 60) else 0.0


class Load(NamedTuple):
    """What a truck leaves the plant with, for `trip.visits[first:end]`. `km` is the way back to fetch it."""

    first: int
    end: int
    room: float
    weight: float
    arrival: float
    leaving: float
    km: float


class Break(NamedTuple):
    start: float
    end: float


class _Trip(NamedTuple):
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
    cost: float  # per trip, km and hour, without waiting and lateness
    co2: float


class Trip(ExtendedTuple, _Trip):  # type: ignore[misc]
    """The timetable of `plan.routes[route]`, which is trip `number` (from 1) of its period."""

    loads: tuple[Load, ...] = ()
    breaks: tuple[Break, ...] = ()
    driving: float = 0.0
    date: datetime.date | None = None
    vehicle: str | None = None

    @property
    def shift(self) -> float:
        return self.return_time - self.departure

    @property
    def path(self) -> list[int]:
        """The sites in the order driven, with the plant at both ends and at each reload."""
        loads = ((0, *(visit.site for visit in self.visits[load.first : load.end])) for load in self.loads)
        return [*(site for sites in loads for site in sites), 0]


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
    """`trips` follows the plan's routes, `lots` the periods; `stock[site][period]` has the plant as site 0.

    `lots` and `stock` are the room of all products together; `flows` has each product in its own units.
    """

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
    flows: tuple[ProductFlow, ...] = field(default=(), compare=False, repr=False)
    line_hours: tuple[tuple[float, ...], ...] = ()  # by line and period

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

    @property
    def waste(self) -> float:
        """The room of all that spoils, is lost on the way or is thrown away."""
        return sum(flow.product.size * flow.waste for flow in self.flows)

    @property
    def km(self) -> float:
        return sum(trip.km for trip in self.trips)

    @property
    def co2(self) -> float:
        return self.production_co2 + self.transport_co2

    def trips_in(self, period: int) -> tuple[Trip, ...]:
        return tuple(trip for trip in self.trips if trip.period == period)

    @property
    def late_stops(self) -> int:
        """How many stops are reached after their window has closed."""
        return sum(bool(visit.late_by) for trip in self.trips for visit in trip.visits)
