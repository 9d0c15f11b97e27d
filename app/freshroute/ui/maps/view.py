"""The embedded map. The browser starts, and the page is made off the window's thread, only when there is need."""

import json
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QProgressBar, QStackedLayout, QWidget

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.scratch import NoRoomError
from freshroute.ui.jobs.runner import ViewRunner
from freshroute.ui.look import theme
from freshroute.ui.widgets.basics import PlainLabel, delay
from freshroute.ui.widgets.layouts import FLUSH, Stretch, vbox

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
        self.busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.busy.setAccessibleName(self.notice.text())
        self.busy.setFixedHeight(_BUSY_HEIGHT)
        keeps_its_room = self.busy.sizePolicy()
        keeps_its_room.setRetainSizeWhenHidden(True)
        self.busy.setSizePolicy(keeps_its_room)
        self._stack = QStackedLayout()
        vbox(self.busy, Stretch(self._stack), on=self, margins=FLUSH, spacing=0)
        self._stack.addWidget(self.notice)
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

    def _reload(self) -> None:
        if (make_page := self._make_page) is not None:
            self.ready, tiles = False, self.tiles.isChecked()
            self.busy.show()
            self._runner.start(lambda _: make_page(tiles))

    def _take_page(self, html: str) -> None:
        self._html = html
        if self.browser is not None:
            self._load(self.browser)
        elif self._steps is None:
            self._steps = self._start_browser()
            self._take_step()

    def _take_step(self) -> None:
        for _ in self._steps or ():
            self._stepper.start()
            break

    def _start_browser(self) -> Iterator[None]:
        """Has to run on the window's thread, which answers the user at each `yield`."""
        try:
            from freshroute.ui.maps.web_page import Browser, start_engine
        except ImportError as error:
            self.notice.say(self.tr("The map cannot be shown on this computer: {0}").format(error), "error")
            self.busy.hide()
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
        vbox(self.browser, on=frame, margins=FLUSH)
        self._stack.addWidget(frame)
        self._load(self.browser)

    def _load(self, browser: "Browser") -> None:
        browser.page().setBackgroundColor(self.palette().window().color())
        try:
            self._stack.setCurrentIndex(1)
            browser.show_html(self._html, self.tiles.isChecked())
        except NoRoomError as error:
            self.notice.say(self.tr("The map cannot be shown. {0}").format(error), "error")
            self.busy.hide()
            self._stack.setCurrentWidget(self.notice)

    def _note_view(self, view: str) -> None:
        if self.ready:  # otherwise it is of an earlier page
            self._view = view

    def _finish_loading(self, succeeded: bool) -> None:
        if succeeded and not self._runner.running:
            self.ready = True
            self.busy.hide()
            self.run(f"{_KEEP_VIEW}({LEAFLET_MAP}, {self._view})")
            self.loaded.emit()
