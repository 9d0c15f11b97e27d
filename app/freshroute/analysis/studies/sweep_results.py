"""The results of planning one case at several values of one input."""

from dataclasses import dataclass
from enum import StrEnum

from freshroute.analysis.studies.factors import Factor
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.results import Evaluation
from freshroute.text.translation import tr


class Outcome(StrEnum):
    """Written to study files as they are."""

    WAITING = "waiting"
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"
    STOPPED = "stopped"  # there may be a plan, but it had less time than the others
    FAILED = "failed"


_WORDS = {
    Outcome.WAITING: tr("Waiting"),
    Outcome.OPTIMAL: tr("Proven cheapest"),
    Outcome.FEASIBLE: tr("Planned"),
    Outcome.INFEASIBLE: tr("No plan exists"),
    Outcome.UNKNOWN: tr("No plan found"),
    Outcome.STOPPED: tr("Stopped early"),
    Outcome.FAILED: tr("Planning failed"),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class SweepPoint:
    """`case` is the varied case, on which `plan` is valid. `why` explains a point that has no plan."""

    value: float
    case: Case
    outcome: Outcome = Outcome.WAITING
    plan: Plan | None = None
    evaluation: Evaluation | None = None
    why: str = ""

    @property
    def verdict(self) -> str:
        return _WORDS[self.outcome]


@dataclass(frozen=True, slots=True, kw_only=True)
class Sweep:
    """`points` rise in value; each was given `time_limit` seconds."""

    case: Case
    factor: Factor
    points: tuple[SweepPoint, ...]
    time_limit: float

    def cost_change(self, point: SweepPoint) -> float | None:
        """As a share of the cost at the case's own value, where both have a plan."""
        present = next((other.evaluation for other in self.points if other.value == self.factor.present), None)
        if present is None or point.evaluation is None or not present.robust_cost:
            return None
        return point.evaluation.robust_cost / present.robust_cost - 1
