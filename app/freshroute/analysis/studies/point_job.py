"""The work for one point of a sweep. All of it pickles, so any executor can run it."""

import platform
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from freshroute import solver
from freshroute.analysis import why_not
from freshroute.model.case import Case
from freshroute.model.plan import Plan
from freshroute.model.sweep import Outcome
from freshroute.solver.results import Status

_MOST_SECONDS_TO_EXPLAIN = 10.0


class Lease(NamedTuple):
    """A job may run while `folder` exists. An event would not pickle, and this also outlasts the caller's wait.

    On another machine the folder cannot be seen, so a job there runs to its time limit.
    """

    machine: str
    folder: Path

    def ended(self) -> bool:
        return self.machine == platform.node() and not self.folder.exists()


class Answer(NamedTuple):
    outcome: Outcome
    plan: Plan | None = None
    why: str = ""


STOPPED = Answer(Outcome.STOPPED, why="The study was stopped before this point had a plan.")


@dataclass(frozen=True, slots=True, kw_only=True)
class PointJob:
    case: Case
    start: Plan | None
    time_limit: float
    seed: int
    workers: int
    lease: Lease


def plan_point(job: PointJob) -> Answer:
    if job.lease.ended():
        return STOPPED
    if why_not.quick_reasons(job.case):
        return _explained(job, proven=True)
    result = solver.solve(
        job.case,
        time_limit=job.time_limit,
        seed=job.seed,
        workers=job.workers,
        start=job.start,
        should_stop=job.lease.ended,
    )
    if result.plan is not None:
        return Answer(Outcome.STOPPED if result.stopped else Outcome(result.status), result.plan)
    if result.stopped:
        return STOPPED
    if result.failure:
        return Answer(Outcome.FAILED, why=result.failure.strip().splitlines()[-1])
    return _explained(job, proven=result.status is Status.INFEASIBLE)


def _explained(job: PointJob, *, proven: bool) -> Answer:
    seconds = min(job.time_limit, _MOST_SECONDS_TO_EXPLAIN)
    explanation = why_not.explain(job.case, time_limit=seconds, proven=proven, should_stop=job.lease.ended)
    if explanation.plan is not None:
        return Answer(Outcome.FEASIBLE, explanation.plan)
    return Answer(Outcome.INFEASIBLE if explanation.proven else Outcome.UNKNOWN, why=str(explanation))
