"""What OpenStreetMap's tags mean for trucks, addresses and the background map."""

from collections.abc import Mapping
from enum import IntEnum


class LineKind(IntEnum):
    """What a line on the background map shows. Cases store these numbers."""

    MOTORWAY = 0
    MAIN_ROAD = 1
    LINK_ROAD = 2
    STREET = 3
    LANE = 4
    RAILWAY = 5
    RIVER = 6
    LAKE = 7


NODE_KEYS = ("addr:housenumber", "place", "barrier", "highway", "ford", "maxheight", "maxweight")
WAY_KEYS = ("addr:housenumber", "highway", "route", "railway", "waterway", "natural")
# How far from its centre a place's addresses may lie, in km.
PLACE_REACH = {
    "city": 12.0,
    "town": 6.0,
    "municipality": 6.0,
    "borough": 4.0,
    "village": 3.0,
    "suburb": 2.5,
    "quarter": 1.5,
    "hamlet": 1.0,
}

_ROAD_KINDS = {
    **dict.fromkeys(("motorway", "trunk"), LineKind.MOTORWAY),
    **dict.fromkeys(("primary", "secondary"), LineKind.MAIN_ROAD),
    "tertiary": LineKind.LINK_ROAD,
    **dict.fromkeys(("unclassified", "residential", "living_street", "pedestrian", "road"), LineKind.STREET),
    **dict.fromkeys(("service", "track"), LineKind.LANE),
}
_MOTOR_KEYS = ("hgv", "goods", "motorcar", "motor_vehicle", "vehicle")
_ALLOWED = ("yes", "designated", "destination", "delivery", "permissive")
_WEIGHT_RATINGS = ("maxweight:hgv", "maxweightrating:hgv", "maxweightrating")
_OTHER_NAMES = ("alt_name", "official_name", "short_name", "old_name", "name:en")


def line_kind(tags: Mapping[str, str]) -> LineKind | None:
    if (road := tags.get("highway", "")).removesuffix("_link") in _ROAD_KINDS:
        return LineKind.LINK_ROAD if road.endswith("_link") else _ROAD_KINDS[road]
    if tags.get("tunnel", "no") != "no":
        return None
    if tags.get("railway") in ("rail", "narrow_gauge") and "service" not in tags:
        return LineKind.RAILWAY
    if tags.get("waterway") in ("river", "canal") or tags.get("natural") == "coastline":
        return LineKind.RIVER
    return LineKind.LAKE if tags.get("natural") == "water" or tags.get("waterway") == "riverbank" else None


def is_for_driving(tags: Mapping[str, str]) -> bool:
    """Leaving out footpaths makes the graph quicker to build and to search. The engine judges the rest."""
    if "highway" not in tags:
        return tags.get("route") in ("ferry", "shuttle_train")
    return tags["highway"].removesuffix("_link") in _ROAD_KINDS or any(tags.get(key) in _ALLOWED for key in _MOTOR_KEYS)


def for_the_engine(tags: Mapping[str, str]) -> dict[str, str]:
    """Valhalla ignores limits on a truck's permitted weight, so they become limits on its weight."""
    rating = next((tags[key] for key in _WEIGHT_RATINGS if key in tags), None)
    if rating is None or "maxweight" in tags:
        return dict(tags)
    exception = next((tags[f"{key}:conditional"] for key in _WEIGHT_RATINGS if f"{key}:conditional" in tags), None)
    return {**tags, "maxweight": rating} | ({"maxweight:conditional": exception} if exception else {})


def names_of(tags: Mapping[str, str]) -> list[str]:
    """The usual name first. Where two languages share a sign, as in "Rue Haute - Hoogstraat", each counts too."""
    if not (name := tags.get("name")):
        return []
    halves = [value for key, value in tags.items() if key.startswith("name:") and value in name]
    others = [part.strip() for key in _OTHER_NAMES if key in tags for part in tags[key].split(";")]
    return list(dict.fromkeys(filter(None, (name, *halves, *others))))
