"""A case's `roads` as JSON data, both ways."""

import base64
import zlib
from typing import Any, get_args

from freshroute.files.json.values import Json, JsonReader, is_number
from freshroute.model.data.problems import Problem
from freshroute.model.data.roads import (
    LEAST_TIME_FACTOR,
    MOST_TIME_FACTOR,
    Match,
    MeasuredSite,
    Placing,
    Point,
    Precision,
    Roads,
    TruckSize,
)
from freshroute.text.translation import tr

_PACKED = ("legs", "shapes", "streets")


def roads_to_json(roads: Roads) -> Json:
    return {
        "extract": roads.extract,
        "extract_name": roads.extract_name,
        "time_factor": roads.time_factor,
        "truck": roads.truck and roads.truck._asdict(),
        "placings": [
            placing._asdict() | {"matches": [_listed(match._asdict()) for match in placing.matches]}
            for placing in roads.placings
        ],
        "sites": [_listed(site._asdict()) for site in roads.sites],
    } | {name: base64.b64encode(getattr(roads, f"packed_{name}")).decode("ascii") for name in _PACKED}


def roads_from_json(reader: JsonReader, raw: Any) -> Roads | None:
    if raw is None:
        return None
    try:
        return _roads(raw)
    except (KeyError, TypeError, ValueError, zlib.error):
        reader.complain(Problem("", "roads"), tr("is damaged. Remove this key, and work out the roads again"))
        return None


def _listed(record: Json) -> Json:
    return record | {"point": list(record["point"])}


def _roads(raw: Any) -> Roads:
    shapes, streets = (base64.b64decode(raw[name], validate=True) for name in ("shapes", "streets"))
    roads = Roads(
        extract=_text(raw["extract"]),
        extract_name=_text(raw["extract_name"]),
        time_factor=_number(raw["time_factor"], LEAST_TIME_FACTOR, MOST_TIME_FACTOR),
        truck=raw["truck"] and TruckSize(*(_number(raw["truck"][key], 0, 1000) for key in TruckSize._fields)),
        placings=tuple(
            Placing(_text(each["address"]), tuple(map(_match, each["matches"])), _text(each["doubt"]))
            for each in raw["placings"]
        ),
        sites=tuple(
            MeasuredSite(
                _text(each["name"]), _point(each["point"]), int(_number(each["reach"], 0, 1e4)), _text(each["trouble"])
            )
            for each in raw["sites"]
        ),
        packed_legs=base64.b64decode(raw["legs"], validate=True),
        packed_shapes=shapes,
        packed_streets=streets,
    )
    roads.legs()
    return roads


def _match(raw: Any) -> Match:
    if raw["precision"] not in get_args(Precision):
        raise ValueError
    return Match(_text(raw["label"]), _point(raw["point"]), raw["precision"])


def _point(raw: Any) -> Point:
    latitude, longitude = raw
    return _number(latitude, -90, 90), _number(longitude, -180, 180)


def _number(raw: Any, least: float, most: float) -> float:
    if not (is_number(raw) and least <= raw <= most):
        raise ValueError
    return float(raw)


def _text(raw: Any) -> str:
    if not isinstance(raw, str):
        raise TypeError
    return raw
