"""What a page shows in place of results that it does not have yet."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from freshroute.ui.look import theme
from freshroute.ui.widgets.basics import PlainLabel, heading
from freshroute.ui.widgets.layouts import Gap, Stretch, vbox


class EmptyState(QWidget):
    def __init__(self, icon: str) -> None:
        super().__init__()
        self._icon_name, self._icon = icon, QLabel()
        self.title, self.hint = heading(scale=1.35), PlainLabel(wrap=True)
        self.button = QPushButton(self.tr("Plan"))
        self.button.hide()
        for label in (self._icon, self.title, self.hint):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = vbox(Stretch(None, 2), self._icon, self.title, self.hint, Gap(8), on=self)
        layout.addWidget(self.button, alignment=Qt.AlignmentFlag.AlignCenter)
        layout.addStretch(3)

    def say(self, title: str, hint: str) -> None:
        self._icon.setPixmap(theme.icon(self._icon_name, "muted").pixmap(56))
        self.title.say(title)
        self.hint.say(hint, "muted")
