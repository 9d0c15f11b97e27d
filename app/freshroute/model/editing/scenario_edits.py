"""Keeping, renaming, removing and opening the scenarios of a project."""

from dataclasses import replace

from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.data.scenario import Scenario
from freshroute.text.translation import tr


def as_scenario(project: Project, name: str) -> Scenario:
    """The project's present inputs and plan."""
    return Scenario(name=name, case=project.case, plan=project.plan, plan_outdated=project.plan_outdated)


def is_kept(project: Project) -> bool:
    """Whether opening a scenario would lose nothing."""
    return any((kept.case, kept.plan) == (project.case, project.plan) for kept in project.scenarios)


def free_name(project: Project, wanted: str) -> str:
    taken = {scenario.name for scenario in project.scenarios}
    names = (wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 2)))
    return next(name for name in names if name not in taken)


def keep_scenario(project: Project, scenario: Scenario) -> Project:
    """Takes the place of one with the same name."""
    scenario = replace(scenario, name=_tidy(scenario.name))
    by_name = {kept.name: kept for kept in project.scenarios} | {scenario.name: scenario}
    return replace(project, scenarios=tuple(by_name.values()))


def rename_scenario(project: Project, old: str, new: str) -> Project:
    new = _tidy(new)
    if new == old:
        return project
    if any(kept.name == new for kept in project.scenarios):
        raise InputError(tr("there is already a scenario named '{new}'", new=new))
    return replace(project, scenarios=tuple(replace(s, name=new) if s.name == old else s for s in project.scenarios))


def remove_scenario(project: Project, name: str) -> Project:
    return replace(project, scenarios=tuple(kept for kept in project.scenarios if kept.name != name))


def open_scenario(project: Project, scenario: Scenario) -> Project:
    """Its inputs and plan become the project's; the scenario itself stays as it was kept."""
    project = replace(project, last_in_date=None, plan_before_planning=None)
    return replace(project, case=scenario.case, plan=scenario.plan, plan_outdated=scenario.plan_outdated)


def _tidy(name: str) -> str:
    if not name.strip():
        raise InputError(tr("a scenario needs a name"))
    return " ".join(name.split())
