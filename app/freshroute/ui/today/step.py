"""One of the morning's steps: how it stands, and its buttons."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QPushButton

from freshroute.ui.look import theme
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import SPRING, Stretch, hbox, vbox


class Step(QFrame):
    def __init__(self, title: str, *buttons: QPushButton) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAccessibleName(title)
        self.state, self.detail = PlainLabel(scale=1.15, wrap=True), PlainLabel(wrap=True)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        row = hbox(*buttons, SPRING, margins=(0, 4, 0, 0), spacing=6)
        vbox(PlainLabel(title, "muted"), self.state, Stretch(self.detail), row, on=self, spacing=1)

    def say(self, state: str, detail: str = "", tone: theme.Tone | None = None) -> None:
        self.state.say(state, tone)
        self.detail.say(detail, "muted")
        self.setAccessibleDescription(f"{state}. {detail}")
