"""Reads an extract in a child process, and keeps the roads, addresses and scenery of one area.

On Windows the native libraries cannot open every name. So the extract is read as standard input, and everything is
written under plain names in the current folder.
"""

import os
import re
import time
from array import array
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.filter import KeyFilter, TagFilter
from osmium.osm import NODE, RELATION, WAY, mutable

from freshroute.files.places import Area
from freshroute.roads import tags as meaning
from freshroute.roads.addresses.index import IndexWriter, Place
from freshroute.roads.regions.engine_settings import write_settings
from freshroute.roads.regions.extract import DAMAGED, Extract
from freshroute.roads.regions.store import ADDRESSES, LINES, ROADS
from freshroute.roads.streets import LineCollector
from freshroute.roads.work import Done, Refusal
from freshroute.solver.processes.messages import Link

_WAYS, _NODE_PLACES = "ways.osm.pbf", "nodes.tmp"
_UNITS = 10**7  # of a coordinate, to the degree
_MOST_BYTES_IN_MEMORY = 600 * 2**20  # of an extract whose nodes' places are all held in memory
_READING_SHARE = 0.85
_PAUSE_SECONDS = 0.3


def list_places(link: Link, extract: Extract) -> None:
    """Sends the towns and villages of the whole extract."""
    reader = osmium.FileProcessor(_as_input(extract), NODE).with_filter(KeyFilter("place"))
    nodes = _following(reader, extract, link, lambda share: link.send(Done(share)))
    link.send([place for node in nodes for place in _places(_tags_of(node), node.lat, node.lon)])


def cut(link: Link, extract: Extract, area: Area, folder: Path) -> None:
    """Sends the bounds of the roads that were kept, or None if there are none."""
    os.chdir(folder)
    places = "flex_mem" if extract.size < _MOST_BYTES_IN_MEMORY else f"sparse_file_array,{_NODE_PLACES}"
    reader = osmium.FileProcessor(_as_input(extract)).with_locations(places)
    for kind, wanted in (
        (NODE, KeyFilter(*meaning.NODE_KEYS)),
        (WAY, KeyFilter(*meaning.WAY_KEYS)),
        (RELATION, TagFilter(("type", "restriction"), ("type", "restriction:hgv"))),
    ):
        wanted.enable_for(kind)
        reader.with_filter(wanted)
    with osmium.SimpleWriter(_WAYS) as ways:
        cutter = _Cutter(area, ways)
        takers = {"n": cutter.take_node, "w": cutter.take_way, "r": cutter.take_restriction}
        for item in _following(reader, extract, link, lambda share: link.send(Done(share * _READING_SHARE))):
            takers[item.type_str()](item)
    del reader
    write_settings(folder)
    link.send(cutter.finish())


def _as_input(extract: Extract) -> osmium.io.File:
    with extract.path.open("rb") as file:
        os.dup2(file.fileno(), 0)
    return osmium.io.File("-", "pbf")


def _following(items: Iterable[Any], extract: Extract, link: Link, report: Callable[[float], None]) -> Iterator[Any]:
    position, due = os.dup(0), 0.0  # the reader closes its own when it is through
    try:
        for count, item in enumerate(items):
            if not count % 256 and time.monotonic() > due:
                due = time.monotonic() + _PAUSE_SECONDS
                report(os.lseek(position, 0, os.SEEK_CUR) / extract.size)
            yield item
    except RuntimeError as error:
        link.send(Refusal(f"{extract.path}: {DAMAGED} ({error})"))
        raise


def _tags_of(item: Any) -> dict[str, str]:
    """Counted out, as running into the end of the list costs more than all its tags."""
    return dict(islice(item.tags, len(item.tags)))


def _as_opl(tags: dict[str, str]) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"[^\w:.-]", lambda sign: f"%{ord(sign[0]):x}%", text)

    return ",".join(f"{escaped(key)}={escaped(value)}" for key, value in tags.items())


def _places(tags: dict[str, str], latitude: float, longitude: float) -> list[Place]:
    reach = meaning.PLACE_REACH.get(tags.get("place", ""))
    return [Place(name, (latitude, longitude), reach) for name in meaning.names_of(tags)] if reach else []


class _Cutter:
    """An object's tags are slow to reach, so its place is looked at first."""

    def __init__(self, area: Area, ways: osmium.SimpleWriter) -> None:
        self._south, self._west, self._north, self._east = (round(degrees * _UNITS) for degrees in area)
        self._ways, self._way_ids = ways, set[int]()
        self._nodes = array("q")  # id, north and east of each point of each road
        self._node_tags: dict[int, str] = {}
        self._index, self._lines = IndexWriter(Path(ADDRESSES)), LineCollector()

    def take_node(self, node: Any) -> None:
        if not self._holds(place := node.location):
            return
        tags = _tags_of(node)
        self._index.add_places(_places(tags, place.lat, place.lon))
        self._take_address(tags, place.lat, place.lon)
        if any(key in tags for key in meaning.NODE_KEYS[2:]):
            self._node_tags[node.id] = _as_opl(tags)

    def take_way(self, way: Any) -> None:
        nodes = way.nodes
        try:
            start = nodes[0].location
        except IndexError:
            return
        # Millions of ways end here, so only one end is looked at. The area's edge is far from every site.
        if not self._holds(start) and (start.valid() or not self._holds(nodes[-1].location)):
            return
        # Where an extract's border cuts a way, some of its nodes may be missing.
        known = [(node.ref, place.y, place.x) for node in nodes if (place := node.location).valid()]
        if len(known) < 2:
            return
        tags, line = _tags_of(way), [(north / _UNITS, east / _UNITS) for _, north, east in known]
        if "addr:housenumber" in tags:
            self._take_address(tags, *((min(axis) + max(axis)) / 2 for axis in zip(*line, strict=True)))
        if "highway" in tags:
            self._index.add_street(meaning.names_of(tags), line)
        if (kind := meaning.line_kind(tags)) is not None:
            self._lines.add(kind, tags.get("name", "") if "highway" in tags else "", line)
        if meaning.is_for_driving(tags):
            number, wanted = way.id, meaning.for_the_engine(tags)
            if wanted != tags or len(known) < len(nodes):
                way = mutable.Way(id=number, nodes=[node[0] for node in known], tags=wanted)
            self._ways.add_way(way)
            self._way_ids.add(number)
            self._nodes.extend(chain.from_iterable(known))

    def take_restriction(self, relation: Any) -> None:
        if all(member.ref in self._way_ids for member in relation.members if member.type == "w"):
            self._ways.add_relation(relation)

    def finish(self) -> Area | None:
        self._index.finish()
        if not self._nodes:
            return None
        self._lines.save(Path(LINES))
        nodes = np.frombuffer(self._nodes, np.int64).reshape(-1, 3)
        nodes = nodes[np.unique(nodes[:, 0], return_index=True)[1]]
        with osmium.SimpleWriter(ROADS) as roads:
            for block in np.array_split(nodes, 1 + len(nodes) // 100_000):
                # As OPL text they are taken in several times faster than one by one.
                text = "".join(
                    f"n{number} T{self._node_tags.get(number, '')} x{east / _UNITS:.7f} y{north / _UNITS:.7f}\n"
                    for number, north, east in block.tolist()
                )
                content = osmium.io.FileBuffer(text.encode(), "opl")
                with osmium.io.Reader(content) as reader:
                    osmium.apply(reader, roads)
            osmium.apply(_WAYS, roads)
        return Area(*(nodes[:, 1:].min(axis=0) / _UNITS).tolist(), *(nodes[:, 1:].max(axis=0) / _UNITS).tolist())

    def _holds(self, place: Any) -> bool:
        return bool(self._south <= place.y <= self._north and self._west <= place.x <= self._east)

    def _take_address(self, tags: dict[str, str], latitude: float, longitude: float) -> None:
        street = tags.get("addr:street") or tags.get("addr:place")
        if street and (numbers := tags.get("addr:housenumber")):
            postcode, town = tags.get("addr:postcode", ""), tags.get("addr:city", "")
            self._index.add_house(street, numbers, postcode, town, (latitude, longitude))
