"""The dispatcher's overview of a period."""

from collections.abc import Sequence

from freshroute.model.data.period import shown_name
from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Evaluation, Trip, Visit
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.reports.route_sheets.flow import GAP, Cell, PrintedColumn
from freshroute.reports.route_sheets.sheet import (
    Block,
    Facts,
    Heading,
    Paragraph,
    PeriodMap,
    Sheet,
    Space,
    Table,
    cells,
)
from freshroute.reports.route_sheets.text import SMALL, STRONG, isolated, side_by_side
from freshroute.reports.route_sheets.wording import Wording, km_text, stock_text
from freshroute.reports.sheet_choice import SheetKind, SheetName
from freshroute.reports.trip_facts import dispatch_words, fullness, late_of_all
from freshroute.text.shown import amount, clock
from freshroute.text.translation import figure, marked, tr, with_commas

_TITLE = marked("Dispatch overview")


def overview(words: Wording, evaluation: Evaluation, period: int, trips: Sequence[Trip]) -> Sheet:
    """`trips` are those of the period that are being printed."""
    rules = [rule for when in (period, None) for rule in evaluation.broken if rule.period == when]
    blocks = [*words.broken_rules(rules), *_production(words, evaluation, period)]
    in_period = len(evaluation.trips_in(period))
    if trips:
        title = tr("Trips: {count:,}", count=len(trips))
        if len(trips) < in_period:
            title = tr("Trips: {count:,} of the period's {all:,}", count=len(trips), all=in_period)
        if has_windows(words.case):
            title = side_by_side((title, tr("Late stops: {share}", share=late_of_all(trips))))
        load, km = amount(sum(trip.load for trip in trips)), km_text(sum(trip.km for trip in trips))
        rows = [*(_trip_row(words, trip) for trip in trips), cells(STRONG, "", tr("Total"), "", "", "", load, "", km)]
        blocks += [PeriodMap(trips), Heading(title), Table(_trip_columns(), rows)]
    else:
        blocks.append(Heading(tr("No trips in this period")))
    name = SheetName(SheetKind.ROUTES, _TITLE, words.case.periods[period].name)
    return Sheet(name, tr(_TITLE), shown_name(words.case.periods[period]), words.subtitle(period), blocks)


def _production(words: Wording, evaluation: Evaluation, period: int) -> list[Block]:
    lot, stock = evaluation.lots[period], evaluation.stock
    plant = stock[0][period]
    facts = [
        (tr("Opening stock"), stock_text(plant.opening)),
        (tr("Spoiled"), stock_text(plant.spoiled)),
        (tr("To produce"), amount(lot.quantity)),
        (tr("To ship"), amount(plant.wanted)),
        *([(tr("To throw away"), stock_text(plant.expired))] if plant.expired > TOLERANCE else []),
        (tr("Closing stock"), stock_text(plant.closing)),
        *([(tr("Workers"), figure(lot.workers))] if words.case.plant.units_per_worker else []),
    ]
    blocks: list[Block] = [Heading(words.with_unit(tr("Production and plant stock"))), Facts(facts)]
    if short := [steps[period].short for steps in stock[1:] if steps[period].short > TOLERANCE]:
        text = tr(
            "Demand not met: {quantity}. Customers affected: {count:,}.", quantity=amount(sum(short)), count=len(short)
        )
        blocks += [Space(4), Paragraph(text, STRONG)]
    return [*blocks, Space(GAP)]


def _trip_columns() -> tuple[PrintedColumn, ...]:
    return (
        PrintedColumn(tr("Trip"), "centre"),
        PrintedColumn(tr("Truck"), "start"),
        PrintedColumn(tr("Leave")),
        PrintedColumn(tr("Stops in order, with quantities"), "left", stretch=True),
        PrintedColumn(tr("Back")),
        PrintedColumn(tr("Load")),
        PrintedColumn(tr("Full")),
        PrintedColumn(tr("km")),
    )


def _stop_text(visit: Visit) -> str:
    name, quantity = isolated(visit.customer), amount(visit.quantity)
    note = tr("{quantity}, late", quantity=quantity).replace(" ", "\u00a0") if visit.late_by else quantity
    return f"{name}\u00a0({note})"


def _trip_row(words: Wording, trip: Trip) -> list[Cell]:
    stops = list(map(_stop_text, trip.visits))
    for load in reversed(trip.loads[1:]):
        stops.insert(load.first, tr("RELOAD"))
    full = figure(fullness(words.case, trip), ".0%")
    texts = (
        clock(trip.departure),
        with_commas(stops),
        clock(trip.return_time),
        amount(trip.load),
        full,
        km_text(trip.km),
    )
    truck = [(text, SMALL) for text in (trip.truck, *dispatch_words(words.case, trip))]
    return [*cells(STRONG, figure(trip.number, "d")), truck, *cells(SMALL, *texts)]
