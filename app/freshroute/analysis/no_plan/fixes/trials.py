"""Tries changes on a case, within a deadline, and remembers how each try went."""

import math
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass

from freshroute.analysis.no_plan.checks.quick import quick_reasons
from freshroute.analysis.no_plan.fixes.breaches import trimmed
from freshroute.analysis.no_plan.levers import Lever, Limit
from freshroute.analysis.no_plan.limits import Changes, changed_case, changed_start, levers_of, lifted
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.solver.data.verdict import Effort, Verdict

Probe = Callable[[Case, Plan | None, Effort], Verdict]

_TRY_SHARE, _PATIENT_SHARE = 0.06, 0.25  # of the whole time


class OutOfTimeError(Exception):
    pass


class HasPlanError(Exception):
    """The case needs no change after all."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan


@dataclass(slots=True, eq=False)
class Candidate:
    """Changes that make `plan` valid. `evaluation` is against the unchanged case."""

    changes: dict[Limit, float]
    plan: Plan
    evaluation: Evaluation
    too_little: str = ""
    cost: float = math.inf  # known once the plan has been improved

    @property
    def levers(self) -> list[Lever]:
        return levers_of(self.changes)

    def without(self, lever: Lever) -> dict[Limit, float]:
        return {limit: value for limit, value in self.changes.items() if limit.lever is not lever}


class Trials:
    def __init__(self, case: Case, start: Plan | None, probe: Probe, deadline: float) -> None:
        self.case, self.start, self._probe, self._deadline = case, start, probe, deadline
        self._seconds = deadline - time.monotonic()
        self._quickest_success = math.inf
        self.lifted = {lever: limits for lever in Lever if (limits := lifted(case, start, lever))}
        self._verdicts: dict[frozenset[tuple[Limit, float]], Verdict] = {}

    def lifting(self, levers: Collection[Lever]) -> dict[Limit, float]:
        return {limit: value for lever in levers for limit, value in self.lifted.get(lever, {}).items()}

    def changed(self, changes: Changes) -> tuple[Case, Plan | None]:
        return changed_case(self.case, changes), changed_start(self.case, self.start, changes)

    def attempt(self, changes: Changes, patient: bool = False) -> Candidate | None:
        """A plan for the changed case, with no more of the changes than it needs."""
        if not changes or (plan := self.verdict(changes, patient).plan) is None:
            return None
        evaluation = evaluate(self.case, plan)
        needed = trimmed(self.case, changes, evaluation)
        if evaluation.valid and Lever.LOCKS not in levers_of(needed):
            raise HasPlanError(plan)
        if needed != changes and not evaluate(changed_case(self.case, needed), plan).valid:
            return None
        return Candidate(needed, plan, evaluation)

    def price(self, candidate: Candidate, share: float) -> None:
        """A first plan says little about cost, so improve it for up to this share of the whole time."""
        case = changed_case(self.case, candidate.changes)
        seconds = min(self._left(), share * self._seconds, 1 + len(case.customers) * len(case.periods) / 200)
        candidate.plan = self._probe(case, candidate.plan, Effort(seconds, improving=True)).plan or candidate.plan
        candidate.cost = evaluate(case, candidate.plan).robust_cost

    def verdict(self, changes: Changes, patient: bool = False, thorough: bool = False) -> Verdict:
        key = frozenset(changes.items())
        if thorough or key not in self._verdicts:
            began, effort = time.monotonic(), Effort(self._allowance(patient), thorough)
            case, start = self.changed(changes)
            hopeless = quick_reasons(case, start)
            self._verdicts[key] = Verdict(impossible=True) if hopeless else self._probe(case, start, effort)
            if self._verdicts[key].plan is not None:
                self._quickest_success = min(self._quickest_success, time.monotonic() - began)
        return self._verdicts[key]

    def _allowance(self, patient: bool) -> float:
        """A large case or a slow machine needs more than its share for a try to stand a chance."""
        needed = 1.5 * self._quickest_success if math.isfinite(self._quickest_success) else 0.0
        return min(self._left(), max(needed, self._seconds * (_PATIENT_SHARE if patient else _TRY_SHARE)))

    def _left(self) -> float:
        if (left := self._deadline - time.monotonic()) <= 0:
            raise OutOfTimeError
        return left
