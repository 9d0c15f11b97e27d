"""Asks about an order line that a list has twice, as when it is exported once for each picking."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence

from freshroute.files.importing.demand.entries import Entry
from freshroute.files.importing.demand.lines import Lines, follows_from
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.table import share
from freshroute.files.importing.tables.content import is_code
from freshroute.files.importing.tables.headings import says
from freshroute.text.numbers import readings
from freshroute.text.translation import plural, tr

_FEWEST_BY_CHANCE = 3


def without_repeats(reading: Reading, entries: list[Entry]) -> list[Entry]:
    """`entries` are those of one table. A table with periods or customers across is checked as it is summed."""
    choices = reading.choices
    if not entries or entries[0].source.table.across or "repeated" in choices.sum:
        return entries
    lines = Lines(entries)
    table = lines.table
    if not (repeats := _repeats(lines)):
        return entries
    row, first = next(iter(repeats.items()))
    if "repeated" in choices.skip:
        reading.note(
            plural(
                "{count:,} repeated line counted once, the first in row {row}.",
                "{count:,} repeated lines counted once, the first in row {row}.",
                len(repeats),
                row=row + 1,
            )
        )
        table.left_out |= set(repeats)
        return [entry for entry in entries if entry.row not in repeats]

    answers = [
        Answer(tr("Count each once"), choices.skipping("repeated")),
        Answer(tr("Add them up"), choices.summing("repeated")),
    ]
    cause = tr("this line repeats row {first}; is it one order listed twice?", first=first + 1)
    if more := len(repeats) - 1:
        cause = plural(
            "this line repeats row {first}, and {count:,} more line like it; is it one order listed twice?",
            "this line repeats row {first}, and {count:,} more lines like it; is it one order listed twice?",
            more,
            first=first + 1,
        )
    flags = tr("--skip repeated to count each once, or --sum repeated")
    reading.ask(table.place(row, table.columns_of("quantity")[0]), cause, answers, flags, [first, row])
    return entries


def _repeats(lines: Lines) -> dict[int, int]:
    """The row of each repeat, and the row that it repeats."""
    table = lines.table
    written = [lines.cells(column) for role in ("period", "unit") for column in table.columns_of(role)]
    slots = list(zip(lines.customers, lines.periods, lines.products, *written, strict=True))
    amounts = list(zip(*map(lines.cells, table.columns_of("quantity")), strict=True))
    first_of: dict[Hashable, int] = {}
    alike: dict[int, list[int]] = {}
    for index, key in enumerate(zip(slots, amounts, strict=True)):
        if (first := first_of.setdefault(key, index)) != index:
            alike.setdefault(first, [first]).append(index)
    groups = [group for first, group in alike.items() if any(readings(cell).given(None) for cell in amounts[first])]
    if not groups:
        return {}
    others = [c for c in table.columns() if table.roles.get(c, "ignore") in ("ignore", "status")]
    documents = [column for column in others if _numbers_documents(lines, column)]
    positions = [column for column in others if "line" in says(table.heading(column))]
    found: dict[int, int] = {}
    # A line is the same if all its cells are, or if it has the same place in the same order.
    for columns in (others, *([document, *positions] for document in documents if document not in positions)):
        cells = [lines.cells(column) for column in columns]
        for group in groups:
            seen: dict[Hashable, int] = {}
            for index in group:
                first = seen.setdefault(tuple(each[index] for each in cells), index)
                if first != index and (columns is others or cells[0][index] != ""):
                    found.setdefault(lines.rows[index], lines.rows[first])
    return {} if not documents and _is_chance(len(found), slots, amounts) else dict(sorted(found.items()))


def _numbers_documents(lines: Lines, column: int) -> bool:
    """Codes that belong to one customer each, without being that customer's own."""
    cells = lines.cells(column)
    said = says(lines.table.heading(column))
    if said & {"money", "weight", "figure", "quantity"} or share([c for c in cells[:300] if c != ""], is_code) < 0.8:
        return False
    return "orders" in said or (follows_from(lines.customers, cells) and not follows_from(cells, lines.customers))


def _is_chance(found: int, slots: Sequence[Hashable], amounts: Sequence[Hashable]) -> bool:
    """Where a customer has many lines a day and nothing numbers them, some have the same quantity by chance."""
    pairs = sum(math.comb(count, 2) for count in Counter(slots).values())
    expected = pairs * sum(math.comb(count, 2) for count in Counter(amounts).values()) / math.comb(len(amounts), 2)
    return expected >= _FEWEST_BY_CHANCE and found <= 1.5 * expected + 3 * math.sqrt(expected)
