"""Case in, plans out."""

import math
import os
import queue
import time
from collections.abc import Callable

from freshroute.model.case import Case
from freshroute.model.plan import Plan
from freshroute.model.problems import InputError, Problem
from freshroute.model.validation import plan_problems, require_valid
from freshroute.solver.children import Child, Ended, Job
from freshroute.solver.hub import Hub
from freshroute.solver.results import Progress, SolveResult
from freshroute.solver.task import Compiling, Goal, Task

_MOST_DEFAULT_WORKERS = 8
MOST_WORKERS = 64


def solve(
    case: Case,
    *,
    time_limit: float = 30.0,
    seed: int = 0,
    workers: int | None = None,
    iteration_limit: int | None = None,
    start: Plan | None = None,
    freshness_weight: float = 0.0,
    freshness_floor: float = 0.0,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> SolveResult:
    """Search for the valid plan with the least robust cost, for at most `time_limit` seconds.

    `start` is a plan to go on from; it may break rules, and its locks are kept. `freshness_weight` is what one point
    of freshness is worth in money, and `freshness_floor` the least freshness to accept. With one worker, a run that
    ends on its `iteration_limit` repeats exactly. Both callbacks are called on the calling thread.
    """
    goal = Goal(freshness_weight, freshness_floor)
    task = task_for(case, goal, time_limit, seed, workers, iteration_limit, start)
    return Hub(task, on_progress or (lambda _: None), should_stop or (lambda: False)).run()


def task_for(
    case: Case,
    goal: Goal,
    time_limit: float,
    seed: int,
    workers: int | None,
    iteration_limit: int | None,
    start: Plan | None,
) -> Task:
    began = time.monotonic()
    require_valid(case)
    if start is not None and (problems := plan_problems(case, start)):
        raise InputError(problems, "The plan to start from")
    lanes = default_workers() if workers is None else workers
    wrong = [
        Problem(must, field=name)
        for name, right, must in (
            ("time limit", 0 < time_limit < math.inf, "must be a number of seconds above 0"),
            ("workers", 1 <= lanes <= MOST_WORKERS, f"must be from 1 to {MOST_WORKERS}"),
            ("iteration limit", iteration_limit is None or iteration_limit > 0, "must be above 0"),
            ("freshness weight", 0 <= goal.freshness_weight < math.inf, "must be 0 or more"),
            ("freshness floor", 0 <= goal.freshness_floor < math.inf, "must be 0 or more"),
        )
        if not right
    ]
    if wrong:
        raise InputError(wrong)
    return Task(
        case=case,
        start=start,
        goal=goal,
        seed=seed % 2**63,
        lane=0,
        lanes=lanes,
        deadline=began + time_limit,
        iterations=iteration_limit,
    )


def prepare(on_compiling: Callable[[], None] = lambda: None, should_stop: Callable[[], bool] = lambda: False) -> None:
    """Compile the search now, if the cache lacks it, so that no run has to wait for that."""
    inbox: queue.Queue[tuple[Child, object]] = queue.Queue()
    child = Child(Job("freshroute.solver.compiling", "compile_job"), inbox)
    try:
        while not should_stop():
            try:
                _, message = inbox.get(timeout=0.1)
            except queue.Empty:
                continue
            if isinstance(message, Ended):
                return
            if isinstance(message, Compiling) and message.busy:
                on_compiling()
    finally:
        child.end()


def default_workers() -> int:
    """One for each core that this process may use, up to a limit."""
    allowed = getattr(os, "sched_getaffinity", None)
    return min(len(allowed(0)) if allowed else os.cpu_count() or 1, _MOST_DEFAULT_WORKERS)
