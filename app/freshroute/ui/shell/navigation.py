"""The list of pages at the side of the window, in sections that fold, and the page that it shows."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QWidget

from freshroute.model.data.case import Case
from freshroute.ui.look import theme
from freshroute.ui.widgets.fitting import PageStack

Entry = tuple[str, str, QWidget]  # a page's title, the name of its icon, and its widget
_LEAST_PADDING, _MOST_PADDING = 6, 14
_ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)


@dataclass(eq=False)
class Section:
    heading: QListWidgetItem
    pages: list[QWidget] = field(default_factory=list)
    folded: bool = True


class Navigation(QListWidget):
    page_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.stack = PageStack()
        self._rows: list[QWidget | Section] = []
        self._unused: set[QWidget] = set()
        self.setAccessibleName(self.tr("Pages"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setIconSize(QSize(20, 20))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentRowChanged.connect(self._show_row)
        self.itemClicked.connect(self._enter)
        self._restyle()
        theme.changed().connect(self._restyle)

    @property
    def page(self) -> QWidget | None:
        return self.stack.currentWidget()

    @property
    def listed_pages(self) -> list[QWidget]:
        """With those in folded sections."""
        return [row for row in self._rows if isinstance(row, QWidget) and row not in self._unused]

    def add_page(self, title: str, icon: str, page: QWidget) -> None:
        self._add(title, page).setIcon(theme.icon(icon))
        self.stack.addWidget(page)

    def add_section(self, title: str, pages: Iterable[Entry]) -> Section:
        section = Section(QListWidgetItem(title))
        section.heading.setFont(theme.heading_font(1))
        self._rows.append(section)
        self.addItem(section.heading)
        for entry in pages:
            self.add_page(*entry)
            section.pages.append(entry[2])
        return section

    def list_pages_for(self, case: Case) -> None:
        """A page with an `applies_to` is left out for a case that has no use for it."""
        unused = {row for row in self._rows if hasattr(row, "applies_to") and not row.applies_to(case)}
        while self.page in unused:
            self.show_page(self._neighbour(-1))
        self._unused = {row for row in unused if isinstance(row, QWidget)}
        self._list_rows()

    def unfold_only(self, sections: Collection[Section]) -> None:
        for section in self._sections():
            section.folded = section not in sections
        self._list_rows()

    def show_page(self, page: QWidget) -> None:
        for section in self._sections():
            if section.folded and page in section.pages:
                self._unfold(section)
        with QSignalBlocker(self):
            self.setCurrentRow(self._rows.index(page))
        self._show_row(self.currentRow())

    def step(self, direction: int) -> None:
        """To the next or the previous page, wrapping round."""
        self.show_page(self._neighbour(direction))
        self.focus_page()

    def switch_focus(self) -> None:
        """Tab moves from cell to cell in a table, so the keyboard needs another way out of it."""
        if self.hasFocus():
            self.focus_page()
        else:
            self.setFocus()

    def focus_page(self) -> None:
        """A page that names no widget for the focus gives it to its first."""
        if (page := self.page) is None:
            return
        widget = page.focusProxy()
        if widget is None or not widget.isVisible():
            stops = (
                each
                for each in page.findChildren(QWidget)
                if each.isVisible() and each.isEnabled() and each.focusPolicy() & Qt.FocusPolicy.TabFocus
            )
            widget = min(stops, key=lambda each: _reading_order(each, page), default=None)
        if widget is not None:
            widget.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row, key = self._rows[self.currentRow()], event.key()
        opens_or_closes = isinstance(row, Section) and key == (Qt.Key.Key_Right if row.folded else Qt.Key.Key_Left)
        if key in _ENTER_KEYS or opens_or_closes:
            self._enter(self.currentItem())
        elif key == Qt.Key.Key_End:  # Qt would go to a row that is folded away
            self.setCurrentRow(max(index for index in range(self.count()) if not self.isRowHidden(index)))
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        """The highlight goes back from a heading to the page in view."""
        super().focusOutEvent(event)
        if self.page is not None and not self.isRowHidden(index := self._rows.index(self.page)):
            with QSignalBlocker(self):
                self.setCurrentRow(index)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a low screen the rows close up before the list has to scroll."""
        super().resizeEvent(event)
        self._fit_rows()

    def _sections(self) -> list[Section]:
        return [row for row in self._rows if isinstance(row, Section)]

    def _neighbour(self, direction: int) -> QWidget:
        pages = self.listed_pages
        at = next((index for index, page in enumerate(pages) if page is self.page), 0)
        return pages[(at + direction) % len(pages)]

    def _unfold(self, section: Section) -> None:
        """Where the list would have to scroll, the other sections make room."""
        section.folded = False
        self._list_rows()
        if self._row_room() < self.fontMetrics().height() + _LEAST_PADDING:
            self.unfold_only([section])

    def _list_rows(self) -> None:
        folded = {page for section in self._sections() if section.folded for page in section.pages}
        for index, row in enumerate(self._rows):
            if isinstance(row, Section):
                row.heading.setIcon(theme.icon("chevron-right" if row.folded else "chevron-down", "muted"))
                state = self.tr("Folded") if row.folded else self.tr("Unfolded")
                row.heading.setData(Qt.ItemDataRole.AccessibleDescriptionRole, state)
            else:
                self.setRowHidden(index, row in folded or row in self._unused)
        self._fit_rows()

    def _row_room(self) -> int:
        return self.viewport().height() // max(1, sum(not self.isRowHidden(row) for row in range(self.count())))

    def _fit_rows(self) -> None:
        text = self.fontMetrics().height()
        height = max(text + _LEAST_PADDING, min(text + _MOST_PADDING, self._row_room()))
        for row in range(self.count()):
            self.item(row).setSizeHint(QSize(0, height))

    def _add(self, title: str, page: QWidget) -> QListWidgetItem:
        self._rows.append(page)
        item, metrics = QListWidgetItem(title, self), self.fontMetrics()
        self.setFixedWidth(max(self.minimumWidth(), metrics.horizontalAdvance(title) + 56))
        return item

    def _show_row(self, index: int) -> None:
        if index >= 0 and isinstance(page := self._rows[index], QWidget):
            self.stack.setCurrentWidget(page)
            self.page_changed.emit()

    def _enter(self, item: QListWidgetItem) -> None:
        row = self._rows[self.row(item)]
        if not isinstance(row, Section):
            self.focus_page()
        elif row.folded:
            self._unfold(row)
        else:
            row.folded = True
            self._list_rows()

    def _restyle(self) -> None:
        palette = QPalette()
        back, text = (palette.color(role).name() for role in (QPalette.ColorRole.Base, QPalette.ColorRole.Text))
        self.setStyleSheet(
            f"QListWidget {{ background: {back}; outline: 0; padding: 4px 4px 0 4px; }}"
            f"QListWidget::item {{ padding-left: 6px; border: 1px solid {back}; border-radius: 4px; color: {text}; }}"
            f"QListWidget::item:hover {{ background: {theme.tint('accent', 0.08).name()}; }}"
            f"QListWidget::item:selected {{ background: {theme.tint('accent', 0.2).name()}; }}"
            f"QListWidget::item:focus {{ border-color: {theme.colour('accent').name()}; }}"
        )


def _reading_order(widget: QWidget, page: QWidget) -> tuple[int, int]:
    corner = widget.mapTo(page, widget.rect().topLeft())
    return corner.y() // page.fontMetrics().height(), corner.x()
