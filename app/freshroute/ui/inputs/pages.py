"""The input pages. A table is built when it is first looked at."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from freshroute.files.importing.choices import Subject
from freshroute.model.data.problems import Problem
from freshroute.ui.inputs.calendar_form import PeriodsDialog
from freshroute.ui.inputs.catalogue import Tab, Tool, Topic, topics
from freshroute.ui.inputs.places.tools import PlaceTools
from freshroute.ui.inputs.sheets.sheet import Cell
from freshroute.ui.inputs.site_table_tools import SiteTableTools
from freshroute.ui.inputs.tables.table import SheetTable
from freshroute.ui.look import formats
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel, make_action
from freshroute.ui.widgets.layouts import Gap, Stretch, hbox, vbox


class ProblemPlace(NamedTuple):
    """Where a problem can be mended: the key of a tab, a cell if there is one, and both in words."""

    tab: str
    cell: Cell | None
    text: str


class InputPage(QWidget):
    table_shown = Signal()

    def __init__(self, document: Document, topic: Topic, make_table: Callable[[Tab], SheetTable]) -> None:
        super().__init__()
        self._document, self.topic, self._make_table = document, topic, make_table
        self.setAccessibleName(topic.title)
        self._tables: dict[int, SheetTable] = {}
        self.tabs = QTabBar(expanding=False, documentMode=True)
        self.tabs.setAccessibleName(topic.title)
        for tab in topic.tabs:
            self.tabs.addTab(formats.menu_text(tab.title))
        self._hint, self._stack = PlainLabel(tone="muted", wrap=True), QStackedWidget()
        head = hbox(PlainLabel(topic.title, scale=1.35), Gap(12), Stretch(self._hint))
        vbox(head, self.tabs, Stretch(self._stack), on=self, margins=(12, 10, 12, 4))
        self.tabs.setVisible(len(topic.tabs) > 1)
        self.tabs.currentChanged.connect(self._show_tab)
        document.case_changed.connect(self._show_hint)

    @property
    def table(self) -> SheetTable:
        """The current tab's."""
        index = self.tabs.currentIndex()
        if index not in self._tables:
            self._tables[index] = self._make_table(self.topic.tabs[index])
            self._stack.addWidget(self._tables[index])
        self._tables[index].catch_up()
        return self._tables[index]

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self._show_tab()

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
    imported = Signal(str)  # a sentence for the status bar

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

    def show(self, key: str, cell: Cell | None = None) -> SheetTable:
        """Brings up the tab with this key."""
        page, index = next((p, i) for p in self.pages for i, tab in enumerate(p.topic.tabs) if tab.key == key)
        page.tabs.setCurrentIndex(index)
        self.page_wanted.emit(page)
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
        sheets = [(page, tab, tab.make_sheet(self._document.case)) for page in self.pages for tab in page.topic.tabs]
        for problem in problems:
            for page, tab, sheet in sheets:
                if (cells := sheet.cells_of(problem)) is not None:
                    title = page.topic.title if tab.key != "travel_hours" else tab.title
                    words = f"{title} › {sheet.place(*cells[0])}" if cells else title
                    yield ProblemPlace(tab.key, cells[0] if cells else None, words)
                    break
            else:
                yield None

    def run_import(self, kind: Subject, path: Path | None = None) -> None:
        from freshroute.ui.importing import run_import  # loads the spreadsheet readers

        if run_import(self._window, self._document, kind, path):
            self.show(kind)
            self.imported.emit(self.tr("Imported. Undo (Ctrl+Z) takes it back."))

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
        if tool in ("distances", "travel_hours"):
            return SiteTableTools(table, tool).actions
        return [action for kind, action in self.imports.items() if tool == f"import {kind}"]

    def _set_up_periods(self) -> None:
        dialog = PeriodsDialog(self._window, self._document)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()

    def _go_to_site(self) -> None:
        for page in self.pages:
            if self._site is not None and page.isVisible():
                page.table.show_site(self._site)
