"""The result pages, for the main window's navigation."""

import gc
import importlib
import threading
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from freshroute.ui.results.calendar.page import CalendarPage
from freshroute.ui.results.changes.page import ChangesPage
from freshroute.ui.results.map.page import MapPage
from freshroute.ui.results.stock.production_page import ProductionPage
from freshroute.ui.results.stock.stock_page import StockPage
from freshroute.ui.results.stock.waste_page import WastePage
from freshroute.ui.results.summary.page import SummaryPage
from freshroute.ui.results.timetable.page import TimetablePage
from freshroute.ui.results.trips.list_page import TripListPage
from freshroute.ui.state.document import Document
from freshroute.ui.state.selection import Selection

Page = TypeVar("Page", bound=QWidget)
_PAGE_TYPES = (
    SummaryPage,
    ChangesPage,
    TripListPage,
    TimetablePage,
    CalendarPage,
    MapPage,
    ProductionPage,
    StockPage,
    WastePage,
)
_PRELOAD_AFTER_MS = 1500


class ResultsPages(QObject):
    """`pages` holds (title, icon name, widget). `selection` is shared by all of them, and by any other view."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.selection = Selection.of(document)
        pages = [page_type(document) for page_type in _PAGE_TYPES]
        self.pages: list[tuple[str, str, QWidget]] = [(page.title, page.icon, page) for page in pages]
        QTimer.singleShot(_PRELOAD_AFTER_MS, self, _preload_charts)

    def page(self, kind: type[Page]) -> Page:
        return next(page for *_, page in self.pages if isinstance(page, kind))

    @property
    def period(self) -> int:
        return self.selection.period


def _preload_charts() -> None:
    """Importing pyqtgraph would hold up the window's start, or else the first chart."""

    def load() -> None:
        importlib.import_module("pyqtgraph")
        gc.freeze()  # or every full collection stalls the window to look through all the libraries' objects

    threading.Thread(target=load, name="preload").start()
