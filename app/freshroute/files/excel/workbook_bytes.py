"""Packs a workbook in memory. openpyxl's own save puts each sheet, names and all, in the temporary folder first."""

import io
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter


def workbook_bytes(workbook: Workbook) -> bytes:
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        _MemoryWriter(workbook, archive).write_data()
    return content.getvalue()


class _MemoryWriter(ExcelWriter):
    _archive: ZipFile

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        xml = io.BytesIO()
        sheet: Any = WorksheetWriter(ws, xml)
        sheet.write()
        ws._rels = sheet._rels
        self._archive.writestr(ws.path.removeprefix("/"), xml.getbuffer())
        self.manifest.append(ws)
