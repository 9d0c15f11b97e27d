"""Where sites and legs are drawn on a map: at their coordinates, or laid out from the distance table."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from freshroute.files.places import Area
from freshroute.model.data.case import Case, Matrix
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.evaluation.results import Trip
from freshroute.text.translation import tr

MOST_LATITUDE = 85.0  # Mercator maps end here

_LEAST_ANCHORS = 3
_NEIGHBOURS = 6

Numbers = NDArray[np.float64]


class Position(NamedTuple):
    latitude: float
    longitude: float


class Leg(NamedTuple):
    """`bend` is how far the curve's control point lies to the right of the leg, as a share of its length."""

    origin: int
    destination: int
    bend: float


@dataclass(frozen=True, slots=True)
class SiteLayout:
    """A schematic's positions are made-up degrees near the equator, so that it can be drawn like any map."""

    positions: tuple[Position | None, ...]
    schematic: bool = False
    estimated: frozenset[int] = frozenset()

    @property
    def caption(self) -> str:
        """What a reader must know in order not to be misled."""
        if self.schematic:
            return tr("Schematic layout from the distance table, not a map")
        if self.estimated:
            return tr("Sites without coordinates, placed by their distances: {count:,}", count=len(self.estimated))
        missing = self.positions.count(None)
        return tr("Sites without coordinates, not shown: {count:,}", count=missing) if missing else ""

    def surroundings(self, reach: float, least_degrees: float) -> Area | None:
        """The sites' bounds, widened on every side by `reach` times their size."""
        placed = [position for position in self.positions if position]
        if not placed:
            return None
        (south, west), (north, east) = np.min(placed, axis=0).tolist(), np.max(placed, axis=0).tolist()
        margin = max(least_degrees, reach * max(north - south, east - west))
        sideways = min(margin, (360 - (east - west)) / 2)
        return Area(max(south - margin, -90), west - sideways, min(north + margin, 90), east + sideways)


def lay_out_sites(case: Case, *, coordinates_only: bool = False) -> SiteLayout:
    """Works on a case with mistakes too: a site with no usable coordinates or distances has no position."""
    positions = _coordinates(case)
    located = [site for site, position in enumerate(positions) if position]
    table = case.distances
    if coordinates_only or len(located) == len(positions) or table is None or not _fits(table, len(positions)):
        return SiteLayout(tuple(positions))
    if len(located) < _LEAST_ANCHORS:
        return SiteLayout(_schematic(table), schematic=True)
    km, anchors = _two_way_km(table), np.array([position for position in positions if position])
    missing = frozenset(range(len(positions))) - set(located)
    for site in missing:
        positions[site] = _among_neighbours(km[site, located], km[np.ix_(located, located)], anchors)
    return SiteLayout(tuple(positions), estimated=missing)


def curved_legs(trips: Iterable[Trip]) -> Iterator[list[Leg]]:
    """Each trip's legs, bent so that the way out, the way back and other trips on the same road lie apart."""
    driven: Counter[tuple[int, int]] = Counter()
    for trip in trips:
        legs = []
        for pair in pairwise(trip.path):
            legs.append(Leg(*pair, round(0.07 * (1 + driven[pair] % 6), 2)))
            driven[pair] += 1
        yield legs


def _coordinates(case: Case) -> list[Position | None]:
    """Longitudes stay within half a turn of the first site's, so that the date line splits no route."""
    given = [_given_position(site) for site in case.sites]
    first = next((position.longitude for position in given if position), 0.0)
    return [
        position and position._replace(longitude=position.longitude + 360 * round((first - position.longitude) / 360))
        for position in given
    ]


def _given_position(site: Plant | Customer) -> Position | None:
    if site.latitude is None or site.longitude is None or not (abs(site.latitude) <= 90 and abs(site.longitude) <= 180):
        return None
    return Position(max(-MOST_LATITUDE, min(MOST_LATITUDE, site.latitude)), site.longitude)


def _fits(table: Matrix, sites: int) -> bool:
    return len(table) == sites and all(len(row) == sites for row in table)


def _two_way_km(table: Matrix) -> Numbers:
    """A blank or huge entry, as people use for "no road", counts as the way round by the plant."""
    km = np.array(table, dtype=float)
    km[~(km >= 0)] = np.inf
    km = np.minimum(km, km.T)
    np.fill_diagonal(km, 0)
    from_plant = np.where(np.isfinite(km[0]), km[0], km[np.isfinite(km)].max())
    shortest: Numbers = np.minimum(km, from_plant[:, None] + from_plant)
    return shortest


@lru_cache(maxsize=1)
def _schematic(table: Matrix) -> tuple[Position, ...]:
    """Classical multidimensional scaling, refined by stress majorisation."""
    km = _two_way_km(table)
    km /= km.max() or 1
    count = len(km)
    squares = km**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    # A small spiral parts the sites that would otherwise start on one spot, or in one line.
    points = 0.01 * np.exp(2.4j * np.arange(count))
    for axis, direction in zip(range(count - 1, -1, -1), (1, 1j), strict=False):
        points += direction * vectors[:, axis] * math.sqrt(max(values[axis], 0))
    for _ in range(min(100, 4_000_000 // count**2) if km.any() else 0):
        pull = km / np.maximum(np.abs(points[:, None] - points), 1e-9)
        points = (pull.sum(axis=1) * points - pull @ points) / count
    return tuple(Position(point.imag, point.real) for point in points.tolist())


def _among_neighbours(to_anchors: Numbers, between_anchors: Numbers, anchors: Numbers) -> Position:
    """The spot whose distances to the nearest sites with coordinates best match the table."""
    nearest = np.argsort(to_anchors)[:_NEIGHBOURS]
    narrowing = math.cos(math.radians(anchors[nearest[0], 0]))
    points = anchors[nearest, 1] * narrowing + 1j * anchors[nearest, 0]
    degrees_per_km = np.abs(points[:, None] - points).sum() / (between_anchors[np.ix_(nearest, nearest)].sum() or 1)
    wanted = to_anchors[nearest] * degrees_per_km
    spots = points[0] + wanted[0] * np.exp(1j * np.radians(np.arange(0, 360, 3)))
    best = complex(spots[((np.abs(spots[:, None] - points) - wanted) ** 2).sum(axis=1).argmin()])
    return Position(max(-MOST_LATITUDE, min(MOST_LATITUDE, best.imag)), best.real / narrowing)
