"""What one solver process does. All workers search; the last one also looks for bounds and proofs.

Numba and OR-Tools each take a moment to load, so a worker imports them only as it needs them.
"""

import time
from typing import TYPE_CHECKING

from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.instance import Instance
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import Solution, solution_of
from freshroute.solver.data.task import Ready, Round, RoundEnded, Task
from freshroute.solver.processes.messages import Link
from freshroute.solver.rounds import first_round_seconds
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.outbox import Outbox
from freshroute.solver.steadiness import Trouble, trouble_with

if TYPE_CHECKING:
    from freshroute.solver.products.planning import RangePlanner
    from freshroute.solver.search.improving import Improver

_LEAST_SHARE_LEFT = 0.1  # of the time limit, after starting up
_PROVING_SECONDS = 4.0  # what the models take their shares of, where rounds are shorter
_LONGEST_WAIT = 600.0


def run_worker(link: Link, task: Task) -> None:
    _Worker(link, task).run()


class _Worker:
    def __init__(self, link: Link, task: Task) -> None:
        self._link, self._task, self._settings = link, task, task.settings
        self._instance, self._outbox = instance_of(task.case, task.settings.start), Outbox(task, link)
        self._start = solution_of(task.case, task.settings.start) if task.settings.start else None
        self._budget = Budget(task.deadline, task.settings.iteration_limit)
        self._proves = task.worker == task.settings.worker_count - 1 and task.leader is None

    def run(self) -> None:
        task, budget, alone = self._task, self._budget, self._settings.worker_count == 1
        if not alone and self._listing_shows_no_plan(budget):
            return
        from freshroute.solver.search.compiling import compile_search

        budget.excuse(waited := compile_search(self._link, self._plan_meanwhile))
        if not self._instance.goods.plain:
            import freshroute.solver.products.planning  # noqa: F401
        start_up = max(0.0, time.monotonic() - waited - task.sent) * (task.leader is None)
        self._link.send(Ready())
        last_moment = budget.deadline + self._settings.overtime + start_up
        if self._settings.until_settled:
            self._work_in_rounds(last_moment - start_up)
            return
        if start_up and budget.seconds_left < _LEAST_SHARE_LEFT * self._settings.time_limit:
            budget.excuse(start_up)
        self._work(budget)
        if self._outbox.leader is None and last_moment > budget.deadline and not budget.repeatable:
            self._work(Budget(last_moment, None))

    def _work(self, budget: Budget) -> "Improver | RangePlanner | None":
        """Returns what improved the plan, if anything did."""
        improver = self._first_plan(budget, self._outbox)
        if improver is None or (self._settings.worker_count == 1 and self._listing_shows_no_plan(budget)):
            return None
        if self._proves and self._outbox.leader is None:
            from freshroute.solver.search.proving import disprove

            if disprove(self._instance, budget, self._outbox):
                return None
        if self._task.leader:
            improver.improve_again(budget)
        else:
            improver.improve()
        return improver

    def _first_plan(self, budget: Budget, outbox: Outbox) -> "Improver | RangePlanner | None":
        """Returns what can improve on it; None after a repair."""
        task, plan = self._task, self._settings.start
        if self._start and plan and self._settings.goal.change_price:
            _repair(task, self._instance, self._start, trouble_with(task.case, plan), budget, outbox)
            if outbox.leader:
                return None
        improver = _improver(task, self._instance, budget, outbox)
        improver.find_first_plan(task.leader.solution if task.leader else self._start)
        return improver

    def _plan_meanwhile(self) -> None:
        if self._task.worker == 0 and not self._budget.repeatable and self._outbox.leader is None:
            self._first_plan(Budget(time.monotonic() + _LONGEST_WAIT, None), Outbox(self._task, self._link))

    def _work_in_rounds(self, last_moment: float) -> None:
        """The first is timed from now, and the coordinator orders the others. It ends this process after the last."""
        first = Round(0, min(last_moment, time.monotonic() + first_round_seconds(self._task.case)))
        improver, done = None, -1
        while True:
            latest = max((first, *self._link.received(Round)))
            if latest.number == done:
                time.sleep(0.005)
                continue
            budget = Budget(latest.deadline, self._settings.iteration_limit)
            if improver and self._outbox.leader:
                improver.improve_again(budget)
            elif not (improver := self._work(budget)):
                return
            self._link.send(RoundEnded(done := latest.number, self._task.worker))

    def _listing_shows_no_plan(self, budget: Budget) -> bool:
        settings = self._settings
        if not (self._proves and settings.goal == Goal() and settings.lists_routes):
            return False
        from freshroute.solver.search.proving import bound_by_listing

        if settings.until_settled:
            budget = Budget(min(self._task.deadline, time.monotonic() + _PROVING_SECONDS), settings.iteration_limit)
        return bound_by_listing(self._instance, budget, self._outbox, settings.worker_count > 1)


def _improver(task: Task, instance: Instance, budget: Budget, outbox: Outbox) -> "Improver | RangePlanner":
    from freshroute.solver.search.improving import Improver
    from freshroute.solver.search.kernel_search import Search

    if instance.goods.plain:
        return Improver(Search(instance, task.settings.goal, task.seed), budget, outbox, task)
    from freshroute.solver.products.planning import RangePlanner

    return RangePlanner(instance, budget, outbox, task)


def _repair(task: Task, instance: Instance, start: Solution, trouble: Trouble, budget: Budget, outbox: Outbox) -> None:
    from freshroute.solver.search.kernel_search import Search
    from freshroute.solver.search.repairing import note_usual, repair

    if not instance.goods.plain:
        from freshroute.solver.products.planning import RangePlanner

        RangePlanner(instance, budget, outbox, task).repair(start, trouble)
        return
    note_usual(instance, start)
    search = Search(instance, task.settings.goal, task.seed)

    repair(search, start, trouble.periods, budget.part(0.7))
    if outbox.wants(search.best_value, at_once=True):
        outbox.send_searched(search.best())
