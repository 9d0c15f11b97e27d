"""The driver's sheet for one trip: what to load, and where to go."""

from collections import Counter
from collections.abc import Iterator

from freshroute.model.editing.batches import merged
from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Break, Evaluation, Load, Trip, Visit
from freshroute.reports.batch_dates import names_goods
from freshroute.reports.navigation import navigation_links
from freshroute.reports.route_sheets.flow import GAP, Cell, PrintedColumn
from freshroute.reports.route_sheets.sheet import (
    BesideMap,
    Block,
    Facts,
    Heading,
    Paragraph,
    QrCodes,
    Sheet,
    Space,
    Table,
    cells,
)
from freshroute.reports.route_sheets.text import BODY, SMALL, STRONG, Style, isolated, side_by_side
from freshroute.reports.route_sheets.wording import Wording, hours_text, kg_text, km_text
from freshroute.reports.sheet_choice import SheetKind, SheetName
from freshroute.reports.trip_facts import day_of, driver_of, events_of, late_of_all, part_of
from freshroute.text.languages import PROGRAM_LANGUAGE, speaking
from freshroute.text.shown import amount, clock, own_digits
from freshroute.text.shown_dates import day_text
from freshroute.text.translation import figure, marked, plural, tr, with_commas

_SMALL_STRONG = Style(8, bold=True)
_LOADING_WIDTH, _GOODS_WIDTH = 220, 310
_MOST_CODES_BESIDE_THE_MAP = 4
_LETTERS_IN_A_LINE = 23
_TITLE = marked("Route sheet")


class TripSheets:
    def __init__(self, words: Wording, evaluation: Evaluation) -> None:
        self._words, self._case, self._evaluation = words, words.case, evaluation
        self._has_windows, self._names_goods = has_windows(words.case), names_goods(words.case)
        self._trips_in = Counter(trip.period for trip in evaluation.trips)
        self._columns = _stop_columns(self._names_goods)

    def sheet(self, trip: Trip) -> Sheet:
        """One with a date and a plate bears no number, so that it holds when other trips come or go."""
        words, driver = self._words, driver_of(self._case, trip)
        title, who = tr("Trip {number}", number=trip.number), ""
        if not trip.date:
            title = tr("Trip {number} of {all}", number=trip.number, all=self._trips_in[trip.period])
        elif trip.vehicle:
            title, who = tr(_TITLE), " · ".join(filter(None, (trip.vehicle, driver)))
        stops = list(self._stop_rows(trip))
        blocks: list[Block] = [
            *words.broken_rules([rule for rule in self._evaluation.broken if rule.route == trip.route]),
            *self._facts(trip, driver),
            Space(GAP),
        ]
        if trip.visits:
            lists = [block for load in trip.loads for block in self._loading_list(trip, load)]
            codes = self._qr_codes(trip)
            if codes and (self._names_goods or len(codes.codes) > _MOST_CODES_BESIDE_THE_MAP):
                lists, codes = [*lists, Space(4), codes], None  # a list of goods is short and wide
            width = _GOODS_WIDTH if self._names_goods else _LOADING_WIDTH
            blocks.append(BesideMap(lists, width, sum(map(_likely_height, stops[1:-1])), trip, codes))
        blocks += [Heading(tr("Stops")), Table(list(self._columns.values()), stops)]
        with speaking(PROGRAM_LANGUAGE):
            name = SheetName(SheetKind.ROUTES, _TITLE, words.when(trip), who or tr("Trip {number}", number=trip.number))
        return Sheet(name, title, words.when(trip), words.subtitle(None if trip.date else trip.period), blocks, who)

    def _facts(self, trip: Trip, driver: str) -> list[Facts]:
        capacity = next(truck.capacity for truck in self._case.trucks if truck.name == trip.truck)
        load = part_of(amount(trip.load), amount(capacity))
        if len(trip.loads) > 1:
            load = plural(
                "{quantity} in {count} load", "{quantity} in {count} loads", len(trip.loads), quantity=amount(trip.load)
            )
        day = day_of(self._case, trip)
        journey = [
            (tr("Truck"), trip.truck),
            (tr("Departure"), clock(trip.departure)),
            (tr("Return"), clock(trip.return_time)),
            (tr("Late stops"), late_of_all([trip])) if self._has_windows else (tr("Stops"), figure(len(trip.visits))),
            (self._words.with_unit(tr("Load")), load),
            (tr("Distance"), tr("{km} km", km=km_text(trip.km))),
        ]
        dispatch = [
            (tr("Date"), day_text(day) if day else ""),
            (tr("Driver's name"), driver),
            (tr("Number plate"), trip.vehicle or ""),
        ]
        return [Facts([*dispatch, (tr("Loaded by"), "")]), Facts(journey)]

    def _loading_list(self, trip: Trip, load: Load) -> list[Block]:
        visits = list(reversed(list(enumerate(trip.visits, 1))[load.first : load.end]))
        title = tr("Loading list")
        if len(trip.loads) > 1:
            title = tr(
                "Load {number} of {all}, leaves {time}",
                number=trip.loads.index(load) + 1,
                all=len(trip.loads),
                time=clock(load.leaving),
            )
        if self._names_goods:
            order = with_commas(f"{figure(number)}\u00a0{isolated(visit.customer)}" for number, visit in visits)
            goods = self._goods_table(trip, load)
            return [
                Heading(title),
                goods,
                Space(3),
                Paragraph(tr("Last stop goes in first: {order}", order=order), SMALL),
                Space(6),
            ]
        columns = (
            PrintedColumn(tr("Stop"), "centre"),
            PrintedColumn(tr("Customer"), "start", stretch=True),
            PrintedColumn(tr("Quantity")),
            PrintedColumn(tr("Loaded"), "centre"),
        )
        rows = [
            [*cells(SMALL, figure(number, "d"), visit.customer), *cells(_SMALL_STRONG, amount(visit.quantity), "")]
            for number, visit in visits
        ]
        total = tr("Total, {weight} kg", weight=kg_text(load.weight)) if self._words.weighs else tr("Total")
        table = Table(columns, [*rows, cells(_SMALL_STRONG, "", total, amount(load.room), "")])
        if len(trip.loads) > 1:
            return [Heading(title), Paragraph(tr("Last stop goes in first"), SMALL), table, Space(6)]
        return [Heading(tr("Loading list: last stop goes in first")), table]

    def _qr_codes(self, trip: Trip) -> QrCodes | None:
        codes = [
            (
                tr("Stop {number}", number=first)
                if first == last
                else tr("Stops {span}", span=own_digits(f"{first}–{last}")),
                url,
            )
            for first, last, url in navigation_links(self._case, trip)
        ]
        return QrCodes(codes, tr("Scan to navigate. A phone does not know truck limits.")) if codes else None

    def _goods_table(self, trip: Trip, load: Load) -> Table:
        words, rows = self._words, []
        for name, quantity, age in words.in_order(
            merged(g for v in trip.visits[load.first : load.end] for g in v.goods)
        ):
            product = words.products[name]
            described = cells(SMALL, name, *words.batch(product, trip.period - age))
            weight = cells(SMALL, kg_text(quantity * product.weight)) * words.weighs
            rows.append([*described, *cells(_SMALL_STRONG, words.units(product, quantity)), *weight, []])
        columns = (
            PrintedColumn(tr("Product"), "start", stretch=True),
            *words.batch_columns,
            PrintedColumn(tr("Quantity")),
            *[PrintedColumn(tr("kg"))] * words.weighs,
            PrintedColumn(tr("Loaded"), "centre"),
        )
        total = (words.with_unit(tr("Total")), *[""] * len(words.batch_columns), amount(load.room))
        return Table(columns, [*rows, cells(_SMALL_STRONG, *total, *[kg_text(load.weight)] * words.weighs, "")])

    def _stop_rows(self, trip: Trip) -> Iterator[list[Cell]]:
        plant = isolated(self._case.plant.name)
        yield self._other_row(tr("Leave {plant}", plant=plant), BODY, None, trip.departure, trip.loads[0].room, None)
        for position, event in events_of(trip):
            if isinstance(event, Visit):
                yield self._stop_row(trip, position + 1, event)
            elif isinstance(event, Break):
                text = tr("Break on the road, {minutes} min", minutes=round((event.end - event.start) * 60))
                yield self._other_row(text, STRONG, event.start, event.end, None, None)
            else:
                text = tr("Reload at {plant}: load {number}", plant=plant, number=trip.loads.index(event) + 1)
                yield self._other_row(text, STRONG, event.arrival, event.leaving, event.room, event.km)
        yield self._other_row(tr("Back at {plant}", plant=plant), BODY, trip.return_time, None, None, trip.return_km)

    def _other_row(
        self,
        text: str,
        style: Style,
        arrival: float | None,
        leaving: float | None,
        load: float | None,
        km: float | None,
    ) -> list[Cell]:
        figures = {
            "arrival": "" if arrival is None else clock(arrival),
            "leaving": "" if leaving is None else clock(leaving),
            "load": "" if load is None else amount(load),
            "km": "" if km is None else km_text(km),
        }
        return [[], [(text, style)], *cells(BODY, *(figures.get(key, "") for key in list(self._columns)[2:]))]

    def _stop_row(self, trip: Trip, number: int, visit: Visit) -> list[Cell]:
        customer, window = self._case.customers[visit.site - 1], visit.window
        late = tr("late {hours}", hours=hours_text(visit.late_by)) if visit.late_by else ""
        hours = f"{clock(window.opens)}–\n{clock(window.closes)}" if window else tr("any\ntime")
        details = (customer.address, self._words.phone(customer.phone), customer.notes)
        start: list[Cell] = [
            [(figure(number, "d"), STRONG)],
            [(customer.name, STRONG), *((text, SMALL) for text in details if text)],
            [(line, SMALL) for line in hours.splitlines()],  # two lines, which also leaves room to sign
            [(clock(visit.arrival), STRONG), (late, Style(7, bold=True))],
        ]
        end = cells(BODY, km_text(visit.km), "", "")
        if self._names_goods:
            return [*start, *cells(BODY, clock(visit.leaving)), [(self._goods_text(trip, visit), SMALL)], *end]
        return [
            *start,
            *cells(BODY, hours_text(visit.waiting), hours_text(visit.unloading), clock(visit.leaving)),
            [(amount(visit.quantity), STRONG)],
            *cells(BODY, amount(round(visit.load_left, 6) + 0.0)),
            *end,
        ]

    def _goods_text(self, trip: Trip, visit: Visit) -> str:
        """The batch is named only where the truck has several of the product."""
        words, parts = self._words, []
        on_board = {(line.product, line.age) for each in trip.visits for line in each.goods if line.quantity}
        batches = Counter(name for name, _ in on_board)
        for name, quantity, age in words.in_order(visit.goods):
            product = words.products[name]
            batch = (
                f" ({words.batch(product, trip.period - age)[0]})" if batches[name] > 1 and product.shelf_life else ""
            )
            parts.append(f"{amount(quantity)} {isolated(name)}{batch}".replace(" ", "\u00a0"))
        return side_by_side(parts, "\u00a0")  # names may hold commas


def _stop_columns(names_goods: bool) -> dict[str, PrintedColumn]:
    """Where goods are named, they take the place of the figures that a driver needs least."""
    columns = {
        "stop": PrintedColumn(tr("Stop"), "centre"),
        "customer": PrintedColumn(tr("Customer, address and notes"), "start", stretch=True),
        "window": PrintedColumn(tr("Window"), "centre"),
        "arrival": PrintedColumn(tr("Arrive")),
        "waiting": PrintedColumn(tr("Wait\nh:mm")),
        "unloading": PrintedColumn(tr("Unload\nh:mm")),
        "leaving": PrintedColumn(tr("Leave")),
        "goods": PrintedColumn(tr("Deliver"), "left", 150) if names_goods else PrintedColumn(tr("Deliver")),
        "load": PrintedColumn(tr("Load\nleft")),
        "km": PrintedColumn(tr("km")),
        "actual": PrintedColumn(tr("Actual\ntime"), "centre", 38),
        "signature": PrintedColumn(tr("Signature"), "centre", 66),
    }
    left_out = ("waiting", "unloading", "load") if names_goods else ()
    return {key: column for key, column in columns.items() if key not in left_out}


def _likely_height(row: list[Cell]) -> float:
    lines = (sum(1 + len(line) // _LETTERS_IN_A_LINE for text, _ in cell for line in text.splitlines()) for cell in row)
    return 7.5 + 10.5 * max(lines)
