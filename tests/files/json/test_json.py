import json
from dataclasses import replace

import pytest

from freshroute.files.json.cases import case_from_json, case_to_json
from freshroute.files.json.plans import plan_from_json, plan_to_json
from freshroute.files.json.values import FORMAT
from freshroute.files.storage import load_case, save_case
from freshroute.model.data.problems import InputError
from tests.random_cases import random_case, random_plan


def places(data):
    with pytest.raises(InputError) as caught:
        case_from_json(data)
    return {(p.table, p.row, p.field): p.message for p in caught.value.problems}


@pytest.mark.parametrize("seed", range(20))
def test_cases_and_plans_survive_a_round_trip(seed, tmp_path):
    case = random_case(seed)
    save_case(case, tmp_path / "case.json")
    assert load_case(tmp_path / "case.json") == case
    plan = replace(random_plan(case, seed), locked_lots=frozenset({"P1"}), lower_bound=1.5)
    assert plan_from_json(json.loads(json.dumps(plan_to_json(plan)))) == plan


def test_every_mistake_is_named_at_once(mashhad):
    data = case_to_json(mashhad)
    data["customers"][1]["holding_cost"] = [3, 2, 1]
    data["customers"][2]["demand"][4] = "many"
    data["customers"][3]["name"] = "Sarakhs"
    data["customers"][4]["storge"] = 5
    data["trucks"][0]["capacity"] = -5
    data["product"]["spoilage_rate"] = float("nan")
    data["distances"][2].pop()
    found = places(data)
    assert set(found) == {
        ("customers", 1, "holding_cost"),
        ("customers", 2, "demand"),
        ("customers", 3, "name"),
        ("customers", 4, "storge"),
        ("trucks", 0, "capacity"),
        ("product", None, "spoilage_rate"),
        ("distances", 2, ""),
    }
    assert "did you mean 'storage'" in found["customers", 4, "storge"]


def test_a_newer_format_is_refused_as_such(mashhad):
    with pytest.raises(InputError, match="newer FreshRoute"):
        case_from_json(case_to_json(mashhad) | {"format": FORMAT + 1, "future": 1})


def test_latest_departure_left_out_is_the_earliest_and_null_is_no_limit(mashhad):
    data = case_to_json(mashhad)
    assert case_from_json(data | {"plant": {"earliest_departure": 5}}).plant.latest_departure == 5
    assert case_from_json(data | {"plant": {"latest_departure": None}}).plant.latest_departure is None


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_notepad_encodings_are_read(mashhad, tmp_path, encoding):
    case = replace(mashhad, name="کارخانه مشهد")
    (tmp_path / "case.json").write_text(json.dumps(case_to_json(case), ensure_ascii=False), encoding=encoding)
    assert load_case(tmp_path / "case.json") == case


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b'{"format": 1,\n "peri', "line 2"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"name": "a", ', "ends too early"),
        (b'{"name": "a",\n}', "comma"),
        (b'// ours\n{"name": "a"}', "comments are not allowed"),
        (b"[1]", "not a case"),
        (b'{"name": "\xe9"}', "not UTF-8"),
        (b'{"name": "a", "name": "b"}', "twice"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_files_name_the_cause(tmp_path, content, cause):
    (tmp_path / "case.json").write_bytes(content)
    with pytest.raises(InputError, match=cause) as caught:
        load_case(tmp_path / "case.json")
    assert "case.json" in str(caught.value)


def test_a_set_of_plans_gives_the_recommended_one(mashhad_plan):
    other = replace(mashhad_plan, routes=())
    assert (
        plan_from_json({"plans": [plan_to_json(other), plan_to_json(mashhad_plan)], "recommended": 1}) == mashhad_plan
    )
