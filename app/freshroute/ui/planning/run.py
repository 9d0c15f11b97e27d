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
from freshroute.ui.planning.choices import UNTIL_SETTLED

_REPAIR_SECONDS = 10.0
_MOST_SECONDS = 600.0  # of a run that goes on until it stops improving
_MOST_SIDE_SECONDS = 60.0  # of such a run after a repair, and of a repair that finds no plan at first


def plan_to_go_on_from(project: Project) -> Plan | None:
    """The open plan with its locks, unless it names something that the inputs lack."""
    return None if project.plan is None or plan_problems(project.case, project.plan) else project.plan


class Run:
    """`solve` is the work of a job. The window reads `latest`, `best` and `costs` meanwhile.

    With `to_repair`, the open plan's evaluation, that plan is mended instead, and `changes` then says how much.
    """

    def __init__(
        self,
        project: Project,
        goal: PlanGoal,
        time_limit: float,
        to_repair: Evaluation | None = None,
        *,
        aside: bool = False,
    ) -> None:
        self.project, self.goal, self.chosen_limit, self.to_repair = project, goal, time_limit, to_repair
        self.until_settled = time_limit == UNTIL_SETTLED and to_repair is None
        self.allowed = time_limit or (_MOST_SECONDS if self.until_settled and not aside else _MOST_SIDE_SECONDS)
        self.time_limit = self.allowed if to_repair is None else min(self.allowed, _REPAIR_SECONDS)
        self.costs: list[tuple[float, float]] = []  # of each better plan, after the seconds used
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
            until_settled=self.until_settled,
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
        if (found := progress.evaluation) is not None and (not self.costs or found.robust_cost != self.costs[-1][1]):
            self.costs.append((progress.seconds, found.robust_cost))
