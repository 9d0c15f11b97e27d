"""Starts Qt and opens the main window."""

import gc
import signal
import sys
from pathlib import Path

from platformdirs import user_data_path, user_log_path
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from freshroute.locations import RESOURCES
from freshroute.ui.jobs.right_of_way import RightOfWay
from freshroute.ui.look.translation import install_language
from freshroute.ui.project_files.leftovers import clear_leftovers
from freshroute.ui.shell import windows_desktop
from freshroute.ui.shell.error_log import ErrorReporter
from freshroute.ui.shell.main_window import MainWindow
from freshroute.ui.shell.warm_up import warming_up

_NAME = "FreshRoute"
_THREAD_TURN_SECONDS = 0.001  # Windows would round anything shorter down to no wait at all


def run(path: Path | None) -> int:
    """Returns the exit status once the window has closed."""
    application = make_application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's handler cannot run while Qt waits for events
    with ErrorReporter(user_log_path(_NAME, appauthor=False)), warming_up():
        window = MainWindow(user_data_path(_NAME, appauthor=False))
        window.show()
        clear_leftovers()
        gc.freeze()  # the loaded modules are then not searched for garbage again, which would pause the window
        QTimer.singleShot(0, window, lambda: window.begin(path))
        return application.exec()


def make_application() -> QApplication:
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    windows_desktop.fit_in()
    # After each call into Qt the window waits this long for any busy thread, and one repaint makes hundreds.
    sys.setswitchinterval(_THREAD_TURN_SECONDS)
    application = QApplication(sys.argv[:1])
    RightOfWay().install(application.eventDispatcher())
    application.setOrganizationName(_NAME)
    application.setApplicationName(_NAME)
    install_language(application)
    application.setWindowIcon(QIcon(str(RESOURCES / "icons" / "freshroute.svg")))
    if application.style().name() == "windowsvista":  # Windows 10's own style has no dark mode
        application.setStyle("Fusion")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    return application
