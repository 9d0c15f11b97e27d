"""Which sheets of a file are read, and whether the chosen columns are on them."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import TypeVar

from freshroute.files.importing.choices import IGNORE, ImportChoices
from freshroute.files.importing.readers.grid import Place, Sheet, column_letter
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.table import Table
from freshroute.files.importing.tables.headings import says
from freshroute.model.data.problems import suggestion
from freshroute.text.cells import is_blank, text_of
from freshroute.text.folding import fold, listed
from freshroute.text.numbers import is_number
from freshroute.text.translation import tr, with_commas

T = TypeVar("T", bound=Table)
UNREAD_COLUMNS = tr("Columns not read: ")
_WESTERN = re.compile(r"(?:[\x00-\x7f]|[àáâãäåæçèéêëíîïñóôõöøùúûüßœÀÁÄÅÇÉÈÎÑÓÖØÚÜ’–°€]{1,2}+(?![^\x00-\x7f]))*+")


def tables_of(reading: Reading, sheets: Sequence[Sheet], find: Callable[[Sheet], Sequence[T]]) -> list[T]:
    """The tables of the chosen sheets, or else of all sheets; hidden ones only if no other has a table."""
    if reading.choices.sheets:
        return [table for sheet in _chosen(reading, sheets) for table in find(sheet)]
    for hidden in (False, True):
        if tables := [table for sheet in sheets if sheet.hidden == hidden for table in find(sheet)]:
            return tables
    return []


def _chosen(reading: Reading, sheets: Sequence[Sheet]) -> list[Sheet]:
    chosen = []
    for name in reading.choices.sheets:
        named = [s for s in sheets if s.name == name] or [s for s in sheets if fold(s.name) == fold(name)]
        if not named:
            cause = tr(
                "there is no sheet '{name}'; the file has {names}",
                name=name,
                names=listed([sheet.name for sheet in sheets]),
            )
            reading.ask(None, cause, [Answer(tr("Look on all sheets"), replace(reading.choices, sheets=()))], "--sheet")
        chosen += named[:1]
    return list(dict.fromkeys(chosen))


def has_layout_trouble(reading: Reading) -> bool:
    """Whether no table was found, or a chosen sheet or column is not there."""
    return not reading.tables or any(question.flags in ("--sheet", "--column") for question in reading.questions)


def ask_which_sheet(reading: Reading, names: Sequence[str], cause: str, together: str = "", *more: Answer) -> None:
    answers = [Answer(name, replace(reading.choices, sheets=(name,))) for name in names]
    if together:
        answers.append(Answer(together, replace(reading.choices, sheets=tuple(names))))
    reading.ask(None, cause, [*answers, *more], "--sheet NAME")


def ask_for_table(reading: Reading, sheets: Sequence[Sheet], needed: str) -> None:
    looked_at = [sheet for sheet in sheets if sheet.name in reading.choices.sheets] or sheets
    filled = [(sheet, rows) for sheet in looked_at if (rows := sheet.filled_rows(most=10))]
    if not reading.questions and filled and all(_ends_with_header(sheet, rows) for sheet, rows in filled):
        sheet, rows = filled[0]
        reading.ask(Place(sheet.name, rows[-1]), tr("the table is empty: it has a header, and no rows below it"))
    if not reading.questions:
        names = list(reading.choices.sheets) or [sheet.name for sheet in sheets]
        where = None if len(names) > 1 else Place(names[0])
        cause = (
            tr("no table was found on the sheets {names}: {needed}", names=listed(names), needed=needed)
            if where is None
            else tr("no table was found: {needed}", needed=needed)
        )
        reading.ask(where, cause, flags="--sheet, --header-row and --column")


def _ends_with_header(sheet: Sheet, rows: Sequence[int]) -> bool:
    *titles, last = ([cell for cell in sheet.rows[row] if not is_blank(cell)] for row in rows)
    has_no_figures = not any(is_number(cell) for line in (*titles, last) for cell in line)
    return (
        len(rows) < 10
        and len(last) > 1
        and has_no_figures
        and any(map(says, last))
        and all(len(line) < len(last) for line in titles)
    )


def assigned(choices: ImportChoices, table: Table | None, column: int, role: str) -> ImportChoices:
    """The choices once the user has said what a column holds. It takes the role over from any other column."""
    reference = table.reference(column) if table else column_letter(column)
    shared = role in (IGNORE, "address", "notes", "weekday") or (table is not None and len(table.columns_of(role)) > 1)
    kept = {
        other: held
        for other, held in choices.columns.items()
        if (shared or held != role) and not (table and table.find(other) == column)
    }
    return replace(choices, columns=kept | {reference: role})


def check_columns(reading: Reading, tables: Sequence[Table], roles: Collection[str]) -> None:
    """Ask about a chosen column that no table has."""
    for reference, role in reading.choices.columns.items():
        if role != IGNORE and role not in roles:
            cause = tr(
                "a column cannot hold '{role}'; it can hold {choices} or {ignore}",
                role=role,
                choices=", ".join(roles),
                ignore=IGNORE,
            )
        elif tables and all(table.find(reference) is None for table in tables):
            headings = [tables[0].heading(column) for column in tables[0].columns()]
            cause = tr(
                "there is no column '{reference}'{hint}", reference=reference, hint=suggestion(reference, headings)
            )
        else:
            continue
        others = {key: held for key, held in reading.choices.columns.items() if key != reference}
        reading.ask(None, cause, [Answer(tr("Do without it"), replace(reading.choices, columns=others))], "--column")


def note_unread(reading: Reading, sheets: Sequence[Sheet]) -> None:
    read = {table.sheet.name for table in reading.tables}
    if unread := [sheet.name for sheet in sheets if sheet.name not in read and sheet.filled_rows(most=1)]:
        reading.note(tr("Sheets not read: {unread}.", unread=listed(unread, 100)))
    for sheet in dict.fromkeys(table.sheet for table in reading.tables):
        end = max(table.rows[-1] for table in reading.tables if table.sheet is sheet)
        if below := sheet.filled_rows(end + 1, most=1):
            reading.note(
                tr("Not read: row {below} of '{sheet}' and those below it.", below=below[0] + 1, sheet=sheet.name)
            )
    if columns := dict.fromkeys(column for table in reading.tables for column in unread_columns(table)):
        reading.note(f"{UNREAD_COLUMNS}{listed(list(columns), 100)}.")


def unread_columns(table: Table) -> list[str]:
    unread = (column for column in range(table.sheet.width(table.rows)) if table.roles.get(column, IGNORE) == IGNORE)
    return [table.described(column) for column in unread if not all(map(is_blank, table.cells(column)))]


def confirm_encoding(reading: Reading, sheets: Sequence[Sheet], texts: Sequence[str]) -> None:
    """Before `texts` enter the case, ask about a code page that was only a guess."""
    pages = sheets[0].doubtful_encodings
    if not pages or not (example := next((text for text in texts if not text.isascii()), "")):
        return
    written = example.encode(pages[0], errors="replace")
    spellings: dict[str, str] = {}
    for page in pages:
        spellings.setdefault(written.decode(page, errors="replace")[:40], page)
    if pages[0] == "cp1252" and _WESTERN.fullmatch("".join(texts)):
        reading.note(
            tr(
                "The file does not say its encoding. It was read as Western European, as in '{example}'.",
                example=example[:40],
            )
        )
        return
    place = next(
        (
            Place(sheets[0].name, row, column)
            for row, cells in enumerate(sheets[0].rows)
            for column, cell in enumerate(cells)
            if not is_blank(cell) and not text_of(cell).isascii() and text_of(cell) in example
        ),
        None,
    )
    options = list(spellings.items())[:6]
    reading.ask(
        place,
        tr(
            "the file does not say its encoding, so this could be {readings}",
            readings=with_commas(f"{t} ({page})" for t, page in options),
        ),
        [Answer(text, replace(reading.choices, encoding=page)) for text, page in options],
        f"--encoding {pages[0]}",
    )
