"""The dispatcher's overview of a period."""

from collections.abc import Sequence

from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Evaluation, Trip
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
from freshroute.reports.route_sheets.text import SMALL, STRONG, isolated
from freshroute.reports.route_sheets.wording import Wording, km_text, stock_text
from freshroute.reports.sheet_choice import SheetKind, SheetName
from freshroute.reports.trip_facts import dispatch_words, fullness, late_of_all
from freshroute.text.shown import amount, clock

_TITLE = "Dispatch overview"
_LATE_MARK = ",\u00a0late"
_TRIP_COLUMNS = (
    PrintedColumn("Trip", "centre"),
    PrintedColumn("Truck", "start"),
    PrintedColumn("Leave"),
    PrintedColumn("Stops in order, with quantities", "left", stretch=True),
    PrintedColumn("Back"),
    PrintedColumn("Load"),
    PrintedColumn("Full"),
    PrintedColumn("km"),
)


def overview(words: Wording, evaluation: Evaluation, period: int, trips: Sequence[Trip]) -> Sheet:
    """`trips` are those of the period that are being printed."""
    rules = [rule for when in (period, None) for rule in evaluation.broken if rule.period == when]
    blocks = [*words.broken_rules(rules), *_production(words, evaluation, period)]
    in_period = len(evaluation.trips_in(period))
    if trips:
        late = f"  ·  Late stops: {late_of_all(trips)}" if has_windows(words.case) else ""
        share = f" of the period's {in_period:,}" if len(trips) < in_period else ""
        load, km = amount(sum(trip.load for trip in trips)), km_text(sum(trip.km for trip in trips))
        rows = [*(_trip_row(words, trip) for trip in trips), cells(STRONG, "", "Total", "", "", "", load, "", km)]
        blocks += [PeriodMap(trips), Heading(f"Trips: {len(trips):,}{share}{late}"), Table(_TRIP_COLUMNS, rows)]
    else:
        blocks.append(Heading("No trips in this period"))
    return Sheet(
        SheetName(SheetKind.ROUTES, _TITLE, words.case.periods[period].name), _TITLE, words.subtitle(period), blocks
    )


def _production(words: Wording, evaluation: Evaluation, period: int) -> list[Block]:
    lot, stock = evaluation.lots[period], evaluation.stock
    plant = stock[0][period]
    facts = [
        ("Opening stock", stock_text(plant.opening)),
        ("Spoiled", stock_text(plant.spoiled)),
        ("To produce", amount(lot.quantity)),
        ("To ship", amount(plant.wanted)),
        *([("To throw away", stock_text(plant.expired))] if plant.expired > TOLERANCE else []),
        ("Closing stock", stock_text(plant.closing)),
        *([("Workers", f"{lot.workers:,}")] if words.case.plant.units_per_worker else []),
    ]
    blocks: list[Block] = [Heading(words.with_unit("Production and plant stock")), Facts(facts)]
    if short := [steps[period].short for steps in stock[1:] if steps[period].short > TOLERANCE]:
        text = f"Demand not met: {amount(sum(short))}. Customers affected: {len(short):,}."
        blocks += [Space(4), Paragraph(text, STRONG)]
    return [*blocks, Space(GAP)]


def _trip_row(words: Wording, trip: Trip) -> list[Cell]:
    stops = [f"{isolated(v.customer)}\u00a0({amount(v.quantity)}{_LATE_MARK * bool(v.late_by)})" for v in trip.visits]
    for load in reversed(trip.loads[1:]):
        stops.insert(load.first, "RELOAD")
    full = f"{fullness(words.case, trip):.0%}"
    texts = (
        clock(trip.departure),
        ", ".join(stops),
        clock(trip.return_time),
        amount(trip.load),
        full,
        km_text(trip.km),
    )
    truck = [(text, SMALL) for text in (trip.truck, *dispatch_words(words.case, trip))]
    return [*cells(STRONG, str(trip.number)), truck, *cells(SMALL, *texts)]
