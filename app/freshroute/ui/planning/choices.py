"""What Plan looks for, and for how long: each is offered in the menu and on the toolbar, and remembered."""

from collections.abc import Mapping
from typing import Generic, TypeVar

from PySide6.QtCore import QSettings
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QComboBox, QMenu, QWidget, QWidgetAction

from freshroute.analysis.tradeoff.front import PlanGoal
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import time_limit_text
from freshroute.ui.look.translation import translate

T = TypeVar("T")
UNTIL_SETTLED = 0  # in place of a number of seconds
_TIME_LIMITS = (5, 10, 30, 60, 120, 300, 600, 1800, 3600)


class _Choice(QWidgetAction, Generic[T]):
    """The action puts a drop-down on a toolbar, where `phrases` may word the options; `choices` is the submenu."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        setting: str,
        options: Mapping[T, str],
        usual: T,
        phrases: Mapping[T, str] | None = None,
    ) -> None:
        super().__init__(parent)
        self._setting, self._values = setting, list(options)
        self.setText(title.replace("&", ""))
        self.choices = QMenu(title, parent)
        self._box, self._group = QComboBox(), QActionGroup(self)
        self._box.setAccessibleName(self.text())
        for value, text in options.items():
            self._box.addItem(text if phrases is None else phrases[value])
            self._group.addAction(self.choices.addAction(text)).setCheckable(True)
        saved = str(QSettings().value(setting))
        self._box.setCurrentIndex(self._values.index(next((value for value in options if str(value) == saved), usual)))
        self._group.actions()[self._box.currentIndex()].setChecked(True)
        self._box.currentIndexChanged.connect(self._remember)
        self._group.triggered.connect(self._follow_menu)
        self.setDefaultWidget(self._box)

    @property
    def value(self) -> T:
        return self._values[self._box.currentIndex()]

    def _follow_menu(self) -> None:
        self._box.setCurrentIndex(self._group.actions().index(self._group.checkedAction()))

    def _remember(self, index: int) -> None:
        self._group.actions()[index].setChecked(True)
        QSettings().setValue(self._setting, self.value)


class GoalChoice(_Choice[PlanGoal]):
    def __init__(self, parent: QWidget) -> None:
        goals: dict[PlanGoal, str] = {
            "cost": translate("planning", "Cheapest"),
            "balanced": translate("planning", "Balanced"),
            "freshness": translate("planning", "Freshest"),
        }
        super().__init__(parent, translate("planning", "&Goal"), "planning/goal", goals, "cost")
        self.choices.setIcon(theme.icon("scale-balance"))
        tip = self.tr("What Plan looks for. Balanced gets most of the freshness for little of the extra cost.")
        self._box.setToolTip(formats.tooltip(tip))


class TimeLimit(_Choice[int]):
    def __init__(self, parent: QWidget) -> None:
        limits = {seconds: time_limit_text(seconds) for seconds in _TIME_LIMITS}
        phrases = {seconds: tr("for up to {time}", time=text) for seconds, text in limits.items()}
        super().__init__(
            parent,
            translate("planning", "&Time limit"),
            "planning/time_limit",
            {UNTIL_SETTLED: tr("Until it stops improving"), **limits},
            UNTIL_SETTLED,
            {UNTIL_SETTLED: tr("until it stops improving"), **phrases},
        )
        self.choices.setIcon(theme.icon("timer-outline"))
        tip = tr("How long Plan searches. Left to itself, it ends once more time gains little, in 10 minutes at most.")
        self._box.setToolTip(formats.tooltip(tip))
