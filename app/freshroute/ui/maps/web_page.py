"""The browser behind the map. Importing this loads Qt WebEngine, so `view` does that late."""

import json
import os
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWebEngineCore import (
    QWebEnginePage,
    QWebEngineProfile,
    QWebEngineProfileBuilder,
    QWebEngineSettings,
    QWebEngineUrlRequestInfo,
    QWebEngineUrlRequestInterceptor,
)
from PySide6.QtWebEngineWidgets import QWebEngineView
from PySide6.QtWidgets import QApplication, QWidget

from freshroute import scratch
from freshroute.locations import cache_folder
from freshroute.ui.maps.precautions import add_chromium_flag

TILE_HOST = "tile.openstreetmap.org"
_TILE_CACHE_BYTES = 200 * 2**20
_MOST_TILE_CACHES = 4
_PAGE = "map.html"
_LOCAL_SCHEMES = ("file", "data", "blob", "about")
_CLICK, _MOVE = "freshroute-click:", "freshroute-move:"
_locks: list[QLockFile] = []  # held until the program ends


def allow_running_as_root() -> None:
    """Chromium refuses to start as root with its sandbox. Everyone else keeps the sandbox."""
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        add_chromium_flag("--no-sandbox")


class Gatekeeper(QWebEngineUrlRequestInterceptor):
    """Lets nothing reach the network but street tiles, and those only when they are switched on."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.tiles = False

    def interceptRequest(self, info: QWebEngineUrlRequestInfo) -> None:
        url = info.requestUrl()
        if self.tiles and url.host() == TILE_HOST:
            # OpenStreetMap asks every application to name itself.
            info.setHttpHeader(b"User-Agent", b"FreshRoute (desktop delivery planner)")
        elif url.scheme() not in _LOCAL_SCHEMES:
            info.block(True)


class _MapWebPage(QWebEnginePage):
    clicked = Signal(dict)
    moved = Signal(str)

    def javaScriptConsoleMessage(
        self, level: QWebEnginePage.JavaScriptConsoleMessageLevel, message: str, line: int, source: str
    ) -> None:
        if message.startswith(_CLICK):
            self.clicked.emit(json.loads(message.removeprefix(_CLICK)))
        elif message.startswith(_MOVE):
            self.moved.emit(message.removeprefix(_MOVE))

    def acceptNavigationRequest(self, url: QUrl | str, kind: QWebEnginePage.NavigationType, main: bool) -> bool:
        if kind == QWebEnginePage.NavigationType.NavigationTypeLinkClicked and not QUrl(url).isLocalFile():
            QDesktopServices.openUrl(url)  # the credits open in the user's browser, not in place of the map
            return False
        return True


class Browser(QWebEngineView):
    """Shows one self-contained page, from a file because `setHtml` fails above 2 MB."""

    clicked = Signal(dict)
    moved = Signal(str)  # what the page passed to `freshrouteMoved`, as JSON

    def __init__(self, parent: QWidget, profile: QWebEngineProfile) -> None:
        super().__init__(parent)
        page = _MapWebPage(profile, self)
        self.gatekeeper = Gatekeeper(page)
        page.setUrlRequestInterceptor(self.gatekeeper)
        page.clicked.connect(self.clicked)
        page.moved.connect(self.moved)
        self.setPage(page)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setAcceptDrops(False)
        self.loadFinished.connect(self._listen)
        self._folders: list[Path] = []
        self.destroyed.connect(partial(_remove_folders, self._folders))

    def show_html(self, html: str, tiles: bool) -> None:
        """Raises `NoRoomError` if the page cannot be written."""
        self.gatekeeper.tiles = tiles
        self.settings().setAttribute(QWebEngineSettings.WebAttribute.LocalContentCanAccessRemoteUrls, tiles)
        self.stop()
        _remove_folders(self._folders)
        self._folders.append(scratch.new_folder({_PAGE: html.encode("utf-8", errors="replace")}))
        self.load(QUrl.fromLocalFile(self._folders[0] / _PAGE))

    def _listen(self) -> None:
        for name, mark in (("freshrouteClicked", _CLICK), ("freshrouteMoved", _MOVE)):
            self.page().runJavaScript(f"window.{name} = what => console.log('{mark}' + JSON.stringify(what))")


def _remove_folders(folders: list[Path], *_: object) -> None:
    while folders:
        scratch.remove_folder(folders.pop())


def start_engine() -> QWebEngineProfile:
    """Gives the profile, which outlives every page. The first call starts Chromium."""
    allow_running_as_root()
    application = QApplication.instance()
    assert application is not None
    return application.findChild(QWebEngineProfile) or _new_profile(application)


def _new_profile(parent: QObject) -> QWebEngineProfile:
    """Keeps street tiles on disk, as OpenStreetMap's policy requires. Two Chromiums cannot share a folder."""
    for number in range(1, _MOST_TILE_CACHES + 1):
        folder = cache_folder() / f"tiles-{number}"
        with suppress(OSError):  # the lock then fails
            folder.mkdir(parents=True, exist_ok=True)
        lock = QLockFile(str(folder / "in-use.lock"))
        lock.setStaleLockTime(0)
        if lock.tryLock(0):
            _locks.append(lock)
            profile = QWebEngineProfileBuilder()
            profile.setPersistentStoragePath(str(folder / "browser"))
            profile.setCachePath(str(folder))
            profile.setHttpCacheType(QWebEngineProfile.HttpCacheType.DiskHttpCache)
            profile.setHttpCacheMaximumSize(_TILE_CACHE_BYTES)
            profile.setPersistentCookiesPolicy(QWebEngineProfile.PersistentCookiesPolicy.NoPersistentCookies)
            return profile.createProfile(folder.name, parent)
    return QWebEngineProfile(parent)
