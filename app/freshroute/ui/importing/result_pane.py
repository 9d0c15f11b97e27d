"""What was understood, and which name in the file is which customer."""

from typing import Any

from PySide6.QtCore import QAbstractItemModel, Qt, QTimer, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QTabWidget,
    QWidget,
)

from freshroute.files.importing.attempts import Attempt
from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.reading import Preview
from freshroute.ui.importing.source_pane import RIGHT, fit_columns
from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.grid_model import GridModel, Index, Role
from freshroute.ui.widgets.sized_header import SizedHeader


class PreviewModel(GridModel):
    """Totals come first, where they are seen without scrolling."""

    def __init__(self, preview: Preview) -> None:
        super().__init__()
        self._preview, self._shift = preview, int(preview.totals)

    def shape(self) -> tuple[int, int]:
        return len(self._preview.rows), len(self._preview.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        value = self._preview.values[index.row() - self._shift][index.column() - self._shift]
        is_total = self._preview.totals and 0 in (index.row(), index.column())
        if role == Role.DisplayRole:
            return value if value is None or isinstance(value, str) else formats.trimmed(value, 5 - 3 * self._shift)
        if role == Role.TextAlignmentRole and not isinstance(value, str):
            return RIGHT
        if role == Role.FontRole and is_total:
            font = QFont()
            font.setBold(True)
            return font
        return theme.tint("muted", 0.1) if role == Role.BackgroundRole and is_total else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        names = self._preview.rows if orientation == Qt.Orientation.Vertical else self._preview.columns
        return formats.shortened(names[section - self._shift], 30) if role == Role.DisplayRole and names else None


class NamesModel(GridModel):
    chosen = Signal(object)  # ImportChoices

    def __init__(self, attempt: Attempt) -> None:
        super().__init__()
        self._attempt = attempt
        records = attempt.case.customers if attempt.subject == "demand" else attempt.case.sites
        self._known = {record.name: None for record in records}
        self._names = sorted(attempt.reading.names.items(), key=lambda pair: pair[1] is not None)

    def shape(self) -> tuple[int, int]:
        return len(self._names), 2

    def options(self) -> list[str]:
        return [self.tr("Leave out"), *[self.tr("New customer")] * (self._attempt.subject != "distances"), *self._known]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if index.column() else Qt.ItemFlag.NoItemFlags)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        name, target = self._names[index.row()]
        if role == Role.DisplayRole and index.column():
            other = (
                self.tr("Choose…") if target is None else self.tr("New customer") if target else self.tr("Leave out")
            )
            return target if target in self._known else other
        if role == Role.BackgroundRole and target is None:
            return theme.tint("error", 0.3)
        return name if role == Role.DisplayRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        """`value` is a position in `options`."""
        options, choices = self.options(), self._attempt.reading.choices
        if value < 0 or options[value] == index.data():
            return False
        name, is_name = self._names[index.row()][0], value >= len(options) - len(self._known)
        self.chosen.emit(
            choices.matching(name, options[value] * is_name) if is_name or not value else choices.adding(name)
        )
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return self.tr("In the case (click to change)") if section else self.tr("In the file")
        return None


class _NameDelegate(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model, box = index.model(), QComboBox(parent)
        assert isinstance(model, NamesModel)
        box.addItems(model.options())
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        editor.setCurrentIndex(editor.findText(index.data()))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QComboBox)
        model.setData(index, editor.currentIndex())


class ResultPane(QTabWidget):
    chosen = Signal(object)  # ImportChoices

    def __init__(self) -> None:
        super().__init__()
        self.preview, self.names = QTableView(), QTableView()
        self.preview.setVerticalHeader(SizedHeader(Qt.Orientation.Vertical, self.preview))
        self.names.setItemDelegateForColumn(1, _NameDelegate(self))
        self.names.setEditTriggers(QTableView.EditTrigger.AllEditTriggers)
        self.names.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.names.verticalHeader().hide()
        self.setTabPosition(QTabWidget.TabPosition.South)
        self.setDocumentMode(True)
        for view, title in ((self.preview, self.tr("Figures")), (self.names, self.tr("Names"))):
            view.setAccessibleName(title)
            view.setTabKeyNavigation(False)
            self.addTab(view, title)

    def show_attempt(self, attempt: Attempt) -> None:
        self._models = figures, names = PreviewModel(attempt.reading.preview), NamesModel(attempt)
        self.preview.setModel(figures)
        self.names.setModel(names)
        longest = sorted((formats.shortened(name, 30) for name in attempt.reading.preview.rows), key=len)[-12:]
        self.preview.verticalHeader().setFixedWidth(
            max(map(self.fontMetrics().horizontalAdvance, longest), default=0) + 16
        )
        fit_columns(self.preview, range(min(30, figures.rowCount())))
        names.chosen.connect(self._pass_on)

    def _pass_on(self, choices: ImportChoices) -> None:
        # The model is replaced in answer, which must wait until its editor has finished with it.
        QTimer.singleShot(0, self, lambda: self.chosen.emit(choices))
