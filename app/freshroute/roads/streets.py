"""The background map: streets, railways and water as lines, and the part of them that a case carries."""

import io
import zipfile
import zlib
from array import array
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from freshroute.files.places import Area
from freshroute.model.data.roads import Point, Roads
from freshroute.roads.areas import around, km_across, km_from
from freshroute.roads.tags import LineKind

STEPS_PER_DEGREE = 100_000
CREDIT = "© OpenStreetMap contributors"

_MOST_POINTS = 160_000
_TOLERANCE_STEPS = 2.0
# A line is kept before another if its distance from the sites, over this figure for its kind, is smaller.
_WORTH = np.array([300, 100, 25, 3, 0.6, 40, 60, 6])
_CELL_STEPS = 400


class Streets(NamedTuple):
    """Line i has `counts[i]` rows of `points`, which are latitude and longitude in whole steps."""

    kinds: NDArray[np.int64]
    names: list[str]
    counts: NDArray[np.int64]
    points: NDArray[np.int64]

    @property
    def starts(self) -> NDArray[np.int64]:
        return np.cumsum(self.counts) - self.counts

    @property
    def bounds(self) -> Area:
        corners = np.concatenate([self.points.min(axis=0), self.points.max(axis=0)]) / STEPS_PER_DEGREE
        return Area(*corners.tolist())

    def only(self, lines: NDArray[np.bool_]) -> "Streets":
        names = [name for name, kept in zip(self.names, lines.tolist(), strict=True) if kept]
        return Streets(self.kinds[lines], names, self.counts[lines], self.points[np.repeat(lines, self.counts)])

    def touching(self, area: Area) -> "Streets":
        if not self.names:
            return self
        low, high = (
            extreme.reduceat(self.points, self.starts) / STEPS_PER_DEGREE for extreme in (np.minimum, np.maximum)
        )
        meets = (low <= (area.north, area.east)) & (high >= (area.south, area.west))
        return self.only(meets[:, 0] & meets[:, 1])

    def thinned(self, tolerance: float) -> "Streets":
        """Without the points that lie within so many steps of the line through their neighbours."""
        points, line = self.points, np.repeat(np.arange(len(self.counts)), self.counts)
        for turn in range(8):
            inner = np.arange(1 + turn % 2, len(points) - 1, 2)  # never two neighbours at once
            inner = inner[line[inner - 1] == line[inner + 1]]
            chord, aside = (points[inner + step] - points[inner - 1] for step in (1, 0))
            offset = np.abs(chord[:, 0] * aside[:, 1] - chord[:, 1] * aside[:, 0])
            idle = inner[(offset <= tolerance * np.hypot(*chord.T)) & chord.any(axis=1)]
            points, line = np.delete(points, idle, axis=0), np.delete(line, idle)
        return self._replace(counts=np.bincount(line, minlength=len(self.counts)), points=points)

    def packed(self) -> bytes:
        content = io.BytesIO()
        np.savez_compressed(
            content,
            kinds=self.kinds.astype(np.uint8),
            names=np.frombuffer("\n".join(self.names).encode(errors="replace"), np.uint8),
            counts=self.counts.astype("<i4"),
            steps=np.diff(self.points, axis=0, prepend=0).T.astype("<i4", order="C"),
        )
        return content.getvalue()


class LineCollector:
    def __init__(self) -> None:
        self._kinds, self._counts, self._degrees = array("q"), array("q"), array("d")
        self._names: list[str] = []

    def add(self, kind: LineKind, name: str, line: Sequence[Point]) -> None:
        self._kinds.append(kind)
        self._names.append(" ".join(name.split()))
        self._counts.append(len(line))
        self._degrees.extend(chain.from_iterable(line))

    def save(self, path: Path) -> None:
        kinds, counts = (np.frombuffer(part, np.int64) for part in (self._kinds, self._counts))
        points = np.rint(np.frombuffer(self._degrees) * STEPS_PER_DEGREE).astype(np.int64)
        path.write_bytes(Streets(kinds, self._names, counts, points.reshape(-1, 2)).thinned(_TOLERANCE_STEPS).packed())


def streets_around(path: Path, sites: Sequence[Point]) -> bytes:
    """As much of a region's lines as a case can carry: every street near a site, and further off the larger roads."""
    streets = _unpacked(path.read_bytes())
    if streets is None or not sites:
        return b""
    streets = streets.touching(around(sites, max(5, km_across(around(sites, 0)) / 2)))
    if len(streets.points) > _MOST_POINTS:
        cells, cell_of = np.unique(streets.points[streets.starts] // _CELL_STEPS, axis=0, return_inverse=True)
        km, middles = np.full(len(cells), np.inf), (cells + 0.5) * _CELL_STEPS / STEPS_PER_DEGREE
        for site in set(sites):
            np.minimum(km, km_from(site, middles), out=km)
        order = np.argsort((km[cell_of.ravel()] + 0.2) / _WORTH[streets.kinds], kind="stable")
        kept = np.zeros(len(order), bool)
        kept[order[np.cumsum(streets.counts[order]) <= _MOST_POINTS]] = True
        streets = streets.only(kept)
    return streets.packed() if streets.names else b""


def streets_of(roads: Roads | None) -> Streets | None:
    return _kept_unpacked(roads.packed_streets) if roads and roads.packed_streets else None


def _unpacked(content: bytes) -> Streets | None:
    """A damaged background only leaves the map plain."""
    try:
        with np.load(io.BytesIO(content)) as data:
            kinds, counts = data["kinds"].astype(np.int64), data["counts"].astype(np.int64)
            names = data["names"].tobytes().decode().split("\n")
            streets = Streets(kinds, names, counts, np.cumsum(data["steps"].T, axis=0, dtype=np.int64))
        fits = len(kinds) == len(names) == len(counts) and streets.points.shape == (counts.sum(), 2)
        return streets if fits and counts.min() > 1 and kinds.max() < len(LineKind) else None
    except (OSError, ValueError, KeyError, EOFError, TypeError, zipfile.BadZipFile, zlib.error):
        return None


_kept_unpacked = lru_cache(maxsize=2)(_unpacked)
