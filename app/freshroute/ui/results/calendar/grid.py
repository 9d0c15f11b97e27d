"""The calendar's table: what each cell shows, and dragging a route from one to another."""

from typing import Any

from PySide6.QtCore import QDate, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.results import Evaluation, Trip
from freshroute.text.translation import plural, tr
from freshroute.ui.look import formats, theme
from freshroute.ui.results.calendar.board import Board, Cell
from freshroute.ui.widgets.grid_model import GridModel, Index, Role

_MOST_NAMED = 15


class CalendarModel(GridModel):
    def __init__(self) -> None:
        super().__init__()
        self.board: Board | None = None

    def fill(self, board: Board, plan: Plan, evaluation: Evaluation) -> None:
        same_shape = self.shape() == (len(board.lanes), len(board.days))
        if not same_shape:
            self.beginResetModel()
        self.board, self._plan, self._trips = board, plan, evaluation.trips
        self._broken: dict[int | None, list[str]] = {}
        for broken in evaluation.broken:
            self._broken.setdefault(broken.route, []).append(broken.message)
        self._hours = [0.0] * len(board.lanes)
        for (lane, _), route in board.routes.items():
            self._hours[lane] += self._trips[route].shift
        if not same_shape:
            self.endResetModel()
        elif board.lanes and board.days:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(board.lanes) - 1)
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(board.days) - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(len(board.lanes) - 1, len(board.days) - 1))

    def shape(self) -> tuple[int, int]:
        return (len(self.board.lanes), len(self.board.days)) if self.board else (0, 0)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if self.board is None or role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return formats.locale().toString(QDate(*self.board.days[section].timetuple()[:3]), "ddd\nd MMM")
        truck, vehicle, number = self.board.lanes[section]
        name = vehicle.name if vehicle else f"{truck.name} {number}"
        if vehicle is None and number > truck.count:
            name = tr("{truck}: no truck free", truck=truck.name)
        hours = tr("{hours} h", hours=formats.trimmed(self._hours[section], 1))
        about = (vehicle.driver or truck.name) if vehicle else ""
        return f"{formats.shortened(name, 28)}\n" + " · ".join(filter(None, (formats.shortened(about, 20), hours)))

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if self.board is None or not index.isValid():
            return None
        if (route := self.board.routes.get(cell := (index.row(), index.column()))) is None:
            return self._empty(self.board, cell, role)
        trip, locked = self._trips[route], self._plan.keeps_route(self._plan.routes[route])
        match role:
            case Role.DisplayRole:
                stops = plural("{count} stop", "{count} stops", len(trip.visits))
                return f"{formats.clock(trip.departure)}\n{stops}"
            case Role.ToolTipRole:
                return formats.tooltip(*self._about(trip, locked))
            case Role.AccessibleTextRole:
                return " ".join(self._about(trip, locked))
            case Role.BackgroundRole:
                return self._colour(route)
            case Role.DecorationRole if locked or self._is_faulty(route):
                return theme.icon("lock") if locked else theme.icon("alert-circle-outline", "error")
        return Qt.AlignmentFlag.AlignCenter if role == Role.TextAlignmentRole else None

    def about(self, route: int) -> list[str]:
        return self._about(self._trips[route], self._plan.keeps_route(self._plan.routes[route]))

    def _empty(self, board: Board, cell: Cell, role: int) -> Any:
        match role:
            case Role.DisplayRole if board.is_off_the_road(cell):
                return self.tr("Off the\nroad")
            case Role.BackgroundRole if board.is_off(cell) or board.is_off_the_road(cell):
                return theme.tint("muted", 0.14)
        return Qt.AlignmentFlag.AlignCenter if role == Role.TextAlignmentRole else None

    def _is_faulty(self, route: int) -> bool:
        return route in self._broken or self._plan.routes[route].date is None

    def _colour(self, route: int) -> QColor:
        return theme.tint("error" if self._is_faulty(route) else "accent", 0.18)

    def _about(self, trip: Trip, locked: bool) -> list[str]:
        times = tr(
            "Trip {number}: {departure} to {return_time}, {km} km.",
            number=trip.number,
            departure=formats.clock(trip.departure),
            return_time=formats.clock(trip.return_time),
            km=formats.number(trip.km, 0),
        )
        names = ", ".join(formats.isolated(visit.customer) for visit in trip.visits[:_MOST_NAMED])
        notes = [self.tr("Locked.")] * locked
        notes += [self.tr("No day has room for it.")] * (self._plan.routes[trip.route].date is None)
        return [times, names + ", …" * (len(trip.visits) > _MOST_NAMED), *notes, *self._broken.get(trip.route, [])[:3]]


class CalendarGrid(QTableView):
    """While a route is dragged, the current cell marks where it would land."""

    dragged = Signal(object, object)  # from one cell to another

    def __init__(self) -> None:
        super().__init__()
        self.contents, self.movable = CalendarModel(), True
        self.contents.setParent(self)
        self._held: Cell | None = None
        self.setModel(self.contents)
        self.setAccessibleName(self.tr("Vehicles against days"))
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setIconSize(QSize(12, 12))
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 12)
        for header in (self.verticalHeader(), self.horizontalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
            header.setSectionsClickable(False)

    @property
    def cell(self) -> Cell | None:
        index = self.currentIndex()
        return (index.row(), index.column()) if index.isValid() else None

    @property
    def dragging(self) -> bool:
        return self._held is not None

    def go_to(self, cell: Cell) -> None:
        self.setCurrentIndex(self.contents.index(*cell))

    def share_width(self) -> None:
        least = self.fontMetrics().horizontalAdvance(plural("{count} stop", "{count} stops", 88)) + 24
        self.horizontalHeader().setDefaultSectionSize(
            max(least, self.viewport().width() // max(7, self.contents.shape()[1]))
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.share_width()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        board, on_cell = self.contents.board, self.indexAt(event.position().toPoint()).isValid()
        if (
            self.movable
            and on_cell
            and event.button() == Qt.MouseButton.LeftButton
            and board
            and self.cell in board.routes
        ):
            self._held = self.cell

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self._held is not None:
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        held, target = self._let_go(), self.indexAt(event.position().toPoint())
        if held is not None and target.isValid() and held != (target.row(), target.column()):
            self.dragged.emit(held, (target.row(), target.column()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and (held := self._let_go()):
            self.go_to(held)
        else:
            super().keyPressEvent(event)

    def _let_go(self) -> Cell | None:
        held, self._held = self._held, None
        self.viewport().unsetCursor()
        return held
