"""Measures the legs between sites. Those that were measured before are not measured again."""

import os
from collections.abc import Sequence

import numpy as np

from freshroute.model.data.roads import NO_WAY, Legs, MeasuredSite, Roads, TruckSize
from freshroute.roads.areas import holds, km_from
from freshroute.roads.regions.store import Region
from freshroute.roads.routing.requests import ENGINE, FARTHEST_ROAD_METRES, Access, Block
from freshroute.roads.work import Watch, run_children
from freshroute.solver.processes.children import ChildJob
from freshroute.text.translation import marked, tr

OUTSIDE = marked("lies outside the map")

_MOST_ENGINES, _SEARCHES_WORTH_AN_ENGINE = 4, 40
_WORTH_SAYING_METRES = 200


def measure_legs(
    region: Region, truck: TruckSize, sites: Sequence[MeasuredSite], earlier: Roads, watch: Watch
) -> tuple[tuple[MeasuredSite, ...], Legs, int]:
    """The sites with their troubles, all legs, and how many sites were new. `earlier` is of this map and truck."""
    row_at = {site.point: row for row, site in enumerate(earlier.sites) if site.trouble != OUTSIDE}
    old = [index for index, site in enumerate(sites) if site.point in row_at]
    new = [index for index, site in enumerate(sites) if site.point not in row_at]
    rows = [row_at[sites[index].point] for index in old]
    found, legs = list(sites), np.full((2, len(sites), len(sites)), NO_WAY, np.int32)
    legs[np.ix_((0, 1), old, old)] = earlier.legs()[np.ix_((0, 1), rows, rows)]
    for index, row in zip(old, rows, strict=True):
        found[index] = earlier.sites[row]._replace(name=sites[index].name)
    if new:
        old = [index for index in old if legs[0, index, index] != NO_WAY]
        tried = sorted(old + new)
        arguments = (region.folder, truck, [found[index]._replace(trouble="") for index in tried])
        job = ChildJob(ENGINE, "find_access", (*arguments, [tried.index(index) for index in new]))
        reached = []
        for access in run_children([job], watch.part(0, 0.1)):
            index = tried[access.site]
            found[index] = sites[index]._replace(
                reach=access.reach or 0, trouble=_trouble(access, sites[index], region, truck)
            )
            reached += [index] * (access.reach is not None)
        blocks = [Block(reached, sorted(old + reached)), Block(old, reached)]
        for block, part in _run(region, truck, found, blocks, watch.part(0.1, 1)):
            legs[np.ix_((0, 1), block.rows, block.columns)] = part
    _keep_apart(found, legs)
    return tuple(found), legs, len(new)


def engines_for(searches: int) -> int:
    return max(1, min(_MOST_ENGINES, os.cpu_count() or 1, searches // _SEARCHES_WORTH_AN_ENGINE))


def _run(
    region: Region, truck: TruckSize, sites: Sequence[MeasuredSite], blocks: list[Block], watch: Watch
) -> list[tuple[Block, Legs]]:
    count = engines_for(sum(block.searches for block in blocks))
    parts = [part for block in blocks for part in block.split(count)]
    shares = filter(None, (parts[start::count] for start in range(count)))
    return run_children([ChildJob(ENGINE, "measure", (region.folder, truck, sites, each)) for each in shares], watch)


def _trouble(access: Access, site: MeasuredSite, region: Region, truck: TruckSize) -> str:
    if access.road_metres > FARTHEST_ROAD_METRES:
        if access.road_metres == np.inf or not (holds(region.bounds, site.point) and holds(region.area, site.point)):
            return OUTSIDE
        return tr("is {road_metres:.1f} km from the nearest road", road_metres=access.road_metres / 1000)
    if access.reach is None:
        return tr(
            "cannot be reached and left by a truck of {tonnes:g} t and {metres:g} m",
            tonnes=truck.tonnes,
            metres=truck.metres,
        )
    if access.stop_metres < _WORTH_SAYING_METRES:
        return ""
    metres = round(access.stop_metres, -1)
    if access.reach:
        return tr(
            "is {metres:,.0f} m from the nearest road that is open to a truck of {tonnes:g} t and {height:g} m",
            metres=metres,
            tonnes=truck.tonnes,
            height=truck.metres,
        )
    return tr("is {metres:,.0f} m from the nearest road", metres=metres)


def _keep_apart(sites: Sequence[MeasuredSite], legs: Legs) -> None:
    """Two sites that share their nearest point on a road are still as far apart as the crow flies, and never 0 km."""
    points = np.array([site.point for site in sites])
    for index in np.flatnonzero(legs[0].diagonal() != NO_WAY).tolist():
        least = np.maximum(1, np.rint(100 * km_from(sites[index].point, points))).astype(np.int32)
        lengths, seconds = legs[:, index]
        short = (lengths != NO_WAY) & (lengths < least)
        lengths[short], seconds[short] = least[short], np.maximum(seconds[short], 2 * least[short])
        legs[:, index, index] = 0
