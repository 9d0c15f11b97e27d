"""Valhalla's settings, which lie in each region's folder. Only child processes import this."""

import json
from pathlib import Path
from typing import Any

from valhalla import valhalla_build_config

from freshroute.roads.regions.store import ENGINE_SETTINGS, TILES

_WIDEST_SEARCH_METRES = 5000


def write_settings(folder: Path) -> None:
    settings = _without_options(valhalla_build_config.config)
    graph = settings["mjolnir"]
    for name in (
        "tile_extract",
        "traffic_extract",
        "admin",
        "landmarks",
        "timezone",
        "transit_dir",
        "transit_feeds_dir",
    ):
        graph.pop(name, None)
    graph |= {"tile_dir": TILES, "tile_extract": "", "shortcuts": False, "max_cache_size": 400 * 2**20}
    graph["data_processing"]["use_admin_db"] = False
    # The default way of finding a table takes many gigabytes for 200 sites.
    settings["thor"]["source_to_target_algorithm"] = "timedistancematrix"
    limits = settings["service_limits"]
    limits["truck"] |= {
        "max_distance": 1e8,
        "max_matrix_distance": 5e6,
        "max_matrix_location_pairs": 10**7,
        "max_locations": 10**4,
    }
    limits["max_radius"] = _WIDEST_SEARCH_METRES
    (folder / ENGINE_SETTINGS).write_text(json.dumps(settings), encoding="ascii")


def _without_options(settings: dict[str, Any]) -> dict[str, Any]:
    """The defaults, less the entries that only describe an option."""
    return {
        name: _without_options(value) if isinstance(value, dict) else value
        for name, value in settings.items()
        if isinstance(value, dict | list | str | int | float)
    }
