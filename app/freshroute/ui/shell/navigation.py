"""The list of pages at the side of the window, and the page that it shows."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QStackedWidget, QWidget

from freshroute.model.data.case import Case
from freshroute.ui.look import theme


class Navigation(QListWidget):
    page_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.stack = QStackedWidget()
        self._pages: list[QWidget | None] = []  # None is a heading
        self.setAccessibleName(self.tr("Pages"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setIconSize(QSize(20, 20))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentRowChanged.connect(self._show_row)
        self.itemClicked.connect(self._focus_page)
        self._restyle()
        theme.changed().connect(self._restyle)

    @property
    def page(self) -> QWidget | None:
        return self.stack.currentWidget()

    def add_section(self, title: str, pages: Iterable[tuple[str, str, QWidget]]) -> None:
        """Each page comes as its title, the name of its icon, and its widget."""
        item = self._add(title, None)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setFont(theme.heading_font(0.9))
        item.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
        for page_title, icon, page in pages:
            self._add(page_title, page).setIcon(theme.icon(icon))
            self.stack.addWidget(page)

    @property
    def listed_pages(self) -> list[QWidget]:
        return [page for row, page in enumerate(self._pages) if page is not None and not self.isRowHidden(row)]

    def list_pages_for(self, case: Case) -> None:
        """A page with an `applies_to` is left out for a case that has no use for it."""
        for row, page in enumerate(self._pages):
            if (applies_to := getattr(page, "applies_to", None)) is not None:
                hidden = not applies_to(case)
                if hidden and row == self.currentRow():
                    self.setCurrentRow(self._pages.index(self._neighbour(-1)))
                self.setRowHidden(row, hidden)
        self._fit_rows()

    def show_page(self, page: QWidget) -> None:
        self.setCurrentRow(self._pages.index(page))

    def step(self, direction: int) -> None:
        """To the next or the previous page, wrapping round."""
        self.show_page(self._neighbour(direction))
        self._focus_page()

    def switch_focus(self) -> None:
        """Tab moves from cell to cell in a table, so the keyboard needs another way out of it."""
        if self.hasFocus():
            self._focus_page()
        else:
            self.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a low screen the rows close up before the list has to scroll."""
        super().resizeEvent(event)
        self._fit_rows()

    def _neighbour(self, direction: int) -> QWidget:
        pages = self.listed_pages
        at = next((index for index, page in enumerate(pages) if page is self.page), 0)
        return pages[(at + direction) % len(pages)]

    def _fit_rows(self) -> None:
        rows = sum(not self.isRowHidden(row) for row in range(self.count()))
        text = self.fontMetrics().height()
        height = max(text + 6, min(text + 14, self.viewport().height() // max(1, rows)))
        for row in range(self.count()):
            self.item(row).setSizeHint(QSize(0, height))

    def _add(self, title: str, page: QWidget | None) -> QListWidgetItem:
        self._pages.append(page)
        item, metrics = QListWidgetItem(title, self), self.fontMetrics()
        self.setFixedWidth(max(self.minimumWidth(), metrics.horizontalAdvance(title) + 64))
        return item

    def _show_row(self, row: int) -> None:
        if row >= 0 and (page := self._pages[row]) is not None:
            self.stack.setCurrentWidget(page)
            self.page_changed.emit()

    def _focus_page(self) -> None:
        if self.page is not None:
            self.page.setFocus()

    def _restyle(self) -> None:
        palette = QPalette()
        back, text = (palette.color(role).name() for role in (QPalette.ColorRole.Base, QPalette.ColorRole.Text))
        self.setStyleSheet(
            f"QListWidget {{ background: {back}; outline: 0; padding: 0 4px; }}"
            f"QListWidget::item {{ padding-left: 6px; border: 1px solid {back}; border-radius: 4px; color: {text}; }}"
            f"QListWidget::item:disabled {{ color: {theme.colour('muted').name()}; }}"
            f"QListWidget::item:hover:enabled {{ background: {theme.tint('accent', 0.08).name()}; }}"
            f"QListWidget::item:selected:enabled {{ background: {theme.tint('accent', 0.2).name()}; }}"
            f"QListWidget::item:focus {{ border-color: {theme.colour('accent').name()}; }}"
        )
