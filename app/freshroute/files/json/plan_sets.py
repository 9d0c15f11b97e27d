"""Writes a set of plans as JSON. `plan_json` reads its recommended plan back."""

from collections.abc import Iterable
from pathlib import Path

from freshroute.files.json.on_disk import write_json
from freshroute.files.json.plans import plan_to_json
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.results import Evaluation


def save_plan_set(plans: Iterable[tuple[Plan, Evaluation]], recommended: int, path: Path) -> None:
    written = [plan_to_json(plan, evaluation) for plan, evaluation in plans]
    write_json(
        path,
        {"format": max((plan["format"] for plan in written), default=1), "recommended": recommended, "plans": written},
    )
