"""Loads and saves cases and plans by path."""

import os
from pathlib import Path

from freshroute.files.case_json import case_from_json, case_to_json
from freshroute.files.disk import naming
from freshroute.files.json_file import read_json, write_json
from freshroute.files.plan_json import plan_from_json, plan_to_json
from freshroute.model.case import Case
from freshroute.model.evaluator import evaluate
from freshroute.model.plan import Plan

AnyPath = str | os.PathLike[str]


def load_case(path: AnyPath) -> Case:
    """Read a valid case. Raises `InputError` with every mistake."""
    with naming(Path(path)):
        return case_from_json(read_json(Path(path)))


def save_case(case: Case, path: AnyPath) -> None:
    write_json(Path(path), case_to_json(case))


def load_plan(path: AnyPath) -> Plan:
    """Read a plan, or the recommended one of a set of plans."""
    with naming(Path(path)):
        return plan_from_json(read_json(Path(path)))


def save_plan(case: Case, plan: Plan, path: AnyPath) -> None:
    """Write a plan with its totals on this case."""
    write_json(Path(path), plan_to_json(plan, evaluate(case, plan)))
