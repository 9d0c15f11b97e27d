"""Measures how soon the window appears, and for how long each action blocks it.

    python tests/benchmarks/window_speed.py CASE [--plan PLAN.json] [--cpu] [--most MS]

CASE may be a project with its plan. Without a plan, it is planned from the window first.
Exits with 1 if a target is missed.
"""

import argparse
import csv
import gc
import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

START_SECONDS = 2.0
BLOCK_MS = 100.0
SCROLL_SITES = 1000

_START = """
import os, sys, time
from pathlib import Path
from PySide6.QtCore import QSettings
from freshroute import cli
from freshroute.ui.shell.app import MainWindow, make_application
application = make_application()
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
window = MainWindow(Path(sys.argv[1]))
window.show()
window.grab()
late = [name for name in ("ortools", "numba", "folium", "PySide6.QtWebEngineCore") if name in sys.modules]
print(time.process_time(), *late, flush=True)
os._exit(0)
"""


def measure_start(folder, cpu):
    began = time.perf_counter()
    words = subprocess.run(
        [sys.executable, "-c", _START, folder], capture_output=True, text=True, check=True
    ).stdout.split()
    seconds = float(words[0]) if cpu else time.perf_counter() - began
    print(
        f"The window appears after {seconds:.2f} s (target {START_SECONDS:g} s)", *(f"; loads {n}" for n in words[1:])
    )
    return seconds <= START_SECONDS and not words[1:]


class Stopwatch:
    """A timer ticks whenever the window is free, so the longest gap between ticks is the longest block.

    Processor time is that of all threads, as the window also waits for one that holds Python's lock.
    """

    def __init__(self, cpu, most):
        from PySide6.QtCore import QTimer

        self._clocks, self.most = (time.process_time if cpu else time.perf_counter, time.thread_time), most
        self._ticker = QTimer(interval=2)
        self._ticker.timeout.connect(self._tick)
        self._ticker.start()
        self._last = self._longest = (0.0, 0.0)
        self.missed = []

    def _tick(self):
        now = [clock() for clock in self._clocks]
        gaps = (later - earlier for later, earlier in zip(now, self._last, strict=True))
        self._longest, self._last = list(map(max, self._longest, gaps)), now

    def measure(self, name, action, until=lambda: True, settle=0.3):
        from PySide6.QtCore import QEventLoop, QTimer

        self._last, self._longest = [clock() for clock in self._clocks], (0.0, 0.0)
        action()
        while True:
            loop = QEventLoop()
            QTimer.singleShot(round(1000 * settle), loop.quit)
            loop.exec()
            if until():
                break
        self._tick()
        blocked, own = (1000 * seconds for seconds in self._longest)
        print(
            f"{blocked:7.0f} ms, {own:4.0f} in its own thread  {name}{'  <-- over' * (blocked > self.most)}", flush=True
        )
        if blocked > self.most:
            self.missed.append(name)


def at_rest():
    """Whether no view is still being prepared."""
    from PySide6.QtWidgets import QApplication

    from freshroute.ui.jobs.runner import JobRunner, ViewRunner
    from freshroute.ui.state.checking import Checking

    tops = QApplication.topLevelWidgets()
    checks = [runner for top in tops for each in top.findChildren(Checking) for runner in each.findChildren(JobRunner)]
    return not any(runner.running for runner in (*checks, *(r for top in tops for r in top.findChildren(ViewRunner))))


def answering(act):
    """Does this to the next dialog that is not one of progress, once it has been drawn."""
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    def look():
        dialog = QApplication.activeModalWidget()
        if dialog is None or "Progress" in type(dialog).__name__:
            QTimer.singleShot(100, look)
        else:
            QTimer.singleShot(500, lambda: act(dialog))

    look()


def measure_morning(watch, window, folder):
    today, case, orders = window.today, window.document.case, folder / "orders.csv"
    with orders.open("w", encoding="utf-8", newline="") as file:
        period = len(case.periods) // 2
        rows = (
            (c.name, p.name, case.periods[period].name, case.demand_of(c, p)[period])
            for c in case.customers
            for p in case.products
        )
        csv.writer(file).writerows(
            [("Customer", "Product", "Period", "Quantity"), *((*row[:3], row[3] + 1) for row in rows if row[3])]
        )
    watch.measure("Show Today", lambda: window.show_page(today), at_rest)
    watch.measure("Today: the next day", today.later.trigger, at_rest)
    answering(lambda dialog: dialog.accept())
    watch.measure("Today: import a day's orders", lambda: window.inputs.run_import("demand", orders), at_rest)
    watch.measure("Today: another day, out of date", today.later.trigger, at_rest)
    watch.measure("Today: repair", today.plan_button.click, settle=1)
    watch.measure("Today: stop", window.planner.stop, lambda: not window.planner.running and at_rest())
    watch.measure("Today: undo", lambda: window.document.undo_stack.setIndex(0), at_rest)
    answering(lambda dialog: dialog.reject())
    watch.measure("Today: preview the day's sheets", today.print_button.click)
    answering(lambda dialog: dialog.reject())
    watch.measure("Open Roll forward", window.planner.roll_action.trigger, settle=1.5)


def measure_tables(watch, window, label):
    inputs, stack = window.inputs, window.document.undo_stack
    table = inputs.show("demand", (0, 0))
    watch.measure(f"Type a demand{label}", lambda: table.commands.enter(0, 0, "123"))
    watch.measure(f"Undo{label}", stack.undo)
    watch.measure(f"Select all{label}", table.view.selectAll)
    watch.measure(f"Copy all demand{label}", table.commands.copy)
    watch.measure(f"Fill down{label}", table.commands.fill_down)
    watch.measure(f"Paste all demand{label}", table.commands.paste)
    table = inputs.show("customers", (1, 0))
    watch.measure(f"Filter customers{label}", lambda: table.search.setText("e"))
    watch.measure(f"Clear the filter{label}", table.search.clear)
    watch.measure(f"Rename a customer{label}", lambda: table.commands.enter(1, 0, f"Renamed{label}"))
    watch.measure(
        f"Move a customer{label}", lambda: table.commands.enter(1, 1, f"{table.model.sheet.value(2, 1) or 0}")
    )
    watch.measure(f"Sort customers{label}", lambda: table.commands.sort(descending=bool(label)))
    watch.measure(f"Insert a customer{label}", table.commands.insert_rows)
    watch.measure(f"Delete a customer{label}", table.commands.delete_rows)
    table = inputs.show("periods", (1, 0))
    watch.measure(f"Delete a period{label}", table.commands.delete_rows)
    watch.measure(f"Undo that{label}", stack.undo)


def measure_distances(watch, window):
    table = window.inputs.show("distances", (0, 1))
    watch.measure("Type a distance", lambda: table.commands.enter(0, 1, "12"))
    watch.measure("Select all distances", table.view.selectAll)
    watch.measure("Copy all distances", table.commands.copy)
    watch.measure("Clear all distances", table.commands.clear)
    watch.measure("Paste all distances", table.commands.paste)


def measure_scrolling(watch, window):
    from freshroute.model.data.project import Project
    from freshroute.model.data.site_tables import estimated

    case, chance = window.document.case, random.Random(0)
    customers = tuple(
        replace(case.customers[0], name=f"Shop {n}", latitude=50 + chance.random(), longitude=9 + chance.random())
        for n in range(SCROLL_SITES - 1)
    )
    case = replace(case, customers=customers, distances=None, travel_hours=None)
    window.document.load(Project(case=replace(case, distances=estimated(case, "distances"))))
    view = window.inputs.show("distances").view
    window.problems.refresh()
    window.grab()
    began, frames = time.thread_time(), 50
    for frame in range(1, frames + 1):
        for bar in (view.verticalScrollBar(), view.horizontalScrollBar()):
            bar.setValue(bar.maximum() * frame // frames)
        view.repaint()
    milliseconds = 1000 * (time.thread_time() - began) / frames
    print(f"{milliseconds:7.0f} ms  for each screen of new cells in a table of {SCROLL_SITES:,} by {SCROLL_SITES:,}")
    if milliseconds > watch.most:
        watch.missed.append("Scrolling")


def measure_actions(options, folder):
    from PySide6.QtCore import QSettings

    from freshroute.files.project_file import load_project, save_project
    from freshroute.files.storage import load_plan
    from freshroute.ui.shell.app import make_application
    from freshroute.ui.shell.main_window import MainWindow

    application, path = make_application(), folder / "case.freshroute"
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    project = load_project(options.case)
    save_project(replace(project, plan=load_plan(options.plan)) if options.plan else project, path)
    window = MainWindow(folder)
    window.showNormal()
    window.resize(1366, 700)
    application.processEvents()
    gc.freeze()  # as a launch does
    watch = Stopwatch(options.cpu, options.most)
    watch.measure("Wait on the start page", lambda: None, settle=3)
    watch.measure("Open", lambda: window.files.open(path), at_rest)
    for tab in (tab for page in window.inputs.pages for tab in page.topic.tabs if tab.suits(project.case)):
        watch.measure(f"Show {tab.key}", lambda tab=tab: window.inputs.show(tab.key), settle=0.1)
    if window.document.plan is None:
        watch.measure("Plan", window.planner.start, until=lambda: not window.planner.running)

    def map_is_drawn():
        return at_rest() and (not hasattr(window.navigation.page, "map") or window.navigation.page.map.ready)

    for title, _, page in window.results.pages:
        watch.measure(f"Show {title}", lambda page=page: window.show_page(page), map_is_drawn, settle=0.7)
        watch.measure(f"Another period in {title}", lambda: next_period(window), map_is_drawn, settle=0.7)
    for study in window.studies:
        watch.measure(f"Show {study.title}", partial(window.show_page, study), at_rest)
    measure_morning(watch, window, folder)
    measure_tables(watch, window, "")
    measure_distances(watch, window)
    measure_tables(watch, window, ", with a table of distances")
    watch.measure("Autosave", lambda: None, settle=18)
    watch.measure("Save", window.files.save)
    watch.measure("Open again", lambda: window.files.open(path))
    measure_scrolling(watch, window)
    window.close()
    application.clipboard().clear()  # offscreen, Qt would free what was copied after Python has gone, and crash
    print(f"Over {watch.most:g} ms: {', '.join(watch.missed) or 'nothing'}")
    return not watch.missed


def next_period(window):
    window.results.selection.select_period((window.results.period + 1) % len(window.document.case.periods))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("case", type=Path)
    parser.add_argument("--plan", type=Path, help="a plan for the case, instead of planning it")
    parser.add_argument("--cpu", action="store_true", help="count processor time, for a machine that is busy")
    parser.add_argument("--most", type=float, default=BLOCK_MS, help="the target in ms; 200 for 30 products")
    options = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        return int(not all([measure_start(folder, options.cpu), measure_actions(options, Path(folder))]))


if __name__ == "__main__":
    sys.exit(main())
