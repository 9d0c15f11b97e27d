"""What a case keeps from a map extract, so that it opens and prints on a computer that has none."""

import zlib
from collections import Counter
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from freshroute.model.data.sites import Customer, Plant

USUAL_TIME_FACTOR = 1.25
LEAST_TIME_FACTOR, MOST_TIME_FACTOR = 0.5, 5.0
NO_WAY = -1

Point = tuple[float, float]  # latitude and longitude
Precision = Literal["house", "street", "postcode", "town"]
Legs = NDArray[np.int32]  # tens of metres and then seconds, each from row to column, or `NO_WAY`


class Match(NamedTuple):
    """A place that an address may mean, with its name as the map spells it."""

    label: str
    point: Point
    precision: Precision


class Placing(NamedTuple):
    """How an address was located. It speaks for a site only while that lies at the first match."""

    address: str
    matches: tuple[Match, ...]
    doubt: str = ""


class TruckSize(NamedTuple):
    tonnes: float
    metres: float


class MeasuredSite(NamedTuple):
    """A row and column of the measured legs. The truck may stop up to `reach` metres beyond the nearest road."""

    name: str
    point: Point
    reach: int = 0
    trouble: str = ""


@dataclass(frozen=True, kw_only=True)
class Roads:
    """The three large parts stay packed, which keeps saving quick. `extract` is a stamp of the file's content."""

    extract: str = ""
    extract_name: str = ""
    time_factor: float = USUAL_TIME_FACTOR
    truck: TruckSize | None = None
    placings: tuple[Placing, ...] = ()
    sites: tuple[MeasuredSite, ...] = ()
    packed_legs: bytes = field(default=b"", repr=False)
    packed_shapes: bytes = field(default=b"", repr=False)
    packed_streets: bytes = field(default=b"", repr=False)

    def legs(self) -> Legs:
        """As the engine gave them. A cell of the case's tables that differs from `figures` was typed by the user."""
        count = len(self.sites)
        content = zlib.decompressobj().decompress(self.packed_legs, 8 * count**2 + 1)
        return np.frombuffer(content, "<i4").reshape(2, count, count)

    def figures(self, table: str) -> NDArray[np.float64]:
        """The km or hours between `sites`; NaN where there is no way."""
        lengths, seconds = self.legs()
        values = lengths / 100 if table == "distances" else (seconds * self.time_factor / 3600).round(4)
        return np.where(lengths == NO_WAY, np.nan, values)

    def rows_of(self, sites: tuple[Plant | Customer, ...], *, moved_too: bool = False) -> list[int | None]:
        """Where each site was measured. One that has moved since is known by its name."""
        by_point = {site.point: row for row, site in enumerate(self.sites)}
        by_both = {(site.name, site.point): row for row, site in enumerate(self.sites)}
        by_name = {site.name: row for row, site in enumerate(self.sites) if moved_too}

        def row_of(name: str, point: Point | None) -> int | None:
            if point is None:
                return by_name.get(name)
            return by_both.get((name, point), by_name.get(name, by_point.get(point)))

        return [row_of(site.name, point_of(site)) for site in sites]

    def placings_of(self, sites: tuple[Plant | Customer, ...]) -> list[Placing | None]:
        """None for a site whose coordinates were given. A placing's address may be one that has been changed since."""
        keys = [(placing.address, placing.matches[0].point if placing.matches else None) for placing in self.placings]
        by_key, wanted = dict(zip(keys, self.placings, strict=True)), [(site.address, point_of(site)) for site in sites]
        unclaimed = {point: by_key[address, point] for address, point in Counter(keys) - Counter(wanted) if point}
        return [
            by_key.get((address, point), unclaimed.get(point) if address and point else None)
            for address, point in wanted
        ]


def point_of(site: Plant | Customer) -> Point | None:
    return None if site.latitude is None or site.longitude is None else (site.latitude, site.longitude)


def pack_legs(legs: Legs) -> bytes:
    return zlib.compress(legs.astype("<i4").tobytes(), 1)
