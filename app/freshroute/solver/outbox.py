"""What a lane tells the hub and the other lanes, and the best plan that it knows of."""

import math
import time

from freshroute.solver.task import Bound, Found, Link, Piece, Task

_SECONDS_BETWEEN_PLANS = 0.25


class Outbox:
    def __init__(self, task: Task, link: Link) -> None:
        self._link, self._lane, self._lanes = link, task.lane, task.lanes
        self._repeatable = task.iterations is not None
        self._alone = self._repeatable and task.lanes == 1
        # The hub evaluates each plan in Python, on a core that a lane could use.
        self._pause = _SECONDS_BETWEEN_PLANS + 5e-4 * len(task.case.customers) * len(task.case.periods)
        self._next_plan = 0.0
        self._best: Found | None = None

    @property
    def leader(self) -> Found | None:
        """The best plan of any lane. When the hub's answer comes is chance, so a run that repeats ignores it."""
        accepted = None if self._alone else self._link.best_elsewhere()
        return min(filter(None, (accepted, self._best)), default=None)

    def wants(self, value: float, at_once: bool) -> bool:
        """Whether a plan of the search is worth reading out and sending."""
        due = at_once or self._repeatable or time.monotonic() >= self._next_plan
        return due and value < (self._best.value if self._best else math.inf)

    def send_searched(self, found: Found) -> None:
        self._best, self._next_plan = found, time.monotonic() + self._pause
        self._link.send(found)

    def send_modelled(self, found: Found | None) -> None:
        """A model's tolerances may let an invalid plan through, so it leads only once the hub accepts it."""
        if found is not None:
            self._link.send(found)

    def exchange(self, stage: str, found: Found | None, patience: float) -> dict[int, Found | None]:
        """What each lane has at this stage, without the lanes that take over `patience` seconds to get there."""
        self._link.send(Piece(stage, self._lane, found))
        deadline = time.monotonic() + patience
        while True:
            others = {piece.lane: piece.found for piece in self._link.pieces() if piece.stage == stage}
            if len(others) == self._lanes - 1 or time.monotonic() > deadline:
                return others | {self._lane: found}
            time.sleep(0.002)

    def send_bound(self, cost: float) -> None:
        self._link.send(Bound(cost))
