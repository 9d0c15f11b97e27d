"""Turns a demand table into entries: a quantity with the customer, period and product that it belongs to."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple, TypeVar

from freshroute.files.importing.demand.header import Heading
from freshroute.files.importing.demand.identity import customers_told_apart, products_by_number
from freshroute.files.importing.demand.layout import Finder
from freshroute.files.importing.demand.month_parts import is_part
from freshroute.files.importing.demand.outline import with_group_totals, with_totals_above
from freshroute.files.importing.demand.rows import RowKinds
from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.periods.placing import Counts, Label
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.files.importing.tables.names import name_of
from freshroute.files.importing.terms import term
from freshroute.text import dates
from freshroute.text.cells import Cell, is_blank
from freshroute.text.translation import tr

K = TypeVar("K", bound=Hashable)
_LABELS = ("customer", "period", "year", "product")
_MOST_LABELS = 20_000  # different customers, dates or products


class Source(NamedTuple):
    """A column of quantities."""

    table: DemandTable
    column: int
    heading: Heading | None
    product: Heading | None = None  # where the column, or the whole table, is of one product


class Entry(NamedTuple):
    source: Source
    row: int
    customer: Cell
    period: Label
    product: str
    cell: Cell
    value: float | None

    @property
    def part(self) -> int | None:
        """What tells the weeks or days of one month apart."""
        table = self.source.table
        return (self.source.column if table.across == "periods" else self.row) if table.in_parts else None

    def place(self, role: str = "quantity") -> Place:
        table, column, heading, product = self.source
        if role == "product" and product:
            return product.place
        if role != "quantity" and table.column_of(role) is None and heading:
            return heading.place
        return table.place(table.row_naming(role, self.row), column if role == "quantity" else table.column_of(role))


def entries_of(
    reading: Reading, finder: Finder, sources: Sequence[Source], values: Mapping[Cell, float | None]
) -> list[Entry]:
    """`sources` are the columns of one table. Totals and remarks are left out."""
    table = sources[0].table
    labels = _label_columns(table)
    if "customer" in labels:
        labels["customer"] = customers_told_apart(reading, table, finder.customers, labels["customer"])
    if "product" in labels:
        labels["product"] = products_by_number(table, finder.products, labels["product"])
    if table.across == "periods":
        labels["customer"] = with_group_totals(table, finder, labels["customer"])
    named = [role for role in ("customer", "period") if role in labels]
    blank: list[Cell] = [""] * len(table.rows)
    period_column = None if table.of_all_rows or table.outline else table.column_of("period")
    said = frozenset() if period_column is None else says(table.heading(period_column))
    counts: Counts = "week" if "week" in said else "month" if "month" in said else ""
    label_of = cache(lambda cell, year: Label(cell, dates.year_of(year), counts))
    product_of = cache(name_of)
    kinds = RowKinds(table, finder, named)
    columns = [table.cells(source.column) for source in sources]
    by_role = (labels.get(role, blank) for role in _LABELS)
    entries = []
    for index, (row, customer, period, year, product, *cells) in enumerate(
        zip(table.rows, *by_role, *columns, strict=True)
    ):
        if index % 5000 == 0:
            reading.report(index / len(table.rows))
        numbers = [values[cell] for cell in cells]
        if not kinds.is_data(row, customer, period, product, cells, numbers):
            table.left_out.add(row)
            continue
        own_period, own_product = label_of(period, year), product_of(product)
        for source, cell, value in zip(sources, cells, numbers, strict=True):
            heading, who, when, what = source.heading, customer, own_period, own_product
            if source.product:
                what = product_of(source.product.cell)
            if heading:
                what = f"{what} {heading.series}".strip()
                if "customer" in labels:
                    when = label_of(heading.cell, float(heading.year) if heading.year else year)
                else:
                    who = heading.cell
            entries.append(Entry(source, row, who, when, what, cell, value))
    kinds.note(reading)
    kinds.check_total(reading)
    return entries


def first_places(reading: Reading, entries: Sequence[Entry], key: Callable[[Entry], K], role: str) -> dict[K, Place]:
    keys = list(map(key, entries))
    first = dict.fromkeys(keys, entries[0]) | dict(zip(reversed(keys), reversed(entries), strict=True)) if keys else {}
    if len(first) > _MOST_LABELS:
        cause = tr(
            "the column has {count:,} different values for the {term}, and the limit is {limit:,}",
            count=len(first),
            term=term(role),
            limit=_MOST_LABELS,
        )
        reading.ask(entries[0].place(role), cause, flags=f"--column COLUMN={role}")
        return {}
    return {label: entry.place(role) for label, entry in first.items()}


def _label_columns(table: DemandTable) -> dict[str, list[Cell]]:
    labels = {role: table.labels(column) for column, role in table.roles.items() if role in _LABELS}
    if table.outline:
        return labels | table.outline.labels | {role: labels[role] for role in ("year",) if role in labels}
    if "period" in labels:
        labels["period"] = list(map(dates.without_time, labels["period"]))
    as_written: dict[str, list[Cell]] = {
        role: labels[role] for role in ("customer", "period", "product") if role in labels
    }
    if table.part_column is not None:
        as_written["part"] = table.labels(table.part_column)
    if "customer" in labels and "period" in labels:
        for outer, inner in (("customer", "period"), ("period", "customer")):
            labels[inner] = with_totals_above(table, as_written[outer], labels[inner])
    for role in ("customer", "period", "product", "year"):
        others = [cells for other, cells in as_written.items() if other != role]
        if role in labels and others and _written_once(labels[role], role):
            last: Cell = ""
            filled = []
            for cell, *beside in zip(labels[role], *others, strict=True):
                last = last if is_blank(cell) else cell if beside_total(cell) is None else ""
                filled.append(last if is_blank(cell) and any(beside) else cell)
            labels[role] = filled
    if table.lacks_month:
        labels["period"] = [table.of_all_rows if is_part(cell) else cell for cell in labels["period"]]
    elif table.of_all_rows:
        labels[table.down] = [table.of_all_rows] * len(table.rows)
    return labels


def _written_once(cells: Sequence[Cell], role: str) -> bool:
    """Whether labels stand only on the first of their rows, as in a pivot table, and were not just forgotten."""
    blanks = cells.count("")
    if blanks < 2 or blanks < 0.3 * len(cells):
        return role == "year" and blanks > 0
    return not any(cell and cell == following for cell, following in pairwise(cells))
