"""The main window: the start page, or the pages of the open project, under one menu bar and toolbar."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from freshroute.model.data.case import Case
from freshroute.model.data.project import Project
from freshroute.solver.data.results import SolveResult
from freshroute.ui.inputs.catalogue import pages_with_assumptions
from freshroute.ui.inputs.pages import InputPage, InputPages
from freshroute.ui.inputs.problems_panel import ProblemsPanel
from freshroute.ui.look import formats
from freshroute.ui.planning import Planner
from freshroute.ui.printing.commands import PrintActions
from freshroute.ui.project_files.commands import FileCommands
from freshroute.ui.project_files.recent_files import recent_files
from freshroute.ui.project_files.recovery import Recovery
from freshroute.ui.project_files.samples import samples
from freshroute.ui.results import ResultsPages
from freshroute.ui.results.changes.page import ChangesPage
from freshroute.ui.results.stock.stock_page import StockPage
from freshroute.ui.results.summary.page import SummaryPage
from freshroute.ui.results.trips.list_page import TripListPage
from freshroute.ui.roads.commands import RoadCommands
from freshroute.ui.shell.menus import Menus
from freshroute.ui.shell.navigation import Navigation
from freshroute.ui.shell.start_page import StartPage
from freshroute.ui.state.days import Day
from freshroute.ui.state.document import Document
from freshroute.ui.state.session import Session
from freshroute.ui.studies import STUDY_PAGES
from freshroute.ui.today import TodayPage
from freshroute.ui.today.briefing import Line, Place
from freshroute.ui.widgets.layouts import Stretch, hbox, panel, scrolling, stacked, vbox

_GEOMETRY = "window/geometry"
_FIRST_SIZE = QSize(1340, 820)
_MESSAGE_MS = 8000
_RESULT_PAGES: dict[Place | None, type[QWidget]] = {
    Place.TRIPS: TripListPage,
    Place.STOCK: StockPage,
    Place.SUMMARY: SummaryPage,
}


class MainWindow(QMainWindow):
    """To add a page, list it in `_add_pages`; to add a command, add its action to one of `menus`."""

    def __init__(self, data_folder: Path) -> None:
        super().__init__()
        self._hint = ""
        self.document = Document(Project(case=Case(periods=(), customers=(), trucks=())), self)
        self.session = Session(self.document)
        self.files = FileCommands(self, self.session)
        self.recovery = Recovery(self, self.session, data_folder / "recovery")
        self.inputs = InputPages(self, self.document)
        self.problems = ProblemsPanel(self.document, self.inputs)
        self.planner = Planner(self, self.document)
        self.roads = RoadCommands(self, self.session)
        self.planner.get_ready = self.roads.before_planning
        self.results = ResultsPages(self, self.document)
        self.today = TodayPage(self.document)
        self.studies = [page(self, self.document) for page in STUDY_PAGES]
        self.printing = PrintActions(self, self.document, self._period_to_print)
        self.navigation = Navigation()
        self.menus = Menus(self, self.session, self.files, self.inputs, self.navigation)
        self.menus.fill(self.planner, self.printing, self.problems, self.roads)
        self.start_page = StartPage(self.menus.ways_in, self.menus.samples)
        self._closed = False
        self._add_pages()
        self._list_pages()
        self._lay_out()
        self._connect()
        self._restore_geometry()
        self.setAcceptDrops(True)
        self._show_title()
        self.show_start_page(True)

    def begin(self, path: Path | None) -> None:
        """What a launch opens: work left by a crash, the file asked for or, for a newcomer, the first sample."""
        recovered = self.recovery.offer()
        if path is not None and not (recovered and self.session.origin.path == path.absolute()):
            self.files.open(path)
        elif not recovered and not recent_files():
            self.files.open(samples()[0].path, sample=True)
            self._show_hint(self.tr("This is a sample. Press Plan to try it, or Start to set up your own factory."))

    def show_start_page(self, shown: bool) -> None:
        self._screens.setCurrentIndex(0 if shown else 1)
        self.menus.show_state(start_page=shown)
        self.start_page.back.setVisible(self.session.is_open)

    def show_page(self, page: QWidget) -> None:
        self.navigation.show_page(page)
        self.show_start_page(False)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._closed:
            return
        self.inputs.finish_editing()
        if not self.files.may_close():
            event.ignore()
            return
        self._closed = True
        QSettings().setValue(_GEOMETRY, self.saveGeometry())
        self.hide()
        self.planner.shut_down()
        for study in self.studies:
            study.shut_down()
        self.recovery.close()
        self.document.undo_stack.blockSignals(True)  # it reports its own destruction as a change

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(len(urls) == 1 and urls[0].isLocalFile())

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        take = self.roads.use_map if path.suffix.lower() == ".pbf" and self.session.is_open else self.files.open
        QTimer.singleShot(0, self, lambda: take(path))  # Explorer waits for as long as the drop takes

    def _add_pages(self) -> None:
        add = self.navigation.add_section
        self.navigation.add_page(self.today.title, self.today.icon, self.today)
        self._plan_section = add(self.tr("Plan"), self.results.pages)
        self._input_section = add(self.tr("Inputs"), [(p.topic.title, p.topic.icon, p) for p in self.inputs.pages])
        add(self.tr("Studies"), [(page.title, page.icon, page) for page in self.studies])

    def _list_pages(self) -> None:
        self.navigation.list_pages_for(self.document.case)

    def _fold_pages(self) -> None:
        self.navigation.unfold_only([self._input_section if self.document.plan is None else self._plan_section])

    def _lay_out(self) -> None:
        page = scrolling(self.navigation.stack)
        page.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        pages = vbox(self.roads.bar, self.planner.offer, Stretch(page), self.problems, self.planner.strip)
        workspace = panel(hbox(self.navigation, pages, spacing=0))
        start = scrolling(self.start_page)
        start.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._screens = stacked(start, workspace)
        self.setCentralWidget(self._screens)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)  # it would only offer to hide the toolbar
        self.statusBar().addPermanentWidget(self.planner.status_widget)

    def _connect(self) -> None:
        self.session.changed.connect(self._show_title)
        self.document.case_changed.connect(self._list_pages)
        self.session.opened.connect(self._show_opened)
        self.files.done.connect(self._say)
        self.roads.done.connect(self._say)
        self.files.import_wanted.connect(self.inputs.run_import)
        self.inputs.imported.connect(self._show_import)
        self.today.import_wanted.connect(self.inputs.imports["demand"].trigger)
        self.today.sheets_wanted.connect(self._print_day)
        self.today.line_chosen.connect(self._follow_line)
        self.recovery.failed.connect(self.statusBar().showMessage)
        self.menus.start_page.triggered.connect(self.show_start_page)
        self.navigation.page_changed.connect(lambda: self.show_start_page(False))
        self.start_page.back.clicked.connect(lambda: self.show_start_page(False))
        self.start_page.file_chosen.connect(self._open_recent)
        self.inputs.page_wanted.connect(self.show_page)
        self.inputs.site_chosen.connect(self.results.selection.select_site)
        self.results.selection.changed.connect(self._follow_selection)
        self.planner.blocked_by_problems.connect(self._show_problems)
        self.planner.finished.connect(self._show_result)

    def _restore_geometry(self) -> None:
        saved = QSettings().value(_GEOMETRY)
        if not (isinstance(saved, QByteArray) and self.restoreGeometry(saved)):
            room = self.screen().availableSize()
            self.resize(_FIRST_SIZE.boundedTo(room * 0.9))
            if room.width() < 1400:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _show_title(self) -> None:
        name = self.session.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{formats.isolated(name)}[*] – FreshRoute" if self.session.is_open else "FreshRoute[*]")
        self.setWindowModified(self.session.unsaved)

    def _show_opened(self) -> None:
        self.statusBar().clearMessage()
        self._fold_pages()
        if self.document.case.customers:
            self.show_page(self.today)
            self.navigation.focus_page()
        else:
            self.inputs.show("customers")
            self._show_hint(self.tr("List the customers, fill in Demand, check Trucks and Costs, then press Plan."))

    def _show_import(self, kind: str) -> None:
        """Today lists the orders that changed, once there is a plan to hold them against."""
        if not (kind == "demand" and self.navigation.page is self.today and self.document.plan is not None):
            self.inputs.show(kind)
        self._say(self.tr("Imported. Undo (Ctrl+Z) takes it back."))

    def _print_day(self, day: Day | None) -> None:
        self.printing.show_route_sheets(*day or (None, None))

    def _follow_line(self, line: Line) -> None:
        if line.route is not None:
            self.results.selection.select(line.route, line.site)
        elif line.period is not None:
            self.results.selection.select_site(line.site, line.period)
        match line.place:
            case Place.PROBLEMS:
                self._show_problems()
            case Place.ROLL_FORWARD:
                self.planner.roll_action.trigger()
            case Place.DEMAND:
                views = {product.name: view for view, product in enumerate(self.document.case.products)}
                self.inputs.show("demand", ((line.site or 1) - 1, line.period or 0), views.get(line.product))
            case Place.GUESSES:
                self.inputs.show(next(iter(pages_with_assumptions(self.document.case).values()), "plant"))
            case Place.WINDOWS:
                self.inputs.show("windows", (0, 2))
            case Place.VEHICLES:
                self.inputs.show("off the road", (0, line.period or 0))
            case Place.CHANGES | Place.REPRINTS:
                self.results.page(ChangesPage).turn_to(sheets=line.place is Place.REPRINTS)
                self._go_to_result(ChangesPage)
            case _:
                self._go_to_result(_RESULT_PAGES[line.place])

    def _go_to_result(self, kind: type[QWidget]) -> None:
        self.show_page(self.results.page(kind))
        self.navigation.focus_page()

    def _open_recent(self, path: Path) -> None:
        if not self.files.open(path):
            self.start_page.refresh()

    def _period_to_print(self) -> int | None:
        """From the summary of a plan for one month, it is all of that month."""
        if self.navigation.page is self.today and self.today.day is not None:
            return self.today.day.period
        months = {day and (day.year, day.month) for p in self.document.case.periods for day in (p.start, p.end)}
        whole = self.navigation.page is self.results.page(SummaryPage) and len(months) == 1 and None not in months
        return None if whole else self.results.period

    def _follow_selection(self) -> None:
        self.inputs.show_site(self.results.selection.site)

    def _show_problems(self) -> None:
        self.problems.go_to_first()
        self._say(self.tr("Mend the marked cells first. F8 goes to the next one."))

    def _show_result(self, result: SolveResult) -> None:
        """Someone who went on editing the inputs meanwhile is left where they are."""
        if self.statusBar().currentMessage() == self._hint:
            self.statusBar().clearMessage()
        page = self.navigation.page
        if result.plan is None or self.document.project.plan_outdated:
            return
        if isinstance(page, InputPage) and not page.table.view.is_editing():
            self.show_page(self.today if self.planner.repaired else self.results.page(SummaryPage))
            self.navigation.focus_page()
            self._fold_pages()
        elif page is self.today:
            self._fold_pages()

    def _show_hint(self, text: str) -> None:
        """It says how to get to a plan, so it stays until a run has ended."""
        self._hint = text
        self.statusBar().showMessage(text)

    def _say(self, text: str) -> None:
        self.statusBar().showMessage(text, _MESSAGE_MS)
