"""The method's interval: the cheapest plan when the uncertain rules are read hopefully, and when read cautiously."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.results import Progress, SolveResult, Status
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.run import solve_with
from freshroute.text.translation import tr


class Side(NamedTuple):
    """The case under one attitude, and what planning it gave."""

    case: Case
    result: SolveResult

    @property
    def title(self) -> str:
        return tr("Cautious plan") if self.case.risk.attitude == "cautious" else tr("Optimistic plan")

    @property
    def why_none(self) -> str:
        return tr("no plan exists") if self.result.status is Status.INFEASIBLE else tr("no plan found")


class Interval(NamedTuple):
    optimistic: Side
    cautious: Side

    @property
    def price_of_caution(self) -> float | None:
        """None unless both have a plan."""
        hopeful, careful = (side.result.evaluation for side in self)
        return None if hopeful is None or careful is None else careful.robust_cost - hopeful.robust_cost


def find_interval(
    case: Case,
    settings: RunSettings,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Interval:
    """Plans for up to the time limit under each attitude.

    Every cautious plan is also an optimistic one at the same cost, so the two runs share their plans: the optimistic
    plan never comes out dearer, and luck in the search never shows as a price of caution where no rule binds.
    """

    def run(under: Case, begin: Plan | None, before: float) -> SolveResult:
        def note(progress: Progress) -> None:
            if on_progress is not None:
                on_progress(replace(progress, seconds=before + progress.seconds))

        return solve_with(under, replace(settings, start=begin), note, should_stop)

    hopeful_case, careful_case, start = _under(case, "optimistic"), _under(case, "cautious"), settings.start
    hopeful = run(hopeful_case, start, 0.0)
    if hopeful.status is Status.INFEASIBLE or (hopeful.plan and evaluate(careful_case, hopeful.plan).valid):
        return Interval(Side(hopeful_case, hopeful), Side(careful_case, hopeful))
    already_cautious = start is not None and evaluate(careful_case, start).valid
    careful = run(careful_case, start if already_cautious else hopeful.plan or start, hopeful.seconds)
    if careful.plan and _cost(careful) < _cost(hopeful):
        plan = replace(careful.plan, lower_bound=None)
        hopeful = replace(careful, status=Status.FEASIBLE, plan=plan, lower_bound=None)
    return Interval(Side(hopeful_case, hopeful), Side(careful_case, careful))


def _under(case: Case, attitude: Literal["cautious", "optimistic"]) -> Case:
    return case if case.risk.attitude == attitude else replace(case, risk=replace(case.risk, attitude=attitude))


def _cost(result: SolveResult) -> float:
    return float("inf") if result.evaluation is None else result.evaluation.robust_cost
