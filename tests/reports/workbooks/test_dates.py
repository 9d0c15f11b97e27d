"""Dates and clock times in result workbooks are values that Excel can sort, filter and reckon with."""

from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest
from openpyxl import load_workbook

from freshroute.model.comparison.scenarios import compare_scenarios
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.project import Project
from freshroute.model.data.scenario import Scenario
from freshroute.model.editing.case_edits import set_periods
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.reports.workbooks.comparison import write_comparison_workbook
from freshroute.reports.workbooks.plan import write_plan_workbook
from freshroute.reports.workbooks.sweep import write_sweep_workbook
from freshroute.reports.workbooks.tradeoff import write_tradeoff_workbook
from freshroute.solver.pareto.archive import FrontPoint
from tests.renaming import rename_row
from tests.study_cases import DAY_BY_DAY, LATE_SHOPS, all_at_once, demand_sweep, on_days, with_customers

CASE, PLAN = on_days(LATE_SHOPS, DAY_BY_DAY)
DAYS = [datetime(2027, 3, 1), datetime(2027, 3, 2)]


@pytest.fixture
def written(tmp_path):
    def write(writer, *values):
        writer(*values, tmp_path / "out.xlsx")
        return load_workbook(tmp_path / "out.xlsx")

    return write


def column(sheet, title):
    header, *rows = sheet.values
    return [row[header.index(title)] for row in rows]


def days_as_text(workbook):
    cells = (cell for sheet in workbook for row in sheet.values for cell in row)
    return [cell for cell in cells if isinstance(cell, str) and ("Mar 2027" in cell or "2027-" in cell)]


def test_a_daily_plan_has_real_dates_and_counts_its_late_stops(written):
    workbook = written(write_plan_workbook, CASE, evaluate(CASE, PLAN))
    assert not days_as_text(workbook)
    assert column(workbook["Trips"], "Period")[:2] == list(next(workbook["Deliveries"].values)[1:3]) == DAYS
    assert workbook["Stops"]["A2"].number_format == "ddd d mmm yyyy"
    assert isinstance(workbook["Summary"]["B2"].value, datetime)
    assert ("Late stops", 2, None) in list(workbook["Summary"].values)
    assert column(workbook["Trips"], "Late stops") == [1, 1, None, 2]
    assert column(workbook["Stops"], "Late by\n(h:mm)")[:2] == [timedelta(0), timedelta(minutes=1)]


def test_longer_periods_get_their_dates_and_days_keep_their_own_names(written):
    weeks = set_periods(Project(case=CASE, plan=PLAN), make_periods(date(2027, 3, 1), "week", 2))
    sheet = written(write_plan_workbook, weeks.case, evaluate(weeks.case, weeks.plan))["Production"]
    assert [column(sheet, title)[0] for title in ("Period", "Last day")] == ["Week 9 2027", datetime(2027, 3, 7)]
    named = rename_row(Project(case=CASE, plan=PLAN), "periods", 0, "Market day")
    sheet = written(write_plan_workbook, named.case, evaluate(named.case, named.plan))["Production"]
    assert [column(sheet, title)[0] for title in ("Period", "Period name")] == [DAYS[0], "Market day"]


def test_the_tradeoff_and_the_study_have_real_dates(written):
    workbook = written(write_tradeoff_workbook, CASE, [FrontPoint(PLAN, evaluate(CASE, PLAN))])
    assert column(workbook["Production"], "Period") == DAYS
    assert not days_as_text(workbook)
    assert isinstance(written(write_sweep_workbook, demand_sweep())["Study"]["B3"].value, datetime)


def test_a_comparison_has_real_dates_and_times_and_freshness_in_points(written):
    other = replace(with_customers(LATE_SHOPS, demand=(10, 9)), plant=replace(CASE.plant, latest_return=25.5))
    case, plan = on_days(replace(other, product=replace(other.product, fresh_hours=0.15)), all_at_once())
    comparison = compare_scenarios(Scenario(name="A", case=CASE, plan=PLAN), Scenario(name="B", case=case, plan=plan))
    workbook = written(write_comparison_workbook, comparison)
    assert not days_as_text(workbook)
    assert column(workbook["Periods"], "Period") == DAYS
    inputs = [row[2:] for row in workbook["Inputs that differ"].values]
    assert ("Latest return", "no limit", timedelta(hours=25.5)) in inputs
    assert (DAYS[1], 10, 9) in inputs
    assert ("Freshness", 1, pytest.approx(0.625), pytest.approx(-37.5), None) in list(workbook["Summary"].values)
