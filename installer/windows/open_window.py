"""What the Start menu and the file type run, under pythonw.exe. With no console, a failure needs a message box."""

import ctypes
import os
import sys
import traceback
from pathlib import Path

_ERROR_ICON = 0x10


def main() -> int:
    # pythonw.exe has no streams, and some libraries write to them without looking.
    sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8", errors="replace")  # noqa: SIM115
    try:
        from freshroute.ui.shell import app

        return app.run(Path(sys.argv[1]) if sys.argv[1:] else None)
    except Exception:
        text = f"FreshRoute could not start. Installing it again may help.\n\n{traceback.format_exc(limit=-3)}"
        if sys.platform == "win32":
            ctypes.windll.user32.MessageBoxW(None, text, "FreshRoute", _ERROR_ICON)
        return 1


if __name__ == "__main__":
    sys.exit(main())
