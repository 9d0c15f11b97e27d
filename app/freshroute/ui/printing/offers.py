"""What the dialog offers to print: kinds of sheet, stretches of time, and vehicles or drivers."""

from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.sheet_choice import Days, SheetKind
from freshroute.reports.trip_facts import day_of, driver_of
from freshroute.text.shown_dates import day_text, month_text, short_day
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate


class What(NamedTuple):
    label: str
    kinds: tuple[SheetKind, ...]


class When(NamedTuple):
    label: str
    period: int | None = None
    days: tuple[Days, ...] = ()


class Who(NamedTuple):
    label: str
    vehicles: tuple[str, ...] = ()
    drivers: tuple[str, ...] = ()


def kinds_offered(case: Case, evaluation: Evaluation) -> list[What]:
    """The last is all of them."""
    months = [What(translate("printing", "Drivers' months"), (SheetKind.MONTHS,))]
    return [
        What(translate("printing", "Route sheets"), (SheetKind.ROUTES,)),
        What(translate("printing", "Production sheets"), (SheetKind.PRODUCTION,)),
        What(translate("printing", "Delivery notes"), (SheetKind.NOTES,)),
        *(months if any(day_of(case, trip) for trip in evaluation.trips) else []),
        What(translate("printing", "All sheets"), tuple(SheetKind)),
    ]


def times_offered(case: Case, evaluation: Evaluation) -> list[When]:
    """All periods, each period, and then the months, weeks and days with trips that are no period themselves."""
    days = sorted({day for trip in evaluation.trips if (day := day_of(case, trip))})
    spans = {span: month_text(span.first) for span in map(Days.month_of, days)}
    spans |= {
        span: tr(
            "Week {week}: {first} to {last}",
            week=span.first.isocalendar().week,
            first=short_day(span.first),
            last=short_day(span.last),
        )
        for span in map(Days.week_of, days)
    }
    spans |= {Days(day, day): day_text(day) for day in days}
    periods = {(period.start, period.end) for period in case.periods}
    return [
        When(translate("printing", "All periods")),
        *(When(formats.shortened(period.name), index) for index, period in enumerate(case.periods)),
        *(When(label, days=(span,)) for span, label in spans.items() if span not in periods),
    ]


def people_offered(case: Case, evaluation: Evaluation) -> list[Who]:
    drivers = sorted({driver_of(case, trip) for trip in evaluation.trips} - {""})
    vehicles = sorted({trip.vehicle for trip in evaluation.trips if trip.vehicle})
    return [
        Who(translate("printing", "Everyone")),
        *(Who(formats.shortened(name), drivers=(name,)) for name in drivers),
        *(Who(formats.shortened(name), vehicles=(name,)) for name in vehicles),
    ]
