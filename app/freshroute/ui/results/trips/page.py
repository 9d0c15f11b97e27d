"""What the Trips and Timetable pages share: the periods, and the means to change a period's trips."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from freshroute.model.evaluation.results import Evaluation
from freshroute.ui.results.frame.dragging import Dragged
from freshroute.ui.results.frame.page import ResultPage
from freshroute.ui.results.frame.period_bar import PeriodBar
from freshroute.ui.results.trips.actions import TripActions
from freshroute.ui.results.trips.editor import TripEditor
from freshroute.ui.widgets.layouts import Stretch, add_to


class TripPage(ResultPage):
    """Subclasses give `build_view`, `show_period` and `highlight`."""

    def build_view(self) -> QWidget:
        raise NotImplementedError

    def show_period(self, evaluation: Evaluation) -> None:
        raise NotImplementedError

    def highlight(self) -> None:
        raise NotImplementedError

    def build(self, layout: QVBoxLayout) -> None:
        self.editor = TripEditor(self, self.document)
        self.commands = TripActions(self, self.document, self.editor)
        self.periods = PeriodBar(self.document)
        self.periods.dropped.connect(self.editor.move_to_period)
        view = self.build_view()
        self.commands.offer_in(view)
        add_to(layout, self.periods, self.commands.buttons(), Stretch(view))

    def refresh(self, evaluation: Evaluation) -> None:
        self.periods.refresh(evaluation)
        self.periods.setAcceptDrops(self.log.can_overrule)
        self._shown_period: int | None = None

    def follow_selection(self, evaluation: Evaluation) -> None:
        if self._shown_period != self.selection.period:
            self._shown_period = self.selection.period
            self.show_period(evaluation)
        self.periods.follow_selection()
        self.commands.follow_selection()
        self.highlight()

    def drop(self, dragged: Dragged, route: int | None, before: int | None, leads: bool = False) -> None:
        if route is None:
            self.editor.move_to_new_trip(dragged, self.selection.period)
        else:
            self.editor.move_to_trip(dragged, route, before, leads)
