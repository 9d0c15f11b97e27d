"""The plans that the open one can be compared with."""

from freshroute.model.data.plan import Plan
from freshroute.model.data.project import Project
from freshroute.model.validation.mistakes import plan_problems
from freshroute.text.translation import tr


def earlier_plans(project: Project) -> dict[str, Plan]:
    """The latest first, each under the words that name it. Those that no longer fit the inputs are left out."""
    offers = (
        (tr("Since before your changes by hand"), project.plan_before_changes),
        (tr("Since before the last planning run"), project.plan_before_planning),
    )
    return {text: plan for text, plan in offers if plan and not plan_problems(project.case, plan)}
