"""Chooses the periods that produce. One setup changes too much for a small move, so whole patterns are raced."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from freshroute.solver.annealer import Annealer
from freshroute.solver.problem import Problem, Table
from freshroute.solver.task import Draft

Pattern = tuple[bool, ...]

_WARM = 0.15
_CREDIT = 0.8
_MOST_EVEN_PATTERNS = 16
_FINALISTS = 8


class Entrant(NamedTuple):
    value: float
    pattern: Pattern
    draft: Draft


class SetupRace:
    def __init__(self, annealer: Annealer) -> None:
        self._annealer, self._search, self._budget = annealer, annealer.search, annealer.budget
        self._problem = annealer.search.problem
        self._need = _least_shipments(self._problem)
        self._entrants: dict[Pattern, Entrant] = {}

    def run(self, start: Draft, end: float) -> list[Entrant]:
        """The patterns worth a long run, best first, when the budget is spent up to `end`."""
        begun = self._budget.spent
        effort = (end - begun) / self._annealer.share_of(1)
        trial = int(min(effort / 60, 5 * self._problem.terms.size))
        if trial < self._problem.terms.size:
            end = begun + (end - begun) / 2
            self._search.load(start, [True] * self._problem.horizon)
            for _ in range(2):
                self._annealer.sweep(_CREDIT)
            start = self._search.current()
        self._try(self._tidy(tuple(made > 0 for made in start.production)), start, trial)
        for pattern in self._even_patterns():
            if pattern not in self._entrants and self._budget.spent < begun + 0.3 * (end - begun):
                self._try(pattern, start, trial)
        heats_end = begun + 0.6 * (end - begun) if trial >= self._problem.terms.size else end
        while self._budget.spent < heats_end and (step := self._next_neighbour()):
            self._try(*step, trial)
        field = sorted(self._entrants.values())[:_FINALISTS]
        while len(field) > 2 and self._budget.spent < end and trial >= self._problem.terms.size:
            each = (end - self._budget.spent) / self._annealer.share_of(1) / math.ceil(math.log2(len(field) / 2))
            iterations = int(min(each / len(field), 200 * self._problem.terms.size))
            field = sorted(self._try(entrant.pattern, entrant.draft, iterations) for entrant in field)
            field = field[: max(2, len(field) // 2)]
        return field

    def _try(self, pattern: Pattern, start: Draft, iterations: int) -> Entrant:
        search = self._search
        search.load(start, pattern)
        search.reset_prices()
        search.state.free_setups = False
        if pattern not in self._entrants:
            self._annealer.sweep(_CREDIT)
        if iterations >= self._problem.terms.size:
            self._annealer.cool_for(iterations, _WARM, credit=_CREDIT / 2)
            self._annealer.mend()
        search.state.free_setups = True
        # Too short a trial to fill the trips is judged with the credit for their empty room.
        if iterations >= self._problem.terms.size and math.isfinite(search.best_value):
            entrant = Entrant(search.best_value, pattern, search.best().draft)
        else:
            entrant = Entrant(search.state.current, pattern, search.current())
        self._entrants[pattern] = entrant
        return entrant

    def _next_neighbour(self) -> tuple[Pattern, Draft] | None:
        for entrant in sorted(self._entrants.values()):
            tidied = dict.fromkeys(self._tidy(pattern) for pattern in _neighbours(entrant.pattern))
            untried = [pattern for pattern in tidied if pattern not in self._entrants]
            for index in self._search.random.permutation(len(untried)):
                if self._can_supply(untried[index]):
                    return untried[index], entrant.draft
        return None

    def _even_patterns(self) -> Iterator[Pattern]:
        """For each number of lots, those that share the need most evenly."""
        horizon, running = self._problem.horizon, np.maximum(0, np.cumsum(self._need) - self._problem.sites[0].opening)
        counts = np.unique(np.geomspace(1, horizon, _MOST_EVEN_PATTERNS).round().astype(int))
        for count in self._search.random.permutation(range(1, horizon + 1) if horizon <= 24 else counts):
            starts = set(np.searchsorted(running, running[-1] * np.arange(count) / count, side="right").tolist())
            pattern = self._tidy(tuple(period in starts for period in range(horizon)))
            if self._can_supply(pattern):
                yield pattern

    def _tidy(self, pattern: Pattern) -> Pattern:
        periods = self._problem.periods
        return tuple(((np.array(pattern) | (periods.least > 0)) & (periods.most > 0)).tolist())

    def _can_supply(self, pattern: Pattern) -> bool:
        """Whether these lots at full capacity could meet the need, were storage no bar."""
        rules, stock = self._problem.rules, self._problem.sites[0].opening
        if math.isfinite(rules.shortage):
            return True
        for produces, most, need in zip(pattern, self._problem.periods.most, self._need, strict=True):
            stock = rules.keep * min(stock, 1e15) + (most if produces else 0) - need
            if stock < -1e-6:
                return False
        return True


def _least_shipments(problem: Problem) -> Table:
    """What each period ships if every customer is served just in time."""
    stock, shipped = problem.sites.opening.copy(), np.zeros(problem.horizon)
    for period in range(problem.horizon):
        stock = problem.rules.keep * stock - problem.terms.demand[:, period]
        shipped[period] = np.maximum(0, problem.sites.safety - stock)[1:].sum()
        stock = np.maximum(stock, problem.sites.safety)
    return shipped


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
