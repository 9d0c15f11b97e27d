import pytest
from PySide6.QtCore import QDate

from freshroute.ui.inputs.calendar_form import PeriodsDialog
from freshroute.ui.inputs.new_case_dialog import NewCaseDialog
from freshroute.ui.inputs.town_dialog import TownDialog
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
