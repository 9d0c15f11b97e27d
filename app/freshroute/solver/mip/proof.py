"""Bounds from models that list every route. Each is tighter and slower than the one before; the last is exact."""

import math
from collections.abc import Iterator

from freshroute.solver.data.instance import Instance
from freshroute.solver.mip.columns import all_routes, count_routes, optimistic_routes
from freshroute.solver.mip.route_model import RouteModel
from freshroute.solver.mip.supply import fits_a_model

_MOST_SETS = 16_000
_SETS_A_SECOND = 1_000
_MOST_ORDERS = 4_000
_MOST_BATCHES = 3_000


def can_list_routes(instance: Instance, seconds: float | None = None) -> bool:
    """Whether the first model is small enough to be of use within that time."""
    most = _MOST_SETS if seconds is None else min(_MOST_SETS, _SETS_A_SECOND * max(1.0, seconds))
    return fits_a_model(instance, _MOST_BATCHES) and count_routes(instance, ordered=False) <= most


def tightening_models(instance: Instance) -> Iterator[RouteModel]:
    yield RouteModel(instance, optimistic_routes(instance), exact=False)
    if count_routes(instance, ordered=True) > _MOST_ORDERS:
        return
    columns = all_routes(instance)
    yield RouteModel(instance, columns, exact=False)
    if math.fsum(column.copies for column in columns) <= 2 * _MOST_ORDERS:
        yield RouteModel(
            instance, [column._replace(copies=1) for column in columns for _ in range(column.copies)], True
        )
