import re

import pytest
from PySide6.QtWidgets import QApplication

from freshroute.model.data.plan import Stop
from freshroute.model.data.project import Project
from freshroute.model.editing.plan_edits import add_trip
from tests.small_dairy import DAIRY, every_other_day
from tests.ui.results.driving import cells, click_cell, settle, type_in_cell


@pytest.fixture
def dialog(desk, planner, mashhad_plan):
    desk.document.edit_plan("", mashhad_plan)
    planner.roll_action.trigger()
    settle()
    return QApplication.activeModalWidget()


def counts(dialog):
    return {name: counted for name, _, counted, _ in cells(dialog.stock)}


def test_the_monthly_routine(qtbot, desk, dialog, script, finish):
    document = desk.document
    dialog.last_closed.setCurrentText("Feb")
    assert dialog.outcome.text() == "The plan will then run from Mar to Feb."
    type_in_cell(dialog.stock, 2, 2, "25")
    assert cells(dialog.stock)[2] == ["Quchan", "28.8", "25", "-3.8"]
    dialog.roll_and_plan.click()
    rolled = document.plan
    assert document.project.plan_outdated
    assert (document.case.periods[0].name, document.case.customers[1].opening_stock) == ("Mar", 25)
    finish(add_trip(rolled, "Jan", "Truck", Stop("Kalat", 145)))
    assert script.calls == [{"case": document.case, "time_limit": 600, "start": rolled}]
    assert not document.project.plan_outdated
    comparison = desk.open("Changes").comparison
    qtbot.waitUntil(comparison.isVisible)
    assert comparison.totals_title.text() == "Totals without the new Jan, Feb"
    assert [row[:3] for row in cells(comparison.deliveries)] == [["Jan", "Kalat", "New delivery"]]


def test_one_undo_takes_a_roll_back(desk, dialog, planner):
    before = desk.document.project
    dialog.roll_only.click()
    assert desk.document.case.periods[0].name == "Feb"
    assert not planner.running
    desk.document.undo_stack.undo()
    assert desk.document.project is before


@pytest.mark.parametrize("text", ["1,200\r\n\r\n۷\r\n", "Customer\tCount\r\n kalat\t7\r\nQuchan\t1200\r\n"])
def test_counts_are_pasted_in_order_or_by_name(dialog, text):
    before = counts(dialog)
    click_cell(dialog.stock, 2, 2)
    QApplication.clipboard().setText(text)
    dialog.paste()
    assert counts(dialog) == before | {"Quchan": "1,200", "Kalat": "7"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Quchan\t5\nKalaat\t7", "Line 2: there is no customer 'Kalaat'; did you mean 'Kalat'?"),
        ("5\n-1", "Line 2: a quantity must lie between 0"),
        ("1\n" * 12, "Line 12: there are more counts than rows"),
    ],
)
def test_a_bad_paste_changes_nothing_and_names_the_line(dialog, text, cause):
    before = counts(dialog)
    QApplication.clipboard().setText(text)
    dialog.paste()
    assert cause in dialog.complaint.text()
    assert counts(dialog) == before


def test_several_products_are_counted_as_totals_or_by_age(desk, planner):
    desk.document.load(Project(case=DAIRY, plan=every_other_day()))
    planner.roll_action.trigger()
    settle()
    dialog = QApplication.activeModalWidget()
    dialog.last_closed.setCurrentIndex(0)
    type_in_cell(dialog.stock, 2, 3, "12 + 6")
    assert cells(dialog.stock)[2][:5] == ["Farm", "Milk", "20", "18", "-2"]
    assert re.fullmatch(r"\W?Mon 1 Mar 2027\W? \(12\), before .* \(6\)", cells(dialog.stock)[2][5])
    QApplication.clipboard().setText("farm\tcheese\t4")
    dialog.paste()
    dialog.roll_only.click()
    assert desk.document.case.customers[0].opening_stock == {"Milk": (12, 6), "Cheese": 4}
