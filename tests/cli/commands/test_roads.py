import json
from pathlib import Path

import gpxpy
import pytest

from freshroute.cli import main
from freshroute.files.storage import load_case, save_case, save_plan
from freshroute.model.data.problems import InputError
from tests.made_up_map import at, case_at
from tests.report_helpers import AWKWARD_NAMES, Pdf, count_colour, one_trip, renamed

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def roads(case, *words):
    save_case(case, "case.json")
    return main(["roads", "case.json", *map(str, words), "--out", "new.json"])


def test_addresses_become_sheets_and_gpx_on_real_roads_even_where_there_is_no_map(valley, forget_maps, capsys):
    case = renamed(case_at(["Hauptstr. 1, Talheim", "Mühlenweg 5", "Hauptstr. 1", "Inselweg 1"]), AWKWARD_NAMES[3:])
    assert roads(case, valley) == 0
    said = capsys.readouterr()
    assert "Located 4 of 4 sites: 3 to the house, 1 to the street" in said.out
    assert f"Check {AWKWARD_NAMES[4]} (Hauptstr. 1): placed at Hauptstrasse 1," in said.err
    assert "Check Shop 3: it cannot be reached" in said.err
    forget_maps()
    save_plan(case := load_case("new.json"), one_trip(case, 2), "plan.json")
    for name in ("sheets.pdf", "trip.gpx"):
        assert main(["export", "new.json", "plan.json", "--out", name]) == 0
    sheets = Pdf(Path("sheets.pdf").read_bytes())
    assert all("© OpenStreetMap contributors" in page for page in sheets.pages)
    assert "Stops 1–2" in sheets.pages[1]
    assert count_colour(sheets.picture(1, 4), "#bdbdbd", 2) > 500
    gpx = gpxpy.parse(Path("trip.gpx").read_text(encoding="utf-8"))
    assert [point.name for point in gpx.routes[0].points] == [
        "Plant",
        f"1 {AWKWARD_NAMES[3]}",
        f"2 {AWKWARD_NAMES[4]}",
        "Plant",
    ]
    km = sum(case.distances[a][b] for a, b in ((0, 1), (1, 2), (2, 0)))
    assert gpx.tracks[0].length_2d() / 1000 == pytest.approx(km, rel=0.01)


def test_a_site_that_is_not_found_is_named_and_the_rest_is_kept(valley, capsys):
    assert roads(case_at([at(0, 0), "Mühlenweg 5", "Nirgendweg 1, Xyzzy"]), valley) == 0
    assert "give a better address or coordinates to Shop 2" in capsys.readouterr().err
    data = json.loads(Path("new.json").read_text(encoding="utf-8"))
    data["customers"][1]["address"] = "Hauptstr. 7, Oberdorf"
    Path("mended.json").write_text(json.dumps(data), encoding="utf-8")
    assert main(["roads", "mended.json", "--out", "whole.json"]) == 0
    assert load_case("whole.json").distances[0][2] == pytest.approx(11, abs=0.05)


def test_with_no_map_sites_go_to_their_towns_and_nothing_is_fetched(map_server, capsys):
    assert roads(case_at(["Weg 1, 9497 Triesenberg", "Weg 2, 9487 Gamprin-Bendern"])) == 0
    assert "2 to the town" in capsys.readouterr().out
    case = load_case("new.json")
    assert (case.distances, case.customers[0].latitude) == (None, pytest.approx(47.22, abs=0.02))
    assert map_server.requests == []


def test_the_map_is_downloaded_when_asked(map_server, capsys):
    assert roads(case_at([at(0, 0), at(9, 0)]), "--download") == 0
    assert "The map for these sites is Valley" in capsys.readouterr().out
    assert load_case("new.json").distances[0][1] == pytest.approx(11, abs=0.05)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["absent.osm.pbf"], "no such file"),
        (["case.json"], "is not an OpenStreetMap extract"),
        (["x.osm.pbf", "--time-factor", "nan"], "--time-factor must be from"),
        (["--replace"], "need a map"),
    ],
)
def test_bad_input_writes_nothing(words, cause, capsys):
    assert roads(case_at([at(0, 0), at(9, 0)]), *words) == 2
    assert cause in capsys.readouterr().err
    assert not Path("new.json").exists()


@pytest.mark.parametrize(
    "damage", [{"legs": "AAAA"}, {"sites": 3}, {"time_factor": 0}, {"placings": [{}]}, {"truck": 1}]
)
def test_damaged_roads_in_a_file_are_named(damage):
    case = case_at([at(0, 0), at(9, 0)])
    save_case(case, "case.json")
    empty = {"extract": "", "extract_name": "", "time_factor": 1, "truck": None, "placings": [], "sites": []}
    data = json.loads(Path("case.json").read_text(encoding="utf-8"))
    for changes, sound in (({}, True), (damage, False)):
        data["roads"] = empty | dict.fromkeys(("legs", "shapes", "streets"), "") | changes
        Path("case.json").write_text(json.dumps(data), encoding="utf-8")
        if sound:
            assert load_case("case.json").roads.time_factor == 1
    with pytest.raises(InputError, match="roads: is damaged"):
        load_case("case.json")
