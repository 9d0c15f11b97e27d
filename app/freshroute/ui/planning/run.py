"""One planning run: what it was asked for, and how far it has come."""

import time
from dataclasses import replace

from freshroute.analysis.no_plan.checks.quick import quick_reasons
from freshroute.analysis.repair import DeliveriesChanged, deliveries_changed
from freshroute.analysis.tradeoff.front import PlanGoal, solve_for
from freshroute.model.data.plan import Plan
from freshroute.model.data.project import Project
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.mistakes import plan_problems
from freshroute.solver.data.results import Progress, SolveResult, Status
from freshroute.ui.jobs.job import Job

_REPAIR_SECONDS = 10.0


def plan_to_go_on_from(project: Project) -> Plan | None:
    """The open plan with its locks, unless it names something that the inputs lack."""
    return None if project.plan is None or plan_problems(project.case, project.plan) else project.plan


class Run:
    """`solve` is the work of a job. The window reads `latest` and `best` meanwhile.

    With `to_repair`, the open plan's evaluation, that plan is mended instead, and `changes` then says how much.
    """

    def __init__(
        self, project: Project, goal: PlanGoal, time_limit: float, to_repair: Evaluation | None = None
    ) -> None:
        self.project, self.goal, self.allowed, self.to_repair = project, goal, time_limit, to_repair
        self.time_limit = time_limit if to_repair is None else min(time_limit, _REPAIR_SECONDS)
        self.changes: DeliveriesChanged | None = None
        self.latest = self.best = Progress(seconds=0.0)
        self._latest_at = time.monotonic()

    @property
    def seconds(self) -> float:
        """How much of the time limit is used."""
        return self.latest.seconds + (0.0 if self.latest.message else time.monotonic() - self._latest_at)

    def solve(self, job: Job) -> SolveResult:
        if self.to_repair is None:
            return self._search(job)
        if quick_reasons(self.project.case):  # a repair proves nothing itself
            return replace(self.salvaged(""), status=Status.INFEASIBLE)
        result = self._search(job)
        if (
            result.status is Status.UNKNOWN
            and not (result.stopped or result.failure)
            and self.time_limit < self.allowed
        ):
            self.time_limit, spent = self.allowed - self.time_limit, result.seconds
            result = self._search(job)
            result = replace(result, seconds=spent + result.seconds)
        if result.evaluation is not None:
            self.changes = deliveries_changed(self.project.case, self.to_repair, result.evaluation)
        return result

    def _search(self, job: Job) -> SolveResult:
        return solve_for(
            self.project.case,
            self.goal,
            time_limit=self.time_limit,
            start=plan_to_go_on_from(self.project),
            least_change=self.to_repair is not None,
            on_progress=self._note,
            should_stop=job.cancelled,
        )

    def salvaged(self, failure: str) -> SolveResult:
        """Whatever went wrong, the best plan so far is still good."""
        return SolveResult(
            status=Status.UNKNOWN if self.best.plan is None else Status.FEASIBLE,
            plan=self.best.plan,
            evaluation=self.best.evaluation,
            lower_bound=self.best.lower_bound,
            seconds=self.seconds,
            failure=failure,
        )

    def _note(self, progress: Progress) -> None:
        self.latest, self._latest_at = progress, time.monotonic()
        if progress.plan is not None:
            self.best = progress
