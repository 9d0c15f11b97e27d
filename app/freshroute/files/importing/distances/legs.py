"""Reads the legs of a table of distances or travel times."""

from collections.abc import Iterator, Sequence
from functools import cache
from statistics import median
from typing import NamedTuple

from freshroute.files.importing.distances.layout import DistanceTable
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.table import share
from freshroute.files.importing.tables.decimal_mark import read_numbers
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.files.importing.tables.names import Names, match_name
from freshroute.text.cells import Cell, Fault, is_blank, quoted, text_of
from freshroute.text.folding import fold
from freshroute.text.numbers import is_number, small_number
from freshroute.text.times import stated_duration

_KM_PER_MILE = 1.609344
_PER_HOUR = {"hours": 1.0, "minutes": 60.0, "seconds": 3600.0}
_NO_FIGURE = frozenset({"-", "--", "_", "x", "."})


class ListedLeg(NamedTuple):
    origin: int
    destination: int
    row: int
    column: int


def kinds_of(reading: Reading, table: DistanceTable) -> dict[str, list[int]]:
    """The columns that hold "distances" and those that hold "travel_hours"."""
    if not table.is_matrix:
        kinds = {"distances": table.columns_of("distance"), "travel_hours": table.columns_of("duration")}
        return {kind: columns[:1] for kind, columns in kinds.items() if columns}
    columns, said = table.columns_of("distance"), _said(table, 0)
    if reading.choices.measure:
        timed = reading.choices.measure != "km" and "distance" not in said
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
    return meanings[0] if meanings else frozenset()


def legs_of(reading: Reading, table: DistanceTable, sites: Names, columns: Sequence[int]) -> Iterator[ListedLeg]:
    sheet = table.sheet
    rows = [row for row in table.rows if not _is_aside(table, row, sites, columns)] if table.header else table.rows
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
        reading.note("The table names no sites, so its rows were taken for the plant and then the customers in order.")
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
    cells = (table.sheet.cell(row, column) for column in columns)
    has_figure = any(isinstance(cell, Fault) or any(map(str.isdigit, text_of(cell))) for cell in cells)
    return not has_figure or beside_total(label) == "" or table.sheet.rows[row] == table.sheet.rows[table.header[0]]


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
                reading.note(f"Sites are numbered: {first} was taken for the plant, then the customers in order.")
                return {cell: int(number) - first for cell, number in numbers.items()}
    found: dict[Cell, int | None] = {}
    for cell in dict(labels):
        if fold(cell) in ("plant", "depot", "factory") and not sites.like(cell) and sites.match_of(cell) is None:
            reading.note(f"{quoted(cell)} was taken for the plant, {sites.names[0]}.")
            found[cell] = 0
        else:
            site = match_name(reading, sites, cell, places[cell], may_add=False)
            found[cell] = site if isinstance(site, int) else None
    return found


def values_of(
    reading: Reading, table: DistanceTable, kind: str, legs: Sequence[ListedLeg], km: Sequence[Sequence[float]] | None
) -> Iterator[tuple[ListedLeg, float]]:
    """In km or hours. Known distances, `km`, can tell minutes from hours."""
    cells = [table.sheet.cell(leg.row, leg.column) for leg in legs]
    first = dict(zip(reversed(cells), reversed(legs), strict=True))
    numbers = read_numbers(
        reading,
        reversed(first),
        lambda cell: table.place(first[cell].row, first[cell].column),
        separator=table.sheet.separator,
        units=("km",) if kind == "distances" else (),
    )
    said = _said(table, legs[0].column)
    if kind == "distances":
        scale = _KM_PER_MILE if "miles" in said else 0.001 if "metres" in said else 1.0
        if scale != 1:
            reading.note(f"The distances are in {'miles' if scale > 1 else 'metres'}, and were turned into km.")
        values = {
            cell: number and (number if scale == 1 else round(number * scale, 6)) for cell, number in numbers.items()
        }
    else:
        per_hour = cache(lambda: _per_hour(reading, table, said, {first[c]: n for c, n in numbers.items() if n}, km))
        values = {c: stated_duration(c) if n is None else n and n / per_hour() for c, n in numbers.items()}
    empty = {cell for cell in first if isinstance(cell, str) and (is_blank(cell) or fold(cell) in _NO_FIGURE)}
    for leg, cell in zip(legs, cells, strict=True):
        if cell in empty:
            continue
        if (value := values[cell]) is None:
            reading.unreadable(table.place(leg.row, leg.column), cell, "a number")
        elif value < 0:
            reading.ask_or_skip("negative", table.place(leg.row, leg.column), f"{quoted(cell)} is negative")
        else:
            yield leg, value


def _per_hour(
    reading: Reading,
    table: DistanceTable,
    said: frozenset[str],
    numbers: dict[ListedLeg, float],
    km: Sequence[Sequence[float]] | None,
) -> float:
    if unit := next(
        (
            unit
            for unit in (reading.choices.measure, *_PER_HOUR)
            if unit in _PER_HOUR and (unit in said or unit == reading.choices.measure)
        ),
        None,
    ):
        return _PER_HOUR[unit]
    ratios = [far / number for leg, number in numbers.items() if km and (far := km[leg.origin][leg.destination]) > 0]
    for unit, per_hour in _PER_HOUR.items():
        if ratios and 10 <= (speed := median(ratios) * per_hour) <= 130:
            reading.note(
                f"The durations do not say their unit. They were read as {unit}, which gives {speed:.0f} km/h."
            )
            return per_hour
    leg = min(numbers, key=lambda leg: (leg.row, leg.column))
    reading.ask_time_unit(table.place(leg.row, leg.column))
    return 1.0
