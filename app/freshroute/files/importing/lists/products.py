"""Reads the products of a new case. Their lives stay in days until the case has periods."""

import re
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
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.table import Table, share
from freshroute.files.importing.tables.content import is_code, is_wordy
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.tables.sheet_choice import confirm_encoding
from freshroute.files.importing.tables.units import in_plural, is_bulk
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.products import Product
from freshroute.model.editing.assumptions import with_assumption
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.cells import Cell, quoted
from freshroute.text.folding import counted, fold, listed, words_of
from freshroute.text.numbers import is_number
from freshroute.text.translation import plural, tr

ROLES = (
    *("name", "number", "unit", "per_room", "size", "weight", "shelf_life", "life_on_delivery"),
    *("unit_cost", "minimum_lot", "opening_stock"),
)
_SPANS = {
    "d day days tag tage tagen j jour jours dia dias dag dagen giorni": 1,
    "week weeks wk wks woche wochen semaine semaines semana semanas weken settimane": 7,
    "month months monat monate mois mes meses maand maanden mesi": 30,
    "h hours hrs std stunden heures horas uur ore": 1 / 24,
}
_DAYS = {word: days for words, days in _SPANS.items() for word in words.split()}
_LIFE_UNITS = tuple(_DAYS)
_NO_LIFE = re.compile("lead|notice|vorlauf|delai|plazo|levertijd|reif|matur|ripen|affinage|cover|reichweite")
_COST = re.compile("cost|kost|cout|custos?(?!m)")
_PACKING = frozenset({"pack", "packing", "vpe", "colisage", "gebinde", "pcb"})


def _role_of(heading: str, cells: Sequence[Cell]) -> str | None:
    said, words = says(heading), words_of(heading)
    if cells and share(cells, lambda cell: is_number(cell) or fold(cell)[:1].isdigit()) < 0.5:
        return _text_role(said, words, cells)
    if "money" in said and "weight" not in said:
        return (
            "unit_cost"
            if _COST.search(fold(heading)) and not said & {"holding", "trip"} and "setup" not in words
            else None
        )
    if "life" in said or ("left" in said and said & {"weekdays", "delivery"}):
        return "life_on_delivery" if said & {"left", "delivery", "safety"} else "shelf_life"
    if "stock" in said:
        return None if said & {"safety", "storage"} else "opening_stock"
    if "weight" in said and ("per" not in said or says(words[0]) & {"weight"}) and words[:2] != ["kg", "per"]:
        return "weight"
    if words[-1:] in (["g"], ["grams"]) and "per" not in said:
        return "weight"
    if "safety" in said and {"lot", "batch"} & set(words):
        return "minimum_lot"
    if "room" in said or _PACKING & set(words):
        return "size" if "room" in says(words[0]) and "per" in said and "room" not in says(words[-1]) else "per_room"
    return _text_role(said, words, cells) if not cells or "code" in said or "product" in said else None


def _text_role(said: frozenset[str], words: Sequence[str], cells: Sequence[Cell]) -> str | None:
    if "unit" in said or "unit" in words or "unidade" in words or words == ["sold", "in"]:
        return "unit"
    if ("type" in said and "code" not in said) or {"group", "ean", "gtin", "barcode"} & set(words):
        return None
    if said & {"product", "code"} and ("code" in said or share(cells, is_code) > 0.8):
        return "number"
    return "name" if said & {"product", "name", "description"} else None


def _complete(table: Table) -> bool:
    for role in ("name", "number", "per_room", "weight"):
        columns = table.columns_of(role)
        if role == "weight":  # a truck carries the packaging too
            columns.sort(key=lambda column: "net" in fold(table.heading(column)))
        for column in columns[1:]:
            del table.roles[column]
    if table.column_of("shelf_life") is None:
        spans = [column for column in table.free_columns() if _may_be_life(table, column)]
        table.roles |= dict.fromkeys(spans if len(spans) == 1 else (), "shelf_life")
    if table.column_of("name") is None:
        own = [
            c
            for c in table.free_columns()
            if share(cells := table.sample(c), is_wordy) > 0.8 and len(set(cells)) == len(cells)
        ]
        table.roles |= dict.fromkeys((own or table.columns_of("number"))[:1], "name")
    return table.column_of("name") is not None


def _may_be_life(table: Table, column: int) -> bool:
    """A number of days that nothing says is another span, such as the time to make or deliver."""
    heading, cells = table.heading(column), table.sample(column)
    if says(heading) & {"per", "made", "delivery", "orders", "stock", "money", "handled", "demand", "quantity"}:
        return False
    units = {word for text in (heading, *cells[:1]) for word in words_of(text) if len(word) > 2}
    is_in_days = any(_DAYS.get(word) == 1 for word in units)
    return is_in_days and not _NO_LIFE.search(fold(heading)) and share(cells, lambda c: fold(c)[:1].isdigit()) > 0.7


_LAYOUT = Layout(tr("products"), ROLES, _role_of, tr("products need a header and a column of names"), _complete)


def find_products(sheet: Sheet, choices: ImportChoices) -> list[Table]:
    return find_list(sheet, _LAYOUT, choices)


def read_products(reading: Reading, sheets: Sequence[Sheet]) -> None:
    rows = only_list(reading, sheets, _LAYOUT, lambda sheet: find_products(sheet, reading.choices))
    if rows is None:
        return
    case, products, stock = reading.case, dict[str, Product](), {}
    for row in rows.with_data("name"):
        values = rows.allowed(row, Product, _values(reading, rows, row))
        if "name" not in values:
            reading.unreadable(rows.place(row, "name"), "", tr("a name"))
            continue
        product = Product(**values, spoilage_rate=0.0 if "shelf_life" in values else case.product.spoilage_rate)
        if products.setdefault(fold(product.name), product) != product:
            cause = tr("{product} is listed twice with different values", product=quoted(product.name))
            reading.ask_or_skip("unreadable", rows.place(row, "name"), cause)
        stock[products[fold(product.name)].name] = max(0.0, rows.number(row, "opening_stock") or 0.0)
    if not 0 < len(products) <= MOST_ROWS["products"]:
        cause = plural(
            "lists {count:,} product, and a case needs from 1 to {limit:,}",
            "lists {count:,} products, and a case needs from 1 to {limit:,}",
            len(products),
            limit=MOST_ROWS["products"],
        )
        reading.ask(rows.table.place(), cause, flags="--sheet ignore=NAME")
        return
    confirm_encoding(reading, sheets, list(stock))
    case = case.with_rows("products", list(products.values()))
    units = {fold(product.unit): product.unit for product in case.products}
    room = room_named_in(rows.heading("per_room") or rows.heading("size"))
    is_packed = rows.heading("per_room") or rows.heading("size")
    case = replace(
        case,
        unit=room or ("crates" if is_packed else units.popitem()[1] if len(units) == 1 else ""),
        currency=case.currency or currency_named_in(rows.table),
        plant=replace(case.plant, opening_stock=case.by_product(stock) or 0.0),
    )
    if all(product.shelf_life for product in case.products):
        case = with_assumption(case, "product", "spoilage_rate", False)
    if all(product.unit_cost for product in case.products):
        case = with_assumption(case, "plant", "unit_cost", False)
    reading.case = with_assumption(case, "products", "size", not is_packed and len(units) > 1)
    reading.summary = f"{counted(len(products), 'product')}: {listed(list(stock), 6)}."


def _values(reading: Reading, rows: Rows, row: int) -> dict[str, Any]:
    values: dict[str, Any] = {role: rows.text(row, role) for role in ("name", "number")}
    values["unit"] = in_plural(rows.text(row, "unit"))
    size, per_room = rows.number(row, "size"), rows.number(row, "per_room")
    size = 1 / per_room if per_room else size
    if size is None and (role := next((role for role in ("per_room", "size") if rows.heading(role)), None)):
        reading.unreadable(rows.place(row, role), rows.cell(row, role), tr("a number above 0"))
    weight, cost = rows.kg(row, "weight"), rows.number(row, "unit_cost")
    # What is given for a whole crate is shared among its units.
    weight, cost = (
        value and (value * (size or 1) if "room" in says(rows.heading(role)) else value)
        for role, value in (("weight", weight), ("unit_cost", cost))
    )
    values |= {"size": size, "weight": weight, "unit_cost": None if cost is None else Fuzzy.crisp(cost)}
    values |= {role: _days(rows, row, role) for role in ("shelf_life", "life_on_delivery")}
    return values | {
        "minimum_lot": rows.number(row, "minimum_lot"),
        "whole_units": not is_bulk(values["unit"]),
    }


def _days(rows: Rows, row: int, role: str) -> int | None:
    if not (number := rows.number(row, role, _LIFE_UNITS)):
        return None
    words = (*words_of(rows.cell(row, role)), *words_of(rows.heading(role)))
    unit = next((word for word in words if word in _LIFE_UNITS), "")
    return max(1, int(number * _DAYS.get(unit, 1) + 1e-9))
