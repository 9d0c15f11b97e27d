"""A plan as JSON data, both ways."""

from dataclasses import replace
from typing import Any

from freshroute.files.json_values import FORMAT, Json, JsonReader, require_known_format, to_json, within
from freshroute.model.evaluation import Evaluation
from freshroute.model.fields import Kind
from freshroute.model.plan import Plan, Route, Stop
from freshroute.model.problems import InputError, Problem

_TOTALS = ("robust_cost", "expected_cost", "worst_case_cost", "freshness")
_LOCKS = ("locked_lots", "locked_periods")


def plan_from_json(data: Any) -> Plan:
    """Reads a plan, or the recommended one of a set. Raises `InputError` with every mistake."""
    require_known_format(data, "plan")
    if "plans" in data:
        return plan_from_json(_recommended(data))
    if "customers" in data and "production" not in data:
        raise InputError("is a case, not a plan")
    reader = JsonReader()
    reader.mapping(data, Problem(""), ("format", "production", "routes", "totals", "lower_bound", *_LOCKS))
    totals = reader.mapping(data.get("totals") or {}, Problem("", "totals"))
    plan = Plan(
        production=reader.numbers(data.get("production"), Problem("", "production")),
        routes=tuple(_route(reader, raw, place) for raw, place in reader.rows(data.get("routes"), "routes")),
        lower_bound=_optional(reader, Kind.NUMBER, data, "lower_bound", Problem("")),
        locked_lots=_names(reader, data, "locked_lots"),
        locked_periods=_names(reader, data, "locked_periods"),
        stated_totals=tuple(
            (name, reader.typed(Kind.NUMBER, totals[name], Problem("", "totals", field=name), 0.0))
            for name in _TOTALS
            if name in totals
        ),
    )
    if reader.problems:
        raise InputError(reader.problems)
    return plan


def _recommended(data: Json) -> Any:
    plans, index = data["plans"], data.get("recommended") or 0
    if not isinstance(plans, list) or type(index) is not int or not 0 <= index < len(plans):
        raise InputError([Problem("must be the position of one of the plans, counted from 0", field="recommended")])
    return plans[index]


def _optional(reader: JsonReader, kind: Kind, record: Json, key: str, place: Problem) -> Any:
    return None if record.get(key) is None else reader.typed(kind, record[key], within(place, key), None)


def _names(reader: JsonReader, data: Json, key: str) -> frozenset[str]:
    place = Problem("", key)
    return frozenset(reader.typed(Kind.TEXT, name, place, "") for name in reader.items(data.get(key) or [], place))


def _route(reader: JsonReader, raw: Any, place: Problem) -> Route:
    record = reader.mapping(raw, place, ("period", "truck", "departure", "stops", "locked"))
    stops = reader.items(record.get("stops"), within(place, "stops"))
    return Route(
        period=reader.typed(Kind.TEXT, record.get("period"), within(place, "period"), ""),
        truck=reader.typed(Kind.TEXT, record.get("truck"), within(place, "truck"), ""),
        departure=_optional(reader, Kind.CLOCK, record, "departure", place),
        stops=tuple(
            _stop(reader, stop, replace(place, field=f"stop {number}")) for number, stop in enumerate(stops, 1)
        ),
        locked=bool(_optional(reader, Kind.FLAG, record, "locked", place)),
    )


def _stop(reader: JsonReader, raw: Any, place: Problem) -> Stop:
    record = reader.mapping(raw, place, Stop._fields)
    return Stop(
        reader.typed(Kind.TEXT, record.get("customer"), within(place, "customer"), ""),
        reader.typed(Kind.NUMBER, record.get("quantity"), within(place, "quantity"), 0.0),
    )


def plan_to_json(plan: Plan, evaluation: Evaluation | None = None) -> Json:
    """Totals are written only from an evaluation, never carried over from another file."""
    data: Json = {
        "format": FORMAT,
        "production": to_json(plan.production),
        "routes": [_route_to_json(route) for route in plan.routes],
    }
    if evaluation is not None:
        data["totals"] = {name: getattr(evaluation, name) for name in _TOTALS}
    data["lower_bound"] = plan.lower_bound
    return data | {key: sorted(getattr(plan, key)) for key in _LOCKS if getattr(plan, key)}


def _route_to_json(route: Route) -> Json:
    data: Json = {"period": route.period, "truck": route.truck}
    if route.departure is not None:
        data["departure"] = to_json(route.departure)
    data["stops"] = [{"customer": name, "quantity": to_json(quantity)} for name, quantity in route.stops]
    return data | ({"locked": True} if route.locked else {})
