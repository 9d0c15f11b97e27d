"""Candidate routes for the route model: given ones, all of them, or one optimistic stand-in for each set of stops."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from freshroute.solver.data.instance import Instance
from freshroute.solver.mip.supply import most_deliverable
from freshroute.solver.mip.timing import Moment, TripTimer


class RouteColumn(NamedTuple):
    """Up to `copies` trips along the same stops, among which 0 is a reload.

    With `flat_timing`, that cost stands in for the timetable.
    """

    period: int
    truck: int
    sites: tuple[int, ...]
    km: float
    longest_leg: float
    copies: int = 1
    flat_timing: float | None = None


class _Path(NamedTuple):
    """From the plant through `sites`, as early and with as little unloading as can be."""

    sites: tuple[int, ...]
    km: float
    longest_leg: float
    leaving: Moment
    time_cost: float

    @property
    def load(self) -> tuple[int, ...]:
        """The stops since the last reload."""
        return self.sites[len(self.sites) - self.sites[::-1].index(0) :] if 0 in self.sites else self.sites


def stop_sets(sites: tuple[int, ...]) -> tuple[frozenset[int], ...]:
    """The stops of each load, in no order."""
    return (
        tuple(frozenset(load) for served, load in groupby(sites, bool) if served) if 0 in sites else (frozenset(sites),)
    )


def column_along(instance: Instance, period: int, truck: int, sites: tuple[int, ...]) -> RouteColumn | None:
    """None if the route breaks the margin rule or the CO2 limit of a trip."""
    legs = [float(instance.km[a, b]) for a, b in pairwise((0, *sites, 0))]
    km, longest = sum(legs), max(leg for leg, site in zip(legs, sites, strict=False) if site)
    if km > instance.trucks[truck].longest_trip or longest > instance.trucks[truck].longest_leg:
        return None
    return RouteColumn(period, truck, sites, km, longest)


def count_routes(instance: Instance, ordered: bool) -> float:
    """At most how many columns `all_routes` (ordered) or `optimistic_routes` would give."""
    total = 0.0
    for period, sites in enumerate(_servable(instance)):
        if len(sites) > 20:
            return math.inf
        routes = sum(math.perm(len(sites), size) for size in range(1, len(sites) + 1)) if ordered else 2 ** len(sites)
        for reloads in instance.trucks.reloads[instance.fleet[period] > 0].tolist():
            total += sum(routes**loads for loads in range(1, 2 + min(reloads, 10)))
    return total


def all_routes(instance: Instance) -> list[RouteColumn]:
    """Every order of every set of stops that might be driven."""
    return [column for walk in _walks(instance, merge=False) for column in walk.columns()]


def optimistic_routes(instance: Instance) -> list[RouteColumn]:
    """For each set of stops, columns that no real order of them beats."""
    return [column for walk in _walks(instance, merge=True) for column in walk.columns()]


def _servable(instance: Instance) -> list[list[int]]:
    most, visits = most_deliverable(instance), instance.terms.visits
    empty_stops = instance.rules.least_drop == 0
    return [
        [site for site in instance.customers if most[site, period] > 0 or (empty_stops and visits[site, period] > 0)]
        for period in range(instance.horizon)
    ]


def _walks(instance: Instance, merge: bool) -> Iterator["_Walk"]:
    for period, sites in enumerate(_servable(instance)):
        for truck in range(len(instance.trucks)):
            if instance.fleet[period, truck] > 0:
                yield _Walk(instance, period, truck, [site for site in sites if instance.admits[site, truck]], merge)


class _Walk:
    """Grows paths one stop at a time, for one period and truck type."""

    def __init__(self, instance: Instance, period: int, truck: int, sites: list[int], merge: bool) -> None:
        rules, kind = instance.rules, instance.trucks[truck]
        self.instance, self.period, self.truck, self.sites = instance, period, truck, sites
        self.km = {(a, b): float(instance.km[a, b]) for a in (0, *sites) for b in (0, *sites)}
        self.timer, self.least_drop = TripTimer(instance, period, truck, hopeful=merge), float(rules.least_drop)
        self.merge, self.reloads, self.visits = merge, int(kind.reloads), instance.terms.visits[:, period].tolist()
        self.most_stops = min(len(sites), int(kind.capacity / rules.least_drop + 1e-9) if rules.least_drop else 99)
        self.per_km, self.longest_trip, self.longest_leg = kind[["per_km", "longest_trip", "longest_leg"]].item()
        self.km_limited = math.isfinite(self.longest_trip) or math.isfinite(rules.transport_co2_limit)
        self.leg_priced, self.timed = bool(rules.margin_penalty > 0), bool(instance.clock.timed)

    def columns(self) -> Iterator[RouteColumn]:
        paths = [_Path((), 0.0, 0.0, self.timer.start, 0.0)]
        while paths:
            paths = [longer for path in paths for site in (*self.sites, 0) if (longer := self._extend(path, site))]
            paths = self._unbeaten(paths) if self.merge else paths
            closed = [column for path in paths if path.sites[-1] and (column := self._close(path))]
            yield from self._stand_ins(closed) if self.merge else closed

    def _extend(self, path: _Path, site: int) -> _Path | None:
        load, called = path.load, path.sites.count(site)
        if (
            (site in load or len(load) >= self.most_stops or called >= self.visits[site])
            if site
            else (not load or called >= self.reloads)
        ):
            return None
        km, (arrival, leaving) = (
            self.km[path.leaving.site, site],
            self.timer.visit(path.leaving, site, self.least_drop * (site > 0)),
        )
        cost, longest = (
            path.time_cost + self.timer.least_cost(path.leaving, site, arrival),
            max(path.longest_leg, km * (site > 0)),
        )
        if longest > self.longest_leg or path.km + km > self.longest_trip or cost == math.inf:
            return None
        return _Path((*path.sites, site), path.km + km, longest, leaving, cost)

    def _close(self, path: _Path) -> RouteColumn | None:
        km, cost = path.km + self.km[path.sites[-1], 0], path.time_cost + self.timer.cost_home(path.leaving)
        if km > self.longest_trip or cost == math.inf:
            return None
        visits = min(self.visits[site] // path.sites.count(site) for site in path.sites if site)
        copies = int(min(self.instance.fleet[self.period, self.truck], visits))
        return RouteColumn(
            self.period, self.truck, path.sites, km, path.longest_leg, copies, cost if self.merge else None
        )

    def _unbeaten(self, paths: list[_Path]) -> list[_Path]:
        fronts: dict[object, list[_Path]] = {}
        for path in sorted(paths, key=lambda path: self.per_km * path.km + path.time_cost):
            front = fronts.setdefault((stop_sets(path.sites), path.sites[-1]), [])
            if not any(self._beats(cheaper, path) for cheaper in front):
                front.append(path)
        return [path for front in fronts.values() for path in front]

    def _beats(self, cheaper: _Path, path: _Path) -> bool:
        return (
            (not self.timed or cheaper.leaving.time <= path.leaving.time)
            and (not self.km_limited or cheaper.km <= path.km)
            and (not self.leg_priced or cheaper.longest_leg <= path.longest_leg)
        )

    def _stand_ins(self, columns: list[RouteColumn]) -> Iterator[RouteColumn]:
        """The cheapest order of each set of stops, with the least km and the shortest longest leg of any order."""
        orders: dict[object, list[RouteColumn]] = {}
        for column in columns:
            orders.setdefault(stop_sets(column.sites), []).append(column)
        for rivals in orders.values():
            cheapest = min(rivals, key=lambda column: self.per_km * column.km + (column.flat_timing or 0.0))
            km, longest = min(column.km for column in rivals), min(column.longest_leg for column in rivals)
            timing = (cheapest.flat_timing or 0.0) + self.per_km * (cheapest.km - km)
            yield cheapest._replace(km=km, longest_leg=longest, flat_timing=timing)
