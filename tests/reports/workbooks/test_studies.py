from dataclasses import replace
from datetime import timedelta

import pytest
from openpyxl import load_workbook

from freshroute.model.comparison.scenarios import compare_scenarios
from freshroute.model.data.scenario import Scenario
from freshroute.reports.workbooks.comparison import write_comparison_workbook
from freshroute.reports.workbooks.sweep import write_sweep_workbook
from tests.study_cases import DAY_BY_DAY, TWO_SHOPS, all_at_once, demand_sweep, with_customers


def written(write, value, tmp_path):
    write(value, tmp_path / "study.xlsx")
    return load_workbook(tmp_path / "study.xlsx")


def cells(workbook, reference):
    name, _, area = reference.numRef.f.rpartition("!")
    return [cell.value for (cell,) in workbook[name.strip("'")][area.replace("$", "")]]


def test_the_charts_draw_cost_freshness_and_co2_with_a_gap_where_there_is_no_plan(tmp_path):
    workbook = written(write_sweep_workbook, demand_sweep(), tmp_path)
    series = [chart.series[0] for chart in workbook["Study"]._charts]
    assert [cells(workbook, one.xVal) for one in series] == [[0.5, 1, 3]] * 3
    assert [cells(workbook, one.yVal) for one in series] == [[150, 175, None], [1, 1, None], [70, 90, None]]
    assert list(workbook["Why no plan"].values)[1:] == [(3, "No plan exists", "The van is too small.")]
    parts = [cells(workbook, one.val) for one in workbook["Costs"]._charts[0].series]
    assert [sum(column) for column in zip(*parts, strict=True)] == [150, 175]


def test_a_sweep_with_no_plan_at_all_still_says_why(tmp_path):
    sweep = demand_sweep()
    workbook = written(write_sweep_workbook, replace(sweep, points=sweep.points[2:]), tmp_path)
    assert workbook.sheetnames == ["Study", "Why no plan"]


def test_a_comparison_has_totals_charts_inputs_and_trips(tmp_path):
    before = Scenario(name="Daily", case=TWO_SHOPS, plan=DAY_BY_DAY)
    after = Scenario(name="Once", case=replace(TWO_SHOPS, road_factor=2), plan=all_at_once())
    workbook = written(write_comparison_workbook, compare_scenarios(before, after), tmp_path)
    assert ("Planning cost (EUR)", 290, 175, -115, pytest.approx(-115 / 290)) in list(workbook["Summary"].values)
    assert [sum(cells(workbook, one.val)) for one in workbook["Summary"]._charts[0].series] == [290, 175]
    assert [cells(workbook, one.val) for one in workbook["Periods"]._charts[0].series] == [[20, 20], [40, 0]]
    assert list(workbook["Inputs that differ"].values)[1][2:] == ("Road factor", 1.3, 2)
    assert list(workbook["Trips that differ"].values)[1:] == [
        (
            "Mon",
            "Other quantities",
            "Van",
            "A → B",
            25,
            "Trip 1: 10 + 10",
            "Trip 1: 20 + 20",
            timedelta(0),
            timedelta(0),
        ),
        ("Tue", "Dropped", "Van", "A → B", 25, "Trip 1: 10 + 10", None, timedelta(0), None),
    ]


@pytest.mark.parametrize("plan", [DAY_BY_DAY, None])
def test_the_users_text_stays_text(tmp_path, plan):
    odd = replace(with_customers(TWO_SHOPS, notes="=1+1"), name="=A1", currency="<b>\x07ریال")
    comparison = compare_scenarios(
        Scenario(name="=SUM(A1)", case=TWO_SHOPS, plan=plan), Scenario(name="=B2", case=odd, plan=plan)
    )
    for write, value in ((write_sweep_workbook, demand_sweep(odd)), (write_comparison_workbook, comparison)):
        found = [cell for sheet in written(write, value, tmp_path) for row in sheet.iter_rows() for cell in row]
        assert any("=A1" in str(cell.value) for cell in found)
        assert not [cell.value for cell in found if cell.data_type == "f"]
