"""Which route stands in which cell of the calendar."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.plan import Plan, Route
from freshroute.model.data.trucks import Truck, Vehicle
from freshroute.model.editing.dispatch_edits import Slot, days_of

Cell = tuple[int, int]  # a lane and a day
_MOST_EMPTY_LANES = 50  # of a type that lists no vehicles


class Lane(NamedTuple):
    """A listed vehicle, or else the type's truck with this `number`, which may be one more than it has."""

    truck: Truck
    vehicle: Vehicle | None
    number: int


class Board:
    """A route without a date stands on the first day of its period, below the trucks that there are."""

    def __init__(self, case: Case, plan: Plan) -> None:
        self._case, self._periods = case, {period.name: period for period in case.periods}
        self._period_of = days_of(case)
        self.days, self.lanes = list(self._period_of), list[Lane]()
        self.routes: dict[Cell, int] = {}
        self._out = Counter((route.truck, route.date) for route in plan.routes)
        for truck in case.trucks:
            self._add(truck, [(index, route) for index, route in enumerate(plan.routes) if route.truck == truck.name])
        self.cell_of = {route: cell for cell, route in self.routes.items()}

    def slot(self, cell: Cell) -> Slot:
        truck, vehicle, _ = self.lanes[cell[0]]
        return Slot(self.days[cell[1]], truck.name, vehicle.name if vehicle else None)

    def is_off(self, cell: Cell) -> bool:
        """Whether the plant does not dispatch that day, or the type has no truck left on the road."""
        truck, day = self.lanes[cell[0]].truck, self.days[cell[1]]
        return not self._case.plant.works_on(day) or self._out[truck.name, day] >= truck.count_in(self.period(cell))

    def is_off_the_road(self, cell: Cell) -> bool:
        truck, vehicle, _ = self.lanes[cell[0]]
        return vehicle is not None and vehicle.name in truck.vehicles_off(self.period(cell).name)

    def period(self, cell: Cell) -> Period:
        return self._periods[self._period_of[self.days[cell[1]]]]

    def _add(self, truck: Truck, routes: list[tuple[int, Route]]) -> None:
        first, column_of = len(self.lanes), {day: column for column, day in enumerate(self.days)}
        listed = {vehicle.name: lane for lane, vehicle in enumerate(truck.vehicles, first)}
        lanes = max(len(truck.vehicles), min(truck.count, _MOST_EMPTY_LANES))
        end = first + lanes
        for index, route in routes:
            day: date | None = route.date if route.date in column_of else self._periods[route.period].start
            if day is None or day not in column_of:
                continue
            lane, column = listed.get(route.vehicle or ""), column_of[day]
            if lane is None or day != route.date or (lane, column) in self.routes:
                lane = first + (len(truck.vehicles) if day == route.date else lanes)
                while (lane, column) in self.routes:
                    lane += 1
            self.routes[lane, column], end = index, max(end, lane + 1)
        vehicles = [*truck.vehicles, *[None] * (end - first - len(truck.vehicles))]
        self.lanes += [Lane(truck, vehicle, number) for number, vehicle in enumerate(vehicles, 1)]
