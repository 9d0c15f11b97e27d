"""The plans that no other plan beats on both cost and freshness."""

import math
from bisect import bisect_left
from collections.abc import Collection, Sequence
from typing import NamedTuple

from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.results import Evaluation

SAME_FRESHNESS = 1e-7


class Score(NamedTuple):
    cost: float
    freshness: float

    def covers(self, other: "Score") -> bool:
        """Whether this is as cheap and as fresh as the other, rounding noise aside."""
        as_cheap = self.cost <= other.cost + 1e-6 + 1e-10 * abs(other.cost)
        return as_cheap and self.freshness >= other.freshness - SAME_FRESHNESS


class FrontPoint(NamedTuple):
    """A plan with what the evaluator made of it."""

    plan: Plan
    evaluation: Evaluation

    @property
    def score(self) -> Score:
        return Score(self.evaluation.robust_cost, self.evaluation.freshness)


class Archive:
    """`points` run from the cheapest to the freshest."""

    def __init__(self) -> None:
        self.points: tuple[FrontPoint, ...] = ()

    def add(self, point: FrontPoint) -> bool:
        """Returns whether it was kept."""
        score = point.score
        if not point.evaluation.valid or any(other.score.covers(score) for other in self.points):
            return False
        kept = [other for other in self.points if not score.covers(other.score)]
        kept.insert(bisect_left(kept, score, key=lambda other: other.score), point)
        self.points = tuple(kept)
        return True


def scaled(scores: Sequence[Score]) -> list[tuple[float, float]]:
    """Cost and staleness from 0 (the best on the front) to 1 (the worst). The scores run from cheap to fresh."""
    cheapest, freshest = scores[0], scores[-1]
    dearer, fresher = freshest.cost - cheapest.cost, freshest.freshness - cheapest.freshness
    if len(scores) == 1:
        return [(0.0, 0.0)]
    return [((cost - cheapest.cost) / dearer, (freshest.freshness - fresh) / fresher) for cost, fresh in scores]


def spread(points: Sequence[FrontPoint], most: int, keep: Collection[int] = ()) -> tuple[FrontPoint, ...]:
    """At most so many points, evenly spaced along the front: its two ends first, then those at `keep`."""
    if len(points) <= most:
        return tuple(points)
    along = [cost + 1 - stale for cost, stale in scaled([point.score for point in points])]
    anchors = sorted(list(dict.fromkeys((0, len(points) - 1, *keep)))[:most])

    def spaced_by(step: float) -> list[int]:
        chosen = [0]
        for index in range(1, len(points)):
            ahead = anchors[bisect_left(anchors, index)]
            if index == ahead or min(along[index] - along[chosen[-1]], 2 * (along[ahead] - along[index])) >= step:
                chosen.append(index)
        return chosen

    tight, loose = 0.0, 4.0
    while not math.isclose(tight, loose, abs_tol=1e-6):
        step = (tight + loose) / 2
        tight, loose = (step, loose) if len(spaced_by(step)) > most else (tight, step)
    chosen = set(spaced_by(loose))
    while len(chosen) < most:
        others = (index for index in range(len(points)) if index not in chosen)
        chosen.add(max(others, key=lambda index: min(abs(along[index] - along[other]) for other in chosen)))
    return tuple(points[index] for index in sorted(chosen))
