"""The sheets of a plan, in the order in which they are handed out, and those that differ from an earlier plan's."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.driver_months import driver_months
from freshroute.reports.route_sheets.delivery_note import delivery_notes
from freshroute.reports.route_sheets.month_sheet import month_sheet
from freshroute.reports.route_sheets.overview import overview
from freshroute.reports.route_sheets.production_sheet import production_sheet
from freshroute.reports.route_sheets.sheet import Sheet
from freshroute.reports.route_sheets.trip_sheet import TripSheets
from freshroute.reports.route_sheets.wording import Wording
from freshroute.reports.sheet_choice import SheetChoice, SheetKind, SheetName
from freshroute.reports.trip_facts import day_of, in_driving_order


class Reprints(NamedTuple):
    """`withdrawn` are the earlier plan's sheets that have no successor."""

    changed: tuple[SheetName, ...]
    withdrawn: tuple[SheetName, ...]
    total: int


def sheets_of(case: Case, evaluation: Evaluation, periods: Sequence[int], choice: SheetChoice) -> list[Sheet]:
    only = None if choice.only is None else set(choice.only)
    return [
        sheet
        for sheet in _sheets(case, evaluation, periods, choice)
        if only is None or not only.isdisjoint((sheet.name, sheet.second_name))
    ]


def reprints(case_before: Case, before: Evaluation, case: Case, after: Evaluation) -> Reprints:
    """Periods that have dropped out of the case are past, so their sheets are not withdrawn."""
    everything, names = SheetChoice(kinds=tuple(SheetKind)), {period.name for period in case.periods}
    printed: dict[SheetName, list[Sheet]] = defaultdict(list)
    still_planned = [index for index, period in enumerate(case_before.periods) if period.name in names]
    for sheet in sheets_of(case_before, before, still_planned, everything):
        printed[sheet.name].append(sheet)
    sheets = sheets_of(case, after, range(len(case.periods)), everything)
    changed = dict.fromkeys(sheet.name for sheet in sheets if sheet not in printed.get(sheet.name, ()))
    current = {sheet.name for sheet in sheets}
    return Reprints(tuple(changed), tuple(name for name in printed if name not in current), len(current))


def _sheets(case: Case, evaluation: Evaluation, periods: Sequence[int], choice: SheetChoice) -> Iterator[Sheet]:
    words, kinds = Wording(case), choice.kinds
    trip_sheets, chosen = TripSheets(words, evaluation), set()
    for period in periods:
        trips = [trip for trip in in_driving_order(evaluation.trips_in(period)) if choice.takes(case, trip)]
        chosen |= {trip.route for trip in trips}
        for_the_plant = choice.touches(case.periods[period]) and not choice.is_personal
        only_makes = evaluation.lots[period].setup and not evaluation.trips_in(period)
        if SheetKind.ROUTES in kinds and for_the_plant and (trips or only_makes):
            yield overview(words, evaluation, period, trips)
        if SheetKind.PRODUCTION in kinds and for_the_plant and (sheet := production_sheet(words, evaluation, period)):
            yield sheet
        calls = Counter((day_of(case, trip), v.site) for trip in evaluation.trips_in(period) for v in trip.visits)
        for trip in trips:
            if SheetKind.ROUTES in kinds:
                yield trip_sheets.sheet(trip)
            if SheetKind.NOTES in kinds:
                yield from delivery_notes(words, trip, calls)
    # A month is always printed whole: with gaps, it would show days off that are none.
    for month in driver_months(case, evaluation.trips) if SheetKind.MONTHS in kinds else ():
        if any(trip.route in chosen for trips in month.trips.values() for trip in trips):
            yield month_sheet(words, month)
