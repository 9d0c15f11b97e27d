"""The embedded map. The browser starts, and the page is made off the window's thread, only when there is need."""

import json
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QProgressBar, QPushButton, QStackedLayout, QWidget

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.scratch import NoRoomError
from freshroute.text.translation import tr
from freshroute.ui.jobs.runner import ViewRunner
from freshroute.ui.look import theme
from freshroute.ui.maps import precautions
from freshroute.ui.widgets.basics import PlainLabel, delay
from freshroute.ui.widgets.layouts import FLUSH, SPRING, Stretch, hbox, panel, vbox

if TYPE_CHECKING:
    from freshroute.ui.maps.web_page import Browser

_TILES_SETTING = "map/street_tiles"
_BREATH_MS = 10
_BUSY_HEIGHT = 4

# folium keeps its map in a global whose name starts with map_.
LEAFLET_MAP = 'window[Object.keys(window).find((name) => name.startsWith("map_"))]'
# Until the first gesture the page fits the sites to its size, so restoring a view has to count as one.
_KEEP_VIEW = """((map, view) => {
  if (!map) return;
  const report = () => window.freshrouteMoved([map.getCenter(), map.getZoom()]);
  for (const gesture of ["pointerdown", "wheel", "keydown"]) {
    const follow = () => map.off("moveend", report).on("moveend", report);
    map.getContainer().addEventListener(gesture, follow, { capture: true, passive: true });
  }
  if (!view) return;
  map.getContainer().dispatchEvent(new Event("keydown"));
  map.setView(...view, { animate: false });
})"""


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
        self.retry = QPushButton(tr("Show the map"), autoDefault=False)
        self.retry.clicked.connect(self._try_again)
        self.retry.hide()
        self.busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.busy.setAccessibleName(self.notice.text())
        self.busy.setFixedHeight(_BUSY_HEIGHT)
        keeps_its_room = self.busy.sizePolicy()
        keeps_its_room.setRetainSizeWhenHidden(True)
        self.busy.setSizePolicy(keeps_its_room)
        self._stack = QStackedLayout()
        vbox(self.busy, Stretch(self._stack), on=self, margins=FLUSH, spacing=0)
        self._stack.addWidget(panel(vbox(SPRING, self.notice, hbox(SPRING, self.retry, SPRING), SPRING)))
        self._make_page: Callable[[bool], str] | None = None
        self._runner = ViewRunner(self, self._take_page)
        self._html = ""
        self._places: object = None
        self._view = "null"  # the centre and zoom that the user chose, as JSON
        self._steps: Iterator[None] | None = None
        self._stepper = delay(self, _BREATH_MS, self._take_step)

    def draw(
        self, case: Case, evaluation: Evaluation | None, period: int, *, outdated: bool = False, picking: bool = False
    ) -> None:
        """The user's zoom stays for as long as the sites stay where they are."""
        dark = theme.is_dark()
        places = [(site.latitude, site.longitude) for site in case.sites]
        layout = (places, case.distances if any(None in place for place in places) else None)
        if layout != self._places:
            self._places, self._view = layout, "null"

        def make_page(tiles: bool) -> str:
            from freshroute.reports.map.route_map import route_map_html

            return route_map_html(
                case, evaluation, period, tiles=tiles, dark=dark, outdated=outdated, coordinates_only=picking
            )

        self._make_page = make_page
        self._reload()

    def show_pin(self, place: tuple[float, float] | None, zoom: int = 0) -> None:
        """With a zoom, the map goes there. Dropping the pin counts as a click at its new place."""
        self.run(f"freshroute.showPin({json.dumps(place)}, {zoom})")

    def run(self, script: str) -> None:
        """Does nothing until `loaded`."""
        if self.ready and self.browser is not None:
            self.browser.page().runJavaScript(script)

    def _switch_tiles(self, on: bool) -> None:
        QSettings().setValue(_TILES_SETTING, on)
        if self.browser is not None and not on:
            self.browser.gatekeeper.tiles = False
        self._reload()

    def _try_again(self) -> None:
        precautions.forget_start()
        self.notice.say(self.busy.accessibleName(), "muted")
        self.retry.hide()
        self._reload()

    def _reload(self) -> None:
        if (make_page := self._make_page) is not None:
            self.ready, tiles = False, self.tiles.isChecked()
            self.busy.show()
            self._runner.start(lambda _: make_page(tiles))

    def _take_page(self, html: str) -> None:
        self._html = html
        if self.browser is not None:
            self._load(self.browser)
        elif precautions.last_start_aborted():
            text = tr("FreshRoute closed unexpectedly while opening the map. You can plan and print without it.")
            self._say_instead(text, may_retry=True)
        elif self._steps is None:
            self._steps = self._start_browser()
            self._take_step()

    def _take_step(self) -> None:
        for _ in self._steps or ():
            self._stepper.start()
            break

    def _start_browser(self) -> Iterator[None]:
        """Has to run on the window's thread, which answers the user at each `yield`."""
        copies = [keep() for keep in precautions.work_keepers]
        while not all(copy.done() for copy in copies):
            yield
        precautions.note_start()
        precautions.avoid_the_graphics_driver()
        try:
            from freshroute.ui.maps.web_page import Browser, start_engine
        except ImportError as error:
            precautions.forget_start()
            self._say_instead(tr("The map cannot be shown on this computer: {error}", error=error))
            return
        yield
        profile = start_engine()
        yield
        # Without a native window of its own, the browser makes Qt close the main window and open it again.
        frame = QWidget(self)
        frame.setAttribute(Qt.WidgetAttribute.WA_DontCreateNativeAncestors)
        frame.setAttribute(Qt.WidgetAttribute.WA_NativeWindow)
        self.browser = Browser(frame, profile)
        self.browser.setAccessibleName(self.accessibleName())
        self.browser.clicked.connect(self.clicked)
        self.browser.moved.connect(self._note_view)
        self.browser.loadFinished.connect(self._finish_loading)
        self.browser.renderProcessTerminated.connect(self._report_crash)
        vbox(self.browser, on=frame, margins=FLUSH)
        self._stack.addWidget(frame)
        self._load(self.browser)

    def _load(self, browser: "Browser") -> None:
        browser.page().setBackgroundColor(self.palette().window().color())
        try:
            self._stack.setCurrentIndex(1)
            browser.show_html(self._html, self.tiles.isChecked())
        except NoRoomError as error:
            self._say_instead(tr("The map cannot be shown. {error}", error=error), may_retry=True)

    def _report_crash(self) -> None:
        self.ready = False
        self._say_instead(tr("The map has stopped working. Your work is not affected."), may_retry=True)

    def _say_instead(self, text: str, *, may_retry: bool = False) -> None:
        self.notice.say(text, "error")
        self.retry.setVisible(may_retry)
        self.busy.hide()
        self._stack.setCurrentIndex(0)

    def _note_view(self, view: str) -> None:
        if self.ready:  # otherwise it is of an earlier page
            self._view = view

    def _finish_loading(self, succeeded: bool) -> None:
        precautions.note_page_loaded()
        if succeeded and not self._runner.running:
            self.ready = True
            self.busy.hide()
            self.run(f"{_KEEP_VIEW}({LEAFLET_MAP}, {self._view})")
            self.loaded.emit()
