"""Makes Qt ready to set text, also where there is no window and no display."""

import os
import sys
from pathlib import Path

from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF, QRawFont
from PySide6.QtWidgets import QApplication

from freshroute.model.data.problems import InputError
from freshroute.text.languages import Language
from freshroute.text.translation import tr

_FAMILIES = ("Segoe UI", "Noto Sans", "Helvetica Neue", "Arial", "Tahoma", "Liberation Sans", "DejaVu Sans")
_WINDOWS_FONT_FILES = (
    "segoeui.ttf",
    "segoeuib.ttf",
    "arial.ttf",
    "arialbd.ttf",
    "tahoma.ttf",
    "msyh.ttc",
    "malgun.ttf",
)


def prepare_fonts() -> None:
    """Starts Qt if nothing has yet; that must happen on the main thread."""
    if QApplication.instance() is None:
        # Windows' own platform needs no display, and unlike the offscreen one it sees the installed fonts.
        QApplication(["freshroute", "-platform", "windows" if sys.platform == "win32" else "offscreen"])
    if not any(map(QFontDatabase.hasFamily, _FAMILIES)) and (windows := os.environ.get("WINDIR")):
        for name in _WINDOWS_FONT_FILES:
            QFontDatabase.addApplicationFont(str(Path(windows, "Fonts", name)))
    # With no font at all, Qt falls back on a nameless one that draws boxes.
    if not QRawFont.fromFont(page_font(9, bold=False)).familyName():
        raise InputError(tr("Route sheets need a font, and this computer has none. Install one, such as Noto Sans."))


def require_letters(language: Language) -> None:
    """Missing letters would print as boxes."""
    if not all(map(QFontMetricsF(page_font(9, bold=False)).inFontUcs4, map(ord, language.own_name))):
        text = tr(
            "No font on this computer has the letters of {language}. Install one, such as DejaVu Sans.",
            language=language.english_name,
        )
        raise InputError(text)


def page_font(size: int, bold: bool) -> QFont:
    """One pixel stands for one point, and no hinting keeps widths the same on every device."""
    font = QFont([family for family in _FAMILIES if QFontDatabase.hasFamily(family)])
    font.setStyleHint(QFont.StyleHint.SansSerif)
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
