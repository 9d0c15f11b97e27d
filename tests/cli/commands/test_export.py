import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook

from freshroute.cli import main
from freshroute.files.project_file import save_project
from freshroute.files.storage import load_case, load_plan, save_case, save_plan
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.reports.export import export_plan
from freshroute.reports.map.route_map import TILE_SERVER
from tests.report_helpers import Pdf, renamed

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch, mashhad, mashhad_plan):
    monkeypatch.chdir(tmp_path)
    save_case(mashhad, "case.json")
    save_plan(mashhad, mashhad_plan, "plan.json")
    save_case(renamed(mashhad, ["Elsewhere"]), "other.json")
    save_project(Project(case=mashhad, plan=mashhad_plan, plan_outdated=True), Path("old.freshroute"))
    unfinished = replace(mashhad, trucks=(replace(mashhad.trucks[0], capacity=0),))
    save_project(Project(case=unfinished, plan=mashhad_plan), Path("unfinished.freshroute"))


def export(words):
    return main(["export", *words.split()])


def map_data(name):
    return json.loads(re.search(r'id="plan">(.*?)</script>', Path(name).read_text(encoding="utf-8"))[1])


def test_route_sheets_cover_every_period_unless_some_are_chosen(mashhad_plan):
    assert export("case.json plan.json --out all.PDF") == 0
    assert len(Pdf(Path("all.PDF").read_bytes()).pages) == 12 + len(mashhad_plan.routes)
    assert export("case.json plan.json --out two.pdf --period feb --period Jan --paper letter") == 0
    pdf = Pdf(Path("two.pdf").read_bytes())
    assert [re.search("Jan|Feb", page)[0] for page in pdf.pages] == ["Jan"] * 4 + ["Feb"] * 7
    assert pdf.size() == (612, 792)


def test_a_project_supplies_its_own_plan_with_its_warning(capsys):
    assert export("old.freshroute --out sheets.pdf --period Jan") == 0
    assert "OUT OF DATE" in Pdf(Path("sheets.pdf").read_bytes()).pages[1]
    assert "OUT OF DATE" in capsys.readouterr().err
    assert export("old.freshroute --out map.html") == 0
    assert len(map_data("map.html")["periods"]) == 12
    assert export("old.freshroute plan.json --out map.html --period Mar --street-tiles") == 0
    assert [period["name"] for period in map_data("map.html")["periods"]] == ["Mar"]
    assert map_data("map.html")["warnings"] == []
    assert TILE_SERVER in Path("map.html").read_text(encoding="utf-8")


def test_with_a_plan_workbook_and_json_hold_the_plan(mashhad_plan):
    assert export("case.json plan.json --out out.xlsx") == export("case.json plan.json --out out.json") == 0
    assert load_workbook("out.xlsx")["Production"]["B2"].value == mashhad_plan.production[0]
    assert load_plan("out.json").routes == mashhad_plan.routes


@pytest.mark.parametrize("name", ["out.json", "out.xlsx"])
def test_without_a_plan_workbook_and_json_hold_the_case(mashhad, name):
    assert export(f"old.freshroute --out {name}") == 0
    assert load_case(name) == mashhad
    assert Path(name).read_bytes().startswith(b"PK") == name.endswith(".xlsx")


def test_without_a_plan_the_map_shows_the_sites(mashhad):
    assert export("case.json --out map.html") == 0
    assert [site["name"] for site in map_data("map.html")["sites"]] == [site.name for site in mashhad.sites]
    assert map_data("map.html")["periods"] == []


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("case.json --out x.pdf", "need a plan"),
        ("case.json plan.json --out x.docx", "must end in one of .pdf"),
        ("case.json plan.json --out x.pdf --period Febr", "did you mean 'Feb'"),
        ("case.json plan.json --out x.pdf --period 13", "from 'Jan' to 'Dec'"),
        ("case.json plan.json --out x.xlsx --period Jan", "--period is for"),
        ("case.json plan.json --out x.html --paper A4", "--paper is for"),
        ("case.json plan.json --out x.pdf --street-tiles", "--street-tiles is for"),
        ("case.json plan.json --out absent/x.xlsx", "folder does not exist"),
        ("case.json plan.json --out case.json", "one of the input files"),
        ("absent.json --out x.html", "no such file"),
        ("case.json case.json --out x.pdf", "is a case, not a plan"),
        ("other.json plan.json --out x.pdf", "Sarakhs"),
        ("unfinished.freshroute --out x.pdf", "capacity"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(capsys, tmp_path, words, cause):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert export(words) == 2
    assert cause in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("options", [{"paper": "A3"}, {"periods": []}, {"periods": [12]}, {"periods": [-1]}])
def test_the_function_refuses_bad_options(mashhad, mashhad_plan, options):
    with pytest.raises(InputError):
        export_plan(mashhad, mashhad_plan, "x.pdf", **options)
    assert not Path("x.pdf").exists()


def test_a_computer_without_qt_libraries_is_told_so(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "freshroute.reports.route_sheets.document", None)
    assert export("case.json plan.json --out x.pdf") == 2
    assert "need Qt" in capsys.readouterr().err


def export_with_no_display(**variables):
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "QT_" not in name}
    words = ["export", "case.json", "plan.json", "--out", "x.pdf", "--period", "Jan"]
    command = [sys.executable, "-m", "freshroute", *words]
    return subprocess.run(command, env=environment | variables, capture_output=True, encoding="utf-8", timeout=120)


def test_route_sheets_need_no_display():
    result = export_with_no_display()
    assert result.returncode == 0, result.stderr
    assert "Dispatch overview" in Pdf(Path("x.pdf").read_bytes()).pages[0]


@pytest.mark.skipif(sys.platform != "linux", reason="hides the fonts through fontconfig")
def test_when_qt_sees_no_fonts_those_of_windows_are_loaded_or_the_export_is_refused(tmp_path):
    Path("fonts.conf").write_text(f"<fontconfig><cachedir>{tmp_path}/cache</cachedir></fontconfig>", encoding="utf-8")
    hidden = {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf"), "WINDIR": str(tmp_path)}
    result = export_with_no_display(**hidden)
    assert (result.returncode, Path("x.pdf").exists()) == (2, False)
    assert "need a font" in result.stderr
    font = next(Path("/usr/share/fonts").rglob("DejaVuSans.ttf"), None) or pytest.skip("no font to stand in for Arial")
    Path("Fonts").mkdir()
    shutil.copy(font, "Fonts/arial.ttf")
    assert export_with_no_display(**hidden).returncode == 0
    assert "Dispatch overview" in Pdf(Path("x.pdf").read_bytes()).pages[0]
