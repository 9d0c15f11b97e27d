"""Tables that look like the one wanted, or say it in another language."""

from dataclasses import replace

import pytest

from freshroute import save_case
from freshroute.cli import main
from freshroute.files.project_file import load_project
from freshroute.model.data.period import Period
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.editing.case_edits import insert_rows
from freshroute.model.editing.new_case import new_case
from tests.spreadsheets import xlsx


@pytest.fixture
def imported(tmp_path, capsys):
    plant = Plant(name="Dairy", latitude=47.0, longitude=9.0)
    case = new_case("Week", plant, (Period(name="Mon"), Period(name="Tue")))
    shop = Customer(name="Deli", latitude=47.1, longitude=9.0, demand=(0.0, 0.0))
    case = insert_rows(Project(case=case), "customers", [shop, replace(shop, name="Cafe", latitude=47.2)]).case

    def run(command, sheets):
        path, book = tmp_path / "case.json", xlsx(tmp_path / "in.xlsx", sheets)
        save_case(case, path)
        status = main([command, str(path), str(book), "--out", str(tmp_path / "out.json")])
        return capsys.readouterr().err if status else load_project(tmp_path / "out.json").case

    return run


def test_foreign_weekdays_find_their_periods(imported):
    case = imported("import-demand", {"S": [["Kunde", "Di", "Mo"], ["Deli", 1, 2], ["Cafe", 3, 4]]})
    assert list(case.demand_of(case.customers[0], case.product)) == [2, 1]


def test_a_matrix_of_money_is_asked_about(imported):
    rows = [["EUR", "Dairy", "Deli", "Cafe"], ["Dairy", 0, 14, 28], ["Deli", 14, 0, 14], ["Cafe", 28, 14, 0]]
    assert "speaks of money" in imported("import-distances", {"S": rows})


def test_a_legend_is_no_customer_list(imported):
    legend = [["Spalte", "Bedeutung"], ["A", "Name des Kunden"], ["B", "Breite"], ["C", "Länge"]]
    data = [[f"P{n}", 47 + n / 9, 9 + n / 9] for n in range(9)]
    assert "--header-row" in imported("import-customers", {"Legende": legend, "Daten": data})
