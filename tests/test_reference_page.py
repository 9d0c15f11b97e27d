import json
import re

import pytest

import freshroute
from freshroute.analysis.no_plan.findings import Explanation
from freshroute.analysis.studies.sweep_results import Sweep, SweepPoint
from freshroute.analysis.studies.sweeps import SweepProgress
from freshroute.analysis.tradeoff.front import Front
from freshroute.cli import main
from freshroute.files.importing import ImportResult
from freshroute.files.json.cases import case_from_json
from freshroute.files.json.plans import plan_from_json
from freshroute.model.evaluation.results import CostLine, Lot, Trip, Visit
from freshroute.model.evaluation.stock import StockStep
from tests.reference_page import GENERATED, read, updated

UNNAMED_RESULTS = {
    "A line of costs": CostLine,
    "A lot": Lot,
    "A trip": Trip,
    "A visit": Visit,
    "A step of stock": StockStep,
    "A front": Front,
    "An explanation": Explanation,
    "A sweep": Sweep,
    "A point of a sweep": SweepPoint,
    "A sweep's progress": SweepProgress,
    "An import's result": ImportResult,
    "`InputError`": freshroute.InputError("a cause"),
}


def help_of(capsys, *words):
    with pytest.raises(SystemExit):
        main([*words, "--help"])
    return capsys.readouterr().out


@pytest.mark.parametrize("page", GENERATED)
def test_the_generated_parts_are_current(page):
    assert updated(page) == read(page), "run python -m tests.reference_page"


def test_every_command_and_flag_is_there(capsys):
    commands = re.findall(r"^ {4}([a-z-]+)", help_of(capsys), re.MULTILINE)
    assert set(commands) == set(re.findall(r"`freshroute ([a-z-]+)", read("commands.md")))
    usages = [help_of(capsys, command).partition("\n\n")[0] for command in commands]
    flags = set(re.findall(r"--[a-z][a-z-]+", " ".join(usages)))
    assert flags | {"--help", "--version"} == set(re.findall(r"--[a-z][a-z-]+", read("commands.md")))


def test_every_public_name_is_there():
    assert [name for name in freshroute.__all__ if f"`{name}`" not in read("python.md")] == []


def test_the_public_attributes_exist():
    section = read("python.md").partition("## Results")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| (.+?) \| (`.+) \|$", section, re.MULTILINE)
    assert len(rows) > len(UNNAMED_RESULTS)
    for name, attributes in rows:
        result = UNNAMED_RESULTS.get(name) or getattr(freshroute, name.strip("`"))
        assert [each for each in re.findall(r"`(\w+)`", attributes) if not hasattr(result, each)] == [], name


@pytest.mark.parametrize("version", [1, 2])
def test_the_example_plan_keeps_the_rules_of_the_example_case(version):
    examples = map(json.loads, re.findall(r"```json\n(.+?)```", read("files.md"), re.DOTALL))
    case, plan = (example for example in examples if example["format"] == version)
    assert freshroute.check_plan(case_from_json(case), plan_from_json(plan)).valid
