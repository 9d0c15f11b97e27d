"""The note that a customer gets with a delivery."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from freshroute.model.editing.batches import merged
from freshroute.model.evaluation.results import Trip, Visit
from freshroute.reports.route_sheets.flow import GAP, PrintedColumn
from freshroute.reports.route_sheets.sheet import Block, Facts, Heading, Paragraph, Sheet, Space, Table, cells
from freshroute.reports.route_sheets.text import BODY, STRONG
from freshroute.reports.route_sheets.wording import Wording, kg_text
from freshroute.reports.sheet_choice import SheetKind, SheetName
from freshroute.reports.trip_facts import day_of, driver_of
from freshroute.text.languages import PROGRAM_LANGUAGE, speaking
from freshroute.text.translation import marked, plural, tr

_TITLE = marked("Delivery note")


def delivery_notes(words: Wording, trip: Trip, calls: Counter[tuple[date | None, int]]) -> Iterator[Sheet]:
    """In the order of the stops. They give no time, so that they hold when a trip's times shift.

    `calls` counts the period's stops by day and site.
    """
    for visit in trip.visits:
        customer = words.case.customers[visit.site - 1]
        contact = (customer.address, words.phone(customer.phone))
        carrier = [
            (tr("Truck"), trip.truck),
            (tr("Number plate"), trip.vehicle or ""),
            (tr("Driver"), driver_of(words.case, trip)),
        ]
        parts = calls[day, visit.site] if (day := day_of(words.case, trip)) else 1
        part = plural(
            "Part delivery: today's goods come in {count} delivery, with its own note.",
            "Part delivery: today's goods come in {count} deliveries, each with its own note.",
            parts,
        )
        blocks: list[Block] = [
            Space(GAP),
            Heading(customer.name),
            *(Paragraph(text, BODY) for text in contact),
            Space(GAP),
            Facts(carrier),
            Space(GAP),
            *((Paragraph(part, STRONG), Space(GAP)) if parts > 1 else ()),
            _goods(words, trip, visit),
            Space(2 * GAP),
            Facts([(tr("Received by (name)"), ""), (tr("Time"), ""), (tr("Customer's signature"), "")]),
        ]
        with speaking(PROGRAM_LANGUAGE):
            name = SheetName(SheetKind.NOTES, _TITLE, words.when(trip), customer.name)
        yield Sheet(
            name,
            tr(_TITLE),
            words.when(trip),
            words.subtitle(None if trip.date else trip.period),
            blocks,
            customer.name,
        )


def _goods(words: Wording, trip: Trip, visit: Visit) -> Table:
    columns = (
        PrintedColumn(tr("Product"), "start", stretch=True),
        *words.batch_columns,
        PrintedColumn(tr("Quantity"), width=90),
        *[PrintedColumn(tr("kg"), width=55)] * words.weighs,
        PrintedColumn(tr("Received"), "centre", 70),
    )
    rows = []
    for name, quantity, age in words.in_order(merged(visit.goods)):
        product = words.products[name]
        described = cells(BODY, name, *words.batch(product, trip.period - age, year=True))
        weight = cells(BODY, kg_text(quantity * product.weight)) * words.weighs
        rows.append([*described, *cells(STRONG, words.units(product, quantity)), *weight, []])
    if words.weighs:
        rows.append(cells(STRONG, tr("Total weight"), *[""] * len(words.batch_columns), "", kg_text(visit.weight), ""))
    return Table(columns, rows, 20)
