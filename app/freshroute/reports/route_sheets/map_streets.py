"""The streets under a printed map, and routes along them."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from freshroute.reports.route_sheets.map_geometry import Projection
from freshroute.roads.streets import STEPS_PER_DEGREE, Streets
from freshroute.roads.tags import LineKind

Spots = NDArray[np.complex128]

_GRAIN = 0.35  # in points; finer bends do not show on paper
_MOST_POINTS = 9000
# In the order in which a crowded map keeps them, the last being drawn first.
_PENS = {
    LineKind.MOTORWAY: ("#a8a8a8", 1.3),
    LineKind.MAIN_ROAD: ("#b0b0b0", 0.9),
    LineKind.RIVER: ("#b5cfe0", 1.1),
    LineKind.LINK_ROAD: ("#bdbdbd", 0.6),
    LineKind.LAKE: ("#dde9f1", 0.3),
    LineKind.RAILWAY: ("#c4c4c4", 0.4),
    LineKind.STREET: ("#cccccc", 0.35),
    LineKind.LANE: ("#e0e0e0", 0.25),
}


def draw_streets(painter: QPainter, streets: Streets, project: Projection) -> None:
    """Pale, so that a black route stands out on any printer. The smallest kinds go where the map would be too full."""
    shown = streets.touching(project.area).thinned(_GRAIN * STEPS_PER_DEGREE / project.per_degree)
    totals = np.cumsum([shown.counts[shown.kinds == kind].sum() for kind in _PENS])
    for kind in reversed(list(_PENS)[: max(2, int((totals <= _MOST_POINTS).sum()))]):
        lines, (colour, width) = shown.only(shown.kinds == kind), _PENS[kind]
        path = path_along(np.split(project.each(lines.points / STEPS_PER_DEGREE), lines.starts[1:]))
        if kind == LineKind.LAKE:
            painter.fillPath(path, QColor(colour))
        else:
            pen = round_pen(colour, width)
            pen.setStyle(Qt.PenStyle.DashLine if kind == LineKind.RAILWAY else Qt.PenStyle.SolidLine)
            painter.strokePath(path, pen)


def kept_right(spots: Spots, offset: float) -> Spots:
    """A line beside the road, so that the way out, the way back and other trips can be told apart."""
    travelled = np.concatenate([[0], np.cumsum(np.abs(np.diff(spots)))])
    spots = spots[np.unique([*np.unique(travelled // (2 * _GRAIN), return_index=True)[1], len(spots) - 1])]
    reach, places = 1 + round(offset), np.arange(len(spots))
    along = spots[np.minimum(places + reach, places[-1])] - spots[np.maximum(places - reach, 0)]
    beside: Spots = spots + 1j * offset * along / np.maximum(np.abs(along), 1e-9)
    return beside


def path_along(lines: Iterable[Spots]) -> QPainterPath:
    path = QPainterPath()
    for line in lines:
        path.addPolygon(QPolygonF([QPointF(spot.real, spot.imag) for spot in line.tolist()]))
    return path


def round_pen(colour: str, width: float) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
