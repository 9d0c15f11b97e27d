"""Paints the lanes of the timetable that are in view. x is hours; y counts lanes from the top."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPalette, QPen, QTransform
from PySide6.QtWidgets import QApplication

from freshroute.model.evaluation.results import Break, Load, Trip, Visit
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.reports.map.palette import text_colour_on, trip_colour
from freshroute.reports.trip_facts import events_of
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import pause_times, punctuality, trip_name
from freshroute.ui.look.translation import translate
from freshroute.ui.widgets.charts.axes import WordedAxis
from freshroute.ui.widgets.charts.chart import Key, draw_shape

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_TICK_HOURS = (0.25, 0.5, 1, 2, 3, 6, 12)


class Lane(NamedTuple):
    """A whole trip, or the one stop at `position` of a trip that is opened out."""

    trip: Trip
    position: int | None = None

    @property
    def stops(self) -> Sequence[tuple[int, Visit]]:
        if self.position is None:
            return list(enumerate(self.trip.visits))
        return [(self.position, self.trip.visits[self.position])]

    @property
    def pauses(self) -> list[Load | Break]:
        """The reloads and breaks on the way to its stops, and after the last on the way home."""
        last = len(self.trip.visits) - 1
        events = (event for event in events_of(self.trip) if self.position in (None, min(event.position, last)))
        return [what for _, what in events if not isinstance(what, Visit)]


@dataclass(slots=True)
class Picture:
    """What the drawing shows. `drop` is where a dragged stop would land: a lane's edge, or a time within a lane."""

    lanes: Sequence[Lane] = ()
    locked: Collection[int] = ()
    broken: Collection[int | None] = ()
    route: int | None = None
    site: int | None = None
    position: int | None = None
    trucks: Mapping[int, str] = field(default_factory=dict)  # by route, with date, plate and driver
    drop: tuple[float, float | None] | None = None
    dragging: bool = False


def window_colour() -> QColor:
    return theme.tint("good", 0.26)


def pause_key(kind: type[Load | Break]) -> Key:
    if kind is Break:
        return Key(translate("results", "Break"), _ink(), "hatched")
    return Key(translate("results", "Reload"), _ink(), "bar")


def _ink() -> QColor:
    return QApplication.palette().color(QPalette.ColorRole.Text)


def _in_view(picture: Picture, view: pg.ViewBox) -> Iterator[tuple[int, Lane]]:
    top, bottom = view.viewRange()[1]
    for index in range(max(0, math.floor(top)), min(len(picture.lanes), math.ceil(bottom))):
        yield index, picture.lanes[index]


class ClockAxis(WordedAxis):
    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        least = (high - low) * 62 / max(pixels, 1)
        step = next((hours for hours in _TICK_HOURS if hours >= least), 24 * math.ceil(least / 24))
        return [(step, [step * n for n in range(math.ceil(max(0, low) / step), math.floor(high / step) + 1)])]


class LaneNames(pg.AxisItem):  # type: ignore[misc]
    """The trip's number and colour, then its truck or the lane's customer."""

    def __init__(self, picture: Picture) -> None:
        super().__init__("left")
        widest = tr("Trip {number}", number=100)
        self.trip_width = 30 + QFontMetrics(QApplication.font()).horizontalAdvance(widest)
        self._shown = picture

    def paint(self, painter: QPainter, *_: object) -> None:
        view, metrics, width = self.linkedView(), painter.fontMetrics(), self.size().width()
        painter.setClipRect(QRectF(0, 0, width, self.size().height()))
        indent = self.trip_width
        for index, (trip, position) in _in_view(self._shown, view):
            top, bottom = (self.mapFromScene(view.mapViewToScene(QPointF(0, y))).y() for y in (index, index + 1))
            box = QRectF(0, top, width, bottom - top)
            if trip.route == self._shown.route:
                painter.fillRect(box, theme.tint("accent", 0.12))
            painter.fillRect(QRectF(0, top + (not position), 5, box.height()), QColor(trip_colour(trip.number)))
            if not position:
                painter.setPen(theme.colour("error") if trip.route in self._shown.broken else _ink())
                painter.drawText(box.adjusted(10, 0, 0, 0), _LEFT, trip_name(trip))
                if trip.route in self._shown.locked:
                    theme.icon("lock").paint(painter, indent - 20, round(box.center().y()) - 7, 14, 14)
            text = (
                self._shown.trucks.get(trip.route, trip.truck)
                if position is None
                else f"{position + 1}. {formats.isolated(trip.visits[position].customer)}"
            )
            painter.setPen(theme.colour("muted") if position is None else _ink())
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(width) - indent - 4)
            painter.drawText(box.adjusted(indent, 0, 0, 0), _LEFT, text)


class Lanes(pg.GraphicsObject):  # type: ignore[misc]
    def __init__(self, picture: Picture) -> None:
        super().__init__()
        self._shown = picture
        self._to_pixels = QTransform()

    def boundingRect(self) -> QRectF:
        return QRectF(self.viewRect() or QRectF())

    def viewRangeChanged(self) -> None:
        self.prepareGeometryChange()

    def paint(self, painter: QPainter, *_: object) -> None:
        # Drawn in pixels, so that text and hatching keep their size.
        self._to_pixels = painter.transform()
        painter.resetTransform()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        view = self.getViewBox()
        start, end = view.viewRange()[0]
        for index, lane in _in_view(self._shown, view):
            whole = self._box(start, end, index, index + 1)
            if lane.trip.route == self._shown.route:
                painter.fillRect(whole, theme.tint("accent", 0.12))
            if not lane.position:
                painter.fillRect(QRectF(whole.left(), round(whole.top()), whole.width(), 1), theme.tint("muted", 0.25))
            self._paint_windows(painter, index, lane)
            self._paint_journey(painter, index, lane)
            self._paint_lateness(painter, index, lane)
        if self._shown.dragging:
            self._paint_drop(painter, start, end)

    def _box(self, start: float, end: float, top: float, bottom: float) -> QRectF:
        return self._to_pixels.mapRect(QRectF(start, top, end - start, bottom - top))

    def _paint_windows(self, painter: QPainter, index: int, lane: Lane) -> None:
        """A stop's own lane has the window behind it; a whole trip has one thin line for each stop, in order."""
        stops = lane.stops
        top, step = (0.14, 0.72) if len(stops) == 1 else (0.6, min(0.12, 0.36 / max(1, len(stops))))
        colour = window_colour() if len(stops) == 1 else theme.tint("good", 0.65)
        for place, (_, visit) in enumerate(stops):
            if visit.window is not None:
                upper = index + top + place * step
                box = self._box(*visit.window, upper, upper + step * (1 if len(stops) == 1 else 0.8))
                painter.fillRect(box.adjusted(0, 0, max(0.0, 2 - box.width()), 0), colour)

    def _paint_journey(self, painter: QPainter, index: int, lane: Lane) -> None:
        trip, hex_colour = lane.trip, trip_colour(lane.trip.number)
        colour, middle = QColor(hex_colour), index + (0.5 if len(lane.stops) == 1 else 0.33)
        upper, lower = middle - 0.24, middle + 0.24
        if lane.position in (None, len(trip.visits) - 1):
            homeward = trip.visits[-1].leaving if trip.visits else trip.departure
            draw_shape(painter, self._box(homeward, trip.return_time, upper, lower), colour, "line")
        for position, visit in lane.stops:
            set_off = trip.visits[position - 1].leaving if position else trip.departure
            driving = self._box(set_off, visit.arrival, upper, lower)
            draw_shape(painter, driving, colour, "line")
            if lane.position:
                step_down = self._box(set_off, visit.arrival, lower - 1, middle)
                painter.drawLine(step_down.topLeft(), step_down.bottomLeft())
            if visit.waiting > TOLERANCE:
                waiting = self._box(visit.arrival, visit.arrival + visit.waiting, upper + 0.08, lower - 0.08)
                draw_shape(painter, waiting, colour, "hatched")
            unloading = self._box(visit.arrival + visit.waiting, visit.leaving, upper, lower)
            unloading.setWidth(max(unloading.width(), 4))
            painter.fillRect(unloading, colour)
            if unloading.width() >= painter.fontMetrics().horizontalAdvance(str(position + 1)) + 3:
                painter.setPen(QColor(text_colour_on(hex_colour)))
                painter.drawText(unloading, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, str(position + 1))
            if (trip.route, position) == (self._shown.route, self._shown.position) or (
                self._shown.route != trip.route and visit.site == self._shown.site
            ):
                painter.setPen(QPen(_ink(), 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(unloading.adjusted(-2, -2, 2, 2))
        for pause in lane.pauses:
            box, key = self._box(*pause_times(pause), upper + 0.06, lower - 0.06), pause_key(type(pause))
            box.setWidth(max(box.width(), 4))
            painter.fillRect(box, QApplication.palette().color(QPalette.ColorRole.Base))
            draw_shape(painter, box, key.colour, key.shape)

    def _paint_lateness(self, painter: QPainter, index: int, lane: Lane) -> None:
        for _, visit in lane.stops:
            if visit.late_by:
                at = self._box(visit.arrival, visit.leaving, index, index + 1)
                draw_shape(painter, QRectF(at.left() - 5, at.top(), 10, 9), theme.colour("error"), "triangle")
                if lane.position is not None:
                    painter.setPen(theme.colour("error"))
                    above_the_road = lane.position == len(lane.trip.visits) - 1
                    words = QRectF(at.right() + 8, at.top() - 7 * above_the_road, 200, at.height())
                    painter.drawText(words, _LEFT, punctuality(visit))

    def _paint_drop(self, painter: QPainter, start: float, end: float) -> None:
        count = len(self._shown.lanes)
        painter.setPen(theme.colour("muted"))
        hint = translate("results", "Drop here for a new trip")
        painter.drawText(self._box(start, end, count, count + 1), Qt.AlignmentFlag.AlignCenter, hint)
        if self._shown.drop is not None:
            y, time = self._shown.drop
            mark = self._box(start, end, y, y) if time is None else self._box(time, time, y, y + 1)
            painter.fillRect(mark.adjusted(-1.5, -1.5, 1.5, 1.5), theme.colour("accent"))
