"""A plan as JSON data, both ways."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from freshroute.files.json.values import (
    Json,
    JsonReader,
    given,
    is_number,
    require_known_format,
    to_json,
    within,
)
from freshroute.model.data.by_product import ByProduct, Rows
from freshroute.model.data.fields import Kind
from freshroute.model.data.plan import Goods, Plan, Route, Stop
from freshroute.model.data.problems import MOST_PROBLEMS, InputError, Problem, suggestion
from freshroute.model.data.products import UNNAMED_PRODUCT
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.mistakes import MOST_ROWS, MOST_STOPS, MOST_TRIPS, MOST_TRIPS_PER_PERIOD
from freshroute.text.translation import tr

_TOTALS = ("robust_cost", "expected_cost", "worst_case_cost", "freshness")
_RELOAD = {"reload": True}
_LOCKS = ("locked_lots", "locked_periods")


def plan_from_json(data: Any) -> Plan:
    """Reads a plan, or the recommended one of a set. Raises `InputError` with every mistake."""
    require_known_format(data, "plan")
    if "plans" in data:
        return _recommended(data)
    return _plan(data)


def _plan(data: Json) -> Plan:
    if "customers" in data and "production" not in data:
        raise InputError(tr("is a case, not a plan"))
    reader = JsonReader()
    reader.mapping(data, Problem(""), ("format", "production", "routes", "totals", "lower_bound", *_LOCKS))
    totals = reader.mapping(given(data, "totals", {}), Problem("", "totals"))
    # Another program may state more totals than are checked; a misspelt one must not escape its check.
    for key in list(totals)[:MOST_PROBLEMS]:
        if key not in _TOTALS and (hint := suggestion(key, _TOTALS, cutoff=0.85)):
            reader.complain(Problem("", "totals", field=key), tr("unknown key{hint}", hint=hint))
    _require_sane_size(reader, data.get("routes"))
    product, production = _production(reader, data.get("production"))
    only = None if isinstance(production, Mapping) else product
    plan = Plan(
        production=production,
        product="" if product == UNNAMED_PRODUCT else product,
        routes=tuple(
            _route(reader, raw, place, only) for raw, place in reader.rows(data.get("routes"), "routes", MOST_TRIPS)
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


def _production(reader: JsonReader, raw: Any) -> tuple[str, Rows]:
    """The lots of one product are kept plain, beside its name."""
    place = Problem("", "production")
    if not isinstance(raw, dict):
        return UNNAMED_PRODUCT, reader.numbers(raw, place)
    reader.require_at_most(MOST_ROWS["products"], len(raw), place, tr("products"))
    lots = {name: reader.numbers(row, within(place, name)) for name, row in raw.items()}
    return next(iter(lots.items())) if len(lots) == 1 else (UNNAMED_PRODUCT, ByProduct(lots))


def _recommended(data: Json) -> Plan:
    reader = JsonReader()
    reader.mapping(data, Problem(""), ("format", "plans", "recommended"))
    plans, index = data["plans"], given(data, "recommended", 0)
    if not isinstance(plans, list) or not plans:
        reader.complain(Problem("", "plans"), tr("must be a list in [ ] of at least one plan"))
    elif type(index) is not int or not 0 <= index < len(plans):
        reader.complain(Problem("", "recommended"), tr("must be the position of one of the plans, counted from 0"))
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
        reader.require_at_most(MOST_TRIPS_PER_PERIOD, trips, place, tr("trips in '{period}'", period=period))
    stops = sum(len(route["stops"]) for route in routes if isinstance(route.get("stops"), list))
    reader.require_at_most(MOST_STOPS, stops, place, tr("stops"))


def _required(reader: JsonReader, kind: Kind, record: Json, key: str, place: Problem) -> Any:
    if record.get(key) is None:
        reader.complain(within(place, key), tr("is missing"))
    return _optional(reader, kind, record, key, place)


def _optional(reader: JsonReader, kind: Kind, record: Json, key: str, place: Problem) -> Any:
    return None if record.get(key) is None else reader.typed(kind, record[key], within(place, key), None)


def _names(reader: JsonReader, data: Json, key: str) -> frozenset[str]:
    place = Problem("", key)
    return frozenset(reader.typed(Kind.TEXT, name, place, "") for name in reader.items(given(data, key, []), place))


def _route(reader: JsonReader, raw: Any, place: Problem, only: str | None) -> Route:
    record = reader.mapping(raw, place, ("period", "truck", "departure", "stops", "locked", "date", "vehicle"))
    stops = reader.items(record.get("stops"), within(place, tr("stops")))
    reader.require_at_most(MOST_ROWS["customers"], len(stops), place, tr("stops"))
    return Route(
        period=_required(reader, Kind.TEXT, record, "period", place),
        truck=_required(reader, Kind.TEXT, record, "truck", place),
        departure=_optional(reader, Kind.CLOCK, record, "departure", place),
        stops=tuple(_stops(reader, stops, place, only)),
        date=_optional(reader, Kind.DATE, record, "date", place),
        vehicle=_optional(reader, Kind.TEXT, record, "vehicle", place),
        locked=bool(_optional(reader, Kind.FLAG, record, "locked", place)),
    )


def _stops(reader: JsonReader, items: list[Any], route: Problem, only: str | None) -> Iterator[Stop]:
    reloaded = False
    for number, raw in enumerate(items, 1):
        if raw != _RELOAD:
            stop = _stop(reader, raw, route, number, only)
            yield stop._replace(after_reload=True) if reloaded else stop
        elif reloaded or number == len(items):
            reader.complain(
                replace(route, field=tr("stop {number}", number=number)), tr("is a reload that no stop follows")
            )
        reloaded = raw == _RELOAD


def _goods(reader: JsonReader, raw: Any, place: Problem) -> Goods:
    match raw:
        case {"product": str(name), "quantity": q, **rest} if is_number(q) and rest.keys() <= {"age"}:
            if type(age := rest.get("age", 0)) is int:
                return Goods(name, float(q), age)
    record = reader.mapping(raw, place, Goods._fields)
    return Goods(
        _required(reader, Kind.TEXT, record, "product", place),
        _required(reader, Kind.NUMBER, record, "quantity", place) or 0.0,
        _optional(reader, Kind.INTEGER, record, "age", place) or 0,
    )


def _stop(reader: JsonReader, raw: Any, route: Problem, number: int, only: str | None) -> Stop:
    match raw:  # a plan may have a million stops, so a sound one is spared the rest
        case {"customer": str(name), "quantity": int(q) | float(q)} if len(raw) == 2 and is_number(q):
            return Stop(name, float(q))
    place = replace(route, field=tr("stop {number}", number=number))
    record = reader.mapping(
        raw, place, ("customer", "goods" if isinstance(raw, dict) and "goods" in raw else "quantity")
    )
    customer = _required(reader, Kind.TEXT, record, "customer", place)
    if "goods" not in record:
        return Stop(customer, _required(reader, Kind.NUMBER, record, "quantity", place))
    goods = tuple(_goods(reader, line, place) for line in reader.items(record["goods"], within(place, "goods")))
    plain = len(goods) == 1 and (goods[0].product, goods[0].age) == (only, 0)
    return Stop(customer, goods[0].quantity) if plain else Stop(customer, goods=goods)


def plan_to_json(plan: Plan, evaluation: Evaluation | None = None) -> Json:
    """Totals are written only from an evaluation, never carried over from another file."""
    stops = (stop for route in plan.routes for stop in route.stops)
    newer = plan.product or isinstance(plan.production, Mapping) or any(s.goods or s.after_reload for s in stops)
    first = evaluation.flows[0].product.name if evaluation and evaluation.flows else UNNAMED_PRODUCT
    product = (plan.product or first) if newer else None
    lots = {product: plan.production} if product and not isinstance(plan.production, Mapping) else plan.production
    data: Json = {
        "format": 2 if newer else 1,
        "production": to_json(lots),
        "routes": [_route_to_json(route, product) for route in plan.routes],
    }
    if evaluation is not None:
        data["totals"] = {name: getattr(evaluation, name) for name in _TOTALS}
    data["lower_bound"] = plan.lower_bound
    return data | {key: sorted(getattr(plan, key)) for key in _LOCKS if getattr(plan, key)}


def _route_to_json(route: Route, product: str | None) -> Json:
    """`product` is what a stop without goods gets; None in format 1, where a date and a vehicle are added keys."""
    data: Json = {"period": route.period, "truck": route.truck}
    data |= {
        key: to_json(value) for key in ("departure", "date", "vehicle") if (value := getattr(route, key)) is not None
    }
    data["stops"] = []
    for stop in route.stops:
        data["stops"] += [dict(_RELOAD)] * stop.after_reload
        if product is None:
            data["stops"].append({"customer": stop.customer, "quantity": to_json(stop.quantity)})
        else:
            goods = [
                {"product": name, "quantity": to_json(quantity)} | ({"age": age} if age else {})
                for name, quantity, age in stop.goods or [Goods(product, stop.quantity)]
            ]
            data["stops"].append({"customer": stop.customer, "goods": goods})
    return data | ({"locked": True} if route.locked else {})
