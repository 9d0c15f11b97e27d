"""Copying a chart or the map, or saving it, as a picture."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QApplication, QWidget

from freshroute.files.disk import write_bytes
from freshroute.ui.jobs.job import Job
from freshroute.ui.widgets.basics import make_action, tool_button
from freshroute.ui.widgets.file_target import choose_target, export_folder
from freshroute.ui.widgets.layouts import FLUSH, hbox
from freshroute.ui.widgets.progress_dialog import run_task


class PictureButtons(QWidget):
    def __init__(self, picture: Callable[[], QPixmap]) -> None:
        super().__init__()
        self._picture = picture
        self.copy = make_action(self, self.tr("Copy as picture"), "content-copy", self._copy)
        self.save = make_action(self, self.tr("Save as picture…"), "file-image-outline", self._save)
        buttons = (tool_button(action, with_text=False) for action in (self.copy, self.save))
        self._row = hbox(*buttons, on=self, margins=FLUSH, spacing=0)

    def put_first(self, control: QWidget) -> None:
        """Add a control that, like the buttons, is left out of the picture."""
        self._row.insertSpacing(0, 12)
        self._row.insertWidget(0, control)

    def _copy(self) -> None:
        QApplication.clipboard().setImage(self._picture().toImage())

    def _save(self) -> None:
        title = self.tr("Save as picture")
        path = choose_target(self, title, export_folder(), self.tr("picture"), self.tr("PNG pictures"), ".png")
        if path is None:
            return
        image = self._picture().toImage()

        def write(_: Job) -> None:
            buffer = QBuffer()
            image.save(buffer, "PNG")  # type: ignore[call-overload]  # the stub wants bytes, which Qt refuses
            write_bytes(path, bytes(buffer.data().data()))

        run_task(self, title, write, cancellable=False)
