"""Copying a chart or the map, or saving it, as a picture."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QAction, QPixmap
from PySide6.QtWidgets import QApplication, QFileDialog, QHBoxLayout, QToolButton, QWidget

from freshroute.files.disk import write_bytes
from freshroute.ui import theme
from freshroute.ui.background import run_task


class PictureButtons(QWidget):
    def __init__(self, picture: Callable[[], QPixmap]) -> None:
        super().__init__()
        self._picture = picture
        self.copy = QAction(theme.icon("content-copy"), self.tr("Copy as picture"), self)
        self.save = QAction(theme.icon("file-image-outline"), self.tr("Save as picture…"), self)
        self.copy.triggered.connect(self._copy)
        self.save.triggered.connect(self._save)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(0)
        for action in (self.copy, self.save):
            self._row.addWidget(tool_button(action, with_text=False))

    def put_first(self, control: QWidget) -> None:
        """Add a control that, like the buttons, is left out of the picture."""
        self._row.insertSpacing(0, 12)
        self._row.insertWidget(0, control)

    def _copy(self) -> None:
        QApplication.clipboard().setImage(self._picture().toImage())

    def _save(self) -> None:
        title = self.tr("Save as picture")
        name, _ = QFileDialog.getSaveFileName(self, title, "picture.png", self.tr("PNG pictures (*.png)"))
        if not name:
            return
        path = Path(name if name.lower().endswith(".png") else f"{name}.png")
        image = self._picture().toImage()

        def write(*_: object) -> None:
            buffer = QBuffer()
            image.save(buffer, "PNG")  # type: ignore[call-overload]  # the stub wants bytes, which Qt refuses
            write_bytes(path, bytes(buffer.data().data()))

        run_task(self, title, write, cancellable=False)


def tool_button(action: QAction, *, with_text: bool = True) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    button.setAutoRaise(True)
    button.setAccessibleName(action.iconText())
    if with_text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button
