"""Finds who a line is for by the customer's number first, and keeps two shops with one name apart."""

from collections import defaultdict
from collections.abc import Sequence

from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.table import share
from freshroute.files.importing.tables.content import is_code, is_moment, is_wordy
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.files.importing.tables.names import Names, name_of, number_key
from freshroute.text.cells import Cell, is_blank, quoted
from freshroute.text.folding import fold, listed, words_of
from freshroute.text.translation import plural, tr

_NOT_OF_THE_SHOP = frozenset({"orders", "product", "money", "quantity", "demand", "notes", "status", "unit", "date"})
_OWN_REFERENCES = frozenset({"ref", "reference", "po", "referenz"})  # the customer's number for its order
Shop = tuple[Cell, ...]  # the number, and then what the other columns say of it


def find_identity_columns(table: DemandTable, customers: Names, products: Names) -> None:
    """Gives the roles "number", "branch" and "article"."""
    if table.outline:
        return
    if (named := table.column_of("product")) is not None and table.column_of("article") is None:
        coded = [c for c in table.free_columns() if _agrees(table, named, c, products)]
        table.roles |= dict.fromkeys(coded[:1], "article")
    if (named := table.column_of("customer")) is None:
        return
    free = [c for c in table.free_columns() if not says(table.heading(c)) & _NOT_OF_THE_SHOP and table.sample(c)]
    free = [column for column in free if not _OWN_REFERENCES & set(words_of(table.heading(column)))]
    values = {column: _by_name(table, named, column) for column in free}
    if table.column_of("number") is None:
        ranks = {c: _as_number(table, named, c, values[c], customers) for c in free}
        table.roles |= {column: "number" for column in sorted(ranks, key=ranks.__getitem__)[-1:] if ranks[column]}
    for column in (column for column in free if column not in table.roles):
        if _tells_shops_apart(table, named, column, values[column]):
            table.roles[column] = "branch"
    if any("(" in name for name in customers.names):  # namesakes that were kept apart, of whom the file may have one
        towns = [c for c in table.free_columns() if c in free and says(table.heading(c)) & {"town", "address"}]
        table.roles |= {c: "branch" for c in towns if all(len(own) == 1 for own in values[c].values())}


def _by_name(table: DemandTable, named: int, column: int) -> dict[str, set[str]]:
    found = defaultdict(set)
    for name, cell in set(zip(table.cells(named), table.cells(column), strict=True)):
        if not is_blank(name) and not is_blank(cell) and beside_total(name) is None:
            found[fold(name)].add(number_key(cell))
    found.pop(fold(table.heading(named)), None)
    return found


def _agrees(table: DemandTable, named: int, column: int, names: Names) -> bool:
    if not any(names.numbers):
        return False
    pairs = set(zip(table.cells(named)[:2000], table.cells(column), strict=False))
    return 2 * sum(names.numbered(cell) in names.like(name) for name, cell in pairs) > len(pairs)


def _as_number(table: DemandTable, named: int, column: int, values: dict[str, set[str]], customers: Names) -> float:
    said, count = says(table.heading(column)), len(set().union(*values.values()))
    if _agrees(table, named, column, customers):
        return 2.0 * len(table.rows)
    if "customer" not in said or said & {"postal", "phone", "type"} or share(table.sample(column), is_code) < 0.8:
        return 0
    is_own = count >= 0.8 * sum(map(len, values.values()))  # unlike the number of the chain that pays
    return count if is_own and count <= 2 * len(values) + 1 else 0


def _tells_shops_apart(table: DemandTable, named: int, column: int, values: dict[str, set[str]]) -> bool:
    split = sum(len(own) > 1 for own in values.values())
    said = says(table.heading(column))
    if not split or share(table.sample(column), is_moment) > 0.5:
        return False
    if said & {"address", "postal"} or (
        said & {"customer", "town"} and "type" not in said and 2 * split <= len(values) + 1
    ):
        return True
    # Whatever its heading: each value is one customer's own, and most customers keep theirs from date to date.
    dated = table.column_of("period")
    if dated is None or len(set().union(*values.values())) < sum(map(len, values.values())):
        return False
    regulars = [name for name, days in _by_name(table, named, dated).items() if len(days) > 1 and name in values]
    return 2 * sum(len(values[name]) == 1 for name in regulars) > len(regulars) > 1


def products_by_number(table: DemandTable, products: Names, labels: list[Cell]) -> list[Cell]:
    if (column := table.column_of("article")) is None:
        return labels
    known = {cell: products.numbered(cell) for cell in set(table.cells(column))}
    pairs = zip(labels, table.cells(column), strict=True)
    return [label if (index := known[cell]) is None else products.names[index] for label, cell in pairs]


def customers_told_apart(reading: Reading, table: DemandTable, customers: Names, labels: list[Cell]) -> list[Cell]:
    """The label of each row: the case's name where the number is known, and "Name (town)" among namesakes."""
    number, branches = table.column_of("number"), table.columns_of("branch")
    if number is None and not branches:
        return labels
    numbers: Sequence[Cell] = [""] * len(labels) if number is None else table.cells(number)
    lines = list(zip(labels, numbers, *map(table.cells, branches), strict=True))
    shops: dict[str, dict[tuple[str, ...], Shop]] = defaultdict(dict)
    distinct = dict.fromkeys(lines)
    for line in distinct:
        if not all(map(is_blank, line[1:])):
            shops[fold(line[0])].setdefault(tuple(map(number_key, line[1:])), line[1:])
    found = {}
    for line in distinct:
        namesakes = list(shops[fold(line[0])].values())
        shop = shops[fold(line[0])].get(tuple(map(number_key, line[1:])))
        is_plain = (
            shop is None
            or beside_total(line[0]) == ""
            or fold(line[0]) == fold(table.heading(table.columns_of("customer")[0]))
        )
        found[line] = (
            line[0] if shop is None or is_plain else _label(reading, table, customers, line[0], shop, namesakes)
        )
        if shop and not is_plain and sum(other[0] == shop[0] for other in namesakes) == 1:
            table.numbers[found[line]] = name_of(shop[0])
    return [found[line] for line in lines]


def _label(
    reading: Reading, table: DemandTable, customers: Names, name: Cell, shop: Shop, namesakes: Sequence[Shop]
) -> Cell:
    number = shop[0]
    has_own_number = not is_blank(number) and (is_blank(name) or sum(other[0] == number for other in namesakes) == 1)
    index = customers.numbered(number) if has_own_number else None
    named = [] if is_blank(name) else customers.like(name)
    if index is not None and customers.match_of(name) is None:
        known = customers.names[index]
        if named and index not in named and not fold(known).startswith(fold(name)):
            reading.warn(
                tr(
                    "Check {name}: it was read as '{known}', who has its number {number}.",
                    name=quoted(name),
                    known=known,
                    number=name_of(number),
                )
            )
        elif not fold(known).startswith(fold(name)):
            reading.note(
                tr(
                    "{name} is '{known}', by its number {number}.",
                    name=quoted(name),
                    known=known,
                    number=name_of(number),
                )
            )
        return known
    if is_blank(name):
        return number
    tagged = [f"{name_of(name)} ({name_of(tag)})" for tag in (*shop[1:], number) if not is_blank(tag)]
    if own := next(
        (each for each in tagged if customers.spelt_like(each) or customers.match_of(each) is not None), None
    ):
        return own
    has_another = (
        has_own_number and len(named) == 1 and customers.numbers[named[0]] and customers.match_of(name) is None
    )
    if len(namesakes) == 1 and not has_another:
        return name
    tags = _tags(namesakes)
    label = f"{name_of(name)} ({tags[namesakes.index(shop)]})"
    if len(namesakes) == 1:
        cause = tr(
            "{name} has the number {number} here, and {numbers} in the case",
            name=quoted(name),
            number=name_of(number),
            numbers=customers.numbers[named[0]],
        )
    elif len(named) == 1 and [each for each in namesakes if _is_at(reading, named[0], each)] == [shop]:
        return customers.names[named[0]]
    else:
        all_of_them = listed([" ".join(filter(None, map(name_of, each))) for each in namesakes], 4)
        cause = plural(
            "{name} stands for {count:,} shop ({all_of_them})",
            "{name} stands for {count:,} shops ({all_of_them})",
            len(namesakes),
            name=quoted(name),
            all_of_them=all_of_them,
        )
    customers.doubts[label] = tr("{cause}; which customer is '{label}'?", cause=cause, label=label)
    return label


def _tags(shops: Sequence[Shop]) -> list[str]:
    """What tells them apart: words rather than numbers, and the shortest of those."""
    columns = [list(map(name_of, cells)) for cells in zip(*shops, strict=True)]
    telling = [tags for tags in columns if all(tags) and len(set(map(fold, tags))) == len(tags)]
    telling.sort(key=lambda tags: (is_code(tags[0]) or not is_wordy(tags[0]), any(map(str.isdigit, tags[0]))))
    return telling[0] if telling else [" ".join(filter(None, map(name_of, shop))) for shop in shops]


def _is_at(reading: Reading, index: int, shop: Shop) -> bool:
    customer = reading.case.customers[index]
    words = set(words_of(customer.address))
    parts = [set(words_of(cell)) for cell in shop[1:] if not is_blank(cell)]
    is_other = customer.number and not is_blank(shop[0]) and number_key(shop[0]) != number_key(customer.number)
    return bool(parts) and not is_other and all(part <= words for part in parts)
