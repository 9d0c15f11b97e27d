"""Which sheets to print: their kinds, and the days, vehicles and drivers that they are for."""

import re
from calendar import monthrange
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.problems import InputError, suggestion
from freshroute.model.evaluation.results import Trip
from freshroute.reports.trip_facts import day_of, driver_of
from freshroute.text.translation import marked, tr

_NO_VEHICLE = (
    marked("The case has no vehicle '{name}'{hint}"),
    marked("The case has no vehicle '{name}'; its trucks list no vehicles"),
)
_NO_DRIVER = (
    marked("The case has no driver '{name}'{hint}"),
    marked("The case has no driver '{name}'; its trucks list no drivers"),
)


class SheetKind(StrEnum):
    ROUTES = "routes"
    PRODUCTION = "production"
    NOTES = "notes"
    MONTHS = "months"


class SheetName(NamedTuple):
    """Tells one sheet of a plan from the others, in a reader's words."""

    kind: SheetKind
    title: str
    when: str
    who: str = ""


class Days(NamedTuple):
    first: date
    last: date

    @classmethod
    def week_of(cls, day: date) -> "Days":
        monday = day - timedelta(day.weekday())
        return cls(monday, monday + min(timedelta(6), date.max - monday))

    @classmethod
    def month_of(cls, day: date) -> "Days":
        return cls(day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1]))


@dataclass(frozen=True, kw_only=True)
class SheetChoice:
    """Empty `days`, `vehicles` and `drivers` leave nothing out."""

    kinds: Collection[SheetKind] = (SheetKind.ROUTES,)
    days: Collection[Days] = ()
    vehicles: Collection[str] = ()
    drivers: Collection[str] = ()
    only: Collection[SheetName] | None = None

    @property
    def is_personal(self) -> bool:
        return bool(self.vehicles or self.drivers)

    def touches(self, period: Period) -> bool:
        start, end = period.start, period.end
        return not self.days or any(start and end and first <= end and start <= last for first, last in self.days)

    def is_for(self, case: Case, trip: Trip) -> bool:
        """Whether its vehicle or driver is chosen."""
        return not self.is_personal or trip.vehicle in self.vehicles or driver_of(case, trip) in self.drivers

    def takes(self, case: Case, trip: Trip) -> bool:
        """A trip that has no date yet goes with any day of its period."""
        if self.days and (day := day_of(case, trip)):
            return any(first <= day <= last for first, last in self.days) and self.is_for(case, trip)
        return self.touches(case.periods[trip.period]) and self.is_for(case, trip)


def typed_choice(
    case: Case,
    kinds: Iterable[str] = (),
    *,
    days: Iterable[str] = (),
    weeks: Iterable[str] = (),
    months: Iterable[str] = (),
    vehicles: Iterable[str] = (),
    drivers: Iterable[str] = (),
) -> SheetChoice:
    """From the words of a command line. Raises `InputError` for what the case does not have."""
    not_a_day = marked("'{text}' is not a day; write it as 2027-03-01")
    not_a_week = marked("'{text}' is not a week; write it as 2027-W09 or a day in it")
    not_a_month = marked("'{text}' is not a month; write it as 2027-03")
    spans = [Days(day, day) for day in (_day(text, not_a_day) for text in days)]
    spans += [Days.week_of(_day(re.sub(r"[wW](\d\d)$", r"W\1-1", text), not_a_week)) for text in weeks]
    spans += [Days.month_of(_day(re.sub(r"^(\d{4}-\d\d)$", r"\1-01", text), not_a_month)) for text in months]
    dates = [day for period in case.periods if period.days for day in (period.start, period.end) if day]
    chosen = [SheetKind(kind) for kind in kinds]
    if not dates and (spans or chosen == [SheetKind.MONTHS]):
        raise InputError(tr("The case's periods have no dates, so its sheets go by period alone"))
    for span in spans:
        if not any(SheetChoice(days=[span]).touches(period) for period in case.periods):
            when = span.first if span.first == span.last else tr("{first} to {last}", first=span.first, last=span.last)
            first, last = min(dates), max(dates)
            raise InputError(
                tr(
                    "The case has no period on {when}; its dates run from {first} to {last}",
                    when=when,
                    first=first,
                    last=last,
                )
            )
    fleet = [vehicle for truck in case.trucks for vehicle in truck.vehicles]
    return SheetChoice(
        kinds=chosen or [SheetKind.ROUTES],
        days=spans,
        vehicles=[_known(name, _NO_VEHICLE, [vehicle.name for vehicle in fleet]) for name in vehicles],
        drivers=[_known(name, _NO_DRIVER, [vehicle.driver for vehicle in fleet if vehicle.driver]) for name in drivers],
    )


def _day(text: str, refusal: str) -> date:
    try:
        return date.fromisoformat(text.strip())
    except ValueError:
        raise InputError(tr(refusal, text=text)) from None


def _known(typed: str, refusals: tuple[str, str], names: list[str]) -> str:
    alike = (name for name in names if name.casefold().split() == typed.casefold().split())
    if (name := typed if typed in names else next(alike, None)) is None:
        raise InputError(tr(refusals[not names], name=typed, hint=suggestion(typed, names)))
    return name
