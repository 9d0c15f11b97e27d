"""Each driver's month as a calendar, for the printout and the workbook."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Trip
from freshroute.reports.trip_facts import day_of, driver_of
from freshroute.text.shown import and_more, clock
from freshroute.text.shown_dates import days_of_month, first_weekday
from freshroute.text.translation import plural, tr


class DriverMonth(NamedTuple):
    """`who` is the driver, or without one the vehicle, or without that the type of truck."""

    who: str
    first_day: date
    trips: dict[date, list[Trip]]
    planned: frozenset[date]  # any other day is not a day off

    @property
    def days(self) -> list[date]:
        return days_of_month(self.first_day)

    @property
    def weekdays(self) -> list[int]:
        """In the order of a week's columns, with 0 for Monday."""
        return [(first_weekday() + step) % 7 for step in range(7)]

    @property
    def weeks(self) -> list[list[date | None]]:
        """With None for the days of other months."""
        boxes = [*[None] * self.weekdays.index(self.first_day.weekday()), *self.days]
        return [[*boxes[start : start + 7], *[None] * 6][:7] for start in range(0, len(boxes), 7)]

    @property
    def totals(self) -> str:
        trips = [trip for of_day in self.trips.values() for trip in of_day]
        stops, km = sum(len(trip.visits) for trip in trips), sum(trip.km for trip in trips)
        hours = sum(trip.shift for trip in trips)
        return tr(
            "Days out: {days}  ·  Stops: {stops:,}  ·  {km:,.0f} km  ·  {hours:,.1f} h",
            days=len(self.trips),
            stops=stops,
            km=km,
            hours=hours,
        )

    def entries(self, day: date, most: int) -> list[tuple[str, bool]]:
        """At most so many lines for a day, each with whether it opens a trip."""
        if day not in self.planned and day not in self.trips:
            return [(tr("not planned"), False)]
        trips, lines = self.trips.get(day, []), []
        for trip in trips:
            lines.append((f"{clock(trip.departure)}–{clock(trip.return_time)}", True))
            if trip.vehicle and trip.vehicle != self.who:
                lines.append((trip.vehicle, True))
            room, names = most // len(trips) - 2, [visit.customer for visit in trip.visits]
            if len(names) > room:
                shown = max(0, room - 1)
                names[shown:] = [and_more(len(names) - shown) if shown else tr("Stops: {count}", count=len(names))]
            lines += [(name, False) for name in names]
        return lines if len(lines) <= most else [(plural("{count:,} trip", "{count:,} trips", len(trips)), True)]


def driver_months(case: Case, trips: Iterable[Trip]) -> list[DriverMonth]:
    """By month and name. Trips without a date are left out."""
    months: dict[tuple[date, str], dict[date, list[Trip]]] = defaultdict(dict)
    for trip in trips:
        if day := day_of(case, trip):
            who = driver_of(case, trip) or trip.vehicle or trip.truck
            months[days_of_month(day)[0], who].setdefault(day, []).append(trip)
    planned = frozenset(day for period in case.periods for day in period.dates)
    return [DriverMonth(who, first_day, days, planned) for (first_day, who), days in sorted(months.items())]
