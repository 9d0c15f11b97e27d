"""Ranks the columns of figures that could be the quantity, by their headings and by what they hold."""

import math
from collections.abc import Mapping, Sequence

from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.table import share
from freshroute.files.importing.tables.content import counts_up
from freshroute.files.importing.tables.headings import says
from freshroute.text.cells import Cell, text_of
from freshroute.text.folding import fold, words_of
from freshroute.text.numbers import small_number

NOT_QUANTITY = frozenset({"money", "code", "figure", "latitude", "longitude", "year", "postal", "phone"})
TIME = frozenset({"month", "week", "period", "date"})
NAMED = 2  # the least rank of a column whose heading speaks for it


def quantity_ranks(table: DemandTable, columns: Sequence[int], unit: str) -> dict[int, float]:
    """Columns that share the highest rank could each be it."""
    ranks = {column: _by_heading(table.heading(column), unit) for column in columns}
    if sum(rank > 0 for rank in ranks.values()) > 1:
        figures = {column: list(map(small_number, table.cells(column))) for column in columns if ranks[column]}
        for column in figures:
            if _is_a_label(table, column, ranks[column]) or _is_priced(column, figures, ranks):
                ranks[column] = min(ranks[column] / 8, 0.4)
    return ranks


def rivals_among(ranks: Mapping[int, float]) -> list[int]:
    """A forecast is as good as a quantity, and an amount no better than a heading that is not understood."""
    best = max(ranks.values(), default=0)
    least = 3 if best >= 3 else 1 if best >= 1 else best
    return sorted((column for column, rank in ranks.items() if rank >= least > 0), key=lambda column: -ranks[column])


def _by_heading(heading: str, unit: str) -> float:
    said = says(heading)
    if unit and unit in (fold(heading), *words_of(heading)) and not said & {"money", "per", "storage", "stock"}:
        return 4
    if "quantity" in said:
        return 0.5 if said & {"money", "figure"} or {"per", "room"} <= said else 4
    is_a_load = "weight" in said and not said & {"code", "per", "storage", "stock"}
    if is_a_load and "money" not in says(" ".join(word for word in words_of(heading) if word != "net")):
        return 3 if "demand" in said else 1
    if said & NOT_QUANTITY - {"money"} or (said & TIME and "demand" not in said):
        return 0
    if "money" in said:
        return NAMED if fold(heading) == "value" else 0
    if "volume" in words_of(heading):  # of sales, or in cubic metres
        return NAMED
    return 3 if "demand" in said else NAMED if "vague" in said else 1


def _is_a_label(table: DemandTable, column: int, rank: float) -> bool:
    """It numbers the rows, or stays the same for each customer or product, as a postcode or a pack's size does."""
    cells = table.cells(column)
    if rank < NAMED and (counts_up(cells[:50]) or _are_serial_numbers(cells) or share(cells, _has_leading_zero) > 0.2):
        return True
    # A standing order also stays the same for its customer, but such quantities are not all of one length.
    lengths = {len(text_of(cell)) for cell in set(cells)}
    is_code = rank < NAMED and len(lengths) == 1 and min(lengths) > 2
    for named in table.columns_of("product") + table.columns_of("customer") * is_code:
        names = table.cells(named)
        if len(set(zip(names, cells, strict=True))) == len(set(names)) <= min(len(cells) / 2, len(cells) - 3):
            return True
    return False


def _are_serial_numbers(cells: Sequence[Cell]) -> bool:
    """Long numbers that all differ and lie close together, as those of orders do."""
    numbers = [number for cell in cells[:300] if (number := small_number(cell)) and number.is_integer()]
    return len(set(numbers)) == len(cells[:300]) > 5 and min(numbers) >= 1000 and max(numbers) < 1.1 * min(numbers)


def _has_leading_zero(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) > 2 and cell[0] == "0" and cell.isdecimal()


def _is_priced(column: int, figures: Mapping[int, Sequence[float | None]], ranks: Mapping[int, float]) -> bool:
    """Fractions that are another column's whole numbers times a price or a weight."""
    own = figures[column]
    if ranks[column] > NAMED or not any(value and not value.is_integer() for value in own):
        return False
    for other in figures.values():
        pairs = [(a, b) for a, b in zip(own, other, strict=True) if a and b]
        is_whole = all(b.is_integer() for _, b in pairs) and len({b for _, b in pairs}) > 2
        if is_whole and all(math.isclose(a / b, pairs[0][0] / pairs[0][1], rel_tol=0.005) for a, b in pairs):
            return True
    return False
