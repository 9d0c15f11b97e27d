"""A table that is laid out and moved through like a spreadsheet."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QApplication, QComboBox, QTableView, QWidget

from freshroute.model.data.fields import Kind
from freshroute.ui.inputs.sheets import cell_text
from freshroute.ui.inputs.tables.cell_delegate import CellDelegate, CellLine, line_of
from freshroute.ui.inputs.tables.model import SheetModel
from freshroute.ui.widgets.sized_header import SizedHeader

Hint = QAbstractItemDelegate.EndEditHint
Cursor = QAbstractItemView.CursorAction
Key = Qt.Key

_STEPS: dict[int, tuple[int, int]] = {
    Key.Key_Up: (-1, 0),
    Key.Key_Down: (1, 0),
    Key.Key_Left: (0, -1),
    Key.Key_Right: (0, 1),
}
_PADDING = 18
_MOST_MEASURED_COLUMNS = 60
_WIDEST_NAME = 28  # characters


class SheetView(QTableView):
    """`entered` comes once the editor has closed, so that whoever handles it is free to change the table."""

    entered = Signal(int, int, str)  # Qt's row, the column, the text

    def __init__(self, model: SheetModel) -> None:
        super().__init__()
        self._model = model
        self._entry: tuple[int, int, str] | None = None
        self._tab_start: int | None = None  # as in Excel, Enter after a run of Tabs returns to this column
        self._fitted: tuple[object, ...] = ()
        delegate = CellDelegate(model, self)
        delegate.entered.connect(self._keep_entry)
        self.setItemDelegate(delegate)
        self.setHorizontalHeader(SizedHeader(Qt.Orientation.Horizontal, self))
        self.setVerticalHeader(SizedHeader(Qt.Orientation.Vertical, self))
        self.setModel(model)
        self.setWordWrap(False)
        triggers = QAbstractItemView.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # A header that knows the selection tests every cell of it on each repaint.
            header.setSelectionModel(QItemSelectionModel(model, self))
            header.setResizeContentsPrecision(0)
        self.horizontalHeader().setStretchLastSection(model.sheet.fills_width)
        self.verticalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        if model.sheet.fills_width:
            self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.fit_columns()

    def fit_columns(self) -> None:
        """Widths that the user has set stay for as long as the headings do."""
        sheet, metrics = self._model.sheet, self.fontMetrics()
        digit = metrics.horizontalAdvance("0")
        longest = sorted(sheet.row_names, key=len)[-12:] if sheet.names_in_header else ["0,000"]
        widest = max(map(metrics.horizontalAdvance, longest), default=0)
        self.verticalHeader().setFixedWidth(min(widest, _WIDEST_NAME * digit) + _PADDING)
        align = Qt.AlignmentFlag.AlignLeft if sheet.names_in_header else Qt.AlignmentFlag.AlignHCenter
        self.verticalHeader().setDefaultAlignment(align | Qt.AlignmentFlag.AlignVCenter)
        lines = 2 if any(heading.detail for heading in sheet.headings) else 1
        # Qt shortens a heading of two lines as if it were one; such headings are always given their full width.
        self.horizontalHeader().setTextElideMode(
            Qt.TextElideMode.ElideRight if lines == 1 else Qt.TextElideMode.ElideNone
        )
        self.horizontalHeader().setFixedHeight(lines * metrics.height() + 10)
        if self._fitted == tuple(sheet.headings):
            return
        self._fitted = tuple(sheet.headings)
        if len(sheet.headings) > _MOST_MEASURED_COLUMNS:
            self.horizontalHeader().setDefaultSectionSize(max(sheet.headings[0].width, 10) * digit + _PADDING)
            return
        for column, heading in enumerate(sheet.headings):
            text = min(max(map(metrics.horizontalAdvance, (heading.title, heading.detail))), _WIDEST_NAME * digit)
            self.setColumnWidth(column, max(text, heading.width * digit) + _PADDING)

    def selected(self) -> tuple[list[int], list[int]]:
        """Qt's rows and the columns that the selection touches."""
        blocks = self.selected_blocks()
        rows, columns = (sorted({line for block in blocks for line in block[side]}) for side in (0, 1))
        return rows, columns

    def selected_blocks(self) -> list[tuple[range, range]]:
        selection = self.selectionModel().selection()
        parts = (selection.at(number) for number in range(selection.count()))
        return [(range(part.top(), part.bottom() + 1), range(part.left(), part.right() + 1)) for part in parts]

    def select_block(self, top: int, left: int, bottom: int | None = None, right: int | None = None) -> None:
        first, self._tab_start = self._nearest(top, left), None
        if first.isValid():
            last = self._nearest(top if bottom is None else bottom, left if right is None else right)
            flags = QItemSelectionModel.SelectionFlag
            self.selectionModel().setCurrentIndex(first, flags.NoUpdate)
            self.selectionModel().select(QItemSelection(first, last), flags.ClearAndSelect)
            self.scrollTo(first)

    def is_editing(self) -> bool:
        return self.state() == QAbstractItemView.State.EditingState

    def finish_editing(self) -> None:
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, Hint.NoHint)

    def resume_editing(self, position: int, column: int, text: str) -> None:
        """Gives refused text back to be mended."""
        self.select_block(position, column)
        self.edit(self.currentIndex())
        if line := line_of(self.indexWidget(self.currentIndex())):
            line.setText(text)
            line.selectAll()

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        shift = QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier
        if self._close_editor(editor):
            if hint == Hint.SubmitModelCache:
                self._follow_enter(bool(shift))
            elif hint in (Hint.EditNextItem, Hint.EditPreviousItem):
                action = Cursor.MoveNext if hint == Hint.EditNextItem else Cursor.MovePrevious
                following = self.moveCursor(action, Qt.KeyboardModifier.NoModifier)
                self.selectionModel().setCurrentIndex(following, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def moveCursor(self, action: Cursor, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        current, target = self.currentIndex(), super().moveCursor(action, modifiers)
        if action not in (Cursor.MoveNext, Cursor.MovePrevious) or target.row() != current.row():
            self._tab_start = None
        elif self._tab_start is None and action == Cursor.MoveNext:
            self._tab_start = current.column()
        return target

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, current = event.key(), self.currentIndex()
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if editor := self.indexWidget(current):
            if key in _STEPS:  # the editor had no use for it
                self.commitData(editor)
                if self._close_editor(editor):
                    self.select_block(current.row() + _STEPS[key][0], current.column() + _STEPS[key][1])
        elif key in (Key.Key_Return, Key.Key_Enter):
            self._follow_enter(shift)
        elif control and key in _STEPS:
            self._jump_to_edge(_STEPS[key], extend=shift)
        elif key == Key.Key_Space and (shift or control):
            self.selectRow(current.row()) if shift else self.selectColumn(current.column())
        elif not (key == Key.Key_Space and self._toggle(current)):
            super().keyPressEvent(event)
            if isinstance(line := self.indexWidget(current), CellLine):
                line.replacing = key != Key.Key_F2
                line.end(False)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self._tab_start = None
        point = event.position().toPoint()
        index = self.indexAt(point)
        if event.button() == Qt.MouseButton.LeftButton and index == self.currentIndex() and index.isValid():
            field = self._model.sheet.field(self._model.sheet_row(index.row()), index.column())
            if field and field.kind in (Kind.CHOICE, Kind.VISITS):
                self.edit(index)
                if isinstance(box := self.indexWidget(index), QComboBox) and not box.isEditable():
                    box.showPopup()
            elif point.x() - self.visualRect(index).left() < self.rowHeight(index.row()):
                self._toggle(index)

    def _close_editor(self, editor: QWidget) -> bool:
        """False if the text was refused, and the cell is open again."""
        super().closeEditor(editor, Hint.NoHint)
        entry, self._entry, tab_start = self._entry, None, self._tab_start
        if entry:
            self.entered.emit(*entry)
        self._tab_start = tab_start
        return not self.is_editing()

    def _keep_entry(self, position: int, column: int, text: str) -> None:
        self._entry = position, column, text

    def _toggle(self, index: QModelIndex) -> bool:
        if not 0 <= index.row() < len(self._model.rows):
            return False
        sheet, cell = self._model.sheet, (self._model.rows[index.row()], index.column())
        if (field := sheet.field(*cell)) is None or field.kind is not Kind.FLAG:
            return False
        self.entered.emit(index.row(), index.column(), cell_text.typed(field, not sheet.value(*cell)))
        return True

    def _follow_enter(self, upwards: bool) -> None:
        current = self.currentIndex()
        column = current.column() if self._tab_start is None or upwards else self._tab_start
        self.select_block(current.row() + (-1 if upwards else 1), column)

    def _jump_to_edge(self, step: tuple[int, int], *, extend: bool) -> None:
        current, far = self.currentIndex(), max(self._model.rowCount(), self._model.columnCount())
        row, column = current.row() + far * step[0], current.column() + far * step[1]
        target = self._nearest(min(row, len(self._model.rows) - 1), column)
        if extend:
            self.selectionModel().setCurrentIndex(target, QItemSelectionModel.SelectionFlag.NoUpdate)
            rows, columns = self.selected()
            rows, columns = [*rows, target.row()], [*columns, target.column()]
            block = QItemSelection(self._nearest(min(rows), min(columns)), self._nearest(max(rows), max(columns)))
            self.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        else:
            self.select_block(target.row(), target.column())

    def _nearest(self, row: int, column: int) -> QModelIndex:
        model = self._model
        return model.index(max(0, min(row, model.rowCount() - 1)), max(0, min(column, model.columnCount() - 1)))
