"""Draws the parts of a printed map: backdrop, routes, stops and names."""

import cmath
import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from freshroute.files.places import towns_in
from freshroute.reports.map import outlines
from freshroute.reports.map.palette import text_colour_on, trip_colour
from freshroute.reports.map.site_layout import Leg, SiteLayout
from freshroute.reports.route_sheets.map_geometry import Projection, Room, box_around, to_point
from freshroute.reports.route_sheets.map_streets import Spots, draw_streets, kept_right, path_along, round_pen
from freshroute.reports.route_sheets.text import BLACK, WHITE, Line, Style, Typesetter
from freshroute.roads.areas import KM_PER_DEGREE, km_across
from freshroute.roads.routing.shapes import Shapes
from freshroute.roads.streets import CREDIT, Streets
from freshroute.text.translation import figure, left_to_right, tr

_WATER, _SHORE, _BORDER = QColor("#dde9f1"), QColor("#9db4c4"), QColor("#8f8f8f")
_TOWN, _NAME, _NOTE = Style(6, colour="#737373"), Style(7, bold=True), Style(6, colour="#4d4d4d")
_BADGE = 11.0
_LOCAL_KM = 120  # on a smaller map with streets, the world's coarse coasts would only mislead


class MapCanvas:
    """One map while it is drawn: the backdrop on entering, towns and notes on leaving. No mark hides another."""

    def __init__(
        self,
        painter: QPainter,
        frame: QRectF,
        typesetter: Typesetter,
        layout: SiteLayout,
        sites: Sequence[int],
        backdrop: outlines.Outlines | None,
        streets: Streets | None,
        shapes: Shapes,
    ) -> None:
        self._painter, self._frame, self._type = painter, frame, typesetter
        self._layout, self._backdrop, self._streets = layout, backdrop, streets
        positions = {site: position for site in sites if (position := layout.positions[site])}
        corners = [corner for shape in shapes.values() for corner in (shape.min(axis=0), shape.max(axis=0))]
        self._project = Projection(frame, [*positions.values(), *corners])
        self._points = {site: self._project(*position) for site, position in positions.items()}
        self._shapes = {
            (a, b): np.array([self._points[a], *self._project.each(shape), self._points[b]])
            for (a, b), shape in shapes.items()
        }
        self._marks = dict(self._points)  # a stop's number may have had to move aside
        self._roads: defaultdict[int, list[complex]] = defaultdict(list)  # directions in which legs leave a site
        self._room = Room(frame.adjusted(2, 2, -2, -13))

    def __enter__(self) -> "MapCanvas":
        self._painter.save()
        self._painter.setClipRect(self._frame)
        if self._backdrop and not (self._streets and km_across(self._project.area) < _LOCAL_KM):
            land, lakes, borders = self._backdrop.cut_to(self._project.area, grain=1.2 / self._project.per_degree)
            self._painter.fillRect(self._frame, _WATER)
            self._lines(land, QPen(_SHORE, 0.5), QColor(WHITE))
            self._lines(lakes, QPen(_SHORE, 0.5), _WATER)
            self._lines(borders, QPen(_BORDER, 0.6, Qt.PenStyle.DashDotLine), Qt.BrushStyle.NoBrush)
        if self._streets:
            draw_streets(self._painter, self._streets, self._project)
        return self

    def __exit__(self, *_error: object) -> None:
        if self._backdrop:
            self._towns()
            self._scale_bar()
        credit = "Natural Earth, GeoNames (CC BY 4.0)" if self._backdrop else ""
        if self._streets or self._shapes:
            credit = f"{CREDIT}, GeoNames"
        note = self._type.line(". ".join(filter(None, (self._layout.caption, left_to_right(credit)))), _NOTE)
        note.draw(self._painter, self._frame.right() - 4 - note.width, self._frame.bottom() - 11)
        self._painter.restore()
        self._painter.setPen(QPen(_BORDER, 0.4))
        self._painter.drawRect(self._frame)

    def route(self, legs: Sequence[Leg], colour: str, width: float, lane: int = 0) -> None:
        """Along the roads where they are known. `lane` keeps trips on one road apart."""
        path = path_along(kept_right(shape, width * (0.6 + lane)) for leg in legs if len(shape := self._shape(leg)))
        for leg in legs:
            start, end = self._points[leg.origin], self._points[leg.destination]
            if start != end:
                self._roads[leg.origin].append((end - start) / abs(end - start))
                self._roads[leg.destination].append((start - end) / abs(end - start))
            if not len(self._shape(leg)):
                path.moveTo(to_point(start))
                path.quadTo(to_point((start + end) / 2 + (end - start) * 1j * leg.bend), to_point(end))
        self._painter.strokePath(path, round_pen(colour, width))

    def arrows(self, legs: Sequence[Leg], colour: str) -> None:
        for leg in legs:
            along = self._points[leg.destination] - self._points[leg.origin]
            free = (share for share in (0.5, 0.35, 0.65) if self._room.claim(self._on(leg, share), 5, 5))
            if abs(along) > 18 and (share := next(free, None)):
                spot, along = self._on(leg, share), self._on(leg, share + 0.03) - self._on(leg, share - 0.03) or along
                corners = [spot + along / abs(along) * corner for corner in (4, -3 + 3j, -1.5, -3 - 3j)]
                self._ink(Qt.PenStyle.NoPen, colour).drawPolygon(QPolygonF([to_point(c) for c in corners]))

    def plant(self) -> None:
        self._room.take(self._points[0], 10, 10)
        self._ink(QPen(QColor(WHITE), 1), BLACK).drawRect(box_around(self._points[0], 10, 10))

    def dot(self, site: int, radius: float) -> None:
        self._room.take(self._points[site], radius, radius)
        self._ink(Qt.PenStyle.NoPen, BLACK).drawEllipse(to_point(self._points[site]), radius, radius)

    def stops(self, sites: Sequence[int]) -> None:
        """Where stops crowd together, a number moves aside and a hairline leads to its place."""
        spots = []
        for site in sites:
            place = self._points[site]
            spiral = (place + cmath.rect(step and _BADGE + step * 0.7, step * 2.4) for step in range(80))
            spot = self._marks[site] = next((spot for spot in spiral if self._room.claim(spot, _BADGE, _BADGE)), place)
            spots.append(spot)
            if spot != place:
                self._ink(QPen(QColor(BLACK), 0.3), BLACK).drawLine(to_point(place), to_point(spot))
                self.dot(site, 1.2)
        for number, spot in enumerate(spots, 1):
            self._ink(QPen(QColor(BLACK), 0.8), WHITE).drawEllipse(box_around(spot, _BADGE, _BADGE))
            self._centred(self._type.line(figure(number, "d"), _NAME), spot)

    def trip_number(self, legs: Sequence[Leg], number: int) -> None:
        """On the trip's far end if there is room, where routes lie furthest apart."""
        colour = trip_colour(number)
        label = self._type.line(figure(number, "d"), _NAME._replace(colour=text_colour_on(colour)))
        spots = [self._on(leg, share) for leg in legs for share in (0.3, 0.4, 0.5, 0.6, 0.7)]
        spots.sort(key=lambda spot: -abs(spot - self._points[0]))
        if spot := next((spot for spot in spots if self._room.claim(spot, label.width + 6, 10)), None):
            self._ink(QPen(QColor(WHITE), 0.5), colour).drawRoundedRect(box_around(spot, label.width + 5, 9.5), 2, 2)
            self._centred(label, spot)

    def name(self, site: int, name: str) -> None:
        label, mark = self._type.line(name, _NAME, 90), self._marks[site]
        sides = sorted((1, -1, 1j, -1j), key=lambda side: -min((abs(side - r) for r in self._roads[site]), default=0))
        spots = (mark + complex(side.real * (label.width / 2 + 8), side.imag * 11) for side in sides)
        if spot := next((spot for spot in spots if self._room.claim(spot, label.width + 2, 9)), None):
            self._painter.fillRect(box_around(spot, label.width + 2, 8), QColor(WHITE))
            self._centred(label, spot)

    def _towns(self) -> None:
        for town in towns_in(self._project.area, limit=round(self._frame.width() * self._frame.height() / 3500)):
            place = self._project(town.latitude, town.longitude)
            label = self._type.line(town.name, _TOWN)
            middle = place + label.width / 2 + 3
            if self._room.claim(middle - 2, label.width + 14, 14):
                self._ink(Qt.PenStyle.NoPen, _TOWN.colour).drawEllipse(to_point(place), 0.9, 0.9)
                self._centred(label, middle)

    def _scale_bar(self) -> None:
        per_km = self._project.per_degree / KM_PER_DEGREE
        power = 10 ** math.floor(math.log10(40 / per_km))
        km = max(step * power for step in (1, 2, 5) if step == 1 or step * power * per_km <= 40)
        left, y = self._frame.left() + 5, self._frame.bottom() - 7
        self._ink(QPen(QColor(BLACK), 1), BLACK).drawLine(QLineF(left, y, left + km * per_km, y))
        self._type.line(tr("{km} km", km=figure(km, "g")), _NOTE).draw(self._painter, left + km * per_km + 3, y - 4)

    def _lines(self, lines: Sequence[outlines.Line], pen: QPen, fill: QColor | Qt.BrushStyle) -> None:
        path = QPainterPath()
        for line in lines:
            path.addPolygon(QPolygonF([to_point(self._project(north, east)) for east, north in line.tolist()]))
        self._painter.setPen(pen)
        self._painter.setBrush(fill)
        self._painter.drawPath(path)

    def _shape(self, leg: Leg) -> Spots:
        return self._shapes.get((leg.origin, leg.destination), np.zeros(0, complex))

    def _on(self, leg: Leg, share: float) -> complex:
        if len(shape := self._shape(leg)):
            travelled = np.concatenate([[0], np.cumsum(np.abs(np.diff(shape)))])
            return complex(np.interp(share * travelled[-1], travelled, shape))
        start, end = self._points[leg.origin], self._points[leg.destination]
        return start + (end - start) * (share + 2j * leg.bend * share * (1 - share))

    def _ink(self, pen: QPen | Qt.PenStyle, fill: str) -> QPainter:
        self._painter.setPen(pen)
        self._painter.setBrush(QColor(fill))
        return self._painter

    def _centred(self, label: Line, spot: complex) -> None:
        label.draw(self._painter, spot.real - label.width / 2, spot.imag - label.height / 2)
