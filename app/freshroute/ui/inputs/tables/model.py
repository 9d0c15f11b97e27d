"""Presents a sheet of the document's case to a Qt table, with its marks and an optional filter."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QFont

from freshroute.model.data.case import Case
from freshroute.model.data.fields import Kind
from freshroute.ui.inputs.sheets.sheet import Cell, InputSheet
from freshroute.ui.look import formats, theme
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.grid_model import GridModel, Index, Role

MARK_ROLE = Role.UserRole  # the colour of the corner flag on a cell with a problem

_DISPLAY, _TOOLTIP = int(Role.DisplayRole), int(Role.ToolTipRole)
_ALIGNMENT, _FOREGROUND = int(Role.TextAlignmentRole), int(Role.ForegroundRole)
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter
_WORDS = (Kind.TEXT, Kind.CHOICE, Kind.FLAG, Kind.WEEKDAYS, Kind.DATES, Kind.NAMES)
_MOST_SEARCHED_CELLS = 10_000
_MOST_REMEMBERED_CELLS = 20_000
_LOOK_ALIKES = str.maketrans({"ي": "ی", "ك": "ک", "\u200c": " "})


class SheetModel(GridModel):
    """Qt's rows are those that pass the filter, then an empty one to type in if the sheet grows."""

    def __init__(self, document: Document, make_sheet: Callable[[Case], InputSheet], parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._make_sheet = document, make_sheet
        self.sheet = make_sheet(document.case)
        self.rows: Sequence[int] = range(len(self.sheet.row_names))
        self._wanted = ""
        self._looks: dict[Cell, dict[int, Any]] = {}
        self._marks: dict[Cell, tuple[theme.Tone, str]] = {}
        self.assumed_font = QFont()
        self.assumed_font.setItalic(True)

    def refresh(self) -> None:
        """Catches up with the document. A row that is being edited does not drop out of the filter."""
        old, new = self.sheet, self._make_sheet(self._document.case)
        if old.views and new.views:  # the same product, wherever it has moved, or the one that took its place
            name = old.views[old.view]
            new = new.viewing(new.views.index(name) if name in new.views else min(old.view, len(new.views) - 2))
        rows = self.rows if old.row_names == new.row_names else self._filtered(new)
        self._looks = {}
        if old.row_names != new.row_names:
            self._marks = {}
        if len(rows) != len(self.rows) or len(new.headings) != len(old.headings):
            self._reset(new, rows)
            return
        self.sheet, self.rows = new, rows
        if self.rowCount() and self.columnCount():
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def show_view(self, view: int) -> None:
        self.sheet, self._marks = self.sheet.viewing(view), {}
        self.refresh()

    def update_marks(self) -> bool:
        """Whether they changed. Checking a large case takes a moment, so it is kept apart from showing an edit."""
        marks: dict[Cell, tuple[theme.Tone, str]] = {}
        for problem in self._document.doubts:
            marks |= dict.fromkeys(self.sheet.cells_of(problem) or (), ("warning", problem.message))
        for problem in self._document.problems:
            marks |= dict.fromkeys(self.sheet.cells_of(problem) or (), ("error", problem.message))
        if changed := marks != self._marks:
            self._marks, self._looks = marks, {}
        return changed

    def set_filter(self, text: str) -> None:
        self._wanted = _folded(text.strip())
        self._reset(self.sheet, self._filtered(self.sheet))

    def next_match(self, after: Cell) -> Cell | None:
        """The next cell, in Qt's rows, with the filter's text; in a row that matches by name, its first."""
        found = [
            (position, column)
            for position, row in enumerate(self.rows if self._wanted else ())
            for column in self._matching_columns(self.sheet, row) or [0]
        ]
        return next((cell for cell in found if cell > after), found[0] if found else None)

    def sheet_row(self, position: int) -> int:
        """Positions past the last row stand for rows yet to be added."""
        return (
            self.rows[position] if position < len(self.rows) else len(self.sheet.row_names) + position - len(self.rows)
        )

    def shape(self) -> tuple[int, int]:
        return len(self.rows) + self.sheet.grows, len(self.sheet.headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = index.isValid() and self.sheet.field(self.sheet_row(index.row()), index.column())
        return _EDITABLE if editable else _READ_ONLY

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return self.look_of(index).get(role)

    def look_of(self, index: Index) -> dict[int, Any]:
        """By role."""
        cell = index.row(), index.column()
        look = self._looks.get(cell)
        if look is None:
            if len(self._looks) > _MOST_REMEMBERED_CELLS:
                self._looks.clear()
            look = self._looks[cell] = self._look(*cell)
        return look

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role in (_DISPLAY, _TOOLTIP):
            if orientation == Qt.Orientation.Horizontal:
                heading = self.sheet.headings[section]
                lines = "\n".join(filter(None, (heading.title, heading.detail)))
                return lines if role == _DISPLAY else formats.tooltip(heading.text, heading.help)
            if section >= len(self.rows):
                return "+" if role == _DISPLAY else None
            name = self.sheet.row_names[self.rows[section]]
            if role == _TOOLTIP:
                return formats.tooltip(name)
            return name if self.sheet.names_in_header else formats.number(self.rows[section] + 1)
        return None

    def _reset(self, sheet: InputSheet, rows: Sequence[int]) -> None:
        self.beginResetModel()
        self.sheet, self.rows, self._looks = sheet, rows, {}
        self.endResetModel()

    def _filtered(self, sheet: InputSheet) -> Sequence[int]:
        if not self._wanted:
            return range(len(sheet.row_names))
        named = enumerate(sheet.row_names)
        return [row for row, name in named if self._wanted in _folded(name) or self._matching_columns(sheet, row)]

    def _matching_columns(self, sheet: InputSheet, row: int) -> list[int]:
        columns: Sequence[int] = range(len(sheet.headings))
        if len(sheet.row_names) * len(columns) > _MOST_SEARCHED_CELLS:
            columns = [c for c in columns if (field := sheet.field(row, c)) and field.kind is Kind.TEXT] * sheet.grows
        return [column for column in columns if self._wanted in _folded(sheet.typed(row, column))]

    def _look(self, position: int, column: int) -> dict[int, Any]:
        sheet = self.sheet
        if position >= len(self.rows):
            hint = self.tr("Type here to add…") if column == 0 else ""
            return {Role.DisplayRole: hint, Role.ForegroundRole: theme.colour("muted")}
        row = self.rows[position]
        field, text = sheet.field(row, column), sheet.shown(row, column)
        left = sheet.fills_width or (field is not None and field.kind in _WORDS)
        look: dict[int, Any] = {_DISPLAY: text, _ALIGNMENT: _LEFT if left else _RIGHT}
        notes = [text] if len(text) > sheet.headings[column].width else []
        if sheet.is_faint(row, column):
            look[_FOREGROUND] = theme.colour("muted")
        if field and field.kind is Kind.FLAG:
            look[Role.CheckStateRole] = Qt.CheckState.Checked if sheet.value(row, column) else Qt.CheckState.Unchecked
        if field and field.kind in (Kind.CHOICE, Kind.VISITS):
            look[Role.DecorationRole] = theme.icon("menu-down")
        if sheet.is_assumed(row, column):
            look |= {Role.BackgroundRole: theme.tint("assumed", 0.12), Role.FontRole: self.assumed_font}
            notes.append(self.tr("An assumption, not a known figure."))
        if mark := self._marks.get((row, column)):
            look |= {Role.BackgroundRole: theme.tint(mark[0], 0.22), MARK_ROLE: theme.colour(mark[0])}
            notes.append(mark[1][:1].upper() + mark[1][1:])
        if notes:
            look |= {_TOOLTIP: formats.tooltip(*notes), Role.AccessibleDescriptionRole: " ".join(notes)}
        return look


def _folded(text: str) -> str:
    return text.casefold().translate(_LOOK_ALIKES)
