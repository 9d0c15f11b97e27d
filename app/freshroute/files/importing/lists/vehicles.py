"""Reads the fleet of a new case, from a row for each vehicle or for each type."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.lists.records import (
    Layout,
    Rows,
    currency_named_in,
    find_list,
    only_list,
    room_named_in,
)
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.table import Table, share
from freshroute.files.importing.tables.content import holds_plates, is_wordy
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.tables.units import factor_of, is_same_unit
from freshroute.model.data.calendar import unused_name
from freshroute.model.data.case import Case
from freshroute.model.data.trucks import Truck, Vehicle
from freshroute.model.editing.assumptions import with_assumption
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.cells import Cell, quoted
from freshroute.text.folding import counted, fold, listed, words_of
from freshroute.text.numbers import is_number, small_number
from freshroute.text.shown import amount
from freshroute.text.times import stated_duration
from freshroute.text.translation import tr

_COSTS = ("cost_per_km", "cost_per_trip", "cost_per_hour")
ROLES = ("plate", "type", "count", "capacity", "max_weight", "driver", *_COSTS, "speed", "loads", "max_shift")
_KM_PER_MILE = 1.609344


def _role_of(heading: str, cells: Sequence[Cell]) -> str | None:
    said, words = says(heading), words_of(heading)
    if "plate" in said:
        return "plate"
    if "shift" in words:
        return "max_shift" if share(cells, lambda cell: _hours(cell) is not None) > 0.5 else None
    if not cells or share(cells, lambda cell: is_number(cell) or is_number(str(cell).split()[0])) > 0.5:
        if "speed" in said or words[-2:] == ["km", "h"]:
            return "speed"
        if "money" in said or (
            "per" in said and "distance" in said and "figure" in said and "100" not in words and "co" not in words
        ):
            costs = zip(_COSTS, ({"distance"}, {"trip", "date"}, {"hours"}), strict=True)
            return next((role for role, meanings in costs if said & meanings), None)
        if said & {"trip", "leave"} and "date" in said:
            return "loads"
        if "weight" in said or words[-1:] == ["t"]:
            return (
                None if {"gross", "empty", "tare", "gvw", "gesamtgewicht", "leergewicht"} & set(words) else "max_weight"
            )
        if said & {"storage", "room"} or "capacidade" in words or "capacita" in words:
            return None if {"tank", "fuel", "engine"} & set(words) else "capacity"
        if (
            "count" in said
            or "quantity" in said
            or (words[:1] in (["number"], ["no"]) and "of" in words)
            or words == ["number"]
        ):
            return "count"
    if "driver" in said:
        return None if "phone" in said else "driver"
    if "type" in said:
        return "type"
    return "plate" if said & {"vehicle", "name"} or words == ["van"] else None


def _complete(table: Table) -> bool:
    def is_surely_plate(column: int) -> tuple[bool, bool]:
        return "plate" in says(table.heading(column)), holds_plates(table.sample(column))

    unheaded = [c for c in table.free_columns() if not says(table.heading(c)) - {"code"} and is_surely_plate(c)[1]]
    if not any(any(is_surely_plate(column)) for column in table.columns_of("plate")):
        table.roles |= dict.fromkeys(unheaded[:1], "plate")
    plates = sorted(table.columns_of("plate"), key=is_surely_plate, reverse=True)
    for column in (*plates[1:], *table.columns_of("type")[1:]):
        del table.roles[column]
    if table.column_of("plate") is None and table.column_of("count") is None:
        own = [
            c
            for c in table.free_columns()[:1]
            if len(set(cells := table.sample(c))) == len(cells) and share(cells, is_wordy) > 0.5
        ]
        table.roles |= dict.fromkeys(own, "plate")
    if table.column_of("type") is None:
        repeated = [c for c in plates if len(set(cells := table.sample(c))) < len(cells)]
        numbered = [c for c in plates[1:] if _only_numbers_them(table.sample(c))]
        names = (
            [column for column in plates[1:] if column not in numbered]
            or repeated
            or (plates if table.column_of("count") is not None else [])
        )
        table.roles |= dict.fromkeys(names[:1], "type")
    return bool({"capacity", "max_weight"} & set(table.roles.values()))


def _only_numbers_them(cells: Sequence[Cell]) -> bool:
    """As "Van 1" and "Van 2" do, which are not two types."""
    stems = {fold(cell).rstrip("0123456789") for cell in cells}
    return len(stems) == 1 < len(set(cells)) == len(cells) and all(
        len(fold(cell)) <= len(min(stems)) + 2 for cell in cells
    )


_LAYOUT = Layout(
    tr("vehicles"), ROLES, _role_of, tr("vehicles need a header and a column for capacity or payload"), _complete
)


def find_vehicles(sheet: Sheet, choices: ImportChoices) -> list[Table]:
    return find_list(sheet, _LAYOUT, choices)


def read_vehicles(reading: Reading, sheets: Sequence[Sheet]) -> None:
    rows = only_list(reading, sheets, _LAYOUT, lambda sheet: find_vehicles(sheet, reading.choices))
    if rows is None:
        return
    room = _room_per_capacity(reading, rows)
    guess, plates = reading.case.trucks[0], set()
    fleet: dict[Truck, tuple[int, tuple[Vehicle, ...]]] = {}
    given: list[set[str]] = []
    for row in rows.with_data("plate", "type"):
        values = rows.allowed(row, Truck, _values(rows, row, room))
        given.append({*values, "count"})
        if "capacity" not in values and "max_weight" not in values:
            reading.unreadable(
                rows.place(row, "capacity" if rows.heading("capacity") else "max_weight"), "", tr("a number")
            )
            continue
        if (plate := rows.text(row, "plate")) and fold(plate) in plates:
            reading.ask_or_skip(
                "unreadable", rows.place(row, "plate"), tr("{plate} is listed twice", plate=quoted(plate))
            )
            continue
        plates.add(fold(plate))
        values.setdefault("capacity", _capacity_by_weight(reading.case, values.get("max_weight", 0)))
        count = values.pop("count", 1)
        kind = replace(guess, count=0, **values)
        before, vehicles = fleet.get(kind, (0, ()))
        fleet[kind] = before + count, (*vehicles, Vehicle(plate, rows.text(row, "driver"))) if plate else vehicles
    if not 0 < len(fleet) <= MOST_ROWS["trucks"]:
        cause = tr(
            "lists {count:,} types of truck, and a case needs from 1 to {limit:,}",
            count=len(fleet),
            limit=MOST_ROWS["trucks"],
        )
        reading.ask(rows.table.place(), cause, flags="--sheet ignore=NAME")
        return
    trucks: list[Truck] = []
    for kind, (count, vehicles) in fleet.items():
        has_namesake = sum(other.name == kind.name for other in fleet) > 1
        name = unused_name(
            f"{kind.name} {amount(kind.capacity)}" if has_namesake else kind.name, [t.name for t in trucks]
        )
        trucks.append(replace(kind, name=name, count=count, vehicles=vehicles))
    case = replace(reading.case, trucks=tuple(trucks), currency=reading.case.currency or currency_named_in(rows.table))
    for field in set.intersection(*given):
        case = with_assumption(case, "trucks", field, False)
    reading.case = case
    types = listed([f"{truck.count} × {truck.name}" for truck in trucks])
    reading.summary = f"{counted(sum(truck.count for truck in trucks), 'vehicle')}: {types}."


def _values(rows: Rows, row: int, room: float) -> dict[str, Any]:
    values: dict[str, Any] = {role: rows.number(row, role, ("km",)) for role in (*_COSTS, "speed", "count")}
    if values["cost_per_km"] and "miles" in says(rows.heading("cost_per_km")):
        values["cost_per_km"] = round(values["cost_per_km"] / _KM_PER_MILE, 4)
    if values["speed"] and "mph" in words_of(rows.heading("speed")):
        values["speed"] = round(values["speed"] * _KM_PER_MILE, 1)
    capacity, loads = rows.number(row, "capacity", ("crates", "pallets", "units", "cases")), rows.number(row, "loads")
    return values | {
        "name": rows.text(row, "type"),
        "count": None if values["count"] is None else round(values["count"]),
        "capacity": capacity and capacity * room,
        "max_weight": rows.kg(row, "max_weight"),
        "reloads": round(loads) - 1 if loads else None,
        "max_shift": rows.read(row, "max_shift", _hours, tr("a duration")),
    }


def _hours(cell: Cell) -> float | None:
    return small_number(cell) if (stated := stated_duration(cell)) is None else stated


def _room_per_capacity(reading: Reading, rows: Rows) -> float:
    """Trucks that count in pallets carry products that count in crates or bottles, so the two must be related."""
    case, own = reading.case, room_named_in(rows.heading("capacity"))
    if own and not case.unit and not case.is_assumed("products", "size"):
        reading.case = replace(case, unit=own)
    elif own and not is_same_unit(own, case.unit):
        if factor := factor_of(reading.choices, own):
            reading.note(
                tr(
                    "The trucks hold {factor} {unit} for each of their {own}.",
                    factor=amount(factor),
                    unit=case.unit or tr("units"),
                    own=own,
                )
            )
            return factor
        unit = case.unit or tr("units")
        cause = tr("the capacity is in {own}, and the products are counted in {unit}", own=own, unit=unit)
        same = Answer(tr("They are the same"), reading.choices.with_unit(own, 1.0))
        place = rows.table.place(rows.table.main_header, rows.table.column_of("capacity"))
        reading.ask_how_many(
            place, cause, own, tr("How many {unit} go on or in one of the {own}?", unit=unit, own=own), same
        )
    return 1.0


def _capacity_by_weight(case: Case, payload: float) -> float:
    """Room enough for the lightest product, so that only the payload limits a load."""
    weights = [product.weight / product.size for product in case.products if product.weight]
    return float(round(payload / min(weights, default=1.0))) or 1.0
