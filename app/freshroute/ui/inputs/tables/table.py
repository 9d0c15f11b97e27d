"""A table with its search box, buttons, right-click menu and the line below it."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QLineEdit, QMenu, QVBoxLayout, QWidget

from freshroute.model.data.case import Case
from freshroute.model.data.fields import Kind
from freshroute.model.data.problems import InputError
from freshroute.text.translation import tr
from freshroute.ui.inputs.sheets.sheet import Cell, InputSheet
from freshroute.ui.inputs.tables.commands import SheetCommands
from freshroute.ui.inputs.tables.model import SheetModel
from freshroute.ui.inputs.tables.view import SheetView
from freshroute.ui.look import formats, theme
from freshroute.ui.state.checking import Checking
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel, delay, make_action, separator, tool_button
from freshroute.ui.widgets.fitting import ButtonRow
from freshroute.ui.widgets.layouts import FLUSH, SPRING, Gap, add_to, hbox, vbox

Keys = QKeySequence.StandardKey
_MOST_SUMMED_CELLS = 10_000
_MOST_CAUSES_SHOWN = 3
_MARKS_AFTER_MS = 80


class SheetTable(QWidget):
    site_chosen = Signal(int)

    def __init__(self, document: Document, title: str, make_sheet: Callable[[Case], InputSheet]) -> None:
        super().__init__()
        self.document = document
        self.model = SheetModel(document, make_sheet, self)
        self.view = SheetView(self.model)
        self.view.setAccessibleName(title)
        self.commands = SheetCommands(document, self.model, self.view, title)
        self.takes_over: Callable[[int, int, str], bool] = lambda _position, _column, _text: False
        self.search = self._search_box()
        self.notice = PlainLabel(tone="error", wrap=True)
        self.notice.hide()
        self.summary = PlainLabel(tone="muted")
        self.empty = PlainLabel(tone="muted", wrap=True)
        self.empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._legend = PlainLabel(self.tr("Shaded italics are assumptions."), "assumed")
        self._legend.setFont(self.model.assumed_font)
        self.remark = PlainLabel(tone="muted", wrap=True)
        self.picker, self._picker_label = QComboBox(), QLabel(self.tr("Product:"))
        self.picker.setAccessibleName(self.tr("Product"))
        self.picker.view().setAccessibleName(self.tr("Product"))
        self.picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.picker.setMaxVisibleItems(32)
        self._views: Sequence[str] = ()
        self._tools = QHBoxLayout()
        self.edit_actions = self._make_actions()
        self._lay_out()
        self._summary_timer = delay(self, 50, self._sum_up)
        self._marks_timer = delay(self, _MARKS_AFTER_MS, self._mark_problems)
        self._stale = False
        self._connect()
        self._show_state()
        self.view.select_block(0, 0)
        self.setFocusProxy(self.view)

    def add_tools(self, actions: Sequence[QAction]) -> None:
        """Buttons that belong to this table alone."""
        for action in actions:
            button = tool_button(action)
            button.pressed.connect(self.view.finish_editing)
            self._tools.addWidget(button)
            self._bar.labels.buttons.insert(self._tools.count() - 1, button)
        self.view.addActions(list(actions))

    def catch_up(self) -> None:
        """A hidden table follows the document only once it is needed."""
        if not self._stale:
            return
        self._stale = False
        current = self.view.currentIndex()
        row, column = current.row(), current.column()
        with QSignalBlocker(self):  # the cursor is only put back; nobody has chosen a customer
            self.model.refresh()
            if not self.view.currentIndex().isValid():
                self.view.select_block(row, column)
        self.view.fit_columns()
        self.notice.hide()
        self._show_state()

    def show_view(self, view: int) -> None:
        """Turns to another product; the cursor stays where it is."""
        self.view.finish_editing()
        self.model.show_view(view)
        self.view.setFocus()
        self._show_state()

    def go_to(self, cell: Cell) -> None:
        if cell[0] not in self.model.rows:
            self.search.clear()
        if cell[0] in self.model.rows:
            self.view.select_block(self.model.rows.index(cell[0]), cell[1])

    def show_site(self, site: int) -> None:
        """Moves to the site's row, unless the filter hides it."""
        sheet, current = self.model.sheet, self.view.currentIndex()
        if not sheet.fills_width and sheet.site(self.model.sheet_row(max(0, current.row()))) != site:
            for position, row in enumerate(self.model.rows):
                if sheet.site(row) == site:
                    self.view.select_block(position, current.column())

    def selected_sites(self) -> list[int]:
        sites = (self.model.sheet.site(self.model.sheet_row(position)) for position in self.view.selected()[0])
        return [site for site in sites if site is not None]

    def menu_actions(self) -> list[QAction]:
        sources = self.commands.assumption_sources()
        self._assumed.setEnabled(bool(sources))
        self._assumed.setChecked(bool(sources) and all(self.document.case.is_assumed(*source) for source in sources))
        return self.edit_actions

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.catch_up()

    def _search_box(self) -> QLineEdit:
        search = QLineEdit(placeholderText=self.tr("Find and filter"), clearButtonEnabled=True)
        search.setAccessibleName(self.tr("Find and filter"))
        search.setToolTip(self.tr("Shows only the rows with this text; Enter goes to the next match (Ctrl+F)"))
        search.addAction(theme.icon("magnify", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        search.setFixedWidth(26 * search.fontMetrics().horizontalAdvance("0"))
        return search

    def _make_actions(self) -> list[QAction]:
        commands, sheet, action = self.commands, self.model.sheet, partial(make_action, self)
        with_headings = partial(commands.copy, with_headings=True)
        clipboard = [
            action(self.tr("Cu&t"), "content-cut", commands.cut, Keys.Cut),
            action(self.tr("&Copy"), "content-copy", commands.copy, Keys.Copy),
            action(self.tr("Copy with &headings"), "", with_headings, "Ctrl+Shift+C"),
            action(self.tr("&Paste"), "content-paste", commands.paste, Keys.Paste),
            action(self.tr("C&lear"), "eraser", commands.clear, "Del", "Backspace"),
        ]
        fill = [
            action(self.tr("Fill &down"), "arrow-collapse-down", commands.fill_down, "Ctrl+D"),
            action(self.tr("Fill ri&ght"), "arrow-collapse-right", commands.fill_right, "Ctrl+R"),
        ]
        rows = []
        if sheet.grows:
            rows += [
                action(self.tr("&Insert rows"), "table-row-plus-before", commands.insert_rows, "Ctrl++", "Ctrl+="),
                action(self.tr("D&elete rows"), "table-row-remove", commands.delete_rows, "Ctrl+-"),
            ]
        if sheet.table in ("customers", "trucks", "products", "lines"):
            rows += [
                action(self.tr("Sort &ascending"), "sort-ascending", partial(commands.sort, descending=False)),
                action(self.tr("&Sort descending"), "sort-descending", partial(commands.sort, descending=True)),
            ]
        self._assumed = action(self.tr("&Mark as an assumption"), "", self._mark_assumed)
        self._assumed.setCheckable(True)
        find = [
            action(self.tr("&Find and filter"), "magnify", self._start_search, Keys.Find),
            action(self.tr("Find &next"), "", self._find_next, "F3"),
        ]
        for item in (*clipboard, *fill, *rows):
            item.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.view.addAction(item)
        self.addActions(find)
        self._buttons = [] if sheet.fills_width else [*rows, fill[0]]
        groups = (clipboard, fill, rows, [self._assumed], find)
        return [item for group in groups if group for item in (*group, separator(self))]

    def _lay_out(self) -> None:
        bar = hbox(self._picker_label, self.picker, self._tools, SPRING, spacing=2)
        buttons = [tool_button(action, with_text=bool(action.shortcuts())) for action in self._buttons]
        for button in buttons:
            button.pressed.connect(self.view.finish_editing)
            bar.addWidget(button)
        add_to(bar, Gap(6), self.search)
        self._bar = ButtonRow(bar, buttons)
        QVBoxLayout(self.view.viewport()).addWidget(self.empty)
        self.empty.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        foot = hbox(self._legend, SPRING, self.summary)
        vbox(self._bar, self.view, self.notice, self.remark, foot, on=self, margins=FLUSH)

    def _connect(self) -> None:
        self.document.case_changed.connect(self._refresh)
        self.document.loaded.connect(self._start_over)
        Checking.of(self.document).finished.connect(self._marks_timer.start)
        theme.changed().connect(self._refresh)
        self.picker.activated.connect(self.show_view)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        self.view.entered.connect(self._enter)
        self.commands.refused.connect(self._show_refusal)
        self.view.selectionModel().selectionChanged.connect(self._selection_moved)
        for widget in (self.view, self.view.horizontalHeader(), self.view.verticalHeader()):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            widget.customContextMenuRequested.connect(self._pop_up_menu)

    def _enter(self, position: int, column: int, text: str) -> None:
        self.notice.hide()
        if not self.takes_over(position, column, text):
            had_focus = self.view.hasFocus()
            if not self.commands.enter(position, column, text) and had_focus:
                self.view.resume_editing(position, column, text)

    def _refresh(self) -> None:
        self._stale = True
        if self.isVisible():
            self.catch_up()

    def _mark_problems(self) -> None:
        if not self._stale and Checking.of(self.document).prepare() and self.model.update_marks():
            self.view.viewport().update()

    def _start_over(self) -> None:
        self.search.clear()
        self.view.select_block(0, 0)

    def _filter(self, text: str) -> None:
        self.model.set_filter(text)
        self.view.select_block(0, 0)
        self._show_state()

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _find_next(self) -> None:
        current = self.view.currentIndex()
        after = (0, -1) if self.search.hasFocus() else (current.row(), current.column())
        if match := self.model.next_match(after):
            self.view.select_block(*match)
            self.view.setFocus()

    def _mark_assumed(self) -> None:
        self.commands.mark_assumed(self._assumed.isChecked())

    def _pop_up_menu(self, point: QPoint) -> None:
        view, source = self.view, self.sender()
        positions, columns = view.selected()
        if source is view.horizontalHeader() and (column := view.columnAt(point.x())) not in (-1, *columns):
            view.selectColumn(column)
        elif source is view.verticalHeader() and (row := view.rowAt(point.y())) not in (-1, *positions):
            view.selectRow(row)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.menu_actions())
        menu.popup(
            (view.viewport() if source is view or not isinstance(source, QWidget) else source).mapToGlobal(point)
        )

    def _show_refusal(self, error: InputError) -> None:
        lines = [self.tr("Nothing was changed."), *(f"{problem}." for problem in error.problems[:_MOST_CAUSES_SHOWN])]
        if len(error.problems) > _MOST_CAUSES_SHOWN:
            lines.append(self.tr("More cells have mistakes."))
        self.notice.setText(" ".join(lines))
        self.notice.show()

    def _selection_moved(self) -> None:
        self._summary_timer.start()
        if self.view.hasFocus() and not self.model.sheet.fills_width and len(sites := self.selected_sites()) == 1:
            self.site_chosen.emit(sites[0])

    def _show_state(self) -> None:
        sheet = self.model.sheet
        if not sheet.row_names and sheet.grows:
            hint = self.tr("Type in the row above, or paste rows from Excel.")
        elif not sheet.row_names or not sheet.headings:
            hint = self.tr("This table appears once there are customers and periods.")
        else:
            hint = "" if self.model.rows else self.tr("No row has this text.")
        if sheet.views != self._views:
            self._views = sheet.views
            self.picker.clear()
            self.picker.addItems([formats.shortened(name) for name in sheet.views])
        self.picker.setCurrentIndex(sheet.view)
        for widget in (self.picker, self._picker_label):
            widget.setVisible(bool(sheet.views))
        self.remark.setText(remark := sheet.remark())
        self.remark.setVisible(bool(remark))
        self.empty.setText(hint)
        self.empty.setVisible(bool(hint))
        self._legend.setVisible(sheet.has_assumptions())
        self._summary_timer.start()
        self._marks_timer.start()

    def _sum_up(self) -> None:
        sheet, shown = self.model.sheet, self.model.rows
        count, total = formats.number(len(shown)), formats.number(len(sheet.row_names))
        if sheet.fills_width:
            return
        parts = [
            tr("Rows: {count}", count=count if count == total else tr("{count} of {total}", count=count, total=total))
        ]
        blocks = [(shown[rows.start : rows.stop], columns) for rows, columns in self.view.selected_blocks()]
        if 1 < sum(len(rows) * len(columns) for rows, columns in blocks) <= _MOST_SUMMED_CELLS:
            cells = {(row, column) for rows, columns in blocks for row in rows for column in columns}
            amounts = (c for c in cells if not (f := sheet.field(*c)) or f.kind in (Kind.NUMBER, Kind.INTEGER))
            if values := [value for cell in amounts if (value := sheet.value(*cell)) is not None]:
                parts.insert(0, tr("Sum: {values}", values=formats.number(sum(values))))
        self.summary.setText("     ".join(parts))
