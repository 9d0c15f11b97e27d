"""Gives the quick reasons at once, then follows the child process that looks for a fix."""

import time
from collections.abc import Callable
from dataclasses import replace

from freshroute.analysis.no_plan.advice import advice
from freshroute.analysis.no_plan.checks.quick import asked_by, quick_reasons
from freshroute.analysis.no_plan.findings import Explanation
from freshroute.analysis.no_plan.levers import Lever
from freshroute.analysis.no_plan.limits import changed_case, lifted
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.validation.suspect_values import suspect_values
from freshroute.solver.data.results import last_line
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.processes.children import Child, ChildJob, Children


def explain(
    case: Case,
    *,
    start: Plan | None = None,
    time_limit: float = 10.0,
    proven: bool = False,
    on_progress: Callable[[Explanation], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Explanation:
    """Why planning found nothing that keeps the locks of `start`. Pass `proven` if it proved that nothing does.

    Blocks for at most `time_limit` seconds, plus any time spent compiling the search.
    Both callbacks are called on the calling thread.
    """
    children, deadline = Children(should_stop), time.monotonic() + time_limit
    RunSettings(start=start).require_valid(case)
    reasons, report = quick_reasons(case, start), on_progress or (lambda _: None)
    proven = proven or bool(reasons)
    if swaps := lifted(case, start, Lever.SWAPPED):  # what follows from a misplaced site is no reason of its own
        reasons = quick_reasons(changed_case(case, swaps), start)
    known = Explanation(
        proven=proven,
        with_locks=start is not None and start.has_locks,
        reasons=reasons,
        untested_fix=advice(case, start, swaps | asked_by(reasons)),
        suspects=tuple(map(str, suspect_values(case))),
    )
    report(known)

    def take(_: Child, better: object) -> None:
        nonlocal known
        if isinstance(better, Explanation):
            report(known := better)

    job = ChildJob("freshroute.analysis.no_plan.fixes.job", "find_fixes", (case, start, known, deadline))
    children.run([job], lambda: children.seconds < time_limit, take)
    return replace(known, failure=last_line(children.failure))
