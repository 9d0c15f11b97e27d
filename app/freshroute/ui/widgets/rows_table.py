"""A table of result rows, whose cells are worked out only when they come into view."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFont, QIcon, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QTableView

from freshroute.model.data.problems import InputError
from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.clipboard import block_html, block_text, put_on_clipboard
from freshroute.ui.widgets.grid_model import GridModel, Index, Role
from freshroute.ui.widgets.messages import show_error

R = TypeVar("R")
_Flag = Qt.ItemFlag
_LEFT, _RIGHT = (
    side | Qt.AlignmentFlag.AlignVCenter for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_ROWS_MEASURED, _CELL_PADDING = 200, 16
_INDENT = "\u200e "
_DIRECTION_MARKS = dict.fromkeys((0x200E, 0x2068, 0x2069))


def _nothing(_row: object) -> None:
    return None


@dataclass(frozen=True)
class RowsColumn(Generic[R]):
    """A cell is editable where `typed` gives its editor's text; `enter` takes the new text or raises `ValueError`."""

    title: str
    text: Callable[[R], str]
    left: bool = False
    width: float = 1.0  # relative to the other columns
    help: str = ""
    tone: Callable[[R], theme.Tone | None] = _nothing
    mark: Callable[[R], QIcon | QColor | None] = _nothing
    typed: Callable[[R], str | None] = _nothing
    enter: Callable[[R, str], None] | None = None
    ticked: Callable[[R], bool | None] = _nothing
    tick: Callable[[R, bool], None] | None = None
    fits: bool = False  # never narrower than its texts, even if the table then has to scroll
    least: int = 0  # likewise, never narrower than this many characters


class RowsModel(GridModel, Generic[R]):
    refused = Signal(str)

    def __init__(self, is_heading: Callable[[R], bool | None] = _nothing) -> None:
        super().__init__()
        self.columns: Sequence[RowsColumn[R]] = ()
        self.rows: Sequence[R] = ()
        self.editable = True
        self.row_title: Callable[[R], str] | None = None  # for a header at the left, which does not scroll away
        self._is_heading = is_heading
        self._bold = bold = QFont()
        bold.setWeight(QFont.Weight.DemiBold)
        self._answers: dict[int, Callable[[RowsColumn[R], R], object]] = {
            Role.DisplayRole: lambda column, row: column.text(row),
            Role.EditRole: lambda column, row: column.typed(row),
            Role.ToolTipRole: lambda column, row: formats.tooltip(column.text(row)) if column.left else None,
            Role.TextAlignmentRole: lambda column, _: _LEFT if column.left else _RIGHT,
            Role.DecorationRole: lambda column, row: column.mark(row),
            Role.ForegroundRole: lambda column, row: theme.colour(tone) if (tone := column.tone(row)) else None,
            Role.CheckStateRole: lambda column, row: _check_state(column.ticked(row)),
            Role.FontRole: lambda _, row: bold if is_heading(row) else None,
            Role.BackgroundRole: self._background,
        }

    def fill(self, columns: Sequence[RowsColumn[R]], rows: Sequence[R]) -> None:
        """A table that keeps its shape also keeps its current cell."""
        if rows and (len(columns), len(rows)) == (len(self.columns), len(self.rows)):
            self.columns, self.rows = columns, rows
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(rows) - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(columns) - 1))
        else:
            self.beginResetModel()
            self.columns, self.rows = columns, rows
            self.endResetModel()

    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical and self.row_title and section < len(self.rows):
            if role == Role.DisplayRole:
                return self.row_title(self.rows[section])
            return self._bold if role == Role.FontRole and self._is_heading(self.rows[section]) else None
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.ToolTipRole:
            return formats.tooltip(column.help or column.title)
        if role == Role.TextAlignmentRole:
            return _LEFT if column.left else _RIGHT
        return column.title if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        answer = self._answers.get(role)
        return answer(self.columns[index.column()], self.rows[index.row()]) if answer and index.isValid() else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return _Flag.NoItemFlags
        flags, column = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable, self.columns[index.column()]
        if self.editable and column.enter and column.typed(self.rows[index.row()]) is not None:
            flags |= _Flag.ItemIsEditable
        if self.editable and column.tick and column.ticked(self.rows[index.row()]) is not None:
            flags |= _Flag.ItemIsUserCheckable
        return flags

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        column, row = self.columns[index.column()], self.rows[index.row()]
        if role == Role.CheckStateRole and column.tick:
            column.tick(row, Qt.CheckState(value) == Qt.CheckState.Checked)
        elif role == Role.EditRole and column.enter and value != column.typed(row):
            try:
                column.enter(row, value)
            except ValueError as error:
                self.refused.emit(
                    f"{(self.row_title or self.columns[0].text)(row).lstrip(_INDENT)}, {column.title}: {error}"
                )
                return False
        self.dataChanged.emit(index, index)
        return True

    def _background(self, column: RowsColumn[R], row: R) -> QColor | None:
        """Cells to type in are tinted, as in a well-made workbook."""
        if self.editable and column.typed(row) is not None:
            return theme.tint("accent", 0.2 if self._is_heading(row) else 0.08)
        return theme.tint("muted", 0.12) if self._is_heading(row) else None


class RowsTable(QTableView, Generic[R]):
    """Its columns share the width, and Ctrl+C copies the selected rows for Excel."""

    chosen = Signal(object)  # the row that the user moved to

    def __init__(self, name: str, model: RowsModel[R] | None = None) -> None:
        super().__init__()
        self.contents: RowsModel[R] = RowsModel() if model is None else model
        self.contents.setParent(self)
        self._following = False
        self._least_widths: list[int] = []
        self.setModel(self.contents)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setMinimumSectionSize(1)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.contents.refused.connect(self._explain_refusal)
        self.selectionModel().currentRowChanged.connect(self._announce)
        self.clicked.connect(self._announce)

    def fill(self, columns: Sequence[RowsColumn[R]], rows: Sequence[R]) -> None:
        self.contents.fill(columns, rows)
        self._least_widths = [self._least_width(column) for column in columns]
        self._share_width()

    def follow(self, row: int | None, column: int | None = None) -> None:
        """Highlight what was selected elsewhere, without announcing it as the user's choice."""
        if row is None:
            self.selectionModel().clear()
        elif row != self.currentIndex().row():
            self._following = True
            at = max(0, self.currentIndex().column()) if column is None else column
            self.setAutoScroll(False)  # a page that has just opened gives the table its size a moment later
            self.setCurrentIndex(self.contents.index(row, at))
            self.setAutoScroll(True)
            QTimer.singleShot(0, self, lambda: self.scrollTo(self.currentIndex()))
            self._following = False

    def height_for(self, rows: int) -> int:
        header = 0 if self.horizontalHeader().isHidden() else self.horizontalHeader().sizeHint().height()
        return header + rows * self.verticalHeader().defaultSectionSize() + 2 * self.frameWidth()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.modifiers() & Qt.KeyboardModifier.AltModifier and not event.text():
            event.ignore()  # Alt+Up on a trip's first stop must not slip onto the trip
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        columns = self.contents.columns
        rows = [row for row in range(len(self.contents.rows)) if self.selectionModel().isRowSelected(row)]
        block = [[column.text(self.contents.rows[row]) for column in columns] for row in rows]
        is_text = [[column.left for column in columns]] * len(rows)
        titles = [column.title for column in columns]
        if title := self.contents.row_title:
            block = [[title(self.contents.rows[row]), *line] for row, line in zip(rows, block, strict=True)]
            titles, is_text = ["", *titles], [[True, *flags] for flags in is_text]
        if len(rows) > 1:
            block, is_text = [titles, *block], [[True] * len(titles), *is_text]
        block = [[cell.translate(_DIRECTION_MARKS).strip() for cell in line] for line in block]
        put_on_clipboard(block_text(block), block_html(block, is_text))

    def _least_width(self, column: RowsColumn[R]) -> int:
        if not column.fits:
            return column.least * self.fontMetrics().averageCharWidth()
        rows = self.contents.rows
        texts = {
            column.title,
            *(formats.shortened(column.text(row)) for row in rows[:: 1 + len(rows) // _ROWS_MEASURED]),
        }
        return _CELL_PADDING + max(map(self.fontMetrics().horizontalAdvance, texts))

    def _share_width(self) -> None:
        shares, room = [column.width for column in self.contents.columns], self.viewport().width()
        if sum(self._least_widths) > room:
            self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        fixed: dict[int, int] = {}
        for section, least in sorted(enumerate(self._least_widths), key=lambda each: -each[1] / shares[each[0]]):
            if least > room * shares[section] / sum(shares):
                fixed[section], shares[section], room = least, 0, max(0, room - least)
        for section, share in enumerate(shares):
            self.setColumnWidth(section, fixed.get(section) or max(1, int(room * share / sum(shares))))

    def _announce(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self.chosen.emit(self.contents.rows[index.row()])

    def _explain_refusal(self, cause: str) -> None:
        # Later, because a box that opens while the editor closes would make it commit again.
        QTimer.singleShot(0, self, lambda: show_error(self, self.accessibleName(), InputError(cause)))


def finish_typing() -> None:
    """Take in the cell being typed in, which a shortcut or a toolbar button would leave open."""
    editor = QApplication.focusWidget()
    viewport = None if editor is None else editor.parent()
    if editor is not None and viewport is not None and isinstance(table := viewport.parent(), RowsTable):
        table.commitData(editor)
        table.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)


def _check_state(ticked: bool | None) -> Qt.CheckState | None:
    return None if ticked is None else Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
