"""Lets the window's thread go first while it handles a click.

Python runs one thread at a time, and a repaint has to win its turn back thousands of times: beside an autosave it
takes five times as long. A thread cannot be paused from outside, but any that builds objects soon calls on the
garbage collector, and can wait there.
"""

import gc
import threading
import time

from PySide6.QtCore import QAbstractEventDispatcher

_NAP_SECONDS = 0.02  # short, in case the window waits for something that the other thread holds
_MOST_SECONDS = 0.5  # after this the window is taken to be in a native dialog, or waiting itself


class RightOfWay:
    def __init__(self) -> None:
        self._window_thread = threading.get_ident()
        self._busy_since: float | None = None

    def install(self, dispatcher: QAbstractEventDispatcher) -> None:
        dispatcher.awake.connect(self.begin)
        dispatcher.aboutToBlock.connect(self.end)
        gc.callbacks.append(self.give_way)

    def begin(self) -> None:
        if self._busy_since is None:
            self._busy_since = time.monotonic()

    def end(self) -> None:
        self._busy_since = None

    def give_way(self, phase: str, _details: object) -> None:
        since = self._busy_since
        if (
            phase == "stop"
            and since is not None
            and threading.get_ident() != self._window_thread
            and time.monotonic() - since < _MOST_SECONDS
        ):
            time.sleep(_NAP_SECONDS)
