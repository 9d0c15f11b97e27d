"""The timetable of a period's trips as a Gantt chart, which scrolls rather than squeezes its rows."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QDrag, QDragMoveEvent, QDropEvent, QKeyEvent, QMouseEvent, QPixmap, QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar

from freshroute.model.evaluation.results import Break, Load, Trip
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import goods_text, pause_name, pause_times, punctuality, trip_name, window_text
from freshroute.ui.results.frame.dragging import Dragged
from freshroute.ui.results.timetable.gantt_drawing import (
    ClockAxis,
    Lane,
    LaneNames,
    Lanes,
    Picture,
    pause_key,
    window_colour,
)
from freshroute.ui.widgets.charts.chart import Chart, Key

_NEAR_PIXELS = 5
_TALLEST_PICTURE = 16_000


class Gantt(Chart):
    """A trip is one lane, or a lane for each stop while it is selected or all are opened out."""

    picked = Signal(object, object, object)  # route, site and position, any of which may be None
    opened = Signal()
    dropped = Signal(object, object, object)  # what was dragged, the route or None, the position or None

    def __init__(self, name: str) -> None:
        shown = Picture()
        names, clock = LaneNames(shown), ClockAxis("top", formats.clock)
        super().__init__(name, {"left": names, "top": clock})
        self.shown, self._names, self._lanes = shown, names, Lanes(shown)
        self._trips: Sequence[Trip] = ()
        self._pressed: QPoint | None = None
        self.every_stop = self.names_goods = False
        self.lane_height = self.fontMetrics().height() + 12
        self.scroller = QScrollBar(Qt.Orientation.Vertical)
        self.scroller.setAccessibleName(self.tr("Scroll the trips"))
        self.scroller.valueChanged.connect(self._fit_lanes)
        self.grid.addWidget(self.scroller, 2, 1)
        self.plot.hideAxis("bottom")
        self.plot.showAxis("top")
        self.plot.installEventFilter(self)
        self.plot.setAcceptDrops(True)
        clock.setGrid(45)
        self.view.invertY(True)
        self.view.addItem(self._lanes, ignoreBounds=True)
        self.view.sigResized.connect(self._fit_lanes)

    @property
    def lanes_in_view(self) -> float:
        return float(max(1.0, self.view.height() / self.lane_height))

    def draw(self, title: str, trips: Sequence[Trip]) -> None:
        self._trips, grey = trips, theme.colour("muted")
        start = min((trip.departure for trip in trips), default=6.0)
        end = max((trip.return_time for trip in trips), default=18.0)
        self.view.setXRange(math.floor(start) - 0.4, math.ceil(end) + 0.4, padding=0)
        keys = [
            Key(self.tr("Driving"), grey, "line"),
            Key(self.tr("Waiting"), grey, "hatched"),
            Key(self.tr("Unloading"), grey, "bar"),
            Key(self.tr("Delivery window"), window_colour(), "bar"),
            Key(self.tr("Late arrival"), theme.colour("error"), "triangle"),
            *([pause_key(Load)] if any(trip.loads[1:] for trip in trips) else []),
            *([pause_key(Break)] if any(trip.breaks for trip in trips) else []),
        ]
        longest = max(map(len, self.shown.trucks.values()), default=0)
        self._names.setWidth(min(56, max(36, longest + 16)) * self.fontMetrics().averageCharWidth())
        self.describe(title, keys)
        self._lay_out()

    def highlight(self, route: int | None, site: int | None, position: int | None) -> None:
        """The selected trip stays where it is on the screen while another closes above it."""
        before = self._first_lane(route)
        self.shown.route, self.shown.site, self.shown.position = route, site, position
        offset = None if before is None else before - self.scroller.value()
        self._lay_out()
        if (first := self._first_lane(route)) is None:
            return
        own = [index for index, lane in enumerate(self.shown.lanes) if lane.trip.route == route]
        wanted = next((i for i in own if self.shown.lanes[i].position == position), first)
        top, room = self.scroller.value() if offset is None else first - offset, math.floor(self.lanes_in_view)
        self.scroller.setValue(min(wanted, max(top, wanted + 1 - room, min(first, own[-1] + 1 - room))))

    def picture(self) -> QPixmap:
        """With every trip, not only those in view."""
        whole = Gantt(self.accessibleName())
        whole.every_stop, whole.shown.locked = self.every_stop, self.shown.locked
        whole.shown.trucks = self.shown.trucks
        whole.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        whole.draw(self.title.text(), self._trips)
        frame = self.height() - round(self.view.height())
        whole.resize(self.width(), min(_TALLEST_PICTURE, frame + (len(whole.shown.lanes) + 1) * self.lane_height))
        whole.show()
        picture = Chart.picture(whole)
        whole.hide()
        whole.deleteLater()
        return picture

    def tip_at(self, point: QPointF) -> list[str]:
        if (found := self._at(point)) is None:
            return []
        trip, position = found
        title = f"{trip_name(trip)} · {self.shown.trucks.get(trip.route, trip.truck)}"
        for pause in found.pauses:
            start, end = pause_times(pause)
            if start <= point.x() <= end:
                return [title, f"{pause_name(pause)}, {formats.clock(start)}–{formats.clock(end)}"]
        if position is None:
            times = tr(
                "Leaves {departure}, back {return_time}",
                departure=formats.clock(trip.departure),
                return_time=formats.clock(trip.return_time),
            )
            size = tr("Carries {load}, drives {km} km", load=formats.number(trip.load), km=formats.number(trip.km, 0))
            calls = " → ".join(formats.isolated(visit.customer) for visit in trip.visits)
            return [title, times, size, f"\u200e{calls}"]
        visit = trip.visits[position]
        return [
            tr(
                "{trip}, stop {position}: {customer}",
                trip=trip_name(trip),
                position=position + 1,
                customer=formats.isolated(visit.customer),
            ),
            goods_text(visit)
            if self.names_goods
            else tr("Quantity {quantity}", quantity=formats.number(visit.quantity)),
            tr(
                "Arrives {arrival}, leaves {leaving}",
                arrival=formats.clock(visit.arrival),
                leaving=formats.clock(visit.leaving),
            ),
            tr("Delivery window {window}", window=window_text(visit.window)),
            punctuality(visit),
        ]

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is self.plot:
            return isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self._key(event)
        if isinstance(event, QWheelEvent):
            return self.scroller.event(event)
        if isinstance(event, QMouseEvent):
            self._mouse(event)
            return True
        if isinstance(event, QDropEvent) or event.type() == QEvent.Type.DragLeave:
            self._drag_over(event)
            return True
        return super().eventFilter(watched, event)

    def _lay_out(self) -> None:
        self.shown.lanes = [
            Lane(trip, position)
            for trip in self._trips
            for position in (range(len(trip.visits)) if self._is_open(trip) else [None])
        ]
        self._fit_lanes()

    def _is_open(self, trip: Trip) -> bool:
        return bool(trip.visits) and (self.every_stop or trip.route == self.shown.route)

    def _first_lane(self, route: int | None) -> int | None:
        return next((index for index, lane in enumerate(self.shown.lanes) if lane.trip.route == route), None)

    def _fit_lanes(self) -> None:
        room = self.lanes_in_view
        self.scroller.setMaximum(max(0, math.ceil(len(self.shown.lanes) + 0.9 - room)))  # a spare lane to drop on
        self.scroller.setPageStep(math.floor(room))
        self.scroller.setVisible(self.scroller.maximum() > 0)
        self.view.setYRange(self.scroller.value(), self.scroller.value() + room, padding=0)
        self.plot.viewport().update()

    def _at(self, point: QPointF) -> Lane | None:
        """The stop under a point, or else its trip."""
        if not self.scroller.value() <= point.y() < len(self.shown.lanes):
            return None
        lane = self.shown.lanes[math.floor(point.y())]
        if point.x() < self.point_at(QPoint(self._names.trip_width, 0)).x():
            return Lane(lane.trip)
        near = _NEAR_PIXELS * self.view.viewPixelSize()[0]
        here = (at for at, visit in lane.stops if visit.arrival - near <= point.x() <= visit.leaving + near)
        return Lane(lane.trip, next(here, lane.position))

    def _pick(self, lane: Lane | None) -> None:
        site = None if lane is None or lane.position is None else lane.trip.visits[lane.position].site
        self.picked.emit(None if lane is None else lane.trip.route, site, lane and lane.position)

    def _mouse(self, event: QMouseEvent) -> None:
        pixel, kind = event.position().toPoint(), event.type()
        if kind == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton:
            self._pressed = pixel
        elif kind == QEvent.Type.MouseButtonPress:
            self._pick(self._at(self.point_at(pixel)))
        elif kind == QEvent.Type.MouseButtonDblClick:
            self.opened.emit()
        elif self._pressed is not None:
            # Selecting waits for the release, because it opens the trip out and would move the lanes under a drag.
            lane = self._at(self.point_at(self._pressed))
            if kind == QEvent.Type.MouseButtonRelease:
                self._pressed = None
                self._pick(lane)
            elif (pixel - self._pressed).manhattanLength() > QApplication.startDragDistance():
                self._pressed = None
                if lane is not None and self.plot.acceptDrops():
                    drag = QDrag(self)
                    drag.setMimeData(Dragged(lane.trip.route, lane.position).to_mime())
                    drag.setPixmap(theme.icon("truck" if lane.position is None else "map-marker", "accent").pixmap(24))
                    drag.exec(Qt.DropAction.MoveAction)

    def _drag_over(self, event: QEvent) -> None:
        self.shown.dragging, self.shown.drop = False, None
        self.plot.viewport().update()
        if not isinstance(event, QDropEvent):
            return
        dragged, point = Dragged.from_mime(event.mimeData()), self.point_at(event.position().toPoint())
        event.setAccepted(dragged is not None and dragged.position is not None)
        if not event.isAccepted():
            return
        route, before, mark = self._landing(point)
        if not isinstance(event, QDragMoveEvent):
            self.dropped.emit(dragged, route, before)
            return
        self.shown.dragging, self.shown.drop = True, mark
        below_top = point.y() - self.scroller.value()
        self.scroller.setValue(self.scroller.value() + (below_top > self.lanes_in_view - 0.5) - (below_top < 0))

    def _landing(self, point: QPointF) -> tuple[int | None, int | None, tuple[float, float | None]]:
        """The trip and the place in it for a stop dropped here, and where to mark that."""
        lanes, index = self.shown.lanes, max(0, math.floor(point.y()))
        if index >= len(lanes):
            return None, None, (len(lanes) + 1, None)
        trip, position = lanes[index]
        if position is not None:
            after = point.y() - index > 0.5
            return trip.route, position + after, (index + after, None)
        passed = [visit for visit in trip.visits if (visit.arrival + visit.leaving) / 2 < point.x()]
        return trip.route, len(passed), (index, passed[-1].leaving if passed else trip.departure)

    def _key(self, event: QKeyEvent) -> bool:
        """Up and down go from trip to trip, left and right through a trip's stops."""
        if event.modifiers() & Qt.KeyboardModifier.AltModifier:
            return True
        key, trips = event.key(), self._trips
        at = next((index for index, trip in enumerate(trips) if trip.route == self.shown.route), None)
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and trips:
            wanted = 0 if at is None else at + (1 if key == Qt.Key.Key_Down else -1)
            self._pick(Lane(trips[max(0, min(wanted, len(trips) - 1))]))
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right) and at is not None:
            now = -1 if self.shown.position is None else self.shown.position
            position = min(now + (1 if key == Qt.Key.Key_Right else -1), len(trips[at].visits) - 1)
            self._pick(Lane(trips[at], position if position >= 0 else None))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2):
            self.opened.emit()
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown, Qt.Key.Key_Home, Qt.Key.Key_End):
            self.scroller.event(event)
        else:
            return False
        return True
