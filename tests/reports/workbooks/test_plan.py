from dataclasses import replace
from datetime import timedelta

import pytest
from openpyxl import load_workbook

from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.reports.workbooks.plan import write_plan_workbook
from tests.report_helpers import AWKWARD_NAMES, one_trip, renamed

SHEETS = ["Summary", "Production", "Deliveries", "Trips", "Stops", "Stock", "Costs", "CO2"]


def written(folder, case, plan, **options):
    write_plan_workbook(case, evaluate(case, plan), folder / "plan.xlsx", **options)
    return load_workbook(folder / "plan.xlsx")


def records(sheet):
    """The filtered rows, by the titles of their columns without units."""
    header, *rows = sheet[sheet.auto_filter.ref]
    titles = [cell.value.split("\n(")[0].replace("\n", " ") for cell in header]
    return [dict(zip(titles, (cell.value for cell in row), strict=True)) for row in rows]


def labelled(sheet):
    return {row[0]: row[1] for row in sheet.values}


@pytest.fixture(scope="module")
def workbook(tmp_path_factory, mashhad, mashhad_plan):
    return written(tmp_path_factory.mktemp("workbook"), mashhad, mashhad_plan)


def test_the_summary_and_costs_add_up_to_the_reference_cost(workbook):
    summary, costs = labelled(workbook["Summary"]), labelled(workbook["Costs"])
    assert workbook.sheetnames == SHEETS
    assert "The plan keeps every rule. Late stops: 0 of 85." in summary
    assert summary["Planning cost"] == pytest.approx(32_150_778, abs=1)
    assert costs["Total"] == pytest.approx(summary["Expected cost"])
    parts = ("Total", "Allowance for the worst case", "CO2 penalty", "Margin penalty")
    assert sum(costs[part] for part in parts) == pytest.approx(costs["Planning cost"])


def test_the_sheets_agree_with_the_plan_and_each_other(workbook, mashhad_plan):
    production, stops = records(workbook["Production"]), records(workbook["Stops"])
    assert [row["Production"] for row in production] == list(mashhad_plan.production)
    assert production[1]["Workers"] == 51
    planned = [(route.period, *stop) for route in mashhad_plan.routes for stop in route.stops]
    assert [(row["Period"], row["Customer"], row["Quantity"]) for row in stops] == planned
    for row in records(workbook["Deliveries"]):
        assert row["Total"] == sum(quantity for _, name, quantity in planned if name == row["Customer"])
    assert records(workbook["Deliveries"])[0]["Feb"] == 602
    driven = sum(row["Distance"] for row in records(workbook["Trips"]))
    assert sum(row["Transport"] for row in records(workbook["CO2"])) == pytest.approx(0.9 * driven)
    for row in records(workbook["Stock"]):
        flow = row["Made or delivered"] - row["Shipped or demanded"] + row["Short"]
        assert row["Spoiled"] == pytest.approx(0.4 * row["Opening stock"])
        assert row["Closing stock"] == pytest.approx(row["Opening stock"] - row["Spoiled"] + flow, abs=1e-6)


def test_tables_are_frozen_filtered_wide_enough_and_ready_to_print(workbook):
    for sheet in workbook.worksheets[1:]:
        assert sheet.freeze_panes.endswith("2")
        assert sheet.print_title_rows == "$1:$1"
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.page_setup.paperSize == int(sheet.PAPERSIZE_A4)
        assert "Total" not in [row[0].value for row in sheet[sheet.auto_filter.ref]]
        for cell in (cell for row in sheet.iter_rows(min_row=2) for cell in row if isinstance(cell.value, int | float)):
            assert cell.number_format != "General"
            assert sheet.column_dimensions[cell.column_letter].width > len(f"{cell.value:,.2f}")


def test_times_are_real_times_also_past_midnight(tmp_path, mashhad):
    (stop,) = records(written(tmp_path, mashhad, one_trip(mashhad, 1, departure=22))["Stops"])
    assert stop["Arrival"] == timedelta(hours=24, minutes=45)
    assert stop["Window opens"] == timedelta(hours=8)
    assert stop["Late by"] == timedelta(hours=12, minutes=45)


def test_names_stay_text(tmp_path, mashhad):
    names = (*AWKWARD_NAMES, "#N/A", "007", "+1", "Bell\x07")
    periods = (replace(mashhad.periods[0], name="=1+1"), *mashhad.periods[1:])
    case = renamed(replace(mashhad, name="=A1 &P", unit="=B1", periods=periods), names, notes="=NOW()")
    workbook = written(tmp_path, case, one_trip(case, len(names)))
    assert [row["Customer"] for row in records(workbook["Stops"])] == [*names[:-1], "Bell "]
    assert records(workbook["Stops"])[0]["Notes"] == "=NOW()"
    assert not {cell.data_type for sheet in workbook for row in sheet for cell in row} & {"f", "e"}


def test_a_doubtful_plan_says_so_and_lists_its_broken_rules(tmp_path, mashhad):
    workbook = written(tmp_path, mashhad, Plan(production=(0,) * 12), outdated=True, paper="Letter")
    assert [workbook["Summary"][cell].value.split(":")[0] for cell in ("A3", "A4")] == ["OUT OF DATE", "NOT VALID"]
    listed = [row["Broken rule"] for row in records(workbook["Broken rules"])]
    assert "Jan: Sarakhs is short by 155 (also in 6 later periods)" in listed
    assert records(workbook["Trips"]) == []
    for sheet in workbook:
        assert "OUT OF DATE" in sheet.oddHeader.left.text
        assert sheet.page_setup.paperSize == int(sheet.PAPERSIZE_LETTER)
