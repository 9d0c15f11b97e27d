"""The child process's entry. Nothing imports this module, since it loads OR-Tools and Numba."""

from freshroute.analysis.no_plan.findings import Explanation
from freshroute.analysis.no_plan.fixes.mending import Mender
from freshroute.analysis.no_plan.fixes.trials import Trials
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.solver.feasibility import probe
from freshroute.solver.processes.messages import Link
from freshroute.solver.search.compiling import compile_search


def find_fixes(link: Link, case: Case, start: Plan | None, known: Explanation, deadline: float) -> None:
    deadline += compile_search(link)
    Mender(Trials(case, start, probe, deadline), known, link.send).run()
