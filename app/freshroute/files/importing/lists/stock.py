"""Reads the opening stock of a new case: a row for each product or batch, or products across."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from math import ceil
from typing import Any

from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.lists.records import Layout, Rows, find_list, only_list, room_named_in
from freshroute.files.importing.readers.grid import Place, Sheet
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.table import Table, share
from freshroute.files.importing.tables.content import is_moment
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.tables.names import Names, match_name, name_of, names_of
from freshroute.files.importing.tables.units import is_same_unit
from freshroute.model.data.case import Case
from freshroute.model.data.products import MOST_AGE
from freshroute.model.editing.life_in_days import lives_in_days, period_length
from freshroute.text import dates
from freshroute.text.cells import Cell, is_blank, quoted
from freshroute.text.folding import listed
from freshroute.text.numbers import is_number
from freshroute.text.shown import amount
from freshroute.text.translation import plural, tr

ROLES = ("site", "product", "quantity", "made", "best_before")
Batches = dict[tuple[int, int], dict[int, float]]  # by site and product, then by age


def _layout(case: Case, choices: ImportChoices) -> Layout:
    sites, products = names_of(case.sites, choices.matches), names_of(case.products, choices.matches, coded=True)

    def role_of(heading: str, cells: Sequence[Cell]) -> str | None:
        said = says(heading)
        if share(cells, is_moment) > 0.5:
            return "best_before" if "life" in said or "use" in heading.lower() else "made" if "made" in said else None
        for role, names in (("product", products), ("site", sites)):
            if share(cells, names.__contains__) > 0.5:
                return role
        if said & {"stock", "quantity", "room"} or "hand" in heading.lower():
            return None if said & {"safety", "storage", "money", "unit"} else "quantity"
        return "product" if "product" in said else "site" if said & {"customer", "town", "plant"} else None

    def complete(table: Table) -> bool:
        for role in ("site", "product"):
            names = sites if role == "site" else products
            for column in sorted(table.columns_of(role), key=lambda c: -share(table.sample(c), names.like))[1:]:
                del table.roles[column]
        figures = [c for c in table.free_columns() if share(table.sample(c), is_number) > 0.5]
        if across := [column for column in table.columns() if table.heading(column) in products]:
            table.roles = {c: role for c, role in table.roles.items() if c not in across and role != "quantity"}
        elif table.column_of("quantity") is None:
            table.roles |= {c: "quantity" for c in figures if not says(table.heading(c)) & {"money", "code", "safety"}}
        names_product = table.column_of("product") is not None or not case.other_products
        return bool(across) or (names_product and table.column_of("quantity") is not None)

    return Layout(
        tr("stock"), ROLES, role_of, tr("stock needs a header, and columns for the product and its quantity"), complete
    )


def read_stock(reading: Reading, sheets: Sequence[Sheet]) -> None:
    case, choices = reading.case, reading.choices
    layout = _layout(case, choices)
    if (rows := only_list(reading, sheets, layout, lambda sheet: find_list(sheet, layout, choices))) is None:
        return
    table = rows.table
    sites, products = names_of(case.sites, choices.matches), names_of(case.products, choices.matches, coded=True)
    columns = table.columns_of("quantity") or [c for c in table.free_columns() if table.heading(c) in products]
    is_across = table.column_of("quantity") is None
    table.roles |= dict.fromkeys(columns, "quantity")
    in_room = not is_across and bool(case.unit) and is_same_unit(room_named_in(rows.heading("quantity")), case.unit)
    batches: Batches = defaultdict(lambda: defaultdict(float))
    for row in rows.with_data("product", "site"):
        site = _site(reading, sites, rows.cell(row, "site"), rows.place(row, "site"))
        for column in columns:
            place, cell = table.place(row, column), table.sheet.cell(row, column)
            name = table.heading(column) if is_across else rows.cell(row, "product")
            product = _product(reading, products, name, rows.place(row, "product"))
            if is_blank(cell) or site is None or product is None:
                continue
            if (quantity := rows.numbers_in(column)[cell]) is None or quantity < 0:
                reading.unreadable(place, cell, tr("a quantity of 0 or more"))
            elif quantity:
                own = round(quantity / case.products[product].size, 6) if in_room else quantity
                batches[site, product][_age(case, rows, row, product)] += own
    _apply(reading, batches)


def _site(reading: Reading, sites: Names, cell: Cell, place: Place) -> int | None:
    if is_blank(cell) or ("plant" in says(cell) and not sites.like(cell) and sites.match_of(cell) is None):
        return 0
    found = match_name(reading, sites, cell, place, may_add=False, also=sites.names[:1])
    return found if isinstance(found, int) else None


def _product(reading: Reading, products: Names, cell: Cell, place: Place) -> int | None:
    if len(products.names) == 1 and place.column is None:
        return 0
    if (target := products.match_of(cell)) == "":
        reading.note(tr("{cell} was left out, as chosen.", cell=quoted(cell)))
    elif len(found := products.like(target or cell)) == 1:
        return found[0]
    else:
        answers = [
            Answer(tr("It is {name}", name=name), reading.choices.matching(name_of(cell), name))
            for name in products.names
        ]
        reading.ask_or_skip(
            "unknown", place, tr("there is no product {cell}", cell=quoted(cell)), answers, "--match NAME=PRODUCT"
        )
    return None


def _age(case: Case, rows: Rows, row: int, product: int) -> int:
    """In periods before the first; 1 where the row does not say."""
    made, ends = (rows.read(row, role, _day, tr("a date such as 2027-01-31")) for role in ("made", "best_before"))
    start, length = case.periods[0].start, period_length(case.periods)
    life = lives_in_days(case).get((case.products[product].name, "shelf_life"))
    if not (start and length and life and (made or ends)):
        return 1
    days = (start - made).days if made else life - 1 - ((ends or start) - start).days
    return min(MOST_AGE, max(1, ceil(days / length.longest)))


def _day(cell: Cell) -> date | None:
    return dates.whole_date(dates.without_time(cell))


def _apply(reading: Reading, batches: Batches) -> None:
    case = reading.case
    sites: list[Any] = list(case.sites)
    for site in {site for site, _ in batches}:
        stock = {product.name: _by_age(batches.get((site, at), {})) for at, product in enumerate(case.products)}
        sites[site] = replace(sites[site], opening_stock=case.by_product(stock))
    reading.case = replace(case, plant=sites[0], customers=tuple(sites[1:]))
    if unused := sorted({sites[site].name for site, _ in batches if site and sites[site].as_ordered}):
        reading.note(tr("Stock does not count at customers who get what they order: {unused}.", unused=listed(unused)))
    room = sum(sum(ages.values()) * case.products[product].size for (_, product), ages in batches.items())
    reading.summary = plural(
        "{room} {unit} at {count:,} site.",
        "{room} {unit} at {count:,} sites.",
        len({site for site, _ in batches}),
        room=amount(room),
        unit=case.unit or tr("units"),
    )


def _by_age(ages: dict[int, float]) -> float | tuple[float, ...]:
    row = tuple(ages.get(age, 0.0) for age in range(1, max(ages, default=1) + 1))
    return row if len(row) > 1 else row[0]
