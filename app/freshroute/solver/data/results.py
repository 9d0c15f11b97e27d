"""What a planning run reports."""

from dataclasses import dataclass
from enum import StrEnum

from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.results import Evaluation


def last_line(failure: str) -> str:
    """What a failure comes to, without the traceback before it."""
    return failure.strip().rpartition("\n")[2]


class Status(StrEnum):
    OPTIMAL = "optimal"  # proven: no plan is better
    FEASIBLE = "feasible"  # a valid plan; a better one may exist
    INFEASIBLE = "infeasible"  # proven: no plan exists
    UNKNOWN = "unknown"  # the run ended before it found a plan or a proof


@dataclass(frozen=True, slots=True, kw_only=True)
class Progress:
    """The state of a run. `seconds` counts towards the time limit; `message` says what it waits for, if anything."""

    seconds: float
    plan: Plan | None = None
    evaluation: Evaluation | None = None
    lower_bound: float | None = None
    message: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class SolveResult:
    """`plan` has passed the evaluator. `failure` says why, if a solver process died before the end."""

    status: Status
    plan: Plan | None
    evaluation: Evaluation | None
    lower_bound: float | None
    seconds: float
    stopped: bool = False
    failure: str = ""
