"""The vehicles of a truck type, and the preset for drivers' hours."""

from collections.abc import Sequence
from dataclasses import replace

from freshroute.model.data.project import Project
from freshroute.model.data.trucks import Truck, Vehicle

# Regulation (EC) No 561/2006, articles 6 and 7. A day's rest of 11 hours (article 8) leaves 13 for the shift.
_EU_LIMITS = {"max_driving": 9.0, "break_after": 4.5, "max_shift": 13.0}
_EU_BREAK_HOURS = 0.75


def eu_driving_times(truck: Truck) -> dict[str, float]:
    """The fields to set. What is stricter already stays."""
    limits = {name: min(limit, getattr(truck, name) or limit) for name, limit in _EU_LIMITS.items()}
    return limits | {"break_hours": max(_EU_BREAK_HOURS, truck.break_hours)}


def vehicle_places(truck: Truck) -> int:
    return max(truck.count, len(truck.vehicles), *(change.trucks for change in truck.by_period))


def numbered_vehicle(truck: Truck, place: int) -> Vehicle:
    return Vehicle(f"{truck.name} {place + 1}")


def with_vehicles(project: Project, row: int, listed: Sequence[Vehicle]) -> Project:
    """`listed` is by place, and routes stay with their place. A truck with no name gets a number.

    No cost depends on vehicles, so the plan is not out of date.
    """
    truck = project.case.trucks[row]
    needed = vehicle_places(replace(truck, vehicles=()))
    named = {
        place: vehicle._replace(name=vehicle.name or numbered_vehicle(truck, place).name)
        for place, vehicle in enumerate(listed)
        if place < needed or vehicle.name
    }
    if not any(vehicle.driver or vehicle != numbered_vehicle(truck, place) for place, vehicle in named.items()):
        named = {}
    renames = {old.name: named[place].name for place, old in enumerate(truck.vehicles) if place in named}
    trucks = list(project.case.trucks)
    trucks[row] = replace(truck, vehicles=tuple(named.values()))
    if plan := project.plan:
        routes = (replace(r, vehicle=renames.get(r.vehicle or "")) if r.truck == truck.name else r for r in plan.routes)
        plan = replace(plan, routes=tuple(routes))
    return replace(project, case=project.case.with_rows("trucks", tuple(trucks)), plan=plan)
