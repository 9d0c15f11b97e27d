"""A header for tables of many rows or columns."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView, QTableView


class SizedHeader(QHeaderView):
    """Its size is set outright. Qt would still measure 200 of its sections whenever the table changes."""

    def __init__(self, orientation: Qt.Orientation, table: QTableView) -> None:
        super().__init__(orientation, table)
        self.setSectionsClickable(True)
        self.setHighlightSections(True)

    def sizeHint(self) -> QSize:
        return self.minimumSize()
