"""Icons and colours that follow the system's light or dark mode."""

from functools import cache, lru_cache
from typing import Literal

import qtawesome
from PySide6.QtCore import QEvent, Signal, SignalInstance
from PySide6.QtGui import QColor, QFont, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QWidget

Tone = Literal["accent", "good", "warning", "error", "assumed", "muted"]

_TONES: dict[Tone, tuple[str, str]] = {  # readable as text on a light and on a dark background
    "accent": ("#0b6aa8", "#6cb8f0"),
    "good": ("#1b7548", "#6fcf9b"),
    "warning": ("#946000", "#f0bf4c"),
    "error": ("#b8302a", "#ff8f87"),
    "assumed": ("#6b4fbb", "#bba8f5"),
    "muted": ("#666b72", "#a3a9b1"),
}


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def colour(tone: Tone) -> QColor:
    """For text, lines and icons."""
    return QColor(_TONES[tone][is_dark()])


def tint(tone: Tone, strength: float = 0.14) -> QColor:
    """For the background of a cell or banner; ordinary text stays readable on it."""
    return QColor(*_mixed(tone, strength, QApplication.palette().cacheKey()))


@lru_cache(256)
def _mixed(tone: Tone, strength: float, _palette: int) -> tuple[int, int, int]:
    base, ink = QApplication.palette().color(QPalette.ColorRole.Base), colour(tone)
    channels = zip((base.red(), base.green(), base.blue()), (ink.red(), ink.green(), ink.blue()), strict=True)
    red, green, blue = (round(under + (over - under) * strength) for under, over in channels)
    return red, green, blue


def icon(name: str, tone: Tone | None = None) -> QIcon:
    """A Material Design icon such as "truck-outline", or any QtAwesome name. It changes with the mode by itself."""
    ink = _watcher().inks[tone]
    result: QIcon = qtawesome.icon(name if "." in name else f"mdi6.{name}", color=ink, color_disabled=_DISABLED)
    return result


def changed() -> SignalInstance:
    """Emitted when the mode or the palette changes."""
    return _watcher().changed


def heading_font(scale: float = 1.35) -> QFont:
    font = QApplication.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setWeight(QFont.Weight.DemiBold)
    return font


_DISABLED = QColor(128, 128, 128, 130)


class _Watcher(QWidget):
    """Never shown. Icons keep a reference to these inks, so changing an ink in place recolours them all."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.inks: dict[Tone | None, QColor] = {tone: QColor() for tone in (None, *_TONES)}
        self._mix()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ApplicationPaletteChange:
            self._mix()
            self.changed.emit()
        return super().event(event)

    def _mix(self) -> None:
        for tone, ink in self.inks.items():
            ink.setRgb((colour(tone) if tone else QColor("#dfe3e8" if is_dark() else "#3c4148")).rgb())


@cache
def _watcher() -> _Watcher:
    return _Watcher()


def tone_of_gain(gain: float) -> Tone | None:
    return "good" if gain > 0 else "error" if gain < 0 else None
