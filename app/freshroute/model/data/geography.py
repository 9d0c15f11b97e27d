"""Distances and driving times between sites."""

import math

from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck

EARTH_RADIUS_KM = 6371.0


def great_circle_km(a: Plant | Customer, b: Plant | Customer) -> float:
    if a.latitude is None or a.longitude is None or b.latitude is None or b.longitude is None:
        raise ValueError(f"{a.name} and {b.name} need coordinates")
    return km_between((a.latitude, a.longitude), (b.latitude, b.longitude))


def km_between(a: tuple[float, float], b: tuple[float, float]) -> float:
    """Along the great circle; each point is a latitude and a longitude."""
    north, east = math.radians(b[0] - a[0]), math.radians(b[1] - a[1])
    narrowing = math.cos(math.radians(a[0])) * math.cos(math.radians(b[0]))
    half_chord = math.sqrt(math.sin(north / 2) ** 2 + narrowing * math.sin(east / 2) ** 2)
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, half_chord))


def leg_km(case: Case, origin: int, destination: int) -> float:
    if case.distances is not None:
        return case.distances[origin][destination]
    a, b = (case.customers[site - 1] if site else case.plant for site in (origin, destination))
    return great_circle_km(a, b) * case.road_factor


def leg(case: Case, truck: Truck, period: Period, origin: int, destination: int) -> tuple[float, float]:
    """The km and the hours of one leg."""
    km = leg_km(case, origin, destination)
    hours = km / (truck.speed or math.inf) if case.travel_hours is None else case.travel_hours[origin][destination]
    return km, hours / period.speed_factor
