"""A named copy of the inputs and their plan, to come back to or compare with."""

from dataclasses import dataclass

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan


@dataclass(frozen=True, slots=True, kw_only=True)
class Scenario:
    """`plan_outdated` says that the plan was made for other inputs than these."""

    name: str
    case: Case
    plan: Plan | None = None
    plan_outdated: bool = False
