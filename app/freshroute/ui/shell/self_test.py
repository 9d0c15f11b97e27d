"""The part of `freshroute self-test` that needs Qt. Each check returns what it saw, or raises."""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QSettings, QSize, QTimer, qVersion
from PySide6.QtGui import QImage
from PySide6.QtPdf import QPdfDocument
from PySide6.QtWidgets import QApplication, QWidget

from freshroute.model.data.project import Project
from freshroute.reports.export import export_plan
from freshroute.ui.manual.window import GUIDE, PAGES, Manual
from freshroute.ui.maps.view import MapView
from freshroute.ui.shell.app import make_application
from freshroute.ui.shell.main_window import MainWindow
from freshroute.ui.state.selection import Selection
from freshroute.ui.state.session import FileOrigin
from freshroute.ui.widgets.charts.chart import Chart

PATIENCE_SECONDS = 60.0
_LEAST_COLOURED_PIXELS = 200
_COUNT_ROUTES = "document.querySelectorAll('path.route').length"


class WindowTest:
    """Opens the real window on a planned project, apart from the user's settings and recovery files."""

    def __init__(self, project: Project, scratch: Path, output: Path) -> None:
        assert project.plan is not None
        self._project, self._plan, self._scratch, self._output = project, project.plan, scratch, output
        self._errors: list[BaseException] = []

    def __enter__(self) -> "WindowTest":
        make_application()
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(self._scratch))
        self.window = MainWindow(self._scratch)
        self.window.session.open(self._project, FileOrigin())
        self.window.show()
        # Qt hands an error in a slot or in painting to this hook, and carries on.
        self._hook, sys.excepthook = sys.excepthook, lambda _kind, error, _trace: self._errors.append(error)
        return self

    def __exit__(self, *_details: object) -> None:
        sys.excepthook = self._hook
        self.window.document.undo_stack.setClean()
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def check_pages(self) -> str:
        evaluation = self.window.document.evaluation
        assert evaluation is not None
        self._trips = max(map(evaluation.trips_in, range(len(self._project.case.periods))), key=len)
        Selection.of(self.window.document).select(self._trips[0].route, None)
        for page in self._pages():
            self._show(page)
        return f"{len(self._pages())} pages opened with Qt {qVersion()} on '{QApplication.platformName()}'"

    def check_charts(self) -> str:
        charts = [(page, chart) for *_, page in self.window.results.pages for chart in page.findChildren(Chart)]
        drawn = 0
        for page, chart in charts:
            self._show(page)
            if chart.isVisible():
                drawn += 1
                self._require_colour(chart.plot, chart.accessibleName(), f"chart-{drawn}.png")
        if not drawn:
            raise RuntimeError("the window shows no chart")
        return f"{drawn} charts drawn"

    def check_map(self) -> str:
        page, view = next((page, view) for page in self._pages() for view in page.findChildren(MapView))
        self._show(page)
        self._wait(lambda: view.ready, lambda: f"the map did not load ({view.notice.text()})")
        counts: list[float] = []

        def has_every_route() -> bool:
            assert view.browser is not None
            view.browser.page().runJavaScript(_COUNT_ROUTES, 0, counts.append)
            return len(self._trips) in counts

        self._wait(has_every_route, lambda: f"the map does not show its {len(self._trips)} routes")
        self._require_colour(view, "The map", "map.png")
        return f"{len(self._trips)} routes drawn"

    def check_manual(self) -> str:
        if absent := [name for name in PAGES if not (GUIDE / name).is_file()]:
            raise RuntimeError(f"{GUIDE} lacks {', '.join(absent)}")
        manual = Manual(self.window)
        manual.show()
        self._let_qt_work()
        if not manual.viewer.toPlainText().strip():
            raise RuntimeError("its first page is empty")
        manual.close()
        return f"{len(PAGES)} pages"

    def check_route_sheets(self) -> str:
        english, german = self._print_sheets("route-sheets.pdf", "en"), self._print_sheets("route-sheets-de.pdf", "de")
        if "Loading list" not in english or "Loading list" in german:
            raise RuntimeError("the sheets are not in the language that was asked for")
        return "written in English and German, and read back"

    def _print_sheets(self, file_name: str, language: str) -> str:
        """Gives their text."""
        path, period = self._output / file_name, Selection.of(self.window.document).period
        export_plan(self._project.case, self._plan, path, periods=[period], language=language)
        pdf = QPdfDocument()
        pdf.load(str(path))
        text = " ".join(pdf.getAllText(page).text() for page in range(pdf.pageCount()))
        picture = pdf.render(0, QSize(595, 842))
        pdf.close()
        if not any(customer.name in text for customer in self._project.case.customers) or picture.isNull():
            raise RuntimeError(f"{path.name} names no customer, or cannot be drawn")
        return text

    def _pages(self) -> list[QWidget]:
        return self.window.navigation.listed_pages

    def _show(self, page: QWidget) -> None:
        self.window.show_page(page)
        self._let_qt_work()

    def _require_colour(self, widget: QWidget, name: str, file_name: str) -> None:
        try:
            self._wait(
                lambda: coloured_pixels(widget.grab().toImage()) >= _LEAST_COLOURED_PIXELS, lambda: f"{name} is blank"
            )
        finally:
            self.window.grab().save(str(self._output / file_name))

    def _wait(self, done: Callable[[], bool], complaint: Callable[[], str]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not done():
            if time.monotonic() > deadline:
                raise RuntimeError(complaint())
            self._let_qt_work()

    def _let_qt_work(self) -> None:
        loop = QEventLoop()
        QTimer.singleShot(30, loop.quit)
        loop.exec()
        if self._errors:
            first, self._errors = self._errors[0], []
            raise RuntimeError(f"{type(first).__name__}: {first}") from first


def coloured_pixels(image: QImage) -> int:
    """Backgrounds, axes and text are grey or pale, so only drawn data counts."""
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    colours = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, :3]
    return int(np.count_nonzero(np.ptp(colours, axis=1) > 80))
