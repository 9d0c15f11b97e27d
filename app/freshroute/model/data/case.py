"""The inputs of a planning run, as immutable values. They may hold mistakes: `validation` finds those."""

import math
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple

from freshroute.model.data.fields import Kind, declare
from freshroute.model.data.fuzzy import ZERO, Fuzzy

Matrix = tuple[tuple[float, ...], ...]

NO_LIMIT = "no limit"
_AS_EARLIEST = -math.inf


def or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit


class Window(NamedTuple):
    opens: float
    closes: float


def _latitude() -> Any:
    return declare(
        Kind.NUMBER,
        "Latitude",
        None,
        unit="°",
        blank="not known",
        least=-90,
        most=90,
        help="Degrees north; south is negative.",
    )


def _longitude() -> Any:
    return declare(
        Kind.NUMBER,
        "Longitude",
        None,
        unit="°",
        blank="not known",
        least=-180,
        most=180,
        help="Degrees east; west is negative.",
    )


def _opening_stock() -> Any:
    return declare(Kind.NUMBER, "Opening stock", 0.0, unit="{unit}", help="Stock before the first period.")


def _storage() -> Any:
    return declare(Kind.NUMBER, "Storage", None, unit="{unit}", blank=NO_LIMIT, help="The most that can be stored.")


def _holding_cost() -> Any:
    return declare(
        Kind.FUZZY, "Holding cost", ZERO, unit="{currency}", help="Cost of each unit in stock at the end of a period."
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Period:
    name: str = declare(Kind.TEXT, "Period", help="A month, week or day of the plan.")
    production_capacity: float | None = declare(
        Kind.NUMBER,
        "Production capacity",
        None,
        unit="{unit}",
        blank=NO_LIMIT,
        help="The most that the plant can make in the period.",
    )
    production_minimum: float = declare(
        Kind.NUMBER, "Minimum production", 0.0, unit="{unit}", help="The least that the plant must make."
    )
    co2_per_unit: float = declare(Kind.NUMBER, "CO2 per unit made", 0.0, unit="kg", help="Emitted by making one unit.")
    speed_factor: float = declare(
        Kind.NUMBER, "Speed factor", 1.0, positive=True, help="0.8 means that trucks drive at 80% of their speed."
    )
    start: date | None = declare(Kind.DATE, "First day", None, blank="no date", help="Places dated orders in periods.")
    end: date | None = declare(Kind.DATE, "Last day", None, blank="no date", help="Places dated orders in periods.")

    @property
    def days(self) -> int | None:
        """How many days the period has, if it is dated."""
        return (self.end - self.start).days + 1 if self.start and self.end else None


@dataclass(frozen=True, slots=True, kw_only=True)
class Product:
    spoilage_rate: float = declare(
        Kind.NUMBER,
        "Spoilage rate",
        0.0,
        most=1,
        help="The share of stock lost from one period to the next: 0.4 is 40%.",
    )
    fresh_hours: float = declare(
        Kind.NUMBER,
        "Fully fresh for",
        3.0,
        unit="h",
        positive=True,
        help="A delivery within this time of the earliest departure counts as fully fresh.",
    )
    sale_price: float | None = declare(
        Kind.NUMBER,
        "Sale price",
        None,
        unit="{currency}",
        blank="no margin rule",
        help="No leg is driven on which making and carrying a unit costs more than this.",
    )
    shortage_cost: float | None = declare(
        Kind.NUMBER,
        "Shortage cost",
        None,
        unit="{currency}",
        blank="no shortage allowed",
        help="Cost of each unit of demand that is not met.",
    )
    whole_units: bool = declare(Kind.FLAG, "Whole units only", True, help="Make and deliver whole numbers of units.")

    @property
    def keep(self) -> float:
        """The share of stock that survives into the next period."""
        return 1 - self.spoilage_rate

    def rounded_up(self, quantity: float) -> float:
        """The least that can be made or delivered to have this much."""
        return float(math.ceil(quantity - 1e-9)) if self.whole_units and math.isfinite(quantity) else quantity

    def rounded_down(self, quantity: float) -> float:
        return float(math.floor(quantity + 1e-9)) if self.whole_units and math.isfinite(quantity) else quantity


@dataclass(frozen=True, slots=True, kw_only=True)
class Plant:
    name: str = declare(Kind.TEXT, "Plant", "Plant", help="Where every trip starts and ends.")
    latitude: float | None = _latitude()
    longitude: float | None = _longitude()
    opening_stock: float = _opening_stock()
    storage: float | None = _storage()
    holding_cost: Fuzzy = _holding_cost()
    unit_cost: Fuzzy = declare(Kind.FUZZY, "Unit cost", ZERO, unit="{currency}", help="Cost of making one unit.")
    setup_cost: Fuzzy = declare(
        Kind.FUZZY, "Setup cost", ZERO, unit="{currency}", help="Paid once in each period that produces."
    )
    worker_cost: Fuzzy = declare(Kind.FUZZY, "Worker cost", ZERO, unit="{currency}", help="One worker for one period.")
    units_per_worker: float | None = declare(
        Kind.NUMBER,
        "Output per worker",
        None,
        unit="{unit}",
        blank="workers not counted",
        positive=True,
        help="What one worker makes in a period.",
    )
    earliest_departure: float = declare(Kind.CLOCK, "Earliest departure", 0.0, help="No truck leaves before this.")
    latest_departure: float | None = declare(
        Kind.CLOCK,
        "Latest departure",
        _AS_EARLIEST,
        blank=NO_LIMIT,
        help="No truck leaves after this. Left out of a file, it is the earliest departure.",
    )
    latest_return: float | None = declare(
        Kind.CLOCK, "Latest return", None, blank=NO_LIMIT, help="Every truck is back by this time."
    )

    def __post_init__(self) -> None:
        if self.latest_departure == _AS_EARLIEST:
            object.__setattr__(self, "latest_departure", self.earliest_departure)


@dataclass(frozen=True, slots=True, kw_only=True)
class PeriodChange:
    """How one customer's terms differ in one period."""

    period: str = declare(Kind.TEXT, "Period", help="The period that differs.")
    closed: bool = declare(Kind.FLAG, "Closed", False, help="No truck may visit.")
    window: Window | None = declare(Kind.WINDOW, "Delivery window", None, blank="as usual", help="For this period.")
    any_time: bool = declare(
        Kind.FLAG, "Any time", False, help="The usual window does not apply. A file writes this as a null window."
    )
    waiting_cost: Fuzzy | None = declare(
        Kind.FUZZY, "Waiting cost", None, unit="{currency}/h", blank="as usual", help="For this period."
    )
    lateness_cost: Fuzzy | None = declare(
        Kind.FUZZY, "Lateness cost", None, unit="{currency}/h", blank="as usual", help="For this period."
    )


class Terms(NamedTuple):
    """What holds at one customer in one period."""

    window: Window | None
    waiting_cost: Fuzzy
    lateness_cost: Fuzzy
    closed: bool


@dataclass(frozen=True, slots=True, kw_only=True)
class Customer:
    name: str = declare(Kind.TEXT, "Customer", help="A place that trucks deliver to.")
    latitude: float | None = _latitude()
    longitude: float | None = _longitude()
    demand: tuple[float, ...]
    opening_stock: float = _opening_stock()
    storage: float | None = _storage()
    safety_stock: float = declare(
        Kind.NUMBER, "Safety stock", 0.0, unit="{unit}", help="The least stock at the end of every period."
    )
    window: Window | None = declare(
        Kind.WINDOW, "Delivery window", None, blank="any time", help="An early truck waits; a late one is charged."
    )
    service_hours: float = declare(
        Kind.NUMBER, "Time at each stop", 0.0, unit="h", help="Parking and paperwork, on top of unloading."
    )
    holding_cost: Fuzzy = _holding_cost()
    waiting_cost: Fuzzy = declare(
        Kind.FUZZY, "Waiting cost", ZERO, unit="{currency}/h", help="While a truck waits for the window to open."
    )
    lateness_cost: Fuzzy = declare(
        Kind.FUZZY, "Lateness cost", ZERO, unit="{currency}/h", help="For arriving after the window has closed."
    )
    address: str = declare(Kind.TEXT, "Address", "", help="Printed on route sheets.")
    notes: str = declare(Kind.TEXT, "Notes for the driver", "", help="Printed on route sheets.")
    by_period: tuple[PeriodChange, ...] = ()

    def terms_in(self, period: str) -> Terms:
        for change in self.by_period:
            if change.period == period:
                return Terms(
                    None if change.any_time else change.window or self.window,
                    change.waiting_cost or self.waiting_cost,
                    change.lateness_cost or self.lateness_cost,
                    change.closed,
                )
        return Terms(self.window, self.waiting_cost, self.lateness_cost, False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Truck:
    """A type of truck."""

    name: str = declare(Kind.TEXT, "Truck type", help="Trucks of one size and cost.")
    count: int = declare(Kind.INTEGER, "Trucks", help="How many there are of this type.")
    trips_per_period: int = declare(
        Kind.INTEGER, "Trips per period", 1, help="Trips that each truck can drive in a period, on different days."
    )
    capacity: float = declare(Kind.NUMBER, "Capacity", unit="{unit}", positive=True, help="The most on one trip.")
    speed: float | None = declare(
        Kind.NUMBER,
        "Speed",
        None,
        unit="km/h",
        blank="use the travel times",
        positive=True,
        help="Average speed. Needed unless travel times are given.",
    )
    unloading_rate: float | None = declare(
        Kind.NUMBER,
        "Unloading rate",
        None,
        unit="{unit}/h",
        blank="instant",
        positive=True,
        help="How fast the load comes off.",
    )
    cost_per_km: float = declare(Kind.NUMBER, "Cost per km", 0.0, unit="{currency}", help="Fuel, wear and driver.")
    cost_per_trip: float = declare(Kind.NUMBER, "Cost per trip", 0.0, unit="{currency}", help="Paid for every trip.")
    co2_per_km: float = declare(Kind.NUMBER, "CO2 per km", 0.0, unit="kg", help="Emitted by driving one km.")

    @property
    def trips(self) -> int:
        """The most trips of this type in a period that has days enough for them."""
        return self.count * self.trips_per_period

    def trips_each_in(self, period: Period) -> int:
        """The most trips of one truck in the period. They fall on different days."""
        return min(self.trips_per_period, period.days or self.trips_per_period)

    def trips_in(self, period: Period) -> int:
        return self.count * self.trips_each_in(period)


@dataclass(frozen=True, slots=True, kw_only=True)
class Co2Limits:
    production: Fuzzy | None = declare(
        Kind.FUZZY, "Production CO2 limit", None, unit="kg", blank=NO_LIMIT, help="Over all periods."
    )
    transport: float | None = declare(
        Kind.NUMBER, "Transport CO2 limit", None, unit="kg", blank=NO_LIMIT, help="Over all periods."
    )
    per_route: float | None = declare(
        Kind.NUMBER, "CO2 limit per trip", None, unit="kg", blank=NO_LIMIT, help="For any one trip."
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Rules:
    storage: Literal["end_of_period", "after_delivery"] = declare(
        Kind.CHOICE,
        "Customer storage holds",
        "end_of_period",
        choices=(
            ("end_of_period", "What is left at the end of a period"),
            ("after_delivery", "All stock after delivery"),
        ),
        help="Which stock a customer's storage must hold.",
    )
    max_visits: int | Literal["by_demand"] | None = declare(
        Kind.VISITS,
        "Most visits per period",
        None,
        blank=NO_LIMIT,
        help="Trips that may serve one customer in a period. 'By demand' allows as many as full loads need.",
    )
    minimum_drop: float = declare(
        Kind.NUMBER, "Smallest delivery", 1.0, unit="{unit}", help="The least that a stop may get."
    )
    hard_windows: bool = declare(Kind.FLAG, "Never arrive late", False, help="Forbid lateness instead of charging it.")
    freshness: Literal["volume", "site"] = declare(
        Kind.CHOICE,
        "Freshness measure",
        "volume",
        advanced=True,
        choices=(("volume", "Average over the units used"), ("site", "Sum over customers and periods")),
        help="The average runs from 0 to 1. The sum is the measure of Shahrabi et al. (2022).",
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Risk:
    attitude: Literal["cautious", "optimistic", "auto"] = declare(
        Kind.CHOICE,
        "Attitude",
        "cautious",
        advanced=True,
        choices=(("cautious", "Cautious"), ("optimistic", "Optimistic"), ("auto", "Automatic")),
        help="How the uncertain production CO2 limit and unit cost are read.",
    )
    confidence: float = declare(
        Kind.NUMBER,
        "Confidence",
        0.5,
        most=1,
        advanced=True,
        help="How surely the production CO2 limit and the margin rule must hold, from 0 to 1.",
    )
    pessimism: float = declare(
        Kind.NUMBER,
        "Pessimism",
        0.5,
        most=1,
        advanced=True,
        help="Moves expected costs from the low values (0) towards the high ones (1).",
    )
    worst_case_weight: float = declare(
        Kind.NUMBER,
        "Weight on the worst case",
        0.0,
        advanced=True,
        help="0 plans for expected costs, 1 for the high ones.",
    )
    co2_penalty: float = declare(
        Kind.NUMBER,
        "CO2 penalty",
        0.0,
        unit="{currency}/kg",
        advanced=True,
        help="Charged on production CO2 above the low value of its limit.",
    )
    margin_penalty: float = declare(
        Kind.NUMBER,
        "Margin penalty",
        0.0,
        advanced=True,
        help="Charged on the loss per unit on the dearest leg when the unit cost is high.",
    )

    def price(self, cost: Fuzzy) -> float:
        """What an uncertain cost adds to the robust cost."""
        expected = cost.expected(self.pessimism)
        return expected + self.worst_case_weight * (cost.high - expected)

    def allowance(self, limit: Fuzzy) -> float:
        """The crisp limit that stands in for an uncertain one."""
        if self._optimistic_about(limit):
            return limit.likely + (1 - self.confidence) * (limit.high - limit.likely)
        return limit.likely - self.confidence * (limit.likely - limit.low)

    def assumed_cost(self, cost: Fuzzy) -> float:
        """The crisp unit cost that the margin rule uses."""
        if self._optimistic_about(cost):
            return cost.likely - (1 - self.confidence) * (cost.likely - cost.low)
        return cost.likely + self.confidence * (cost.high - cost.likely)

    def _optimistic_about(self, value: Fuzzy) -> bool:
        if self.attitude == "auto":
            return value.high - value.likely < value.likely - value.low
        return self.attitude == "optimistic"


@dataclass(frozen=True, kw_only=True)
class Case:
    """Everything that a plan is made for. Site 0 is the plant; site i is customer i - 1."""

    name: str = declare(Kind.TEXT, "Case name", "", help="Shown on reports.")
    currency: str = declare(Kind.TEXT, "Currency", "", help="A label for money, such as EUR.")
    unit: str = declare(Kind.TEXT, "Unit", "", help="A label for quantities, such as crates.")
    source: str = declare(Kind.TEXT, "Source", "", help="Where the figures come from.")
    notes: str = declare(Kind.TEXT, "Notes", "", help="Anything worth remembering.")
    assumed: tuple[str, ...] = ()
    periods: tuple[Period, ...]
    product: Product = field(default_factory=Product)
    plant: Plant = field(default_factory=Plant)
    customers: tuple[Customer, ...]
    trucks: tuple[Truck, ...]
    distances: Matrix | None = None
    road_factor: float = declare(
        Kind.NUMBER,
        "Road factor",
        1.3,
        positive=True,
        help="Without a distance table, roads are taken to be this much longer than a straight line.",
    )
    travel_hours: Matrix | None = None
    co2_limits: Co2Limits = field(default_factory=Co2Limits)
    rules: Rules = field(default_factory=Rules)
    risk: Risk = field(default_factory=Risk)

    @property
    def sites(self) -> tuple[Plant | Customer, ...]:
        return (self.plant, *self.customers)

    def is_assumed(self, table: str, field_name: str) -> bool:
        """Whether a value is marked as an assumption, by itself or with its whole table."""
        return table in self.assumed or (f"{table}.{field_name}" if table else field_name) in self.assumed

    def visit_limit(self, demand: float) -> int | None:
        """The most trips that may serve a customer in a period with this demand."""
        if self.rules.max_visits == "by_demand":
            return math.ceil(demand / max(truck.capacity for truck in self.trucks))
        return self.rules.max_visits


ROW_TABLES: dict[str, type] = {"periods": Period, "customers": Customer, "trucks": Truck}
SINGLE_TABLES: dict[str, type] = {
    "product": Product,
    "plant": Plant,
    "co2_limits": Co2Limits,
    "rules": Rules,
    "risk": Risk,
}
MATRICES = ("distances", "travel_hours")
