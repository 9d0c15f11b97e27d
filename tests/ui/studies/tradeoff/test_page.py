import queue
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import Qt

from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.analysis.tradeoff.front import Front
from freshroute.model.data.project import Project
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.studies.tradeoff import page as module
from freshroute.ui.studies.tradeoff.page import TradeoffPage
from tests.analysis.tradeoff.enumerated import tiny_case
from tests.analysis.tradeoff.made_up_points import enumerated_points

CASE = tiny_case(4, "volume")
POINTS = enumerated_points(CASE)


@pytest.fixture
def news(monkeypatch):
    """The run reports each front that is put here, and ends on one that has taken time."""
    fronts = queue.Queue()

    def find_front(_case, *, on_progress, should_stop, **_):
        front = Front()
        while not should_stop() and not front.seconds:
            try:
                on_progress(front := fronts.get(timeout=0.005))
            except queue.Empty:
                continue
        return replace(front, stopped=should_stop())

    monkeypatch.setattr(module, "find_front", find_front)
    return fronts


@pytest.fixture
def page(qtbot, news):
    page = TradeoffPage(None, Document(Project(case=CASE)))
    qtbot.addWidget(page)
    page.resize(1000, 700)
    page.show()
    page.controls.start.click()
    yield page
    page.shut_down()


@pytest.fixture
def done(qtbot, page, news):
    with qtbot.waitSignal(page.run.finished):
        news.put(Front(points=POINTS, seconds=3))
    qtbot.wait(20)
    return page


def click(qtbot, page, index):
    chart = page.view.chart
    qtbot.mouseClick(chart.plot.viewport(), Qt.MouseButton.LeftButton, pos=chart.pixel_at(*POINTS[index].score))
    qtbot.wait(10)


def test_plans_are_drawn_as_they_are_found_and_stop_keeps_them(qtbot, page, news):
    news.put(Front(points=POINTS[:2]))
    qtbot.waitUntil(lambda: len(page.view.chart.scores) == 2)
    news.put(Front(points=POINTS))
    qtbot.waitUntil(lambda: len(page.view.chart.scores) == len(POINTS))
    with qtbot.waitSignal(page.run.finished):
        page.controls.stop.click()
    assert (page.front.points, page.front.stopped, page.document.plan) == (POINTS, True, None)


def test_a_click_opens_the_plan_says_what_it_buys_and_can_be_undone(qtbot, done):
    click(qtbot, done, -1)
    click(qtbot, done, -1)
    assert done.document.evaluation == POINTS[-1].evaluation
    assert done.view.sentence.text().startswith(f"Plan {len(POINTS)} is open. Against the cheapest: ")
    assert "points fresher" in done.view.sentence.text()
    done.document.undo_stack.undo()
    assert done.document.plan is None
    qtbot.waitUntil(lambda: done.view.sentence.text().startswith("The balanced plan against the cheapest"))


def test_the_slider_moves_the_compromise(qtbot, done):
    opened = []
    for position in (0, 100):
        done.view.slider.setValue(position)
        qtbot.wait(10)
        done.view.open_balanced.click()
        opened.append(done.document.plan)
    assert opened == [POINTS[compromise(POINTS, weight)].plan for weight in (1, 0)]
    assert opened[0] != opened[1]


def test_after_an_edit_the_front_and_its_plans_are_out_of_date(qtbot, done):
    done.document.edit_case("Edit", replace(CASE, plant=replace(CASE.plant, storage=9)))
    qtbot.waitUntil(lambda: "Out of date" in done.controls.note.text())
    click(qtbot, done, 0)
    assert done.document.project.plan_outdated
    assert not done.export_front.isEnabled()


def test_no_plan_is_opened_under_a_planning_run(qtbot, done):
    PlanLog.of(done.document).set_running(True)
    click(qtbot, done, 0)
    assert done.document.plan is None
    assert not done.controls.start.isEnabled()


def test_another_project_ends_the_run_and_empties_the_page(qtbot, page, news, mashhad):
    news.put(Front(points=POINTS))
    qtbot.waitUntil(lambda: bool(page.front.points))
    page.document.load(Project(case=mashhad))
    qtbot.waitUntil(page.empty.isVisible)
    assert not page.run.running


def test_the_export_has_the_sliders_weight(done, chosen_files, message_boxes, tmp_path):
    done.view.slider.setValue(100)
    chosen_files.append(tmp_path / "front")
    message_boxes.answers.append("Close")
    done.export_front.click()
    note = openpyxl.load_workbook(tmp_path / "front.xlsx")["Plans"]["A2"].value
    assert f"Plan {compromise(POINTS, 0) + 1} is the compromise with 0% of the weight on cost" in note
