"""An unexpected error goes to a rotating log and shows a plain dialog; the window stays open."""

import logging
import sys
import threading
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QMessageBox

from freshroute.text.translation import tr
from freshroute.ui.widgets.messages import ask

LOG_BYTES = 1_000_000
_OLD_LOGS = 3
_QUIET_MS = 10_000
_log = logging.getLogger("freshroute")


class ErrorReporter(QObject):
    """Catches what nothing else did, on any thread, for the length of a `with` block."""

    _caught = Signal(str)

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.path = folder / "freshroute.log"
        self._handler: logging.Handler = logging.NullHandler()
        self._seen: set[str] = set()
        self._showing = False
        # Queued: the error may have come from another thread, or from the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def __enter__(self) -> "ErrorReporter":
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._handler = RotatingFileHandler(
                self.path, "a", LOG_BYTES, _OLD_LOGS, "utf-8", errors="backslashreplace"
            )
        except OSError:
            self._handler = logging.NullHandler()  # no log is no reason not to start
        self._handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
        _log.addHandler(self._handler)
        self._hooks = sys.excepthook, threading.excepthook
        sys.excepthook = self._report
        threading.excepthook = lambda thread: self._report(thread.exc_type, thread.exc_value, thread.exc_traceback)
        return self

    def __exit__(self, *_details: object) -> None:
        sys.excepthook, threading.excepthook = self._hooks
        _log.removeHandler(self._handler)
        self._handler.close()

    def _report(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        _log.error("Unexpected error\n%s", details)
        self._caught.emit(details)

    def _show(self, details: str) -> None:
        # An error in painting comes again with every repaint, so a repeat waits until the dialog has been gone a while.
        if self._showing or details in self._seen:
            return
        self._showing = True
        self._seen.add(details)
        text = tr(
            "Something went wrong, and the last step may not have been completed. Your work is still "
            "open, and it is wise to save it now.\n\nThe details were written to {path}",
            path=self.path,
        )
        parent, icon = QApplication.activeWindow(), QMessageBox.Icon.Critical
        ask(parent, self.tr("Unexpected error"), text, [self.tr("OK")], icon=icon, details=details)
        self._showing = False
        QTimer.singleShot(_QUIET_MS, self, lambda: self._seen.discard(details))
