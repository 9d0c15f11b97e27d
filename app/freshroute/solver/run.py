"""The ways into the solver."""

from collections.abc import Callable

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.solver.coordinator import Coordinator
from freshroute.solver.data.results import Progress, SolveResult
from freshroute.solver.data.settings import Goal, RunSettings
from freshroute.solver.processes.children import ChildJob, Children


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
    least_change: bool = False,
    until_settled: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> SolveResult:
    """Search for the valid plan with the least robust cost, for at most `time_limit` seconds.

    With `until_settled` it ends sooner, once more time gains little.
    `start` is a plan to go on from; it may break rules, and its locks are kept. With `least_change` it is mended
    with as few changed deliveries as can be, instead. `freshness_weight` is what one point
    of freshness is worth in money, and `freshness_floor` the least freshness to accept. With one worker, a run that
    ends on its `iteration_limit` repeats exactly. Both callbacks are called on the calling thread.
    """
    settings = RunSettings(
        time_limit=time_limit,
        seed=seed,
        workers=workers,
        iteration_limit=iteration_limit,
        start=start,
        least_change=least_change,
        until_settled=until_settled,
        goal=Goal(freshness_weight, freshness_floor),
    )
    return solve_with(case, settings, on_progress, should_stop)


def solve_with(
    case: Case,
    settings: RunSettings,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> SolveResult:
    children = Children(should_stop)  # starts the clock
    settings.require_valid(case)
    return Coordinator(case, settings, children, on_progress or (lambda _: None)).run()


def prepare(on_compiling: Callable[[], None] = lambda: None, should_stop: Callable[[], bool] = lambda: False) -> None:
    """Compile the search now, if the cache lacks it, so that no run has to wait for that."""
    children, untold = Children(should_stop), [on_compiling]

    def tell_once() -> None:
        if children.waiting_for and untold:
            untold.pop()()

    children.run([ChildJob("freshroute.solver.search.compiling", "compile_search")], on_tick=tell_once)
