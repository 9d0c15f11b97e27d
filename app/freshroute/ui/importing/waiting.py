"""Runs a step of an import off the window's thread."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from pathlib import Path

from PySide6.QtWidgets import QWidget

from freshroute.files.importing.attempts import Attempt
from freshroute.files.importing.readers.grid import Report
from freshroute.ui.look.translation import translate
from freshroute.ui.widgets import progress_dialog as background


def wait_for(parent: QWidget, path: Path, step: Callable[[Report], Attempt]) -> Attempt | None:
    """None if the user cancelled, or has been told why the file cannot be read."""

    def work(show: background.Report, cancelled: Callable[[], bool]) -> Attempt:
        def report(share: float) -> None:
            if cancelled():
                raise CancelledError
            show(share)

        return step(report)

    return background.run_task(parent, translate("import", "Reading {0}").format(path.name), work)
