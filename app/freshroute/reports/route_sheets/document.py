"""Route sheets as a whole: laid out in pages, then painted on a PDF or a printer. Safe on a worker thread."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPainter, QPdfWriter

from freshroute.files.excel.sheet_writing import Paper
from freshroute.model.data.case import Case
from freshroute.model.data.problems import InputError
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.plan_warnings import plan_warnings
from freshroute.reports.route_sheets.content import sheets_of
from freshroute.reports.route_sheets.flow import Flow, Page
from freshroute.reports.route_sheets.fonts import prepare_fonts, require_letters
from freshroute.reports.route_sheets.layout import lay_out_sheet
from freshroute.reports.route_sheets.page_map import MapMaker
from freshroute.reports.route_sheets.sheet import mapped_trips
from freshroute.reports.route_sheets.text import Typesetter
from freshroute.reports.sheet_choice import SheetChoice
from freshroute.reports.sheet_language import sheet_language
from freshroute.roads.routing.shapes import shapes_of
from freshroute.roads.work import Watch
from freshroute.text.languages import Language, speaking
from freshroute.text.shown import clock
from freshroute.text.shown_dates import day_in_figures
from freshroute.text.translation import plural, tr

# Told the share of the work that is done, from 0 to 1. It may raise to abandon the work.
OnProgress = Callable[[float], None]

_LAYOUT_SHARE = 0.25
_DAY = 24 - 1 / 120  # what prints as midnight
_PDF_DOTS_PER_INCH = 720


@dataclass(frozen=True, kw_only=True)
class RouteSheets:
    case: Case
    evaluation: Evaluation
    periods: Sequence[int]
    paper: Paper = "A4"
    outdated: bool = False
    choice: SheetChoice = field(default_factory=SheetChoice)
    language: Language = field(default_factory=sheet_language)

    @property
    def page_size(self) -> QPageSize:
        return QPageSize(QPageSize.PageSizeId[self.paper])

    @property
    def title(self) -> str:
        with speaking(self.language):
            return tr("{case}: route sheets", case=self.case.name) if self.case.name else tr("Route sheets")

    def pdf(self, on_progress: OnProgress = lambda _: None) -> bytes:
        prepare_fonts()
        buffer = QBuffer()
        buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setTitle(self.title)
        writer.setCreator("FreshRoute")
        writer.setResolution(_PDF_DOTS_PER_INCH)
        writer.setPageSize(self.page_size)
        writer.setPageMargins(QMarginsF())
        pages = self.lay_out(lambda share: on_progress(share * _LAYOUT_SHARE))
        self.paint(writer, pages, lambda share: on_progress(_LAYOUT_SHARE + (1 - _LAYOUT_SHARE) * share))
        return bytes(buffer.data().data())

    def paint(self, device: QPagedPaintDevice, pages: Sequence[Page], on_progress: OnProgress) -> None:
        """Scales pages to the device's paper. Call it on the thread that ran `lay_out`, whose fonts they hold."""
        painter = QPainter()
        if not painter.begin(device):
            raise InputError(tr("The printer did not take the pages. Check that it is switched on, or choose another."))
        try:
            paper = self.page_size.size(QPageSize.Unit.Point)
            scale = min(device.width() / paper.width(), device.height() / paper.height())
            painter.scale(scale, scale)
            for done, page in enumerate(pages):
                on_progress(done / len(pages))
                if done and not device.newPage():
                    raise InputError(
                        plural(
                            "The printer stopped after {done:,} of {count:,} page.",
                            "The printer stopped after {done:,} of {count:,} pages.",
                            len(pages),
                            done=done,
                        )
                    )
                with speaking(self.language):  # maps set their words as they are drawn
                    page.paint(painter)
        finally:
            painter.end()

    def lay_out(self, on_progress: OnProgress) -> list[Page]:
        require_letters(self.language)
        with speaking(self.language):
            return self._pages(on_progress)

    def _pages(self, on_progress: OnProgress) -> list[Page]:
        typesetter = Typesetter()
        flow = Flow(
            self.page_size.size(QPageSize.Unit.Point), typesetter, plan_warnings(self.evaluation, self.outdated)
        )
        sheets = sheets_of(self.case, self.evaluation, self.periods, self.choice)
        trips = (trip for sheet in sheets for trip in mapped_trips(sheet))
        maps = MapMaker(self.case, typesetter, shapes_of(self.case, trips, Watch(lambda _share, _step: on_progress(0))))
        for done, sheet in enumerate(sheets):
            on_progress(done / len(sheets))
            lay_out_sheet(sheet, flow, maps)
        if not sheets:  # a PDF needs a page
            flow.start_section(tr("Nothing to print"), "", self.case.name)
            flow.heading(tr("The plan has no sheets of this kind for the days, vehicles or drivers chosen."))
        return flow.finish(self._footer())

    def _footer(self) -> str:
        now = datetime.now()
        made = tr(
            "Made with FreshRoute on {day} at {time}.",
            day=day_in_figures(now.date()),
            time=clock(now.hour + now.minute / 60),
        )
        overnight = any(trip.period in self.periods and trip.return_time >= _DAY for trip in self.evaluation.trips)
        return " ".join((made, tr("+1 after a time means the next day, +2 the day after."))) if overnight else made
