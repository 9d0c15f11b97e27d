"""Follows the scouts that explore a front: gives each its next order, and gathers their plans in one archive."""

import queue
import time
from collections.abc import Callable
from dataclasses import dataclass

from freshroute.analysis.tradeoff.aiming import Aimer, Focus
from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.model.case import Case
from freshroute.model.plan import Plan
from freshroute.solver.children import Child, Ended, Job
from freshroute.solver.front.archive import Archive, spread
from freshroute.solver.front.orders import Catch, Idle, Order
from freshroute.solver.hub import COMPILING
from freshroute.solver.task import Compiling, Crash

_TICK = 0.25
_SEARCHES = {"front": 24, "balanced": 16, "freshness": 3}  # of all scouts together, where each takes its whole share


@dataclass(frozen=True, slots=True, kw_only=True)
class Expedition:
    """`locks` is the plan whose locks are kept. With `iterations`, each scout counts those instead of seconds."""

    case: Case
    locks: Plan | None
    focus: Focus
    seed: int
    scouts: int
    seconds: float
    iterations: int | None
    most_kept: int


class Explorer:
    def __init__(self, expedition: Expedition, archive: Archive) -> None:
        self._expedition, self._archive = expedition, archive
        self._size = len(expedition.case.customers) * len(expedition.case.periods)
        self._aimer = Aimer(expedition.focus, expedition.seed, self._size)
        self._started = time.monotonic()
        self._paused_at: float | None = None
        self._running: list[Child] = []
        self._idle: list[Child] = []
        self._orders = self._iterations = 0
        self._finished = False
        self.failure, self.stopped = "", False

    @property
    def seconds(self) -> float:
        return (self._paused_at or time.monotonic()) - self._started

    def run(self, on_progress: Callable[[str], None], should_stop: Callable[[], bool]) -> None:
        """`on_progress` gets what the run waits for, if anything."""
        expedition = self._expedition
        inbox: queue.Queue[tuple[Child, object]] = queue.Queue()
        job = Job("freshroute.solver.front.scout", "run_scout", (expedition.case, expedition.locks))
        try:
            for _ in range(expedition.scouts):
                self._running.append(Child(job, inbox))
            self._follow(inbox, on_progress, should_stop)
        except OSError as error:
            self.failure = f"The solver could not be started: {error}"
        finally:
            for scout in self._running:
                scout.end()

    def _follow(
        self,
        inbox: "queue.Queue[tuple[Child, object]]",
        on_progress: Callable[[str], None],
        should_stop: Callable[[], bool],
    ) -> None:
        reported = 0.0
        while self._running and not self._finished and self.seconds < self._expedition.seconds:
            if should_stop():
                self.stopped = True
                return
            try:
                self._handle(*inbox.get(timeout=0.02))
            except queue.Empty:
                pass
            else:
                self._give_orders()
            if time.monotonic() > reported + _TICK:
                reported = time.monotonic()
                on_progress(COMPILING if self._paused_at else "")

    def _handle(self, scout: Child, message: object) -> None:
        match message:
            case Catch(points):
                for point in points:
                    self._archive.add(point)
                kept, most = self._archive.points, self._expedition.most_kept
                if len(kept) > 1.2 * most:
                    self._archive.points = spread(kept, most, [compromise(kept)])
            case Idle(iterations):
                self._iterations += iterations
                self._idle.append(scout)
                self._resume()
            case Compiling(True) if self._paused_at is None and not self._orders:
                self._paused_at = time.monotonic()
            case Crash(details):
                self.failure = self.failure or details
            case Ended():
                self._running.remove(scout)
                self._idle = [other for other in self._idle if other is not scout]
                scout.end()

    def _resume(self) -> None:
        if self._paused_at is not None:
            self._started, self._paused_at = self._started + time.monotonic() - self._paused_at, None

    def _give_orders(self) -> None:
        while self._idle and (order := self._next_order()):
            self._idle.pop().send(order)
            self._orders += 1
        self._finished = len(self._idle) == len(self._running)

    def _next_order(self) -> Order | None:
        expedition, points = self._expedition, self._archive.points
        # The last search ends early enough for its plans to be evaluated in time.
        usable = expedition.seconds - min(0.1 + 2e-4 * self._size, 0.2 * expedition.seconds)
        counted = expedition.iterations
        spent = self.seconds / usable if counted is None else self._iterations / (counted * expedition.scouts)
        if spent >= 0.995 or self.seconds >= usable or (aim := self._aimer.next_aim(points, spent)) is None:
            return None
        share = min(expedition.scouts / _SEARCHES[expedition.focus], 1 / 3)
        share = 1 - spent if 1 - spent < 1.4 * share else share
        return Order(
            aim=aim,
            seed=expedition.seed * 100_003 + self._orders,
            deadline=self._started + usable * (spent + share if counted is None else 1),
            last_moment=self._started + usable,
            iterations=None if counted is None else max(1, round(share * counted)),
            known=tuple(point.score for point in points),
        )
