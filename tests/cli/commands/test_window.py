import sys
from functools import partial

import pytest
from openpyxl import load_workbook

from freshroute import solver
from freshroute.cli import main
from freshroute.locations import SAMPLES

pytestmark = pytest.mark.skipif(sys.platform in ("win32", "darwin"), reason="there is always a display")


@pytest.fixture(autouse=True)
def _no_display(qapp, monkeypatch, tmp_path):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(tmp_path)


def test_without_a_display_the_sample_is_planned_into_a_named_folder(capsys, monkeypatch, tmp_path):
    plans = []
    to_first_plan = {"workers": 1, "on_progress": lambda run: plans.append(run.plan), "should_stop": lambda: any(plans)}
    monkeypatch.setattr(solver, "solve", partial(solver.solve, **to_first_plan))
    assert main([]) == 0
    folder, said = tmp_path / "freshroute-output", capsys.readouterr().out
    assert "no display" in said
    assert str(folder) in said
    assert (folder / "mashhad-route-sheets.pdf").read_bytes().startswith(b"%PDF")
    assert "Sarakhs" in (folder / "mashhad-map.html").read_text(encoding="utf-8")
    assert any("Sarakhs" in row for sheet in load_workbook(folder / "mashhad-plan.xlsx") for row in sheet.values)


def test_a_file_cannot_be_opened_without_a_display(capsys, tmp_path):
    assert main([str(SAMPLES / "mashhad.json")]) == 2
    assert "there is no display" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_an_output_folder_that_cannot_be_made_is_named_before_planning(capsys, tmp_path):
    (tmp_path / "freshroute-output").touch()
    assert main([]) == 2
    assert "freshroute-output: the folder cannot be made" in capsys.readouterr().err
