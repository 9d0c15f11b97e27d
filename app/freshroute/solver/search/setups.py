"""Chooses the periods that produce. One setup changes too much for a small move, so whole patterns are raced."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from freshroute.solver.data.solution import Solution
from freshroute.solver.search.annealer import Annealer
from freshroute.solver.search.patterns import Pattern, Patterns

_WARM = 0.15
_CREDIT = 0.8
_FINALISTS = 8
_DRIVING_WEIGHT = 0.5


class Entrant(NamedTuple):
    value: float
    pattern: Pattern
    solution: Solution


class SetupRace:
    def __init__(self, annealer: Annealer) -> None:
        self._annealer, self._search, self._budget = annealer, annealer.search, annealer.budget
        self._instance = annealer.search.instance
        self._patterns = Patterns(self._instance)
        self._entrants: dict[Pattern, Entrant] = {}

    def run(self, start: Solution, end: float) -> list[Entrant]:
        """The patterns worth a long run, best first, when the budget is spent up to `end`."""
        begun = self._budget.spent
        effort = (end - begun) / self._annealer.share_of(1)
        trial = int(min(effort / 60, 5 * self._instance.terms.size))
        if trial < self._instance.terms.size:
            end = begun + (end - begun) / 2
            self._search.load(start, [True] * self._instance.horizon)
            for _ in range(2):
                self._annealer.sweep(_CREDIT)
            start = self._search.current()
        self._try(self._patterns.of(start.production), start, trial)
        for pattern in self._patterns.even(self._search.random):
            if pattern not in self._entrants and self._budget.spent < begun + 0.3 * (end - begun):
                self._try(pattern, start, trial)
        heats_end = begun + 0.6 * (end - begun) if trial >= self._instance.terms.size else end
        while self._budget.spent < heats_end and (step := self._next_neighbour()):
            self._try(*step, trial)
        field = sorted(self._entrants.values())[:_FINALISTS]
        while len(field) > 2 and self._budget.spent < end and trial >= self._instance.terms.size:
            each = (end - self._budget.spent) / self._annealer.share_of(1) / math.ceil(math.log2(len(field) / 2))
            iterations = int(min(each / len(field), 200 * self._instance.terms.size))
            field = sorted(self._try(entrant.pattern, entrant.solution, iterations) for entrant in field)
            field = field[: max(2, len(field) // 2)]
        return field

    def run_shortlist(self, start: Solution, end: float) -> list[Entrant]:
        """The same for a case with many trips in every period, whose driving depends little on the pattern."""
        budget, present = self._budget, self._patterns.of(start.production)
        listed_by = budget.spent + (end - budget.spent) / 3
        shortlist = self._patterns.cheapest(present, _FINALISTS - 1, lambda: budget.spent < listed_by)
        # The list knows nothing of the fleet or CO2, so the pattern that the search came to always takes part.
        field = [Entrant(math.inf, pattern, start) for pattern in dict.fromkeys([*shortlist, present])]
        while len(field) > 1 and budget.spent < end:
            each = (end - budget.spent) / self._annealer.share_of(1) / math.ceil(math.log2(len(field)))
            iterations = int(each / len(field))
            field = sorted(self._try_warm(entrant, iterations) for entrant in field if budget.spent < end) or field
            field = field[: (len(field) + 1) // 2]
        return field

    def _try_warm(self, entrant: Entrant, iterations: int) -> Entrant:
        """Much of what the trips cost after a short run is luck, so they count less than the rest."""
        search, w = self._search, self._search.w
        with self._held_to(entrant.pattern, entrant.solution):
            if math.isinf(entrant.value):  # its trips are still those of another pattern
                for _ in range(2):
                    self._annealer.sweep(_CREDIT)
            self._annealer.cool_for(max(1, iterations), _WARM, _WARM, _CREDIT, credit_fades=False)
        driving = w.totals.trip_cost - w.tuning.room_credit * w.totals.empty_room_cost
        return Entrant(w.progress.current - (1 - _DRIVING_WEIGHT) * driving, entrant.pattern, search.current())

    def _try(self, pattern: Pattern, start: Solution, iterations: int) -> Entrant:
        search = self._search
        with self._held_to(pattern, start):
            if pattern not in self._entrants:
                self._annealer.sweep(_CREDIT)
            if iterations >= self._instance.terms.size:
                self._annealer.cool_for(iterations, _WARM, credit=_CREDIT / 2)
                self._annealer.mend()
        # Too short a trial to fill the trips is judged with the credit for their empty room.
        if iterations >= self._instance.terms.size and math.isfinite(search.best_value):
            entrant = Entrant(search.best_value, pattern, search.best().solution)
        else:
            entrant = Entrant(search.w.progress.current, pattern, search.current())
        self._entrants[pattern] = entrant
        return entrant

    @contextmanager
    def _held_to(self, pattern: Pattern, start: Solution) -> Iterator[None]:
        """Inside, the search works on `start` and may not change which periods produce."""
        self._search.load(start, pattern)
        self._search.reset_prices()
        self._search.w.needs.free_setups = False
        yield
        self._search.w.needs.free_setups = True

    def _next_neighbour(self) -> tuple[Pattern, Solution] | None:
        for entrant in sorted(self._entrants.values()):
            untried = [pattern for pattern in self._patterns.near(entrant.pattern) if pattern not in self._entrants]
            for index in self._search.random.permutation(len(untried)):
                if self._patterns.can_supply(untried[index]):
                    return untried[index], entrant.solution
        return None
