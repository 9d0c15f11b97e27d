"""Valhalla in a child process. It works in the region's folder, as it garbles other than plain names on Windows."""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from valhalla import Actor

from freshroute.model.data.roads import NO_WAY, Legs, MeasuredSite, Point, TruckSize
from freshroute.roads.areas import km_from
from freshroute.roads.regions.store import ENGINE_SETTINGS
from freshroute.roads.routing import polyline
from freshroute.roads.routing.requests import FARTHEST_ROAD_METRES, Access, Block
from freshroute.roads.work import Done
from freshroute.solver.processes.messages import Link

_REACHES = (0, 50, 100, 200, 400, 700, FARTHEST_ROAD_METRES)
_LOOKING_METRES = 5000
_SHAPE_DIGITS = 6
_PARTS, _LEAST_SEARCHES = 3, 50  # each request finds all its sites' roads again, so there are few
_STOPS_AT_ONCE = 60
_HUBS = 5
_NO_WAY_ERRORS = ("unconnected regions", "No path could be found")  # for a table with no way in it at all


def find_access(link: Link, folder: Path, truck: TruckSize, sites: Sequence[MeasuredSite], new: Sequence[int]) -> None:
    """Sends an `Access` for each new site: how near a road is, and how far round to look for one open to the truck."""
    engine = _Engine(folder, truck)
    road_metres = {site: engine.metres_to_road(sites[site]) for site in new}
    on_roads = [
        index
        for index, site in enumerate(sites)
        if (road_metres[index] <= FARTHEST_ROAD_METRES if index in road_metres else not site.trouble)
    ]
    waiting = [site for site in on_roads if site in road_metres]
    reaches: dict[int, int] = {}
    hub = engine.hub([sites[site] for site in on_roads]) if waiting else None
    for step, beyond in enumerate(_REACHES):
        link.send(Done(step / len(_REACHES)))
        if waiting and hub:
            tried = [sites[s]._replace(reach=beyond and round(road_metres[s] + beyond)) for s in waiting]
            there, back = engine.legs([hub], tried)[0, 0], engine.legs(tried, [hub])[0, :, 0]
            works = ((there != NO_WAY) & (back != NO_WAY)).tolist()
            reaches |= {site: each.reach for site, each, ok in zip(waiting, tried, works, strict=True) if ok}
            waiting = [site for site in waiting if site not in reaches]
    for site in new:
        stops_at = road_metres[site]
        if hub and reaches.get(site) and (shape := engine.shapes([hub, sites[site]._replace(reach=reaches[site])])[0]):
            stops_at = 1000 * float(km_from(sites[site].point, polyline.decode(shape)[-1])[0])
        link.send(Access(site, road_metres[site], reaches.get(site), stops_at))


def measure(link: Link, folder: Path, truck: TruckSize, sites: Sequence[MeasuredSite], blocks: list[Block]) -> None:
    """Sends each block with its legs, part by part."""
    engine, done, total = _Engine(folder, truck), 0, sum(block.size for block in blocks)
    for block in blocks:
        for part in block.split(max(1, min(_PARTS, block.searches // _LEAST_SEARCHES))):
            link.send((part, engine.legs([sites[row] for row in part.rows], [sites[to] for to in part.columns])))
            done += part.size
            link.send(Done(done / total))


def trace(link: Link, folder: Path, truck: TruckSize, legs: Sequence[tuple[MeasuredSite, MeasuredSite]]) -> None:
    """Sends the shapes by the two ends' points; one is empty where there is no way."""
    engine, shapes = _Engine(folder, truck), dict[tuple[Point, Point], str]()
    for chain in _chains(legs):
        shapes |= {
            (a.point, b.point): shape for (a, b), shape in zip(pairwise(chain), engine.shapes(chain), strict=True)
        }
        link.send(Done(len(shapes) / len(legs)))
    link.send(shapes)


def _chains(legs: Sequence[tuple[MeasuredSite, MeasuredSite]]) -> Iterator[list[MeasuredSite]]:
    """The legs joined end to end, as finding a site's road takes as long as finding the way."""
    onward = defaultdict(list)
    for origin, destination in legs:
        onward[origin].append(destination)
    for start in list(onward):
        while onward[start]:
            chain = [start]
            while onward[chain[-1]] and len(chain) < _STOPS_AT_ONCE:
                chain.append(onward[chain[-1]].pop())
            yield chain


class _Engine:
    def __init__(self, folder: Path, truck: TruckSize) -> None:
        os.chdir(folder)
        self._actor: Any = Actor(ENGINE_SETTINGS)
        # The engine's own truck is an articulated lorry. Its versions agree only without their penalties.
        length, width = (7.0, 2.1) if truck.tonnes <= 3.5 else (10.0, 2.5) if truck.tonnes <= 26 else (16.5, 2.55)
        size = {"weight": truck.tonnes, "height": truck.metres, "length": length, "width": width}
        options = size | {"axle_load": min(11.5, 0.6 * truck.tonnes), "low_class_penalty": 0, "maneuver_penalty": 0}
        self._request = {"costing": "truck", "costing_options": {"truck": options}}

    def metres_to_road(self, site: MeasuredSite) -> float:
        place = _location(site) | {"search_cutoff": _LOOKING_METRES}
        edges = self._actor.locate(self._request | {"locations": [place]})[0]["edges"] or []
        points = [(edge["correlated_lat"], edge["correlated_lon"]) for edge in edges]
        return 1000 * float(km_from(site.point, points).min(initial=np.inf))

    def hub(self, sites: Sequence[MeasuredSite]) -> MeasuredSite:
        """A site against which the others are tried: the plant, unless the truck gets to far more from another."""
        tried = sites[:: -(-len(sites) // _HUBS)]
        for reach in _REACHES:
            hubs = [site._replace(reach=max(site.reach, reach)) for site in tried]
            ways = self.legs(hubs, hubs)[0] != NO_WAY
            if (partners := (ways & ways.T).sum(axis=1)).max() > len(hubs) / 2:
                return hubs[int(partners.argmax())]
        return sites[0]

    def legs(self, origins: Sequence[MeasuredSite], destinations: Sequence[MeasuredSite]) -> Legs:
        ends = {"sources": list(map(_location, origins)), "targets": list(map(_location, destinations))}
        try:
            table = self._actor.matrix(self._request | ends | {"verbose": False})["sources_to_targets"]
        except RuntimeError as error:
            if not any(sign in str(error) for sign in _NO_WAY_ERRORS):
                raise
            return np.full((2, len(origins), len(destinations)), NO_WAY, np.int32)
        km, seconds = (np.array(table[name], dtype=float) for name in ("distances", "durations"))
        return np.where(np.isnan(km + seconds), NO_WAY, np.rint([100 * km, seconds])).astype(np.int32)

    def shapes(self, stops: Sequence[MeasuredSite]) -> list[str]:
        request = self._request | {"locations": list(map(_location, stops)), "directions_type": "none"}
        try:
            found = self._actor.route(request)["trip"]["legs"]
        except RuntimeError:
            return [self.shapes(leg)[0] for leg in pairwise(stops)] if len(stops) > 2 else [""]
        return [polyline.encode(polyline.decode(leg["shape"], _SHAPE_DIGITS)) for leg in found]


def _location(site: MeasuredSite) -> dict[str, Any]:
    return {"lat": site.point[0], "lon": site.point[1], "radius": site.reach, "search_cutoff": 2 * FARTHEST_ROAD_METRES}
