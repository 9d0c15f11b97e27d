"""Compiles the search while the user is still looking at the inputs, so that the first Plan need not wait."""

import threading

from freshroute.solver import prepare


class WarmUp:
    """Works for the length of a `with` block, starting late enough not to slow the window's first paint."""

    def __init__(self, delay_seconds: float = 2.0) -> None:
        self._delay = delay_seconds
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._work, name="warm-up", daemon=True)

    def __enter__(self) -> "WarmUp":
        self._thread.start()
        return self

    def __exit__(self, *_details: object) -> None:
        self._stop.set()
        self._thread.join()

    def _work(self) -> None:
        if not self._stop.wait(self._delay):
            prepare(should_stop=self._stop.is_set)
