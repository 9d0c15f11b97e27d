"""The child process's entry. Nothing imports this module, since it loads OR-Tools and Numba."""

from freshroute.analysis.why_not.findings import Explanation
from freshroute.analysis.why_not.mending import Mender
from freshroute.analysis.why_not.trials import Trials
from freshroute.model.case import Case
from freshroute.model.plan import Plan
from freshroute.solver.compiling import compile_search
from freshroute.solver.diagnosis.probe import probe
from freshroute.solver.task import Compiling, Link


def find_fixes(link: Link, case: Case, start: Plan | None, known: Explanation, deadline: float) -> None:
    deadline += compile_search(lambda busy: link.send(Compiling(busy)))
    Mender(Trials(case, start, probe, deadline), known, link.send).run()
