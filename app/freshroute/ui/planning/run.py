"""One planning run on a worker thread."""

import threading
import time

from freshroute.analysis.tradeoff.front import PlanGoal, solve_for
from freshroute.model.data.plan import Plan
from freshroute.model.data.project import Project
from freshroute.model.validation.mistakes import plan_problems
from freshroute.solver.data.results import Progress, SolveResult, Status


def plan_to_go_on_from(project: Project) -> Plan | None:
    """The open plan with its locks, unless it names something that the inputs lack."""
    return None if project.plan is None or plan_problems(project.case, project.plan) else project.plan


class Run:
    """The window reads `latest`, `best` and `result` at its own pace, so a flood of better plans cannot swamp it."""

    def __init__(self, project: Project, goal: PlanGoal, time_limit: float) -> None:
        self.project, self.goal, self.time_limit = project, goal, time_limit
        self.latest = self.best = Progress(seconds=0.0)
        self.result: SolveResult | None = None
        self._latest_at = time.monotonic()
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._work, name="planning", daemon=True)

    @property
    def seconds(self) -> float:
        """How much of the time limit is used."""
        return self.latest.seconds + (0.0 if self.latest.message else time.monotonic() - self._latest_at)

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stop.set()

    def wait(self, seconds: float) -> None:
        self._thread.join(seconds)

    def _work(self) -> None:
        try:
            self.result = solve_for(
                self.project.case,
                self.goal,
                time_limit=self.time_limit,
                start=plan_to_go_on_from(self.project),
                on_progress=self._note,
                should_stop=self._stop.is_set,
            )
        except Exception as error:  # whatever went wrong, the best plan so far is still good
            self.result = SolveResult(
                status=Status.UNKNOWN if self.best.plan is None else Status.FEASIBLE,
                plan=self.best.plan,
                evaluation=self.best.evaluation,
                lower_bound=self.best.lower_bound,
                seconds=self.seconds,
                failure=str(error) or type(error).__name__,
            )

    def _note(self, progress: Progress) -> None:
        self.latest, self._latest_at = progress, time.monotonic()
        if progress.plan is not None:
            self.best = progress
