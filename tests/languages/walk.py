"""Shows what a user sees, and writes down every text. It runs in its own process, whose language is fixed at the start.

python -m tests.languages.walk FOLDER
"""

import contextlib
import io
import json
import re
import sys
from dataclasses import replace
from datetime import date
from pathlib import Path

from openpyxl import load_workbook
from PySide6.QtCore import QLocale, QModelIndex, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QGraphicsScene,
    QGraphicsTextItem,
    QGraphicsView,
    QLabel,
    QLineEdit,
    QTabBar,
    QTableView,
    QWidget,
)

from freshroute import InputError, export_plan, save_case, save_plan
from freshroute.analysis.no_plan.checks.quick import quick_reasons
from freshroute.cli import main
from freshroute.files.importing import import_demand
from freshroute.model.data.project import Project
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.validation.mistakes import require_valid
from freshroute.reports.route_sheets.document import RouteSheets
from freshroute.reports.sheet_choice import SheetChoice, SheetKind
from freshroute.text.languages import PROGRAM_LANGUAGE
from freshroute.ui.inputs.new_case_dialog import NewCaseDialog
from freshroute.ui.maps.view import MapView
from freshroute.ui.printing.route_sheets_dialog import RouteSheetsDialog
from freshroute.ui.shell.self_test import WindowTest
from freshroute.ui.state import days
from tests.dairy_days import DAIRY, PLAN

_ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)
# Its vans are too small for the plan, so that broken rules are shown too.
CASE = replace(
    DAIRY,
    plant=replace(DAIRY.plant, name="Works"),
    customers=(replace(DAIRY.customers[0], as_ordered=True), *DAIRY.customers[1:]),
    trucks=(replace(DAIRY.trucks[0], capacity=30), DAIRY.trucks[1]),
)


def texts_in(root):
    for action in root.findChildren(QAction):
        if not isinstance(action.parent(), QGraphicsScene):  # pyqtgraph's own menu, which is switched off
            yield from (action.text(), action.statusTip(), action.toolTip())
    for widget in (root, *root.findChildren(QWidget)):
        yield from (widget.windowTitle(), widget.toolTip(), widget.accessibleName())
        match widget:
            case QLabel() | QAbstractButton():
                yield widget.text()
            case QLineEdit():
                yield widget.placeholderText()
            case QTabBar():
                yield from map(widget.tabText, range(widget.count()))
            case QComboBox():
                yield from map(widget.itemText, range(widget.count()))
            case QGraphicsView():
                yield from (item.toPlainText() for item in widget.items() if isinstance(item, QGraphicsTextItem))
            case QAbstractItemView() if model := widget.model():
                is_table = isinstance(widget, QTableView)
                for column in range(model.columnCount(QModelIndex()) if is_table else widget.inherits("QListView")):
                    yield from (model.headerData(column, Qt.Orientation.Horizontal, role) for role in _ROLES)
                    for row in range(min(40, model.rowCount(QModelIndex()))):
                        yield from (model.index(row, column).data(role) for role in _ROLES)
                for row in range(min(40, model.rowCount(QModelIndex())) * is_table):
                    yield model.headerData(row, Qt.Orientation.Vertical, _ROLES[0])


def window_texts(folder):
    project = Project(case=CASE, plan=PLAN)
    MapView._reload = lambda *_arguments, **_options: None  # a browser is slow to start; its page is read below
    days.today = lambda: date(2027, 3, 1)
    with WindowTest(project, folder, folder) as test:
        window = test.window
        for page in window.navigation.listed_pages:
            window.show_page(page)
            for tabs in page.findChildren(QTabBar):
                for index in range(tabs.count()):
                    tabs.setCurrentIndex(index)
                    QApplication.processEvents()
            QApplication.processEvents()
        test.check_pages()  # raises what Qt has swallowed
        NewCaseDialog(window)
        RouteSheetsDialog(window, project, window.document.evaluation, 0).language.clear()
        return list(texts_in(window))


def sheet_texts():
    sheets = RouteSheets(
        case=CASE, evaluation=evaluate(CASE, PLAN), periods=range(4), choice=SheetChoice(kinds=tuple(SheetKind))
    )
    return [line.layout.text() for page in sheets.lay_out(lambda _: None) for line in page.lines]


def report_texts(folder):
    export_plan(CASE, PLAN, folder / "plan.xlsx")
    for sheet in load_workbook(folder / "plan.xlsx"):
        yield from (sheet.title, *(cell for row in sheet.values for cell in row))
    export_plan(CASE, PLAN, folder / "map.html")
    drawn = json.loads(re.search(r'id="plan">(.*?)</script>', (folder / "map.html").read_text("utf-8"))[1])
    trip = drawn["periods"][0]["trips"][0]
    yield from (drawn["periodLabel"], *drawn["sites"][0]["details"], *trip["pauses"], trip["stops"][0][1])
    yield from (trip[key] for key in ("title", "size", "times", "truck"))


def message_texts(folder):
    with contextlib.redirect_stdout(printed := io.StringIO()):
        main(["check", str(folder / "case.xlsx"), str(folder / "plan.json")])
    yield printed.getvalue()
    for reason in quick_reasons(replace(CASE, trucks=(replace(CASE.trucks[1], capacity=5),))):
        yield from (reason.sentence, reason.fix)
    (folder / "1.csv").write_text("Customer,Product,Date,Quantity\nMill,Milk,2027-03-01,?\n7,Milk,1.3.27,5", "utf-8")
    for attempt in (lambda: require_valid(replace(CASE, trucks=())), lambda: import_demand(CASE, folder / "1.csv")):
        try:
            attempt()
        except InputError as error:
            yield from (problem.message for problem in error.problems)


if __name__ == "__main__":
    out = Path(sys.argv[1])
    QLocale.setDefault(QLocale(PROGRAM_LANGUAGE.code))
    save_case(CASE, out / "case.xlsx")
    save_case(CASE, out / "case.json")
    save_plan(CASE, PLAN, out / "plan.json")
    seen = {
        "window": window_texts(out),
        "sheets": sheet_texts(),
        "reports": report_texts(out),
        "messages": message_texts(out),
    }
    texts = {part: sorted({text for text in found if isinstance(text, str)}) for part, found in seen.items()}
    (out / "seen.json").write_text(json.dumps(texts), "utf-8")
