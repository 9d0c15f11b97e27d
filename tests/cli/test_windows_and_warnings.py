from dataclasses import replace
from pathlib import Path

import pytest

from freshroute.cli import main
from freshroute.files.storage import load_case, save_case, save_plan
from tests.report_helpers import Pdf
from tests.study_cases import DAY_BY_DAY, LATE_SHOPS, TIGHT_SHOPS, TWO_SHOPS, on_days

SOLVE = ["solve", "case.json", "--out", "new.json", "--workers", "1", "--time-limit", "60", "--iterations", "200"]
CHECK = ["check", "case.json", "plan.json"]


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def store(case, plan=DAY_BY_DAY):
    save_case(case, Path("case.json"))
    save_plan(case, plan, Path("plan.json"))


@pytest.mark.parametrize("command", [SOLVE, CHECK, ["export", "case.json", "plan.json", "--out", "plan.xlsx"]])
def test_a_stored_case_is_warned_about_and_left_unchanged(command, capsys):
    case, plan = on_days(replace(TIGHT_SHOPS, trucks=(replace(TWO_SHOPS.trucks[0], trips_per_period=2),)), DAY_BY_DAY)
    store(case, plan)
    assert main(command) == 0
    warnings = capsys.readouterr().err
    assert "Warning: customers, row 1 (A), lateness_cost: arriving late costs nothing" in warnings
    assert "Warning: trucks, row 1 (Van), trips_per_period: 2 now counts as 1" in warnings
    assert load_case(Path("case.json")) == case


@pytest.mark.parametrize(
    ("case", "late"), [(LATE_SHOPS, "; late stops: 2 of 4"), (TIGHT_SHOPS, "; late stops: 0 of 4"), (TWO_SHOPS, "")]
)
def test_the_top_line_counts_late_stops_where_there_are_windows(case, late, capsys):
    store(case)
    main(CHECK)
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == f"Planning cost    290.00 EUR{late}"
    assert "Freshness        100.0%" in lines


@pytest.mark.parametrize("case", [LATE_SHOPS, TWO_SHOPS])
def test_route_sheets_count_late_stops_where_there_are_windows(qapp, case):
    store(case)
    main(["export", "case.json", "plan.json", "--out", "sheets.pdf"])
    overview, trip, *_ = Pdf(Path("sheets.pdf").read_bytes()).pages
    shown = ["Late stops: 1 of 2" in overview, "Late stops" in trip, "1 of 2" in trip, "late 0:01" in trip]
    assert shown == [case is LATE_SHOPS] * 4


def test_imported_windows_steer_the_plan(capsys):
    """Both shops close at 00:13, so the van cannot serve both on one trip in time."""
    store(replace(TWO_SHOPS, trucks=(replace(TWO_SHOPS.trucks[0], count=2),)))
    Path("list.csv").write_text("Name,Window\nA,00:00-00:13\nB,00:00-00:13\n", encoding="utf-8")
    assert main(["import-customers", "case.json", "list.csv", "--out", "case.json"]) == 0
    assert "lateness now costs 500 EUR an hour at 2 customers" in capsys.readouterr().out
    assert load_case(Path("case.json")).is_assumed("customers", "lateness_cost")
    assert main(SOLVE) == 0
    totals = capsys.readouterr().out.partition("Planning cost")[2]
    assert totals.startswith("    190.00 EUR; late stops: 0 of 2")


def test_a_lateness_cost_in_the_list_is_kept_even_if_it_is_zero(capsys):
    store(TWO_SHOPS)
    Path("list.csv").write_text("Name,Window,Lateness cost\nA,08:00-09:00,0\nB,08:00-09:00,7\n", encoding="utf-8")
    main(["import-customers", "case.json", "list.csv", "--out", "case.json"])
    assert [customer.lateness_cost.likely for customer in load_case(Path("case.json")).customers] == [0, 7]
    assert "arriving late costs nothing" in capsys.readouterr().out
