"""How long each action on the result pages holds up the window. The target is 100 ms.

    python -m tests.benchmarks.results_speed ../shared/benchmarks/factory/factory-400x12.json

A project is taken with its plan, which a case of several products needs; the target for 30 products is 200 ms. The
figures are the longest gap between two turns of the event loop, in the CPU time of all threads and by the clock.
"""

import os
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtWidgets import QStackedWidget

from freshroute.files.project_file import load_project
from freshroute.model.data.project import Project
from freshroute.ui.planning import Planner
from freshroute.ui.results import ResultsPages
from freshroute.ui.results.frame.dragging import Dragged
from freshroute.ui.results.trips.editor import TripEditor
from freshroute.ui.shell.app import make_application
from freshroute.ui.state.document import Document
from freshroute.ui.today import TodayPage
from tests.benchmarks.window_speed import at_rest
from tests.ui.results.made_up_plan import sweep_plan

TARGET_MS = 100


def longest_stall(action, settle_ms=500):
    turns, loop, pulse = [], QEventLoop(), QTimer(interval=2)
    pulse.timeout.connect(lambda: turns.append((time.process_time(), time.perf_counter())))
    pulse.start()
    QTimer.singleShot(10, action)
    QTimer.singleShot(settle_ms, loop.quit)
    loop.exec()
    while not at_rest():
        QTimer.singleShot(100, loop.quit)
        loop.exec()
    pulse.stop()
    turns.append((time.process_time(), time.perf_counter()))
    return [1000 * max(later[clock] - earlier[clock] for earlier, later in pairwise(turns)) for clock in (0, 1)]


def measure(project):
    window, case = QStackedWidget(), project.case
    document = Document(Project(case=case, plan=project.plan or sweep_plan(case)), window)
    results, planner, editor = ResultsPages(window, document), Planner(window, document), TripEditor(window, document)
    pages = [("Today", "", TodayPage(document)), *results.pages]
    for _, _, page in pages:
        window.addWidget(page)
    window.resize(1170, 620)
    window.show()
    longest_stall(lambda: None, 3000)
    selection = results.selection
    for title, _, page in pages:
        yield (
            f"{title}: open",
            longest_stall(lambda page=page: window.setCurrentWidget(page), 3000 if title == "Map" else 500),
        )
        yield (
            f"{title}: next period",
            longest_stall(lambda: selection.select_period((selection.period + 1) % len(case.periods))),
        )
        yield (
            f"{title}: select",
            longest_stall(lambda: selection.select_site(1 + (selection.site or 0) % len(case.customers))),
        )
        yield f"{title}: move a stop", longest_stall(lambda: editor.move_to_trip(Dragged(0, 0), 1))
        yield f"{title}: undo", longest_stall(document.undo_stack.undo)
    yield "Roll forward: open", longest_stall(planner.roll_action.trigger)
    yield "Roll forward: apply", longest_stall(make_application().activeModalWidget().roll_only.click)
    yield "Plan: run", longest_stall(planner.start, 5000)
    yield "Plan: stop", longest_stall(planner.stop, 2000)
    planner.shut_down()


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    make_application()
    with tempfile.TemporaryDirectory() as settings:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        for name, (cpu, wall) in measure(load_project(Path(sys.argv[1]))):
            print(f"{name:28}{cpu:6.0f} ms CPU{wall:6.0f} ms wall{'  over 100 ms' * (cpu > TARGET_MS)}", flush=True)


if __name__ == "__main__":
    main()
