"""Decides which customer each row of a list is: by its number first, and then by its name."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from freshroute.files.importing.customers.address_columns import address_part
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.table import Table
from freshroute.files.importing.tables.names import Names, match_name, name_of, number_key
from freshroute.text.cells import Cell, is_blank, quoted
from freshroute.text.folding import fold, listed
from freshroute.text.translation import plural, tr

_MISSPELT = 0.85


class Row(NamedTuple):
    table: Table
    row: int
    name: Cell
    number: str
    town: str
    street: str

    @property
    def place(self) -> Place:
        return self.table.place(self.row, self.table.column_of("name"))

    @property
    def shop(self) -> tuple[str, ...]:
        """What tells it from another of the same name."""
        return (number_key(self.number),) if self.number else (fold(self.town), fold(self.street))


def rows_of(table: Table, rows: Sequence[int]) -> list[Row]:
    parts = {column: address_part(table, column) for column in table.columns_of("address")}
    return [_row(table, row, parts) for row in rows]


def _row(table: Table, row: int, parts: Mapping[int, str]) -> Row:
    def text(columns: Sequence[int]) -> str:
        return " ".join(filter(None, (name_of(table.sheet.cell(row, column)) for column in columns)))

    town, street = (text([c for c in parts if parts[c] in kinds]) for kinds in (("town",), ("street", "house")))
    if not parts:
        street = text(
            [column for role in ("coordinates", "latitude", "longitude") for column in table.columns_of(role)]
        )
    name = table.sheet.cell(row, table.columns_of("name")[0])
    return Row(table, row, name, text(table.columns_of("number")), town, street)


def identified(reading: Reading, sites: Names, rows: Sequence[Row]) -> Iterator[tuple[Row, int | str]]:
    """Each row with its customer's position in the case, or the name of a new one."""
    shops: dict[str, dict[tuple[str, ...], Row]] = defaultdict(dict)
    for row in rows:
        if any(row.shop) and not is_blank(row.name):
            shops[fold(row.name)].setdefault(row.shop, row)
    asked: set[str] = set()
    for row in rows:
        namesakes = list(shops[fold(row.name)].values())
        found: int | str | None = _by_number(reading, sites, row)
        if found is None and (len(namesakes) > 1 or _has_another_number(sites, row)) and any(row.shop):
            found = _among_namesakes(reading, sites, row, namesakes, asked)
        elif found is None:
            found = _known_with_tag(sites, row)
            found = _by_name(reading, sites, row.name, row.place) if found is None else found
        if found is not None:
            yield row, found


def _by_number(reading: Reading, sites: Names, row: Row) -> int | None:
    if not row.number or (index := sites.numbered(row.number)) is None or sites.match_of(row.name) is not None:
        return None
    name, named = sites.names[index], sites.like(row.name)
    if named and index not in named and not fold(name).startswith(fold(row.name)):
        column = row.table.reference(row.table.columns_of("number")[0])
        answers = [
            Answer(tr("Go by the names"), reading.choices.with_column(column, "ignore")),
            Answer(tr("It is {name}", name=name), reading.choices.matching(name_of(row.name), name)),
        ]
        cause = tr(
            "{row} has the number {number}, which in the case is that of '{name}'",
            row=quoted(row.name),
            number=row.number,
            name=name,
        )
        reading.ask(row.place, cause, answers, tr("--column COLUMN=ignore or --match NAME=CUSTOMER"))
    elif not fold(name).startswith(fold(row.name)):
        reading.note(
            tr("{row} is '{name}', by its number {number}.", row=quoted(row.name), name=name, number=row.number)
        )
    reading.names[name_of(row.name)] = name
    return index


def _has_another_number(sites: Names, row: Row) -> bool:
    named = sites.like(row.name) if sites.match_of(row.name) is None else []
    return bool(row.number) and len(named) == 1 and bool(sites.numbers[named[0]])


def _known_with_tag(sites: Names, row: Row) -> int | None:
    """One that was kept apart from its namesakes before."""
    tagged = (f"{name_of(row.name)} ({tag})" for tag in (row.town, row.street, row.number) if tag)
    return next((found[0] for name in tagged if (found := sites.spelt_like(name))), None)


def _among_namesakes(
    reading: Reading, sites: Names, row: Row, namesakes: Sequence[Row], asked: set[str]
) -> int | str | None:
    if (known := _known_with_tag(sites, row)) is not None:
        return known
    tags = next(
        (tags for tags in zip(*((r.town, r.street, r.number) for r in namesakes), strict=True) if _tell_apart(tags)),
        [" ".join(filter(None, (each.street, each.town, each.number))) for each in namesakes],
    )
    label = f"{name_of(row.name)} ({tags[[each.shop for each in namesakes].index(row.shop)]})"
    if sites.match_of(label) is not None:
        return match_name(reading, sites, label, row.place)
    named = sites.like(row.name)
    at_home = [each for each in namesakes if named and _is_at(reading, named[0], each)]
    if len(namesakes) > 1 and [each.shop for each in at_home] == [row.shop] and not sites.numbers[named[0]]:
        return named[0]
    if reading.choices.keep_apart or (reading.is_new_case and all(each.number for each in namesakes)):
        if not asked:
            reading.note(tr("Customers with one name were kept apart, as in '{label}'.", label=label))
        asked.add(fold(row.name))
        reading.names[label] = label
        return label
    if fold(row.name) not in asked:
        asked.add(fold(row.name))
        answers = [Answer(tr("Keep them apart"), replace(reading.choices, keep_apart=True))]
        answers += [
            Answer(
                tr("{label} is {name}", label=label, name=sites.names[i]),
                reading.choices.matching(label, sites.names[i]),
            )
            for i in named
        ]
        cause = plural(
            "{row} is the name of {count:,} customer: {tags}",
            "{row} is the name of {count:,} customers: {tags}",
            len(namesakes),
            row=quoted(row.name),
            tags=listed(tags),
        )
        if len(namesakes) == 1:
            cause = tr(
                "{row} has the number {number} here, and {numbers} in the case",
                row=quoted(row.name),
                number=row.number,
                numbers=sites.numbers[named[0]],
            )
        flags = f'--keep-apart or --match "{label}=CUSTOMER"' if named else "--keep-apart"
        reading.ask(row.place, cause, answers, flags, [each.row for each in namesakes if each.table is row.table])
    return None


def _tell_apart(tags: Sequence[str]) -> bool:
    return all(tags) and len(set(map(fold, tags))) == len(tags)


def _is_at(reading: Reading, index: int, row: Row) -> bool:
    address = fold(reading.case.sites[(index + 1) % len(reading.case.sites)].address)  # here the plant comes last
    return bool(row.town or row.street) and fold(row.town) in address and fold(row.street) in address


def _by_name(reading: Reading, sites: Names, cell: Cell, place: Place) -> int | str | None:
    """A new name is a new customer, unless it looks like a slip for a known one."""
    if isinstance(cell, str | float) and not is_blank(cell) and sites.match_of(cell) is None and not sites.like(cell):
        digits = [sign for sign in fold(cell) if sign.isdigit()]
        near = (fold(sites.names[index]) for index in sites.nearest(cell, _MISSPELT))
        is_slip = not reading.is_new_case and any([s for s in name if s.isdigit()] == digits for name in near)
        if not is_slip and (reading.is_new_case or "unknown" not in reading.choices.skip):
            reading.names[name_of(cell)] = name_of(cell)
            return name_of(cell)
    return match_name(reading, sites, cell, place)
