"""The period's routes on the map."""

import json
from typing import Any

from PySide6.QtWidgets import QVBoxLayout

from freshroute.model.evaluation.results import Evaluation
from freshroute.ui.look import theme
from freshroute.ui.maps.view import MapView
from freshroute.ui.results.frame.page import ResultPage
from freshroute.ui.results.frame.period_bar import PeriodBar
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import Stretch, add_to, hbox
from freshroute.ui.widgets.pictures import PictureButtons


class MapPage(ResultPage):
    icon = "map-outline"
    lists_broken_rules = False  # the map needs the room, and carries its own warning

    def __init__(self, document: Document) -> None:
        super().__init__(document, self.tr("Map"), self.tr("Press Plan to see each period's routes on the map."))
        self._drawn: tuple[object, ...] = ()

    def build(self, layout: QVBoxLayout) -> None:
        self.periods, self.map = PeriodBar(self.document), MapView()
        self.note = PlainLabel(self.purpose, "muted")
        self.buttons = PictureButtons(self.map.grab)
        self.buttons.put_first(self.map.tiles)
        self.map.clicked.connect(self._select)
        self.map.loaded.connect(self._highlight)
        add_to(layout, hbox(Stretch(self.periods), Stretch(self.note), self.buttons), Stretch(self.map))

    def refresh(self, evaluation: Evaluation) -> None:
        self.periods.refresh(evaluation)

    def follow_selection(self, evaluation: Evaluation) -> None:
        self.periods.follow_selection()
        self._draw(evaluation)

    def show_without_plan(self) -> None:
        """The sites alone, so that their places can be checked before planning."""
        if not self.document.case.customers:
            super().show_without_plan()
            return
        self.show_content()
        self.banner.hide()
        self.broken_rules.hide()
        self._draw(None)

    def _draw(self, evaluation: Evaluation | None) -> None:
        self.periods.setVisible(evaluation is not None)
        self.note.setVisible(evaluation is None)
        project, period = self.document.project, self.selection.period
        if (wanted := (project, period, theme.is_dark())) != self._drawn:
            self._drawn = wanted
            self.map.draw(project.case, evaluation, period, outdated=project.plan_outdated)
        self._highlight()

    def _highlight(self) -> None:
        self.map.run(f"freshroute.select(...{json.dumps([self.selection.route, self.selection.site])})")

    def _select(self, click: dict[str, Any]) -> None:
        if self.map.ready:  # otherwise the click was on the page of an earlier plan
            self.selection.select(click["route"], click["site"])
