from dataclasses import replace

import pytest
from PySide6.QtCore import QDate

from freshroute.files.storage import save_case
from freshroute.ui.importing.dialog import ImportDialog
from freshroute.ui.inputs.calendar_form import PeriodsDialog
from freshroute.ui.inputs.new_case_dialog import NewCaseDialog
from freshroute.ui.inputs.places.town_dialog import TownDialog
from tests.ui.inputs.driving import paste, press, return_to, type_keys


def answer_weeks_in_lyon(dialog):
    dialog.plant.setText("Lyon")
    dialog.step.setCurrentText("Weeks")
    dialog.start.setDate(QDate(2027, 1, 4))
    dialog.count.setValue(2)
    dialog.accept()


def test_a_new_case_reaches_a_plan_from_towns_and_demand_alone(window, dialogs, qtbot):
    dialogs.extend([(NewCaseDialog, answer_weeks_in_lyon), *[(TownDialog, TownDialog.accept)] * 3])
    press("Ctrl+N")
    return_to(window)
    type_keys("Bakery\tGrenoble\n")
    return_to(window)
    type_keys("Valence\n")
    press("Up", "Ctrl+T")
    return_to(window)
    window.inputs.show("demand", (0, 0))
    paste("300\t1500\n200\t0\n")
    case = window.document.case
    assert [period.name for period in case.periods] == ["Week 1 2027", "Week 2 2027"]
    assert [site.name for site in case.sites] == ["Lyon", "Bakery", "Valence"]
    assert [site.latitude for site in case.sites] == pytest.approx([45.75, 45.18, 44.93], abs=0.05)
    press("F5")
    qtbot.waitUntil(lambda: not window.planner.running, timeout=240_000)
    assert window.document.evaluation.valid
    assert sum(trip.load for trip in window.document.evaluation.trips) >= 2000


def test_periods_can_be_set_up_again_and_that_undone(window, mashhad):
    dialog = PeriodsDialog(window, window.document)
    dialog.start.setDate(QDate(2027, 3, 21))
    dialog.accept()
    last = window.document.case.periods[-1]
    assert (last.name, last.end.isoformat(), last.production_capacity) == ("Feb 2028", "2028-03-20", 6000)
    assert window.document.case.customers == mashhad.customers
    window.menus.undo.trigger()
    assert window.document.case == mashhad


def test_import_from_excel_opens_a_case_workbook(window, chosen_files, tmp_path, mashhad):
    save_case(replace(mashhad, name="From a workbook"), tmp_path / "case.xlsx")
    chosen_files.append(tmp_path / "case.xlsx")
    window.menus.from_excel.trigger()
    assert (window.document.case.name, window.document.case.customers) == ("From a workbook", mashhad.customers)


def test_import_from_excel_starts_a_new_case_from_a_list(window, chosen_files, tmp_path, dialogs, message_boxes):
    chosen_files.append(tmp_path / "shops.csv")
    chosen_files[0].write_text("Customer,Latitude,Longitude\nBakery,45.18,5.72\nDairy,44.93,4.89\n", encoding="utf-8")
    message_boxes.answers = ["Customers"]
    dialogs.append((NewCaseDialog, answer_weeks_in_lyon))
    dialogs.extend([(TownDialog, TownDialog.accept), (ImportDialog, lambda dialog: dialog.import_button.click())])
    window.menus.from_excel.trigger()
    assert [site.name for site in window.document.case.sites] == ["Lyon", "Bakery", "Dairy"]
    assert not window.document.problems
