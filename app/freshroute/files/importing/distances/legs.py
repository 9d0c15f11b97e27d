"""Reads the legs of a table of distances or travel times."""

from collections.abc import Iterator, Sequence

from freshroute.files.importing.distances.figures import Figures, ListedLeg
from freshroute.files.importing.distances.layout import DistanceTable
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.table import share
from freshroute.files.importing.tables.decimal_mark import read_numbers
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.files.importing.tables.names import PLANT_WORDS, Names, match_name
from freshroute.text.cells import Cell, Fault, is_blank, quoted, text_of
from freshroute.text.folding import fold, listed
from freshroute.text.numbers import is_number, small_number
from freshroute.text.times import stated_duration
from freshroute.text.translation import tr

_NO_FIGURE = frozenset({"-", "--", "_", "x", "."})


def kinds_of(reading: Reading, table: DistanceTable) -> dict[str, list[int]]:
    """The columns that hold "distances" and those that hold "travel_hours"."""
    if not table.is_matrix:
        kinds = {"distances": table.columns_of("distance"), "travel_hours": table.columns_of("duration")}
        return {kind: columns[:1] for kind, columns in kinds.items() if columns}
    columns, said = table.columns_of("distance"), _said(table, 0)
    if reading.choices.measure:
        timed = reading.choices.measure != "km" and "distance" not in said
    elif reading.choices.distance_unit:
        timed = "duration" in said and "distance" not in said
    else:
        stated = share(table.sample(columns[-1]) + table.sample(columns[0]), stated_duration) > 0.5
        timed = stated or ("duration" in said and "distance" not in said)
    return {"travel_hours" if timed else "distances": columns}


def _said(table: DistanceTable, column: int) -> frozenset[str]:
    """What a list's heading says of its figures, or a matrix's corner, titles and sheet."""
    if not table.is_matrix:
        return says(table.heading(column))
    corner = [table.heading(c) for c in range(table.columns_of("distance")[0])]
    texts = [*corner, *(cell for cell, _ in table.titles()), table.sheet.name]
    meanings = [said for text in texts if (said := says(text)) & {"distance", "duration", "metres"}]
    return meanings[0] if meanings else frozenset().union(*map(says, texts)) & {"money"}


def legs_of(reading: Reading, table: DistanceTable, sites: Names, columns: Sequence[int]) -> Iterator[ListedLeg]:
    sheet = table.sheet
    rows = [row for row in table.rows if not _is_aside(table, row, sites, columns)] if table.header else table.rows
    if aside := sorted(set(table.rows).difference(rows)):
        table.left_out |= set(aside)
        reading.note(
            tr(
                "Left out as headings, totals or remarks: row {names} of '{sheet}'.",
                names=listed([str(row + 1) for row in aside]),
                sheet=sheet.name,
            )
        )
    origins = _origins(table, rows)
    if table.by_position:
        targets = {column: origins[index] for column, index in table.by_position.items()} if origins else {}
    elif table.is_matrix:
        targets = {c: (sheet.cell(table.header[0], c), table.place(table.header[0], c)) for c in columns}
        origins = origins or list(targets.values())
    else:
        to = table.columns_of("to")[0]
        targets = {row: (sheet.cell(row, to), table.place(row, to)) for row in rows}
    if not origins:
        reading.note(
            tr("The table names no sites, so its rows were taken for the plant and then the customers in order.")
        )
        yield from (ListedLeg(i, j, row, c) for i, row in enumerate(rows) for c, j in table.by_position.items())
        return
    site = _sites(reading, sites, [*targets.values(), *origins])
    for number, (row, (origin, _)) in enumerate(zip(rows, origins, strict=False)):
        if number % 100 == 0:
            reading.report(number / len(rows))
        if (start := site[origin]) is not None:
            for column in columns:
                if (end := site[targets[column if table.is_matrix else row][0]]) is not None:
                    yield ListedLeg(start, end, row, column)


def _is_aside(table: DistanceTable, row: int, sites: Names, columns: Sequence[int]) -> bool:
    """A total, a remark or a repeated header."""
    labels = table.column_of("from")
    if labels is None or (label := table.sheet.cell(row, labels)) in sites:
        return False
    if table.is_matrix and _describes_the_columns(table, row, label, sites):
        return True
    cells = (table.sheet.cell(row, column) for column in columns)
    has_figure = any(isinstance(cell, Fault) or any(map(str.isdigit, text_of(cell))) for cell in cells)
    return not has_figure or beside_total(label) == "" or table.sheet.rows[row] == table.sheet.rows[table.header[0]]


def _describes_the_columns(table: DistanceTable, row: int, label: Cell, sites: Names) -> bool:
    """Such as the sites' numbers or coordinates, between the header and the first site."""
    labels = table.cells(table.columns_of("from")[0])
    first = next((each for each, cell in zip(table.rows[:10], labels, strict=False) if cell in sites), 0)
    is_a_site = not is_blank(label) and (
        label in table.sheet.rows[table.header[0]][table.columns_of("distance")[0] :] or sites.nearest(label, 0.85)
    )
    return row < first and not is_a_site and "plant" not in says(label)


def _origins(table: DistanceTable, rows: Sequence[int]) -> list[tuple[Cell, Place]]:
    if (column := table.column_of("from")) is not None:
        labels = dict(zip(table.rows, table.labels(column), strict=True))
        return [(labels[row], table.place(row, column)) for row in rows]
    diagonal = [(table.sheet.cell(r, c), table.place(r, c)) for r, c in zip(rows, table.by_position, strict=False)]
    named = share([cell for cell, _ in diagonal], lambda cell: len(fold(cell)) > 1 and not is_number(cell)) > 0.5
    return diagonal if named else []


def _sites(reading: Reading, sites: Names, labels: Sequence[tuple[Cell, Place]]) -> dict[Cell, int | None]:
    places = dict(reversed(labels))
    numbers = {cell: n for cell in places if (n := small_number(cell)) is not None and n.is_integer()}
    count = len(sites.names)
    if len(numbers) == len(places) and not all(sites.like(cell) or sites.match_of(cell) is not None for cell in places):
        for first in (0, 1):
            if set(numbers.values()) == set(range(first, first + count)):
                reading.note(
                    tr("Sites are numbered: {first} was taken for the plant, then the customers in order.", first=first)
                )
                return {cell: int(number) - first for cell, number in numbers.items()}
    found: dict[Cell, int | None] = {}
    for cell in dict(labels):
        if fold(cell) in PLANT_WORDS and not sites.like(cell) and sites.match_of(cell) is None:
            reading.note(tr("{cell} was taken for the plant, {name}.", cell=quoted(cell), name=sites.names[0]))
            found[cell] = 0
        else:
            site = match_name(reading, sites, cell, places[cell], may_add=False)
            found[cell] = site if isinstance(site, int) else None
    return found


def values_of(
    reading: Reading, table: DistanceTable, kind: str, legs: Sequence[ListedLeg]
) -> Iterator[tuple[ListedLeg, float]]:
    """In km or hours."""
    cells = [table.sheet.cell(leg.row, leg.column) for leg in legs]
    first = dict(zip(reversed(cells), reversed(legs), strict=True))
    numbers = read_numbers(
        reading,
        reversed(first),
        lambda cell: table.place(first[cell].row, first[cell].column),
        separator=table.sheet.separator,
        units=("km",) if kind == "distances" else (),
    )
    plain = [(leg, number) for leg, cell in zip(legs, cells, strict=True) if (number := numbers[cell]) and number > 0]
    figures = Figures(reading, table, _said(table, legs[0].column), plain)
    if kind == "distances":
        scale = figures.km_each() if plain else 1.0
        values = {
            cell: number and (number if scale == 1 else round(number * scale, 6)) for cell, number in numbers.items()
        }
    else:
        per_hour = figures.per_hour() if plain else 1.0
        values = {c: stated_duration(c) if n is None else n / per_hour for c, n in numbers.items()}
    empty = {cell for cell in first if isinstance(cell, str) and (is_blank(cell) or fold(cell) in _NO_FIGURE)}
    for leg, cell in zip(legs, cells, strict=True):
        if cell in empty:
            continue
        if (value := values[cell]) is None:
            reading.unreadable(table.place(leg.row, leg.column), cell, tr("a number"))
        elif value < 0:
            reading.ask_or_skip(
                "negative", table.place(leg.row, leg.column), tr("{cell} is negative", cell=quoted(cell))
            )
        else:
            yield leg, value
