"""What a worker tells the coordinator and the other workers, and the best plan that it knows of."""

import math
import time
from collections.abc import Callable

from freshroute.solver.data.solution import Solution
from freshroute.solver.data.task import Bound, Found, Handover, Round, Task, evaluating_seconds
from freshroute.solver.processes.messages import Link

_SECONDS_BETWEEN_PLANS = 0.25


class Outbox:
    def __init__(self, task: Task, link: Link) -> None:
        self._link, self._worker, self._workers = link, task.worker, task.settings.worker_count
        self._task = task
        self._repeatable = task.settings.iteration_limit is not None
        self._alone = self._repeatable and task.settings.worker_count == 1
        # The coordinator evaluates each plan in Python, on a core that a worker could use.
        self._pause = _SECONDS_BETWEEN_PLANS + 10 * evaluating_seconds(task.case)
        self._next_plan = 0.0
        self._best: Found | None = None

    @property
    def leader(self) -> Found | None:
        """The best plan of any worker. A run that repeats ignores the coordinator, whose answer comes when it will."""
        accepted = [] if self._alone else self._link.received(Found)
        return min(filter(None, (*accepted, self._best)), default=None)

    def wants(self, value: float, at_once: bool) -> bool:
        """Whether a plan of the search is worth reading out and sending."""
        due = at_once or self._repeatable or time.monotonic() >= self._next_plan
        return due and value < (self._best.value if self._best else math.inf)

    def send_searched(self, found: Found) -> None:
        self._best, self._next_plan = found, time.monotonic() + self._pause
        self._link.send(found)

    def send_modelled(self, found: Found | None) -> None:
        """A model's tolerances may let an invalid plan through, so it leads only once the coordinator accepts it."""
        if found is not None:
            self._link.send(found)

    def send_judged(self, found: Found | None) -> None:
        """For a solution that has passed the evaluator."""
        if found is not None and self.wants(found.value, at_once=True):
            self.send_searched(found)

    def for_routes(self, on_better: Callable[[Solution], None], shared: bool = True) -> "RoutesOutbox":
        return RoutesOutbox(self._task, self._link, on_better, shared)

    def exchange(self, stage: str, found: Found | None, patience: float) -> dict[int, Found | None]:
        """What each worker has at this stage, without the workers that take over `patience` seconds to get there."""
        stage += str(max((order.number for order in self._link.received(Round)), default=""))
        self._link.send(Handover(stage, self._worker, found))
        deadline = time.monotonic() + patience
        while True:
            others = {other.worker: other.found for other in self._link.received(Handover) if other.stage == stage}
            if len(others) == self._workers - 1 or time.monotonic() > deadline:
                return others | {self._worker: found}
            time.sleep(0.002)

    def send_bound(self, cost: float) -> None:
        self._link.send(Bound(cost))


class RoutesOutbox(Outbox):
    """For routes that have no goods yet. If `shared` they go to the other workers, but never to the coordinator."""

    def __init__(self, task: Task, link: Link, on_better: Callable[[Solution], None], shared: bool) -> None:
        super().__init__(task, link)
        self._on_better, self._alone = on_better, self._alone or not shared

    @property
    def leader(self) -> Found | None:
        others = (other.found for other in self._link.received(Handover) if other.stage == "routes" and not self._alone)
        return min(filter(None, (*others, self._best)), default=None)

    def send_searched(self, found: Found) -> None:
        self._best, self._next_plan = found, time.monotonic() + self._pause
        if not self._alone:
            self._link.send(Handover("routes", self._worker, found))
        self._on_better(found.solution)

    def forget(self) -> None:
        """The instance has been corrected, so what was best may no longer be valid."""
        self._best = None
