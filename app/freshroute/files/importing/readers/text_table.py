"""Reads csv and tab-separated text in any usual encoding, and the web pages that some systems export as .xls."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from itertools import chain, islice

from charset_normalizer import from_bytes

from freshroute.files.importing.readers.grid import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Report, Sheet, require_at_most
from freshroute.files.importing.readers.markup_table import is_markup, read_markup
from freshroute.model.data.problems import InputError
from freshroute.text.cells import Cell
from freshroute.text.folding import fold
from freshroute.text.translation import tr

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What Excel writes in various countries, the most common first.
_CODE_PAGES = (
    *("cp1252", "cp1256", "cp1250", "cp1251", "cp1254", "cp1253", "cp1255", "cp1257"),
    *("cp850", "mac_roman", "cp932", "gb18030", "cp949", "cp950", "cp874"),
)
_SEPARATORS = "\t;|,؛،"
_WORD = re.compile(r"[^\W\d_]{2,}")
_END = "\x1a"
_SAMPLE = 200_000
_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x19]")
_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?[^\S\r\n]*(?:\r\n?|\n)', re.IGNORECASE)


def read_text(content: bytes, name: str, encoding: str | None, names: Collection[str], report: Report) -> list[Sheet]:
    """`names` are expected in the file: a code page that spells them is the right one."""
    encodings = (encoding,) if encoding else likely_encodings(content, names)
    try:
        text = content.decode(encodings[0]).lstrip("\ufeff").rstrip("\x1a\x00")
    except LookupError as error:
        raise InputError(tr("cannot be read: there is no encoding '{encoding}'", encoding=encoding)) from error
    except UnicodeError as error:
        raise InputError(
            tr("is cut short, or is not text in the encoding {encodings}", encodings=encodings[0])
        ) from error
    if _NOT_TEXT.search(text, 0, _SAMPLE):
        raise InputError(tr("is neither a workbook nor a text table"))
    if is_markup(text):
        return read_markup(text, name, report)
    if text[:_SAMPLE].lstrip().startswith(('{"', "{\n", "{\r", "[{", "[[")):
        raise InputError(tr("holds JSON, not a table"))
    if stated := _STATED_SEPARATOR.match(text):
        text = text[stated.end() :]
    separator = stated[1] if stated else _separator(text[:_SAMPLE])
    rows = _rows(text, separator, report)
    return [Sheet(name, rows, separator=separator, doubtful_encodings=encodings if len(encodings) > 1 else ())]


def likely_encodings(content: bytes, names: Collection[str]) -> tuple[str, ...]:
    """One encoding if the file proves it, otherwise the possible ones with the likeliest first."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return (encoding,)
    head = content[:4000]
    if head.count(0) > len(head) / 8:
        return ("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be",)
    with suppress(UnicodeDecodeError):
        content.decode("utf-8")
        return ("utf-8",)
    first_accent = re.search(rb"[\x80-\xff]", content)
    start = content.rfind(b"\n", 0, first_accent.start() if first_accent else 0) + 1
    lines = content[start : start + _SAMPLE].splitlines()[:2000]
    sample = b"\n".join(line for line in lines if not line.isascii())
    wanted = {fold(word) for name in names for word in _WORD.findall(name)}
    hits = {}
    for page in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            words = set(_WORD.findall(sample.decode(page)))
            hits[page] = len(wanted & {fold(word) for word in words if not word.isascii()})
    most = max(hits.values())
    pages = [page for page in hits if hits[page] == most]
    if most:
        return (pages[0],)
    # Accents in Western text stand alone among plain letters; other scripts come in runs.
    if re.search(rb"[\x80-\xff]{3}", sample) and (guess := from_bytes(sample, cp_isolation=pages).best()):
        pages.sort(key=lambda page: page != guess.encoding)
    return tuple(pages)


def _separator(sample: str) -> str:
    """The separator that splits the most lines into the same number of cells."""

    def agreeing_lines(separator: str) -> float:
        try:
            lines = list(islice(csv.reader(io.StringIO(sample, newline=""), delimiter=separator), 200))
        except csv.Error:
            return 0
        widths = Counter(len(line) for line in lines if len(line) > 1)
        # Commas are also in numbers and names, so they need a clear lead. Triangular tables agree on nothing.
        score = max(widths.values(), default=0) + widths.total()
        return score * (0.45 if separator in ",،" else 1)

    best = max(_SEPARATORS, key=agreeing_lines)
    return best if agreeing_lines(best) else ","


def _rows(text: str, separator: str, report: Report) -> list[list[Cell]]:
    lines = max(text.count("\n"), text.count("\r") - text.count("\r\r\n")) + (not text.endswith(("\n", "\r")))
    require_at_most(lines, MOST_ROWS, tr("lines"))
    require_at_most(lines + text.count(separator), MOST_CELLS, tr("cells"), tr("Split it, or leave out unused columns"))
    # A quote that is never closed swallows the mark at the end.
    source = chain(io.StringIO(text.replace("\r\r\n", "\n"), newline=""), [_END])
    rows: list[list[Cell]] = []
    try:
        for line in csv.reader(source, delimiter=separator, skipinitialspace=separator != " "):
            if line == [_END]:
                return rows
            if len(rows) % 10_000 == 0:
                report(len(rows) / lines)
            if len(line) > MOST_COLUMNS:
                require_at_most(len(line), MOST_COLUMNS, tr("columns in row {count:,}", count=len(rows) + 1))
            if not line or not line[-1].endswith(_END):
                # ="007" is how exports keep Excel from reading text as a number.
                rows.append([cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' else cell.strip() for cell in line])
    except csv.Error as error:
        limit = csv.field_size_limit()
        raise InputError(
            tr(
                "row {count:,} has a cell that is longer than the limit of {limit:,} "
                "characters; is a closing quote missing?",
                count=len(rows) + 1,
                limit=limit,
            )
        ) from error
    raise InputError(tr("row {count:,} has a cell that never ends; is a closing quote missing?", count=len(rows) + 1))
