"""A period's trips and stops as a list that can be typed into and dragged about."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QMimeData, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QIcon
from PySide6.QtWidgets import QTableView, QWidget

from freshroute.model.evaluation.results import Break, Evaluation, Load, Trip, Visit
from freshroute.reports.batch_dates import names_goods
from freshroute.reports.map.palette import trip_colour
from freshroute.reports.trip_facts import events_of
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import (
    goods_text,
    parse_quantity,
    pause_name,
    pause_times,
    punctuality,
    trip_title,
    window_text,
)
from freshroute.ui.results.frame.dragging import MIME_TYPE, Dragged
from freshroute.ui.results.trips.page import TripPage
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.grid_model import Index
from freshroute.ui.widgets.rows_table import RowsColumn, RowsModel, RowsTable

_QUANTITY_COLUMN = 1


class TripLine(NamedTuple):
    """A trip's heading, one of its stops, or with no trip the last line, which starts a new one.

    With a `pause`, it is a reload or break on the way to the stop at `position`.
    """

    trip: Trip | None
    position: int | None = None
    pause: Load | Break | None = None

    @property
    def visit(self) -> Visit | None:
        return None if self.trip is None or self.position is None or self.pause else self.trip.visits[self.position]

    @property
    def stop(self) -> tuple[int | None, int | None]:
        """The route and position that it selects: for a pause the next stop, or on the way home the last."""
        if self.trip is None or self.position is None or not self.trip.visits:
            return self.trip.route if self.trip else None, None
        return self.trip.route, min(self.position, len(self.trip.visits) - 1)

    @property
    def route_and_site(self) -> tuple[int | None, int | None]:
        return self.trip.route if self.trip else None, self.visit.site if self.visit else None


class _TripLinesModel(RowsModel[TripLine]):
    dropped = Signal(object, object, object, bool)  # the arguments of `TripPage.drop`

    def __init__(self) -> None:
        super().__init__(lambda line: line.trip is not None and line.position is None)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if not self.editable:
            return flags
        if not index.isValid() or self.rows[index.row()].position is None:
            flags |= Qt.ItemFlag.ItemIsDropEnabled
        line = self.rows[index.row()] if index.isValid() else TripLine(None)
        return flags | Qt.ItemFlag.ItemIsDragEnabled if line.trip and not line.pause else flags

    def mimeTypes(self) -> list[str]:
        return [MIME_TYPE]

    def supportedDropActions(self) -> Qt.DropAction:
        return Qt.DropAction.MoveAction

    def mimeData(self, indexes: Sequence[QModelIndex]) -> QMimeData:
        trip, position, _ = self.rows[indexes[0].row()]
        return QMimeData() if trip is None else Dragged(trip.route, position).to_mime()

    def canDropMimeData(self, data: QMimeData, action: Qt.DropAction, row: int, column: int, parent: Index) -> bool:
        dragged = Dragged.from_mime(data)
        return self.editable and dragged is not None and dragged.position is not None

    def dropMimeData(self, data: QMimeData, action: Qt.DropAction, row: int, column: int, parent: Index) -> bool:
        """On a heading: the best place in that trip. Between two lines: right there."""
        if not self.canDropMimeData(data, action, row, column, parent):
            return False
        leads = False
        if parent.isValid():
            trip, before = self.rows[parent.row()].trip, None
        elif row < 0:
            trip, before = None, None
        else:
            trip, above, pause = self.rows[max(0, row - 1)]
            before = 0 if above is None else above + (pause is None)
            leads = any(line[:2] == (trip, before) and isinstance(line.pause, Load) for line in self.rows[:row])
        self.dropped.emit(Dragged.from_mime(data), None if trip is None else trip.route, before, leads)
        return True


class TripListPage(TripPage):
    icon = "truck-outline"

    def __init__(self, document: Document) -> None:
        purpose = self.tr("Press Plan to get the trips. You can then drag stops about, and lock what must stay.")
        super().__init__(document, self.tr("Trips"), purpose)

    def build_view(self) -> QWidget:
        lines = _TripLinesModel()
        lines.dropped.connect(self.drop)
        self.table = RowsTable(self.tr("Trips and stops"), lines)
        self.table.setDragDropMode(QTableView.DragDropMode.DragDrop)
        self.table.setDragDropOverwriteMode(False)
        self.table.setDefaultDropAction(Qt.DropAction.MoveAction)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.chosen.connect(self._choose)
        self.table.doubleClicked.connect(self._open)
        return self.table

    def show_period(self, evaluation: Evaluation) -> None:
        trips = evaluation.trips_in(self.selection.period)
        lines = []
        for trip in trips:
            lines.append(TripLine(trip))
            lines += (TripLine(trip, at, None if isinstance(what, Visit) else what) for at, what in events_of(trip))
        self.table.contents.editable = self.log.can_overrule
        self.table.fill(self._columns(evaluation), [*lines, TripLine(None)])

    def highlight(self) -> None:
        wanted, lines = (self.selection.route, self.selection.position), self.table.contents.rows
        found = (
            row for row, (trip, at, pause) in enumerate(lines) if trip and not pause and (trip.route, at) == wanted
        )
        row = self.table.currentIndex().row()
        if row >= 0 and lines[row].pause and lines[row].stop == wanted:
            self.commands.follow_selection(lines[row].pause)
            return
        self.table.follow(next(found, len(lines) - 1 if self._on_last_line() else None), _QUANTITY_COLUMN)

    def _choose(self, line: TripLine) -> None:
        route, position = line.stop
        site = line.trip.visits[position].site if line.trip and position is not None else None
        self.selection.select(route, site, position)
        self.commands.follow_selection(line.pause)

    def _on_last_line(self) -> bool:
        return self.table.currentIndex().row() == len(self.table.contents.rows) - 1

    def _open(self, index: QModelIndex) -> None:
        if not index.flags() & Qt.ItemFlag.ItemIsEditable:
            is_trip = self.table.contents.rows[index.row()].trip is not None
            (self.commands.change if is_trip else self.commands.add_trip).trigger()

    def _columns(self, evaluation: Evaluation) -> list[RowsColumn[TripLine]]:
        case, plan = self.document.case, self.log.plan
        trucks, named = {truck.name: truck for truck in case.trucks}, names_goods(case)
        broken = {(rule.route, rule.site) for rule in evaluation.broken if rule.route is not None}
        lock, plus = theme.icon("lock"), theme.icon("plus", "muted")

        def name(line: TripLine) -> str:
            trip, position, pause = line
            if trip is None:
                return self.tr("New trip: drop a stop here")
            if position is None:
                return trip_title(trip, case)
            if pause is not None:
                return f"\u200e        {pause_name(pause)}"
            return f"\u200e        {position + 1}.  {formats.isolated(trip.visits[position].customer)}"

        def mark(line: TripLine) -> QIcon | QColor | None:
            return (
                plus if line.trip is None else QColor(trip_colour(line.trip.number)) if line.position is None else None
            )

        def tone(line: TripLine) -> theme.Tone | None:
            if line.trip is None or line.pause:
                return "muted"
            return "error" if line.route_and_site in broken else None

        def amount(load: Load, trip: Trip) -> str:
            return tr(
                "{room} of {capacity}",
                room=formats.number(load.room),
                capacity=formats.number(trucks[trip.truck].capacity),
            )

        def weight(load: Load, trip: Trip) -> str:
            most = trucks[trip.truck].max_weight
            text = self.tr("{weight} kg") if most is None else self.tr("{weight} of {most} kg")
            return (
                text.format(weight=formats.number(load.weight, 0), most=formats.number(most or 0, 0))
                if load.weight
                else ""
            )

        def by_load(of_load: Callable[[Load, Trip], str], of_stop: Callable[[Visit], str]) -> Callable[[TripLine], str]:
            other = _cell(lambda trip: of_load(trip.loads[0], trip), of_stop)
            return lambda line: (
                of_load(line.pause, line.trip) if line.trip and isinstance(line.pause, Load) else other(line)
            )

        def is_locked(line: TripLine) -> bool:
            return line.trip is not None and line.position is None and plan.keeps_route(plan.routes[line.trip.route])

        unit, gap = formats.unit_text("{unit}", case), RowsColumn[TripLine]("", lambda _: "", width=0.15)
        hint = self.tr("Double-click a stop to change its products, quantities and batches.")
        goods = RowsColumn(self.tr("Goods"), by_load(weight, goods_text), True, 3.2, hint, least=18)
        remark = _cell(lambda trip: self.tr("Locked") if plan.keeps_route(plan.routes[trip.route]) else "", punctuality)
        return [
            RowsColumn(
                self.tr("Trip and stops"),
                name,
                True,
                (4.9 if named else 4.2) if any(trip.vehicle or trip.date for trip in evaluation.trips) else 2.5,
                tone=tone,
                mark=mark,
                least=38,
            ),
            RowsColumn(
                self.tr("Room") if case.other_products else tr("Quantity ({unit})", unit=unit),
                by_load(amount, lambda visit: formats.number(visit.quantity)),
                width=1.3,
                help=tr("In {unit}. A trip, and each reload, shows its load and what the truck holds.", unit=unit),
                tone=lambda line: "accent" if line.visit and not named else tone(line),
                typed=lambda line: formats.exact(line.visit.quantity) if line.visit and not named else None,
                enter=self._enter_quantity,
                fits=True,
            ),
            *([gap, goods] if named else []),
            RowsColumn(
                self.tr("Delivery window"), _cell(None, lambda visit: window_text(visit.window)), width=1.3, fits=True
            ),
            RowsColumn(
                self.tr("Arrives"),
                _cell(
                    None, lambda visit: formats.clock(visit.arrival), lambda pause: formats.clock(pause_times(pause)[0])
                ),
                width=0.8,
                least=10,
            ),
            RowsColumn(
                self.tr("Leaves"),
                _cell(
                    lambda trip: formats.clock(trip.departure),
                    lambda visit: formats.clock(visit.leaving),
                    lambda pause: formats.clock(pause_times(pause)[1]),
                ),
                width=0.8,
                help=self.tr("Type over a trip's departure to change it."),
                tone=lambda line: "accent" if line.position is None else None,
                typed=lambda line: _cell(lambda trip: formats.clock(trip.departure), None)(line) or None,
                enter=self._enter_departure,
                least=10,
            ),
            RowsColumn(self.tr("Back"), _cell(lambda trip: formats.clock(trip.return_time), None), width=0.8, least=10),
            RowsColumn(
                self.tr("km"),
                _cell(
                    lambda t: formats.number(t.km, 0),
                    lambda v: formats.number(v.km, 0),
                    lambda pause: formats.number(pause.km, 0) if isinstance(pause, Load) else "",
                ),
                width=0.6,
                least=8,
            ),
            RowsColumn(
                self.tr("Cost"),
                _cell(lambda trip: formats.money(trip.cost), None),
                width=0.9,
                least=12,
                help=self.tr("Per trip, km and hour, without waiting and lateness"),
            ),
            gap,
            RowsColumn(
                self.tr("Note"),
                remark,
                True,
                1.5,
                tone=lambda line: "error" if line.visit and line.visit.late_by else None,
                mark=lambda line: lock if is_locked(line) else None,
                least=12,
            ),
        ]

    def _enter_quantity(self, line: TripLine, text: str) -> None:
        if line.trip is not None and line.position is not None:
            self.editor.set_quantity(line.trip.route, line.position, parse_quantity(text))

    def _enter_departure(self, line: TripLine, text: str) -> None:
        if line.trip is not None:
            self.editor.set_trip(line.trip.route, None, formats.parse_clock(text))


def _cell(
    of_trip: Callable[[Trip], str] | None,
    of_stop: Callable[[Visit], str] | None,
    of_pause: Callable[[Load | Break], str] | None = None,
) -> Callable[[TripLine], str]:
    def text(line: TripLine) -> str:
        if line.pause:
            return of_pause(line.pause) if of_pause else ""
        if line.visit:
            return of_stop(line.visit) if of_stop else ""
        return of_trip(line.trip) if line.trip and of_trip else ""

    return text
