"""Fetches the extract for the sites from Geofabrik, when the user asks. A download resumes, and is verified."""

import hashlib
import http.client
import json
import os
import re
import urllib.error
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import numpy as np

from freshroute.files.disk import FileAccessError, make_folder
from freshroute.files.replacing import patiently
from freshroute.locations import cache_folder
from freshroute.model.data.problems import InputError
from freshroute.model.data.roads import Point
from freshroute.model.data.sites import Customer, Plant
from freshroute.roads.addresses.towns import rough_points
from freshroute.roads.regions.extract import SUFFIX
from freshroute.roads.work import Watch
from freshroute.text.translation import tr

SERVER_VARIABLE = "FRESHROUTE_MAP_SERVER"  # names a mirror, for a network that cannot reach Geofabrik

MOST_BYTES = 6 * 10**9  # a large country

_GEOFABRIK = "https://download.geofabrik.de"
_INDEX = "/index-v1.json"
_HEADERS = {"User-Agent": "FreshRoute (desktop delivery planner)"}
_PATIENCE_SECONDS = 20
_CHUNK_BYTES = 2**16
_MOST_INDEX_BYTES = 100 * 2**20


class Offer(NamedTuple):
    """`checksum` is the MD5 that the server publishes."""

    name: str
    url: str
    size: int
    checksum: str
    sites_outside: int


def downloads_folder() -> Path:
    return cache_folder() / "extracts"


def size_text(size: int) -> str:
    if size >= 1e9:
        return tr("{size:.1f} GB", size=size / 1000000000.0)
    return tr("{size:.0f} MB", size=size / 1000000.0) if size >= 1e6 else tr("{size:.0f} kB", size=size / 1000.0)


def offer_for(sites: Sequence[Plant | Customer], watch: Watch) -> Offer:
    """The smallest region that holds all sites or, if that takes a continent, most of them.

    The choice is made here, so the server learns no address.
    """
    watch = watch.part(0, 0, tr("Asking which maps there are"))
    watch.report(0)
    if not (points := rough_points(sites)):
        raise InputError(tr("No site has coordinates or a known town, so there is no telling which map is needed"))
    server = os.environ.get(SERVER_VARIABLE, _GEOFABRIK).rstrip("/")
    try:
        features = json.loads(_read(server + _INDEX, watch))["features"]
        ranked = sorted(
            (_outside(feature["geometry"], points), _surface(feature["geometry"]), position)
            for position, feature in enumerate(features)
        )
        for left_out, _, position in ranked:
            if left_out > len(points) / 2:
                break
            about = features[position]["properties"]
            url = server + urlsplit(about["urls"]["pbf"]).path
            with _opened(url, method="HEAD") as response:
                size = int(response.headers["Content-Length"])
            if size <= MOST_BYTES:
                checksum = re.findall(r"\b[0-9a-f]{32}\b", _read(f"{url}.md5", watch).decode("ascii"))[0]
                return Offer(str(about["name"]), url, size, checksum, left_out)
    except InputError:
        raise
    except (KeyError, IndexError, TypeError, ValueError) as error:
        raise FileAccessError(
            tr("{netloc} did not answer with its list of maps", netloc=urlsplit(server).netloc)
        ) from error
    raise InputError(tr("No single map holds most of the sites. Check their towns and coordinates"))


def fetch(offer: Offer, watch: Watch) -> Path:
    """What has arrived stays on the disk until the file is whole, or until the server has a newer one."""
    stem = re.sub(r"[^a-z0-9-]", "", offer.url.rpartition("/")[2].removesuffix(SUFFIX).removesuffix("-latest"))
    target, part = downloads_folder() / f"{stem}{SUFFIX}", downloads_folder() / f"{stem}.{offer.checksum}.part"
    make_folder(downloads_folder())
    try:
        if target.is_file() and target.stat().st_size == offer.size and _checksum(target) == offer.checksum:
            return target
        for older in set(downloads_folder().glob(f"{stem}.*.part")) - {part}:
            older.unlink()
        _continue(
            offer,
            part,
            watch.part(0, 1, tr("Downloading {offer}, {size}", offer=offer.name, size=size_text(offer.size))),
        )
        if _checksum(part) != offer.checksum:
            part.unlink()
            raise FileAccessError(
                tr("The map of {offer} arrived damaged, and was thrown away. Try again", offer=offer.name)
            )
        patiently(lambda: part.replace(target))
    except OSError as error:
        raise FileAccessError(tr("cannot be written: {strerror}", strerror=error.strerror), str(target)) from error
    return target


def _continue(offer: Offer, part: Path, watch: Watch) -> None:
    with part.open("ab") as file:
        if file.tell() >= offer.size:
            return
        for chunk, fresh in _chunks(offer.url, file.tell()):
            if fresh:
                file.truncate(file.seek(0))
            file.write(chunk)
            watch.report(min(1, file.tell() / offer.size))
            if file.tell() >= offer.size:
                return
        arrived = tr("{part} of {whole}", part=size_text(file.tell()), whole=size_text(offer.size))
    raise FileAccessError(
        tr("The download broke off after {arrived}. Try again, and it goes on from there", arrived=arrived)
    )


def _chunks(url: str, start: int = 0) -> Iterator[tuple[bytes, bool]]:
    """Each with whether it begins the file, as a server may send all of it in spite of `start`."""
    with _opened(url, headers={"Range": f"bytes={start}-"} if start else {}) as response:
        fresh = response.status != http.client.PARTIAL_CONTENT
        while chunk := response.read1(_CHUNK_BYTES):
            yield chunk, fresh
            fresh = False


def _read(url: str, watch: Watch) -> bytes:
    content = bytearray()
    for chunk, _ in _chunks(url):
        watch.report(0)
        content += chunk
        if len(content) > _MOST_INDEX_BYTES:
            raise ValueError
    return bytes(content)


@contextmanager
def _opened(url: str, method: str = "GET", headers: dict[str, str] | None = None) -> Iterator[Any]:
    request = urllib.request.Request(url, method=method, headers=_HEADERS | (headers or {}))
    try:
        with urllib.request.urlopen(request, timeout=_PATIENCE_SECONDS) as response:
            yield response
    except (OSError, http.client.HTTPException) as error:
        cause = error if isinstance(error, urllib.error.HTTPError) else getattr(error, "reason", error)
        raise FileAccessError(
            tr(
                "The map could not be fetched from {netloc} ({cause}). Try again, and a download goes on "
                "where it stopped; or fetch the {suffix} file on another computer",
                netloc=urlsplit(url).netloc,
                cause=cause,
                suffix=SUFFIX,
            )
        ) from error


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: hashlib.md5(usedforsecurity=False)).hexdigest()


def _rings(geometry: Any) -> list[Any]:
    polygons = [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]
    return [np.array(ring, dtype=float)[:, :2] for polygon in polygons for ring in polygon]


def _outside(geometry: Any, points: Sequence[Point]) -> int:
    """How many lie outside, by the even-odd rule."""
    edges = np.concatenate([np.hstack([ring, np.roll(ring, 1, axis=0)]) for ring in _rings(geometry)])

    def holds(north: float, east: float) -> bool:
        x1, y1, x2, y2 = edges[(edges[:, 1] > north) != (edges[:, 3] > north)].T
        return bool((east < x1 + (north - y1) * (x2 - x1) / (y2 - y1)).sum() % 2)

    (west, south), (east, north) = edges[:, :2].min(axis=0), edges[:, :2].max(axis=0)
    near = (point for point in points if south <= point[0] <= north and west <= point[1] <= east)
    return len(points) - sum(holds(*point) for point in near)


def _surface(geometry: Any) -> float:
    return float(sum(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) for x, y in (ring.T for ring in _rings(geometry))))
