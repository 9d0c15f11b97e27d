import queue
from dataclasses import replace

import pytest

from freshroute.analysis.tradeoff import front
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.results import Progress, SolveResult, Status
from freshroute.ui.planning import Planner
from tests.ui.results.driving import Desk


class ScriptedSolver:
    """Stands in for the solver, and does each thing when the test says so."""

    def __init__(self):
        self.calls, self.repairs, self._orders = [], [], queue.Queue()

    def find(self, plan, bound=None):
        self._orders.put((plan, bound))

    def end(self, outcome=Status.FEASIBLE):
        """With a status, or by raising an error."""
        self._orders.put(outcome)

    def __call__(self, case, settings, on_progress, should_stop):
        self.calls.append({"case": case, "time_limit": settings.time_limit, "start": settings.start})
        self.settings = settings
        self.repairs.append(settings.least_change)
        best = SolveResult(status=Status.UNKNOWN, plan=None, evaluation=None, lower_bound=None, seconds=3.0)
        while not should_stop():
            try:
                order = self._orders.get(timeout=0.005)
            except queue.Empty:
                continue
            if isinstance(order, Exception):
                raise order
            if isinstance(order, Status):
                return replace(best, status=order)
            found = {"plan": order[0], "evaluation": evaluate(case, order[0]), "lower_bound": order[1]}
            best = replace(best, status=Status.FEASIBLE, **found)
            on_progress(Progress(seconds=1.0, **found))
        return replace(best, stopped=True)


@pytest.fixture
def script(monkeypatch):
    scripted = ScriptedSolver()
    monkeypatch.setattr(front, "solve_with", scripted)
    return scripted


@pytest.fixture
def desk(qtbot, document):
    desk = Desk(document)
    qtbot.addWidget(desk)
    return desk


@pytest.fixture
def planner(desk, script):
    planner = Planner(desk, desk.document)
    yield planner
    planner.shut_down()


@pytest.fixture
def finish(qtbot, planner, script):
    def finish(plan=None, outcome=Status.FEASIBLE, bound=None):
        with qtbot.waitSignal(planner.finished):
            if plan is not None:
                script.find(plan, bound)
            script.end(outcome)

    return finish
