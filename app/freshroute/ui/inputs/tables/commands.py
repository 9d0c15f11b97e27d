"""What can be done to the selected cells of a table. Each command is one step that can be undone."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from freshroute.model.data.fields import Kind
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.editing.assumptions import with_assumption
from freshroute.model.editing.case_edits import insert_rows, remove_rows, reorder_rows
from freshroute.model.editing.new_case import new_rows
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.ui.inputs.sheets.sheet import Cell, InputSheet, RefusedCells
from freshroute.ui.inputs.tables.model import SheetModel
from freshroute.ui.inputs.tables.pasting import pasted, without_headings
from freshroute.ui.inputs.tables.view import SheetView
from freshroute.ui.jobs.job import Job
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.clipboard import block_html, block_text, put_on_clipboard, text_block
from freshroute.ui.widgets.progress_dialog import is_large, run_task

T = TypeVar("T")
KeepGoing = Callable[[int], bool]
_QUICK_CELLS = 500  # more than this are worked on off the window's thread


class SheetCommands(QObject):
    refused = Signal(InputError)

    def __init__(self, document: Document, model: SheetModel, view: SheetView, title: str) -> None:
        super().__init__(view)
        self._document, self._model, self._view, self._title = document, model, view, title

    def enter(self, position: int, column: int, text: str) -> bool:
        if position >= len(self._model.rows) and not text.strip():
            return True
        return self._write(self.tr("Edit {table}"), 1, lambda: {(self._model.sheet_row(position), column): text})

    def copy(self, *, with_headings: bool = False) -> bool:
        sheet, (rows, columns) = self._model.sheet, self._selected()
        if not rows:
            return False

        def block(keep_going: KeepGoing) -> tuple[str, str]:
            lines = [[sheet.typed(r, c) for c in columns] for n, r in enumerate(rows) if keep_going(n * len(columns))]
            is_text = [[_holds_text(sheet, row, column) for column in columns] for row in rows[: len(lines)]]
            if with_headings:
                lines.insert(0, [sheet.headings[column].text for column in columns])
                is_text.insert(0, [True] * len(columns))
                if sheet.names_in_header:
                    names = ["", *(sheet.row_names[row] for row in rows)]
                    lines = [[name, *line] for name, line in zip(names, lines, strict=False)]
                    is_text = [[True, *line] for line in is_text]
            return block_text(lines), block_html(lines, is_text) if any(map(any, is_text)) else ""

        if (forms := self._worked_out(self.tr("Copying…"), len(rows) * len(columns), block)) is None:
            return False
        put_on_clipboard(*forms)
        return True

    def cut(self) -> None:
        if self.copy():
            self.clear()

    def clear(self) -> None:
        blocks = self._selected_blocks()
        self._write(
            self.tr("Clear cells in {table}"),
            sum(len(rows) * len(columns) for rows, columns in blocks),
            lambda: {(row, column): "" for rows, columns in blocks for row in rows for column in columns},
        )

    def paste(self) -> None:
        sheet, text, (positions, columns) = self._model.sheet, QApplication.clipboard().text(), self._view.selected()
        if not positions or not text:
            return
        top, left = positions[0], columns[0]
        room = len(self._model.rows) + (MOST_ROWS[sheet.table] - len(sheet.row_names) if sheet.grows else 0)
        rows = [self._model.sheet_row(position) for position in range(top, room)]
        whole = len(self._view.selected_blocks()) == 1
        height = max(1, sum(position < len(self._model.rows) for position in positions))
        corner = [top, left]

        def texts() -> Mapping[Cell, str]:
            block = without_headings(sheet, text_block(text), rows, left)
            cells = pasted(block, rows, range(left, len(sheet.headings)), (height, len(columns)) if whole else (1, 1))
            last_row, last_column = next(reversed(cells))
            corner[:] = top + rows.index(last_row), last_column
            return cells

        size = max(text.count("\t") + text.count("\n"), height * len(columns))
        if self._write(self.tr("Paste into {table}"), size, texts):
            self._view.select_block(top, left, *corner)

    def fill_down(self) -> None:
        """From the top row of the selection or, with one row selected, from the row above."""
        sheet, (rows, columns) = self._model.sheet, self._selected()
        if len(rows) == 1 and (position := self._model.rows.index(rows[0])) > 0:
            rows.insert(0, self._model.rows[position - 1])
        self._write(
            self.tr("Fill down in {table}"),
            len(rows) * len(columns),
            lambda: {(row, c): sheet.typed(rows[0], c) for row in rows[1:] for c in columns if sheet.field(rows[0], c)},
        )

    def fill_right(self) -> None:
        sheet, (rows, columns) = self._model.sheet, self._selected()
        if len(columns) == 1 and columns[0] > 0:
            columns.insert(0, columns[0] - 1)
        self._write(
            self.tr("Fill right in {table}"),
            len(rows) * len(columns),
            lambda: {
                (r, c): sheet.typed(r, columns[0]) for r in rows for c in columns[1:] if sheet.field(r, columns[0])
            },
        )

    def insert_rows(self) -> None:
        """As many as are selected, above the selection."""
        table, positions = self._model.sheet.table, self._view.selected()[0] or [len(self._model.rows)]
        row = self._model.sheet_row(positions[0])
        records = new_rows(self._document.case, table, row, len(positions))
        if self._move_rows(
            self.tr("Insert rows in {table}"), lambda project: insert_rows(project, table, records, row)
        ):
            self._view.select_block(positions[0], 0)

    def delete_rows(self) -> None:
        table, rows = self._model.sheet.table, self._selected()[0]
        if rows:
            top = self._view.selected()[0][0]
            self._move_rows(self.tr("Delete rows from {table}"), lambda project: remove_rows(project, table, rows))
            self._view.select_block(top, 0)

    def sort(self, *, descending: bool) -> None:
        """By the current column, with empty cells last. The rows move on every page."""
        sheet, column = self._model.sheet, max(0, self._view.currentIndex().column())
        if not sheet.headings:
            return
        keys = [sheet.sort_key(row, column) for row in range(len(sheet.row_names))]
        filled = [row for row, key in enumerate(keys) if key not in (None, "")]
        order = sorted(filled, key=lambda row: _naturally(keys[row]), reverse=descending)
        order += [row for row, key in enumerate(keys) if key in (None, "")]
        if order != sorted(order):
            self._move_rows(self.tr("Sort {table}"), lambda project: reorder_rows(project, sheet.table, order))

    def assumption_sources(self) -> list[tuple[str, str]]:
        sheet, (rows, columns) = self._model.sheet, self._selected()
        cells = ((row, column) for row in (rows if sheet.fills_width else rows[:1]) for column in columns)
        return list(dict.fromkeys(filter(None, (sheet.source(*cell) for cell in cells))))

    def mark_assumed(self, assumed: bool) -> None:
        case = self._document.case
        for table, field in self.assumption_sources():
            case = with_assumption(case, table, field, assumed)
        self._apply(self.tr("Mark assumptions in {table}"), 1, lambda project, _: replace(project, case=case))

    def _selected(self) -> tuple[list[int], list[int]]:
        """The sheet's rows, without the empty one, and the columns."""
        positions, columns = self._view.selected()
        return [self._model.rows[position] for position in positions if position < len(self._model.rows)], columns

    def _selected_blocks(self) -> list[tuple[Sequence[int], range]]:
        return [(self._model.rows[rows.start : rows.stop], columns) for rows, columns in self._view.selected_blocks()]

    def _move_rows(self, description: str, edit: Callable[[Project], Project]) -> bool:
        # Rows and columns of the distances move too, which is far quicker for each cell than reading its text.
        case = self._document.case
        size = len(case.sites) ** 2 // 100 if case.distances or case.travel_hours else 1
        size += _QUICK_CELLS * is_large(case)  # so do the demand and the plan
        return self._apply(description, size, lambda project, _keep_going: edit(project))

    def _write(self, description: str, size: int, texts: Callable[[], Mapping[Cell, str]]) -> bool:
        sheet = self._model.sheet
        return self._apply(
            description, size, lambda project, keep_going: sheet.with_texts(project, texts(), keep_going)
        )

    def _apply(self, description: str, size: int, edit: Callable[[Project, KeepGoing], Project]) -> bool:
        project, title = self._document.project, description.format(table=self._title)

        def attempt(keep_going: KeepGoing) -> Project | InputError:
            try:
                return edit(project, keep_going)
            except InputError as error:
                return error

        outcome = self._worked_out(title, size, attempt)
        if isinstance(outcome, Project) and project is not self._document.project:  # a plan arrived meanwhile
            return self._apply(description, size, edit)
        if isinstance(outcome, Project):
            self._document.edit(title, outcome)
        elif outcome is not None:
            if isinstance(outcome, RefusedCells) and outcome.cell[0] in self._model.rows:
                self._view.select_block(self._model.rows.index(outcome.cell[0]), outcome.cell[1])
            self.refused.emit(outcome)
        return isinstance(outcome, Project)

    def _worked_out(self, title: str, size: int, work: Callable[[KeepGoing], T]) -> T | None:
        if size <= _QUICK_CELLS:
            return work(lambda _done: True)

        def task(job: Job) -> T:
            def keep_going(done: int) -> bool:
                job.report(done / size)
                return not job.cancelled()

            return work(keep_going)

        return run_task(self._view, title, task)


def _holds_text(sheet: InputSheet, row: int, column: int) -> bool:
    field = sheet.field(row, column)
    if field is None:
        return not isinstance(sheet.value(row, column), int | float)
    return field.kind in (Kind.TEXT, Kind.FUZZY, Kind.NAMES, Kind.DATES)


def _naturally(key: Any) -> Any:
    """Shop 2 comes before Shop 10."""
    if not isinstance(key, str):
        return key
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d{1,18})", key.casefold()))]
