"""Turns the part of an extract that the sites need into a region, once."""

import errno
import json
import os
import re
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from freshroute.files.disk import write_bytes
from freshroute.files.places import Area
from freshroute.model.data.problems import InputError
from freshroute.model.data.roads import Point, point_of
from freshroute.model.data.sites import Customer, Plant
from freshroute.roads.addresses.index import Place
from freshroute.roads.addresses.towns import rough_points
from freshroute.roads.areas import WORLD, around, covers, km_across
from freshroute.roads.regions import store
from freshroute.roads.regions.extract import Extract
from freshroute.roads.regions.store import Region
from freshroute.roads.work import DISK_FULL, Watch, run_children
from freshroute.solver.processes.children import ChildJob
from freshroute.text.translation import tr

MOST_BYTES_TAKEN_WHOLE = 20 * 2**20

_CUTTING = "freshroute.roads.regions.cutting"
_LEAST_MARGIN_KM, _MARGIN_SHARE = 10.0, 0.2  # the best road between two sites may swing wide of them
# Its threads replace tiles that others are reading. Windows refuses that, and the builder then crashes.
_MOST_BUILDERS = 1 if sys.platform == "win32" else 4
_LOG = "builder.log"
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")
_HALF_TIME_TICKS = 50


def region_for(extract: Extract, sites: Sequence[Plant | Customer], watch: Watch) -> Region:
    """From the cache if it is there. A large extract is cut to the sites' surroundings."""
    points = _whereabouts(extract, sites, watch.part(0, 0.15)) if extract.size > MOST_BYTES_TAKEN_WHOLE else []
    if region := prepared_region(extract.stamp, points):
        return region
    return prepare(extract, around(points, _margin(points)) if points else WORLD, watch.part(0.15, 1))


def prepare(extract: Extract, area: Area, watch: Watch) -> Region:
    try:
        with store.draft_folder() as draft:
            job = ChildJob(_CUTTING, "cut", (extract, area, draft))
            bounds: Area | None = run_children([job], watch.part(0, 0.7, tr("Reading the map")))[0]
            if bounds is None:
                cause = (
                    tr("has no roads around the sites. Is it the map of another region?")
                    if area != WORLD
                    else tr("has no roads")
                )
                raise InputError(cause, str(extract.path))
            _build_tiles(draft, watch.part(0.7, 1, tr("Preparing the roads")))
            return store.publish(draft, extract.stamp, extract.path, area, bounds)
    except OSError as error:
        cause = tr(
            "The map cannot be prepared in {regions_folder}: {strerror}",
            regions_folder=store.regions_folder(),
            strerror=error.strerror,
        )
        raise InputError(DISK_FULL if error.errno == errno.ENOSPC else cause) from error


def prepared_region(stamp: str, points: Sequence[Point]) -> Region | None:
    """One that reaches well beyond these points; without any, one of the whole extract."""
    needed = around(points, _margin(points) / 2) if points else WORLD
    return next((store.note_use(r) for r in store.prepared_regions(stamp) if covers(r.area, needed)), None)


def _margin(points: Sequence[Point]) -> float:
    return max(_LEAST_MARGIN_KM, _MARGIN_SHARE * km_across(around(points, 0)))


def _whereabouts(extract: Extract, sites: Sequence[Plant | Customer], watch: Watch) -> list[Point]:
    """Without the sites that lie far outside the extract, which would only make the cut take all of it."""
    known = [point for site in sites if (point := point_of(site))]
    if len(known) == len(sites) and km_across(around(known, 0)) < 10 * _LEAST_MARGIN_KM:
        return known
    places = _places_in(extract, watch)
    within = around([place.point for place in places], 2 * _LEAST_MARGIN_KM) if places else WORLD
    return rough_points(sites, places, within)


def _places_in(extract: Extract, watch: Watch) -> list[Place]:
    path = store.regions_folder() / f"places-{extract.stamp}.json"
    with suppress(OSError, ValueError, TypeError):
        return [Place(name, (north, east), reach) for name, (north, east), reach in json.loads(path.read_bytes())]
    job = ChildJob(_CUTTING, "list_places", (extract,))
    places: list[Place] = run_children([job], watch.part(0, 1, tr("Looking for the sites' towns")))[0]
    with suppress(InputError, OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(path, json.dumps(places).encode("ascii"))
    return places


def _build_tiles(folder: Path, watch: Watch) -> None:
    """Run from its own folder with plain names, as the builder garbles others on Windows."""
    spec = find_spec("valhalla")
    assert spec
    assert spec.origin
    package = Path(spec.origin).parent
    builder = next((package / "bin").glob("valhalla_build_tiles*"))
    libraries = [*map(str, package.parent.glob("pyvalhalla*.libs")), os.environ.get("PATH", "")]
    threads = str(min(_MOST_BUILDERS, os.cpu_count() or 1))
    with (folder / _LOG).open("wb") as log:
        process = subprocess.Popen(
            [builder, "--config", store.ENGINE_SETTINGS, "--concurrency", threads, store.ROADS],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            env={**os.environ, "PATH": os.pathsep.join(libraries)},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    try:
        ticks = 0
        while process.poll() is None:
            watch.report(ticks / (ticks + _HALF_TIME_TICKS))  # the builder does not say how far it is
            ticks += 1
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.2)
    finally:
        process.kill()
        process.wait()
    if process.returncode or not any((folder / store.TILES).rglob("*.gph")):
        watch.report(1)  # Ctrl+C reaches the builder too
        said = _COLOURS.sub("", (folder / _LOG).read_text(encoding="utf-8", errors="replace")).strip().splitlines()[-1:]
        raise InputError(
            tr(
                "The roads could not be prepared (status {returncode}). {choices}",
                returncode=process.returncode,
                choices="".join(said),
            ).strip()
        )
