from dataclasses import replace

import pytest

from freshroute.files.project_file import project_from_json, project_to_json
from freshroute.model.data.plan import Stop
from freshroute.model.editing import case_edits, plan_edits
from freshroute.model.editing.hand_changes import HandChanges, unlocked_changes
from freshroute.model.editing.next_month.roll_forward import roll_forward
from freshroute.solver.data.results import SolveResult, Status
from freshroute.ui.state.plan_log import PlanLog
from tests.renaming import rename_row


@pytest.fixture
def log(desk, mashhad_plan):
    desk.document.edit_plan("", mashhad_plan)
    return PlanLog.of(desk.document)


def locks(plan):
    return [index for index, route in enumerate(plan.routes) if route.locked], plan.locked_lots, plan.locked_periods


@pytest.mark.parametrize(
    ("change", "trips", "lots", "periods"),
    [
        (lambda plan: plan_edits.set_quantity(plan, 0, 0, 7.0), [0], set(), set()),
        (lambda plan: plan_edits.set_departure(plan, 0, 9.25), [0], set(), set()),
        (lambda plan: plan_edits.move_stop(plan, 2, 0, 2, 2), [2], set(), set()),
        (lambda plan: plan_edits.add_trip(plan, "Jan", "Truck", Stop("Kalat", 5.0)), [-1], set(), set()),
        (lambda plan: plan_edits.set_lot(plan, 1, 7.0), [], {"Feb"}, set()),
        (lambda plan: plan_edits.remove_stop(plan, 2, 0), [2], set(), {"Jan"}),
        (lambda plan: plan_edits.remove_trip(plan, 0), [], set(), {"Jan"}),
        (lambda plan: plan_edits.move_trip(plan, 0, "Feb"), [-1], set(), {"Jan"}),
    ],
)
def test_planning_again_offers_to_keep_each_kind(
    log, planner, script, finish, message_boxes, change, trips, lots, periods
):
    log.overrule("", change(log.plan))
    message_boxes.answers = ["Keep my changes"]
    planner.start()
    finish(log.plan)
    start = script.calls[0]["start"]
    assert locks(start) == ([index % len(start.routes) for index in trips], lots, periods)
    planner.start()  # without another question
    assert planner.running


def test_a_locked_period_does_not_make_what_a_removed_trip_carried(log, planner, message_boxes, mashhad_plan):
    log.overrule("", plan_edits.remove_trip(log.plan, 0))
    message_boxes.answers = ["Keep my changes"]
    planner.start()
    load = sum(stop.quantity for stop in mashhad_plan.routes[0].stops)
    assert log.plan.production[0] == mashhad_plan.production[0] - load


@pytest.mark.parametrize(("answer", "runs"), [("Plan freely", True), ("Cancel", False)])
def test_the_other_answers_lock_nothing(log, planner, message_boxes, answer, runs):
    log.overrule("", plan_edits.set_quantity(log.plan, 0, 0, 7.0))
    message_boxes.answers = [answer]
    planner.start()
    assert (planner.running, log.plan.has_locks) == (runs, False)
    assert "Jan: trip 1" in message_boxes.seen[0]


def test_nothing_is_asked_about_a_change_that_is_locked_or_undone(desk, log):
    log.overrule("", plan_edits.set_lot(log.plan, 0, 7.0))
    desk.document.undo_stack.undo()
    log.overrule("", plan_edits.lock_trip(plan_edits.set_quantity(log.plan, 0, 0, 7.0), 0, True))
    assert not unlocked_changes(desk.document.project)


def test_changes_are_remembered_through_renaming_saving_and_rolling(desk, log):
    document = desk.document
    log.overrule("", plan_edits.set_lot(log.plan, 3, 7.0))
    document.edit("", rename_row(document.project, "customers", 0, "Border town"))
    document.edit("", case_edits.remove_rows(document.project, "customers", [1]))
    document.load(project_from_json(project_to_json(document.project)))
    assert unlocked_changes(document.project) == HandChanges(lots=(3,))
    document.move_on("", roll_forward(document.project, 1, [0.0] * 10, 1, "repeat"))
    assert unlocked_changes(document.project) == HandChanges(lots=(2,))


@pytest.mark.parametrize(("answer", "lot"), [("Keep my plan", 7), ("Open it anyway", 9)])
def test_a_plan_from_a_study_asks_before_it_drops_a_change(desk, log, message_boxes, mashhad_plan, answer, lot):
    log.overrule("", plan_edits.set_lot(log.plan, 0, 7.0))
    other = replace(mashhad_plan, production=(9.0, *mashhad_plan.production[1:]))
    message_boxes.answers = [answer]
    result = SolveResult(status=Status.FEASIBLE, plan=other, evaluation=None, lower_bound=None, seconds=1.0)
    log.take_result(desk.document.project, result)
    assert log.plan.production[0] == lot
