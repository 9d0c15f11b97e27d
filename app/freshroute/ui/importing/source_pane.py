"""The file as it is, coloured by what was read from it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QMenu, QTabBar, QTableView, QWidget

from freshroute.files.importing.attempts import Attempt
from freshroute.files.importing.choices import IGNORE
from freshroute.files.importing.readers.grid import Place, Sheet, column_letter
from freshroute.files.importing.reading import Question
from freshroute.files.importing.table import Table
from freshroute.files.importing.tables.sheet_choice import assigned
from freshroute.text.cells import text_of
from freshroute.text.translation import tr
from freshroute.ui.importing.labels import role_labels
from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.grid_model import GridModel, Index, Role
from freshroute.ui.widgets.layouts import FLUSH, vbox

RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_FIGURES = ("quantity", "distance", "duration")
_WIDEST_COLUMN = 170


class SourceModel(GridModel):
    def __init__(self, sheet: Sheet, tables: Sequence[Table], questions: Sequence[Question], labels: dict[str, str]):
        super().__init__()
        self.sheet, self.tables, self._labels = sheet, tables, labels
        self.read_by_row = False  # labels down the side, with their values beside them
        self._width = max(map(len, sheet.rows), default=0)
        self._causes = {question.place: question.cause for question in questions}
        self._in_question = {row for q in questions if q.place and q.place.sheet == sheet.name for row in q.rows}
        self._header_rows = {row for table in tables for row in table.header}

    def shape(self) -> tuple[int, int]:
        return len(self.sheet.rows), self._width

    def role_of(self, column: int) -> str:
        return self.tables[0].roles.get(column, IGNORE) if self.tables else IGNORE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        cell, cause = self.sheet.cell(row, column), self._causes.get(Place(self.sheet.name, row, column))
        if role == Role.DisplayRole:
            return formats.exact(cell) if isinstance(cell, float) else " ".join(text_of(cell)[:200].split())
        if role == Role.TextAlignmentRole and not isinstance(cell, str):
            return RIGHT
        if role == Role.ToolTipRole:
            return formats.tooltip(cause or text_of(cell)[:500])
        if role in (Role.BackgroundRole, Role.ForegroundRole):
            table = next((table for table in self.tables if table.rows[0] <= row <= table.rows[-1]), None)
            held = table.roles.get(column, IGNORE) if table and row not in table.left_out else IGNORE
            if role == Role.ForegroundRole:
                return (
                    theme.colour("muted")
                    if held == IGNORE and not (row in self._header_rows or cause or self.read_by_row)
                    else None
                )
            if cause:
                return theme.tint("error", 0.3)
            if row in self._in_question:
                return theme.tint("warning", 0.2)
            if row in self._header_rows:
                return theme.tint("muted", 0.22)
            return None if held == IGNORE else theme.tint("good" if held in _FIGURES else "accent", 0.12)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        if self.read_by_row:
            label = self.tr("Read by row")
            return f"{column_letter(section)}\n{label} ▾"
        return f"{column_letter(section)}\n{self._labels.get(self.role_of(section), '')} ▾"


class SourcePane(QWidget):
    chosen = Signal(object)  # ImportChoices

    def __init__(self, attempt: Attempt) -> None:
        super().__init__()
        self._attempt, self._labels = attempt, role_labels(attempt.subject)
        self.view, self.tabs = QTableView(), QTabBar()
        self.view.setAccessibleName(self.tr("The file"))
        self.view.setTabKeyNavigation(False)
        self.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._show_cell_menu)
        self.view.horizontalHeader().sectionClicked.connect(self._show_column_menu)
        self.tabs.setShape(QTabBar.Shape.RoundedSouth)
        self.tabs.setExpanding(False)
        self.tabs.setAutoHide(True)
        for sheet in attempt.sheets:
            self.tabs.addTab(formats.menu_text(sheet.name))
        self.tabs.currentChanged.connect(self._show_sheet)
        vbox(self.view, self.tabs, on=self, margins=FLUSH, spacing=0)
        self._show_sheet()

    def show_attempt(self, attempt: Attempt) -> None:
        self._attempt = attempt
        read = [table.sheet.name for table in attempt.reading.tables] or attempt.reading.choices.sheets
        if read and self._model.sheet.name not in read:
            self.reveal(Place(read[0]))
        for index, sheet in enumerate(attempt.sheets):
            self.tabs.setTabTextColor(
                index, self.palette().text().color() if sheet.name in read else theme.colour("muted")
            )
        self._show_sheet()

    def reveal(self, place: Place) -> None:
        names = [sheet.name for sheet in self._attempt.sheets]
        self.tabs.setCurrentIndex(names.index(place.sheet) if place.sheet in names else 0)
        if place.row is not None:
            self.view.scrollTo(self._model.index(place.row, place.column or 0), QTableView.ScrollHint.PositionAtCenter)

    def column_menu(self, column: int) -> QMenu:
        menu, model = QMenu(self), self._model
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for role, label in self._labels.items():
            action = menu.addAction(label)
            action.setCheckable(True)
            action.setChecked(role == model.role_of(column))
            action.triggered.connect(lambda _checked, role=role: self._assign(column, role))
        return menu

    def _show_sheet(self) -> None:
        sheet, reading = self._attempt.sheets[self.tabs.currentIndex()], self._attempt.reading
        tables = [table for table in reading.tables if table.sheet.name == sheet.name and not table.sheet.is_turned]
        sheet = tables[0].sheet if tables else sheet  # with the corrections
        self._model = SourceModel(sheet, tables, reading.questions, self._labels)
        self._model.read_by_row = not tables and any(table.sheet.name == sheet.name for table in reading.tables)
        self.view.setModel(self._model)
        fit_columns(self.view, tables[0].rows[:30] if tables else range(min(30, len(sheet.rows))))

    def _assign(self, column: int, role: str) -> None:
        tables = self._model.tables
        self.chosen.emit(assigned(self._attempt.reading.choices, tables[0] if tables else None, column, role))

    def _show_column_menu(self, column: int) -> None:
        header = self.view.horizontalHeader()
        corner = QPoint(header.sectionViewportPosition(column), header.height())
        self.column_menu(column).popup(header.viewport().mapToGlobal(corner))

    def _show_cell_menu(self, point: QPoint) -> None:
        index = self.view.indexAt(point) if self.view.indexAt(point).isValid() else self.view.currentIndex()
        if index.isValid():
            menu = self.column_menu(index.column())
            menu.addSeparator()
            as_header = replace(self._attempt.reading.choices, header_row=index.row() + 1)
            menu.addAction(tr("Row {row} is the header", row=index.row() + 1), lambda: self.chosen.emit(as_header))
            menu.popup(self.view.viewport().mapToGlobal(point))


def fit_columns(view: QTableView, rows: Sequence[int]) -> None:
    """By the headings and these rows only: a title does not widen its column, and a long sheet costs no time."""
    model, metrics = view.model(), view.fontMetrics()
    view.verticalHeader().setDefaultSectionSize(metrics.height() + 6)
    for column in range(min(model.columnCount(), 60)):
        texts = [*str(model.headerData(column, Qt.Orientation.Horizontal)).splitlines()]
        texts += (str(model.index(row, column).data() or "") for row in rows)
        view.setColumnWidth(column, min(_WIDEST_COLUMN, max(map(metrics.horizontalAdvance, texts), default=30) + 18))
