"""Lets the window's thread go first while it handles a click.

Python runs one thread at a time, and a repaint has to win its turn back thousands of times: beside an autosave it
takes five times as long. A thread cannot be paused from outside, but any that builds objects soon calls on the
garbage collector, and can wait there.
"""

import gc
import threading
import time

from PySide6.QtCore import QAbstractEventDispatcher

_MOST_SECONDS = 1.0  # after this the window is taken to be in a native dialog, or to wait for the other thread


class RightOfWay:
    def __init__(self) -> None:
        self._window_thread = threading.get_ident()
        self._idle, self._busy_since = threading.Event(), 0.0
        self._idle.set()

    def install(self, dispatcher: QAbstractEventDispatcher) -> None:
        dispatcher.awake.connect(self.begin)
        dispatcher.aboutToBlock.connect(self.end)
        gc.callbacks.append(self.give_way)

    def begin(self) -> None:
        if self._idle.is_set():
            self._busy_since = time.monotonic()
            self._idle.clear()

    def end(self) -> None:
        self._idle.set()

    def give_way(self, phase: str, _details: object) -> None:
        if phase == "stop" and threading.get_ident() != self._window_thread:
            self._idle.wait(max(0.0, self._busy_since + _MOST_SECONDS - time.monotonic()))
