"""Cost against freshness: the plans that no other beats on both, and the compromise among them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, get_args

from freshroute.analysis.tradeoff.aiming import Focus
from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.analysis.tradeoff.exploring import Explorer
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError, Problem
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.results import Progress, SolveResult, Status
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.memory import workers_for
from freshroute.solver.pareto.archive import Archive, FrontPoint, spread
from freshroute.solver.processes.children import Children
from freshroute.solver.rounds import first_round_seconds
from freshroute.solver.run import solve_with
from freshroute.text.translation import tr

PlanGoal = Literal["cost", "balanced", "freshness"]
GOALS: tuple[PlanGoal, ...] = get_args(PlanGoal)
DEFAULT_POINTS, MOST_POINTS = 15, 200

_CHEAPEST_SHARE = {"front": 0.33, "balanced": 0.25, "freshness": 0.12}
_LEAST_KEPT = 100


@dataclass(frozen=True, slots=True, kw_only=True)
class Front:
    """`points` run from the cheapest to the freshest. The rest is as in `Progress` and `SolveResult`."""

    points: tuple[FrontPoint, ...] = ()
    seconds: float = 0.0
    message: str = ""
    infeasible: bool = False
    stopped: bool = False
    failure: str = ""

    @property
    def status(self) -> Status:
        return Status.FEASIBLE if self.points else Status.INFEASIBLE if self.infeasible else Status.UNKNOWN

    def result(self, index: int) -> SolveResult:
        """The run as if it had looked for this one plan."""
        plan, evaluation = self.points[index] if self.points else (None, None)
        return SolveResult(
            status=self.status,
            plan=plan,
            evaluation=evaluation,
            lower_bound=None,
            seconds=self.seconds,
            stopped=self.stopped,
            failure=self.failure,
        )


def find_front(
    case: Case,
    *,
    time_limit: float = 60.0,
    points: int = DEFAULT_POINTS,
    seed: int = 0,
    workers: int | None = None,
    iteration_limit: int | None = None,
    start: Plan | None = None,
    focus: Focus = "front",
    on_progress: Callable[[Front], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Front:
    """At most `points` non-dominated plans, evenly spread, with both ends and the compromise among them.

    The other arguments are those of `solve`. A small case ends early, once further searches find nothing new.
    """
    settings = RunSettings(
        time_limit=time_limit, seed=seed, workers=workers, iteration_limit=iteration_limit, start=start
    )
    return _front(case, settings, points, focus, on_progress, should_stop)


def _front(
    case: Case,
    settings: RunSettings,
    points: int,
    focus: Focus,
    on_progress: Callable[[Front], None] | None,
    should_stop: Callable[[], bool] | None,
) -> Front:
    if not 2 <= points <= MOST_POINTS:
        raise InputError([Problem(tr("must be from 2 to {limit}", limit=MOST_POINTS), field="points")])
    settings = replace(settings, workers=workers_for(case, settings))
    archive, report, counted = Archive(), on_progress or (lambda _: None), settings.iteration_limit

    def so_far(seconds: float, message: str = "") -> Front:
        found = archive.points
        return Front(points=found and spread(found, points, [compromise(found)]), seconds=seconds, message=message)

    def note(progress: Progress) -> None:
        _keep(archive, progress)
        report(so_far(progress.seconds, progress.message))

    def part(share: float, seconds: float) -> RunSettings:
        return replace(settings, time_limit=seconds, iteration_limit=counted and math.ceil(share * counted))

    # The cheapest plan comes first. It has a share of the time, and all of it for as long as there is no plan.
    share, whole = _CHEAPEST_SHARE[focus], settings.time_limit
    cheapest = part(share, whole * (share if counted is None else 1))
    first = solve_with(
        case, replace(cheapest, overtime=whole - cheapest.time_limit, leave_early=True), note, should_stop
    )
    if counted is not None:
        archive.points = ()  # which plans the first run reported depends on the clock
    _keep(archive, first)
    if start := settings.start:
        archive.add(FrontPoint(replace(start, lower_bound=None, stated_totals=()), evaluate(case, start)))
    if first.plan is None or first.stopped or first.seconds >= whole:
        infeasible = first.status is Status.INFEASIBLE
        return replace(so_far(first.seconds), infeasible=infeasible, stopped=first.stopped, failure=first.failure)
    children = Children(should_stop)
    explorer = Explorer(case, part(1 - share, whole - first.seconds), focus, archive, max(_LEAST_KEPT, 2 * points))
    explorer.run(children, lambda: report(so_far(first.seconds + children.seconds, children.waiting_for)))
    failure = first.failure or children.failure
    return replace(so_far(first.seconds + children.seconds), stopped=children.stopped, failure=failure)


def solve_for(
    case: Case,
    goal: PlanGoal = "cost",
    *,
    time_limit: float = 30.0,
    seed: int = 0,
    workers: int | None = None,
    iteration_limit: int | None = None,
    start: Plan | None = None,
    least_change: bool = False,
    until_settled: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> SolveResult:
    """As `solve`, for the cheapest plan, the compromise, or the freshest plan (ties to the cheaper).

    With `least_change`, `start` is mended with the fewest changes, whatever the goal.
    """
    if goal not in GOALS:
        raise InputError([Problem(tr("must be one of {choices}", choices=", ".join(GOALS)), field="goal")])
    settings = RunSettings(
        time_limit=time_limit, seed=seed, workers=workers, iteration_limit=iteration_limit, start=start
    )
    if least_change and start is not None:
        return solve_with(case, replace(settings, least_change=True), on_progress, should_stop)
    if goal == "cost":
        return solve_with(case, replace(settings, until_settled=until_settled), on_progress, should_stop)
    if until_settled:
        settings = replace(settings, time_limit=min(time_limit, 4 * first_round_seconds(case)))

    def chosen(front: Front) -> SolveResult:
        return front.result(compromise(front.points) if goal == "balanced" and front.points else -1)

    def note(front: Front) -> None:
        if on_progress is not None:
            best = chosen(front)
            on_progress(
                Progress(seconds=best.seconds, plan=best.plan, evaluation=best.evaluation, message=front.message)
            )

    return chosen(_front(case, settings, 3, goal, note, should_stop))


def _keep(archive: Archive, best: Progress | SolveResult) -> None:
    """Without the bound on cost, which would make every fresher plan look like a poor search."""
    if best.plan is not None and best.evaluation is not None:
        archive.add(FrontPoint(replace(best.plan, lower_bound=None), best.evaluation))
