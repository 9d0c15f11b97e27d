"""Prepared regions in the user's cache. A region appears whole or not at all."""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path

from freshroute import scratch
from freshroute.files.disk import make_folder
from freshroute.files.places import Area
from freshroute.files.replacing import patiently
from freshroute.locations import cache_folder

ADDRESSES, LINES, ROADS, TILES, ENGINE_SETTINGS = "addresses.db", "lines.npz", "roads.osm.pbf", "tiles", "engine.json"

_ABOUT = "region.json"
_LAYOUT = 1  # raised when prepared regions must be made again
_MOST_KEPT = 6


@dataclass(frozen=True)
class Region:
    """`area` is what was cut out of the extract at `source`, and `bounds` is how far its roads reach."""

    folder: Path
    stamp: str
    source: Path
    area: Area
    bounds: Area


def regions_folder() -> Path:
    return cache_folder() / "regions"


def prepared_regions(stamp: str | None = None) -> list[Region]:
    """Of one extract or of all, the last used first."""
    found = []
    for about in regions_folder().glob(f"region-*/{_ABOUT}"):
        with suppress(OSError, ValueError, KeyError, TypeError):
            data = json.loads(about.read_text(encoding="utf-8"))
            whole = all((about.parent / name).exists() for name in (ADDRESSES, LINES, TILES, ENGINE_SETTINGS))
            if whole and data["made_by"] == _maker() and stamp in (None, data["stamp"]):
                areas = Area(*data["area"]), Area(*data["bounds"])
                found.append((about.stat().st_mtime, Region(about.parent, data["stamp"], Path(data["source"]), *areas)))
    return [region for _, region in sorted(found, key=lambda entry: -entry[0])]


def note_use(region: Region) -> Region:
    with suppress(OSError):
        os.utime(region.folder / _ABOUT)
    return region


@contextmanager
def draft_folder() -> Iterator[Path]:
    """Gone after the block unless it was published. One left by a killed process goes the next time."""
    for left in regions_folder().glob("freshroute-*"):
        if scratch.has_lost_its_owner(left):
            shutil.rmtree(left, ignore_errors=True)
    draft = regions_folder() / scratch.owned_name()
    make_folder(draft)
    try:
        yield draft
    finally:
        with suppress(OSError):
            patiently(lambda: shutil.rmtree(draft))


def publish(draft: Path, stamp: str, source: Path, area: Area, bounds: Area) -> Region:
    for path in draft.iterdir():
        if path.name not in (ADDRESSES, LINES, TILES, ENGINE_SETTINGS):
            patiently(path.unlink)
    about = {"made_by": _maker(), "stamp": stamp, "source": str(source), "area": area, "bounds": bounds}
    (draft / _ABOUT).write_text(json.dumps(about), encoding="utf-8")
    folder = draft.with_name(f"region-{draft.name.rpartition('-')[2]}")
    patiently(lambda: draft.rename(folder))
    _remove_unused()
    return Region(folder, stamp, source, area, bounds)


def discard(folder: Path) -> None:
    with suppress(OSError):
        (folder / _ABOUT).unlink(missing_ok=True)  # first, so that what cannot be removed is never used
        shutil.rmtree(folder, ignore_errors=True)


def _remove_unused() -> None:
    def last_used(folder: Path) -> float:
        return (folder / _ABOUT).stat().st_mtime if (folder / _ABOUT).exists() else 0.0

    with suppress(OSError):
        for folder in sorted(regions_folder().glob("region-*"), key=last_used)[:-_MOST_KEPT]:
            discard(folder)


@cache
def _maker() -> str:
    """One engine cannot be trusted with another's tiles."""
    for package in ("pyvalhalla", "pyvalhalla-weekly"):
        with suppress(metadata.PackageNotFoundError):
            return f"{_LAYOUT} {metadata.version(package)}"
    return str(_LAYOUT)
