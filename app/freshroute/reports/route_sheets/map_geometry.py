"""Where things fall on a printed map, and where there is still room."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from freshroute.files.places import Area
from freshroute.reports.map.site_layout import Position

_INSET = 26
_LEAST_DEGREES = 0.02


class Projection:
    """Equal scale north and east at the middle of the map. Points on the page are complex numbers."""

    def __init__(self, frame: QRectF, positions: Sequence[Sequence[float]]) -> None:
        (south, west), (north, east) = np.min(positions, axis=0).tolist(), np.max(positions, axis=0).tolist()
        self._middle = Position((south + north) / 2, (west + east) / 2)
        self._centre = complex(frame.center().x(), frame.center().y() - 2)
        narrowing = math.cos(math.radians(self._middle.latitude))
        self.per_degree = min(
            (frame.width() - 3 * _INSET) / max((east - west) * narrowing, _LEAST_DEGREES),
            (frame.height() - 2 * _INSET) / max(north - south, _LEAST_DEGREES),
        )
        self._per_degree_east = self.per_degree * narrowing
        up, across = (frame.height() / 2 + 3) / self.per_degree, frame.width() / 2 / self._per_degree_east
        latitude, longitude = self._middle
        self.area = Area(latitude - up, longitude - across, latitude + up, longitude + across)

    def __call__(self, latitude: float, longitude: float) -> complex:
        east, north = longitude - self._middle.longitude, latitude - self._middle.latitude
        return self._centre + complex(east * self._per_degree_east, -north * self.per_degree)

    def each(self, points: NDArray[np.float64]) -> NDArray[np.complex128]:
        north, east = (points - self._middle).T
        spots: NDArray[np.complex128] = self._centre + east * self._per_degree_east - 1j * north * self.per_degree
        return spots


class Room:
    """Which parts of a map are still free, looked up by horizontal band."""

    _BAND = 16

    def __init__(self, frame: QRectF) -> None:
        self._frame = frame
        self._taken: defaultdict[int, list[tuple[complex, float, float]]] = defaultdict(list)

    def take(self, middle: complex, width: float, height: float) -> None:
        band = int(middle.imag // self._BAND)
        for near in (band - 1, band, band + 1):
            self._taken[near].append((middle, width, height))

    def claim(self, middle: complex, width: float, height: float) -> bool:
        free = self._frame.contains(box_around(middle, width, height)) and all(
            2 * abs(other.real - middle.real) >= width + wide or 2 * abs(other.imag - middle.imag) >= height + high
            for other, wide, high in self._taken[int(middle.imag // self._BAND)]
        )
        if free:
            self.take(middle, width, height)
        return free


def to_point(spot: complex) -> QPointF:
    return QPointF(spot.real, spot.imag)


def box_around(middle: complex, width: float, height: float) -> QRectF:
    return QRectF(middle.real - width / 2, middle.imag - height / 2, width, height)
