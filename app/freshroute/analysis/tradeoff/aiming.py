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
from freshroute.solver.front.archive import SAME_FRESHNESS, Point, Score, scaled
from freshroute.solver.front.orders import Aim
from freshroute.solver.task import Goal

Focus = Literal["front", "balanced", "freshness"]
_Place = tuple[Score | None, Score | None]  # between two neighbours; None is beyond an end

_ENOUGH_TRIES = 8
_EFFORT = 100
_HOT, _WARM = 0.5, 0.12
_END_TURN = 8  # each end gets one search in so many
_FLOOR_STEPS = (0.5, 0.2, 0.05, 0.002)  # shares of a gap
_TIE_BREAK = 1e-6


class Aimer:
    def __init__(self, focus: Focus, seed: int) -> None:
        self._focus, self._random = focus, random.Random(seed)
        self._tries: Counter[_Place] = Counter()
        self._turn = -1

    def next_aim(self, points: Sequence[Point], spent: float) -> Aim | None:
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
        cheaper, fresher = points[gap], points[gap + 1]
        self._tries[cheaper.score, fresher.score] += 1
        return self._between(cheaper, fresher, self._tries[cheaper.score, fresher.score])

    def _widest_gap(self, points: Sequence[Point], spent: float) -> int | None:
        """Each fruitless search makes a gap count for less. A balanced run ends up around the compromise."""
        scores = [point.score for point in points]
        places = scaled(scores)
        centre = places[compromise(points)] if self._focus == "balanced" and spent > 0.4 else None
        claims = {}
        for index, (a, b) in enumerate(pairwise(places)):
            if (tries := self._tries[scores[index], scores[index + 1]]) < _ENOUGH_TRIES:
                away = 0.0 if centre is None else min(math.dist(a, centre), math.dist(b, centre))
                claims[index] = math.dist(a, b) / (1 + tries) / (1 + (10 * away) ** 2)
        return max(claims, key=claims.__getitem__, default=None)

    def _between(self, cheaper: Point, fresher: Point, attempt: int) -> Aim:
        low, high = cheaper.score, fresher.score
        gain = high.freshness - low.freshness
        slope = (high.cost - low.cost) / gain
        start, heat = self._random.choice((cheaper, fresher)).plan, _WARM if attempt < 3 else _HOT
        if attempt == 1 and self._random.random() < 0.5:
            return Aim(start, Goal(slope), 0.0, heat, _EFFORT)
        step = _FLOOR_STEPS[(attempt - 1) % len(_FLOOR_STEPS)]
        floor = low.freshness + max(step * gain, min(gain, 5 * SAME_FRESHNESS))
        weight = slope * (0.3 if attempt == 1 else _TIE_BREAK)
        return Aim(start, Goal(weight, floor), slope / math.sqrt(step), heat, _EFFORT * attempt)

    def _cheaper(self, points: Sequence[Point], attempt: int, _spent: float) -> Aim:
        """By turns for cost alone, which searches fastest, and with ties going to the fresher plan."""
        weight = 0.0 if attempt % 2 == 0 else 1e-4 * _par(points[0].score)
        return Aim(points[0].plan, Goal(weight), 0.0, self._random.choice((_WARM, _HOT)), _EFFORT * attempt)

    def _fresher(self, points: Sequence[Point], attempt: int, spent: float) -> Aim:
        """Under a weight so heavy that cost only breaks ties; now and then for a cheaper way to be as fresh."""
        freshest = points[-1]
        par = _par(freshest.score)
        if attempt % 3 == 0:
            return Aim(freshest.plan, Goal(par, freshest.score.freshness), 10 * par, _WARM, _EFFORT * attempt)
        weight = par * 10 ** min(4.0, 1 + spent + self._random.uniform(0, attempt - 0.5))
        return Aim(freshest.plan, Goal(weight), 0.0, _HOT, 3 * _EFFORT * attempt)


def _par(score: Score) -> float:
    """The weight at which one percent of freshness is worth one percent of cost."""
    return max(score.cost, 1.0) / max(score.freshness, 0.05)
