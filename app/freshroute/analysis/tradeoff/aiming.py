"""Chooses where on the front the next search goes.

A weight on freshness finds the plans on the front's convex hull quickly. A floor on freshness (an epsilon constraint)
also reaches those in its hollows, which no weight makes the best. Searches take turns at both.
"""

import math
import random
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.model.data.plan import Plan
from freshroute.solver.data.settings import Goal
from freshroute.solver.pareto.archive import SAME_FRESHNESS, FrontPoint, Score, scaled
from freshroute.solver.pareto.messages import Aim

Focus = Literal["front", "balanced", "freshness"]
_Place = tuple[Score | None, Score | None]  # between two neighbours; None is beyond an end

_ENOUGH_TRIES = 8
_EFFORT = 100
_HOT, _WARM = 0.5, 0.12
_END_TURN = 8  # each end gets one search in so many
_FLOOR_STEPS = (0.5, 0.2, 0.05, 0.002)  # shares of a gap
_TIE_BREAK = 1e-6
_MOST_PERTURBED = 40


class Aimer:
    def __init__(self, focus: Focus, seed: int, size: int) -> None:
        """`size` counts customers times periods."""
        self._perturbing_pays = size <= _MOST_PERTURBED
        self._focus, self._random = focus, random.Random(seed)
        self._tries: Counter[_Place] = Counter()
        self._turn = -1

    def next_aim(self, points: Sequence[FrontPoint], spent: float) -> Aim | None:
        """None once every place has been searched often without result. `spent` is the share of the time used."""
        self._turn += 1
        cheapest, freshest = points[0], points[-1]
        ends = {(freshest.score, None): (0, self._fresher), (None, cheapest.score): (_END_TURN // 2, self._cheaper)}
        if self._focus == "freshness":
            del ends[None, cheapest.score]
        gap = None if self._focus == "freshness" else self._widest_gap(points, spent)
        for place, (turn, aim) in ends.items():
            enough = _ENOUGH_TRIES * (3 if self._focus == "freshness" else 1)
            if self._tries[place] < enough and (gap is None or self._turn % _END_TURN == turn):
                self._tries[place] += 1
                return aim(points, self._tries[place], spent)
        if gap is None:
            return None
        cheaper, fresher = gap
        self._tries[cheaper.score, fresher.score] += 1
        return self._between(cheaper, fresher, self._tries[cheaper.score, fresher.score])

    def _widest_gap(self, points: Sequence[FrontPoint], spent: float) -> tuple[FrontPoint, FrontPoint] | None:
        """Each fruitless search makes a gap count for less. A balanced run ends up around the compromise.

        A plan inside the hull may just be a poor one, so each side of the hull first gets a search that ignores them.
        """
        scores = [point.score for point in points]
        places = scaled(scores)
        centre = places[compromise(points)] if self._focus == "balanced" and spent > 0.4 else None
        gaps = dict.fromkeys(pairwise(_hull(places)), 1) | dict.fromkeys(pairwise(range(len(points))), _ENOUGH_TRIES)
        claims = {}
        for (a, b), enough in gaps.items():
            if (tries := self._tries[scores[a], scores[b]]) < enough:
                away = 0.0 if centre is None else min(math.dist(places[a], centre), math.dist(places[b], centre))
                claims[a, b] = math.dist(places[a], places[b]) / (1 + tries) / (1 + (10 * away) ** 2)
        if not claims:
            return None
        a, b = max(claims, key=claims.__getitem__)
        return points[a], points[b]

    def _between(self, cheaper: FrontPoint, fresher: FrontPoint, attempt: int) -> Aim:
        low, high = cheaper.score, fresher.score
        gain = high.freshness - low.freshness
        slope = (high.cost - low.cost) / gain
        if attempt == 1:
            # From the cheap side: the search adds trips and lots more readily than it drops them.
            start = cheaper.plan if self._random.random() < 0.7 else fresher.plan
            if self._random.random() < 0.5:
                return Aim(start, Goal(slope), 0.0, _WARM, _EFFORT)
            return Aim(start, Goal(0.3 * slope, low.freshness + gain / 2), slope, _WARM, _EFFORT)
        start = self._random.choice((cheaper, fresher)).plan
        if self._perturbing_pays and attempt % 2 == 0:
            return self._perturbing(start, slope, attempt)
        step = _FLOOR_STEPS[(attempt - 1) // 2 % len(_FLOOR_STEPS)]
        floor = low.freshness + max(step * gain, min(gain, 5 * SAME_FRESHNESS))
        heat = _WARM if attempt < 3 else _HOT
        return Aim(start, Goal(_TIE_BREAK * slope, floor), slope / math.sqrt(step), heat, _EFFORT * attempt)

    def _perturbing(self, start: Plan, slope: float, attempt: int) -> Aim:
        """Here the weight only settles how long a truck puts off leaving to save on waiting."""
        weight, heat = slope * 10 ** self._random.uniform(-2, 1), self._random.uniform(0.3, 2)
        return Aim(start, Goal(weight), 0.0, heat, _EFFORT * attempt, by_perturbation=True)

    def _cheaper(self, points: Sequence[FrontPoint], attempt: int, _spent: float) -> Aim:
        """By turns with a little weight on freshness, for cost alone, and with ties going to the fresher plan."""
        weight = (0.02, 0.0, 1e-5)[(attempt - 1) % 3] * _par(points[0].score)
        return Aim(points[0].plan, Goal(weight), 0.0, _WARM if attempt < 3 else _HOT, _EFFORT * attempt)

    def _fresher(self, points: Sequence[FrontPoint], attempt: int, spent: float) -> Aim:
        """Under a weight so heavy that cost only breaks ties; now and then for a cheaper way to be as fresh."""
        freshest = points[-1]
        par = _par(freshest.score)
        if self._perturbing_pays and attempt % 4 == 0:
            return self._perturbing(freshest.plan, 100 * par, attempt)
        if attempt % 3 == 0:
            return Aim(freshest.plan, Goal(par, freshest.score.freshness), 10 * par, _WARM, _EFFORT * attempt)
        weight = par * 10 ** min(4.0, 1 + spent + self._random.uniform(0, attempt - 0.5))
        return Aim(freshest.plan, Goal(weight), 0.0, _HOT, 3 * _EFFORT * attempt)


def _par(score: Score) -> float:
    """The weight at which one percent of freshness is worth one percent of cost."""
    return max(score.cost, 1.0) / max(score.freshness, 0.05)


def _hull(places: Sequence[tuple[float, float]]) -> list[int]:
    """The positions of the plans that some weight makes the best."""
    hull: list[int] = []
    for index, (cost, stale) in enumerate(places):
        while len(hull) > 1:
            (cost_a, stale_a), (cost_b, stale_b) = places[hull[-2]], places[hull[-1]]
            if (cost_b - cost_a) * (stale - stale_a) > (stale_b - stale_a) * (cost - cost_a):
                break
            hull.pop()
        hull.append(index)
    return hull
