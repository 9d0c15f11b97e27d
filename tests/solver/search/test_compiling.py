"""A run that finds the search not yet compiled. `tests.benchmarks.cold_start` tries it with a truly empty cache."""

import math
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.data.solution import plan_of
from freshroute.solver.data.task import Found, Task
from freshroute.solver.processes import children
from freshroute.solver.processes.children import ChildJob, Children
from freshroute.solver.processes.messages import Compiled, Compiling
from freshroute.solver.search import compiling
from freshroute.solver.worker import run_worker
from tests.benchmarks.generate import large_case, large_dairy


class _Planned(Exception):
    pass


class _ParentThatNeverCompiles:
    def __init__(self):
        self.heard = []

    def send(self, message):
        self.heard.append(message)
        if isinstance(message, Found):
            raise _Planned

    def received(self, kind):
        return []


@pytest.mark.parametrize("name", ["mashhad", "factory", "dairy"])
def test_the_first_plan_does_not_wait_for_compiling(monkeypatch, mashhad, name):
    def not_cached():
        raise compiling._NotCachedError

    monkeypatch.setattr(compiling, "load_search", not_cached)
    case = {"mashhad": mashhad, "factory": large_case(30, 4), "dairy": large_dairy(12, 5, 3)}[name]
    parent = _ParentThatNeverCompiles()
    with pytest.raises(_Planned):
        run_worker(parent, Task(case, RunSettings(workers=2), 0, math.inf))
    assert parent.heard[0] == Compiling(True, shared=True)
    assert evaluate(case, plan_of(case, parent.heard[-1].solution, None)).valid


JOBS = """
import pathlib, time
from freshroute.solver.processes.messages import Compiled, Compiling

def compile_for_all(link, folder):
    with (folder / "compiled").open("a") as file:
        file.write("once")
    while len(list(folder.glob("asked-*"))) < 4:
        time.sleep(0.01)
    time.sleep(0.5)

def work(link, folder, name):
    link.send(Compiling(True, shared=True))
    (folder / f"asked-{name}").touch()
    while not link.received(Compiled):
        time.sleep(0.01)
    link.send(Compiling(False))
    link.send(link.received(Compiled)[0])
"""


def test_runs_side_by_side_share_one_compiling_process_and_their_clocks_wait(tmp_path, monkeypatch):
    (tmp_path / "stand_ins.py").write_text(JOBS, encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(children, "_COMPILING_JOB", ChildJob("stand_ins", "compile_for_all", (tmp_path,)))

    def run(name):
        began, run, answers = time.monotonic(), Children(), []
        jobs = [ChildJob("stand_ins", "work", (tmp_path, f"{name}{number}")) for number in range(2)]
        run.run(jobs, on_message=lambda _, message: answers.append(type(message)))
        return answers, time.monotonic() - began - run.seconds > 0.3

    with ThreadPoolExecutor() as pool:
        assert list(pool.map(run, "ab")) == [([Compiled, Compiled], True)] * 2
    assert (tmp_path / "compiled").read_text(encoding="utf-8") == "once"
