"""What route sheets say: a dispatcher's overview of each period, then a sheet for each trip."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial

from PySide6.QtCore import QRectF

from freshroute.model.data.case import Case
from freshroute.model.editing.lateness import has_windows, late_by, late_of_all
from freshroute.model.evaluation.results import Evaluation, Trip, Visit
from freshroute.model.evaluation.rules import TOLERANCE, BrokenRule
from freshroute.reports.route_sheets.flow import GAP, MARGIN, Cell, Flow, PrintedColumn
from freshroute.reports.route_sheets.page_map import MapMaker
from freshroute.reports.route_sheets.text import BODY, SMALL, STRONG, Style, isolated
from freshroute.text.shown import amount, clock

_MOST_RULES_LISTED = 6
_LOADING_LIST_WIDTH = 220
_LATE_MARK = ",\u00a0late"
_HALF_A_MINUTE = 1 / 120
_DAY = 24 - _HALF_A_MINUTE
_STOP_COLUMNS = (
    PrintedColumn("Stop", "centre"),
    PrintedColumn("Customer, address and notes", "start", stretch=True),
    PrintedColumn("Window", "centre"),
    PrintedColumn("Arrive"),
    PrintedColumn("Wait\nh:mm"),
    PrintedColumn("Unload\nh:mm"),
    PrintedColumn("Leave"),
    PrintedColumn("Deliver"),
    PrintedColumn("Load\nleft"),
    PrintedColumn("km"),
    PrintedColumn("Actual\ntime", "centre", 38),
    PrintedColumn("Signature", "centre", 66),
)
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


class SheetWriter:
    def __init__(self, case: Case, evaluation: Evaluation, flow: Flow, maps: MapMaker) -> None:
        self._case, self._evaluation, self._flow, self._maps = case, evaluation, flow, maps
        self._capacity = {truck.name: truck.capacity for truck in case.trucks}
        self._has_windows = has_windows(case)

    def overview(self, period: int) -> None:
        flow, trips = self._flow, self._evaluation.trips_in(period)
        self._start("Dispatch overview", period)
        broken = self._evaluation.broken
        self._list_rules([r for r in broken if r.period == period] + [r for r in broken if r.period is None])
        self._production(period)
        if not trips:
            flow.heading("No trips in this period")
            return
        flow.make_room(height := 300 if len(trips) <= 12 else 420)
        flow.add(partial(self._maps.draw_period, frame=QRectF(MARGIN, flow.y, flow.width, height), trips=trips))
        flow.y += height + GAP
        late = f"  ·  Late stops: {late_of_all(trips)}" if self._has_windows else ""
        flow.heading(f"Trips: {len(trips):,}{late}")
        load, km = amount(sum(trip.load for trip in trips)), _km(sum(trip.km for trip in trips))
        total = _cells(STRONG, "", "Total", "", "", "", load, "", km)
        flow.table(_TRIP_COLUMNS, [*map(self._trip_row, trips), total])

    def trip_sheet(self, trip: Trip, trips_in_period: int) -> None:
        flow = self._flow
        self._start(f"Trip {trip.number} of {trips_in_period}", trip.period)
        self._list_rules([rule for rule in self._evaluation.broken if rule.route == trip.route])
        flow.facts(
            [
                ("Truck", trip.truck),
                ("Departure", clock(trip.departure)),
                ("Return", clock(trip.return_time)),
                ("Late stops", late_of_all([trip])) if self._has_windows else ("Stops", f"{len(trip.visits):,}"),
                (self._with_unit("Load"), f"{amount(trip.load)} of {amount(self._capacity[trip.truck])}"),
                ("Distance", f"{_km(trip.km)} km"),
            ]
        )
        flow.facts([("Date", ""), ("Driver's name", ""), ("Number plate", ""), ("Loaded by", "")])
        flow.y += GAP
        if trip.visits:
            self._loading_list_and_map(trip)
        flow.heading("Stops")
        flow.table(_STOP_COLUMNS, self._stop_rows(trip))

    def footer(self, periods: Sequence[int]) -> str:
        made = f"Made with FreshRoute on {datetime.now():%Y-%m-%d at %H:%M}."
        overnight = any(trip.period in periods and trip.return_time >= _DAY for trip in self._evaluation.trips)
        return f"{made} +1 after a time means the next day, +2 the day after." if overnight else made

    def _start(self, title: str, index: int) -> None:
        period = self._case.periods[index]
        dates = " to ".join(dict.fromkeys(day.isoformat() for day in (period.start, period.end) if day))
        parts = (dates, isolated(self._case.name), f"Plant: {isolated(self._case.plant.name)}")
        self._flow.start_section(title, period.name, "  ·  ".join(filter(None, parts)))

    def _list_rules(self, rules: Sequence[BrokenRule]) -> None:
        for rule in rules[:_MOST_RULES_LISTED]:
            self._flow.paragraph(f"Broken rule: {self._with_names_isolated(rule)}", SMALL)
        if len(rules) > _MOST_RULES_LISTED:
            self._flow.paragraph(f"and {len(rules) - _MOST_RULES_LISTED:,} more", SMALL)
        self._flow.y += 6 if rules else 0

    def _with_names_isolated(self, rule: BrokenRule) -> str:
        site = self._case.sites[rule.site].name if rule.site else ""
        period = "" if rule.period is None else self._case.periods[rule.period].name
        return rule.message.replace(site, isolated(site)).replace(period, isolated(period), 1)

    def _production(self, period: int) -> None:
        lot, stock = self._evaluation.lots[period], self._evaluation.stock
        plant = stock[0][period]
        workers = [("Workers", f"{lot.workers:,}")] if self._case.plant.units_per_worker else []
        self._flow.heading(self._with_unit("Production and plant stock"))
        self._flow.facts(
            [
                ("Opening stock", _stock(plant.opening)),
                ("Spoiled", _stock(plant.spoiled)),
                ("To produce", amount(lot.quantity)),
                ("To ship", amount(plant.wanted)),
                ("Closing stock", _stock(plant.closing)),
                *workers,
            ]
        )
        if short := [steps[period].short for steps in stock[1:] if steps[period].short > TOLERANCE]:
            self._flow.y += 4
            self._flow.paragraph(f"Demand not met: {amount(sum(short))}. Customers affected: {len(short):,}.", STRONG)
        self._flow.y += GAP

    def _trip_row(self, trip: Trip) -> list[Cell]:
        stops = ", ".join(
            f"{isolated(visit.customer)}\u00a0({amount(visit.quantity)}{_LATE_MARK if late_by(visit) else ''})"
            for visit in trip.visits
        )
        full = f"{trip.load / self._capacity[trip.truck]:.0%}"
        texts = (trip.truck, clock(trip.departure), stops, clock(trip.return_time), amount(trip.load), full)
        return [*_cells(STRONG, str(trip.number)), *_cells(SMALL, *texts, _km(trip.km))]

    def _loading_list_and_map(self, trip: Trip) -> None:
        flow = self._flow
        # As large as leaves the stops on this page; a long trip needs several pages anyway.
        spare = flow.room - 95 - sum(self._likely_height(visit) for visit in trip.visits)
        height = min(260, spare) if spare >= 160 else min(430, 160 + 9 * len(trip.visits))
        flow.make_room(height)
        left = MARGIN + _LOADING_LIST_WIDTH + GAP
        frame, page = QRectF(left, flow.y, MARGIN + flow.width - left, height), len(flow.pages)
        flow.add(partial(self._maps.draw_trip, frame=frame, trip=trip))
        flow.heading("Loading list: last stop goes in first")
        columns = (
            PrintedColumn("Stop", "centre"),
            PrintedColumn("Customer", "start", stretch=True),
            PrintedColumn("Quantity"),
            PrintedColumn("Loaded", "centre"),
        )
        rows = [
            [*_cells(SMALL, str(number), visit.customer), *_cells(Style(8, bold=True), amount(visit.quantity), "")]
            for number, visit in reversed(list(enumerate(trip.visits, 1)))
        ]
        total = _cells(Style(8, bold=True), "", "Total", amount(trip.load), "")
        flow.table(columns, [*rows, total], width=_LOADING_LIST_WIDTH)
        flow.y = GAP + (max(flow.y, frame.bottom()) if len(flow.pages) == page else flow.y)

    def _likely_height(self, visit: Visit) -> float:
        customer = self._case.customers[visit.site - 1]
        texts = (customer.name, *customer.address.splitlines(), *customer.notes.splitlines())
        return 7.5 + 10.5 * max(2, sum(1 + len(text) // 34 for text in texts))

    def _stop_rows(self, trip: Trip) -> list[list[Cell]]:
        plant = isolated(self._case.plant.name)
        start = ("", f"Leave {plant}", "", "", "", "", clock(trip.departure), "", amount(trip.load), "", "", "")
        end = ("", f"Back at {plant}", "", clock(trip.return_time), "", "", "", "", "", _km(trip.return_km), "", "")
        stops = [self._stop_row(number, visit) for number, visit in enumerate(trip.visits, 1)]
        return [_cells(BODY, *start), *stops, _cells(BODY, *end)]

    def _stop_row(self, number: int, visit: Visit) -> list[Cell]:
        customer, window = self._case.customers[visit.site - 1], visit.window
        late = f"late {_duration(late_by(visit))}" if late_by(visit) else ""
        opens, closes = (f"{clock(window.opens)}–", clock(window.closes)) if window else ("any", "time")
        return [
            [(str(number), STRONG)],
            [(customer.name, STRONG), (customer.address, SMALL), (customer.notes, SMALL)],
            [(opens, SMALL), (closes, SMALL)],  # two lines, which also leaves room to sign
            [(clock(visit.arrival), STRONG), (late, Style(7, bold=True))],
            *_cells(BODY, _duration(visit.waiting), _duration(visit.unloading), clock(visit.leaving)),
            [(amount(visit.quantity), STRONG)],
            *_cells(BODY, amount(round(visit.load_left, 6) + 0.0), _km(visit.km), "", ""),
        ]

    def _with_unit(self, label: str) -> str:
        return f"{label} ({isolated(self._case.unit)})" if self._case.unit else label


def _cells(style: Style, *texts: str) -> list[Cell]:
    return [[(text, style)] for text in texts]


def _km(km: float) -> str:
    return f"{km:,.0f}" if km >= 10 else amount(round(km, 1))


def _stock(units: float) -> str:
    return amount(round(units, 1) + 0.0)  # adding zero turns -0.0 into 0.0


def _duration(hours: float) -> str:
    minutes = round(hours * 60)
    return f"{minutes // 60}:{minutes % 60:02}" if minutes else "–"
