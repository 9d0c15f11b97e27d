"""Keeps rows of buttons, pages and dialogs usable on a small screen."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QStackedWidget, QToolButton, QWidget

from freshroute.ui.widgets.layouts import FLUSH

_FRAME = QSize(16, 40)
_LABELLED, _BARE = Qt.ToolButtonStyle.ToolButtonTextBesideIcon, Qt.ToolButtonStyle.ToolButtonIconOnly


class LabelFitter(QObject):
    """Takes the labels off a bar's `buttons`, from the last one on, for as long as the bar is too narrow."""

    def __init__(self, bar: QWidget, buttons: Sequence[QToolButton] = ()) -> None:
        super().__init__(bar)
        self.buttons = list(buttons)
        bar.installEventFilter(self)

    def least_width(self, bar: QWidget) -> int:
        labelled = (button for button in self._shown() if button.toolButtonStyle() == _LABELLED)
        return bar.sizeHint().width() - sum(map(_label_width, labelled))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest) and isinstance(watched, QWidget):
            room = watched.width() - self.least_width(watched)
            for button in self._shown():
                room -= _label_width(button)
                button.setToolButtonStyle(_LABELLED if room >= 0 else _BARE)
        return False

    def _shown(self) -> list[QToolButton]:
        return [button for button in self.buttons if button.defaultAction().isVisible()]


class ButtonRow(QWidget):
    """Asks for no more width than its `buttons` need as icons. The first of them keep their labels longest."""

    def __init__(self, row: QHBoxLayout, buttons: Sequence[QToolButton]) -> None:
        super().__init__()
        row.setContentsMargins(*FLUSH)
        self.setLayout(row)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.labels = LabelFitter(self, [button for button in buttons if button.toolButtonStyle() == _LABELLED])

    def minimumSizeHint(self) -> QSize:
        return QSize(self.labels.least_width(self), self.sizeHint().height())


class PageStack(QStackedWidget):
    """For a scroll area, which then scrolls only when the page in view cannot be made to fit."""

    def __init__(self) -> None:
        super().__init__()
        self.currentChanged.connect(self.updateGeometry)

    def minimumSizeHint(self) -> QSize:
        page = self.currentWidget()
        return QSize(0, 0) if page is None else page.minimumSizeHint()

    def heightForWidth(self, _width: int) -> int:
        return self.minimumSizeHint().height()


def size_for_screen(window: QWidget, width: int, height: int) -> None:
    """As near to this size as the screen allows, with room for the title bar."""
    window.resize(QSize(width, height).boundedTo(window.screen().availableSize() - _FRAME))


def _label_width(button: QToolButton) -> int:
    """What Qt adds to an icon for the text beside it."""
    metrics = button.fontMetrics()
    return 4 + metrics.size(Qt.TextFlag.TextShowMnemonic, button.text()).width() + 2 * metrics.horizontalAdvance(" ")
