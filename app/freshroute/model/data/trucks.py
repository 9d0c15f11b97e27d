"""The fleet."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from freshroute.model.data.fields import NO_LIMIT, Kind, declare
from freshroute.model.data.period import Period
from freshroute.text.translation import marked


class Vehicle(NamedTuple):
    """One truck of a type. Its name is usually its number plate."""

    name: str
    driver: str = ""


class FleetChange(NamedTuple):
    """How many trucks of a type are on the road in one period, and which of its vehicles are `off` it."""

    period: str
    trucks: int
    off: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Truck:
    """A type of truck."""

    name: str = declare(Kind.TEXT, marked("Truck type"), help=marked("Trucks of one size and cost."))
    count: int = declare(Kind.INTEGER, marked("Trucks"), help=marked("How many there are of this type."))
    trips_per_period: int = declare(
        Kind.INTEGER,
        marked("Trips per period"),
        1,
        help=marked("Trips that each truck can drive in a period, on different days."),
    )
    capacity: float = declare(
        Kind.NUMBER, marked("Capacity"), unit="{unit}", positive=True, help=marked("The most on one trip.")
    )
    speed: float | None = declare(
        Kind.NUMBER,
        marked("Speed"),
        None,
        unit=marked("km/h"),
        blank=marked("use the travel times"),
        positive=True,
        help=marked("Average speed. Needed unless travel times are given."),
    )
    unloading_rate: float | None = declare(
        Kind.NUMBER,
        marked("Unloading rate"),
        None,
        unit="{unit}/h",
        blank=marked("instant"),
        positive=True,
        help=marked("How fast the load comes off."),
    )
    cost_per_km: float = declare(
        Kind.NUMBER, marked("Cost per km"), 0.0, unit="{currency}", help=marked("Fuel, wear and driver.")
    )
    cost_per_trip: float = declare(
        Kind.NUMBER, marked("Cost per trip"), 0.0, unit="{currency}", help=marked("Paid for every trip.")
    )
    co2_per_km: float = declare(
        Kind.NUMBER, marked("CO2 per km"), 0.0, unit=marked("kg"), help=marked("Emitted by driving one km.")
    )
    gross_weight: float | None = declare(
        Kind.NUMBER,
        marked("Gross weight"),
        None,
        unit=marked("t"),
        blank=marked("guessed"),
        positive=True,
        most=100,
        help=marked("With a full load. On real roads, routes keep to what the heaviest type may use."),
    )
    height: float | None = declare(
        Kind.NUMBER,
        marked("Height"),
        None,
        unit=marked("m"),
        blank=marked("guessed"),
        positive=True,
        most=10,
        help=marked("On real roads, routes keep to what the tallest type may use."),
    )
    cost_per_hour: float = declare(
        Kind.NUMBER,
        marked("Cost per hour"),
        0.0,
        unit="{currency}",
        since=2,
        help=marked("From leaving until the last return."),
    )
    max_weight: float | None = declare(
        Kind.NUMBER,
        marked("Weight limit"),
        None,
        unit=marked("kg"),
        blank=NO_LIMIT,
        positive=True,
        since=2,
        help=marked("The most that a load may weigh."),
    )
    reloads: int = declare(
        Kind.INTEGER,
        marked("Reloads a day"),
        0,
        most=100,
        since=2,
        help=marked("How often it may come back for another load."),
    )
    reload_hours: float = declare(
        Kind.NUMBER,
        marked("Time to reload"),
        0.0,
        unit=marked("h"),
        since=2,
        help=marked("At the plant, between two loads."),
    )
    max_shift: float | None = declare(
        Kind.NUMBER,
        marked("Longest shift"),
        None,
        unit=marked("h"),
        blank=NO_LIMIT,
        since=2,
        help=marked("From leaving until the last return."),
    )
    max_driving: float | None = declare(
        Kind.NUMBER,
        marked("Longest driving"),
        None,
        unit=marked("h"),
        blank=NO_LIMIT,
        since=2,
        help=marked("At the wheel, in one day."),
    )
    break_after: float | None = declare(
        Kind.NUMBER,
        marked("Break after"),
        None,
        unit=marked("h"),
        blank=marked("no breaks"),
        least=0.1,
        since=2,
        help=marked("The driver rests after each so many hours at the wheel."),
    )
    break_hours: float = declare(
        Kind.NUMBER,
        marked("Length of a break"),
        0.75,
        unit=marked("h"),
        since=2,
        help=marked("Waiting and unloading do not count as rest."),
    )
    by_period: tuple[FleetChange, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()

    @property
    def trips(self) -> int:
        """The most trips of this type in a period that has days enough for them."""
        return self.count * self.trips_per_period

    def trips_each_in(self, period: Period) -> int:
        """The most trips of one truck in the period, on different days. `Case.trips_each` also knows the days off."""
        return self.trips_per_period if period.days is None else max(0, min(self.trips_per_period, period.days))

    def trips_in(self, period: Period) -> int:
        return self.count_in(period) * self.trips_each_in(period)

    def count_in(self, period: Period) -> int:
        return next((change.trucks for change in self.by_period if change.period == period.name), self.count)

    def vehicles_off(self, period: str) -> tuple[str, ...]:
        return next((change.off for change in self.by_period if change.period == period), ())

    def rest_within(self, driving: float) -> float:
        """The hours of all breaks that are due within the day's first so many hours at the wheel."""
        return (
            max(0, math.ceil((driving - 1e-6) / self.break_after) - 1) * self.break_hours if self.break_after else 0.0
        )
