"""What every page and printout says of a trip: its day, its driver, and its events in order."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.evaluation.results import Break, Load, Trip, Visit
from freshroute.text.shown_dates import day_text as day_text
from freshroute.text.translation import figure, tr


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


def part_of(part: str, whole: str) -> str:
    return tr("{part} of {whole}", part=part, whole=whole)


def late_of_all(trips: Iterable[Trip]) -> str:
    """The late stops of these trips, such as "3 of 48"."""
    delays = [visit.late_by for trip in trips for visit in trip.visits]
    return part_of(figure(sum(map(bool, delays))), figure(len(delays)))


def dispatch_words(case: Case, trip: Trip) -> list[str]:
    """Those that it has of a date, a plate and a driver. A period of one day already gives the date."""
    day = day_text(trip.date, year=False) if trip.date and case.periods[trip.period].days != 1 else ""
    return [word for word in (day, trip.vehicle, driver_of(case, trip)) if word]
