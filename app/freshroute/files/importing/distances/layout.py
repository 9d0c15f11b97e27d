"""Finds distances on a sheet: a full or triangular matrix, or a list of from, to, km and duration."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.table import Table, find_header, share
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.files.importing.tables.names import Names
from freshroute.text.cells import Cell, Fault, is_blank
from freshroute.text.coordinates import position
from freshroute.text.folding import fold
from freshroute.text.numbers import is_number, small_number
from freshroute.text.times import stated_duration

ROLES = ("from", "to", "distance", "duration")


@dataclass(eq=False)
class DistanceTable(Table):
    """A matrix has no "to" column; its header names the destinations, unless the sites go by position."""

    by_position: dict[int, int] = field(default_factory=dict)  # column to site

    @property
    def is_matrix(self) -> bool:
        return self.column_of("to") is None


def find_distance_table(sheet: Sheet, sites: Names, choices: ImportChoices) -> list[DistanceTable]:
    def score(cells: Sequence[Cell]) -> float:
        said = [says(cell) for cell in cells if cell not in sites]
        roles = sum(any(role in meanings for meanings in said) for role in ROLES)
        return max(sum(cell in sites for cell in cells), len(cells) * _is_numbering(cells), roles * 0.9, 0.1)

    def is_data(cells: Sequence[Cell]) -> bool:
        named = any(cell in sites for cell in cells)
        return any(map(_is_figure, cells)) and (named or (len(cells) > 2 and not _is_numbering(cells)))

    main = find_header(sheet, choices.header_row, score, is_data)
    if choices.header_row is None and (named := _row_of_names(sheet, sites)) is not None:
        main = named
    rows = sheet.filled_rows(0 if main is None else main + 1)
    if main is None and choices.header_row is None:
        while rows and not any(_is_figure(cell) or cell in sites for cell in sheet.rows[rows[0]]):
            rows.pop(0)
    if not rows:
        return []
    table = DistanceTable(sheet, [] if main is None else [main], main, rows)
    table.assign(choices.columns)
    return [table] if _as_list(table, sites) or _as_matrix(table, sites) else []


def _row_of_names(sheet: Sheet, sites: Names) -> int | None:
    """A header that names the sites goes before one above it that numbers them."""
    rows = sheet.filled_rows(most=10)
    return next((row for row in rows if len({cell for cell in sheet.rows[row][:300] if cell in sites}) > 2), None)


def has_sites(table: DistanceTable, sites: Names) -> bool:
    """From and To may as well be opening hours."""
    labels = [cell for role in ("from", "to") for column in table.columns_of(role) for cell in table.sample(column)]
    return (
        not labels
        or any(sites.like(cell) or sites.match_of(cell) for cell in labels)
        or (any("distance" in says(text) for text in (table.sheet.name, *map(table.heading, table.columns()))))
    )


def _is_figure(cell: Cell) -> bool:
    return isinstance(cell, Fault) or is_number(cell) or stated_duration(cell) is not None or _is_km(cell)


def _is_position(cells: Sequence[Cell]) -> bool:
    return share(cells, lambda cell: isinstance(cell, str) and cell.count(".") > 1 and position(cell)) > 0.5


def _is_km(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower().endswith("km") and is_number(cell[:-2])


def _is_numbering(cells: Sequence[Cell]) -> bool:
    """0, 1, 2 and so on, perhaps after a corner's label."""
    numbers = [small_number(cell) for cell in (cells if is_number(cells[0]) else cells[1:])]
    return len(numbers) > 2 and numbers[0] in (0, 1) and all(a is not None and a + 1 == b for a, b in pairwise(numbers))


def _as_list(table: DistanceTable, sites: Names) -> bool:
    main = table.main_header
    header = [] if main is None else [cell for cell in table.sheet.rows[main] if not is_blank(cell)]
    if (
        table.column_of("to") is None
        and header
        and (sum(cell in sites for cell in header) > 1 or _is_numbering(header))
    ):
        return False
    roles = dict(table.roles)
    samples = {column: cells for column in table.free_columns() if (cells := table.sample(column))}
    said = {column: says(table.heading(column)) for column in samples}
    fullest = max(map(len, samples.values()), default=0)
    named = [column for column, cells in samples.items() if sum(cell in sites for cell in cells) > 0.3 * fullest]
    for role, other in (("from", "to"), ("to", "from")):
        headed = [c for c in samples if role in said[c] and other not in said[c] and c not in roles]
        headed = [c for c in headed if c in named or not said[c] & {"distance", "duration"}]
        if role not in roles.values() and headed:
            roles[next((column for column in headed if column in named), headed[0])] = role
    for role in ("from", "to"):
        if role not in roles.values() and (rest := [column for column in named if column not in roles]):
            roles[rest[0]] = role
    if not {"from", "to"} <= set(roles.values()):
        return False
    figures = [c for c, cells in samples.items() if c not in roles and share(cells, _is_figure) > 0.5]
    for role in ("distance", "duration"):
        if role not in roles.values() and (headed := [c for c in samples if role in said[c] and c not in roles]):
            roles[headed[0]] = role
    unnamed = [
        c
        for c in figures
        if c not in roles
        and (fold(table.heading(c)) == "value" or not said[c] & {"code", "money", "figure", "latitude", "longitude"})
    ]
    if not {"distance", "duration"} & set(roles.values()):
        roles |= dict(zip(unnamed, ("distance", "duration"), strict=False))
    table.roles = roles
    return bool({"distance", "duration"} & set(roles.values()))


def _as_matrix(table: DistanceTable, sites: Names) -> bool:
    sheet, main = table.sheet, table.main_header
    samples = {column: table.sample(column, 2000) for column in table.free_columns()}
    headings = {} if main is None else {c: cell for c in samples if not is_blank(cell := sheet.cell(main, c))}
    numbered = bool(headings) and _is_numbering(list(headings.values()))
    destinations = [c for c, cell in headings.items() if cell in sites or (numbered and is_number(cell))]
    known = {c: share(cells[:50], sites.__contains__) for c, cells in list(samples.items())[:5]}
    first_figure = next((c for c in samples if share(samples[c][:50], _is_figure) > 0.5), len(table.columns()))
    if table.column_of("from") is None:
        before = [c for c in known if samples[c] and (c < min(destinations, default=first_figure) or known[c] > 0.8)]
        if before and (any(known.values()) or numbered):
            table.roles[max(before, key=lambda column: (known[column], column))] = "from"
    labels = table.column_of("from")
    if len(destinations) > 1 or (destinations and labels is not None):
        strangers = [
            c
            for c, cell in headings.items()
            if c > (min(destinations) if labels is None else labels)
            and beside_total(cell) is None
            and (c > min(destinations) or labels is None or cell in table.cells(labels) or sites.nearest(cell, 0.85))
            and not _is_position(samples[c])
            and share(samples[c], _is_figure) > 0.5
            and not says(cell) & {"code", "latitude", "longitude"}
        ]
        table.roles |= {column: "distance" for column in (*destinations, *strangers) if column not in table.roles}
        count = len(table.columns_of("distance"))
        return count > 0 and (labels is not None or len(table.rows) == count)
    return main is None and _without_header(table, sites)


def _without_header(table: DistanceTable, sites: Names) -> bool:
    """A square of numbers, or a road atlas's triangle with the names down the side or the diagonal."""
    sheet, count = table.sheet, len(table.rows)
    names_at = [next((c for c, cell in enumerate(sheet.rows[row]) if cell in sites), None) for row in table.rows]
    offsets = Counter(column - index for index, column in enumerate(names_at) if column is not None)
    labels = table.column_of("from")
    if offsets and offsets.most_common(1)[0][1] > max(1, count / 2):
        first = offsets.most_common(1)[0][0]
        table.roles = {}
    elif labels is not None:
        first = labels + 1
    elif count == len(sites.names):
        first = min(next(c for c, cell in enumerate(sheet.rows[row]) if not is_blank(cell)) for row in table.rows)
    else:
        return False
    if first < 0 or count < 2 or sheet.width(table.rows) < first + count - 1:
        return False
    if any(not is_blank(cell) for row in table.rows for cell in sheet.rows[row][first + count :]):
        return False
    table.by_position = {first + index: index for index in range(count)}
    table.roles = dict.fromkeys(table.columns_of("from"), "from") | dict.fromkeys(table.by_position, "distance")
    return True
