"""In a process of its own, as the self-test starts Qt its own way."""

import argparse
import os
import subprocess
import sys

from PySide6.QtGui import QImage

from freshroute.cli.commands import self_test
from freshroute.solver.data.results import SolveResult, Status
from freshroute.ui.shell.self_test import coloured_pixels
from tests.conftest import DATA

RUN = """
import argparse, sys
from freshroute.cli.commands import self_test
from freshroute.cli.streams import forgiving_streams
{fault}
parser = argparse.ArgumentParser()
self_test.add_arguments(parser)
with forgiving_streams():
    sys.exit(self_test.run(parser.parse_args()))
"""
BLANK_CHARTS_AND_NO_BROWSER = """
import pyqtgraph, types
from freshroute.files.storage import load_plan
solved = types.SimpleNamespace(plan=load_plan({plan!a}), status="optimal", failure="")
self_test.prepare, self_test.solve = lambda _: None, lambda *_, **__: solved
from freshroute.ui.shell import self_test as window_test
window_test.PATIENCE_SECONDS = 0.3
pyqtgraph.PlotWidget.paintEvent = lambda *_: None
sys.modules["PySide6.QtWebEngineWidgets"] = None
"""


def run(folder, fault=""):
    headless = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "WAYLAND_DISPLAY")}
    headless["XDG_CONFIG_HOME"] = str(folder / "settings")
    command = [sys.executable, "-c", RUN.format(fault=fault), "--out", "kept"]
    done = subprocess.run(command, cwd=folder, env=headless, capture_output=True, errors="replace")
    lines = [line.split() for line in done.stdout.splitlines()]
    return done, {words[1]: words[0] for words in lines if words[0] in ("ok", "FAILED")}


def test_a_sound_installation_passes_and_keeps_the_evidence(tmp_path):
    done, verdicts = run(tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert verdicts == dict.fromkeys(
        ("Import", "Roads", "Solver", "Products", "Workbook", "Window", "Charts", "Map", "Manual", "Route"), "ok"
    )
    assert {"plan.xlsx", "route-sheets.pdf", "chart-1.png"} <= {path.name for path in (tmp_path / "kept").iterdir()}
    assert coloured_pixels(QImage(str(tmp_path / "kept/map.png"))) > 1000
    assert not list(tmp_path.glob("settings/**/*.ini"))


def test_blank_charts_and_a_missing_browser_are_caught_and_the_rest_still_runs(tmp_path):
    done, verdicts = run(tmp_path, BLANK_CHARTS_AND_NO_BROWSER.format(plan=str(DATA / "mashhad_reference_plan.json")))
    assert done.returncode == self_test.FAILED
    assert (verdicts["Charts"], verdicts["Map"], verdicts["Route"]) == ("FAILED", "FAILED", "ok")
    assert "is blank" in done.stdout
    assert "the self-test failed: Charts, Map" in done.stderr


def test_a_solver_that_dies_fails_it_with_the_cause(monkeypatch, capsys):
    died = SolveResult(status=Status.UNKNOWN, plan=None, evaluation=None, lower_bound=None, seconds=0, failure="no DLL")
    monkeypatch.setattr(self_test, "prepare", lambda _on_compiling: None)
    monkeypatch.setattr(self_test, "solve", lambda *_arguments, **_options: died)
    assert self_test.run(argparse.Namespace(out=None)) == self_test.FAILED
    assert "no DLL" in capsys.readouterr().out
