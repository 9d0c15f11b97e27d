import json
from dataclasses import replace

import openpyxl
import pytest

from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.analysis.tradeoff.front import Front
from freshroute.cli import main
from freshroute.cli.commands import tradeoff
from freshroute.files.storage import load_plan, save_case
from tests.analysis.tradeoff.enumerated import tiny_case
from tests.analysis.tradeoff.made_up_points import enumerated_points

CASE = tiny_case(4, "volume")


@pytest.fixture
def run(tmp_path):
    def run(out, *flags, case=CASE):
        save_case(case, tmp_path / "case.json")
        return main(["tradeoff", str(tmp_path / "case.json"), "--out", str(tmp_path / out), *flags])

    return run


@pytest.fixture
def found(monkeypatch):
    """Spares the solver: the command gets the true front."""
    monkeypatch.setattr(tradeoff, "find_front", lambda case, **_: Front(points=enumerated_points(case)))
    return enumerated_points(CASE)


def test_the_set_passes_the_referee(run, found, tmp_path, referee):
    assert run("plans.json") == 0
    case, written = (json.loads((tmp_path / name).read_text(encoding="utf-8")) for name in ("case.json", "plans.json"))
    assert [referee(case, plan)["broken"] for plan in written["plans"]] == [[]] * len(found)


def test_the_set_reads_back_as_its_compromise(run, found, tmp_path, capsys):
    assert run("plans.json") == 0
    written = json.loads((tmp_path / "plans.json").read_text(encoding="utf-8"))
    assert written["recommended"] == compromise(found)
    assert load_plan(tmp_path / "plans.json").routes == found[compromise(found)].plan.routes
    assert "[Balanced]" in capsys.readouterr().out


def test_the_workbook_charts_the_plans_and_keeps_names_as_text(run, found, tmp_path):
    customers = (replace(CASE.customers[0], name="=SUM(A1)"), *CASE.customers[1:])
    assert run("plans.XLSX", case=replace(CASE, customers=customers)) == 0
    workbook = openpyxl.load_workbook(tmp_path / "plans.XLSX")
    rows = list(workbook["Chart data"].values)[1:]
    assert [row[:2] for row in rows] == [pytest.approx(tuple(point.score)) for point in found]
    assert [row[2] is not None for row in rows].index(True) == compromise(found)
    (chart,) = workbook["Plans"]._charts
    assert [series.yVal.numRef.f for series in chart.series] == [
        f"'Chart data'!${column}$2:${column}${len(found) + 1}" for column in "BC"
    ]
    assert {cell.data_type for cell in workbook["Stops"]["F"] if cell.value == "=SUM(A1)"} == {"s"}


def test_a_case_without_a_plan_writes_nothing(run, tmp_path, capsys):
    case = replace(CASE, periods=(replace(CASE.periods[0], production_capacity=1),))
    assert run("plans.json", "--workers", "2", case=case) == 3
    assert "No plan exists" in capsys.readouterr().err
    assert not (tmp_path / "plans.json").exists()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["plans.pdf"], "must end in .json or .xlsx"),
        (["case.json"], "is the case itself"),
        (["missing/plans.json"], "does not exist"),
        (["plans.json", "--points", "0"], "points"),
    ],
)
def test_bad_input_is_refused_before_planning(run, words, cause, capsys):
    assert run(*words) == 2
    assert cause in capsys.readouterr().err
