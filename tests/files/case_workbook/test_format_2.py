from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from openpyxl import load_workbook

from freshroute import InputError, PeriodChange, check_plan, load_case, load_plan, save_case
from freshroute.files.project_file import load_project
from freshroute.locations import SAMPLES
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import remove_rows, set_periods, update_rows

DATA = Path(__file__).parents[2] / "data"
DAIRY = load_case(SAMPLES / "dairy.json")


def test_the_stored_files_of_format_2_open_whole():
    case, plan = load_case(DATA / "format_2_case.json"), load_plan(DATA / "format_2_plan.json")
    project = load_project(DATA / "format_2.freshroute")
    assert (project.case, project.plan.routes, project.plan_outdated) == (case, plan.routes, False)
    assert load_case(DATA / "format_2.xlsx") == case
    assert (case.products[1].ready_after, case.trucks[0].vehicles[0]) == (1, ("Van 1", "Driver 1"))
    assert plan.routes[0].stops[1].after_reload
    assert plan.routes[0].vehicle == "Van 1"
    assert check_plan(case, plan).valid


@pytest.mark.parametrize("products", [1, 5])
def test_rounded_lives_and_lists_come_back_whole(tmp_path, products):
    project = set_periods(Project(case=DAIRY), make_periods(date(2027, 3, 1), "week", 3))
    project = update_rows(remove_rows(project, "products", range(products, 5)), "trucks", {0: {"name": 'Van, "small"'}})
    opened = (PeriodChange(period=project.case.periods[0].name, opened=True),)
    days = tuple(date(2027, 3, day) for day in (1, 2, 3, 9))
    case = update_rows(project, "customers", {0: {"holidays": days, "trucks": (), "by_period": opened}}).case
    save_case(case, tmp_path / "case.xlsx")
    assert load_case(tmp_path / "case.xlsx") == case


def test_format_1_is_written_when_it_can_be_and_its_own_sheets_are_passed_over(tmp_path, mashhad):
    case = replace(mashhad, customers=tuple(replace(c, phone="01632 960001") for c in mashhad.customers))
    save_case(case, tmp_path / "case.xlsx")
    book = load_workbook(tmp_path / "case.xlsx")
    assert book["Read me"]["B17"].value == 1
    book.create_sheet("Products").append(["My own list"])
    book.save(tmp_path / "case.xlsx")
    assert load_case(tmp_path / "case.xlsx") == case


def test_mistakes_are_named_with_their_cells(tmp_path):
    book = load_workbook(SAMPLES / "dairy.xlsx")
    book["Demand"]["B2"], book["Demand"]["D3"], book["Stock"]["C2"], book["Lines"]["A2"] = "Mlik", -1, "3 + x", "Filler"
    book.save(tmp_path / "case.xlsx")
    with pytest.raises(InputError) as caught:
        load_case(tmp_path / "case.xlsx")
    for expected in (
        "cell B2: there is no product 'Mlik'",
        "'Demand', cell D3",
        "'Stock', cell C2",
        "no line 'Bottling'",
    ):
        assert expected in str(caught.value)
