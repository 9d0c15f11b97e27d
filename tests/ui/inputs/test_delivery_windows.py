import pytest

from freshroute.model.data.project import Project
from freshroute.model.data.sites import Window
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.ui.results.frame.plan_status import PlanBanner
from freshroute.ui.state.document import Document
from tests.study_cases import DAY_BY_DAY, TIGHT_SHOPS, TWO_SHOPS, with_customers
from tests.ui.inputs.driving import paste, type_keys


def costs(window):
    return [customer.lateness_cost.likely for customer in window.document.case.customers]


@pytest.mark.parametrize("tab", ["windows", "closures"])
@pytest.mark.parametrize("enter", [paste, lambda text: type_keys(text + "\n")])
def test_an_entered_window_brings_a_guessed_cost_that_undo_takes_back(window, tab, enter):
    window.document.load(Project(case=TWO_SHOPS))
    window.inputs.show(tab, (1, 0))
    enter("08:00\t12:00" if tab == "windows" else "08:00-12:00")
    assert costs(window) == [0, 500]
    assert window.document.case.is_assumed("customers", "lateness_cost")
    assert not window.document.doubts
    window.document.undo_stack.setIndex(0)
    assert window.document.case == TWO_SHOPS


def test_a_stored_case_is_warned_about_on_opening_and_mended_with_one_press(qtbot, window):
    window.document.load(Project(case=TIGHT_SHOPS, plan=DAY_BY_DAY))
    qtbot.waitUntil(window.problems.charge_lateness.isVisible)
    assert "arriving late costs nothing" in window.problems.list.item(0).text()
    assert "Lateness cost (likely, EUR/h)" in window.problems.list.item(0).text()
    assert costs(window) == [0, 0]
    window.problems.charge_lateness.click()
    assert costs(window) == [500, 500]
    assert window.document.project.plan_outdated
    assert window.problems.isHidden()


LATE_SHOPS = with_customers(TWO_SHOPS, window=Window(0, TIGHT_SHOPS.customers[1].window.closes - 1 / 60))


@pytest.mark.parametrize("case", [LATE_SHOPS, TWO_SHOPS])
def test_the_top_line_counts_late_stops_where_there_are_windows(qtbot, case):
    qtbot.addWidget(banner := PlanBanner(Document(Project(case=case, plan=DAY_BY_DAY))))
    banner.refresh(evaluate(case, DAY_BY_DAY))
    assert (None if banner.late.isHidden() else banner.late.text()) == (
        "Late stops: 2 of 4" if case is LATE_SHOPS else None
    )
