"""Reads xlsx, xlsm, xlsb and ods with calamine.

Calamine shows errors and uncalculated formulas as empty cells, and allocates a sheet's whole rectangle. So each
sheet's XML is measured first, and those cells are rewritten as marked text.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from typing import Any

from openpyxl.utils import column_index_from_string
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from freshroute.files.disk import MOST_BYTES, FileAccessError
from freshroute.files.importing.readers.binary_sheet import prepared_sheet
from freshroute.files.importing.readers.grid import Merge, Report, Sheet, require_sane_size
from freshroute.model.data.problems import InputError
from freshroute.text.cells import Cell, Fault, date_or_time
from freshroute.text.translation import tr

PASSWORD_PROTECTED = tr("is protected by a password. Open it in Excel, save a copy without the password, and try again")
DAMAGED = tr("is damaged or incomplete, so it cannot be read as a workbook")

_MARK = "\ufdd0"  # a code point that Unicode keeps out of all text
_CODED_STARTS = (_MARK, "P")  # of a fault, or of a duration in ods; other text is taken as it is
_MOST_PARTS = 10_000
_CHUNK = 2**20
_WITHOUT_DIGITS = bytes.maketrans(b"0123456789", b" " * 10)
_WITHOUT_LETTERS = bytes.maketrans(bytes(range(ord("A"), ord("Z") + 1)), b" " * 26)

_BINARY_PART = re.compile(r"xl/(workbook|styles|sharedStrings|worksheets/(?!binaryIndex)[^/]+)\.bin", re.IGNORECASE)
_PREFIX = re.compile(rb"<(\w+:|)sheetData[\s>]")
_FAULT_SIGN = re.compile(rb"""t=["']e["']""")
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_FULL_CALCULATION = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_ODS_ROWS = re.compile(rb'^[^>]*number-rows-repeated="(\d{1,30})"')
_ODS_COLUMNS = re.compile(rb'number-columns-repeated="(\d{1,30})"')
_ODS_SPACES = re.compile(rb'text:c="\d{5}')
_ODS_FORMULA_CELL = re.compile(rb"<table:table-cell\s([^<>]*(?:formula=|\"error\")[^<>]*?)(/?)>(?:<text:p>([^<]*))?")
_ODS_KEPT = re.compile(rb'table:number-[\w-]+="\d+"')
_ODS_DURATION = re.compile(r"PT(\d{1,6})H(\d\d)M(\d\d)(?:\.\d+)?S")


def read_zipped(content: bytes, report: Report) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _require_workbook(archive)
            prepared = _prepared(archive, report)
            plain = _plain_ods if "content.xml" in archive.NameToInfo else _plain
        with CalamineWorkbook.from_filelike(prepared) as book:
            return list(_sheets(book, plain, report))
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, CalamineError, ValueError, OSError) as error:
        raise InputError(DAMAGED) from error
    except BaseException as error:
        # A Rust panic arrives as an exception class that cannot be imported.
        if type(error).__name__ == "PanicException":
            raise InputError(DAMAGED) from error
        raise


def _require_workbook(archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    unpacked = sum(part.file_size for part in parts)
    if unpacked > MOST_BYTES:
        raise InputError(
            tr(
                "unpacks to {unpacked:,.0f} MB, and the limit is {limit} MB",
                unpacked=unpacked / 2**20,
                limit=MOST_BYTES // 2**20,
            )
        )
    if len(parts) > _MOST_PARTS:
        raise InputError(
            tr("is too large: it has {count:,} parts, and the limit is {limit:,}", count=len(parts), limit=_MOST_PARTS)
        )
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        raise InputError(DAMAGED)
    names = {part.filename.lower().replace("\\", "/") for part in parts}
    locked = "encrypted-package" in names or any(part.flag_bits & 1 for part in parts)
    if locked or b"encryption-data" in _part(archive, "META-INF/manifest.xml"):
        raise FileAccessError(PASSWORD_PROTECTED)
    if not names & {"xl/workbook.xml", "xl/workbook.bin"} and b"spreadsheet" not in _part(archive, "mimetype"):
        raise InputError(tr("is not a workbook, but a zip archive or another kind of document"))


def _part(archive: zipfile.ZipFile, name: str) -> bytes:
    if name not in archive.NameToInfo:
        return b""
    with archive.open(name) as part:
        # Asking for no more than the stated size keeps an archive that lies about it from filling the memory.
        return part.read(archive.getinfo(name).file_size)


def _prepared(archive: zipfile.ZipFile, report: Report) -> io.BytesIO:
    recalculates = bool(_FULL_CALCULATION.search(_part(archive, "xl/workbook.xml")))
    prepared, cells = io.BytesIO(), 0
    with zipfile.ZipFile(prepared, "w") as copy:
        for name in archive.NameToInfo:
            if not name.lower().endswith((".xml", ".rels", "mimetype")) and not _BINARY_PART.fullmatch(name):
                continue
            xml = _part(archive, name)
            if name == "content.xml":
                cells = _measure_ods(xml, report)
                xml = _mark_ods_faults(xml)
            elif name.lower().endswith(".bin"):
                xml, count = prepared_sheet(xml, _MARK, cells, report) if "worksheets" in name.lower() else (xml, 0)
                cells += count
            elif b"sheetData" in xml and (prefix := _PREFIX.search(xml)):
                cells += _measure_xlsx(xml, prefix[1], cells, report)
                xml = _mark_xlsx_faults(xml, prefix[1], recalculates)
            copy.writestr(name, xml)
    prepared.seek(0)
    return prepared


def _measure_xlsx(xml: bytes, prefix: bytes, cells_before: int, report: Report) -> int:
    filled = re.compile(rb"""<%bc\s(?:[^<>]*?\s)??r=["']([A-Za-z]{1,3}\d{1,30})[^>]*+(?<!/)>(?!</)""" % prefix)
    rows, letters = 0, {b"A"}
    # In pieces, so that Cancel is seen and the window's thread gets its turns.
    for start in range(0, len(xml), _CHUNK):
        report(start / len(xml))
        if found := b"".join(filled.findall(xml, start, start + _CHUNK + 500)).upper():
            letters.update(found.translate(_WITHOUT_DIGITS).split())
            rows = max(rows, *map(int, set(found.translate(_WITHOUT_LETTERS).split())))
    columns = max(column_index_from_string(letter.decode()) for letter in letters)
    if not rows:  # cells may leave out their address
        lines = xml.split(b"<%brow" % prefix)
        columns = max(line.count(b"<%bc" % prefix) for line in lines[1:] or [b""])
        rows = max([len(lines), *map(int, re.findall(rb'row r="(\d{1,30})"', xml))])
    require_sane_size(rows, columns, cells_before)
    return rows * columns


def _mark_xlsx_faults(xml: bytes, prefix: bytes, recalculates: bool) -> bytes:
    if not re.search(rb"<%bf[\s>/]" % prefix, xml) and not _FAULT_SIGN.search(xml):
        return xml
    tags = {b"p": prefix}
    formula, value = (
        rb"<%(p)bf\b[^<>]*?(?:/>|>([^<]*)</%(p)bf>)" % tags,
        rb"<%(p)bv\b[^<>]*?(?:/>|>([^<]*)</%(p)bv>)" % tags,
    )
    # Programs that cannot calculate store 0 for every formula and ask Excel to calculate on opening.
    zeros_stand_in = recalculates and not re.search(rb"</%(p)bf><%(p)bv>(?!0?<)" % tags, xml)

    def marked(cell: re.Match[bytes]) -> bytes:
        attributes, written, stored = cell.groups(b"")
        kind = found[1] if (found := _TYPE.search(attributes)) else b"n"
        if kind == b"e":
            text = stored or b"#N/A"
        elif (not stored and kind != b"str") or (zeros_stand_in and stored == b"0"):
            text = b"=" + written
        else:
            return cell[0]
        parts = tags | {b"a": _TYPE.sub(b"", attributes), b"t": _MARK.encode() + text}
        return b'<%(p)bc%(a)b t="str"><%(p)bv>%(t)b</%(p)bv></%(p)bc>' % parts

    suspect = rb"""<%(p)bc(?=[\s>])(?=[^<>]*(?:t=["']e["']|>\s*<%(p)bf\b))([^<>]*)(?<!/)>\s*""" % tags
    return re.sub(suspect + rb"(?:%b)?\s*(?:%b)?\s*</%bc>" % (formula, value, prefix), marked, xml)


def _measure_ods(xml: bytes, report: Report) -> int:
    if _ODS_SPACES.search(xml):
        raise InputError(tr("is too large: a cell holds more spaces in a row than the limit of 9,999"))
    cells = 0
    for table in xml.split(b"<table:table ")[1:]:
        row = rows = columns = 0
        lines = table.split(b"<table:table-row")[1:]
        for number, line in enumerate(lines):
            if number % 10_000 == 0:
                report(number / len(lines))
            row += int(repeated[1]) if (repeated := _ODS_ROWS.match(line)) else 1
            if (last := max(line.rfind(b"office:value"), line.rfind(b"table:formula"))) >= 0:
                used = line[: line.find(b">", last)]
                written = used.count(b"<table:table-cell") + used.count(b"<table:covered-table-cell")
                rows, columns = row, max(columns, written + sum(int(n) - 1 for n in _ODS_COLUMNS.findall(used)))
        require_sane_size(rows, columns, cells)
        cells += rows * columns
    return cells


def _mark_ods_faults(xml: bytes) -> bytes:
    def marked(cell: re.Match[bytes]) -> bytes:
        attributes, closed, shown = cell.groups(b"")
        if b'"error"' in attributes or shown.startswith(b"#"):
            text = shown.replace(b'"', b"") or b"#N/A"
        elif closed and b"office:value-type" not in attributes:
            text = b"=" + attributes.partition(b'formula="')[2].partition(b'"')[0].partition(b"=")[2]
        else:
            return cell[0]
        kept = b" ".join(_ODS_KEPT.findall(attributes))
        start = b'<table:table-cell %b office:value-type="string" office:string-value="%b"'
        return start % (kept, _MARK.encode() + text) + cell[0][cell.start(2) - cell.start() :]

    return _ODS_FORMULA_CELL.sub(marked, xml) if b"formula=" in xml or b'"error"' in xml else xml


def _sheets(book: CalamineWorkbook, plain: Callable[[Any], Cell], report: Report) -> Iterator[Sheet]:
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        report(0)
        source = book.get_sheet_by_name(about.name)
        margin: list[Cell] = [""] * source.start[1] if source.start else []
        rows: list[list[Cell]] = []
        for line in source.iter_rows() if source.start else ():
            if len(rows) % 10_000 == 0:
                report(len(rows) / (source.total_height + 1))
            rows.append(
                margin
                + [
                    cell
                    if type(cell) is float or (type(cell) is str and cell[:1] not in _CODED_STARTS)
                    else plain(cell)
                    for cell in line
                ]
            )
        merges = tuple(Merge(*first, *last) for first, last in source.merged_cell_ranges or ())
        yield Sheet(about.name, rows, merges, hidden=about.visible != SheetVisibleEnum.Visible)


def _plain(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return Fault(cell[1:]) if cell[:1] == _MARK else cell
    if isinstance(cell, int):
        return str(cell).upper() if isinstance(cell, bool) else float(cell)
    return date_or_time(cell) if isinstance(cell, date) else cell


def _plain_ods(cell: Cell) -> Cell:
    """Calamine leaves a time of 24 hours or more as it is written."""
    if isinstance(cell, str) and cell[:2] == "PT" and (parts := _ODS_DURATION.fullmatch(cell)):
        return timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=int(parts[3]))
    return _plain(cell)
