"""The page Today in the real window, with the solver stood in for."""

from dataclasses import replace
from datetime import date

import pytest

from freshroute.files.project_file import save_project
from freshroute.model.data.plan import Plan
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Window
from freshroute.model.editing.fleet_edits import with_vehicle_off
from freshroute.model.editing.next_month.estimated_demand import with_estimates
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.ui.importing.dialog import ImportDialog
from freshroute.ui.printing.route_sheets_dialog import RouteSheetsDialog
from freshroute.ui.state.days import Day, day_at_hand
from freshroute.ui.today.briefing import briefing, find
from tests.small_dairy import DAIRY, every_other_day, with_row
from tests.ui.inputs.driving import current, press, return_to
from tests.ui.planning.test_repairing import with_tuesday

PLAN = every_other_day()
TUESDAY = date(2027, 3, 2)


def said(qtbot, today):
    qtbot.waitUntil(lambda: today.orders.state.text() != "–" and today._found.project is today._document.project)
    return [line.text for line in today.lines.contents.rows]


def follow(today, start):
    today.lines.setFocus()
    row = next(row for row, line in enumerate(today.lines.contents.rows) if line.text.startswith(start))
    today.lines.follow(row)
    press("Return")


def test_a_morning_from_the_orders_to_the_sheets_and_the_next_launch(
    qtbot, open_window, tmp_path, set_today, script, chosen_files, dialogs, message_boxes
):
    set_today(TUESDAY)
    save_project(Project(case=DAIRY, plan=PLAN), path := tmp_path / "dairy.freshroute")
    window = open_window(path)
    today = window.today
    assert (window.navigation.page, today.picker.currentText()) == (today, "Tue 2 Mar 2027")
    assert said(qtbot, today) == [
        "Needs attention",
        "Nothing.",
        "Trips",
        "00:00–02:00  Trip 1 · Van · V1 · Ann · 1 stop",
    ]

    (tmp_path / "orders.csv").write_text("Customer,Product,Date,Quantity\nShop,Milk,2027-03-02,12\n", encoding="utf-8")
    chosen_files.append(tmp_path / "orders.csv")
    dialogs.append((ImportDialog, ImportDialog.accept))
    today.import_button.click()
    return_to(window)
    order = "Tue 2 Mar 2027 · Shop · Milk: 10 → 12"
    assert said(qtbot, today)[1:4] == ["Tue 2 Mar 2027: Shop is short by 2 of Milk", "Orders that changed", order]
    assert today.plan.state.text() == "Out of date"
    follow(today, order)
    assert current(window.navigation.page.table) == (1, 1)

    message_boxes.answers = ["Keep the past days"]
    window.planner.start()
    with qtbot.waitSignal(window.planner.finished):
        script.find(with_tuesday(PLAN, 12))
        script.end()
    assert script.calls[0]["start"].locked_periods == {"Mon 1 Mar 2027"}
    assert window.navigation.page is today
    lines = said(qtbot, today)
    assert {order, "Shop · Other quantity · Milk 10 → 12"} <= set(lines)

    printed = []
    dialogs.append((RouteSheetsDialog, lambda dialog: (printed.append(dialog.period.currentText()), dialog.reject())))
    today.print_button.click()
    assert printed == ["Tue 2 Mar 2027"]

    window.files.save()
    window.files.open(path)
    return_to(window)
    assert said(qtbot, today) == lines
    follow(today, "See which sheets")
    reprints = window.navigation.page.reprints
    qtbot.waitUntil(lambda: reprints.isVisible() and bool(reprints.changed))
    assert "Delivery note" in {name.title for name in reprints.changed}


@pytest.mark.parametrize(
    ("now", "day"), [(date(2027, 2, 28), None), (TUESDAY, Day(1, TUESDAY)), (date(2027, 3, 8), None)]
)
def test_the_day_at_hand_lies_within_the_case(set_today, mashhad, now, day):
    set_today(now)
    assert (day_at_hand(DAIRY), day_at_hand(mashhad)) == (day, None)


def test_estimates_a_van_off_the_road_and_the_end_of_the_plan_need_attention(set_today):
    set_today(sunday := date(2027, 3, 7))
    off = with_vehicle_off(DAIRY.trucks[0], DAIRY.periods[6], "V2", True)
    case = with_estimates(with_row(DAIRY, "trucks", 0, by_period=off.by_period), [(1, 6)])
    found = find(Project(case=case, plan=PLAN), evaluate(case, PLAN))
    assert [line.text for line in briefing(found, Day(6, sunday))[1:4]] == [
        "Some of these orders are estimates. Import or type the real ones.",
        "V2 is off the road.",
        "This plan ends on 3/7/2027. Roll forward to plan the days after it.",
    ]


def test_a_long_list_is_cut_short(mashhad):
    plan = Plan(production=(0.0,) * len(mashhad.periods), routes=())
    evaluation = evaluate(mashhad, plan)
    lines = briefing(find(replace(Project(case=mashhad), plan=plan), evaluation), Day(0))
    assert lines[7].text == f"and {len(evaluation.causes) - 6} more"


def test_after_rolling_forward_the_new_days_are_one_line_and_not_a_shortage_each():
    plan = replace(PLAN, routes=PLAN.routes[:2])
    found = find(Project(case=DAIRY, plan=plan, plan_outdated=True), evaluate(DAIRY, plan))
    texts = [line.text for line in briefing(found, Day(4, date(2027, 3, 5)))]
    assert texts == ["Needs attention", "Much of the demand has no plan yet. Bring in the orders, then plan again."]


def test_before_planning_it_lists_the_orders_and_says_that_stops_take_no_time():
    case = with_row(DAIRY, "customers", 0, window=Window(6, 9))
    assert [line.text for line in briefing(find(Project(case=case), None), Day(0))][1:] == [
        "Stops take no time in this plan. Type the time at each stop.",
        "Orders",
        "Farm · 30 crates",
        "Shop · 10 crates",
    ]
