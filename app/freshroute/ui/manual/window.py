"""The manual that F1 opens: the pages of docs/guide, with a list of contents and a search."""

from pathlib import Path

from PySide6.QtCore import QObject, QSize, Qt, QUrl
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from freshroute.locations import DOCS
from freshroute.ui.manual.viewer import ManualViewer, Section, sections_of
from freshroute.ui.widgets.basics import PlainLabel, make_action, tool_button
from freshroute.ui.widgets.layouts import hbox, panel, split_across, vbox

GUIDE = DOCS / "guide"
PAGES = (
    "first-plan.md",
    "today.md",
    "inputs.md",
    "excel.md",
    "roads.md",
    "planning.md",
    "next-month.md",
    "no-plan.md",
    "reports.md",
    "tradeoffs.md",
    "studies.md",
)
_ADDRESS = Qt.ItemDataRole.UserRole
_FIRST_SIZE = QSize(1100, 760)


class ManualAction(QObject):
    """`action` opens one manual beside the window, and builds it only then."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.manual: Manual | None = None
        self.action: QAction = make_action(self, self.tr("&Manual"), "help-circle-outline", self._open, "F1")

    def _open(self) -> None:
        self.manual = self.manual or Manual(self._window)
        self.manual.setWindowState(self.manual.windowState() & ~Qt.WindowState.WindowMinimized)
        self.manual.show()
        self.manual.raise_()
        self.manual.activateWindow()


class Manual(QWidget):
    def __init__(self, parent: QWidget | None, folder: Path = GUIDE) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(self.tr("FreshRoute manual"))
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() * 0.9))
        self.viewer = ManualViewer(folder)
        self.search = QLineEdit(placeholderText=self.tr("Search the manual"), clearButtonEnabled=True)
        self.search.setAccessibleName(self.search.placeholderText())
        self.contents = QTreeWidget()
        self.contents.setHeaderHidden(True)
        self.contents.setAccessibleName(self.tr("Contents"))
        self.nothing_found = PlainLabel(self.tr("No section has all these words."), "muted", wrap=True)
        self.back = make_action(self, self.tr("Back"), "arrow-left", self.viewer.backward, "Alt+Left")
        self.forward = make_action(self, self.tr("Forward"), "arrow-right", self.viewer.forward, "Alt+Right")
        self._sections: list[tuple[QTreeWidgetItem, Section]] = []
        self._list_contents(folder)
        self._lay_out()
        self._connect()
        self.viewer.setSource(QUrl(PAGES[0]))

    def _list_contents(self, folder: Path) -> None:
        for name in PAGES:
            page: QTreeWidgetItem | None = None
            for section in sections_of(folder / name):
                item = QTreeWidgetItem(page or self.contents.invisibleRootItem(), [section.title])
                item.setData(0, _ADDRESS, f"{name}#{section.anchor}" if page else name)
                self._sections.append((item, section))
                page = page or item

    def _lay_out(self) -> None:
        for action in (self.back, self.forward):
            action.setEnabled(False)
        top = hbox(*(tool_button(action, with_text=False) for action in (self.back, self.forward)), self.search)
        side = panel(vbox(top, self.nothing_found, self.contents))
        self.nothing_found.hide()
        splitter = split_across(side, self.viewer, (290, 810))
        splitter.setStretchFactor(1, 1)
        QVBoxLayout(self).addWidget(splitter)
        self.viewer.setFocus()

    def _connect(self) -> None:
        self.viewer.backwardAvailable.connect(self.back.setEnabled)
        self.viewer.forwardAvailable.connect(self.forward.setEnabled)
        self.viewer.sourceChanged.connect(self._follow_viewer)
        self.contents.currentItemChanged.connect(self._go_to)
        self.contents.itemClicked.connect(self._go_to)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._go_to_next_match)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Cancel, self).activated.connect(self.close)

    def _go_to(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self.viewer.setSource(QUrl(item.data(0, _ADDRESS)))

    def _follow_viewer(self, url: QUrl) -> None:
        items = {item.data(0, _ADDRESS): item for item, _ in self._sections}
        current = items.get(f"{url.fileName()}#{url.fragment()}") or items.get(url.fileName())
        self.contents.blockSignals(True)
        if current is None:
            self.contents.clearSelection()
        else:
            self.contents.setCurrentItem(current)
            current.setExpanded(True)
        self.contents.blockSignals(False)
        self.viewer.highlight(self.search.text().split())

    def _matches(self) -> list[QTreeWidgetItem]:
        words = self.search.text().casefold().split()
        return [item for item, section in self._sections if all(word in section.text.casefold() for word in words)]

    def _filter(self, text: str) -> None:
        matches = self._matches()
        self.contents.blockSignals(True)  # hiding the current item would turn the page
        for item, _ in self._sections:
            item.setHidden(not any(match is item or match.parent() is item for match in matches))
            item.setExpanded(bool(text.strip()))
        self.contents.blockSignals(False)
        self.nothing_found.setVisible(not matches)
        self._follow_viewer(self.viewer.source())

    def _go_to_next_match(self) -> None:
        if matches := self._matches():
            here = next((index for index, match in enumerate(matches) if match is self.contents.currentItem()), -1)
            self._go_to(matches[(here + 1) % len(matches)])
