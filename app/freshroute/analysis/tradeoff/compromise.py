"""The compromise of Shahrabi et al. (2022), equations 36 to 39."""

from collections.abc import Sequence

from freshroute.solver.pareto.archive import FrontPoint, scaled


def merits(points: Sequence[FrontPoint], weight: float | None = None) -> list[float]:
    """For each plan of a front, how good a compromise it is; the least is the best.

    `weight` is that on cost, from 0 to 1. Without one, each plan gets the weight that suits it best.
    """
    return [
        (min(cost, stale) if weight is None else weight * cost + (1 - weight) * stale) - (1 - cost) * (1 - stale)
        for cost, stale in scaled([point.score for point in points])
    ]


def compromise(points: Sequence[FrontPoint], weight: float | None = None) -> int:
    """The position of the recommended plan on a front that runs from cheap to fresh. A tie goes to the cheaper."""
    values = merits(points, weight)
    return next(index for index, value in enumerate(values) if value <= min(values) + 1e-12)
