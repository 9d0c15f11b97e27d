from dataclasses import replace

import pytest
from PySide6.QtWidgets import QDialog, QLabel

from freshroute.analysis.no_plan import Explanation
from freshroute.model.data.project import Project
from freshroute.model.editing import case_edits, plan_edits
from freshroute.solver.data.results import SolveResult, Status
from freshroute.ui.planning import Planner, run
from freshroute.ui.planning import no_plan_dialog as why_not
from freshroute.ui.planning.choices import GoalChoice
from tests.renaming import rename_row
from tests.ui.results.driving import cells, type_in_cell


def test_a_run_shows_its_best_cost_and_stop_keeps_that_plan(qtbot, desk, planner, script, mashhad_plan):
    summary = desk.open("Summary")
    assert summary.empty.title.text() == "No plan yet"
    summary.empty.button.click()
    assert (planner.running, planner.plan_action.isEnabled(), planner.stop_action.isEnabled()) == (True, False, True)
    script.find(mashhad_plan)
    qtbot.waitUntil(lambda: "Best so far 32,150,778" in planner.status_widget.label.text())
    with qtbot.waitSignal(planner.finished):
        planner.stop_action.trigger()
    assert desk.document.plan == mashhad_plan
    assert desk.open("Summary").quality.text().endswith("when you stopped, after 3 s. A better plan may exist.")
    desk.document.undo_stack.undo()
    assert desk.document.plan is None


def test_the_time_limit_is_used_and_remembered(desk, planner, script, finish, mashhad_plan):
    next(action for action in planner.time_limit.choices.actions() if action.text() == "2 min").trigger()
    planner.start()
    assert not planner.status_widget.bar.isHidden()
    finish(mashhad_plan)
    assert script.calls[0]["time_limit"] == 120
    assert not script.settings.until_settled
    assert Planner(desk, desk.document).time_limit.value == 120


def test_a_solver_that_dies_leaves_the_best_plan_so_far(desk, planner, finish, mashhad_plan, message_boxes, qtbot):
    message_boxes.answers = ["OK"]
    planner.start()
    finish(mashhad_plan, MemoryError("<b>no room</b>"))
    qtbot.waitUntil(lambda: bool(message_boxes.seen))
    assert desk.document.plan == mashhad_plan
    assert message_boxes.seen == ["The solver failed. The best plan so far is kept.\n\n<b>no room</b>"]
    assert planner.plan_action.isEnabled()


@pytest.mark.parametrize(
    ("status", "locked", "words"),
    [
        (Status.INFEASIBLE, False, "No plan exists that keeps every rule."),
        (Status.INFEASIBLE, True, "every rule and every lock"),
        (Status.UNKNOWN, False, "Time ran out"),
    ],
)
def test_without_a_plan_it_asks_why_and_keeps_the_old_one(
    qtbot, desk, planner, finish, mashhad_plan, monkeypatch, status, locked, words
):
    monkeypatch.setattr(
        why_not, "explain", lambda _, *, start, proven, **__: Explanation(proven=proven, with_locks=start.has_locks)
    )
    old = plan_edits.lock_trip(mashhad_plan, 0, locked)
    desk.document.edit_plan("", old)
    planner.start()
    finish(None, status)
    dialog = desk.findChild(why_not.WhyNotDialog)
    qtbot.waitUntil(lambda: any(words in label.text() for label in dialog.findChildren(QLabel)))
    dialog.reject()
    assert desk.document.plan is old


def test_no_verdict_is_passed_on_inputs_that_changed_during_the_run(qtbot, desk, planner, finish, message_boxes):
    message_boxes.answers = ["OK"]
    planner.start()
    desk.document.edit("", case_edits.update_rows(desk.document.project, "trucks", {0: {"count": 9}}))
    finish(None, Status.INFEASIBLE)
    qtbot.waitUntil(lambda: bool(message_boxes.seen))
    assert "have changed since" in message_boxes.seen[0]


def test_inputs_edited_during_a_run_leave_the_result_out_of_date(desk, planner, finish, mashhad_plan):
    document = desk.document
    planner.start()
    document.edit("", rename_row(document.project, "customers", 0, "Border town"))
    document.edit("", case_edits.update_rows(document.project, "trucks", {0: {"cost_per_km": 50.0}}))
    finish(mashhad_plan, Status.OPTIMAL, bound=32_150_000)
    summary = desk.open("Summary")
    assert summary.banner.verdict.text() == "Out of date"
    assert "Optimal" not in summary.quality.text()
    assert (document.plan.lower_bound, document.case.trucks[0].cost_per_km) == (None, 50)
    assert document.plan.routes[0].stops[0].customer == "Border town"


def test_optimal_is_said_only_of_the_very_plan_that_was_proven(desk, planner, finish, mashhad_plan):
    def verdict():
        return desk.open("Summary").quality.text()

    planner.start()
    finish(mashhad_plan, Status.OPTIMAL, bound=32_150_778)
    assert verdict().startswith("Optimal")
    desk.open("Production").log.lock_period(0, True)
    assert verdict().startswith("Optimal")
    type_in_cell(desk.open("Production").table, 0, 1, "656")
    assert verdict().startswith("Changed by hand")
    assert desk.document.plan.lower_bound is None
    desk.document.undo_stack.undo()
    assert verdict().startswith("Optimal")
    desk.document.edit_case("", replace(desk.document.case, road_factor=2.0))
    assert verdict() == "These figures replay the old plan on today's inputs."


def test_a_bound_is_shown_as_a_bound(desk, planner, finish, mashhad_plan):
    planner.start()
    finish(mashhad_plan, bound=31_000_000)
    assert desk.open("Summary").quality.text() == (
        "The best plan found in 3 s. No plan can cost less than 31,000,000, so at most 3.58% could be saved."
    )


def test_planning_again_starts_from_the_locked_plan_as_typed(desk, planner, script, finish, mashhad_plan):
    desk.document.edit_plan("", plan_edits.lock_lot(mashhad_plan, "Jan", True))
    type_in_cell(desk.open("Production").table, 0, 1, "700", finish=False)
    planner.plan_action.trigger()
    assert not desk.open("Trips").commands.add_trip.isEnabled()
    finish(mashhad_plan)
    start = script.calls[0]["start"]
    assert (start.production[0], start.locked_lots) == (700, {"Jan"})
    assert desk.open("Trips").commands.add_trip.isEnabled()


def test_unlock_everything(desk, planner, mashhad_plan):
    assert not planner.unlock_action.isEnabled()
    desk.document.edit_plan("", plan_edits.lock_trip(mashhad_plan, 3, True))
    planner.unlock_action.trigger()
    assert desk.document.plan == mashhad_plan


def test_mistakes_block_planning(qtbot, desk, planner, script):
    desk.document.edit_case("", replace(desk.document.case, trucks=()))
    with qtbot.waitSignal(planner.blocked_by_problems):
        planner.start()
    assert not planner.running
    assert desk.open("Summary").empty.title.text() == "The inputs have mistakes"


def test_a_plan_never_lands_in_another_project(qtbot, desk, planner, script, mashhad, mashhad_plan):
    planner.start()
    script.find(mashhad_plan)
    qtbot.waitUntil(lambda: "Best" in planner.status_widget.label.text())
    with qtbot.assertNotEmitted(planner.finished, wait=250):
        desk.document.load(Project(case=replace(mashhad, name="Another")))
    assert (planner.running, desk.document.plan) == (False, None)


def test_a_result_waits_for_an_open_dialog(qtbot, desk, planner, script, mashhad_plan):
    dialog = QDialog(desk, modal=True)
    planner.start()
    dialog.show()
    with qtbot.assertNotEmitted(planner.finished, wait=250):
        script.find(mashhad_plan)
        script.end()
    with qtbot.waitSignal(planner.finished):
        dialog.close()


def test_what_planning_again_changed_is_listed(qtbot, desk, planner, finish, mashhad_plan):
    desk.document.edit_plan("", plan_edits.set_quantity(mashhad_plan, 0, 0, 160))
    planner.start()
    finish(mashhad_plan)
    comparison = desk.open("Changes").comparison
    qtbot.waitUntil(comparison.isVisible)
    assert cells(comparison.deliveries) == [["Jan", "Sarakhs", "Other quantity", "160 → 155", "1", "09:45"]]


def test_the_goal_beside_the_button_is_planned_for_and_remembered(desk, planner, monkeypatch, qtbot):
    goals, stopped = [], SolveResult(status=Status.UNKNOWN, plan=None, evaluation=None, lower_bound=None, seconds=0)
    monkeypatch.setattr(run, "solve_for", lambda _, goal, **__: goals.append(goal) or replace(stopped, stopped=True))
    assert planner.goal.value == "cost"
    for choice in planner.goal.choices.actions():
        choice.trigger()
        with qtbot.waitSignal(planner.finished):
            planner.plan_action.trigger()
    assert goals == ["cost", "balanced", "freshness"]
    assert GoalChoice(desk).value == "freshness"
