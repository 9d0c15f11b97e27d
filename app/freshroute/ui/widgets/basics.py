"""Small building blocks that the whole window shares."""

from collections.abc import Callable
from typing import Literal

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence, QPalette
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QToolButton

from freshroute.ui.look import formats, theme


def make_action(
    parent: QObject,
    text: str,
    icon: str,
    run: Callable[[], object],
    *keys: str | QKeySequence.StandardKey,
    tip: str = "",
) -> QAction:
    """The tooltip names the shortcut."""
    action = QAction(text, parent)
    if icon:
        action.setIcon(theme.icon(icon))
    action.setShortcuts([QKeySequence(key) for key in keys])
    shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    words = tip or action.iconText().rstrip("…")
    action.setToolTip(formats.tooltip(f"{words} ({shortcut})" if shortcut else words))
    action.setStatusTip(tip)
    action.triggered.connect(lambda: run())
    return action


def separator(parent: QObject) -> QAction:
    action = QAction(parent)
    action.setSeparator(True)
    return action


def tool_button(action: QAction, *, with_text: bool = True) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    button.setAutoRaise(True)
    button.setAccessibleName(action.iconText())
    if with_text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    if action.menu():
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return button


class PlainLabel(QLabel):
    """Never reads its text as HTML, and keeps its tone when the mode changes."""

    def __init__(self, text: str = "", tone: theme.Tone | None = None, *, scale: float = 0, wrap: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignVCenter)
        self.setText(text)
        self.setWordWrap(wrap)
        if scale:
            self.setFont(theme.heading_font(scale))
        self._tone = tone
        self._recolour()
        theme.changed().connect(self._recolour)

    def say(self, text: str, tone: theme.Tone | None = None) -> None:
        self._tone = tone
        self.setText(text)
        self._recolour()

    def _recolour(self) -> None:
        palette = QPalette()
        if self._tone:
            for role in (QPalette.ColorRole.WindowText, QPalette.ColorRole.Text):
                palette.setColor(role, theme.colour(self._tone))
        self.setPalette(palette)


def heading(text: str = "", scale: float = 1.1) -> PlainLabel:
    return PlainLabel(text, scale=scale)


def dialog_buttons(dialog: QDialog, *names: Literal["Ok", "Cancel", "Close"]) -> QDialogButtonBox:
    """These standard buttons, and any that are added in their roles, accept or reject the dialog."""
    box = QDialogButtonBox()
    for name in names:
        box.addButton(QDialogButtonBox.StandardButton[name])
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def delay(owner: QObject, milliseconds: int, then: Callable[[], object]) -> QTimer:
    """A timer that calls `then` once, this long after it was last started."""
    timer = QTimer(owner, singleShot=True, interval=milliseconds)
    timer.timeout.connect(then)
    return timer
