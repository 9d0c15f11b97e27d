from dataclasses import replace

import pytest
from PySide6.QtWidgets import QInputDialog

from freshroute.model.data.project import Project
from freshroute.ui.state.document import Document
from freshroute.ui.studies.comparing.scenarios_page import ScenariosPage
from freshroute.ui.studies.sweep.page import SweepPage
from tests.study_cases import DAY_BY_DAY, TWO_SHOPS, all_at_once, demand_sweep, with_customers

BUSIER = with_customers(TWO_SHOPS, demand=(12.0, 12.0))


@pytest.fixture
def typed(monkeypatch):
    """What the user types into the next name dialogs; with nothing left, they cancel."""
    names = []
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: (names.pop(0), True) if names else ("", False))
    return names


@pytest.fixture
def page(qtbot, typed):
    """With the first plan kept as Daily, and then more demand and another plan."""
    page = ScenariosPage(None, Document(Project(case=TWO_SHOPS, plan=DAY_BY_DAY)))
    qtbot.addWidget(page)
    page.show()
    typed.append("  Daily ")
    page.keep_present.click()
    page.document.edit("Plan", replace(page.document.project, case=BUSIER, plan=all_at_once(24)))
    qtbot.waitUntil(page.view.isVisible)
    return page


def names(page):
    return [scenario.name for scenario in page.document.project.scenarios]


def pick(qtbot, page, box, name):
    box.setCurrentIndex(box.findData(name))
    box.activated.emit(box.currentIndex())
    qtbot.waitUntil(lambda: page.empty.title.text() != "Comparing…" or page.view.isVisible())


def test_a_kept_scenario_is_compared_with_the_present(page):
    assert names(page) == ["Daily"]
    assert page.view.cost.detail.text().startswith("290 → 185")
    assert [page.view.tabs.tabText(tab) for tab in (2, 3)] == ["Trips that differ (2)", "Inputs that differ (5)"]


def test_any_two_can_be_compared_in_either_order(qtbot, page, typed):
    typed.append("Busy")
    page.keep_present.click()
    page.refresh()
    pick(qtbot, page, page.after, "Daily")
    assert not page.export_comparison.isEnabled()
    pick(qtbot, page, page.before, "Busy")
    assert page.view.cost.figure.text() == "+105 EUR"


def test_opening_asks_before_replacing_work_and_can_be_undone(page, typed, message_boxes):
    message_boxes.answers += ["Cancel", "Keep them first…", "Keep them first…"]
    page.open.click()
    page.open.click()  # the name dialog is cancelled
    assert page.document.case == BUSIER
    typed.append("Busy")
    page.open.click()
    assert (page.document.case, page.document.plan, names(page)) == (TWO_SHOPS, DAY_BY_DAY, ["Daily", "Busy"])
    page.document.undo_stack.undo()
    assert page.document.case == BUSIER


def test_a_name_in_use_is_replaced_only_on_request(page, typed, message_boxes):
    typed += ["Daily", "Daily"]
    message_boxes.answers += ["Cancel", "Replace"]
    page.keep_present.click()
    assert [scenario.case for scenario in page.document.project.scenarios] == [TWO_SHOPS]
    page.keep_present.click()
    assert [scenario.case for scenario in page.document.project.scenarios] == [BUSIER]


def test_renaming_refuses_a_name_in_use_and_removing_can_be_undone(page, typed, message_boxes):
    typed += ["Busy", "Daily", "<b>Peak</b>"]
    message_boxes.answers.append("OK")
    page.keep_present.click()
    page.rename.click()
    assert "already a scenario named 'Daily'" in message_boxes.seen[0]
    page.rename.click()
    page.remove.click()
    assert names(page) == ["Daily"]
    page.document.undo_stack.undo()
    assert names(page) == ["Daily", "<b>Peak</b>"]


def test_a_point_of_a_sweep_with_no_plan_is_kept_and_compared_by_its_inputs(qtbot, page, typed):
    study = SweepPage(None, page.document)
    qtbot.addWidget(study)
    study.sweep = demand_sweep()
    study.show()
    typed.append("Triple")
    study.keep_point.click()
    page.refresh()
    pick(qtbot, page, page.before, "Triple")
    assert page.view.tabs.currentWidget() is page.view.inputs
    assert page.view.inputs.contents.rows[0][3:] == (120, 48)
    assert "“Triple” has no plan" in page.view.warnings.text()


def test_another_project_shows_none_of_these_scenarios(qtbot, page, mashhad):
    page.document.load(Project(case=mashhad))
    qtbot.waitUntil(lambda: page.empty.title.text() == "No scenarios yet")
    assert not page.open.isEnabled()
