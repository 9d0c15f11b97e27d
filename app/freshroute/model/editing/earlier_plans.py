"""Keeps what a project's plan is compared with: the one that was handed out, and the one that a run replaced."""

from dataclasses import replace

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.project import Project


def with_new_plan(project: Project, plan: Plan, *, outdated: bool) -> Project:
    return replace(
        project,
        plan=plan,
        plan_outdated=outdated,
        plan_before_changes=None,
        last_in_date=_last_in_date(project),
        plan_before_planning=project.plan,
    )


def earlier_plans_after_edit(before: Project, after: Project) -> Project:
    """Once the inputs overtake a plan, the next comparison starts from that plan."""
    if after.plan is None:
        earlier = None
    elif after.plan_outdated and not before.plan_outdated:
        earlier = _last_in_date(before)
    else:
        return after
    return replace(after, last_in_date=earlier, plan_before_planning=None) if earlier or after.last_in_date else after


def _last_in_date(project: Project) -> tuple[Case, Plan] | None:
    return project.last_in_date if project.plan is None or project.plan_outdated else (project.case, project.plan)
