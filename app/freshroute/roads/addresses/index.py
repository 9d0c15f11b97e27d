"""A region's houses, streets and places in SQLite, written once and then looked up."""

import math
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from freshroute.model.data.roads import Point
from freshroute.roads.addresses.spelling import number_keys, postcode_key, street_keys, town_key
from freshroute.roads.areas import KM_PER_DEGREE

_STREET_STEP = 0.1 / KM_PER_DEGREE  # between the points that stand for a street
_CELLS_PER_DEGREE = 400
_TABLES = """
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
    CREATE TABLE spots (street_key, street, number_key, postcode, town, north, east);
    CREATE TABLE places (name, north, east, reach);
"""
_SUMMARIES = f"""
    CREATE INDEX by_street ON spots (street_key);
    CREATE TABLE streets AS SELECT DISTINCT street FROM spots;
    CREATE TABLE cells AS SELECT postcode, town, avg(north), avg(east), count(*) FROM spots WHERE number_key != ''
        GROUP BY postcode, town, round(north * {_CELLS_PER_DEGREE}), round(east * {_CELLS_PER_DEGREE});
"""


class Place(NamedTuple):
    """A town or village, whose addresses lie within about `reach` km."""

    name: str
    point: Point
    reach: float


class Spot(NamedTuple):
    """A house, or with no number a point on a street. Its postcode and town are often not known."""

    street: str
    number: str
    postcode: str
    town: str
    point: Point


class IndexWriter:
    def __init__(self, path: Path) -> None:
        self._database = sqlite3.connect(path)
        self._database.executescript(_TABLES)

    def add_house(self, street: str, numbers: str, postcode: str, town: str, point: Point) -> None:
        self._add((street_keys(street)[0], street, key, postcode, town, *point) for key in number_keys(numbers))

    def add_street(self, names: Sequence[str], line: Sequence[Point]) -> None:
        points = list(_evenly_along(line)) if names else []
        self._add((street_keys(name)[0], name, "", "", "", *point) for name in names for point in points)

    def add_places(self, places: Iterable[Place]) -> None:
        self._database.executemany("INSERT INTO places VALUES (?,?,?,?)", ((n, *point, r) for n, point, r in places))

    def finish(self) -> None:
        self._database.executescript(_SUMMARIES)
        self._database.close()

    def _add(self, rows: Iterable[tuple[object, ...]]) -> None:
        self._database.executemany("INSERT INTO spots VALUES (?,?,?,?,?,?,?)", rows)


class AddressIndex:
    """`towns` and `postcodes` give, by key, points among the houses that bear them."""

    def __init__(self, path: Path) -> None:
        self._database = sqlite3.connect(path)
        self.spots_on = cache(self._spots_on)
        rows = self._database.execute
        self.places = [Place(name, (north, east), reach) for name, north, east, reach in rows("SELECT * FROM places")]
        streets = (street_keys(name) for (name,) in rows("SELECT * FROM streets"))
        spellings = sorted({(key, keys[0]) for keys in streets for key in keys})
        self.spellings, self.street_of_spelling = ([pair[side] for pair in spellings] for side in (0, 1))
        towns, postcodes = defaultdict(list), defaultdict(list)
        self.town_names: dict[str, str] = {}
        for postcode, town, north, east, _ in rows("SELECT * FROM cells ORDER BY 5 DESC"):
            towns[town_key(town)].append((north, east))
            postcodes[postcode_key(postcode)].append((north, east))
            self.town_names.setdefault(town_key(town), town)
        self.towns, self.postcodes = ({k: np.array(v) for k, v in each.items() if k} for each in (towns, postcodes))

    def close(self) -> None:
        self._database.close()

    def _spots_on(self, street_key: str) -> list[Spot]:
        rows = self._database.execute("SELECT * FROM spots WHERE street_key = ?", (street_key,))
        return [Spot(street, number, code, town, (north, east)) for _, street, number, code, town, north, east in rows]


def _evenly_along(line: Sequence[Point]) -> Iterator[Point]:
    lengths = [math.dist(a, b) for a, b in pairwise(line)]
    step = sum(lengths) / (1 + sum(lengths) // _STREET_STEP)
    ahead = step / 2
    for (a, b), length in zip(pairwise(line), lengths, strict=True):
        while ahead < length:
            yield a[0] + (b[0] - a[0]) * ahead / length, a[1] + (b[1] - a[1]) * ahead / length
            ahead += step
        ahead -= length
