"""The input pages. A table is built when it is first looked at."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QApplication, QMenu, QStackedWidget, QTabBar, QToolButton, QWidget

from freshroute.files.importing.choices import Subject
from freshroute.model.data.problems import Problem
from freshroute.model.editing.case_edits import update_rows
from freshroute.model.editing.fleet_edits import eu_driving_times
from freshroute.text.translation import tr
from freshroute.ui.inputs.calendar_form import PeriodsDialog
from freshroute.ui.inputs.catalogue import Tab, Tool, Topic, topics
from freshroute.ui.inputs.places.tools import PlaceTools
from freshroute.ui.inputs.sheets.records import with_rows_up_to
from freshroute.ui.inputs.sheets.sheet import Cell
from freshroute.ui.inputs.site_table_tools import SiteTableTools
from freshroute.ui.inputs.tables.table import SheetTable
from freshroute.ui.look import formats
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel, make_action
from freshroute.ui.widgets.layouts import SPRING, Gap, Stretch, hbox, vbox
from freshroute.ui.widgets.messages import ask


class ProblemPlace(NamedTuple):
    """Where a problem can be mended: the key of a tab, a cell if there is one, and both in words."""

    tab: str
    cell: Cell | None
    text: str
    view: int | None = None


class InputPage(QWidget):
    table_shown = Signal()

    def __init__(self, document: Document, topic: Topic, make_table: Callable[[Tab], SheetTable]) -> None:
        super().__init__()
        self._document, self.topic, self._make_table = document, topic, make_table
        self.setAccessibleName(topic.title)
        self._tables: dict[int, SheetTable] = {}
        self.tabs = QTabBar(expanding=False, documentMode=True, drawBase=False, usesScrollButtons=False)
        self.tabs.setAccessibleName(topic.title)
        for tab in topic.tabs:
            self.tabs.addTab(formats.menu_text(tab.title))
        self._hint, self._stack = PlainLabel(tone="muted", wrap=True), QStackedWidget()
        head = hbox(PlainLabel(topic.title, scale=1.35), Gap(12), Stretch(self._hint))
        self._unfolded: set[int] = set()
        self.more = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setText(self.tr("More"))
        self.more.setToolTip(self.tr("Tables that this case does not use yet"))
        self.more.setMenu(QMenu(self.more))
        vbox(head, hbox(self.tabs, self.more, SPRING), Stretch(self._stack), on=self, margins=(12, 10, 12, 4))
        self._offer_tabs()
        self.tabs.currentChanged.connect(self._show_tab)
        document.case_changed.connect(self._offer_tabs)
        document.case_changed.connect(self._show_hint)
        document.loaded.connect(self._fold)

    @property
    def table(self) -> SheetTable:
        """The current tab's."""
        index = self.tabs.currentIndex()
        if index not in self._tables:
            self._tables[index] = self._make_table(self.topic.tabs[index])
            self._stack.addWidget(self._tables[index])
        self._tables[index].catch_up()
        return self._tables[index]

    def turn_to(self, index: int) -> None:
        self._unfolded.add(index)
        self._offer_tabs()
        self.tabs.setCurrentIndex(index)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self._show_tab()

    def _fold(self) -> None:
        self._unfolded.clear()
        self._offer_tabs()

    def _offer_tabs(self) -> None:
        """A tab that has been in the row stays there, even once it is emptied."""
        case, menu = self._document.case, self.more.menu()
        tabs = {index: tab for index, tab in enumerate(self.topic.tabs) if tab.suits(case)}
        self._unfolded |= {index for index, tab in tabs.items() if index not in self._unfolded and tab.used(case)}
        offered = [index in tabs and index in self._unfolded for index in range(len(self.topic.tabs))]
        for action in menu.actions():
            menu.removeAction(action)
            action.deleteLater()
        for index in sorted(tabs.keys() - self._unfolded):
            menu.addAction(make_action(menu, self.tabs.tabText(index), "", partial(self.turn_to, index)))
        self.more.setVisible(not menu.isEmpty())
        current, had_focus = self.tabs.currentIndex(), self.isAncestorOf(QApplication.focusWidget() or self.tabs)
        if offered != [self.tabs.isTabVisible(index) for index in range(len(offered))]:
            with QSignalBlocker(self.tabs):
                for index, visible in enumerate(offered):
                    if visible != self.tabs.isTabVisible(index):  # a call that changes nothing spoils Qt's layout
                        self.tabs.setTabVisible(index, visible)
                self.tabs.setCurrentIndex(current if offered[current] else offered.index(True))
            self.tabs.updateGeometry()
            if self.isVisible():
                self._show_tab()
                if had_focus:
                    self.table.setFocus()
        self.tabs.setVisible(len(tabs) > 1)

    def _show_tab(self) -> None:
        self._show_hint()
        self._stack.setCurrentWidget(self.table)
        self.setFocusProxy(self.table)
        self.table_shown.emit()

    def _show_hint(self) -> None:
        self._hint.setText(formats.unit_text(self.topic.tabs[self.tabs.currentIndex()].hint, self._document.case))


class InputPages(QObject):
    page_wanted = Signal(QWidget)
    site_chosen = Signal(int)
    imported = Signal(str)  # the Subject, which is also the key of its tab

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._window, self._document = parent, document
        self._tables: list[SheetTable] = []
        self._site: int | None = None
        self.pages = [InputPage(document, topic, self._make_table) for topic in topics()]
        demand_tip = self.tr("Read demand from an Excel or CSV file")
        self.imports: dict[Subject, QAction] = {
            "demand": self._import_action("demand", self.tr("&Import demand…"), "Ctrl+I", tip=demand_tip),
            "customers": self._import_action("customers", self.tr("Import &customers…")),
            "distances": self._import_action("distances", self.tr("Import &distances…")),
        }
        for page in self.pages:
            page.table_shown.connect(self._go_to_site)

    def show(self, key: str, cell: Cell | None = None, view: int | None = None) -> SheetTable:
        """Brings up the tab with this key."""
        page, index = next((p, i) for p in self.pages for i, tab in enumerate(p.topic.tabs) if tab.key == key)
        page.turn_to(index)
        self.page_wanted.emit(page)
        if view is not None:
            page.table.show_view(view)
        if cell is not None:
            page.table.go_to(cell)
        page.table.setFocus()
        return page.table

    def show_site(self, site: int | None) -> None:
        self._site = site
        self._go_to_site()

    def finish_editing(self) -> None:
        """Takes what is being typed, so that a command sees it."""
        for table in self._tables:
            table.view.finish_editing()

    def places_of(self, problems: Iterable[Problem]) -> Iterator[ProblemPlace | None]:
        case = self._document.case
        sheets = [
            (page, tab, tab.make_sheet(case)) for page in self.pages for tab in page.topic.tabs if tab.suits(case)
        ]
        for problem in problems:
            for page, tab, first in sheets:
                sheet = first.viewing(first.view_of(problem))
                if (cells := sheet.cells_of(problem)) is not None:
                    title = page.topic.title if tab.key != "travel_hours" else tab.title
                    title += f" › {formats.isolated(sheet.views[sheet.view])}" if sheet.views else ""
                    words = f"{title} › {sheet.place(*cells[0])}" if cells else title
                    yield ProblemPlace(tab.key, cells[0] if cells else None, words, sheet.view if sheet.views else None)
                    break
            else:
                yield None

    def run_import(self, kind: Subject, path: Path | None = None) -> None:
        from freshroute.ui.importing import run_import  # loads the spreadsheet readers

        if run_import(self._window, self._document, kind, path):
            self.imported.emit(kind)

    def _import_action(self, kind: Subject, text: str, *keys: str, tip: str = "") -> QAction:
        return make_action(self, text, "file-excel-outline", lambda: self.run_import(kind), *keys, tip=tip)

    def _make_table(self, tab: Tab) -> SheetTable:
        table = SheetTable(self._document, tab.title, tab.make_sheet)
        table.add_tools([action for tool in tab.tools for action in self._tool_actions(tool, table)])
        table.site_chosen.connect(self.site_chosen)
        self._tables.append(table)
        return table

    def _tool_actions(self, tool: Tool, table: SheetTable) -> list[QAction]:
        if tool == "places":
            return PlaceTools(table).actions
        if tool == "calendar":
            return [make_action(table, self.tr("Set up periods…"), "calendar-edit", self._set_up_periods)]
        if tool == "add product":
            return [make_action(table, self.tr("Add another product"), "plus", self._add_product)]
        if tool == "holidays":
            return [make_action(table, self.tr("Public holidays…"), "calendar-star", self._choose_holidays)]
        if tool == "driving times":
            return [make_action(table, self.tr("EU driving times…"), "steering", lambda: self._limit_driving(table))]
        if tool in ("distances", "travel_hours"):
            return SiteTableTools(table, tool).actions
        return [action for kind, action in self.imports.items() if tool == f"import {kind}"]

    def _set_up_periods(self) -> None:
        dialog = PeriodsDialog(self._window, self._document)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _add_product(self) -> None:
        self._document.edit(self.tr("Add a product"), with_rows_up_to(self._document.project, "products", 1))
        self.show("products", (1, 0))

    def _choose_holidays(self) -> None:
        from freshroute.ui.inputs.holidays_dialog import HolidaysDialog  # loads the calendars

        dialog = HolidaysDialog(self._window, self._document)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _limit_driving(self, table: SheetTable) -> None:
        trucks, title = self._document.case.trucks, self.tr("EU driving times")
        chosen = [table.model.rows[position] for position in table.view.selected()[0]]
        text = self.tr(
            "Sets at most 9 h at the wheel a day, a break of 45 min after 4 h 30 min of driving, and a shift of at "
            "most 13 h. Stricter limits stay.\n\n"
            "It does not cover weekly and fortnightly driving limits, weekly rest, the rest between two days' routes, "
            "split breaks, 10-hour days, two drivers, working-time and night-work rules, or national rules for vans. "
            "A plan does not prove that you comply."
        )
        answers = [self.tr("Set for all types"), self.tr("Cancel")]
        if some := 0 < len(chosen) < len(trucks):
            answers.insert(
                1, tr("Only {choices}", choices=formats.shortened(", ".join(trucks[r].name for r in chosen)))
            )
        if (answer := ask(self._window, title, text, answers)) < len(answers) - 1:
            changes = {
                row: eu_driving_times(trucks[row]) for row in (chosen if answer and some else range(len(trucks)))
            }
            self._document.edit(title, update_rows(self._document.project, "trucks", changes))

    def _go_to_site(self) -> None:
        for page in self.pages:
            if self._site is not None and page.isVisible():
                page.table.show_site(self._site)
