import json
from dataclasses import replace

import pytest

from freshroute.files.json.plans import plan_to_json
from freshroute.files.project_file import load_project, project_from_json, project_to_json, save_project
from freshroute.files.storage import load_case
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.data.scenario import Scenario
from freshroute.model.editing.case_edits import with_case
from tests.study_cases import DAY_BY_DAY, TWO_SHOPS, all_at_once, with_customers

BUSIER = with_customers(TWO_SHOPS, demand=(12.0, 12.0))
PROJECT = Project(
    case=TWO_SHOPS,
    plan=all_at_once(),
    scenarios=(
        Scenario(
            name="Daily", case=TWO_SHOPS, plan=replace(DAY_BY_DAY, lower_bound=175, locked_lots=frozenset({"Mon"}))
        ),
        Scenario(name="=سناریو", case=BUSIER, plan=DAY_BY_DAY, plan_outdated=True),
        Scenario(name="Detour", case=replace(BUSIER, distances=((0, 1, 2), (1, 0, 3), (2, 3, 0)))),
    ),
)


def test_scenarios_come_back_as_they_were_and_the_file_is_still_a_case(tmp_path):
    save_project(PROJECT, tmp_path / "shops.freshroute")
    assert load_project(tmp_path / "shops.freshroute") == PROJECT
    assert load_case(tmp_path / "shops.freshroute") == TWO_SHOPS


def test_the_referee_takes_a_project_with_scenarios_for_a_case(referee):
    assert referee(project_to_json(PROJECT), plan_to_json(PROJECT.plan))["robust_cost"] == 175


def test_scenarios_outlast_other_inputs_and_the_lack_of_a_plan():
    edited = replace(with_case(PROJECT, BUSIER), plan=None, plan_outdated=False)
    assert project_from_json(project_to_json(edited)).scenarios == PROJECT.scenarios


def test_a_table_that_scenarios_share_is_written_once():
    tables = [entry["project"]["distances"] for entry in project_to_json(PROJECT)["scenarios"]]
    assert [table if isinstance(table, dict) else len(table) for table in tables] == [3, {"same_as": "Daily"}, 3]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda entries: entries.append(7), "scenarios, row 4"),
        (lambda entries: entries[1].update(name="Daily"), r"row 2 \(Daily\), name: must be a name that no other"),
        (lambda entries: entries[2].pop("name"), "row 3, name"),
        (lambda entries: entries[2].pop("project"), r"\(Detour\), project"),
        (lambda entries: entries.pop(0), "same_as must name an earlier scenario"),
        (lambda entries: entries[2]["project"].update(scenarios=[]), "cannot hold scenarios"),
        (
            lambda entries: entries[2]["project"]["trucks"][0].update(count="two"),
            r"\(Detour\): trucks, row 1 \(Van\), count",
        ),
    ],
)
def test_a_spoilt_scenario_is_named_with_its_mistake(spoil, cause):
    data = json.loads(json.dumps(project_to_json(PROJECT)))
    spoil(data["scenarios"])
    with pytest.raises(InputError, match=cause):
        project_from_json(data)
