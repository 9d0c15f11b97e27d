"""A headline figure in a frame."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame

from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.basics import PlainLabel, heading
from freshroute.ui.widgets.layouts import Stretch, vbox


class Card(QFrame):
    """One figure, with a line that puts it in context."""

    def __init__(self, title: str, explanation: str) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAccessibleName(title)
        self.setToolTip(formats.tooltip(explanation))
        self.figure, self.detail = heading(scale=1.6), PlainLabel(wrap=True)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        vbox(PlainLabel(title, "muted"), self.figure, Stretch(self.detail), on=self, spacing=1)

    def say(self, figure: str, detail: str, tone: theme.Tone = "muted") -> None:
        self.figure.say(figure)
        self.detail.say(detail, tone)
        self.setAccessibleDescription(f"{figure}. {detail}")
