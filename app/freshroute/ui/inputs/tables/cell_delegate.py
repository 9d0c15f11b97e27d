"""Paints the flag on a marked cell, and edits any cell as text or from a list."""

from typing import Any

from PySide6.QtCore import QAbstractItemModel, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPalette, QPen
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from freshroute.model.data.fields import Kind
from freshroute.ui.inputs.tables.model import MARK_ROLE, SheetModel
from freshroute.ui.look import theme
from freshroute.ui.widgets.grid_model import Index, Role

_FLAG_SIZE, _MARGIN = 9, 3
_TEXT, _ALIGNMENT, _FONT = Role.DisplayRole, Role.TextAlignmentRole, Role.FontRole
_INK, _BACKGROUND, _CHECK, _ICON = Role.ForegroundRole, Role.BackgroundRole, Role.CheckStateRole, Role.DecorationRole
_SELECTED = QStyle.StateFlag.State_Selected


class CellLine(QLineEdit):
    """As in Excel, the arrow keys leave a cell that is being typed over, and move within one opened with F2."""

    replacing = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        sideways = event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right)
        if event.key() == Qt.Key.Key_F2:
            self.replacing = False
        elif sideways and self.replacing and not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            event.ignore()
        else:
            super().keyPressEvent(event)
            if sideways:
                event.accept()


class CellDelegate(QStyledItemDelegate):
    entered = Signal(int, int, str)  # Qt's row, the column, the text

    def __init__(self, model: SheetModel, view: QAbstractItemView) -> None:
        super().__init__(view)
        self._model, self._view = model, view
        self._recolour()
        theme.changed().connect(self._recolour)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """As in Excel, the selection is a light wash that hides nothing, and the current cell has a frame."""
        look, selected = self._model.look_of(index), option.state.value & _SELECTED.value
        if selected:
            painter.fillRect(option.rect, option.palette.base())  # over the view's own highlight
        if _CHECK in look or _ICON in look:
            option = QStyleOptionViewItem(option)
            option.state &= ~(_SELECTED | QStyle.StateFlag.State_HasFocus)
            super().paint(painter, option, index)
        else:
            self._paint_text(painter, option.rect, look)
        if selected:
            painter.fillRect(option.rect, self._wash)
            if index == self._view.currentIndex():
                painter.save()
                painter.setPen(QPen(self._accent, 2, j=Qt.PenJoinStyle.MiterJoin))
                painter.drawRect(option.rect.adjusted(1, 1, -1, -1))
                painter.restore()
        if (colour := look.get(MARK_ROLE)) is not None:
            # A shape as well as a colour, and one that still shows when the cell is selected.
            corner = option.rect.topLeft()
            painter.save()
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            painter.drawPolygon([corner, corner + QPoint(_FLAG_SIZE, 0), corner + QPoint(0, _FLAG_SIZE)])
            painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        sheet, row = self._model.sheet, self._model.sheet_row(index.row())
        field = sheet.field(row, index.column())
        editor: QComboBox | QLineEdit
        if field and (choices := sheet.offered(field)):
            editor = QComboBox(parent)
            editor.setEditable(field.kind is not Kind.CHOICE)
            editor.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            editor.addItems(choices)
            editor.activated.connect(self._take_choice)
        else:
            editor = CellLine(parent)
        editor.setAccessibleName(sheet.place(row, index.column()))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        rows = self._model.rows
        text = self._model.sheet.typed(rows[index.row()], index.column()) if index.row() < len(rows) else ""
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(text))
            editor.setEditText(text)
        if line := line_of(editor):
            line.setText(text)
            line.selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            self.entered.emit(index.row(), index.column(), editor.currentText())
        elif isinstance(editor, QLineEdit):
            self.entered.emit(index.row(), index.column(), editor.text())

    def _paint_text(self, painter: QPainter, cell: QRect, look: dict[int, Any]) -> None:
        """Three times as fast as Qt's own way, which asks the model seven times."""
        if _BACKGROUND in look:
            painter.fillRect(cell, look[_BACKGROUND])
        if text := look[_TEXT]:
            painter.setFont(look.get(_FONT) or self._view.font())
            painter.setPen(look.get(_INK, self._ink))
            inside = cell.adjusted(_MARGIN, 0, -_MARGIN, 0)
            text = painter.fontMetrics().elidedText(
                text.replace("\n", " "), Qt.TextElideMode.ElideRight, inside.width()
            )
            painter.drawText(inside, look.get(_ALIGNMENT, Qt.AlignmentFlag.AlignVCenter), text)

    def _recolour(self) -> None:
        self._ink = QPalette().color(QPalette.ColorRole.Text)
        self._accent, self._wash = theme.colour("accent"), theme.colour("accent")
        self._wash.setAlpha(40)

    def _take_choice(self) -> None:
        if isinstance(editor := self.sender(), QComboBox):
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)


def line_of(editor: QWidget | None) -> QLineEdit | None:
    if isinstance(editor, QComboBox):
        return editor.lineEdit()
    return editor if isinstance(editor, QLineEdit) else None
