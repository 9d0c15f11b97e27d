"""Changes to the square tables of distances and travel times."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from freshroute.model.data.case import MATRICES, Case, Matrix
from freshroute.model.data.geography import EARTH_RADIUS_KM
from freshroute.model.data.roads import Point
from freshroute.model.data.sites import Customer, Plant

UNKNOWN = -1.0  # a cell still to be filled in; being negative, it keeps the case from being planned
Array = NDArray[np.float64]


def straight_km(origins: Sequence[Plant | Customer], destinations: Sequence[Plant | Customer]) -> Array:
    """Great-circle distances for whole tables at once; NaN where coordinates are missing."""
    a, b = (
        np.radians(np.array([(site.latitude, site.longitude) for site in sites], dtype=float).reshape(-1, 2))
        for sites in (origins, destinations)
    )
    north, east = b[:, 0] - a[:, :1], b[:, 1] - a[:, 1:]
    half_chord = np.sin(north / 2) ** 2 + np.cos(a[:, :1]) * np.cos(b[:, 0]) * np.sin(east / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(half_chord, 0, 1))))


def estimated(case: Case, table: str) -> Matrix:
    """A whole table: distances from coordinates, travel times from distances and speed."""
    if table == "travel_hours" and case.distances is not None:
        km = np.array(case.distances, dtype=float)
        values = _rounded(case, table, np.where(km < 0, np.nan, km))
    else:
        values = _estimates(case, table, range(len(case.sites)))
    np.fill_diagonal(values, 0.0)
    return tuple(map(tuple, values.tolist()))


def gaps_filled(matrix: Matrix, source: Matrix) -> Matrix:
    """Unknown cells take the value that `source` has in the same place."""
    return tuple(
        tuple(new if old == UNKNOWN else old for old, new in zip(row, others, strict=True)) if UNKNOWN in row else row
        for row, others in zip(matrix, source, strict=True)
    )


def mirrored(matrix: Matrix, *, from_upper: bool) -> Matrix:
    """One half copied over the other. Where the copied half has a gap or a zero, the other half fills it."""
    values = np.array(matrix, dtype=float)
    upper = values if from_upper else values.T
    half = np.triu(np.where(upper > 0, upper, np.maximum(upper, upper.T)), 1)
    return tuple(map(tuple, (half + half.T + np.diag(np.diag(values))).tolist()))


def rearranged(matrix: Matrix, order: Sequence[int | None]) -> Matrix:
    """The table for the sites in `order`; None is a new site, whose cells are unknown."""
    new = len(matrix)
    columns = [new if site is None else site for site in order]
    return tuple(
        (UNKNOWN,) * row + (0.0,) + (UNKNOWN,) * (len(order) - row - 1)
        if site is None
        else tuple(map((*matrix[site], UNKNOWN).__getitem__, columns))
        for row, site in enumerate(order)
    )


def following_coordinates(case: Case, sites: Sequence[int], before: Case | None = None) -> Case:
    """Estimates the cells of these sites that are unknown, or were estimated or measured where they lay `before`."""
    for table in MATRICES:
        if (matrix := getattr(case, table)) is None or not sites:
            continue
        rows = [list(row) for row in matrix]
        new = _estimates(case, table, sites).tolist()
        old = new if before is None else _estimates(before, table, sites).tolist()
        measured = measured_table(before or case, table, moved_too=True)
        for site, olds, news in zip(sites, old, new, strict=True):
            for other, (was, estimate) in enumerate(zip(olds, news, strict=True)):
                if estimate == UNKNOWN or other == site:
                    continue
                if matrix[site][other] in (UNKNOWN, was) or (before and matrix[site][other] == measured[site, other]):
                    rows[site][other] = estimate
                if matrix[other][site] in (UNKNOWN, was) or (before and matrix[other][site] == measured[other, site]):
                    rows[other][site] = estimate
        case = with_table(case, table, tuple(map(tuple, rows)))
    return case


def measured_table(case: Case, table: str, *, moved_too: bool = False) -> Array:
    """What the roads gave, in the case's order. NaN where they gave nothing, as for two sites at one place."""
    if case.roads is None:
        return np.broadcast_to(np.nan, (len(case.sites),) * 2)
    figures = case.roads.figures(table)
    np.fill_diagonal(figures, np.nan)
    order = [len(figures) if row is None else row for row in case.roads.rows_of(case.sites, moved_too=moved_too)]
    return np.pad(figures, (0, 1), constant_values=np.nan)[np.ix_(order, order)]


def with_points(case: Case, points: Mapping[int, Point | None]) -> Case:
    """With these sites at other places, and nothing else changed."""
    sites: list[Any] = list(case.sites)
    for site, point in points.items():
        latitude, longitude = point or (None, None)
        sites[site] = replace(sites[site], latitude=latitude, longitude=longitude)
    return replace(case, plant=sites[0], customers=tuple(sites[1:]))


def with_table(case: Case, table: str, matrix: Matrix | None) -> Case:
    return replace(case, distances=matrix) if table == "distances" else replace(case, travel_hours=matrix)


def _estimates(case: Case, table: str, origins: Iterable[int]) -> Array:
    sites = case.sites
    return _rounded(case, table, straight_km([sites[origin] for origin in origins], sites) * case.road_factor)


def _rounded(case: Case, table: str, km: Array) -> Array:
    speed = next((truck.speed for truck in case.trucks if truck.speed), np.nan)
    return np.nan_to_num(km.round(2) if table == "distances" else (km / speed).round(3), nan=UNKNOWN)
