"""Writes a set of plans as JSON. `plan_json` reads its recommended plan back."""

from collections.abc import Iterable
from pathlib import Path

from freshroute.files.json_file import write_json
from freshroute.files.json_values import FORMAT
from freshroute.files.plan_json import plan_to_json
from freshroute.model.evaluation import Evaluation
from freshroute.model.plan import Plan


def save_plan_set(plans: Iterable[tuple[Plan, Evaluation]], recommended: int, path: Path) -> None:
    written = [plan_to_json(plan, evaluation) for plan, evaluation in plans]
    write_json(path, {"format": FORMAT, "recommended": recommended, "plans": written})
