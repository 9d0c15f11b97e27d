"""Commands for a whole table of distances or travel times."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from freshroute.model.data.case import Case, Matrix
from freshroute.model.data.site_tables import estimated, gaps_filled, mirrored, with_table
from freshroute.ui.inputs.tables.table import SheetTable
from freshroute.ui.look import theme
from freshroute.ui.widgets.basics import make_action
from freshroute.ui.widgets.progress_dialog import run_task


class SiteTableTools(QObject):
    def __init__(self, table: SheetTable, name: str) -> None:
        super().__init__(table)
        self._table, self._name = table, name
        estimate = self._menu(
            self.tr("Estimate from coordinates") if name == "distances" else self.tr("Estimate from distances"),
            "vector-line",
            {
                self.tr("Estimate the empty cells"): lambda case, old: gaps_filled(old, estimated(case, name)),
                self.tr("Remove the table and estimate every cell"): lambda _case, _old: None,
            },
        )
        mirror = self._menu(
            self.tr("Mirror"),
            "swap-horizontal",
            {
                self.tr("Copy the upper half to the lower"): lambda _, old: mirrored(old, from_upper=True),
                self.tr("Copy the lower half to the upper"): lambda _, old: mirrored(old, from_upper=False),
            },
        )
        self.actions = [estimate, mirror]
        table.document.case_changed.connect(self._enable)
        self._enable()

    def _menu(self, title: str, icon: str, edits: dict[str, Callable[[Case, Matrix], Matrix | None]]) -> QAction:
        menu = QMenu(title, self._table)
        menu.setIcon(theme.icon(icon))
        for text, edit in edits.items():
            menu.addAction(make_action(menu, text, "", partial(self._change, text, edit)))
        return menu.menuAction()

    def _change(self, description: str, edit: Callable[[Case, Matrix], Matrix | None]) -> None:
        case, name = self._table.document.case, self._name
        edited = run_task(self._table, description, lambda _: with_table(case, name, edit(case, getattr(case, name))))
        if edited is not None:
            self._table.document.edit_case(description, edited)

    def _enable(self) -> None:
        for action in self.actions:
            action.setEnabled(getattr(self._table.document.case, self._name) is not None)
