"""The vehicles of a truck type, their days off the road, and the preset for drivers' hours."""

from collections.abc import Sequence
from dataclasses import replace

from freshroute.model.data.period import Period
from freshroute.model.data.project import Project
from freshroute.model.data.trucks import FleetChange, Truck, Vehicle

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
    changes = (c._replace(off=tuple(renames[name] for name in c.off if name in renames)) for c in truck.by_period)
    trucks[row] = replace(truck, vehicles=tuple(named.values()), by_period=tuple(changes))
    if plan := project.plan:
        routes = (replace(r, vehicle=renames.get(r.vehicle or "")) if r.truck == truck.name else r for r in plan.routes)
        plan = replace(plan, routes=tuple(routes))
    return replace(project, case=project.case.with_rows("trucks", tuple(trucks)), plan=plan)


def with_count(truck: Truck, period: Period, count: int | None) -> Truck:
    """None puts the whole type back on the road."""
    off = truck.vehicles_off(period.name)
    return _with_change(truck, period, None if count is None else FleetChange(period.name, count, off))


def with_vehicle_off(truck: Truck, period: Period, vehicle: str, is_off: bool) -> Truck:
    """The period's count follows, unless a spare vehicle stands in or the count was lowered for it already."""
    count, before = truck.count_in(period), truck.vehicles_off(period.name)
    off = tuple(name for name, _ in truck.vehicles if (is_off if name == vehicle else name in before))
    usual = max(truck.count, count)
    was, now = (min(usual, max(usual, len(truck.vehicles)) - len(names)) for names in (before, off))
    count = min(count, now) if is_off else count + now - was
    return _with_change(truck, period, FleetChange(period.name, count, off) if off or count != truck.count else None)


def _with_change(truck: Truck, period: Period, change: FleetChange | None) -> Truck:
    changes = {old.period: old for old in truck.by_period} | {period.name: change}
    return replace(truck, by_period=tuple(filter(None, changes.values())))
