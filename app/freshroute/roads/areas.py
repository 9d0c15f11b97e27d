"""Distances and rectangles over the few hundred kilometres that trucks drive."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from freshroute.files.places import Area
from freshroute.model.data.geography import EARTH_RADIUS_KM
from freshroute.model.data.roads import Point

KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)
WORLD = Area(-90, -180, 90, 180)


def km_from(point: Point, others: ArrayLike) -> NDArray[np.float64]:
    north, east = (np.asarray(others, dtype=float).reshape(-1, 2) - point).T
    km: NDArray[np.float64] = KM_PER_DEGREE * np.hypot(north, east * math.cos(math.radians(point[0])))
    return km


def around(points: Sequence[Point], km: float) -> Area:
    (south, west), (north, east) = np.min(points, axis=0).tolist(), np.max(points, axis=0).tolist()
    return widened(Area(south, west, north, east), km)


def widened(area: Area, km: float) -> Area:
    up = km / KM_PER_DEGREE
    across = up / max(0.05, math.cos(math.radians(max(abs(area.south), abs(area.north)))))
    return overlap(Area(area.south - up, area.west - across, area.north + up, area.east + across), WORLD)


def overlap(a: Area, b: Area) -> Area:
    return Area(max(a.south, b.south), max(a.west, b.west), min(a.north, b.north), min(a.east, b.east))


def holds(area: Area, point: Point) -> bool:
    return area.south <= point[0] <= area.north and area.west <= point[1] <= area.east


def covers(area: Area, other: Area) -> bool:
    return holds(area, (other.south, other.west)) and holds(area, (other.north, other.east))


def km_across(area: Area) -> float:
    return float(km_from((area.south, area.west), (area.north, area.east))[0])
