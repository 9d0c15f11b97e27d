"""Gives the quick reasons at once, then follows the child process that looks for a fix."""

import queue
import time
from collections.abc import Callable
from dataclasses import replace

from freshroute.analysis.why_not.advice import advice
from freshroute.analysis.why_not.findings import Explanation
from freshroute.analysis.why_not.limits import Lever, changed_case, lifted
from freshroute.analysis.why_not.quick import asked_by, quick_reasons
from freshroute.model.case import Case
from freshroute.model.plan import Plan
from freshroute.model.problems import InputError
from freshroute.model.suspect_values import suspect_values
from freshroute.model.validation import plan_problems, require_valid
from freshroute.solver.children import Child, Ended, Job
from freshroute.solver.task import Compiling, Crash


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
    deadline = time.monotonic() + time_limit
    require_valid(case)
    if start is not None and (problems := plan_problems(case, start)):
        raise InputError(problems, "The plan to start from")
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
    inbox: queue.Queue[tuple[Child, object]] = queue.Queue()
    try:
        child = Child(Job("freshroute.analysis.why_not.job", "find_fixes", (case, start, known, deadline)), inbox)
    except OSError as error:
        return replace(known, failure=f"The solver could not be started: {error}")
    paused_at = None
    try:
        while (paused_at or time.monotonic()) < deadline and not (should_stop and should_stop()):
            try:
                _, message = inbox.get(timeout=0.02)
            except queue.Empty:
                continue
            match message:
                case Explanation():
                    report(known := message)
                case Compiling(busy):
                    deadline += time.monotonic() - paused_at if paused_at else 0.0
                    paused_at = time.monotonic() if busy else None
                case Crash(details):
                    return replace(known, failure=details.strip().splitlines()[-1])
                case Ended():
                    break
    finally:
        child.end()
    return known
