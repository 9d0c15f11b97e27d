import json
from dataclasses import replace

import pytest

from freshroute.cli import main
from freshroute.files.storage import save_case
from freshroute.locations import SAMPLES
from tests.conftest import DATA
from tests.solver.small_cases import plain_case

MASHHAD, REFERENCE = str(SAMPLES / "mashhad.json"), DATA / "mashhad_reference_plan.json"


@pytest.fixture
def case_file(tmp_path):
    save_case(plain_case([(30, 30), (40, 0)]), tmp_path / "case.json")
    return str(tmp_path / "case.json")


def test_solve_writes_a_plan_that_check_accepts(case_file, tmp_path, capsys):
    out = tmp_path / "plan.json"
    assert main(["solve", case_file, "--out", str(out), "--workers", "2"]) == 0
    assert "proven optimal" in capsys.readouterr().out
    plan = json.loads(out.read_text(encoding="utf-8"))
    assert plan["totals"]["robust_cost"] == plan["lower_bound"] == pytest.approx(120)
    assert main(["check", case_file, str(out)]) == 0


def test_solve_for_freshness_delivers_in_each_period(tmp_path):
    save_case(plain_case([(30, 30)], spoilage=0.1), tmp_path / "case.json")
    out, words = tmp_path / "plan.json", ["--goal", "freshness", "--iterations", "4000", "--workers", "1"]
    assert main(["solve", str(tmp_path / "case.json"), "--out", str(out), "--time-limit", "600", *words]) == 0
    plan = json.loads(out.read_text(encoding="utf-8"))
    assert (plan["production"], plan["totals"]["freshness"]) == ([30, 30], 1)


def test_solve_says_why_no_plan_exists(tmp_path, capsys):
    case = plain_case([(300,)], trips=2)
    save_case(replace(case, name="Too few vans"), tmp_path / "case.json")
    assert main(["solve", str(tmp_path / "case.json"), "--out", str(tmp_path / "plan.json")]) == 3
    said = capsys.readouterr().err
    assert "No plan exists" in said
    assert "300" in said
    assert not (tmp_path / "plan.json").exists()


def test_solve_says_when_time_ran_out(tmp_path, capsys):
    assert main(["solve", MASHHAD, "--out", str(tmp_path / "plan.json"), "--time-limit", "0.01"]) == 3
    assert "time ran out" in capsys.readouterr().err.lower()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--out", "missing/plan.json"], "folder that does not exist"),
        (["--out", "case.json"], "the case itself"),
        (["--out", "plan.json", "--time-limit", "-1"], "time limit"),
        (["--out", "plan.json", "--workers", "0"], "workers"),
    ],
)
def test_solve_refuses_bad_input_and_writes_nothing(case_file, tmp_path, monkeypatch, capsys, words, cause):
    monkeypatch.chdir(tmp_path)
    before = (tmp_path / "case.json").read_bytes()
    assert main(["solve", case_file, *words]) == 2
    assert cause in capsys.readouterr().err
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


def test_check_lists_broken_rules(tmp_path, capsys):
    plan = json.loads(REFERENCE.read_text(encoding="utf-8"))
    assert main(["check", MASHHAD, str(REFERENCE)]) == 0
    plan["routes"][0]["stops"][0]["quantity"] += 600
    (tmp_path / "plan.json").write_text(json.dumps(plan), encoding="utf-8")
    assert main(["check", MASHHAD, str(tmp_path / "plan.json")]) == 1
    assert "but the truck holds 500" in capsys.readouterr().out


def test_a_misspelt_command_gets_a_suggestion(capsys):
    assert main(["slove"]) == 2
    assert "did you mean 'solve'" in capsys.readouterr().err
