"""The shapes of legs along the roads: those that a case holds, and others from its region if this computer has it."""

import lzma
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError
from freshroute.model.data.roads import MeasuredSite, Point, Roads, TruckSize, point_of
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Trip
from freshroute.roads.areas import holds
from freshroute.roads.regions.store import Region, prepared_regions
from freshroute.roads.routing import polyline
from freshroute.roads.routing.measuring import engines_for
from freshroute.roads.routing.requests import ENGINE
from freshroute.roads.work import Watch, run_children
from freshroute.solver.processes.children import ChildJob
from freshroute.text.translation import tr

Ends = tuple[Point, Point]
Shapes = dict[tuple[int, int], NDArray[np.float64]]  # by the two sites: rows of latitude and longitude

_MOST_UNPACKED_BYTES = 200 * 2**20
_LEGS_LIKE_A_SEARCH = 10


def shapes_of(case: Case, trips: Iterable[Trip], watch: Watch | None = None) -> Shapes:
    """A leg is left out if its shape cannot be had, and is then drawn as a plain line."""
    found = _encoded(case, trips, watch or Watch())
    shapes = {}
    for sites, (_, shape) in found.items():
        try:
            shapes[sites] = polyline.decode(shape)
        except (ValueError, IndexError):
            continue
    return shapes


def with_shapes(case: Case, plan: Plan | None, watch: Watch | None = None) -> Case:
    """Holding the shapes of the plan's legs too, so that it prints on any computer."""
    if case.roads is None or plan is None or not case.roads.sites:
        return case
    try:
        trips = evaluate(case, plan).trips
    except InputError:
        return case
    return replace(case, roads=holding(case.roads, dict(_encoded(case, trips, watch or Watch()).values())))


def holding(roads: Roads, shapes: Mapping[Ends, str]) -> Roads:
    """With these shapes added, and without those of places where no site is any longer."""
    held, points = held_shapes(roads), {site.point for site in roads.sites}
    wanted = {ends: shape for ends, shape in {**held, **shapes}.items() if shape and points.issuperset(ends)}
    return roads if wanted == held else replace(roads, packed_shapes=_packed(wanted))


def held_shapes(roads: Roads) -> Mapping[Ends, str]:
    return _unpacked(roads.packed_shapes)


def trace(
    region: Region, truck: TruckSize, legs: Sequence[tuple[MeasuredSite, MeasuredSite]], watch: Watch
) -> dict[Ends, str]:
    count = engines_for(len(legs) // _LEGS_LIKE_A_SEARCH)
    # The way there and the way back go to one engine, which can then join its legs end to end.
    shares = ([(a, b) for a, b in legs if hash(frozenset((a.point, b.point))) % count == n] for n in range(count))
    jobs = [ChildJob(ENGINE, "trace", (region.folder, truck, share)) for share in shares if share]
    return {ends: shape for part in run_children(jobs, watch) for ends, shape in part.items()}


def _encoded(case: Case, trips: Iterable[Trip], watch: Watch) -> dict[tuple[int, int], tuple[Ends, str]]:
    roads = case.roads
    if roads is None or roads.truck is None:
        return {}
    at_point = {site.point: site for site in roads.sites}
    measured = {index: at_point[p] for index, site in enumerate(case.sites) if (p := point_of(site)) in at_point}
    pairs = {pair for trip in trips for pair in pairwise(trip.path) if measured.keys() >= set(pair)}
    ends = {(a, b): (measured[a].point, measured[b].point) for a, b in pairs}
    held, traced = held_shapes(roads), _traced(roads.extract, roads.truck)
    missing = sorted({leg for leg in ends.values() if leg not in held and leg not in traced})
    if missing and (region := _region_of(roads)):
        try:
            legs = [(at_point[a], at_point[b]) for a, b in missing]
            traced |= trace(region, roads.truck, legs, watch.part(0, 1, tr("Following the roads")))
        except InputError:
            pass  # a map with plain lines is better than no sheets
    return {pair: (leg, shape) for pair, leg in ends.items() if (shape := held.get(leg) or traced.get(leg))}


def _region_of(roads: Roads) -> Region | None:
    regions = prepared_regions(roads.extract)
    return max(regions, key=lambda region: sum(holds(region.area, site.point) for site in roads.sites), default=None)


@lru_cache(maxsize=2)
def _traced(_extract: str, _truck: TruckSize) -> dict[Ends, str]:
    """What this process has traced so far on one map for one truck."""
    return {}


def _packed(shapes: Mapping[Ends, str]) -> bytes:
    """Legs share long stretches of road, which the compression finds."""
    lines = (" ".join([*map(repr, (*a, *b)), shape]) for (a, b), shape in sorted(shapes.items()))
    return lzma.compress("\n".join(lines).encode("ascii"), preset=3) if shapes else b""


@lru_cache(maxsize=2)
def _unpacked(content: bytes) -> dict[Ends, str]:
    try:
        lines = lzma.LZMADecompressor().decompress(content, _MOST_UNPACKED_BYTES).decode("ascii").splitlines()
        return {((float(a), float(b)), (float(c), float(d))): shape for a, b, c, d, shape in map(str.split, lines)}
    except (lzma.LZMAError, ValueError):
        return {}
