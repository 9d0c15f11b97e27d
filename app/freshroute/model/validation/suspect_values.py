"""Values that are allowed, but so far from the others that they are probably mistyped."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from statistics import median

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.data.problems import Problem
from freshroute.model.data.site_tables import measured_table, straight_km
from freshroute.model.data.sites import Customer
from freshroute.text.shown import amount
from freshroute.text.translation import tr

MOST_ODD_DISTANCES = 200
_FAR_KM = 300.0
_FAR_TIMES = 15  # the usual distance from the middle
_ODD_TIMES = 30  # a customer's usual demand
_LEAST_KNOWN = 4  # values, before one of them can be called unusual


def suspect_values(case: Case) -> list[Problem]:
    misplaced = {site: _place_problem(case, site, km, swapped) for site, km, swapped in _misplaced(case)}
    return [*misplaced.values(), *_odd_distances(case, list(misplaced)), *_odd_demand(case)]


def swapped_sites(case: Case) -> list[int]:
    """The sites that would lie among the others with latitude and longitude the other way round."""
    return [site for site, _, swapped in _misplaced(case) if swapped]


def _misplaced(case: Case) -> Iterator[tuple[int, float, bool]]:
    sites = case.sites
    placed = {
        index: (site.latitude, site.longitude)
        for index, site in enumerate(sites)
        if site.latitude is not None and site.longitude is not None
    }
    if len(placed) < 2:
        return
    middle = _middle(list(placed.values()))
    centre = [replace(case.plant, latitude=middle[0], longitude=middle[1])]
    away = straight_km(centre, [sites[index] for index in placed])[0]
    usual = median(away) if len(placed) > _LEAST_KNOWN else np.inf
    for (index, (north, east)), km in zip(placed.items(), away.tolist(), strict=True):
        if km >= _FAR_KM:
            other_way = [replace(case.plant, latitude=east, longitude=north)]
            swapped = abs(east) <= 90 and bool(straight_km(centre, other_way)[0, 0] < km / 4)
            if swapped or km > _FAR_TIMES * usual:
                yield index, km, swapped


def _middle(places: list[tuple[float, float]]) -> tuple[float, float]:
    """Where most sites lie. An even split has no such place, so the first site has the casting vote."""
    voters = places if len(places) % 2 else [places[0], *places]
    return median(north for north, _ in voters), median(east for _, east in voters)


def _place_problem(case: Case, site: int, km: float, swapped: bool) -> Problem:
    question = tr("are latitude and longitude swapped?") if swapped else tr("is a digit or a minus sign missing?")
    cause = tr("lies {km:,.0f} km from the others; {question}", km=km, question=question)
    if site:
        return Problem(cause, "customers", site - 1, "latitude", row_name=case.customers[site - 1].name)
    return Problem(cause, "plant", field="latitude")


def _odd_demand(case: Case) -> Iterator[Problem]:
    """Only what no truck can carry in one go, as a small customer's orders vary a great deal."""
    load = max((truck.capacity for truck in case.trucks), default=np.inf)
    sizes = {product.name: product.size for product in case.products}
    for row, customer in enumerate(case.customers):
        demand = customer.demand if isinstance(customer.demand, Mapping) else {case.product.name: customer.demand}
        peaks = sum(sizes.get(name, 0.0) * max(demand[name], default=0.0) for name in demand)
        wanted = case.room_wanted(customer) if peaks > load and _has_whole_rows(case, customer) else ()
        orders = [room for room in wanted if room > 0] if (most := max(wanted, default=0.0)) > load else []
        if len(orders) >= _LEAST_KNOWN and most > _ODD_TIMES * (usual := median(orders)):
            cause = tr(
                "{demand} is {factor:,.0f} times its usual demand of {usual}",
                demand=amount(most),
                factor=most / usual,
                usual=amount(usual),
            )
            yield Problem(cause, "customers", row, "demand", wanted.index(most), customer.name)


def _has_whole_rows(case: Case, customer: Customer) -> bool:
    rows = customer.demand.values() if isinstance(customer.demand, Mapping) else [customer.demand]
    return all(len(row) == len(case.periods) for row in rows)


def _odd_distances(case: Case, skipped: list[int]) -> Iterator[Problem]:
    if case.distances is None:
        return
    sites = case.sites
    road, straight = np.array(case.distances, dtype=float), straight_km(sites, sites)
    # A town's coordinates are only roughly those of the door, hence the slack.
    odd = (road >= 0) & ((road < 0.8 * straight - 5) | (road > max(3, 2 * case.road_factor) * straight + 20))
    if odd.any():  # a mountain or a fjord is no typing mistake
        odd &= road != measured_table(case, "distances")
    odd[skipped, :] = odd[:, skipped] = False
    np.fill_diagonal(odd, False)
    for row, column in np.argwhere(odd)[:MOST_ODD_DISTANCES].tolist():
        given, line = amount(road[row, column]), straight[row, column]
        if road[row, column] < line:
            cause = tr(
                "{given} km is shorter than the straight line between the coordinates, {line:,.0f} km",
                given=given,
                line=line,
            )
        else:
            cause = tr(
                "{given} km is much longer than the straight line between the coordinates, {line:,.0f} km",
                given=given,
                line=line,
            )
        yield Problem(cause, "distances", row, column=column, row_name=sites[row].name)
