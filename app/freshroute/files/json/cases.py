"""A case as JSON data, both ways."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from freshroute.files.json.roads import roads_from_json, roads_to_json
from freshroute.files.json.values import Json, JsonReader, given, require_known_format, to_json, within
from freshroute.model.data.by_product import ByProduct, Row
from freshroute.model.data.case import MATRICES, ROW_TABLES, SINGLE_TABLES, Case, Matrix, format_of
from freshroute.model.data.fields import Kind, fields_of
from freshroute.model.data.fuzzy import ZERO
from freshroute.model.data.period import Period
from freshroute.model.data.problems import MOST_PROBLEMS, InputError, Problem
from freshroute.model.data.products import Line, Product
from freshroute.model.data.sites import Customer, PeriodChange
from freshroute.model.data.trucks import FleetChange, Truck, Vehicle
from freshroute.model.validation.mistakes import MOST_ROWS, each_case_problem, keeps_from_opening
from freshroute.text.translation import tr

_STOCK_KEYS = ("opening_stock", "safety_stock")
_CHANGE_KEYS = ("closed", "window", "waiting_cost", "lateness_cost")


def case_from_json(data: Any, *, extra_keys: Iterable[str] = (), allow_mistakes: bool = False) -> Case:
    """Raises `InputError` with every mistake.

    With `allow_mistakes`, only what a `Case` cannot hold is refused, so that a draft opens and can be mended.
    """
    require_known_format(data, "case")
    if "production" in data and "routes" in data and "customers" not in data:
        raise InputError(tr("is a plan, not a case"))
    reader = JsonReader()
    top = Problem("")
    values = _values(
        reader,
        Case,
        data,
        top,
        ("format", "assumed", "product", "roads", *ROW_TABLES, *SINGLE_TABLES, *MATRICES, *extra_keys),
    )
    assumed = Problem("", "assumed")
    names = reader.items(given(data, "assumed", []), assumed)
    values["assumed"] = tuple(reader.typed(Kind.TEXT, name, assumed, "") for name in names)
    products = _products(reader, data)
    only = products[0].name if len(products) == 1 else None
    for table, record_type in SINGLE_TABLES.items():
        values[table] = record_type(
            **_values(reader, record_type, given(data, table, {}), Problem("", table), (), only)
        )
    values |= {"product": products[0], "other_products": products[1:]}
    for table, read in (
        ("periods", _period),
        ("lines", _line),
        ("customers", partial(_customer, only=only)),
        ("trucks", _truck),
    ):
        rows = given(data, table, []) if table == "lines" else data.get(table)
        values[table] = tuple(read(reader, raw, place) for raw, place in reader.rows(rows, table, MOST_ROWS[table]))
    for table in MATRICES:
        values[table] = _matrix(reader, data.get(table), table)
    values["roads"] = roads_from_json(reader, data.get("roads"))
    nothing = (0.0,) * len(values["periods"])
    values["customers"] = tuple(
        replace(c, demand=nothing) if only and c.demand == {} else c for c in values["customers"]
    )
    case = Case(**values)
    if reader.problems or not allow_mistakes:
        unreadable = {(problem.table, problem.row, problem.field, problem.column) for problem in reader.problems}
        found = filter(keeps_from_opening, each_case_problem(case))
        further = (p for p in found if (p.table, p.row, p.field, p.column) not in unreadable)
        if problems := [*reader.problems, *islice(further, MOST_PROBLEMS)]:
            raise InputError(problems)
    return case


def _values(
    reader: JsonReader,
    record_type: type,
    raw: Any,
    place: Problem,
    other_keys: Iterable[str] = (),
    only: str | None = None,
) -> Json:
    """`only` names the case's product if it has just one."""
    fields = fields_of(record_type)
    record = reader.mapping(raw, place, [*(field.name for field in fields), *other_keys])
    values = {field.name: reader.field(field, record, place) for field in fields if field.name not in _STOCK_KEYS}
    for key in (field.name for field in fields if field.name in _STOCK_KEYS):
        read = partial(_stock, reader, by_age=key == "opening_stock")
        values[key] = _by_product(given(record, key, 0), within(place, key), read, only) or 0.0
    return values


def _by_product(raw: Any, place: Problem, read: Callable[[Any, Problem], Any], only: str | None) -> Any:
    if not isinstance(raw, dict):
        return read(raw, place)
    parts = {name: read(part, within(place, name)) for name, part in raw.items()}
    return parts[only] if only is not None and list(parts) == [only] else ByProduct(parts)


def _stock(reader: JsonReader, raw: Any, place: Problem, by_age: bool) -> float | Row:
    if by_age and isinstance(raw, list):
        return (sum(row) if len(row := reader.numbers(raw, place)) < 2 else row) or 0.0
    return float(reader.typed(Kind.NUMBER, raw, place, 0.0))


def _products(reader: JsonReader, data: Json) -> tuple[Product, ...]:
    if data.get("products") is None:
        return (Product(**_values(reader, Product, given(data, "product", {}), Problem("", "product"))),)
    if data.get("product") is not None:
        reader.complain(Problem("", "product"), tr("cannot stand beside 'products', which takes its place"))
    rows = reader.rows(data["products"], "products", MOST_ROWS["products"])
    if not (products := tuple(Product(**_values(reader, Product, raw, place)) for raw, place in rows)):
        reader.complain(Problem("", "products"), tr("needs at least one row"))
    return products or (Product(),)


def _period(reader: JsonReader, raw: Any, place: Problem) -> Period:
    return Period(**_values(reader, Period, raw, place))


def _line(reader: JsonReader, raw: Any, place: Problem) -> Line:
    values = _values(reader, Line, raw, place, ("hours",))
    return Line(**values, hours=reader.numbers(_record(raw).get("hours"), within(place, "hours")))


def _customer(reader: JsonReader, raw: Any, place: Problem, only: str | None) -> Customer:
    values = _values(reader, Customer, raw, place, ("demand", "by_period", "by_weekday"), only)
    values["demand"] = _by_product(_record(raw).get("demand"), within(place, "demand"), reader.numbers, only)
    values["by_weekday"] = tuple(_change(reader, *entry, False) for entry in _entries(reader, raw, place, "by_weekday"))
    shuts = values["weekdays"] is not None or values["holidays"] or any(day.closed for day in values["by_weekday"])
    changes = tuple(_change(reader, *entry, bool(shuts)) for entry in _entries(reader, raw, place, "by_period"))
    return Customer(**values, by_period=changes)


def _truck(reader: JsonReader, raw: Any, place: Problem) -> Truck:
    values, changes, vehicles = _values(reader, Truck, raw, place, ("by_period", "vehicles")), [], []
    for period, change, at in _entries(reader, raw, place, "by_period"):
        record = reader.mapping(change, at, ("count", "off"))
        count = reader.typed(Kind.INTEGER, given(record, "count", values["count"]), within(at, "count"), 0)
        off = reader.typed(Kind.NAMES, given(record, "off", []), within(at, "off"), ())
        changes.append(FleetChange(period, count, off))
    at = within(place, "vehicles")
    for item in reader.items(given(_record(raw), "vehicles", []), at):
        vehicle = reader.mapping(item, at, Vehicle._fields)
        vehicles.append(Vehicle(*(reader.typed(Kind.TEXT, given(vehicle, key, ""), at, "") for key in Vehicle._fields)))
    return Truck(**values, by_period=tuple(changes), vehicles=tuple(vehicles))


def _record(raw: Any) -> Json:
    return raw if isinstance(raw, dict) else {}


def _entries(reader: JsonReader, raw: Any, place: Problem, key: str) -> list[tuple[str, Any, Problem]]:
    entries = reader.mapping(given(_record(raw), key, {}), place := within(place, key))
    reader.require_at_most(MOST_ROWS["periods"], len(entries), place, tr("periods"))
    return [(name, item, within(place, name)) for name, item in entries.items()]


def _change(reader: JsonReader, period: str, raw: Any, place: Problem, may_open: bool) -> PeriodChange:
    record = reader.mapping(raw, place, _CHANGE_KEYS)
    values = {f.name: reader.field(f, record, place) for f in fields_of(PeriodChange) if f.name in _CHANGE_KEYS}
    # Here null does not mean "as usual": it lifts the window or the cost.
    lifted = {key for key, value in record.items() if value is None}
    values |= dict.fromkeys(lifted & {"waiting_cost", "lateness_cost"}, ZERO)
    opened = may_open and "closed" in record and not values["closed"]
    return PeriodChange(period=period, any_time="window" in lifted, opened=opened, **values)


def _matrix(reader: JsonReader, raw: Any, table: str) -> Matrix | None:
    if raw is None or raw == []:
        return None
    return tuple(reader.numbers(row, place) for row, place in reader.rows(raw, table, MOST_ROWS["customers"] + 1))


def case_to_json(case: Case) -> Json:
    """Keys at their default are left out."""
    version = format_of(case)
    data: Json = {"format": version, **_changed(case)}
    if case.assumed:
        data["assumed"] = list(case.assumed)
    data["periods"] = [_changed(period) for period in case.periods]
    if version == 1:
        data["product"] = _changed(case.product)
    else:
        data["products"] = [{"name": product.name} | _changed(product) for product in case.products]
    if case.lines:
        data["lines"] = [_changed(line) | {"hours": to_json(line.hours)} for line in case.lines]
    data |= {table: _changed(getattr(case, table)) for table in SINGLE_TABLES}
    data["customers"] = [_customer_to_json(customer) for customer in case.customers]
    for site in (data["plant"], *data["customers"]) if version > 1 else ():
        for key in (key for key in ("demand", *_STOCK_KEYS) if not isinstance(site.get(key, {}), dict)):
            site[key] = {case.product.name: site[key]}
    data["trucks"] = [_truck_to_json(truck) for truck in case.trucks]
    data |= {table: to_json(getattr(case, table)) for table in MATRICES}
    return data | ({"roads": roads_to_json(case.roads)} if case.roads else {})


def _changed(record: Any) -> Json:
    values = ((field, getattr(record, field.name)) for field in fields_of(type(record)))
    return {field.name: to_json(value) for field, value in values if value != field.default}


def _customer_to_json(customer: Customer) -> Json:
    data = _changed(customer) | {"demand": to_json(customer.demand)}
    for key, changes in (("by_period", customer.by_period), ("by_weekday", customer.by_weekday)):
        if changes:
            data[key] = {change.period: _change_to_json(change) for change in changes}
    return data


def _change_to_json(change: PeriodChange) -> Json:
    data = {"closed": False} if change.opened else {}
    data |= {key: value for key, value in _changed(change).items() if key in _CHANGE_KEYS}
    return {**data, "window": None} if change.any_time else data


def _truck_to_json(truck: Truck) -> Json:
    data = _changed(truck) | {"cost_per_km": to_json(truck.cost_per_km)}
    if truck.by_period:
        data["by_period"] = {
            period: {"count": count} | ({"off": list(off)} if off else {}) for period, count, off in truck.by_period
        }
    return data | ({"vehicles": [vehicle._asdict() for vehicle in truck.vehicles]} if truck.vehicles else {})
