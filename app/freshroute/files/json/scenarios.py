"""Scenarios as the project file holds them: each is a name and a whole project of its own.

A table of distances or travel times, or `roads`, that an earlier scenario has too is written as
{"same_as": that scenario's name}.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from freshroute.files.json.values import Json, JsonReader, within
from freshroute.model.data.case import MATRICES
from freshroute.model.data.fields import Kind
from freshroute.model.data.problems import InputError, Problem
from freshroute.model.data.project import Project
from freshroute.model.data.scenario import Scenario
from freshroute.model.editing.scenario_edits import as_scenario
from freshroute.text.translation import tr

MOST_SCENARIOS = 1000
_SHARED = (*MATRICES, "roads")


def scenarios_to_json(scenarios: Sequence[Scenario], write_project: Callable[[Project], Json]) -> list[Json]:
    entries = []
    for position, scenario in enumerate(scenarios):
        data = write_project(Project(case=scenario.case, plan=scenario.plan, plan_outdated=scenario.plan_outdated))
        for table in _SHARED:
            matrix = getattr(scenario.case, table)
            twin = next((other for other in scenarios[:position] if getattr(other.case, table) == matrix), None)
            if matrix is not None and twin is not None:
                data[table] = {"same_as": twin.name}
        entries.append({"name": scenario.name, "project": data})
    return entries


def scenarios_from_json(raw: Any, read_project: Callable[[Any], Project]) -> tuple[Scenario, ...]:
    """Raises `InputError` with the mistakes of every scenario."""
    reader, scenarios = JsonReader(), []
    earlier: dict[str, Json] = {}
    for entry, place in reader.rows([] if raw is None else raw, "scenarios", MOST_SCENARIOS):
        record = reader.mapping(entry, place, ("name", "project"))
        name = reader.typed(Kind.TEXT, record.get("name"), within(place, "name"), None)
        if name is not None and (name in earlier or not name.strip()):
            reader.complain(within(place, "name"), tr("must be a name that no other scenario has"))
        data = earlier[name] = dict(reader.mapping(record.get("project"), within(place, "project")))
        if not data:
            reader.complain(within(place, "project"), tr("holds no inputs"))
            continue
        try:
            data |= _shared_tables(data, {other: kept for other, kept in earlier.items() if other != name})
            scenarios.append(as_scenario(read_project(data), name))
        except InputError as error:
            reader.problems += (replace(place, message=str(problem)) for problem in error.problems)
    if reader.problems:
        raise InputError(reader.problems)
    return tuple(scenarios)


def _shared_tables(data: Json, earlier: dict[str, Json]) -> Json:
    if "scenarios" in data:
        raise InputError(tr("a scenario cannot hold scenarios"))
    tables = {}
    for table in _SHARED:
        if isinstance(link := data.get(table), dict) and (table in MATRICES or "same_as" in link):
            if (source := str(link.get("same_as"))) not in earlier:
                raise InputError([Problem(tr("same_as must name an earlier scenario"), table)])
            tables[table] = earlier[source].get(table)
    return tables
