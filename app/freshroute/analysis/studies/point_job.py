"""The work for one point of a sweep. All of it pickles, so any executor can run it."""

import platform
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from freshroute.analysis import no_plan
from freshroute.analysis.studies.sweep_results import Outcome
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.solver.data.results import Status, last_line
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.run import solve_with
from freshroute.text.translation import tr

_MOST_SECONDS_TO_EXPLAIN = 10.0


class Lease(NamedTuple):
    """A job may run while `folder` exists. An event would not pickle, and this also outlasts the caller's wait.

    On another machine the folder cannot be seen, so a job there runs to its time limit.
    """

    machine: str
    folder: Path

    def ended(self) -> bool:
        return self.machine == platform.node() and not self.folder.exists()


class PointAnswer(NamedTuple):
    outcome: Outcome
    plan: Plan | None = None
    why: str = ""


STOPPED = PointAnswer(Outcome.STOPPED, why=tr("The study was stopped before this point had a plan."))


@dataclass(frozen=True, slots=True, kw_only=True)
class PointJob:
    case: Case
    settings: RunSettings
    lease: Lease


def plan_point(job: PointJob) -> PointAnswer:
    if job.lease.ended():
        return STOPPED
    if no_plan.quick_reasons(job.case):
        return _explained(job, proven=True)
    result = solve_with(job.case, job.settings, should_stop=job.lease.ended)
    if result.plan is not None:
        return PointAnswer(Outcome.STOPPED if result.stopped else Outcome(result.status), result.plan)
    if result.stopped:
        return STOPPED
    if result.failure:
        return PointAnswer(Outcome.FAILED, why=last_line(result.failure))
    return _explained(job, proven=result.status is Status.INFEASIBLE)


def _explained(job: PointJob, *, proven: bool) -> PointAnswer:
    seconds = min(job.settings.time_limit, _MOST_SECONDS_TO_EXPLAIN)
    explanation = no_plan.explain(job.case, time_limit=seconds, proven=proven, should_stop=job.lease.ended)
    if explanation.plan is not None:
        return PointAnswer(Outcome.FEASIBLE, explanation.plan)
    return PointAnswer(Outcome.INFEASIBLE if explanation.proven else Outcome.UNKNOWN, why=str(explanation))
