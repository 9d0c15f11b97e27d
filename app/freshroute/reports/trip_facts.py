"""What every page and printout says of a trip: its day, its driver, and its events in order."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.fields import WEEKDAYS, or_unlimited
from freshroute.model.evaluation.results import Break, Load, Trip, Visit

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


class Event(NamedTuple):
    """A stop, or a reload or break on the way to the stop at `position`, which is past the end on the way home."""

    position: int
    what: Visit | Load | Break


def events_of(trip: Trip) -> list[Event]:
    """In the order of time."""
    breaks, reloads, events = list(trip.breaks), {load.first: load for load in trip.loads[1:]}, []
    for position, visit in enumerate(trip.visits):
        for call in (reloads[position], visit) if position in reloads else (visit,):
            while breaks and breaks[0].start < call.arrival:
                events.append(Event(position, breaks.pop(0)))
            events.append(Event(position, call))
    return events + [Event(len(trip.visits), rest) for rest in breaks]


def day_of(case: Case, trip: Trip) -> date | None:
    period = case.periods[trip.period]
    return trip.date or (period.start if period.days == 1 else None)


def driver_of(case: Case, trip: Trip) -> str:
    vehicles = (vehicle for truck in case.trucks if truck.name == trip.truck for vehicle in truck.vehicles)
    return next((vehicle.driver for vehicle in vehicles if vehicle.name == trip.vehicle), "")


def fullness(case: Case, trip: Trip) -> float:
    """Of its fullest load, by room or by weight, whichever is nearer to the limit."""
    truck = next(truck for truck in case.trucks if truck.name == trip.truck)
    return max(max(load.room / truck.capacity, load.weight / or_unlimited(truck.max_weight)) for load in trip.loads)


def in_driving_order(trips: Iterable[Trip]) -> list[Trip]:
    return sorted(trips, key=lambda trip: (trip.period, trip.date or date.max, trip.number))


def late_of_all(trips: Iterable[Trip]) -> str:
    """The late stops of these trips, such as "3 of 48"."""
    delays = [visit.late_by for trip in trips for visit in trip.visits]
    return f"{sum(map(bool, delays)):,} of {len(delays):,}"


def short_day(day: date) -> str:
    """1 Mar"""
    return f"{day.day} {MONTHS[day.month - 1][:3]}"


def day_text(day: date, *, year: bool = True) -> str:
    """Mon 1 Mar 2027, in English whatever the computer's language."""
    return f"{WEEKDAYS[day.weekday()]} {short_day(day)}" + f" {day.year}" * year


def month_text(day: date) -> str:
    return f"{MONTHS[day.month - 1]} {day.year}"


def dispatch_words(case: Case, trip: Trip) -> list[str]:
    """Those that it has of a date, a plate and a driver. A period of one day already gives the date."""
    day = day_text(trip.date, year=False) if trip.date and case.periods[trip.period].days != 1 else ""
    return [word for word in (day, trip.vehicle, driver_of(case, trip)) if word]
