from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtWidgets import QApplication, QInputDialog

from freshroute.analysis.no_plan.findings import Explanation, Fix
from freshroute.analysis.no_plan.levers import Lever, Limit
from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.plan import Goods, Stop
from freshroute.model.data.project import Project
from freshroute.model.editing.next_month.roll_forward import roll_forward
from freshroute.ui.look import formats
from freshroute.ui.planning import no_plan_dialog
from freshroute.ui.state.document import Document
from tests.small_dairy import DAIRY, every_other_day, with_row

PLAN = every_other_day()


@pytest.fixture
def document(qapp):
    return Document(Project(case=DAIRY, plan=PLAN))


def ordering(*milk):
    return with_row(DAIRY, "customers", 1, demand=ByProduct({"Milk": milk}))


def with_tuesday(plan, milk):
    tuesday = replace(plan.routes[1], stops=(Stop("Shop", goods=(Goods("Milk", milk),)),))
    lots = plan.production["Milk"]
    plan = plan.with_lots(DAIRY, {"Milk": (lots[0], milk, *lots[2:])})
    return replace(plan, routes=(plan.routes[0], tuesday, *plan.routes[2:]))


def test_a_changed_order_is_repaired_and_the_fresh_plan_is_one_click_away(qtbot, document, planner, script, finish):
    document.edit_case("", ordering(10, 12, 10, 10, 10, 10, 10))
    repaired = with_tuesday(PLAN, 12)
    detour = replace(repaired.routes[1], stops=(*repaired.routes[1].stops, Stop("Farm", goods=(Goods("Cheese", 1),))))
    dearer = replace(repaired, routes=(repaired.routes[0], detour, *repaired.routes[2:]))
    planner.plan_action.trigger()
    finish(dearer)
    assert document.plan == dearer
    assert planner.offer.text.text().startswith("Repaired: 2 of 11 deliveries changed.")
    script.find(repaired)
    script.end()
    qtbot.waitUntil(planner.offer.take.isVisible)
    assert script.repairs == [True, False]
    assert "Planning afresh would save 100" in planner.offer.text.text()
    assert document.plan == dearer
    planner.offer.take.click()
    assert document.plan == repaired
    assert not planner.offer.isVisible()
    document.undo_stack.undo()
    assert document.plan == dearer


def test_a_further_edit_withdraws_the_offer(document, planner, finish):
    document.edit_case("", ordering(10, 12, 10, 10, 10, 10, 10))
    planner.start()
    finish(with_tuesday(PLAN, 12))
    assert planner.offer.isVisible()
    document.edit_case("", DAIRY)
    assert not planner.offer.isVisible()


@pytest.mark.parametrize("situation", ["unchanged", "asked for", "rolled", "rolled and reopened", "mostly missing"])
def test_when_the_plan_is_made_afresh(document, planner, script, finish, situation):
    if situation == "rolled":
        document.move_on("", roll_forward(document.project, 2, [0, 0, 0], 0, "repeat"))
    elif situation == "rolled and reopened":
        document.load(roll_forward(document.project, 2, [0, 0, 0], 2, "repeat"))
    elif situation != "unchanged":
        document.edit_case("", ordering(*[11 if situation == "asked for" else 90] * 7))
    (planner.afresh_action if situation == "asked for" else planner.plan_action).trigger()
    finish(document.plan)
    assert script.repairs == [False]
    assert not planner.offer.isVisible()


def test_days_are_frozen_in_one_step(document, planner, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getItem", lambda *_, **__: (formats.day(date(2027, 3, 2)), True))
    planner.freeze_action.trigger()
    assert document.plan.locked_periods == {"Mon 1 Mar 2027", "Tue 2 Mar 2027"}
    document.undo_stack.undo()
    assert document.plan == PLAN


@pytest.mark.parametrize(
    ("answer", "milk"),
    [("Deliver earlier", (20, 0, 10)), ("Deliver later", (10, 0, 20)), ("Drop the orders", (10, 0, 10))],
)
def test_an_order_for_a_closed_day_is_settled_and_then_repaired(
    document, planner, script, finish, message_boxes, answer, milk
):
    document.edit_case("", with_row(DAIRY, "customers", 1, holidays=(date(2027, 3, 2),)))
    message_boxes.answers = [answer]
    planner.start()
    finish(PLAN)
    assert document.case.customers[1].demand["Milk"][:3] == milk
    assert script.repairs[0]


def test_a_repair_that_cannot_succeed_says_so_at_once_and_goes_on_from_the_same_plan(
    qtbot, document, planner, script, finish, monkeypatch
):
    fix = Fix(sentence="", changes={Limit(Lever.SHIFT, 0): 9.0}, plan=replace(PLAN, routes=()))
    monkeypatch.setattr(no_plan_dialog, "explain", lambda *_, **__: Explanation(proven=True, fixes=(fix,)))
    document.edit_case("", with_row(DAIRY, "trucks", 0, max_shift=1))
    with qtbot.waitSignal(planner.finished):
        planner.start()
    assert script.calls == []
    qtbot.waitUntil(lambda: bool(getattr(QApplication.activeModalWidget(), "apply_buttons", None)))
    QApplication.activeModalWidget().apply_buttons[0].click()
    finish(PLAN)
    assert (script.repairs[0], script.calls[0]["start"], document.case.trucks[0].max_shift) == (True, PLAN, 9)
