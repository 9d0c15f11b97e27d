"""A case as JSON data, both ways."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

from freshroute.files.json.values import FORMAT, Json, JsonReader, given, require_known_format, to_json, within
from freshroute.model.data.case import MATRICES, ROW_TABLES, SINGLE_TABLES, Case, Customer, Matrix, PeriodChange
from freshroute.model.data.fields import Kind, fields_of
from freshroute.model.data.fuzzy import ZERO
from freshroute.model.data.problems import MOST_PROBLEMS, InputError, Problem
from freshroute.model.validation.mistakes import MOST_ROWS, each_case_problem

_CHANGE_KEYS = ("closed", "window", "waiting_cost", "lateness_cost")


def case_from_json(data: Any, *, extra_keys: Iterable[str] = (), allow_mistakes: bool = False) -> Case:
    """Raises `InputError` with every mistake.

    With `allow_mistakes`, only what a `Case` cannot hold is refused, so that a draft opens and can be mended.
    """
    require_known_format(data, "case")
    if "production" in data and "routes" in data and "customers" not in data:
        raise InputError("is a plan, not a case")
    reader = JsonReader()
    top = Problem("")
    values = _values(
        reader, Case, data, top, ("format", "assumed", *ROW_TABLES, *SINGLE_TABLES, *MATRICES, *extra_keys)
    )
    assumed = Problem("", "assumed")
    names = reader.items(given(data, "assumed", []), assumed)
    values["assumed"] = tuple(reader.typed(Kind.TEXT, name, assumed, "") for name in names)
    for table, record_type in SINGLE_TABLES.items():
        values[table] = record_type(**_values(reader, record_type, given(data, table, {}), Problem("", table)))
    for table, record_type in ROW_TABLES.items():
        values[table] = tuple(
            _customer(reader, raw, place)
            if record_type is Customer
            else record_type(**_values(reader, record_type, raw, place))
            for raw, place in reader.rows(data.get(table), table, MOST_ROWS[table])
        )
    for table in MATRICES:
        values[table] = _matrix(reader, data.get(table), table)
    case = Case(**values)
    if reader.problems or not allow_mistakes:
        unreadable = {(problem.table, problem.row, problem.field, problem.column) for problem in reader.problems}
        further = (p for p in each_case_problem(case) if (p.table, p.row, p.field, p.column) not in unreadable)
        if problems := [*reader.problems, *islice(further, MOST_PROBLEMS)]:
            raise InputError(problems)
    return case


def _values(reader: JsonReader, record_type: type, raw: Any, place: Problem, other_keys: Iterable[str] = ()) -> Json:
    fields = fields_of(record_type)
    record = reader.mapping(raw, place, [*(field.name for field in fields), *other_keys])
    return {field.name: reader.field(field, record, place) for field in fields}


def _customer(reader: JsonReader, raw: Any, place: Problem) -> Customer:
    values = _values(reader, Customer, raw, place, ("demand", "by_period"))
    record = raw if isinstance(raw, dict) else {}
    changes_place = within(place, "by_period")
    changes = reader.mapping(given(record, "by_period", {}), changes_place)
    reader.require_at_most(MOST_ROWS["periods"], len(changes), changes_place, "periods")
    return Customer(
        **values,
        demand=reader.numbers(record.get("demand"), within(place, "demand")),
        by_period=tuple(_change(reader, name, item, within(changes_place, name)) for name, item in changes.items()),
    )


def _change(reader: JsonReader, period: str, raw: Any, place: Problem) -> PeriodChange:
    record = reader.mapping(raw, place, _CHANGE_KEYS)
    values = {f.name: reader.field(f, record, place) for f in fields_of(PeriodChange) if f.name in _CHANGE_KEYS}
    # Here null does not mean "as usual": it lifts the window or the cost.
    lifted = {key for key, value in record.items() if value is None}
    values |= dict.fromkeys(lifted & {"waiting_cost", "lateness_cost"}, ZERO)
    return PeriodChange(period=period, any_time="window" in lifted, **values)


def _matrix(reader: JsonReader, raw: Any, table: str) -> Matrix | None:
    if raw is None or raw == []:
        return None
    return tuple(reader.numbers(row, place) for row, place in reader.rows(raw, table, MOST_ROWS["customers"] + 1))


def case_to_json(case: Case) -> Json:
    """Keys at their default are left out."""
    data: Json = {"format": FORMAT, **_changed(case)}
    if case.assumed:
        data["assumed"] = list(case.assumed)
    data["periods"] = [_changed(period) for period in case.periods]
    data |= {table: _changed(getattr(case, table)) for table in SINGLE_TABLES}
    data["customers"] = [_customer_to_json(customer) for customer in case.customers]
    data["trucks"] = [_changed(truck) | {"cost_per_km": to_json(truck.cost_per_km)} for truck in case.trucks]
    return data | {table: to_json(getattr(case, table)) for table in MATRICES}


def _changed(record: Any) -> Json:
    values = ((field, getattr(record, field.name)) for field in fields_of(type(record)))
    return {field.name: to_json(value) for field, value in values if value != field.default}


def _customer_to_json(customer: Customer) -> Json:
    data = _changed(customer) | {"demand": to_json(customer.demand)}
    if customer.by_period:
        data["by_period"] = {
            change.period: {key: value for key, value in _changed(change).items() if key in _CHANGE_KEYS}
            | ({"window": None} if change.any_time else {})
            for change in customer.by_period
        }
    return data
