"""The project file: a case file with added keys for the plan, the scenarios and the import choices."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from freshroute.files.disk import content_stamp, is_workbook, naming, read_bytes, write_bytes
from freshroute.files.json.cases import case_from_json, case_to_json
from freshroute.files.json.on_disk import json_bytes, read_json
from freshroute.files.json.plans import plan_from_json, plan_to_json
from freshroute.files.json.scenarios import scenarios_from_json, scenarios_to_json
from freshroute.files.json.values import Json, given
from freshroute.model.data.case import MATRICES, Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError, Problem
from freshroute.model.data.project import Project
from freshroute.model.validation.mistakes import require_valid
from freshroute.text.translation import tr

PROJECT_SUFFIX = ".freshroute"
PROJECT_KEYS = ("plan", "plan_inputs", "plan_before_changes", "earlier", "import_choices", "scenarios")


class ChangedElsewhereError(InputError):
    """Saving would overwrite someone else's work."""


def load_project(path: Path) -> Project:
    """Opens a project, a case file or a case workbook. Mistakes that can be mended in the tables are let through."""
    if is_workbook(path):
        from freshroute.files.case_workbook import read_case_workbook  # openpyxl is slow to load

        return Project(case=read_case_workbook(path, allow_mistakes=True))
    with naming(path):
        return project_from_json(read_json(path))


def save_project(project: Project, path: Path, unless_changed_from: str | None = None) -> str:
    """Returns the new file's stamp. The file that was there before is kept at `backup_path(path)`.

    Given the stamp that the file had when it was opened, raises `ChangedElsewhereError` rather than overwrite another.
    """
    content = json_bytes(project_to_json(project))
    previous = read_bytes(path) if os.path.isfile(path) else content  # noqa: PTH113 (never raises)
    if previous != content and unless_changed_from not in (None, content_stamp(previous)):
        raise ChangedElsewhereError(tr("was changed by someone else since it was opened"), str(path))
    write_bytes(path, content, backup=None if previous == content else (backup_path(path), previous))
    return content_stamp(content)


def backup_path(path: Path) -> Path:
    return path.with_name(path.name + ".bak")


def project_to_json(project: Project) -> Json:
    data = case_to_json(project.case)
    if project.plan is not None:
        inputs = None if project.plan_outdated else _fingerprint(data)
        earlier = _earlier_to_json(project, data)
        data |= {"plan": plan_to_json(project.plan), "plan_inputs": inputs} | ({"earlier": earlier} if earlier else {})
        if project.plan_before_changes is not None:
            data["plan_before_changes"] = plan_to_json(project.plan_before_changes)
    if project.scenarios:
        data["scenarios"] = scenarios_to_json(project.scenarios, project_to_json)
    return data | ({"import_choices": project.import_choices} if project.import_choices else {})


def project_from_json(data: Any) -> Project:
    case = case_from_json(data, extra_keys=PROJECT_KEYS, allow_mistakes=True)
    if not _fits_the_tables(case):
        require_valid(case)
    choices = given(data, "import_choices", "")
    if not isinstance(choices, str):
        raise InputError([Problem(tr("must be text"), field="import_choices")])
    scenarios = scenarios_from_json(data.get("scenarios"), project_from_json)
    project = Project(case=case, import_choices=choices, scenarios=scenarios)
    if data.get("plan") is None:
        return project
    plan = _saved_plan(data, "plan")
    if data.get("plan_before_changes") is not None:
        project = replace(project, plan_before_changes=_saved_plan(data, "plan_before_changes"))
    with suppress(InputError):  # it only serves to compare, so the project opens without it
        project = _with_earlier(project, data)
    if data.get("plan_inputs") == _fingerprint(case_to_json(case)):
        return replace(project, plan=plan)
    return replace(project, plan=replace(plan, lower_bound=None), plan_outdated=True)


def _earlier_to_json(project: Project, case_data: Json) -> Json:
    """Of the earlier inputs, only the keys that differ from the present ones; null stands for one that they lacked."""
    earlier: Json = {}
    replaced = project.plan_before_planning
    if project.last_in_date is not None:
        case, plan = project.last_in_date
        old = case_data if case is project.case else case_to_json(case)
        inputs = {key: old.get(key) for key in case_data | old if old.get(key) != case_data.get(key)}
        earlier = {"inputs": inputs, "plan": plan_to_json(plan)}
        if replaced is not None and replace(replaced, lower_bound=plan.lower_bound) == plan:
            return earlier | {"replaced": "plan"}
    return earlier | ({} if replaced is None else {"replaced": plan_to_json(replaced)})


def _with_earlier(project: Project, data: Json) -> Project:
    if not isinstance(earlier := data.get("earlier"), dict):
        return project
    if isinstance(inputs := earlier.get("inputs"), dict):
        old = {key: value for key, value in (data | inputs).items() if value is not None}
        case = case_from_json(old, extra_keys=PROJECT_KEYS) if inputs else project.case
        project = replace(project, last_in_date=(case, plan_from_json(earlier.get("plan"))))
    if (replaced := earlier.get("replaced")) == "plan" and project.last_in_date is not None:
        return replace(project, plan_before_planning=project.last_in_date[1])
    return project if replaced is None else replace(project, plan_before_planning=plan_from_json(replaced))


def _saved_plan(data: Json, key: str) -> Plan:
    try:
        return plan_from_json(data[key])
    except InputError as error:
        raise InputError(replace(p, table=f"{key}.{p.table}".rstrip(".")) for p in error.problems) from error


def _fits_the_tables(case: Case) -> bool:
    """In a ragged table there is no telling which number belongs where."""
    size = len(case.customers) + 1
    periods = {period.name for period in case.periods}
    matrices = [matrix for table in MATRICES if (matrix := getattr(case, table)) is not None]
    return (
        all(len(case.demand_of(c, product)) == len(case.periods) for c in case.customers for product in case.products)
        and all(len(line.hours) == len(case.periods) for line in case.lines)
        and all(change.period in periods for customer in case.customers for change in customer.by_period)
        and all(len(matrix) == size and all(len(row) == size for row in matrix) for matrix in matrices)
    )


def _fingerprint(case_data: Json) -> str:
    """Keys at their default are not in the data, so fields added in later versions leave old fingerprints true."""
    digest = hashlib.sha256()
    for key, value in sorted(case_data.items()):
        if key == "roads":  # no plan depends on it, and saving adds shapes to it
            continue
        # Row by row, so that a large table never holds up the window's thread.
        for part in (key, *(value if isinstance(value, list) else [value])):
            digest.update(json.dumps(part, sort_keys=True).encode("ascii") + b"\n")
    return f"sha256:{digest.hexdigest()}"
