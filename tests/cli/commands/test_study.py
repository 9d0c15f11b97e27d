import argparse
import json
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook

from freshroute.analysis.studies.factors import factor_named, factors_of
from freshroute.analysis.studies.sweep_results import Outcome
from freshroute.cli import main
from freshroute.cli.commands import study
from freshroute.files import disk
from freshroute.files.json.plans import plan_from_json
from freshroute.files.project_file import save_project
from freshroute.files.storage import save_case
from freshroute.model.data.project import Project
from freshroute.model.evaluation.evaluator import check_plan
from tests.study_cases import DAY_BY_DAY, TWO_SHOPS, demand_sweep


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_case(TWO_SHOPS, "case.json")


def run(words):
    return main(["study", *words.split()])


def test_the_json_holds_each_points_figures_and_a_plan_that_passes_the_check(capsys):
    assert run("case.json --vary setup_cost=50%,0.5 --out study.json --workers 1 --time-limit 60") == 0
    data = json.loads(Path("study.json").read_text(encoding="utf-8"))
    (point,) = data["points"]
    assert (data["vary"], point["value"], point["status"], point["robust_cost"]) == ("setup_cost", 0.5, "optimal", 125)
    assert check_plan(factor_named(TWO_SHOPS, "setup_cost").case_at(0.5), plan_from_json(point["plan"])).valid
    assert "125.00" in capsys.readouterr().out


def test_a_project_lends_its_plan_and_the_workbook_is_written(monkeypatch, capsys):
    calls = []
    monkeypatch.setattr(study, "run_sweep", lambda *_, **settings: calls.append(settings) or demand_sweep())
    save_project(Project(case=TWO_SHOPS, plan=DAY_BY_DAY), Path("shops.freshroute"))
    assert run("shops.freshroute --vary demand=0.5,1,3 --out Study.XLSX --time-limit 4") == 0
    assert (calls[0]["start"], calls[0]["time_limit"]) == (DAY_BY_DAY, 4)
    assert load_workbook("Study.XLSX")["Study"]["C6"].value == 175
    assert "Demand 300%:\nThe van is too small." in capsys.readouterr().out


def test_with_no_plan_anywhere_the_file_says_why_and_the_status_is_3(monkeypatch):
    sweep = demand_sweep()
    monkeypatch.setattr(study, "run_sweep", lambda *_, **__: replace(sweep, points=sweep.points[2:]))
    assert run("case.json --vary demand=3 --out study.json") == 3
    (point,) = json.loads(Path("study.json").read_text(encoding="utf-8"))["points"]
    assert (point["status"], point["robust_cost"], point["why"]) == ("infeasible", None, "The van is too small.")


def test_a_study_stopped_with_nothing_leaves_the_last_one_alone(monkeypatch):
    sweep = demand_sweep()
    stopped = replace(sweep, points=(replace(sweep.points[2], outcome=Outcome.STOPPED),))
    monkeypatch.setattr(study, "run_sweep", lambda *_, **__: stopped)
    Path("study.json").write_bytes(b"the last study")
    assert run("case.json --vary demand=3 --out study.json") == 3
    assert Path("study.json").read_bytes() == b"the last study"


def test_a_file_that_is_open_elsewhere_does_not_cost_the_results(monkeypatch, capsys):
    replace_file = disk.replace_file

    def locked(draft, target, old_to):
        if target.name == "study.xlsx":
            raise PermissionError
        return replace_file(draft, target, old_to)

    Path("study.xlsx").write_bytes(b"open in Excel")
    monkeypatch.setattr(study, "run_sweep", lambda *_, **__: demand_sweep())
    monkeypatch.setattr(disk, "replace_file", locked)
    assert run("case.json --vary demand=1 --out study.xlsx") == 2
    assert "The study is in study (2).xlsx" in capsys.readouterr().err
    assert load_workbook("study (2).xlsx")["Study"]["C6"].value == 175


@pytest.mark.parametrize(
    "text", ["demand=0.8,1", " demand = 80%, 100 %,", "demand=0,8;1", "demand=۰.۸,۱", "demand=.8,1e0"]
)
def test_values_may_be_typed_in_the_usual_ways(text):
    assert study.parse_vary(text) == ("demand", [0.8, 1])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--vary demand --out s.json", "needs a name and values"),
        ("--vary demand= --out s.json", "from 1 to 50 values"),
        ("--vary demand=1,lots --out s.json", "'lots' is not a number"),
        ("--vary transport_co2=30,000 --out s.json", "thousands separators"),
        ("--vary colour=1 --out s.json", "Choose from demand, customers, fleet"),
        ("--vary demand=1 --vary fleet=1 --out s.json", "one input"),
        ("--vary demand=1 --out s.pdf", ".xlsx or .json"),
        ("--vary demand=1 --out case.json", "the case itself"),
        ("--vary demand=1 --out nowhere/s.json", "does not exist"),
    ],
)
def test_a_slip_is_named_before_any_planning(words, cause, capsys):
    assert run(f"case.json {words}") == 2
    assert cause in capsys.readouterr().err
    assert [path.name for path in Path().iterdir()] == ["case.json"]


def test_the_help_names_every_input_that_can_be_varied():
    parser = argparse.ArgumentParser()
    study.add_arguments(parser)
    assert not [
        factor.name
        for factor in factors_of(TWO_SHOPS)
        if factor.name.replace("Van", "TYPE") not in parser.format_help()
    ]
