"""Patterns of producing periods, and what can be said of them without routing."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from freshroute.model.evaluation.stock import just_in_time, stock_after
from freshroute.solver.data.instance import Instance

Pattern = tuple[bool, ...]

_MOST_EVEN_PATTERNS = 16
_MOST_STOCK = 1e15


class Patterns:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        keep, customers = instance.rules.keep, instance.sites[1:]
        self._need = just_in_time(keep, keep * customers.opening, instance.terms.demand[1:], customers.safety).sum(
            axis=0
        )

    def of(self, production: Sequence[float]) -> Pattern:
        return self._tidy(tuple(made > 0 for made in production))

    def near(self, pattern: Pattern) -> list[Pattern]:
        return list(dict.fromkeys(self._tidy(other) for other in _neighbours(pattern)))

    def even(self, random: np.random.Generator) -> Iterator[Pattern]:
        """For each number of lots, those that share the need most evenly."""
        horizon, running = (
            self._instance.horizon,
            np.maximum(0, np.cumsum(self._need) - self._instance.sites[0].opening),
        )
        counts = np.unique(np.geomspace(1, horizon, _MOST_EVEN_PATTERNS).round().astype(int))
        for count in random.permutation(range(1, horizon + 1) if horizon <= 24 else counts):
            starts = set(np.searchsorted(running, running[-1] * np.arange(count) / count, side="right").tolist())
            pattern = self._tidy(tuple(period in starts for period in range(horizon)))
            if self.can_supply(pattern):
                yield pattern

    def cheapest(self, start: Pattern, count: int, has_time: Callable[[], bool]) -> list[Pattern]:
        """Those that a search from `start` finds to cost least in production and stock, best first."""
        costs, explored, best = {start: self._costs([start])[0]}, set[Pattern](), [start]
        while has_time() and (unexplored := [pattern for pattern in best if pattern not in explored]):
            explored.add(unexplored[0])
            others = self.near(unexplored[0])
            costs = {pattern: costs[pattern] for pattern in best} | dict(zip(others, self._costs(others), strict=True))
            best = sorted(costs, key=costs.__getitem__)[:count]
        return [pattern for pattern in best if math.isfinite(costs[pattern])]

    def can_supply(self, pattern: Pattern) -> bool:
        """Whether these lots at full capacity could meet the need, were storage no bar."""
        rules, stock = self._instance.rules, self._instance.sites[0].opening
        if math.isfinite(rules.shortage):
            return True
        for produces, most, need in zip(pattern, self._instance.periods.most, self._need, strict=True):
            stock = stock_after(rules.keep, min(stock, _MOST_STOCK), most if produces else 0, need)
            if stock < -1e-6:
                return False
        return True

    def _costs(self, patterns: Sequence[Pattern]) -> list[float]:
        """Of making the need as late as can be. What the plant has no room for waits at the customers."""
        instance, rules, plant = self._instance, self._instance.rules, self._instance.sites[0]
        produces, unit_cost = (
            np.array(patterns),
            self._instance.production.unit_cost
            + self._instance.production.worker_cost / self._instance.production.per_worker,
        )
        room = plant.storage + np.maximum(0, instance.terms.ceiling[1:]).sum(axis=0)
        dearer = max(0.0, instance.sites.holding[1:].mean() - plant.holding)
        cost, ahead, unmet = (
            self._instance.production.setup_cost * produces.sum(axis=1),
            np.zeros(len(produces)),
            np.zeros(len(produces)),
        )
        for period in reversed(range(instance.horizon)):
            held = np.minimum(ahead, room[period])
            made = np.minimum(
                held + self._need[period], np.where(produces[:, period], instance.periods.most[period], 0)
            )
            cost += unit_cost * made + plant.holding * held + dearer * np.maximum(0, held - plant.storage)
            unmet += ahead - held
            ahead = np.minimum(_MOST_STOCK, (held + self._need[period] - made) / max(rules.keep, 1 / _MOST_STOCK))
        unmet += np.maximum(0, ahead - plant.opening)
        cost[unmet > 1e-6] += rules.shortage * unmet[unmet > 1e-6]
        return list(cost)

    def _tidy(self, pattern: Pattern) -> Pattern:
        periods = self._instance.periods
        return tuple(((np.array(pattern) | (periods.least > 0)) & (periods.most > 0)).tolist())


def _neighbours(pattern: Pattern) -> Iterator[Pattern]:
    """Add or drop a lot, move one by a period, or move all those from some period on."""
    for period, produces in enumerate(pattern):
        before, after = pattern[:period], pattern[period + 1 :]
        yield (*before, not produces, *after)
        if after and after[0] != produces:
            yield (*before, after[0], produces, *after[1:])
        if produces and after:
            yield (*before, False, produces, *after[:-1])
        if produces and before and not before[-1]:
            yield (*before[:-1], produces, *after, False)
