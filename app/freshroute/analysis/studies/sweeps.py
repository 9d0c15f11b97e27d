"""Plans a case at several values of one input, side by side."""

import platform
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import replace
from typing import NamedTuple

from freshroute import scratch, solver
from freshroute.analysis.studies.factors import checked_values, factor_named
from freshroute.analysis.studies.point_job import STOPPED, Lease, PointAnswer, PointJob, plan_point
from freshroute.analysis.studies.sweep_results import Outcome, Sweep, SweepPoint
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.editing.plan_edits import unlock_all
from freshroute.model.editing.plan_fitting import fit_plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import exceeds
from freshroute.model.validation.mistakes import plan_problems, require_valid
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.memory import workers_for
from freshroute.solver.processes.children import COMPILING
from freshroute.text.translation import tr

_TICK = 0.1
_SECONDS_TO_STOP = 2.0


class SweepProgress(NamedTuple):
    """`share` runs from 0 to 1; `message` says what the study waits for, if anything."""

    sweep: Sweep
    share: float
    message: str = ""


def run_sweep(
    case: Case,
    factor: str,
    values: Sequence[float],
    *,
    time_limit: float = 10.0,
    seed: int = 0,
    workers: int | None = None,
    start: Plan | None = None,
    executor: Executor | None = None,
    on_progress: Callable[[SweepProgress], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Sweep:
    """Find the cheapest plan at each value, in at most `time_limit` seconds each.

    Each point is one task for `executor`, which is left open; without one, `workers` solver processes share the points.
    Every point goes on from `start`, without its locks. Both callbacks are called on the calling thread.
    """
    settings = RunSettings(time_limit=time_limit, seed=seed, workers=workers, start=start)
    settings.require_valid(case)
    settings = replace(settings, workers=workers_for(case, settings))
    varied = factor_named(case, factor)
    points = tuple(SweepPoint(value=value, case=varied.case_at(value)) for value in checked_values(varied, values))
    for point in points:
        require_valid(point.case)
    run = _SweepRun(Sweep(case=case, factor=varied, points=points, time_limit=time_limit), on_progress, should_stop)
    with ExitStack() as stack:
        each = 1
        if executor is None:
            solver.prepare(lambda: on_progress(SweepProgress(run.sweep, 0.0, tr(COMPILING))), should_stop)
            # Threads are enough: each only follows the solver's own processes.
            executor = stack.enter_context(ThreadPoolExecutor(min(settings.worker_count, len(points)), "study"))
            each = max(1, settings.worker_count // len(points))
        lease = Lease(platform.node(), scratch.new_folder())
        stack.callback(run.end, lease)
        for index, point in enumerate(points):
            begin = start and fit_plan(unlock_all(start), case, point.case)
            job = PointJob(case=point.case, settings=replace(settings, start=begin, workers=each), lease=lease)
            run.submit(index, executor, job)
        run.follow()
    return run.finish()


class _SweepRun:
    def __init__(
        self, sweep: Sweep, on_progress: Callable[[SweepProgress], None], should_stop: Callable[[], bool]
    ) -> None:
        self.sweep, self._on_progress, self._should_stop = sweep, on_progress, should_stop
        self._pending: dict[Future[PointAnswer], int] = {}
        self._running_since: dict[Future[PointAnswer], float] = {}

    def submit(self, index: int, executor: Executor, job: PointJob) -> None:
        if not self._should_stop():
            self._pending[executor.submit(plan_point, job)] = index

    def follow(self) -> None:
        while self._pending and not self._should_stop():
            wait(self._pending, _TICK, FIRST_COMPLETED)
            self._collect()
            self._on_progress(SweepProgress(self.sweep, self._share()))

    def end(self, lease: Lease) -> None:
        """Waiting points never start, and running ones hand in the best that they have."""
        running = [future for future in self._pending if not future.cancel()]
        scratch.remove_folder(lease.folder)
        wait(running, _SECONDS_TO_STOP)

    def finish(self) -> Sweep:
        self._collect()
        for index, point in enumerate(self.sweep.points):
            if point.outcome is Outcome.WAITING:
                self._take(index, STOPPED)
        return self.sweep

    def _collect(self) -> None:
        for future in [future for future in self._pending if future.done()]:
            self._take(self._pending.pop(future), _answer_of(future))

    def _take(self, index: int, answer: PointAnswer) -> None:
        points = list(self.sweep.points)
        evaluation = evaluate(points[index].case, answer.plan) if answer.plan else None
        new = replace(points[index], outcome=answer.outcome, plan=answer.plan, evaluation=evaluation, why=answer.why)
        for position, other in enumerate(points):
            points[position], new = _with_better_plan(other, answer.plan), _with_better_plan(new, other.plan)
        points[index] = new
        self.sweep = replace(self.sweep, points=tuple(points))

    def _share(self) -> float:
        now, total = time.monotonic(), len(self.sweep.points)
        spent = (now - self._running_since.setdefault(future, now) for future in self._pending if future.running())
        return (total - len(self._pending) + sum(min(0.95, s / self.sweep.time_limit) for s in spent)) / total


def _answer_of(future: Future[PointAnswer]) -> PointAnswer:
    if future.cancelled():
        return STOPPED
    if error := future.exception():  # one lost worker must not cost the other points
        return PointAnswer(Outcome.FAILED, why=str(error) or type(error).__name__)
    return future.result()


def _with_better_plan(point: SweepPoint, plan: Plan | None) -> SweepPoint:
    """Points lend each other their plans, so that by chance alone a looser limit or a lower price never costs more."""
    if plan is None or point.outcome not in (Outcome.FEASIBLE, Outcome.UNKNOWN) or plan_problems(point.case, plan):
        return point
    evaluation = evaluate(point.case, plan)
    if not evaluation.valid or (point.evaluation and not exceeds(point.evaluation.robust_cost, evaluation.robust_cost)):
        return point
    plan = replace(plan, lower_bound=point.plan.lower_bound if point.plan else None)
    return replace(point, outcome=Outcome.FEASIBLE, plan=plan, evaluation=evaluation, why="")
