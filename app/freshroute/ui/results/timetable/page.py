"""The page of the Gantt chart."""

from PySide6.QtWidgets import QCheckBox, QWidget

from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.batch_dates import names_goods
from freshroute.text.translation import plural, tr
from freshroute.ui.look import formats
from freshroute.ui.look.plan_text import truck_text
from freshroute.ui.results.trips.page import TripPage
from freshroute.ui.state.document import Document

_MOST_STOPS_OPENED = 24


class TimetablePage(TripPage):
    icon = "chart-gantt"

    def __init__(self, document: Document) -> None:
        purpose = self.tr("Press Plan to see each trip's driving, waiting and unloading against the delivery windows.")
        super().__init__(document, self.tr("Timetable"), purpose)
        self._user_chose = False

    def build_view(self) -> QWidget:
        from freshroute.ui.results.timetable.gantt import Gantt

        self.chart = Gantt(self.tr("Timetable chart"))
        self.chart.picked.connect(self.selection.select)
        self.chart.opened.connect(self.commands.change.trigger)
        self.chart.dropped.connect(self.drop)
        self.every_stop = QCheckBox(self.tr("A line for every stop"))
        self.every_stop.setToolTip(self.tr("Otherwise only the selected trip is opened out"))
        self.every_stop.clicked.connect(self._choose_detail)
        self.chart.buttons.put_first(self.every_stop)
        return self.chart

    def show_period(self, evaluation: Evaluation) -> None:
        plan, trips = self.log.plan, evaluation.trips_in(self.selection.period)
        if not self._user_chose:
            self.every_stop.setChecked(sum(len(trip.visits) for trip in trips) <= _MOST_STOPS_OPENED)
        self.chart.every_stop = self.every_stop.isChecked()
        self.chart.shown.locked = {trip.route for trip in trips if plan.keeps_route(plan.routes[trip.route])}
        self.chart.shown.trucks = {trip.route: truck_text(trip, self.document.case) for trip in trips}
        self.chart.names_goods = names_goods(self.document.case)
        self.chart.shown.broken = {rule.route for rule in evaluation.broken}
        self.chart.plot.setAcceptDrops(self.log.can_overrule)
        name = formats.isolated(self.document.case.periods[self.selection.period].name)
        title = plural("{count} trip in {period}", "{count} trips in {period}", len(trips), period=name)
        self.chart.draw(self.picture_title(title if trips else tr("No trips in {period}", period=name)), trips)

    def highlight(self) -> None:
        self.chart.highlight(self.selection.route, self.selection.site, self.selection.position)

    def _choose_detail(self) -> None:
        self._user_chose = True
        self.mark_stale()
