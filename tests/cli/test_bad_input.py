"""Bad files through the real command: status 2, the place and the cause, and nothing written."""

import json
import math

import pytest
from openpyxl import load_workbook

from freshroute.cli import main
from freshroute.files.json.values import FORMAT
from freshroute.locations import SAMPLES
from tests.conftest import DATA

CASE, PLAN = SAMPLES / "mashhad.json", DATA / "mashhad_reference_plan.json"
PROJECT, WORKBOOK = DATA / "format_1.freshroute", SAMPLES / "mashhad.xlsx"
TRIP = {"period": "Jan", "truck": "Truck", "stops": [{"customer": "Kalat", "quantity": 1}]}


@pytest.fixture
def refused(tmp_path, capsys):
    """The message for a file that stands in for `original`."""

    def refused(original, content):
        path = tmp_path / f"bad{original.suffix}"
        path.write_bytes(content)
        inputs = [CASE, path] if original == PLAN else [path]
        assert main(["export", *map(str, inputs), "--out", str(tmp_path / "out.json")]) == 2
        assert list(tmp_path.iterdir()) == [path]
        message = capsys.readouterr().err
        assert path.name in message
        assert len(message) < 50_000
        return message

    return refused


def edited(original, place, value):
    data = part = json.loads(original.read_text(encoding="utf-8"))
    *way, last = (int(key) if key.isdecimal() else key for key in place.split("."))
    for key in way:
        part = part[key]
    part[last] = value
    return json.dumps(data).encode()


@pytest.mark.parametrize("original", [CASE, PLAN, PROJECT, WORKBOOK], ids=lambda path: path.name)
def test_empty_and_truncated_files(refused, original):
    assert "is empty" in refused(original, b"")
    cause = "damaged or incomplete" if original == WORKBOOK else "not valid JSON at line"
    assert cause in refused(original, original.read_bytes()[:1500])


@pytest.mark.parametrize("original", [CASE, PLAN, PROJECT], ids=lambda path: path.name)
def test_json_that_is_too_deep_too_large_or_too_new(refused, original):
    assert "nested too deeply" in refused(original, b"[" * 100_000)
    assert "the limit is 2,000,000" in refused(original, b"[" + b"[]," * 2_000_000 + b"[]]")
    assert "newer FreshRoute" in refused(original, edited(original, "format", FORMAT + 1))
    assert "formt: unknown key; did you mean 'format'?" in refused(original, edited(original, "formt", 1))


@pytest.mark.parametrize("original", [CASE, PROJECT], ids=lambda path: path.name)
@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("customers", [{}] * 2001, "customers: has 2,001 rows, and the limit is 2,000"),
        ("periods", [{}] * 401, "periods: has 401 rows, and the limit is 400"),
        ("customers", {}, "customers: must be a list"),
        ("customers.0.demand", [1] * 5000, "demand: has 5,000 numbers, and the limit is 2,001"),
        ("customers.0.demand.1", math.nan, "demand, column 2: must be a number, not NaN"),
        ("customers.0.by_period", False, "by_period: must be a set of named values"),
        ("customers.0.by_period", dict.fromkeys(map(str, range(401))), "has 401 periods, and the limit is 400"),
        ("customers.0.holding_cost", [3, 2, 1], "holding_cost: must be in the order low, likely, high"),
        ("customers.0", {"name": "x" * 100_000}, "demand: is missing"),
        ("trucks", [{"name": "A", "count": 1, "capacity": 1}] * 2, "row 2 (A), name: is a duplicate"),
        ("trucks.0.capacity", 1e-320, "capacity: must be at least 1e-09"),
        ("trucks.0.count", 10_001, "trips a period, and the limit is 10,000"),
        ("distances.1", [0, 1], "has 2 numbers, but the plant and the customers need"),
        ("distances", [["x"] * 100] * 100, "has at least 1,000 mistakes"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_mistakes_in_a_case(refused, original, place, value, cause):
    assert cause in refused(original, edited(original, place, value))


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("routes", [TRIP] * 10_001, "routes: has 10,001 trips in 'Jan', and the limit is 10,000"),
        ("routes", [TRIP | {"truck": "Truk"}] * 3000, "has at least 1,000 mistakes"),
        ("routes.0.stops", TRIP["stops"] * 2001, "routes, row 1: has 2,001 stops, and the limit is 2,000"),
        ("routes.1.stops.0.quantity", "ten", "routes, row 2, stop 1.quantity: must be a number"),
        ("routes.1.stops.0.quantity", True, "routes, row 2, stop 1.quantity: must be a number"),
        ("routes.1", {"period": "Jan", "stops": []}, "routes, row 2, truck: is missing"),
        ("routes.1.departure", 1e200, "routes, row 2, departure: must be at most"),
        ("production.2", math.inf, "production, column 3: must be a number"),
        ("production", [1], "has 1 number, but the case has 12 periods"),
        ("totals", {"robust_cots": 1}, "did you mean 'robust_cost'?"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_mistakes_in_a_plan(refused, place, value, cause):
    assert cause in refused(PLAN, edited(PLAN, place, value))


@pytest.mark.parametrize(
    ("plans", "cause"),
    [
        ({"plans": []}, "plans: must be a list in [ ] of at least one plan"),
        ({"plans": [{}], "recomended": 0}, "did you mean 'recommended'?"),
        ({"plans": [{}], "recommended": 1}, "recommended: must be the position"),
        ({"plans": [{}, {"production": []}], "recommended": 1}, "plans, row 2: routes: is missing"),
    ],
)
def test_mistakes_in_a_set_of_plans(refused, plans, cause):
    assert cause in refused(PLAN, json.dumps(plans).encode())


def test_a_misspelt_lock_is_refused_rather_than_lost(tmp_path, capsys):
    start, out = tmp_path / "start.json", tmp_path / "out.json"
    start.write_bytes(edited(PLAN, "locked_periods", ["Jann"]))
    for words in (["check", CASE, start], ["solve", CASE, "--start", start, "--out", out]):
        assert main(list(map(str, words))) == 2
        assert "start.json: locked_periods: the case has no period 'Jann'" in capsys.readouterr().err
    assert not out.exists()


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "cause"),
    [
        ("Demand", "B3", "NaN", "sheet 'Demand', cell B3: the text 'NaN' is not a number"),
        ("Demand", "XFD1048576", 1, "is too large"),
        ("Periods", "A3", "Jan", "is a duplicate"),
        ("Trucks", "Z1", "Colour", "cell Z1: unknown column 'Colour'"),
    ],
)
def test_mistakes_in_a_workbook(refused, tmp_path, sheet, cell, value, cause):
    book = load_workbook(WORKBOOK)
    book[sheet][cell] = value
    book.save(tmp_path / "bad.xlsx")
    assert cause in refused(WORKBOOK, (tmp_path / "bad.xlsx").read_bytes())
