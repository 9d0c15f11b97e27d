"""The plant and its customers."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from freshroute.model.data.by_product import Levels, Rows, Stock
from freshroute.model.data.fields import NO_LIMIT, WEEKDAYS, Kind, declare
from freshroute.model.data.fuzzy import ZERO, Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.trucks import Truck
from freshroute.text.translation import marked

_AS_EARLIEST = -math.inf


class Window(NamedTuple):
    opens: float
    closes: float


def _latitude() -> Any:
    return declare(
        Kind.NUMBER,
        marked("Latitude"),
        None,
        unit="°",
        blank=marked("not known"),
        least=-90,
        most=90,
        help=marked("Degrees north; south is negative."),
    )


def _longitude() -> Any:
    return declare(
        Kind.NUMBER,
        marked("Longitude"),
        None,
        unit="°",
        blank=marked("not known"),
        least=-180,
        most=180,
        help=marked("Degrees east; west is negative."),
    )


def _opening_stock() -> Any:
    return declare(
        Kind.NUMBER, marked("Opening stock"), 0.0, unit="{unit}", help=marked("Stock before the first period.")
    )


def _weekdays(label: str, meaning: str) -> Any:
    return declare(Kind.WEEKDAYS, label, None, blank=marked("every day"), since=2, help=meaning)


def _holidays(meaning: str) -> Any:
    return declare(Kind.DATES, marked("Holidays"), (), since=2, help=meaning)


def _works_on(site: "Plant | Customer", day: date) -> bool:
    return (site.weekdays is None or WEEKDAYS[day.weekday()] in site.weekdays) and day not in site.holidays


def _storage() -> Any:
    return declare(
        Kind.NUMBER, marked("Storage"), None, unit="{unit}", blank=NO_LIMIT, help=marked("The most that can be stored.")
    )


def _holding_cost() -> Any:
    return declare(
        Kind.FUZZY,
        marked("Holding cost"),
        ZERO,
        unit="{currency}",
        help=marked("Cost of each unit in stock at the end of a period."),
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Plant:
    name: str = declare(Kind.TEXT, marked("Plant"), "Plant", help=marked("Where every trip starts and ends."))
    address: str = declare(Kind.TEXT, marked("Address"), "", help=marked("Street and number, postcode and town."))
    latitude: float | None = _latitude()
    longitude: float | None = _longitude()
    opening_stock: Stock = _opening_stock()
    storage: float | None = _storage()
    holding_cost: Fuzzy = _holding_cost()
    unit_cost: Fuzzy = declare(
        Kind.FUZZY, marked("Unit cost"), ZERO, unit="{currency}", help=marked("Cost of making one unit.")
    )
    setup_cost: Fuzzy = declare(
        Kind.FUZZY,
        marked("Setup cost"),
        ZERO,
        unit="{currency}",
        help=marked("Paid once in each period that produces."),
    )
    worker_cost: Fuzzy = declare(
        Kind.FUZZY, marked("Worker cost"), ZERO, unit="{currency}", help=marked("One worker for one period.")
    )
    units_per_worker: float | None = declare(
        Kind.NUMBER,
        marked("Output per worker"),
        None,
        unit="{unit}",
        blank=marked("workers not counted"),
        positive=True,
        help=marked("What one worker makes in a period."),
    )
    earliest_departure: float = declare(
        Kind.CLOCK, marked("Earliest departure"), 0.0, help=marked("No truck leaves before this.")
    )
    latest_departure: float | None = declare(
        Kind.CLOCK,
        marked("Latest departure"),
        _AS_EARLIEST,
        blank=NO_LIMIT,
        help=marked("No truck leaves after this. Left out of a file, it is the earliest departure."),
    )
    latest_return: float | None = declare(
        Kind.CLOCK, marked("Latest return"), None, blank=NO_LIMIT, help=marked("Every truck is back by this time.")
    )
    weekdays: tuple[str, ...] | None = _weekdays(
        marked("Dispatch days"), marked("The weekdays on which trucks go out.")
    )
    holidays: tuple[date, ...] = _holidays(marked("Dates on which no truck goes out. Production is not stopped."))

    def works_on(self, day: date) -> bool:
        return _works_on(self, day)

    def __post_init__(self) -> None:
        if self.latest_departure == _AS_EARLIEST:
            object.__setattr__(self, "latest_departure", self.earliest_departure)


@dataclass(frozen=True, slots=True, kw_only=True)
class PeriodChange:
    """How one customer's terms differ in one period, or on the weekday that `period` names."""

    period: str = declare(Kind.TEXT, marked("Period"), help=marked("The period that differs."))
    closed: bool = declare(Kind.FLAG, marked("Closed"), False, help=marked("No truck may visit."))
    window: Window | None = declare(
        Kind.WINDOW, marked("Delivery window"), None, blank=marked("as usual"), help=marked("For this period.")
    )
    any_time: bool = declare(
        Kind.FLAG,
        marked("Any time"),
        False,
        help=marked("The usual window does not apply. A file writes this as a null window."),
    )
    waiting_cost: Fuzzy | None = declare(
        Kind.FUZZY,
        marked("Waiting cost"),
        None,
        unit="{currency}/h",
        blank=marked("as usual"),
        help=marked("For this period."),
    )
    lateness_cost: Fuzzy | None = declare(
        Kind.FUZZY,
        marked("Lateness cost"),
        None,
        unit="{currency}/h",
        blank=marked("as usual"),
        help=marked("For this period."),
    )
    opened: bool = declare(
        Kind.FLAG,
        marked("Open after all"),
        False,
        since=2,
        help=marked("Overrules the delivery days and holidays. A file writes this as closed: false."),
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
    name: str = declare(Kind.TEXT, marked("Customer"), help=marked("A place that trucks deliver to."))
    latitude: float | None = _latitude()
    longitude: float | None = _longitude()
    demand: Rows
    opening_stock: Stock = _opening_stock()
    storage: float | None = _storage()
    safety_stock: Levels = declare(
        Kind.NUMBER,
        marked("Safety stock"),
        0.0,
        unit="{unit}",
        help=marked("The least stock at the end of every period."),
    )
    window: Window | None = declare(
        Kind.WINDOW,
        marked("Delivery window"),
        None,
        blank=marked("any time"),
        help=marked("An early truck waits; a late one is charged."),
    )
    service_hours: float = declare(
        Kind.NUMBER,
        marked("Time at each stop"),
        0.0,
        unit=marked("h"),
        help=marked("Parking and paperwork, on top of unloading."),
    )
    holding_cost: Fuzzy = _holding_cost()
    waiting_cost: Fuzzy = declare(
        Kind.FUZZY,
        marked("Waiting cost"),
        ZERO,
        unit="{currency}/h",
        help=marked("While a truck waits for the window to open."),
    )
    lateness_cost: Fuzzy = declare(
        Kind.FUZZY,
        marked("Lateness cost"),
        ZERO,
        unit="{currency}/h",
        help=marked("For arriving after the window has closed."),
    )
    address: str = declare(Kind.TEXT, marked("Address"), "", help=marked("Printed on route sheets."))
    notes: str = declare(Kind.TEXT, marked("Notes for the driver"), "", help=marked("Printed on route sheets."))
    phone: str = declare(Kind.TEXT, marked("Phone"), "", help=marked("Printed on route sheets."))
    number: str = declare(
        Kind.TEXT,
        marked("Customer number"),
        "",
        if_used=True,
        help=marked("As in your order system. Imports match on it first."),
    )
    as_ordered: bool = declare(
        Kind.FLAG,
        marked("Gets what it orders"),
        False,
        since=2,
        help=marked("Each period's order is delivered in that period. Otherwise the factory keeps the shelf stocked."),
    )
    weekdays: tuple[str, ...] | None = _weekdays(
        marked("Delivery days"), marked("A rule in periods of one day, and a wish in longer ones.")
    )
    holidays: tuple[date, ...] = _holidays(marked("Dates on which it takes no delivery."))
    trucks: tuple[str, ...] | None = declare(
        Kind.NAMES,
        marked("Trucks that may call"),
        None,
        blank=marked("any"),
        since=2,
        help=marked("For a narrow street or a low gate."),
    )
    by_period: tuple[PeriodChange, ...] = ()
    by_weekday: tuple[PeriodChange, ...] = ()

    def works_on(self, day: date) -> bool:
        return _works_on(self, day)

    def admits(self, truck: Truck) -> bool:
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
