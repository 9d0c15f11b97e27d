"""What a Python program must do to behave like any other on Windows."""

import ctypes
import sys

from qtawesome.iconic_font import IconicFont

APP_ID = "FreshRoute.Planner"  # the setup program gives the Start menu entry the same one


def fit_in() -> None:
    """Call before the first window or icon."""
    # QtAwesome would install its twelve fonts for the user, for good, and they would show in Excel's list of fonts.
    IconicFont._install_fonts = lambda _self, folder, **_options: folder
    if sys.platform == "win32":
        # Otherwise the taskbar shows, and pins, Python.
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID(APP_ID)
