"""The inputs that differ between two cases. Rows are matched by name."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from freshroute.model.data.case import MATRICES, ROW_TABLES, SINGLE_TABLES, Case
from freshroute.model.data.fields import WEEKDAYS, Field, Kind, fields_of
from freshroute.model.data.sites import PeriodChange
from freshroute.model.data.trucks import Truck
from freshroute.text.lists import dates_text, names_text
from freshroute.text.shown import amount, clock
from freshroute.text.translation import plural, tr
from freshroute.text.weekdays import weekdays_text

Shown = str | float | tuple[float, ...]  # three numbers are low, likely and high

_MOST_CELLS = 1000  # of a table of distances or travel times
_TOPICS = {
    "product": tr("Product"),
    "products": tr("Products"),
    "lines": tr("Lines"),
    "plant": tr("Plant"),
    "co2_limits": tr("CO2 limits"),
    "rules": tr("Rules"),
    "risk": tr("Risk"),
    "periods": tr("Periods"),
    "customers": tr("Customers"),
    "trucks": tr("Trucks"),
    "distances": tr("Distances"),
    "travel_hours": tr("Travel times"),
}
_STOCKS = ("opening_stock", "safety_stock")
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
    found = list(_fields(tr("Case"), "", before, after, fields_of(Case)))
    if before.other_products or after.other_products:
        found += _rows("products", before.products, after.products)
        products = _common(before.products, after.products)
    else:
        found += _fields(tr("Product"), "", before.product, after.product, fields_of(ROW_TABLES["products"]))
        products = [(0, 0)]
    for table, record_type in SINGLE_TABLES.items():
        found += _fields(_TOPICS[table], "", getattr(before, table), getattr(after, table), fields_of(record_type))
    totals = [float(sum(sum(case.room_wanted(customer)) for customer in case.customers)) for case in (before, after)]
    if round(totals[0] - totals[1], 6):
        found.append(InputDifference(tr("Demand"), tr("All customers"), tr("All periods"), *totals))
    for table in ("lines", "trucks", "periods", "customers"):
        found += _rows(table, getattr(before, table), getattr(after, table))
    periods = [(old, new, after.periods[new].name) for old, new in _common(before.periods, after.periods)]
    for old, new in _common(before.lines, after.lines):
        line = after.lines[new]
        found += _numbers(tr("Line hours"), line.name, before.lines[old].hours, line.hours, periods)
    for old, new in _common(before.trucks, after.trucks):
        found += _fleet(before.trucks[old], after.trucks[new], [name for *_, name in periods])
    found += _stocks(before, after, products)
    for old, new in _common(before.customers, after.customers):
        was, now = before.customers[old], after.customers[new]
        for first, second in ((before.products[a], after.products[b]) for a, b in products):
            item = f"{now.name}, {second.name}" if after.other_products else now.name
            found += _numbers(tr("Demand"), item, before.demand_of(was, first), after.demand_of(now, second), periods)
        found += _exceptions(now.name, was.by_period, now.by_period, [name for *_, name in periods])
        found += _exceptions(now.name, was.by_weekday, now.by_weekday, WEEKDAYS)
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
        if old != new and field.name not in _STOCKS:
            yield InputDifference(topic, item, tr(field.label), _shown(field, old), _shown(field, new))


def _shown(field: Field, value: Any) -> Shown:
    if value is None:
        return tr(field.blank)
    match field.kind:
        case Kind.FUZZY:
            return float(value.likely) if value.low == value.high else tuple(value)
        case Kind.CLOCK:
            return clock(value)
        case Kind.WINDOW:
            return f"{clock(value.opens)}–{clock(value.closes)}"
        case Kind.FLAG:
            return tr("yes") if value else tr("no")
        case Kind.CHOICE:
            return tr(dict(field.choices).get(value, str(value)))
        case Kind.VISITS if value == "by_demand":
            return tr("by demand")
        case Kind.WEEKDAYS:
            return weekdays_text(value)
        case Kind.DATES:
            return dates_text(value) or "none"
        case Kind.NAMES:
            return names_text(value) or "none"
        case Kind.TEXT | Kind.DATE:
            return str(value)
    return float(value)


def _rows(table: str, before: Sequence[Any], after: Sequence[Any]) -> Iterator[InputDifference]:
    topic, pairs = _TOPICS[table], _common(before, after)
    old_names, new_names = ({record.name for record in records} for records in (before, after))
    yield from (
        InputDifference(topic, r.name, tr("Included"), tr("yes"), tr("no")) for r in before if r.name not in new_names
    )
    yield from (
        InputDifference(topic, r.name, tr("Included"), tr("no"), tr("yes")) for r in after if r.name not in old_names
    )
    if table == "periods" and pairs != sorted(pairs):
        yield InputDifference(
            topic, "", tr("Order"), *(", ".join(p.name for p in periods) for periods in (before, after))
        )
    for old, new in pairs:
        yield from _fields(topic, after[new].name, before[old], after[new], fields_of(ROW_TABLES[table]))


def _numbers(
    topic: str, item: str, before: Sequence[float], after: Sequence[float], periods: Sequence[tuple[int, int, str]]
) -> Iterator[InputDifference]:
    for old, new, name in periods:
        if before[old] != after[new]:
            yield InputDifference(topic, item, name, before[old], after[new])


def _exceptions(
    customer: str, before: Sequence[PeriodChange], after: Sequence[PeriodChange], names: Sequence[str]
) -> Iterator[InputDifference]:
    for name in names if before != after else ():
        old, new = (
            next((change for change in changes if change.period == name), PeriodChange(period=name))
            for changes in (before, after)
        )
        yield from _fields(tr("Exceptions"), f"{customer}, {name}", old, new, _CHANGE_FIELDS)


def _fleet(before: Truck, after: Truck, periods: Sequence[str]) -> Iterator[InputDifference]:
    old, new = ({change.period: change.trucks for change in truck.by_period} for truck in (before, after))
    for name in (name for name in periods if old.get(name) != new.get(name)):
        counts = float(old.get(name, before.count)), float(new.get(name, after.count))
        yield InputDifference(tr("Trucks"), after.name, tr("On the road in {name}", name=name), *counts)
    for name in (name for name in periods if before.vehicles_off(name) != after.vehicles_off(name)):
        off = (", ".join(truck.vehicles_off(name)) or "none" for truck in (before, after))
        yield InputDifference(tr("Trucks"), after.name, tr("Off the road in {name}", name=name), *off)
    drivers = [{name: driver or tr("no driver") for name, driver in truck.vehicles} for truck in (before, after)]
    for name in drivers[0] | drivers[1]:
        was, now = (each.get(name, tr("not listed")) for each in drivers)
        if was != now:
            yield InputDifference(tr("Vehicles"), name, tr("Driver"), was, now)


def _stocks(before: Case, after: Case, products: Sequence[tuple[int, int]]) -> Iterator[InputDifference]:
    sites: list[tuple[str, Any, Any]] = [(tr("Plant"), before.plant, after.plant)]
    sites += (
        (tr("Customers"), before.customers[a], after.customers[b])
        for a, b in _common(before.customers, after.customers)
    )
    for topic, was, now in sites:
        for field in (field for field in fields_of(type(now)) if field.name in _STOCKS):
            for first, second in ((before.products[a], after.products[b]) for a, b in products):
                old = _by_age(before.value_for(first, getattr(was, field.name), 0.0))
                if old != (new := _by_age(after.value_for(second, getattr(now, field.name), 0.0))):
                    item = [now.name] * (topic != tr("Plant")) + [second.name] * bool(after.other_products)
                    yield InputDifference(topic, ", ".join(item), tr(field.label), old, new)


def _by_age(stock: Any) -> Shown:
    return " + ".join(map(amount, stock)) if isinstance(stock, tuple) else float(stock)


def _matrix(table: str, before: Case, after: Case) -> Iterator[InputDifference]:
    topic, old, new = _TOPICS[table], getattr(before, table), getattr(after, table)
    if old is None or new is None:
        if old is not new:
            yield InputDifference(
                topic, "", tr("Table given"), *(tr("no") if m is None else tr("yes") for m in (old, new))
            )
        return
    sites = [(0, 0), *((was + 1, now + 1) for was, now in _common(before.customers, after.customers))]
    if old == new and all(was == now for was, now in sites):
        return
    legs = ((a, b) for a in sites for b in sites if old[a[0]][b[0]] != new[a[1]][b[1]])
    names, unit = [site.name for site in after.sites], "km" if table == "distances" else tr("Hours")
    for a, b in islice(legs, _MOST_CELLS):
        yield InputDifference(
            topic,
            tr("{origin} to {destination}", origin=names[a[1]], destination=names[b[1]]),
            unit,
            old[a[0]][b[0]],
            new[a[1]][b[1]],
        )
    if more := sum(1 for _ in legs):
        yield InputDifference(topic, plural("and {count:,} more leg", "and {count:,} more legs", more), unit, "", "")
