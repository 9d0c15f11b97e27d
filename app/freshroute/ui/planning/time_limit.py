"""How long Plan may search: one choice, offered in the menu and on the toolbar, and remembered."""

from PySide6.QtCore import QSettings
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QComboBox, QMenu, QWidget, QWidgetAction

from freshroute.ui import formats, theme

_SETTING = "planning/time_limit"
_CHOICES = (5, 10, 30, 60, 120, 300, 600, 1800, 3600)
_DEFAULT = 30


class TimeLimit(QWidgetAction):
    """The action puts a drop-down on a toolbar; `choices` is the submenu."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setText(self.tr("Time limit"))
        self.choices = QMenu(self.tr("&Time limit"), parent)
        self.choices.setIcon(theme.icon("timer-outline"))
        self._box, self._group = QComboBox(), QActionGroup(self)
        self._box.setAccessibleName(self.text())
        self._box.setToolTip(self.tr("How long Plan may search. More time often finds a cheaper plan."))
        for seconds in _CHOICES:
            text = self.tr("{0} s").format(seconds) if seconds < 60 else formats.duration(seconds / 3600)
            self._box.addItem(self.tr("for up to {0}").format(text))
            self._group.addAction(self.choices.addAction(text)).setCheckable(True)
        saved = str(QSettings().value(_SETTING))
        self._box.setCurrentIndex(
            next((i for i, s in enumerate(_CHOICES) if str(s) == saved), _CHOICES.index(_DEFAULT))
        )
        self._group.actions()[self._box.currentIndex()].setChecked(True)
        self._box.currentIndexChanged.connect(self._remember)
        self._group.triggered.connect(self._follow_menu)
        self.setDefaultWidget(self._box)

    @property
    def seconds(self) -> float:
        return _CHOICES[self._box.currentIndex()]

    def _follow_menu(self) -> None:
        self._box.setCurrentIndex(self._group.actions().index(self._group.checkedAction()))

    def _remember(self, index: int) -> None:
        self._group.actions()[index].setChecked(True)
        QSettings().setValue(_SETTING, _CHOICES[index])
