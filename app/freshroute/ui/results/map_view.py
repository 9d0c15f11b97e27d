"""The embedded map. The browser starts, and the page is made off the window's thread, only when there is need."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QStackedLayout, QWidget

from freshroute.model.case import Case
from freshroute.model.evaluation import Evaluation
from freshroute.ui import theme
from freshroute.ui.results.latest_job import LatestJob
from freshroute.ui.widgets import PlainLabel

if TYPE_CHECKING:
    from freshroute.ui.results.web_page import Browser

_TILES_SETTING = "map/street_tiles"


class MapView(QWidget):
    """`tiles` is the street-tiles switch, for the owner to place."""

    clicked = Signal(dict)  # route, site, latitude and longitude, each None where it does not apply
    loaded = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Map"))
        self.browser: Browser | None = None
        self.ready = False
        self.tiles = QCheckBox(self.tr("Street map (uses the internet)"))
        self.tiles.setToolTip(
            self.tr("Fetches map tiles from OpenStreetMap, which then sees the area that you look at")
        )
        self.tiles.setChecked(QSettings().value(_TILES_SETTING, False, bool) is True)
        self.tiles.toggled.connect(self._switch_tiles)
        self.notice = PlainLabel(self.tr("Loading the map…"), "muted", wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.notice)
        self._make_page: Callable[[bool], str] | None = None
        self._job = LatestJob(self)
        self._job.done.connect(self._show_page)

    def draw(
        self, case: Case, evaluation: Evaluation | None, period: int, *, outdated: bool = False, picking: bool = False
    ) -> None:
        dark = theme.is_dark()

        def make_page(tiles: bool) -> str:
            from freshroute.reports.route_map import route_map_html

            return route_map_html(
                case, evaluation, period, tiles=tiles, dark=dark, outdated=outdated, coordinates_only=picking
            )

        self._make_page = make_page
        self._reload()

    def run(self, script: str) -> None:
        """Does nothing until `loaded`."""
        if self.ready and self.browser is not None:
            self.browser.page().runJavaScript(script)

    def _switch_tiles(self, on: bool) -> None:
        QSettings().setValue(_TILES_SETTING, on)
        if self.browser is not None and not on:
            self.browser.gatekeeper.tiles = False
        self._reload()

    def _reload(self) -> None:
        if (make_page := self._make_page) is not None:
            self.ready, tiles = False, self.tiles.isChecked()
            self._job.start(lambda: make_page(tiles))

    def _show_page(self, html: str) -> None:
        if self.browser is None:
            try:
                from freshroute.ui.results.web_page import Browser
            except ImportError as error:
                self.notice.say(self.tr("The map cannot be shown on this computer: {0}").format(error), "error")
                return
            self.browser = Browser(self)
            self.browser.setAccessibleName(self.accessibleName())
            self.browser.clicked.connect(self.clicked)
            self.browser.loadFinished.connect(self._finish_loading)
            self._stack.setCurrentIndex(self._stack.addWidget(self.browser))
        self.browser.page().setBackgroundColor(self.palette().window().color())
        self.browser.show_html(html, self.tiles.isChecked())

    def _finish_loading(self, succeeded: bool) -> None:
        if succeeded and not self._job.busy:
            self.ready = True
            self.loaded.emit()
