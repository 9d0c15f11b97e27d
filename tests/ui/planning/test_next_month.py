from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication, QFileDialog

from freshroute.files.project_file import load_project, save_project
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.policies import Co2Limits
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import set_periods, update_settings
from freshroute.model.editing.next_month.estimated_demand import estimated_cells
from freshroute.solver.data.results import SolveResult, Status
from freshroute.ui.project_files import recovery
from freshroute.ui.state.plan_log import PlanLog
from tests.daily_cases import month_of_days
from tests.ui.results.driving import settle, type_in_cell


def plan_with_trips_on(case, *days):
    routes = tuple(Route(period=case.periods[day].name, truck="Van", stops=(Stop("Shop B", 5.0),)) for day in days)
    return Plan(production=(0.0,) * len(case.periods), routes=routes)


@pytest.fixture
def march(tmp_path):
    case = replace(month_of_days(2027, 3), co2_limits=Co2Limits(transport=3100.0))
    path = tmp_path / "Dairy March 2027.freshroute"
    save_project(Project(case=case, plan=plan_with_trips_on(case, 2, 4)), path)
    return path


@pytest.fixture
def accepted_names(monkeypatch):
    """The user presses Enter in every Save as dialog."""
    names = []

    def accept(_parent, _title, suggested, _kinds):
        names.append(Path(suggested).stem)
        return suggested, ""

    monkeypatch.setattr(QFileDialog, "getSaveFileName", accept)
    return names


def roll_dialog(window):
    window.planner.roll_action.trigger()
    settle()
    return QApplication.activeModalWidget()


def test_the_dialog_starts_on_the_next_calendar_month_and_offers_to_scale_co2(open_window, march):
    window = open_window(march)
    dialog = roll_dialog(window)
    assert dialog.outcome.text() == "The plan will then run from Thu 1 Apr 2027 to Fri 30 Apr 2027."
    assert dialog.co2_outcome.text() == "Transport from 3,100 to 3,000 kg."
    dialog.scale_co2.click()
    dialog.roll_only.click()
    assert (window.document.case.co2_limits.transport, window.document.plan) == (3000, None)


def test_the_dialog_warns_of_a_shop_that_starts_closed_and_empty(open_window, tmp_path):
    save_project(Project(case=month_of_days(2027, 8)), tmp_path / "August.freshroute")
    dialog = roll_dialog(open_window(tmp_path / "August.freshroute"))
    assert dialog.shortage.isVisible()
    assert "Wed 1 Sep 2027, with too little stock to last: Shop A." in dialog.shortage.text()
    type_in_cell(dialog.stock, 1, 2, "14")
    assert not dialog.shortage.isVisible()
    dialog.reject()


def test_each_month_is_saved_in_its_own_file_through_undo_and_redo(open_window, march, accepted_names):
    window, content = open_window(march), march.read_bytes()
    april, stack = march.with_stem("Dairy April 2027"), window.document.undo_stack
    roll_dialog(window).roll_only.click()
    assert window.windowTitle().startswith(april.name)
    for step in (lambda: None, stack.undo, stack.redo):
        step()
        assert window.files.save()
        assert march.read_bytes() == content
        assert load_project(april).case.periods[0].start == date(2027, 4, 1)
    stack.undo()
    roll_dialog(window).roll_only.click()
    assert window.files.save()
    assert accepted_names == ["Dairy April 2027", "Dairy April 2027 (2)"]


def test_unsaved_work_on_the_old_month_can_be_saved_first(open_window, march):
    window = open_window(march)
    window.document.edit("", update_settings(window.document.project, "", {"notes": "final"}))
    dialog = roll_dialog(window)
    assert dialog.save_first.isVisible()
    dialog.save_first.click()
    assert (load_project(march).case.notes, dialog.save_first.isVisible()) == ("final", False)
    dialog.reject()


def test_a_recovered_roll_is_not_saved_over_last_month(
    qtbot, open_window, march, accepted_names, tmp_path, monkeypatch
):
    monkeypatch.setattr(recovery, "AUTOSAVE_MS", 10)
    window, content = open_window(march), march.read_bytes()
    roll_dialog(window).roll_only.click()
    qtbot.waitUntil(lambda: any(tmp_path.rglob("*.autosave")))
    window.session.open(*recovery._read(next(tmp_path.rglob("*.autosave"))), unsaved=True)
    assert window.files.save()
    assert (accepted_names, march.read_bytes()) == (["Dairy April 2027"], content)


def test_redating_the_periods_counts_as_rolling_forward(open_window, march, accepted_names):
    window = open_window(march)
    window.document.edit("", set_periods(window.document.project, make_periods(date(2027, 4, 1), "day", 30)))
    assert window.files.save()
    assert accepted_names == ["Dairy April 2027"]
    assert len(estimated_cells(window.document.case)) == 6 * 26


def test_results_open_on_a_day_with_trips(open_window, march):
    window = open_window(march)
    document, selection = window.document, window.results.selection
    assert selection.period == 2
    selection.select_period(6)
    document.edit_plan("", replace(document.plan, routes=document.plan.routes[1:]))
    assert selection.period == 6
    plan = plan_with_trips_on(document.case, 1, 8)
    result = SolveResult(status=Status.FEASIBLE, plan=plan, evaluation=None, lower_bound=None, seconds=1.0)
    PlanLog.of(document).take_result(document.project, result, asked=True)
    assert selection.period == 8


def test_goods_that_must_ripen_keep_the_last_week_open_month_after_month(open_window, tmp_path, accepted_names):
    case = month_of_days(2099, 3)
    case = replace(case, product=replace(case.product, shelf_life=9, ready_after=2))
    save_project(Project(case=case, plan=plan_with_trips_on(case, 2)), tmp_path / "Dairy March 2099.freshroute")
    window = open_window(tmp_path / "Dairy March 2099.freshroute")
    for first, last in ((date(2099, 3, 25), date(2099, 4, 30)), (date(2099, 4, 24), date(2099, 5, 31))):
        dialog = roll_dialog(window)
        assert dialog.lead_in.isVisible()
        dialog.roll_only.click()
        periods = window.document.case.periods
        assert (periods[0].start, periods[-1].start) == (first, last)
        assert window.files.save()
    assert accepted_names == ["Dairy April 2099", "Dairy May 2099"]
