"""Loads and saves cases and plans by path."""

import os
from pathlib import Path

from freshroute.files.disk import is_workbook, naming
from freshroute.files.json.cases import case_from_json, case_to_json
from freshroute.files.json.on_disk import read_json, write_json
from freshroute.files.json.plans import plan_from_json, plan_to_json
from freshroute.files.project_file import PROJECT_KEYS
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.validation.mistakes import require_valid
from freshroute.text.translation import tr

AnyPath = str | os.PathLike[str]


def load_case(path: AnyPath) -> Case:
    """Read a case from a case file, a project or a workbook. Raises `InputError` with every mistake.

    Its sites may still have addresses in place of coordinates, which planning then points out.
    """
    if is_workbook(Path(path)):
        from freshroute.files.case_workbook import read_case_workbook  # openpyxl is slow to load

        return read_case_workbook(Path(path))
    with naming(Path(path)):
        return case_from_json(read_json(Path(path)), extra_keys=PROJECT_KEYS)


def load_plannable_case(path: Path) -> Case:
    case = load_case(path)
    with naming(path):
        require_valid(case)
    return case


def save_case(case: Case, path: AnyPath) -> None:
    """Write a workbook if the name ends in .xlsx, and otherwise JSON."""
    if Path(path).suffix.lower() == ".xlsx":
        from freshroute.files.case_workbook import write_case_workbook

        write_case_workbook(case, Path(path))
    elif is_workbook(Path(path)):
        raise InputError(tr("cannot be written: a case workbook is saved as .xlsx"), str(path))
    else:
        write_json(Path(path), case_to_json(case))


def load_plan(path: AnyPath) -> Plan:
    """Read a plan, or the recommended one of a set of plans."""
    with naming(Path(path)):
        return plan_from_json(read_json(Path(path)))


def save_plan(case: Case, plan: Plan, path: AnyPath) -> None:
    """Write a plan with its totals on this case."""
    write_json(Path(path), plan_to_json(plan, evaluate(case, plan)))
