"""A plan as JSON data, both ways."""

from collections import Counter
from dataclasses import replace
from typing import Any

from freshroute.files.json.values import (
    FORMAT,
    Json,
    JsonReader,
    given,
    is_number,
    require_known_format,
    to_json,
    within,
)
from freshroute.model.data.fields import Kind
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.problems import MOST_PROBLEMS, InputError, Problem, suggestion
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.mistakes import MOST_ROWS, MOST_STOPS, MOST_TRIPS, MOST_TRIPS_PER_PERIOD

_TOTALS = ("robust_cost", "expected_cost", "worst_case_cost", "freshness")
_LOCKS = ("locked_lots", "locked_periods")


def plan_from_json(data: Any) -> Plan:
    """Reads a plan, or the recommended one of a set. Raises `InputError` with every mistake."""
    require_known_format(data, "plan")
    if "plans" in data:
        return _recommended(data)
    return _plan(data)


def _plan(data: Json) -> Plan:
    if "customers" in data and "production" not in data:
        raise InputError("is a case, not a plan")
    reader = JsonReader()
    reader.mapping(data, Problem(""), ("format", "production", "routes", "totals", "lower_bound", *_LOCKS))
    totals = reader.mapping(given(data, "totals", {}), Problem("", "totals"))
    # Another program may state more totals than are checked; a misspelt one must not escape its check.
    for key in list(totals)[:MOST_PROBLEMS]:
        if key not in _TOTALS and (hint := suggestion(key, _TOTALS, cutoff=0.85)):
            reader.complain(Problem("", "totals", field=key), f"unknown key{hint}")
    _require_sane_size(reader, data.get("routes"))
    plan = Plan(
        production=reader.numbers(data.get("production"), Problem("", "production")),
        routes=tuple(
            _route(reader, raw, place) for raw, place in reader.rows(data.get("routes"), "routes", MOST_TRIPS)
        ),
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


def _recommended(data: Json) -> Plan:
    reader = JsonReader()
    reader.mapping(data, Problem(""), ("format", "plans", "recommended"))
    plans, index = data["plans"], given(data, "recommended", 0)
    if not isinstance(plans, list) or not plans:
        reader.complain(Problem("", "plans"), "must be a list in [ ] of at least one plan")
    elif type(index) is not int or not 0 <= index < len(plans):
        reader.complain(Problem("", "recommended"), "must be the position of one of the plans, counted from 0")
    if reader.problems:
        raise InputError(reader.problems)
    try:
        require_known_format(plans[index], "plan")
        return _plan(plans[index])
    except InputError as error:
        raise InputError(Problem(str(problem), "plans", index) for problem in error.problems) from error


def _require_sane_size(reader: JsonReader, raw: Any) -> None:
    routes = [route for route in raw if isinstance(route, dict)] if isinstance(raw, list) else []
    place = Problem("", "routes")
    periods = Counter(route["period"] for route in routes if isinstance(route.get("period"), str))
    for period, trips in periods.most_common(1):
        reader.require_at_most(MOST_TRIPS_PER_PERIOD, trips, place, f"trips in '{period}'")
    stops = sum(len(route["stops"]) for route in routes if isinstance(route.get("stops"), list))
    reader.require_at_most(MOST_STOPS, stops, place, "stops")


def _required(reader: JsonReader, kind: Kind, record: Json, key: str, place: Problem) -> Any:
    if record.get(key) is None:
        reader.complain(within(place, key), "is missing")
    return _optional(reader, kind, record, key, place)


def _optional(reader: JsonReader, kind: Kind, record: Json, key: str, place: Problem) -> Any:
    return None if record.get(key) is None else reader.typed(kind, record[key], within(place, key), None)


def _names(reader: JsonReader, data: Json, key: str) -> frozenset[str]:
    place = Problem("", key)
    return frozenset(reader.typed(Kind.TEXT, name, place, "") for name in reader.items(given(data, key, []), place))


def _route(reader: JsonReader, raw: Any, place: Problem) -> Route:
    record = reader.mapping(raw, place, ("period", "truck", "departure", "stops", "locked"))
    stops = reader.items(record.get("stops"), within(place, "stops"))
    reader.require_at_most(MOST_ROWS["customers"], len(stops), place, "stops")
    return Route(
        period=_required(reader, Kind.TEXT, record, "period", place),
        truck=_required(reader, Kind.TEXT, record, "truck", place),
        departure=_optional(reader, Kind.CLOCK, record, "departure", place),
        stops=tuple(_stop(reader, stop, place, number) for number, stop in enumerate(stops, 1)),
        locked=bool(_optional(reader, Kind.FLAG, record, "locked", place)),
    )


def _stop(reader: JsonReader, raw: Any, route: Problem, number: int) -> Stop:
    match raw:  # a plan may have a million stops, so a sound one is spared the rest
        case {"customer": str(name), "quantity": int(q) | float(q)} if len(raw) == 2 and is_number(q):
            return Stop(name, float(q))
    place = replace(route, field=f"stop {number}")
    record = reader.mapping(raw, place, Stop._fields)
    return Stop(
        _required(reader, Kind.TEXT, record, "customer", place),
        _required(reader, Kind.NUMBER, record, "quantity", place),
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
