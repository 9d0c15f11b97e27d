import threading
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt

from freshroute.analysis.studies.sweep_results import Outcome
from freshroute.analysis.studies.sweeps import SweepProgress
from freshroute.model.data.project import Project
from freshroute.ui.state.document import Document
from freshroute.ui.studies.sweep import page as sweep_page
from freshroute.ui.studies.sweep.page import SweepPage
from tests.study_cases import DAY_BY_DAY, TWO_SHOPS, demand_sweep, with_customers


@pytest.fixture
def page(qtbot):
    page = SweepPage(None, Document(Project(case=TWO_SHOPS, plan=DAY_BY_DAY)))
    qtbot.addWidget(page)
    page.resize(1000, 600)
    page.show()
    yield page
    page.shut_down()


@pytest.fixture
def slow_study(monkeypatch):
    """Shows its points at once and then waits to be stopped, which sets the event."""
    ended = threading.Event()

    def run_sweep(*_, on_progress, should_stop, **__):
        sweep = demand_sweep()
        on_progress(SweepProgress(sweep, 0.5))
        while not should_stop():
            ended.wait(0.01)
        ended.set()
        return sweep

    monkeypatch.setattr(sweep_page, "run_sweep", run_sweep)
    return ended


def choose(page, name):
    page.form.choice.setCurrentIndex(page.form.choice.findData(name))


def test_a_study_runs_with_the_solver_and_leaves_the_project_alone(qtbot, page):
    project = page.document.project
    choose(page, "customers")
    page.controls.time_limit.setCurrentIndex(page.controls.time_limit.findData(60))
    page.controls.start.click()
    qtbot.waitUntil(page.export_sweep.isEnabled, timeout=240_000)  # the solver may have to be compiled
    assert page.view.cost.heights == [145, 175]
    assert {point.outcome for point in page.sweep.points} == {Outcome.OPTIMAL}
    assert page.document.project is project


def test_only_inputs_that_matter_are_offered_each_with_a_range_to_start_from(page):
    offered = [page.form.choice.itemData(row) for row in range(page.form.choice.count())]
    assert "setup_cost" in offered
    assert not {"lateness_cost", "worker_cost", "fleet:Van"} & set(offered)
    assert page.form.values == [0.8, 0.9, 1, 1.1, 1.2]
    choose(page, "transport_co2")
    assert page.form.values[0] < page.document.evaluation.transport_co2 < page.form.values[-1]


def test_typed_values_outlast_an_edit_of_the_inputs(page):
    page.form.last.setValue(200)
    page.document.edit_case("More", with_customers(TWO_SHOPS, demand=(11, 11)))
    page.refresh()
    assert page.form.values[-1] == 2


def test_points_show_during_the_run_and_stay_after_stop(qtbot, page, slow_study, tmp_path, chosen_files, message_boxes):
    page.controls.start.click()
    qtbot.waitUntil(page.view.isVisible)
    assert page.controls.bar.value() == 500
    assert not page.controls.start.isEnabled()
    assert page.view.why.toPlainText() == "Demand 300%: The van is too small."
    page.controls.stop.click()
    qtbot.waitUntil(page.export_sweep.isEnabled)
    chart = page.view.cost
    qtbot.mouseClick(chart.plot.viewport(), Qt.MouseButton.LeftButton, pos=chart.pixel_at(0.5, 150))
    assert page.view.table.currentIndex().row() == 0
    assert not page.view.why.isVisible()
    chosen_files.append(tmp_path / "study")
    message_boxes.answers.append("Close")
    page.export_sweep.click()
    assert load_workbook(tmp_path / "study.xlsx")["Study"]["C5"].value == 150
    page.document.edit_case("More", with_customers(TWO_SHOPS, demand=(11, 11)))
    qtbot.waitUntil(lambda: "Out of date" in page.controls.note.text())


def test_opening_another_project_ends_the_study_and_drops_it(qtbot, page, slow_study, mashhad):
    page.controls.start.click()
    qtbot.waitUntil(page.view.isVisible)
    page.document.load(Project(case=mashhad))
    qtbot.waitUntil(slow_study.is_set)
    qtbot.wait(150)
    assert page.sweep is None
    assert page.empty.isVisible()


def test_a_failure_is_shown_and_the_study_can_be_run_again(qtbot, page, monkeypatch):
    def fail(*_, **__):
        raise OSError("<b>the disk is full</b>")

    monkeypatch.setattr(sweep_page, "run_sweep", fail)
    page.controls.start.click()
    qtbot.waitUntil(lambda: page.empty.hint.text() == "<b>the disk is full</b>")
    assert page.controls.start.isEnabled()


def test_inputs_with_mistakes_cannot_be_studied(qtbot, page):
    page.document.edit_case("Slip", replace(TWO_SHOPS, trucks=()))
    qtbot.waitUntil(lambda: not page.controls.start.isEnabled())
    assert "Mend" in page.controls.note.text()
