"""Opens any spreadsheet by what it holds, whatever its name says."""

from collections.abc import Collection
from pathlib import Path

from freshroute.files.disk import naming, read_bytes
from freshroute.files.importing.readers.grid import Report, Sheet, no_report, without_collecting
from freshroute.files.importing.readers.old_workbook import read_xls
from freshroute.files.importing.readers.text_table import read_text
from freshroute.files.importing.readers.zipped_workbook import read_zipped
from freshroute.model.data.problems import InputError
from freshroute.text.translation import tr

_OTHER_KINDS = {
    b"%PDF": tr("a PDF"),
    b"\x89PNG": tr("a picture"),
    b"\xff\xd8\xff": tr("a picture"),
    b"\x1f\x8b": tr("a gzip archive"),
}


def read_sheets(
    path: Path, *, encoding: str | None = None, names: Collection[str] = (), report: Report = no_report
) -> list[Sheet]:
    """`encoding` and the `names` that are expected in the file matter only to a text file or an Excel 95 workbook."""
    if path.name.startswith("~$"):
        raise InputError(
            tr("is the marker that Excel keeps beside an open file. Choose {path}", path=path.name[2:]), str(path)
        )
    content = read_bytes(path)
    with naming(path), without_collecting():
        for signature, kind in _OTHER_KINDS.items():
            if content.startswith(signature):
                raise InputError(tr("is {kind}, not a workbook or a text table", kind=kind))
        if content.startswith((b"PK\x03", b"PK\x05")):
            sheets = read_zipped(content, report)
        elif content.startswith(b"\xd0\xcf\x11\xe0"):
            sheets = read_xls(content, encoding, names, report)
        else:
            sheets = read_text(content, path.stem, encoding, names, report)
        if not any(sheet.filled_rows(most=1) for sheet in sheets):
            raise InputError(tr("is empty"))
        return sheets
