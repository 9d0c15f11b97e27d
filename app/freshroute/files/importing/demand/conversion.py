"""Turns quantities in other units, such as crates of bottles, into each product's own."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache

from freshroute.files.importing.choices import IGNORE
from freshroute.files.importing.demand.entries import Entry, Source
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.tables.names import name_of
from freshroute.files.importing.tables.units import PIECES, factor_of, is_bulk, is_same_unit, unit_key
from freshroute.model.data.products import Product
from freshroute.text.cells import Cell, quoted, text_of
from freshroute.text.folding import bare, listed, words_of
from freshroute.text.shown import amount
from freshroute.text.translation import tr

_THOUSANDS = re.compile(
    r"(?<!\d)'000\b|(?<![\d.,'])(?<!\d )\b000'?s?\b|(?:\b(?:in|en) |\bx ?|\()1[.,' ]?000s?\b(?! ?(?:ml|g)\b)"
    r"|\b(?:thousands|tsd|milliers|duizendtallen|migliaia|тыс)\b|(?:\bin |\ben |\()(?:thousand|tausend|miles de)"
)


def in_own_units(reading: Reading, product: Product, entries: list[Entry]) -> list[Entry]:
    entries = _in_ones(reading, entries)
    unit_of = _unit_finder(reading, product)
    examples = {(entry.source, entry.cell): entry for entry in entries}.values()
    if not any(entry.source.table.column_of("unit") is not None or unit_of(entry) for entry in examples):
        return entries
    units = list(map(unit_of, entries))
    first: dict[str, tuple[str, Entry]] = {}
    for unit, entry in dict(zip(reversed(units), reversed(entries), strict=True)).items():
        if unit:
            first[unit_key(unit)] = unit, entry
    first = dict(sorted(first.items(), key=lambda each: each[1][1].row))
    factors = {key: _known_factor(reading, product, unit) for key, (unit, _) in first.items()}
    unknown = [key for key in first if factors[key] is None]
    own = product.unit or reading.case.unit
    if unknown and unit_key(own) in ("", PIECES) and 1.0 not in factors.values():
        # The case does not say what it counts, so the file's most usual unit will do.
        uses = Counter(map(cache(unit_key), units))
        base = max(unknown, key=uses.__getitem__)
        own, factors[base] = first[base][0], 1.0
    for key in (key for key in first if factors[key] is None):
        _ask(reading, product, own, key, first)
    for key, factor in factors.items():
        if factor not in (None, 1.0):
            unit, each = first[key][0], f"{amount(factor or 0)} {own}".strip()
            if reading.case.other_products:
                reading.note(
                    tr(
                        "Quantities of {product} in {unit} were converted: 1 is {each}.",
                        product=product.name,
                        unit=unit,
                        each=each,
                    )
                )
            else:
                reading.note(tr("Quantities in {unit} were converted: 1 is {each}.", unit=unit, each=each))
    by_unit = {unit: factors.get(unit_key(unit)) or 1.0 for unit in set(units)}
    return [
        entry if by_unit[unit] == 1 or not entry.value else entry._replace(value=round(entry.value * by_unit[unit], 9))
        for entry, unit in zip(entries, units, strict=True)
    ]


def _in_ones(reading: Reading, entries: list[Entry]) -> list[Entry]:
    """Where a heading or a title says that the figures are thousands."""
    said = {source: text for source in {entry.source for entry in entries} if (text := _saying_thousands(source))}
    if not said or (factor := factor_of(reading.choices, "thousands") or 1000) == 1:
        return entries
    reading.note(
        tr(
            "The quantities were multiplied by {factor}, as the file says {values}.",
            factor=amount(factor),
            values=quoted(min(said.values())),
        )
    )
    return [
        entry._replace(value=round(entry.value * factor, 6)) if entry.value and entry.source in said else entry
        for entry in entries
    ]


def _saying_thousands(source: Source) -> str:
    table = source.table
    labels = [column for role in ("customer", "period") for column in table.columns_of(role)] if table.across else []
    titles = [text_of(cell) for cell, _ in table.titles(table.start)]
    texts = (*map(table.heading, (source.column, *labels)), *titles)
    return next((text for text in texts if _THOUSANDS.search(bare(text)) and "money" not in says(text)), "")


def _unit_finder(reading: Reading, product: Product) -> Callable[[Entry], str]:
    """A quantity's unit is in its own cell, in a column of units, or in its heading. Empty if nothing says."""
    name = cache(name_of)

    @cache
    def after_number(cell: Cell) -> str:
        return "".join(word for word in words_of(cell)[-1:] if word.isalpha()) if isinstance(cell, str) else ""

    @cache
    def of_column(source: Source) -> tuple[int | None, str]:
        known = {unit_key(unit) for unit in (reading.case.unit, "kg") if unit and product.unit}
        texts = [source.table.heading(source.column)] * (source.product is None or not source.table.has_products_across)
        headed = (word for text in texts for word in words_of(text) if unit_key(word) in known - {PIECES})
        return source.table.column_of("unit"), next(headed, "")

    def unit_of(entry: Entry) -> str:
        column, headed = of_column(entry.source)
        beside = "" if column is None else name(entry.source.table.sheet.cell(entry.row, column))
        return (after_number(entry.cell) or beside or headed) if entry.value else ""

    return unit_of


def _known_factor(reading: Reading, product: Product, unit: str) -> float | None:
    case = reading.case
    if factor := factor_of(reading.choices, unit, product.name):
        return factor
    own = product.unit or case.unit
    if is_same_unit(unit, own) or (unit_key(unit) == PIECES and product.unit and not is_bulk(own)):
        return 1.0
    if product.unit and is_same_unit(unit, case.unit):
        return 1 / product.size
    return None


def _ask(reading: Reading, product: Product, own: str, key: str, first: Mapping[str, tuple[str, Entry]]) -> None:
    (unit, entry), choices, several = first[key], reading.choices, bool(reading.case.other_products)
    table, own = entry.source.table, own or tr("units")
    name = f"{product.name}:{unit}" if several else unit
    quantities = tr("the quantities of {product}", product=product.name) if several else tr("the quantities")
    column = table.column_of("unit")
    # The unit that the factor leads to is kept too, so that it stays the one that the case counts in.
    if unit_key(own) in first:
        choices = choices.with_unit(name.removesuffix(unit) + own, 1.0)
    others: Sequence[Answer] = [Answer(tr("It is the same as {own}", own=own), choices.with_unit(name, 1.0))]
    if column is not None and len(first) > 1:
        others = [
            *others,
            Answer(tr("Add them all as they are"), reading.choices.with_column(table.reference(column), IGNORE)),
        ]
    cause = tr(
        "{quantities} are in different units: {names}",
        quantities=quantities,
        names=listed([each for each, _ in first.values()]),
    )
    if len(first) == 1:
        cause = tr(
            "{quantities} are in {unit}, and the case counts in {own}", quantities=quantities, unit=unit, own=own
        )
    place = entry.place() if column is None else table.place(entry.row, column)
    rows = [each.row for _, each in first.values() if each.source.table is table]
    prompt = (
        tr("How many {own} of {product} are one {unit}?", own=own, product=product.name, unit=unit)
        if several
        else tr("How many {own} are one {unit}?", own=own, unit=unit)
    )
    reading.ask_how_many(place, f"{cause}. {prompt}", name, prompt, *others, rows=rows)
