"""A made-up valley that is small enough to check by hand, as an OpenStreetMap extract. Places are km east and north.

    (0,1) --- Ring Road --------------- (2,1) ----------- (4,1)
      |                                   |                 |
    (0,0) --- Hauptstrasse ------------ (2,0) == bridge == (4,0) --- Hauptstrasse (8,0) to (10,0), in Oberdorf
      |  one way, south       Talheim
    (0,-1) -- Mühlenweg --------------- (2,-1), and back up to (2,0)

The bridge carries 7.5 t. Inselweg, at (5,-3), joins nothing.
"""

import contextlib
import hashlib
import json
import math
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import pairwise

from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck

_NORTH, _EAST, _KM_PER_DEGREE = 10.0, -30.0, 111.195  # at sea, where the list of towns has nothing to add
_ROADS = (
    ({"name": "Hauptstrasse"}, [(0, 0), (2, 0)]),
    ({"name": "Hauptstrasse"}, [(8, 0), (10, 0)]),
    ({}, [(4, 0), (8, 0)]),
    ({"name": "Ring Road"}, [(0, 0), (0, 1), (2, 1), (4, 1), (4, 0)]),
    ({"name": "St. Anna-Gasse"}, [(2, 0), (2, 1)]),
    ({"oneway": "yes"}, [(0, 0), (0, -1)]),
    ({"name": "Mühlenweg"}, [(0, -1), (2, -1), (2, 0)]),
    ({"name": "Inselweg"}, [(5, -3), (5.3, -3)]),
)
_HOUSES = (
    ("Hauptstrasse", "1", "1234", "Talheim", (0.1, 0.02)),
    ("Hauptstrasse", "12a", "1234", "Talheim", (1.0, 0.02)),
    ("Hauptstrasse", "20-24", "1234", "Talheim", (1.8, 0.02)),
    ("Hauptstrasse", "1", "1299", "Oberdorf", (8.1, 0.02)),
    ("Hauptstrasse", "7", "1299", "Oberdorf", (9.0, 0.02)),
    ("Mühlenweg", "5", "1234", "Talheim", (0.2, -1.02)),
    ("St. Anna-Gasse", "3", "", "", (2.02, 0.5)),
)
_TOWNS = (("Talheim", (1.0, 0.3)), ("Oberdorf", (9.0, 0.1)))


def at(east, north):
    per_degree_east = _KM_PER_DEGREE * math.cos(math.radians(_NORTH))
    return round(_NORTH + north / _KM_PER_DEGREE, 5), round(_EAST + east / per_degree_east, 5)


def write_valley(path, bridge=(("maxweight", "7.5"),)):
    import osmium

    numbers, ways = {}, []
    for tags, corners in (*_ROADS, (dict(bridge), [(2, 0), (4, 0)])):
        points = [at(*corners[0])]
        for (x1, y1), (x2, y2) in pairwise(corners):
            points += [at(x1 + (x2 - x1) * step / 10, y1 + (y2 - y1) * step / 10) for step in range(1, 11)]
        nodes = [numbers.setdefault(point, len(numbers) + 1) for point in points]
        ways += [({"highway": "tertiary", **tags}, nodes[start : start + 6]) for start in range(0, len(nodes) - 1, 5)]
    keys = ("addr:street", "addr:housenumber", "addr:postcode", "addr:city")
    marks = [(at(*place), {k: v for k, v in zip(keys, parts, strict=True) if v}) for *parts, place in _HOUSES]
    marks += [(at(*place), {"place": "village", "name": name}) for name, place in _TOWNS]
    # On Windows, Osmium cannot write in a folder whose name is not in Latin letters.
    with contextlib.chdir(path.parent), osmium.SimpleWriter("plain.osm.pbf") as writer:
        for number, (point, tags) in enumerate([*((point, {}) for point in numbers), *marks], 1):
            writer.add_node(osmium.osm.mutable.Node(id=number, location=point[::-1], tags=tags))
        for number, (tags, nodes) in enumerate(ways, 1):
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=nodes, tags=tags))
    return path.with_name("plain.osm.pbf").replace(path)


def case_at(places, **truck):
    """The first place is the plant's. Each is an address, or a latitude and a longitude."""
    plant, *others = (
        {"address": place} if isinstance(place, str) else {"latitude": place[0], "longitude": place[1]}
        for place in places
    )
    return Case(
        periods=(Period(name="Monday"),),
        plant=Plant(**plant),
        customers=tuple(Customer(name=f"Shop {n}", demand=(5.0,), **place) for n, place in enumerate(others, 1)),
        trucks=(Truck(name="Truck", count=len(others), capacity=100, speed=50, cost_per_km=1, **truck),),
    )


class MapServer(HTTPServer):
    """Stands in for Geofabrik on this computer. `breaks_after` cuts the next download short."""

    def __init__(self, content):
        super().__init__(("127.0.0.1", 0), _MapRequest)
        self.url, self.content, self.requests = f"http://127.0.0.1:{self.server_port}", content, []
        self.checksum, self.breaks_after, self.resumes = hashlib.md5(content).hexdigest(), None, True
        self.index = json.dumps(
            {"features": [self._region(*each) for each in (("Sea", 900), ("Valley", 30), ("Talheim", 3))]}
        )
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def _region(self, name, km):
        ring = [at(east * km, north * km)[::-1] for east, north in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
        about = {"name": name, "urls": {"pbf": f"{self.url}/sea/{name.lower()}-latest.osm.pbf"}}
        return {"properties": about, "geometry": {"type": "MultiPolygon", "coordinates": [[ring]]}}


class _MapRequest(BaseHTTPRequestHandler):
    def do_GET(self):
        server, wanted = self.server, self.headers["Range"]
        server.requests.append((self.command, self.path, wanted))
        texts = {"json": server.index, "md5": f"{server.checksum}  valley-latest.osm.pbf\n"}
        text = texts.get(self.path.rpartition(".")[2])
        start = int(wanted.removeprefix("bytes=").rstrip("-")) if wanted and server.resumes else 0
        body = server.content[start:] if text is None else text.encode()
        body += b"more" * self.path.endswith("sea-latest.osm.pbf")
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        if self.command == "GET":
            if text is None:
                body, server.breaks_after = body[: server.breaks_after], None
            self.wfile.write(body)

    do_HEAD = do_GET

    def log_message(self, *_):
        pass
