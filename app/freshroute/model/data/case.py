"""The inputs of a planning run, as immutable values. They may hold mistakes: `validation` finds those."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from freshroute.model.data.by_product import ByProduct, Levels, Row, Rows, Stock
from freshroute.model.data.fields import WEEKDAYS, Kind, declare, fields_of
from freshroute.model.data.fuzzy import ZERO, Fuzzy

Amount = TypeVar("Amount")
Matrix = tuple[tuple[float, ...], ...]

NO_LIMIT = "no limit"
UNNAMED_PRODUCT = "Product"
MOST_AGE = 2000  # periods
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


def _weekdays(label: str, meaning: str) -> Any:
    return declare(Kind.WEEKDAYS, label, None, blank="every day", since=2, help=meaning)


def _holidays(meaning: str) -> Any:
    return declare(Kind.DATES, "Holidays", (), since=2, help=meaning)


def _works_on(site: "Plant | Customer", day: date) -> bool:
    return (site.weekdays is None or WEEKDAYS[day.weekday()] in site.weekdays) and day not in site.holidays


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

    @property
    def dates(self) -> list[date]:
        """Empty unless it is dated."""
        return [self.start + timedelta(day) for day in range(self.days or 0)] if self.start else []


@dataclass(frozen=True, slots=True, kw_only=True)
class Product:
    """Its quantities are in its own unit. Whatever products share is counted in room, which is the case's unit."""

    name: str = declare(Kind.TEXT, "Product", UNNAMED_PRODUCT, since=2, help="Something that the plant makes.")
    unit: str = declare(Kind.TEXT, "Counted in", "", since=2, help="A label, such as trays. Empty is the case's unit.")
    size: float = declare(
        Kind.NUMBER,
        "Room per unit",
        1.0,
        unit="{unit}",
        positive=True,
        since=2,
        help="What one unit takes up on a truck and in a store.",
    )
    weight: float = declare(Kind.NUMBER, "Weight per unit", 0.0, unit="kg", since=2, help="With its packaging.")
    shelf_life: int | None = declare(
        Kind.INTEGER,
        "Shelf life",
        None,
        unit="periods",
        blank="keeps",
        least=1,
        most=MOST_AGE,
        since=2,
        help="How long it can be used, counting the period in which it is made.",
    )
    life_on_delivery: int = declare(
        Kind.INTEGER,
        "Life left on delivery",
        1,
        unit="periods",
        least=1,
        most=MOST_AGE,
        since=2,
        help="The least that customers accept, counting the period of delivery.",
    )
    ready_after: int = declare(
        Kind.INTEGER,
        "Ready after",
        0,
        unit="periods",
        most=MOST_AGE,
        since=2,
        help="How long it must cool or ripen before it is shipped. Needs a shelf life.",
    )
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
    unit_cost: Fuzzy | None = declare(
        Kind.FUZZY, "Unit cost", None, unit="{currency}", blank="the plant's", since=2, help="Cost of making one unit."
    )
    setup_cost: Fuzzy | None = declare(
        Kind.FUZZY,
        "Setup cost",
        None,
        unit="{currency}",
        blank="the plant's",
        since=2,
        help="Paid in each period in which it is made.",
    )
    disposal_cost: float = declare(
        Kind.NUMBER,
        "Disposal cost",
        0.0,
        unit="{currency}",
        since=2,
        help="For each unit that spoils, is lost on the way or is thrown away.",
    )
    transit_loss: float = declare(
        Kind.NUMBER,
        "Loss on the way",
        0.0,
        most=0.99,
        since=2,
        help="The share of each delivery that does not arrive: 0.02 is 2%.",
    )
    minimum_lot: float = declare(Kind.NUMBER, "Smallest lot", 0.0, since=2, help="The least that is made at a time.")
    line: str | None = declare(Kind.TEXT, "Line", None, blank="none", since=2, help="The line on which it is made.")
    line_rate: float | None = declare(
        Kind.NUMBER, "Made per hour", None, blank="instant", positive=True, since=2, help="Units an hour on its line."
    )
    changeover_hours: float = declare(
        Kind.NUMBER, "Changeover", 0.0, unit="h", since=2, help="Line time for cleaning and setting up before each lot."
    )

    @property
    def shipping_ages(self) -> range:
        """The ages, in periods, at which a batch may leave the plant. Without a shelf life, all count as 0."""
        return range(self.ready_after, self.shelf_life - self.life_on_delivery + 1) if self.shelf_life else range(1)

    def line_hours(self, lot: float) -> float:
        return lot / or_unlimited(self.line_rate) + self.changeover_hours if lot > 1e-6 else 0.0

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
class Line:
    name: str = declare(Kind.TEXT, "Line", since=2, help="A machine or oven that products share.")
    hours: Row  # for each period


@dataclass(frozen=True, slots=True, kw_only=True)
class Plant:
    name: str = declare(Kind.TEXT, "Plant", "Plant", help="Where every trip starts and ends.")
    latitude: float | None = _latitude()
    longitude: float | None = _longitude()
    opening_stock: Stock = _opening_stock()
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
    weekdays: tuple[str, ...] | None = _weekdays("Dispatch days", "The weekdays on which trucks go out.")
    holidays: tuple[date, ...] = _holidays("Dates on which no truck goes out. Production is not stopped.")

    def works_on(self, day: date) -> bool:
        return _works_on(self, day)

    def __post_init__(self) -> None:
        if self.latest_departure == _AS_EARLIEST:
            object.__setattr__(self, "latest_departure", self.earliest_departure)


@dataclass(frozen=True, slots=True, kw_only=True)
class PeriodChange:
    """How one customer's terms differ in one period, or on the weekday that `period` names."""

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
    opened: bool = declare(
        Kind.FLAG,
        "Open after all",
        False,
        since=2,
        help="Overrules the delivery days and holidays. A file writes this as closed: false.",
    )


class Terms(NamedTuple):
    """What holds at one customer in one period."""

    window: Window | None
    waiting_cost: Fuzzy
    lateness_cost: Fuzzy
    closed: bool

    def changed(self, change: PeriodChange) -> "Terms":
        return Terms(
            None if change.any_time else change.window or self.window,
            change.waiting_cost or self.waiting_cost,
            change.lateness_cost or self.lateness_cost,
            change.closed or (self.closed and not change.opened),
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Customer:
    name: str = declare(Kind.TEXT, "Customer", help="A place that trucks deliver to.")
    latitude: float | None = _latitude()
    longitude: float | None = _longitude()
    demand: Rows
    opening_stock: Stock = _opening_stock()
    storage: float | None = _storage()
    safety_stock: Levels = declare(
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
    phone: str = declare(Kind.TEXT, "Phone", "", help="Printed on route sheets.")
    as_ordered: bool = declare(
        Kind.FLAG,
        "Gets what it orders",
        False,
        since=2,
        help="Each period's order is delivered in that period. Otherwise the factory keeps the shelf stocked.",
    )
    weekdays: tuple[str, ...] | None = _weekdays(
        "Delivery days", "A rule in periods of one day, and a wish in longer ones."
    )
    holidays: tuple[date, ...] = _holidays("Dates on which it takes no delivery.")
    trucks: tuple[str, ...] | None = declare(
        Kind.NAMES, "Trucks that may call", None, blank="any", since=2, help="For a narrow street or a low gate."
    )
    by_period: tuple[PeriodChange, ...] = ()
    by_weekday: tuple[PeriodChange, ...] = ()

    def works_on(self, day: date) -> bool:
        return _works_on(self, day)

    def admits(self, truck: "Truck") -> bool:
        return self.trucks is None or truck.name in self.trucks

    def terms_in(self, period: Period | str) -> Terms:
        """Weekdays and holidays count only in a period of one day, which its name alone does not show."""
        terms = Terms(self.window, self.waiting_cost, self.lateness_cost, False)
        if isinstance(period, Period) and (day := period.start) and day == period.end:
            terms = terms._replace(closed=True) if not self.works_on(day) else terms
            for change in self.by_weekday:
                terms = terms.changed(change) if change.period == WEEKDAYS[day.weekday()] else terms
        name = period if isinstance(period, str) else period.name
        return next((terms.changed(change) for change in self.by_period if change.period == name), terms)


class Vehicle(NamedTuple):
    """One truck of a type. Its name is usually its number plate."""

    name: str
    driver: str = ""


class FleetChange(NamedTuple):
    """How many trucks of a type are on the road in one period."""

    period: str
    trucks: int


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
    cost_per_hour: float = declare(
        Kind.NUMBER, "Cost per hour", 0.0, unit="{currency}", since=2, help="From leaving until the last return."
    )
    max_weight: float | None = declare(
        Kind.NUMBER,
        "Weight limit",
        None,
        unit="kg",
        blank=NO_LIMIT,
        positive=True,
        since=2,
        help="The most that a load may weigh.",
    )
    reloads: int = declare(
        Kind.INTEGER, "Reloads a day", 0, most=100, since=2, help="How often it may come back for another load."
    )
    reload_hours: float = declare(
        Kind.NUMBER, "Time to reload", 0.0, unit="h", since=2, help="At the plant, between two loads."
    )
    max_shift: float | None = declare(
        Kind.NUMBER,
        "Longest shift",
        None,
        unit="h",
        blank=NO_LIMIT,
        since=2,
        help="From leaving until the last return.",
    )
    max_driving: float | None = declare(
        Kind.NUMBER, "Longest driving", None, unit="h", blank=NO_LIMIT, since=2, help="At the wheel, in one day."
    )
    break_after: float | None = declare(
        Kind.NUMBER,
        "Break after",
        None,
        unit="h",
        blank="no breaks",
        least=0.1,
        since=2,
        help="The driver rests after each so many hours at the wheel.",
    )
    break_hours: float = declare(
        Kind.NUMBER, "Length of a break", 0.75, unit="h", since=2, help="Waiting and unloading do not count as rest."
    )
    by_period: tuple[FleetChange, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()

    @property
    def trips(self) -> int:
        """The most trips of this type in a period that has days enough for them."""
        return self.count * self.trips_per_period

    def count_in(self, period: Period) -> int:
        return next((change.trucks for change in self.by_period if change.period == period.name), self.count)

    def rest_within(self, driving: float) -> float:
        """The hours of all breaks that are due within the day's first so many hours at the wheel."""
        return (
            max(0, math.ceil((driving - 1e-6) / self.break_after) - 1) * self.break_hours if self.break_after else 0.0
        )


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
    max_lateness: float | None = declare(
        Kind.NUMBER, "Never later than", None, unit="h", blank=NO_LIMIT, since=2, help="After a window has closed."
    )

    @property
    def grace(self) -> float:
        """How late a truck may be."""
        return 0.0 if self.hard_windows else or_unlimited(self.max_lateness)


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
    product: Product = field(default_factory=Product)  # the first of `products`
    other_products: tuple[Product, ...] = ()
    lines: tuple[Line, ...] = ()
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

    @property
    def products(self) -> tuple[Product, ...]:
        return (self.product, *self.other_products)

    def with_rows(self, table: str, rows: Any) -> "Case":
        """With other rows in one of the `ROW_TABLES`, and nothing else changed."""
        if table == "products":
            return replace(self, product=rows[0], other_products=tuple(rows[1:]))
        return replace(self, **{table: rows})

    def value_for(self, product: Product, value: Amount | Mapping[str, Amount], nothing: Amount) -> Amount:
        """A product's part of a value that may be by product. A plain value is that of the first product."""
        if isinstance(value, Mapping):
            return value.get(product.name, nothing)
        return value if product.name == self.product.name else nothing

    def by_product(self, values: Mapping[str, Amount]) -> Amount | Mapping[str, Amount]:
        """The form in which a value for every product is kept: plain for one product, else without the zeros."""
        if not self.other_products:
            return values[self.product.name]
        return ByProduct((name, value) for name, value in values.items() if np.any(value))

    def demand_of(self, customer: Customer, product: Product) -> Row:
        return self.value_for(product, customer.demand, (0.0,) * len(self.periods))

    def room_wanted(self, customer: Customer) -> Row:
        """By period, the room that the demand for all products takes."""
        if not self.other_products and self.product.size == 1:
            return self.demand_of(customer, self.product)
        return tuple(
            np.dot([p.size for p in self.products], [self.demand_of(customer, p) for p in self.products]).tolist()
        )

    def opening_of(self, site: Plant | Customer, product: Product) -> Row:
        """By age: first what was made in the period before the first. A customer that orders keeps none."""
        stock: float | Row = self.value_for(product, site.opening_stock, 0.0)  # type: ignore[arg-type]
        if isinstance(site, Customer) and site.as_ordered:
            return (0.0,)
        return tuple(stock) if isinstance(stock, tuple | list) else (stock,)

    def safety_of(self, customer: Customer, product: Product) -> float:
        return 0.0 if customer.as_ordered else self.value_for(product, customer.safety_stock, 0.0)

    def storage_of(self, site: Plant | Customer) -> float | None:
        return None if isinstance(site, Customer) and site.as_ordered else site.storage

    def unit_cost_of(self, product: Product) -> Fuzzy:
        return product.unit_cost or self.plant.unit_cost

    def setup_cost_of(self, product: Product) -> Fuzzy:
        return product.setup_cost or self.plant.setup_cost

    def trips_each(self, truck: Truck, period: Period) -> int:
        """The most trips of one truck in the period: at most one on each day on which the plant dispatches."""
        days = period.days
        if days is not None and (self.plant.weekdays is not None or self.plant.holidays):
            days = sum(map(self.plant.works_on, period.dates))
        return truck.trips_per_period if days is None else max(0, min(truck.trips_per_period, days))

    def most_trips(self, truck: Truck, period: Period) -> int:
        return truck.count_in(period) * self.trips_each(truck, period)

    def is_assumed(self, table: str, field_name: str) -> bool:
        """Whether a value is marked as an assumption, by itself or with its whole table."""
        if table == "products" and self.is_assumed("product", field_name):  # as format 1 calls it
            return True
        return table in self.assumed or (f"{table}.{field_name}" if table else field_name) in self.assumed

    def visit_limit(self, demand: float) -> int | None:
        """The most trips that may serve a customer in a period whose demand takes this much room."""
        if self.rules.max_visits == "by_demand":
            return math.ceil(demand / max(truck.capacity for truck in self.trucks))
        return self.rules.max_visits


ROW_TABLES: dict[str, type] = {
    "periods": Period,
    "products": Product,
    "lines": Line,
    "customers": Customer,
    "trucks": Truck,
}
SINGLE_TABLES: dict[str, type] = {
    "plant": Plant,
    "co2_limits": Co2Limits,
    "rules": Rules,
    "risk": Risk,
}
MATRICES = ("distances", "travel_hours")


def format_of(case: Case) -> int:
    """The oldest file format that can hold the case."""
    records = [*(getattr(case, table) for table in SINGLE_TABLES), *case.products, *case.customers, *case.trucks]
    newer = (
        case.other_products
        or case.lines
        or any(isinstance(site.opening_stock, tuple | Mapping) for site in case.sites)
        or any(
            customer.by_weekday or any(change.opened for change in customer.by_period) for customer in case.customers
        )
        or any(truck.by_period or truck.vehicles for truck in case.trucks)
        or any(
            f.since > 1 and getattr(record, f.name) != f.default for record in records for f in fields_of(type(record))
        )
    )
    return 2 if newer else 1
