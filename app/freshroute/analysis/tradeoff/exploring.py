"""Follows the workers that explore a front: gives each its next order, and gathers their plans in one archive."""

import time
from collections.abc import Callable
from functools import partial

from freshroute.analysis.tradeoff.aiming import Aimer, Focus
from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.model.data.case import Case
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.pareto.archive import Archive, spread
from freshroute.solver.pareto.messages import Idle, NewPoints, Order
from freshroute.solver.processes.children import Child, ChildJob, Children

_SEARCHES = {"front": 24, "balanced": 16, "freshness": 3}  # of all workers together, where each takes its whole share


class Explorer:
    """The locks of `settings.start` are kept. The archive is thinned to about `most_kept` plans."""

    def __init__(self, case: Case, settings: RunSettings, focus: Focus, archive: Archive, most_kept: int) -> None:
        self._case, self._settings, self._focus = case, settings, focus
        self._archive, self._most_kept = archive, most_kept
        self._size, self._seed = len(case.customers) * len(case.periods), settings.seed % 2**32
        self._aimer = Aimer(focus, self._seed, self._size)
        self._idle: list[Child] = []
        self._orders = self._iterations = 0

    def run(self, children: Children, on_tick: Callable[[], None]) -> None:
        def goes_on() -> bool:
            return children.seconds < self._settings.time_limit and not set(children.running) <= set(self._idle)

        job = ChildJob("freshroute.solver.pareto.worker", "run_front_worker", (self._case, self._settings.start))
        children.run(
            [job] * self._settings.worker_count, goes_on, partial(self._handle, children), on_tick, lambda _: job
        )

    def _handle(self, children: Children, worker: Child, message: object) -> None:
        match message:
            case NewPoints(points):
                for point in points:
                    self._archive.add(point)
                if len(kept := self._archive.points) > 1.2 * self._most_kept:
                    self._archive.points = spread(kept, self._most_kept, [compromise(kept)])
            case Idle(iterations):
                self._iterations += iterations
                self._idle.append(worker)
        while self._idle and (order := self._next_order(children.seconds)):
            self._idle.pop().send(order)
            self._orders += 1

    def _next_order(self, seconds: float) -> Order | None:
        settings, points = self._settings, self._archive.points
        # The last search ends early enough for its plans to be evaluated in time.
        usable = settings.time_limit - min(0.1 + 2e-4 * self._size, 0.2 * settings.time_limit)
        counted = settings.iteration_limit
        spent = seconds / usable if counted is None else self._iterations / (counted * settings.worker_count)
        if spent >= 0.995 or seconds >= usable or (aim := self._aimer.next_aim(points, spent)) is None:
            return None
        share = min(settings.worker_count / _SEARCHES[self._focus], 1 / 3)
        share = 1 - spent if 1 - spent < 1.4 * share else share
        started = time.monotonic() - seconds
        return Order(
            aim=aim,
            seed=self._seed * 100_003 + self._orders,
            deadline=started + usable * (spent + share if counted is None else 1),
            last_moment=started + usable,
            iterations=None if counted is None else max(1, round(share * counted)),
            known=tuple(point.score for point in points),
        )
