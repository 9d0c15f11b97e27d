import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel

from freshroute.model.data.project import Project
from freshroute.solver.data.results import SolveResult, Status
from freshroute.ui.planning import no_plan_dialog as why_not
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from tests.analysis.no_plan.tight_cases import SMALL, having
from tests.ui.inputs.driving import press, type_keys

ONE_VAN = having(SMALL, "trucks", count=1)
WAIT = 120_000


@pytest.fixture
def opened(qapp, monkeypatch):
    """Opens the dialog on a case. No search outlives the test."""
    monkeypatch.setattr(why_not, "_SECONDS", 90)
    monkeypatch.setattr(why_not, "_SHORTAGE_SECONDS", 90)

    def open_on(case, status=Status.INFEASIBLE):
        document = Document(Project(case=case))
        result = SolveResult(status=status, plan=None, evaluation=None, lower_bound=None, seconds=1)
        return why_not.show_why_not(None, document, result), document

    yield open_on
    for thread in [thread for thread in threading.enumerate() if thread.name == "why not"]:
        thread.join(10)
        assert not thread.is_alive()


@pytest.mark.usefixtures("opened")
def test_mashhad_with_three_trucks_is_told_why_in_the_window(qtbot, window):
    window.inputs.show("trucks", (0, 1))
    type_keys("3\n")
    with qtbot.waitSignal(window.planner.finished, timeout=WAIT):
        press("F5")
    (dialog,) = window.findChildren(why_not.WhyNotDialog)
    qtbot.waitUntil(lambda: bool(dialog.explanation.reasons), timeout=WAIT)
    assert dialog.isVisible()
    assert dialog.headline.text() == "No plan exists that keeps every rule."
    assert any("the trucks carry 1,500" in label.text() for label in dialog.findChildren(QLabel))
    assert window.document.plan is None
    dialog.reject()


def test_applying_a_change_is_one_undoable_edit_and_plans_again(qtbot, opened):
    dialog, document = opened(ONE_VAN)
    qtbot.waitUntil(lambda: any(len(fix.changes) == 1 for fix in dialog.explanation.fixes), timeout=WAIT)
    with qtbot.waitSignal(PlanLog.of(document).plan_requested):
        dialog.apply_buttons[0].click()
    assert document.case.trucks[0].count == 2
    assert document.evaluation.valid
    document.undo_stack.undo()
    assert document.project == Project(case=ONE_VAN)


def test_the_shortage_plan_is_labelled_first_and_never_counts_as_valid(opened, message_boxes):
    dialog, document = opened(ONE_VAN)
    message_boxes.answers = ["Show it"]
    dialog.shortage_button.click()
    assert message_boxes.seen[0].startswith("Not a valid plan")
    assert document.case == ONE_VAN
    assert document.evaluation.shortage > 0
    assert not document.evaluation.valid


def test_names_stay_text_and_the_explanation_can_be_copied(qtbot, opened):
    farm = replace(SMALL.customers[0], name="<b>مشهد</b>", opening_stock=35)
    dialog, _ = opened(replace(SMALL, customers=(farm, SMALL.customers[1])), Status.UNKNOWN)
    qtbot.waitUntil(lambda: dialog.explanation.proven, timeout=WAIT)
    assert dialog.headline.text() == "No plan exists that keeps every rule."
    naming = [label for label in dialog.findChildren(QLabel) if farm.name in label.text()]
    assert {label.textFormat() for label in naming} == {Qt.TextFormat.PlainText}
    dialog.copy_button.click()
    assert f"{farm.name} has at least 35 crates in May" in QApplication.clipboard().text()
    dialog.reject()
