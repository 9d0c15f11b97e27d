"""What is done off the window's thread for a large case, tried on a small one that counts as large."""

import pytest

from freshroute.model.data.project import Project
from freshroute.ui.inputs.tables.model import MARK_ROLE
from freshroute.ui.planning.roll_dialog import RollDialog
from freshroute.ui.results.summary.page import SummaryPage
from freshroute.ui.state import replay
from freshroute.ui.state.session import FileOrigin
from freshroute.ui.widgets import progress_dialog
from tests.small_dairy import DAIRY, every_other_day, with_row
from tests.ui.inputs.driving import cell


@pytest.fixture(autouse=True)
def _every_case_is_large(monkeypatch):
    for module in (progress_dialog, replay):
        monkeypatch.setattr(module, "_MOST_CELLS_AT_ONCE", 0)


def test_mistakes_results_and_rolling_forward_all_arrive(qtbot, window):
    document = window.document
    window.session.open(Project(case=DAIRY, plan=every_other_day()), FileOrigin())
    table = window.inputs.show("trucks")
    document.edit_case("", with_row(DAIRY, "trucks", 0, capacity=-1))
    qtbot.waitUntil(lambda: window.problems.isVisible() and cell(table, 0, 3, MARK_ROLE) is not None)
    window.show_page(window.today)
    assert window.today.plan.state.text() == "1 mistake"
    document.undo_stack.undo()
    qtbot.waitUntil(lambda: window.today.plan.state.text() == "Keeps every rule" and window.problems.isHidden())
    window.show_page(summary := window.results.page(SummaryPage))
    qtbot.waitUntil(lambda: not summary.empty.isVisible() and summary.service.figure.text() == "100%")
    dialog = RollDialog(window, document)
    dialog.last_closed.setCurrentIndex(1)
    dialog.added.setValue(5)
    dialog.roll_only.click()
    assert len(document.case.periods) == 10
