"""Asks about a column that sorts the lines into kinds, such as orders and quotations, before any are added up."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from freshroute.files.importing.choices import IGNORE, ImportChoices, Marks
from freshroute.files.importing.demand.entries import Entry
from freshroute.files.importing.demand.lines import Lines, follows_from
from freshroute.files.importing.demand.quantity import TIME
from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.table import Table, share
from freshroute.files.importing.tables.content import is_code, is_moment
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.tables.names import name_of
from freshroute.text import dates
from freshroute.text.cells import Cell
from freshroute.text.folding import fold, listed
from freshroute.text.numbers import is_number
from freshroute.text.translation import plural, tr
from freshroute.text.weekdays import weekdays_in

# What a line may say without being another kind of line. A heading that is not known to be harmless is asked about.
_HARMLESS = frozenset({"handled", "driver", "vehicle", "plate", "trip", "phone", "email", "line", "window"})
_MEASURES = frozenset({"money", "figure", "weight", "quantity", "demand", "vague", "total", "year", "duration", *TIME})
_MOST_SMALL_NUMBERS = 6  # that stand for kinds; more of them measure something
_MOST_NUMBERED_KINDS = 500
_MOST_OFFERED = 12
_EMPTY = "(empty)"


def of_the_kinds_that_count(reading: Reading, entries: list[Entry]) -> list[Entry]:
    """`entries` are those of one table. There are none left while a question is open."""
    if not entries:
        return entries
    table, choices = entries[0].source.table, reading.choices
    marked = [
        column for reference, _ in (*choices.count, *choices.leave_out) if (column := table.find(reference)) is not None
    ]
    columns = dict.fromkeys([*table.columns_of("status"), *marked, *([] if table.across else table.free_columns())])
    lines = Lines(entries)
    for column in (column for column in columns if table.roles.get(column, "status") == "status"):
        if (
            column in marked
            or column in table.roles
            or _sorts_lines(lines, column)
            or _has_doubtful_lines(lines, column)
        ):
            table.roles[column] = "status"
            if dropped := _rows_that_do_not_count(reading, lines, column):
                table.left_out |= dropped
                if not (entries := [entry for entry in entries if entry.row not in dropped]):
                    break
                lines = Lines(entries)
    return entries


def _has_doubtful_lines(lines: Lines, column: int) -> bool:
    """Such as a remark that is empty but for the word "cancelled"."""
    values = set(lines.cells(column))
    return len(values) < _MOST_NUMBERED_KINDS and any(says(cell) & {"cancelled", "provisional"} for cell in values)


def _is_cancelled(cell: Cell) -> bool:
    return "cancelled" in says(cell)


def _sorts_lines(lines: Lines, column: int) -> bool:
    said, cells = says(lines.table.heading(column)), lines.cells(column)
    values = list(dict.fromkeys(cells))
    sample = [cell for cell in values[:200] if cell != ""]
    is_harmless = said & _HARMLESS and not said & {"type", "product", "description"}
    if len(values) < 2 or is_harmless or _holds_remarks(lines, column) or share(sample, _is_time) > 0.5:
        return False
    dated = [cell for each in lines.table.columns_of("period") for cell in lines.cells(each)[:50]]
    if share(sample, dates.serial_date) == 1 == share(dated, dates.serial_date):  # more dates that lost their format
        return False
    if share(sample, is_number) > 0.5 and (said & _MEASURES or share(sample, is_code) < 1):
        return False
    lengths = {len(name_of(cell)) for cell in sample}
    if share(sample, is_number) == 1 and len(values) > _MOST_SMALL_NUMBERS and (len(lengths) > 1 or max(lengths) < 3):
        return bool(said & {"type", "product"})
    if share(sample, is_code) > 0.8:
        # Numbers of orders are many, and each is one customer's. Codes of products or states come again and again.
        is_few = len(values) <= min(_MOST_NUMBERED_KINDS, len(cells) / 2)
        is_dated = len(values) > _MOST_SMALL_NUMBERS and follows_from(cells, lines.periods)  # as monthly invoices are
        if (
            not is_few
            or is_dated
            or "orders" in said
            or (len(set(lines.customers)) > 1 and follows_from(lines.customers, cells))
        ):
            return False
    if follows_from(cells, lines.customers) or follows_from(cells, lines.products):
        return False
    is_free_text = len(values) > len(cells) / 2
    return not (is_free_text and follows_from(cells, lines.customers, lines.products, lines.periods))


def _holds_remarks(lines: Lines, column: int) -> bool:
    """A few texts that fill a whole column are no remarks, whatever it is called."""
    values = set(lines.cells(column))
    return "notes" in says(lines.table.heading(column)) and ("" in values or len(values) > len(lines.rows) / 3)


def _is_time(cell: Cell) -> bool:
    when = dates.meanings(cell).any if not is_number(cell) else None
    return (
        is_moment(cell)
        or bool(when and (when.week or when.month))
        or (isinstance(cell, str) and bool(weekdays_in(cell)))
    )


def _rows_that_do_not_count(reading: Reading, lines: Lines, column: int) -> set[int]:
    table, choices = lines.table, reading.choices
    spellings: dict[str, str] = {}
    names = {
        cell: spellings.setdefault(fold(cell), name_of(cell) or _EMPTY) for cell in dict.fromkeys(lines.cells(column))
    }
    kinds = [names[cell] for cell in lines.cells(column)]
    uses, first = Counter(kinds), dict(zip(reversed(kinds), reversed(lines.rows), strict=True))
    counting, dropped = (_marked(table, column, marks, list(uses)) for marks in (choices.count, choices.leave_out))
    for kind in dropped:
        reading.note(
            plural(
                "Left out, as chosen: {count:,} line marked '{kind}'.",
                "Left out, as chosen: {count:,} lines marked '{kind}'.",
                uses[kind],
                kind=kind,
            )
        )
    cancelled = {kind for kind in uses if _is_cancelled(kind)} - counting - dropped
    for row, kind in zip(lines.rows, kinds, strict=True) if cancelled else ():
        if kind in cancelled:
            answers = [Answer(tr("Count them"), _with_marks(choices, table.reference(column), [kind], []))]
            cause = tr("this line is marked '{kind}'", kind=kind[:40])
            reading.ask_or_skip("cancelled", table.place(row, column), cause, answers, "--count COLUMN=VALUE")
    undecided = [kind for kind in uses if kind not in {*counting, *dropped, *cancelled}]
    has_counted = any(table.find(reference) == column and not _is_cancelled(kind) for reference, kind in choices.count)
    is_remark = _holds_remarks(lines, column)
    if undecided and len(undecided) + has_counted > 1 and not is_remark:
        _ask_which_count(reading, table, column, {kind: uses[kind] for kind in undecided}, first)
        return set(lines.rows)
    if len(undecided) == 1 and undecided[0] != _EMPTY and not dropped and not is_remark:
        reading.note(tr("All lines that were read are marked '{undecided}'.", undecided=undecided[0]))
    return {row for row, kind in zip(lines.rows, kinds, strict=True) if kind in dropped or kind in cancelled}


def _marked(table: Table, column: int, marks: Marks, kinds: Sequence[str]) -> set[str]:
    values = {fold(value or _EMPTY) for reference, value in marks if table.find(reference) == column}
    return {kind for kind in kinds if fold(kind) in values}


def _with_marks(choices: ImportChoices, reference: str, count: Sequence[str], drop: Sequence[str]) -> ImportChoices:
    """Both are kept, so that a kind which turns up next month is asked about."""
    return replace(
        choices,
        count=(*choices.count, *((reference, kind) for kind in count)),
        leave_out=(*choices.leave_out, *((reference, kind) for kind in drop)),
    )


def _ask_which_count(
    reading: Reading, table: DemandTable, column: int, uses: Mapping[str, int], first: Mapping[str, int]
) -> None:
    choices, reference = reading.choices, table.reference(column)
    kinds = sorted(uses, key=lambda kind: -uses[kind])
    few = kinds if len(kinds) <= _MOST_OFFERED else []
    everything = _with_marks(choices, reference, few, []) if few else choices.with_column(reference, IGNORE)
    answers = [Answer(tr("Count them all") if len(kinds) > 1 else tr("Count it"), everything)]
    if len(few) == 1:
        answers.append(Answer(tr("Leave it out"), _with_marks(choices, reference, [], few)))
    else:
        answers += (
            Answer(tr("Only {kind}", kind=kind), _with_marks(choices, reference, [kind], [k for k in few if k != kind]))
            for kind in few
        )
    answers += (
        Answer(tr("All but {kind}", kind=kind), _with_marks(choices, reference, [k for k in few if k != kind], [kind]))
        for kind in few * (len(few) > 2)
    )
    flags = tr(
        '--leave-out "{reference}={kinds}", or --column "{reference}=ignore" to count them all',
        reference=reference,
        kinds=kinds[-1],
    )
    if "status" not in says(table.heading(column)) and not any(each == reference for each, _ in choices.count):
        others = {"unit": tr("They are units")} | {"branch": tr("They are different shops")}
        if table.column_of("product") is None and not table.has_products_across:
            others = {"product": tr("They are products")} | others
            flags = tr(
                '{flags}, or --column "{reference}=product" with --add-products or --product NAME',
                flags=flags,
                reference=reference,
            )
        offers = [Answer(label, choices.with_column(reference, role)) for role, label in others.items()]
        answers[1:1] = offers[:1] if "product" in others else []
        answers += offers["product" in others :]
    named = listed([f"{kind[:40]} ({uses[kind]:,})" for kind in kinds], 6)
    cause = tr(
        "column {column} has lines of different kinds: {named}. Which are demand?",
        column=table.described(column),
        named=named,
    )
    if len(kinds) == 1:
        cause = tr(
            "column {column} has a new kind of line: {named}. Is it demand?",
            column=table.described(column),
            named=named,
        )
    place = table.place(first[kinds[min(1, len(kinds) - 1)]], column)
    reading.ask(place, cause, answers, flags, sorted(first[kind] for kind in kinds[:4]))
