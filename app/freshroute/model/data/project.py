"""Everything that a planner keeps in one file."""

from dataclasses import dataclass, field

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.scenario import Scenario


@dataclass(frozen=True, slots=True, kw_only=True)
class Project:
    """`plan_outdated` says that the inputs have changed since the plan was made.

    `import_choices` is JSON text in which the import dialogs remember their last answers.
    `plan_before_changes` is the plan as it was before the first change by hand, if there has been one.
    `last_in_date` is the inputs and the plan as they last agreed before the plan went out of date or was made again:
    what the sheets were printed from. `plan_before_planning` is the plan that the last run replaced.
    """

    case: Case
    plan: Plan | None = None
    plan_outdated: bool = False
    import_choices: str = ""
    scenarios: tuple[Scenario, ...] = ()
    plan_before_changes: Plan | None = None
    last_in_date: tuple[Case, Plan] | None = field(default=None, compare=False, repr=False)
    plan_before_planning: Plan | None = field(default=None, compare=False, repr=False)
