"""The small maps on route sheets. They need no internet, and read without colour."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Trip
from freshroute.reports.map import outlines
from freshroute.reports.map.palette import trip_colour
from freshroute.reports.map.site_layout import curved_legs, lay_out_sites
from freshroute.reports.route_sheets.map_canvas import MapCanvas
from freshroute.reports.route_sheets.text import BLACK, Typesetter
from freshroute.roads.routing.shapes import Shapes
from freshroute.roads.streets import streets_of

_MOST_TRIPS_WITH_ARROWS = 25


class MapMaker:
    """Holds what all the maps of a case share."""

    def __init__(self, case: Case, typesetter: Typesetter, shapes: Shapes) -> None:
        self._names = [site.name for site in case.sites]
        self._type = typesetter
        self._layout = lay_out_sites(case)
        self._streets, self._shapes = (None, {}) if self._layout.schematic else (streets_of(case.roads), shapes)
        region = None if self._layout.schematic else self._layout.surroundings(2, least_degrees=1)
        self._outlines = region and outlines.world_outlines().cut_to(region, grain=1 / outlines.STEPS_PER_DEGREE)

    def draw_trip(self, painter: QPainter, frame: QRectF, trip: Trip) -> None:
        """One route, with its stops numbered."""
        sites = [visit.site for visit in trip.visits]
        with self._canvas(painter, frame, sites, [trip]) as canvas:
            legs = next(curved_legs([trip]))
            canvas.route(legs, BLACK, 1.1)
            canvas.plant()
            canvas.stops(sites)
            canvas.name(0, self._names[0])
            canvas.arrows(legs, BLACK)
            for site in sites:
                canvas.name(site, self._names[site])

    def draw_period(self, painter: QPainter, frame: QRectF, trips: Sequence[Trip]) -> None:
        """All of a period's routes, each marked with its trip's number."""
        sites = list(dict.fromkeys(visit.site for trip in trips for visit in trip.visits))
        few = len(trips) <= _MOST_TRIPS_WITH_ARROWS
        routes = list(zip(trips, curved_legs(trips), strict=True))
        with self._canvas(painter, frame, sites, trips) as canvas:
            for trip, legs in routes:
                canvas.route(legs, trip_colour(trip.number), 1.3 if few else 0.6, lane=(trip.number - 1) % 3)
            for site in sites:
                canvas.dot(site, 2.4 if few else 1.3)
            canvas.plant()
            canvas.name(0, self._names[0])
            for trip, legs in routes:
                canvas.trip_number(legs, trip.number)
            for site in sites:
                canvas.name(site, self._names[site])
            for trip, legs in routes if few else ():
                canvas.arrows(legs, trip_colour(trip.number))

    def _canvas(self, painter: QPainter, frame: QRectF, sites: Sequence[int], trips: Sequence[Trip]) -> MapCanvas:
        shapes = {leg: self._shapes[leg] for trip in trips for leg in pairwise(trip.path) if leg in self._shapes}
        return MapCanvas(painter, frame, self._type, self._layout, [0, *sites], self._outlines, self._streets, shapes)
