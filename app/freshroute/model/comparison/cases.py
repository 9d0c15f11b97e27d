"""The inputs that differ between two cases. Periods, customers and truck types are matched by name."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from freshroute.model.data.case import MATRICES, ROW_TABLES, SINGLE_TABLES, Case
from freshroute.model.data.fields import Field, Kind, fields_of
from freshroute.model.data.sites import Customer, PeriodChange
from freshroute.text.shown import clock

Shown = str | float | tuple[float, ...]  # three numbers are low, likely and high

_MOST_CELLS = 1000  # of a table of distances or travel times
_TOPICS = {
    "product": "Product",
    "plant": "Plant",
    "co2_limits": "CO2 limits",
    "rules": "Rules",
    "risk": "Risk",
    "periods": "Periods",
    "customers": "Customers",
    "trucks": "Trucks",
    "distances": "Distances",
    "travel_hours": "Travel times",
}
_CHANGE_FIELDS = tuple(field for field in fields_of(PeriodChange) if field.name != "period")


class InputDifference(NamedTuple):
    """`item` is the period, customer, truck type or leg, where the topic has several."""

    topic: str
    item: str
    what: str
    before: Shown
    after: Shown


def input_differences(before: Case, after: Case) -> list[InputDifference]:
    """The few settings come first, and the long tables last."""
    found = list(_fields("Case", "", before, after, fields_of(Case)))
    for table, record_type in {"product": ROW_TABLES["products"], **SINGLE_TABLES}.items():
        found += _fields(_TOPICS[table], "", getattr(before, table), getattr(after, table), fields_of(record_type))
    totals = [float(sum(sum(customer.demand) for customer in case.customers)) for case in (before, after)]
    if round(totals[0] - totals[1], 6):
        found.append(InputDifference("Demand", "All customers", "All periods", *totals))
    for table in ("trucks", "periods", "customers"):
        found += _rows(table, getattr(before, table), getattr(after, table))
    periods = _common(before.periods, after.periods)
    for old, new in _common(before.customers, after.customers):
        found += _by_period(
            before.customers[old], after.customers[new], [(*p, after.periods[p[1]].name) for p in periods]
        )
    for table in MATRICES:
        found += _matrix(table, before, after)
    return found


def _common(before: Sequence[Any], after: Sequence[Any]) -> list[tuple[int, int]]:
    """The two positions of each name that both have."""
    old = {record.name: row for row, record in enumerate(before)}
    return [(old[record.name], row) for row, record in enumerate(after) if record.name in old]


def _fields(topic: str, item: str, before: object, after: object, fields: Sequence[Field]) -> Iterator[InputDifference]:
    for field in fields:
        old, new = getattr(before, field.name), getattr(after, field.name)
        if old != new:
            yield InputDifference(topic, item, field.label, _shown(field, old), _shown(field, new))


def _shown(field: Field, value: Any) -> Shown:
    if value is None:
        return field.blank
    match field.kind:
        case Kind.FUZZY:
            return float(value.likely) if value.low == value.high else tuple(value)
        case Kind.CLOCK:
            return clock(value)
        case Kind.WINDOW:
            return f"{clock(value.opens)}–{clock(value.closes)}"
        case Kind.FLAG:
            return "yes" if value else "no"
        case Kind.CHOICE:
            return dict(field.choices).get(value, str(value))
        case Kind.VISITS if value == "by_demand":
            return "by demand"
        case Kind.TEXT | Kind.DATE:
            return str(value)
    return float(value)


def _rows(table: str, before: Sequence[Any], after: Sequence[Any]) -> Iterator[InputDifference]:
    topic, pairs = _TOPICS[table], _common(before, after)
    old_names, new_names = ({record.name for record in records} for records in (before, after))
    yield from (InputDifference(topic, r.name, "Included", "yes", "no") for r in before if r.name not in new_names)
    yield from (InputDifference(topic, r.name, "Included", "no", "yes") for r in after if r.name not in old_names)
    if table == "periods" and pairs != sorted(pairs):
        yield InputDifference(topic, "", "Order", *(", ".join(p.name for p in periods) for periods in (before, after)))
    for old, new in pairs:
        yield from _fields(topic, after[new].name, before[old], after[new], fields_of(ROW_TABLES[table]))


def _by_period(before: Customer, after: Customer, periods: Sequence[tuple[int, int, str]]) -> Iterator[InputDifference]:
    for old, new, name in periods:
        if before.demand[old] != after.demand[new]:
            yield InputDifference("Demand", after.name, name, before.demand[old], after.demand[new])
        if before.by_period != after.by_period:
            changes = (
                next((change for change in customer.by_period if change.period == name), PeriodChange(period=name))
                for customer in (before, after)
            )
            yield from _fields("Exceptions", f"{after.name}, {name}", next(changes), next(changes), _CHANGE_FIELDS)


def _matrix(table: str, before: Case, after: Case) -> Iterator[InputDifference]:
    topic, old, new = _TOPICS[table], getattr(before, table), getattr(after, table)
    if old is None or new is None:
        if old is not new:
            yield InputDifference(topic, "", "Table given", *("no" if m is None else "yes" for m in (old, new)))
        return
    sites = [(0, 0), *((was + 1, now + 1) for was, now in _common(before.customers, after.customers))]
    if old == new and all(was == now for was, now in sites):
        return
    legs = ((a, b) for a in sites for b in sites if old[a[0]][b[0]] != new[a[1]][b[1]])
    names, unit = [site.name for site in after.sites], "km" if table == "distances" else "Hours"
    for a, b in islice(legs, _MOST_CELLS):
        yield InputDifference(topic, f"{names[a[1]]} to {names[b[1]]}", unit, old[a[0]][b[0]], new[a[1]][b[1]])
    if more := sum(1 for _ in legs):
        yield InputDifference(topic, f"and {more:,} more legs", unit, "", "")
