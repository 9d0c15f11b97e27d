"""Puts measured legs into a case's tables, around the figures that the user typed."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from freshroute.model.data.case import MATRICES, Case
from freshroute.model.data.roads import Roads
from freshroute.model.data.site_tables import (
    UNKNOWN,
    Array,
    estimated,
    measured_table,
    straight_km,
    with_points,
    with_table,
)

_USUAL_SPEED = 40.0  # km/h, for a leg off the map when no truck has a speed
_LEAST_KM = 0.01


def with_measured_tables(before: Case, case: Case, roads: Roads, *, keep_typed: bool) -> tuple[Case, int]:
    """Also gives the number of typed figures that were kept. A leg that the roads do not give is estimated."""
    case, kept = replace(case, roads=roads), 0
    for table in MATRICES:
        values = measured_table(case, table)
        values = np.where(np.isnan(values), _off_the_map(case, table), values)
        if keep_typed and (typed := typed_cells(before, table)).any():
            values, kept = np.where(typed, getattr(before, table), values), kept + int(typed.sum())
        np.fill_diagonal(values, 0.0)
        case = with_table(case, table, tuple(map(tuple, values.tolist())))
    return case, kept


def typed_cells(case: Case, table: str) -> NDArray[np.bool_]:
    """Those that hold neither a gap, an estimate nor what was measured."""
    if (matrix := getattr(case, table)) is None:
        return np.zeros((len(case.sites),) * 2, bool)
    values = np.array(matrix, dtype=float)
    ours = [UNKNOWN, estimated(case, table), estimated(replace(case, distances=None), table), _off_the_map(case, table)]
    if case.roads is not None:
        rows = case.roads.rows_of(case.sites, moved_too=True)
        then = with_points(
            case, {site: case.roads.sites[row].point for site, row in enumerate(rows) if row is not None}
        )
        ours += [measured_table(case, table, moved_too=True), _off_the_map(then, table)]
    typed: NDArray[np.bool_] = np.logical_and.reduce([values != np.asarray(each) for each in ours])
    np.fill_diagonal(typed, False)
    return typed


def _off_the_map(case: Case, table: str) -> Array:
    values = np.maximum(_LEAST_KM, straight_km(case.sites, case.sites) * case.road_factor).round(2)
    if table == "travel_hours":
        km = values if case.distances is None else np.array(case.distances, dtype=float)
        speed = next((truck.speed for truck in case.trucks if truck.speed), _USUAL_SPEED)
        values = (np.where(km < 0, np.nan, km) / speed).round(4)
    return np.nan_to_num(values, nan=UNKNOWN)
