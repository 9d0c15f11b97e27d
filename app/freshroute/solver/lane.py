"""What one solver process does with its time. All lanes search; the last one first looks for bounds and proofs."""

import math
import time
from typing import TYPE_CHECKING

from freshroute.solver.budget import Budget
from freshroute.solver.drafts import draft_of
from freshroute.solver.problem import problem_of
from freshroute.solver.task import Bound, Compiling, Draft, Found, Link, Task

if TYPE_CHECKING:
    from freshroute.solver.annealer import Annealer

_HOT, _WARM = 0.5, 0.15
_ROUND_EFFORT = 3000  # iterations for each customer and period, past which a fresh round gains more
_RACE_SHARE = 0.35
_PROOF_SHARE = 0.4
_POLISH_SHARE = 0.03
_MOST_STOPS_POLISHED = 1500


class Lane:
    def __init__(self, task: Task, link: Link) -> None:
        self._task, self._link = task, link
        self._problem = problem_of(task.case, task.start)
        self._budget = Budget(task.deadline, task.iterations)
        self._best: Found | None = None
        self._next_report = 0.0
        self._annealer: Annealer

    def run(self) -> None:
        proves = self._task.lane == self._task.lanes - 1
        if proves and self._task.lanes > 1 and self._prove():
            return
        self._annealer = self._start_search()
        self._first_plan()
        if proves and self._task.lanes == 1 and self._prove():
            return
        if proves and self._leader() is None and self._disprove():
            return
        self._improve()

    def _start_search(self) -> "Annealer":
        # Numba and OR-Tools each take a moment to load, so a lane loads them only as it needs them.
        from freshroute.solver.annealer import Annealer
        from freshroute.solver.compiling import compile_search
        from freshroute.solver.search import Search

        self._budget.excuse(compile_search(lambda busy: self._link.send(Compiling(busy))))
        search = Search(self._problem, self._task.goal, self._task.seed * 1009 + self._task.lane)
        return Annealer(search, self._budget, self._report)

    def _first_plan(self) -> None:
        annealer, start = self._annealer, self._task.start
        if start is not None:
            annealer.search.load(draft_of(self._task.case, start), [True] * self._problem.horizon)
        if math.isinf(annealer.search.best_value):
            annealer.sweep(strict=True)
            annealer.sweep(strict=True)
        annealer.cool_for(int(min(20 * self._problem.terms.size, 0.02 / annealer.share_of(1))), _WARM)
        self._report(at_once=True)

    def _improve(self) -> None:
        annealer, budget, search = self._annealer, self._budget, self._annealer.search
        if search.state.free_setups:
            from freshroute.solver.setups import SetupRace

            start = self._best.draft if self._best else search.current()
            field = SetupRace(annealer).run(start, budget.spent + _RACE_SHARE * (1 - budget.spent))
            search.load(field[0].draft, field[0].pattern)
        polish = _POLISH_SHARE if self._can_polish(search.current()) else 0.0
        while (left := 1 - budget.spent) > polish:
            rounds = max(1, int(left / (annealer.share_of(_ROUND_EFFORT * self._problem.terms.size) + polish)))
            annealer.cool_until(budget.spent + left / rounds - polish, _HOT)
            self._report(at_once=True)
            if polish:
                self._polish()
            if rounds == 1:
                break
            search.load(search.current() if (leader := self._leader()) is None else leader.draft)
            search.reset_prices()
        if leader := self._leader():
            search.load(leader.draft)
        annealer.cool_until(1.0, 0.02)
        self._report(at_once=True)

    def _can_polish(self, draft: Draft) -> bool:
        return self._task.goal.cost_only and sum(len(trip.sites) for trip in draft.trips) <= _MOST_STOPS_POLISHED

    def _polish(self) -> None:
        from freshroute.solver.mip.route_model import requantify

        search = self._annealer.search
        valid = math.isfinite(search.best_value)
        draft = search.best().draft if valid else search.current()
        self._offer(requantify(self._problem, draft, self._budget.seconds(_POLISH_SHARE), valid))

    def _prove(self) -> bool:
        """Bound the cost of a case small enough to list its routes. Returns whether that settled the case."""
        from freshroute.solver.mip.proof import can_list_routes, tightening_models
        from freshroute.solver.mip.route_model import requantify

        if not self._task.goal.cost_only or not can_list_routes(self._problem):
            return False
        for model in tightening_models(self._problem):
            leader = self._leader()
            found, bound = model.solve(self._budget.seconds(_PROOF_SHARE), leader.draft if leader else None)
            self._link.send(Bound(bound))
            if found is None:
                return bound == math.inf
            self._offer(found if model.exact else requantify(self._problem, found.draft, self._budget.seconds(0.05), False))
            if found.value > bound + 1e-6 * abs(bound):
                break
        return False

    def _disprove(self) -> bool:
        from freshroute.solver.mip.supply import cannot_be_supplied

        if cannot_be_supplied(self._problem, self._budget.seconds(_PROOF_SHARE)):
            self._link.send(Bound(math.inf))
            return True
        return False

    def _leader(self) -> Found | None:
        """The best plan of any lane."""
        elsewhere = self._link.best_elsewhere()
        return elsewhere if elsewhere and (self._best is None or elsewhere.value < self._best.value) else self._best

    def _report(self, at_once: bool = False) -> None:
        search = self._annealer.search
        if search.best_value < (self._best.value if self._best else math.inf) and (
            at_once or self._budget.repeatable or time.monotonic() >= self._next_report
        ):
            self._offer(search.best())
            # The hub evaluates each plan in Python, on a core that a lane could use.
            self._next_report = time.monotonic() + 0.25 + 5e-4 * self._problem.terms.size

    def _offer(self, found: Found | None) -> None:
        if found and (self._best is None or found.value < self._best.value):
            self._best = found
            self._link.send(found)


def run_lane(link: Link, task: Task) -> None:
    Lane(task, link).run()
