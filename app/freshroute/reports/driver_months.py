"""Each driver's month as a calendar, for the printout and the workbook."""

from calendar import Calendar
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Trip
from freshroute.reports.trip_facts import day_of, driver_of
from freshroute.text.shown import clock


class DriverMonth(NamedTuple):
    """`who` is the driver, or without one the vehicle, or without that the type of truck."""

    who: str
    first_day: date
    trips: dict[date, list[Trip]]
    planned: frozenset[date]  # any other day is not a day off

    @property
    def weeks(self) -> list[list[date | None]]:
        """From Monday, with None for the days of other months."""
        weeks = Calendar().monthdatescalendar(self.first_day.year, self.first_day.month)
        return [[day if day.month == self.first_day.month else None for day in week] for week in weeks]

    @property
    def totals(self) -> str:
        trips = [trip for of_day in self.trips.values() for trip in of_day]
        stops, km = sum(len(trip.visits) for trip in trips), sum(trip.km for trip in trips)
        hours = sum(trip.shift for trip in trips)
        return f"Days out: {len(self.trips)}  ·  Stops: {stops:,}  ·  {km:,.0f} km  ·  {hours:,.1f} h"

    def entries(self, day: date, most: int) -> list[tuple[str, bool]]:
        """At most so many lines for a day, each with whether it opens a trip."""
        if day not in self.planned and day not in self.trips:
            return [("not planned", False)]
        trips, lines = self.trips.get(day, []), []
        for trip in trips:
            lines.append((f"{clock(trip.departure)}–{clock(trip.return_time)}", True))
            if trip.vehicle and trip.vehicle != self.who:
                lines.append((trip.vehicle, True))
            room, names = most // len(trips) - 2, [visit.customer for visit in trip.visits]
            if len(names) > room:
                shown = max(0, room - 1)
                names[shown:] = [f"and {len(names) - shown} more" if shown else f"Stops: {len(names)}"]
            lines += [(name, False) for name in names]
        return lines if len(lines) <= most else [(f"{len(trips):,} trips", True)]


def driver_months(case: Case, trips: Iterable[Trip]) -> list[DriverMonth]:
    """By month and name. Trips without a date are left out."""
    months: dict[tuple[date, str], dict[date, list[Trip]]] = defaultdict(dict)
    for trip in trips:
        if day := day_of(case, trip):
            who = driver_of(case, trip) or trip.vehicle or trip.truck
            months[day.replace(day=1), who].setdefault(day, []).append(trip)
    planned = frozenset(day for period in case.periods for day in period.dates)
    return [DriverMonth(who, first_day, days, planned) for (first_day, who), days in sorted(months.items())]
