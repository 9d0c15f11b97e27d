"""What the window shows while no project is open: ways to begin, the samples and the recent files."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QCommandLinkButton,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from freshroute.ui.look import formats, theme
from freshroute.ui.project_files.recent_files import recent_files
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import Gap, Stretch, add_to, hbox, vbox


class StartPage(QWidget):
    file_chosen = Signal(object)  # a Path

    def __init__(self, ways_in: Sequence[QAction], samples: Sequence[QAction]) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Start page"))
        self._paths: list[Path] = []
        self.back = QPushButton(theme.icon("arrow-left"), self.tr("Back to the open project"))
        self.back.setShortcut(Qt.Key.Key_Escape)
        self.recent = QListWidget()
        self.recent.setIconSize(QSize(24, 24))
        self.recent.setSpacing(3)
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.recent.setAccessibleName(self.tr("Recent files"))
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.itemClicked.connect(self._choose)
        self.recent.itemActivated.connect(self._choose)
        self._no_recent = PlainLabel(
            self.tr("The projects that you open or save will be listed here."), "muted", wrap=True
        )
        self._no_recent.setAlignment(Qt.AlignmentFlag.AlignCenter)
        QVBoxLayout(self.recent.viewport()).addWidget(self._no_recent)
        choices = QVBoxLayout()
        for title, actions in ((self.tr("Start"), ways_in), (self.tr("Samples"), samples)):
            add_to(choices, PlainLabel(title, scale=1.15), *map(_link, actions), Gap(10))
        recent = vbox(PlainLabel(self.tr("Recent"), scale=1.15), self.recent)
        grid = QGridLayout(self)
        grid.setHorizontalSpacing(32)
        grid.setVerticalSpacing(20)
        grid.addLayout(self._masthead(), 1, 1, 1, 2)
        grid.addLayout(choices, 2, 1)
        grid.addLayout(recent, 2, 2)
        for column, stretch in enumerate((1, 3, 3, 1)):
            grid.setColumnStretch(column, stretch)
        grid.setRowStretch(0, 1)
        grid.setRowStretch(3, 2)

    def refresh(self) -> None:
        self._paths = recent_files()
        self.recent.clear()
        for path in self._paths:
            item = QListWidgetItem(theme.icon("file-outline"), f"\u200e{path.name}\n\u200e{path.parent}", self.recent)
            item.setToolTip(formats.tooltip(str(path)))
        self._no_recent.setVisible(not self._paths)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def _masthead(self) -> QHBoxLayout:
        logo = QLabel()
        logo.setPixmap(QApplication.windowIcon().pixmap(56))
        purpose = PlainLabel(self.tr("Plan what to make, what to deliver and which trips to drive."), "muted")
        return hbox(logo, Stretch(vbox(PlainLabel("FreshRoute", scale=2), purpose, spacing=0)), self.back, spacing=14)

    def _choose(self, item: QListWidgetItem) -> None:
        if self.isVisible():  # a double click is also a click, which has opened the file already
            self.file_chosen.emit(self._paths[self.recent.row(item)])


def _link(action: QAction) -> QCommandLinkButton:
    button = QCommandLinkButton(action.iconText(), action.statusTip())
    button.setIcon(action.icon())
    button.setIconSize(QSize(26, 26))
    button.clicked.connect(action.trigger)
    return button
