"""A period's trips and stops as a list that can be typed into and dragged about."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QMimeData, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QIcon
from PySide6.QtWidgets import QTableView, QWidget

from freshroute.model.evaluation.results import Evaluation, Trip, Visit
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.reports.map.palette import trip_colour
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import parse_quantity, punctuality, trip_name, window_text
from freshroute.ui.results.frame.dragging import MIME_TYPE, Dragged
from freshroute.ui.results.trips.page import TripPage
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.grid_model import Index
from freshroute.ui.widgets.rows_table import RowsColumn, RowsModel, RowsTable

_QUANTITY_COLUMN = 1


class TripLine(NamedTuple):
    """A trip's heading, one of its stops, or with no trip the last line, which starts a new one."""

    trip: Trip | None
    position: int | None = None

    @property
    def visit(self) -> Visit | None:
        return None if self.trip is None or self.position is None else self.trip.visits[self.position]

    @property
    def route_and_site(self) -> tuple[int | None, int | None]:
        return self.trip.route if self.trip else None, self.visit.site if self.visit else None


class _TripLinesModel(RowsModel[TripLine]):
    dropped = Signal(object, object, object)  # what was dragged, the route or None, the position or None

    def __init__(self) -> None:
        super().__init__(lambda line: line.trip is not None and line.position is None)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if not self.editable:
            return flags
        if not index.isValid() or self.rows[index.row()].position is None:
            flags |= Qt.ItemFlag.ItemIsDropEnabled
        return flags | Qt.ItemFlag.ItemIsDragEnabled if index.isValid() and self.rows[index.row()].trip else flags

    def mimeTypes(self) -> list[str]:
        return [MIME_TYPE]

    def supportedDropActions(self) -> Qt.DropAction:
        return Qt.DropAction.MoveAction

    def mimeData(self, indexes: Sequence[QModelIndex]) -> QMimeData:
        trip, position = self.rows[indexes[0].row()]
        return QMimeData() if trip is None else Dragged(trip.route, position).to_mime()

    def canDropMimeData(self, data: QMimeData, action: Qt.DropAction, row: int, column: int, parent: Index) -> bool:
        dragged = Dragged.from_mime(data)
        return self.editable and dragged is not None and dragged.position is not None

    def dropMimeData(self, data: QMimeData, action: Qt.DropAction, row: int, column: int, parent: Index) -> bool:
        """On a heading: the best place in that trip. Between two lines: right there."""
        if not self.canDropMimeData(data, action, row, column, parent):
            return False
        if parent.isValid():
            trip, before = self.rows[parent.row()].trip, None
        elif row < 0:
            trip, before = None, None
        else:
            trip, above = self.rows[max(0, row - 1)]
            before = 0 if above is None else above + 1
        self.dropped.emit(Dragged.from_mime(data), None if trip is None else trip.route, before)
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
        self.table.chosen.connect(lambda line: self.selection.select(*line.route_and_site))
        self.table.doubleClicked.connect(self._open)
        return self.table

    def show_period(self, evaluation: Evaluation) -> None:
        trips = evaluation.trips_in(self.selection.period)
        lines = [TripLine(trip, position) for trip in trips for position in (None, *range(len(trip.visits)))]
        self.table.contents.editable = self.log.can_overrule
        self.table.fill(self._columns(evaluation), [*lines, TripLine(None)])

    def highlight(self) -> None:
        wanted, lines = (self.selection.route, self.selection.position), self.table.contents.rows
        found = (row for row, (trip, position) in enumerate(lines) if trip and (trip.route, position) == wanted)
        self.table.follow(next(found, len(lines) - 1 if self._on_last_line() else None), _QUANTITY_COLUMN)

    def _on_last_line(self) -> bool:
        return self.table.currentIndex().row() == len(self.table.contents.rows) - 1

    def _open(self, index: QModelIndex) -> None:
        if not index.flags() & Qt.ItemFlag.ItemIsEditable:
            is_trip = self.table.contents.rows[index.row()].trip is not None
            (self.commands.change if is_trip else self.commands.add_trip).trigger()

    def _columns(self, evaluation: Evaluation) -> list[RowsColumn[TripLine]]:
        case, plan = self.document.case, self.log.plan
        capacity = {truck.name: truck.capacity for truck in case.trucks}
        broken = {(rule.route, rule.site) for rule in evaluation.broken if rule.route is not None}
        lock, plus = theme.icon("lock"), theme.icon("plus", "muted")

        def name(line: TripLine) -> str:
            trip, position = line
            if trip is None:
                return self.tr("New trip: drop a stop here")
            if position is None:
                return f"{trip_name(trip)} · {formats.isolated(trip.truck)}"
            return f"\u200e        {position + 1}.  {formats.isolated(trip.visits[position].customer)}"

        def mark(line: TripLine) -> QIcon | QColor | None:
            return (
                plus if line.trip is None else QColor(trip_colour(line.trip.number)) if line.position is None else None
            )

        def tone(line: TripLine) -> theme.Tone | None:
            if line.trip is None:
                return "muted"
            return "error" if line.route_and_site in broken else None

        def load(trip: Trip) -> str:
            return self.tr("{0} of {1}").format(formats.number(trip.load), formats.number(capacity[trip.truck]))

        def is_locked(line: TripLine) -> bool:
            return line.trip is not None and line.position is None and plan.keeps_route(plan.routes[line.trip.route])

        remark = _cell(lambda trip: self.tr("Locked") if plan.keeps_route(plan.routes[trip.route]) else "", punctuality)
        return [
            RowsColumn(self.tr("Trip and stops"), name, True, 2.5, tone=tone, mark=mark),
            RowsColumn(
                self.tr("Quantity ({0})").format(formats.unit_text("{unit}", case)),
                _cell(load, lambda visit: formats.number(visit.quantity)),
                width=1.3,
                help=self.tr(
                    "Type over a stop's quantity to change it. A trip shows its load and what the truck holds."
                ),
                tone=lambda line: tone(line) if line.position is None else "accent",
                typed=lambda line: _cell(None, lambda visit: formats.exact(visit.quantity))(line) or None,
                enter=self._enter_quantity,
            ),
            RowsColumn(self.tr("Delivery window"), _cell(None, lambda visit: window_text(visit.window)), width=1.3),
            RowsColumn(self.tr("Arrives"), _cell(None, lambda visit: formats.clock(visit.arrival)), width=0.8),
            RowsColumn(
                self.tr("Leaves"),
                _cell(lambda trip: formats.clock(trip.departure), lambda visit: formats.clock(visit.leaving)),
                width=0.8,
                help=self.tr("Type over a trip's departure to change it."),
                tone=lambda line: "accent" if line.position is None else None,
                typed=lambda line: _cell(lambda trip: formats.clock(trip.departure), None)(line) or None,
                enter=self._enter_departure,
            ),
            RowsColumn(self.tr("Back"), _cell(lambda trip: formats.clock(trip.return_time), None), width=0.8),
            RowsColumn(
                self.tr("km"), _cell(lambda t: formats.number(t.km, 0), lambda v: formats.number(v.km, 0)), width=0.6
            ),
            RowsColumn(
                self.tr("Cost"),
                _cell(lambda trip: formats.money(trip.cost), None),
                width=0.9,
                help=self.tr("Per trip and per km, without waiting and lateness"),
            ),
            RowsColumn("", lambda _: "", width=0.15),
            RowsColumn(
                self.tr("Note"),
                remark,
                True,
                1.5,
                tone=lambda line: "error" if line.visit and line.visit.lateness > TOLERANCE else None,
                mark=lambda line: lock if is_locked(line) else None,
            ),
        ]

    def _enter_quantity(self, line: TripLine, text: str) -> None:
        if line.trip is not None and line.position is not None:
            self.editor.set_quantity(line.trip.route, line.position, parse_quantity(text))

    def _enter_departure(self, line: TripLine, text: str) -> None:
        if line.trip is not None:
            self.editor.set_trip(line.trip.route, None, formats.parse_clock(text))


def _cell(of_trip: Callable[[Trip], str] | None, of_stop: Callable[[Visit], str] | None) -> Callable[[TripLine], str]:
    def text(line: TripLine) -> str:
        if line.visit:
            return of_stop(line.visit) if of_stop else ""
        return of_trip(line.trip) if line.trip and of_trip else ""

    return text
