"""The main window's actions, menus and toolbar."""

from functools import partial
from importlib.metadata import version

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QToolButton

from freshroute.text.translation import tr
from freshroute.ui.inputs.pages import InputPage, InputPages
from freshroute.ui.inputs.problems_panel import ProblemsPanel
from freshroute.ui.inputs.tables.table import SheetTable
from freshroute.ui.look import formats, theme
from freshroute.ui.manual.window import ManualAction
from freshroute.ui.planning import Planner
from freshroute.ui.printing.commands import PrintActions
from freshroute.ui.project_files.commands import FileCommands
from freshroute.ui.project_files.recent_files import recent_files
from freshroute.ui.project_files.samples import samples
from freshroute.ui.roads.commands import RoadCommands
from freshroute.ui.shell.navigation import Navigation
from freshroute.ui.state.session import Session
from freshroute.ui.widgets.basics import PlainLabel, make_action, separator
from freshroute.ui.widgets.fitting import LabelFitter
from freshroute.ui.widgets.messages import inform

Keys = QKeySequence.StandardKey


class Menus(QObject):
    def __init__(
        self, window: QMainWindow, session: Session, files: FileCommands, inputs: InputPages, navigation: Navigation
    ) -> None:
        super().__init__(window)
        self._window, self._session, self._files = window, session, files
        self._inputs, self._navigation = inputs, navigation
        titles = (self.tr("&File"), self.tr("&Edit"), self.tr("&View"), self.tr("&Plan"), self.tr("&Help"))
        self.file, self.edit, self.view, self.plan, self.help = (window.menuBar().addMenu(title) for title in titles)
        self.toolbar = window.addToolBar(self.tr("Toolbar"))
        self._needing_a_project: list[QAction] = []
        self._case_name = PlainLabel(tone="muted")
        self._case_name.setContentsMargins(0, 3, 8, 0)
        window.menuBar().setCornerWidget(self._case_name)
        session.document.case_changed.connect(self._name_the_case)
        self._make_actions()

    def fill(self, planner: Planner, printing: PrintActions, problems: ProblemsPanel, roads: RoadCommands) -> None:
        self._fill_file_menu(printing)
        self.edit.addActions([self.undo, self.redo, separator(self)])
        self.edit.aboutToShow.connect(self._list_table_actions)
        self.edit.aboutToHide.connect(self._drop_table_actions, Qt.ConnectionType.QueuedConnection)
        steps = [
            make_action(self, self.tr("&Today"), "calendar-today", self._show_today, "Ctrl+1"),
            make_action(self, self.tr("&Next page"), "", partial(self._navigation.step, 1), "Ctrl+PgDown"),
            make_action(self, self.tr("&Previous page"), "", partial(self._navigation.step, -1), "Ctrl+PgUp"),
            make_action(self, self.tr("Switch between page and &list"), "", self._navigation.switch_focus, "F6"),
        ]
        self.view.addActions([self.start_page, separator(self), *steps, problems.next_action])
        self.plan.addActions([*planner.actions, separator(self), *roads.actions])
        self.help.addAction(ManualAction(self._window).action)
        self.help.addAction(make_action(self, self.tr("&About FreshRoute"), "information-outline", self._about))
        self._needing_a_project += [self.start_page, self.plan.menuAction(), self.view.menuAction(), *steps]
        self._fill_toolbar(planner, printing, roads)
        for menu in (self.file, self.edit, self.view, self.plan):
            menu.aboutToShow.connect(self._inputs.finish_editing)
            for action in menu.actions():
                action.installEventFilter(self)

    def show_state(self, *, start_page: bool) -> None:
        self.start_page.setChecked(start_page)
        self.toolbar.setVisible(self._session.is_open)
        for action in self._needing_a_project:
            action.setEnabled(self._session.is_open)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A shortcut leaves the focus in the cell being typed in, whose text the command must not miss."""
        if event.type() == QEvent.Type.Shortcut:
            self._inputs.finish_editing()
            return not self._session.is_open and watched in self.plan.actions()
        return False

    def _make_actions(self) -> None:
        files, action, stack = self._files, partial(make_action, self), self._session.document.undo_stack
        tip = self.tr("Set up your own factory")
        self.new = action(self.tr("&New…"), "file-plus-outline", files.new, Keys.New, tip=tip)
        tip = self.tr("Open a project, a case file or a case workbook")
        self.open = action(self.tr("&Open…"), "folder-open-outline", files.choose_and_open, Keys.Open, tip=tip)
        tip = self.tr("Start from your own workbook of customers, orders, products and vehicles")
        self.from_excel = action(
            self.tr("Import from &Excel…"), "file-excel-outline", files.choose_spreadsheet, tip=tip
        )
        self.ways_in = [self.new, self.from_excel, self.open]
        self.samples = [
            action(title, "factory", partial(files.open, path, sample=True), tip=tip) for title, tip, path in samples()
        ]
        self.save = action(self.tr("&Save"), "content-save-outline", files.save, Keys.Save)
        self.save_as = action(self.tr("Save &as…"), "", files.save_as, "Ctrl+Shift+S", "F12")
        self.undo, self.redo = (
            stack.createUndoAction(self, self.tr("&Undo")),
            stack.createRedoAction(self, self.tr("&Redo")),
        )
        for step, icon, keys in ((self.undo, "undo", ["Ctrl+Z"]), (self.redo, "redo", ["Ctrl+Y", "Ctrl+Shift+Z"])):
            step.setIcon(theme.icon(icon))
            step.setShortcuts([QKeySequence(key) for key in keys])
        stack.indexChanged.connect(self._describe_steps)
        self._describe_steps()
        self.start_page = QAction(theme.icon("home-outline"), self.tr("&Start"), self, checkable=True)
        self.start_page.setToolTip(self.tr("New case, samples and recent files"))

    def _fill_file_menu(self, printing: PrintActions) -> None:
        self.file.addActions([self.new, self.open])
        self.recent = self.file.addMenu(self.tr("Open &recent"))
        self.file.aboutToShow.connect(self._list_recent_files)
        self.file.addMenu(self.tr("Open a sa&mple")).addActions(self.samples)
        workbook = make_action(self, self.tr("Save the inputs as a &workbook…"), "", self._files.save_workbook)
        template = make_action(self, self.tr("Save an empty workbook to fill in…"), "", self._files.save_template)
        leave = make_action(self, self.tr("E&xit"), "", self._window.close, "Ctrl+Q")
        imports = list(self._inputs.imports.values())
        groups = (
            [self.save, self.save_as],
            [*imports, self.from_excel],
            [workbook, template],
            printing.actions,
            [leave],
        )
        for group in groups:
            self.file.addActions([separator(self), *group])
        self._needing_a_project += [self.save, self.save_as, workbook, *imports]

    def _fill_toolbar(self, planner: Planner, printing: PrintActions, roads: RoadCommands) -> None:
        bar = self.toolbar
        bar.setMovable(False)
        bar.setIconSize(QSize(20, 20))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addActions([self.start_page, self.open, self.save, separator(self), self.undo, self.redo, separator(self)])
        bar.addActions([self._inputs.imports["demand"], roads.roads, separator(self)])
        bar.addActions([*planner.toolbar_actions, separator(self)])
        bar.addAction(printing.route_sheets)
        buttons = {
            action: button for action in bar.actions() if isinstance(button := bar.widgetForAction(action), QToolButton)
        }
        for action, button in buttons.items():
            button.pressed.connect(self._inputs.finish_editing)
            if action in (self.undo, self.redo):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        daily = [planner.plan_action, printing.route_sheets, self._inputs.imports["demand"]]
        others = [roads.roads, planner.roll_action, self.start_page, planner.stop_action, self.open, self.save]
        LabelFitter(bar, [buttons[action] for action in (*daily, *others)])

    def _show_today(self) -> None:
        self._navigation.show_page(self._navigation.listed_pages[0])
        self._navigation.focus_page()

    def _name_the_case(self) -> None:
        self._case_name.setText(formats.shortened(self._session.document.case.name, 50))
        self._window.menuBar().adjustSize()

    def _describe_steps(self) -> None:
        """A step may be named after a customer, whose name must not be read as HTML."""
        stack = self._session.document.undo_stack
        self.undo.setToolTip(formats.tooltip(self.tr("Undo (Ctrl+Z)"), stack.undoText()))
        self.redo.setToolTip(formats.tooltip(self.tr("Redo (Ctrl+Y)"), stack.redoText()))

    def _list_recent_files(self) -> None:
        self.recent.clear()
        for path in recent_files():
            text = formats.menu_text(path.name)
            self.recent.addAction(make_action(self.recent, text, "", partial(self._files.open, path), tip=str(path)))
        self.recent.setEnabled(not self.recent.isEmpty())

    def _list_table_actions(self) -> None:
        page = self._navigation.page
        if isinstance(page, InputPage) and page.isVisible():
            self.edit.addActions(page.table.menu_actions())

    def _drop_table_actions(self) -> None:
        """Left in the menu, their shortcuts would also fire on other pages."""
        if not self.edit.isVisible():
            for action in self.edit.actions():
                if isinstance(action.parent(), SheetTable):
                    self.edit.removeAction(action)

    def _about(self) -> None:
        text = tr(
            "FreshRoute {version}\n\nPlans production, deliveries and truck routes for perishable "
            "goods, after the model of Shahrabi et al. (2022).\n\nRoads and addresses: © OpenStreetMap "
            "contributors, routed by Valhalla. Towns: GeoNames (CC BY 4.0). Borders and coasts: "
            "Natural Earth. Icons: Material Design Icons.",
            version=version("freshroute"),
        )
        inform(self._window, self.tr("About FreshRoute"), text)
