"""The vehicles of each truck type, and which are on the road in each period."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from freshroute.dispatch.assignment import dispatched
from freshroute.model.data.case import Case
from freshroute.model.data.fields import Field, Kind
from freshroute.model.data.problems import Problem
from freshroute.model.data.project import Project
from freshroute.model.data.trucks import Vehicle
from freshroute.model.editing.case_edits import update_rows
from freshroute.model.editing.fleet_edits import vehicle_places, with_count, with_vehicle_off, with_vehicles
from freshroute.model.validation.input_checks import mistakes
from freshroute.model.validation.mistakes import plan_problems
from freshroute.text.translation import marked
from freshroute.ui.inputs.sheets.sheet import Cell, ColumnHeading, InputSheet
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate

_TEXT = Field(Kind.TEXT, "", default="")
_COUNT = Field(Kind.INTEGER, "", blank=marked("as usual"), default=None)
_ON_THE_ROAD = Field(Kind.FLAG, "", default=True)
_MOST_PLACES = 1000  # of a type; a larger count only stands for "as many as it takes"


class VehicleSheet(InputSheet):
    """A row for each truck that a type has."""

    def __init__(self, case: Case) -> None:
        self._places = [
            (row, place)
            for row, truck in enumerate(case.trucks)
            for place in range(max(len(truck.vehicles), min(vehicle_places(truck), _MOST_PLACES)))
        ]
        titles = translate("cells", "Number plate or name"), translate("cells", "Driver")
        names = [case.trucks[row].name for row, _ in self._places]
        super().__init__(case, names, [ColumnHeading(title, width=24) for title in titles])

    def field(self, row: int, column: int) -> Field:
        return _TEXT

    def value(self, row: int, column: int) -> str:
        truck, place = self._places[row]
        vehicles = self.case.trucks[truck].vehicles
        return vehicles[place][column] if place < len(vehicles) else ""

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        for truck in {self._places[row][0] for row, _ in values}:
            rows = (row for row, (own, _) in enumerate(self._places) if own == truck)
            listed = [Vehicle(*(values.get((row, c), self.value(row, c)) for c in (0, 1))) for row in rows]
            project = with_vehicles(project, truck, listed)
        case, plan, named = project.case, project.plan, {truck.name for truck in project.case.trucks if truck.vehicles}
        if plan is None or all(route.vehicle or route.truck not in named for route in plan.routes):
            return project
        return project if mistakes(case) or plan_problems(case, plan) else replace(project, plan=dispatched(case, plan))

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        if (problem.table, problem.field) != ("trucks", "vehicles"):
            return None
        rows = [row for row, (truck, _) in enumerate(self._places) if truck == problem.row]
        names = [self.value(row, 0) for row in rows]
        return [(row, 0) for row, name in zip(rows, names, strict=True) if names.count(name) > 1 or not name.strip()]


class OnTheRoadSheet(InputSheet):
    """Periods across. Each truck type has a row for its count, faint where it is as usual, and one for each vehicle."""

    def __init__(self, case: Case) -> None:
        self._rows = [
            (index, vehicle) for index, truck in enumerate(case.trucks) for vehicle in (None, *truck.vehicles)
        ]
        names = [f"    {vehicle.name}" if vehicle else case.trucks[index].name for index, vehicle in self._rows]
        super().__init__(case, names, [ColumnHeading(period.name, width=7) for period in case.periods])

    def field(self, row: int, column: int) -> Field:
        return _ON_THE_ROAD if self._rows[row][1] else _COUNT

    def value(self, row: int, column: int) -> int | bool | None:
        index, vehicle = self._rows[row]
        truck, period = self.case.trucks[index], self.case.periods[column].name
        if vehicle:
            return vehicle.name not in truck.vehicles_off(period)
        return next((change.trucks for change in truck.by_period if change.period == period), None)

    def shown(self, row: int, column: int) -> str:
        index, vehicle = self._rows[row]
        if vehicle:
            return "" if self.value(row, column) else translate("cells", "Off")
        return formats.number(self.case.trucks[index].count_in(self.case.periods[column]))

    def with_values(self, project: Project, values: Mapping[Cell, Any]) -> Project:
        trucks = list(self.case.trucks)
        for (row, column), value in sorted(values.items(), reverse=True):  # a typed count has the last word
            (index, vehicle), period = self._rows[row], self.case.periods[column]
            if vehicle:
                trucks[index] = with_vehicle_off(trucks[index], period, vehicle.name, not value)
            else:
                trucks[index] = with_count(trucks[index], period, value)
        return update_rows(project, "trucks", {index: {"by_period": t.by_period} for index, t in enumerate(trucks)})

    def cells_of(self, problem: Problem) -> list[Cell] | None:
        if problem.table != "trucks" or problem.row is None or not problem.field.startswith("by_period."):
            return None
        row = self._rows.index((problem.row, None))
        return [(row, c) for c, p in enumerate(self.case.periods) if problem.field == f"by_period.{p.name}"]
