"""One summary of the case that a workbook gives: what each sheet holds, what was guessed and what is in doubt."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from freshroute.files.importing.attempts import Attempt
from freshroute.files.importing.choices import IGNORE, ImportChoices, Subject
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.workbook.whole_case import WorkbookAttempt, WorkbookChoices
from freshroute.model.data.calendar import step_of
from freshroute.text.folding import counted
from freshroute.text.translation import tr
from freshroute.ui.importing.dialog import read_file
from freshroute.ui.importing.labels import answers_given, holds_labels
from freshroute.ui.importing.questions_pane import QuestionsPane
from freshroute.ui.importing.source_pane import SourcePane
from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.basics import PlainLabel, dialog_buttons, heading
from freshroute.ui.widgets.fitting import size_for_screen
from freshroute.ui.widgets.layouts import FLUSH, Stretch, hbox, panel, split_down, vbox

_ROWS_IN_VIEW = 8


class WorkbookDialog(QDialog):
    def __init__(self, parent: QWidget | None, attempt: WorkbookAttempt) -> None:
        super().__init__(parent)
        self.attempt = attempt
        self.setWindowTitle(tr("A case from {path}", path=attempt.path.name))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.sheets, self.holds = QTableWidget(len(attempt.sheets), 3), list[QComboBox]()
        self.questions, self.summary = QuestionsPane(), PlainLabel(wrap=True)
        self.source: SourcePane | None = None
        self._source_box = vbox(margins=FLUSH)
        self._set_up_sheets()
        buttons = dialog_buttons(self, "Cancel")
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.import_button = buttons.addButton(self.tr("&Make the case"), QDialogButtonBox.ButtonRole.AcceptRole)
        hint = PlainLabel(self.tr("Click the top of a column to say what it holds."), "muted")
        source = panel(
            vbox(hbox(heading(self.tr("In the file")), Stretch(hint)), Stretch(self._source_box)), (0, 4, 0, 0)
        )
        panes = split_down(source, self.questions, (1500, 1000))
        vbox(self.sheets, Stretch(panes), hbox(Stretch(self.summary), buttons), on=self)
        self.import_button.setDefault(True)
        self.questions.chosen.connect(lambda choices: self._answer(self.attempt.questions[0][0], choices))
        self.questions.pointed_at.connect(self._reveal)
        size_for_screen(self, 1100, 760)
        self._show()
        self.import_button.setFocus()

    def choose(self, choices: WorkbookChoices) -> None:
        self.attempt = read_file(self, self.attempt.path, partial(self.attempt.again, choices)) or self.attempt
        self._show()

    def _answer(self, part: Subject, choices: ImportChoices) -> None:
        self.choose(self.attempt.choices.with_part(part, choices))

    def _set_up_sheets(self) -> None:
        table = self.sheets
        table.setAccessibleName(self.tr("Sheets"))
        table.setHorizontalHeaderLabels([self.tr("Sheet"), self.tr("Holds"), self.tr("Understood as")])
        table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        table.verticalHeader().hide()
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        table.setTabKeyNavigation(False)
        for row, sheet in enumerate(self.attempt.sheets):
            box = QComboBox()
            box.setAccessibleName(tr("What {sheet} holds", sheet=sheet.name))
            for kind, label in holds_labels().items():
                box.addItem(label, kind)
            box.activated.connect(partial(self._change_holds, row))
            self.holds.append(box)
            table.setItem(row, 0, QTableWidgetItem(formats.shortened(sheet.name)))
            table.setCellWidget(row, 1, box)
        table.setColumnWidth(0, max(140, table.sizeHintForColumn(0) + 20))
        table.setColumnWidth(1, self.holds[0].sizeHint().width() + 10)
        table.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)
        rows = table.rowHeight(0) * min(_ROWS_IN_VIEW, table.rowCount())
        table.setFixedHeight(rows + table.horizontalHeader().sizeHint().height() + 2 * table.frameWidth())
        table.currentCellChanged.connect(self._show_source)

    def _change_holds(self, row: int, _position: int) -> None:
        self.choose(self.attempt.choices.with_sheet(self.attempt.sheets[row].name, self.holds[row].currentData()))

    def _show(self) -> None:
        attempt, asked = self.attempt, self.attempt.questions
        for row, sheet in enumerate(attempt.sheets):
            self.holds[row].setCurrentIndex(self.holds[row].findData(attempt.holds[sheet.name]))
            text, tone = self._outcome(sheet.name)
            self.sheets.setItem(row, 2, item := QTableWidgetItem(text))
            item.setToolTip(formats.tooltip(text))
            if tone:
                item.setForeground(theme.colour(tone))
        # An answer is the choices of one part, so the questions come part by part.
        questions = [question for part, question in asked if part == asked[0][0]]
        given = filter(None, (answers_given(choices) for choices in attempt.choices.parts.values()))
        self.questions.show_findings(questions, [*given, *attempt.notes], attempt.warnings, attempt.sheets)
        self.import_button.setEnabled(not asked)
        with QSignalBlocker(self.sheets):
            self.sheets.setCurrentCell(max(0, self.sheets.currentRow()), 0)
        self._show_source()
        if asked:
            self.summary.say(self.tr("Answer the questions above, or mend the file and open it again."), "error")
            if place := questions[0].place:
                self._reveal(place)
        else:
            periods = attempt.case.periods
            count = counted(len(periods), step_of(periods[0]) or "period")
            self.summary.say(
                tr(
                    "The case has {count}, from {period} to {last}.",
                    count=count,
                    period=periods[0].name,
                    last=periods[-1].name,
                )
            )

    def _parts_on(self, name: str) -> list[Attempt]:
        return [each for each in self.attempt.parts.values() if any(sheet.name == name for sheet in each.sheets)]

    def _outcome(self, name: str) -> tuple[str, theme.Tone | None]:
        readings = [each.reading for each in self._parts_on(name)]
        if any(reading.questions for reading in readings):
            return self.tr("There is a question about it."), "error"
        if used := [each.summary for each in readings if any(table.sheet.name == name for table in each.tables)]:
            return " ".join(used), None
        is_waiting = self.attempt.holds[name] != IGNORE and not readings
        return self.tr("Waits for the answers below.") if is_waiting else self.tr("Left out."), "muted"

    def _show_source(self) -> None:
        attempt = self.attempt
        sheet = attempt.sheets[self.sheets.currentRow()]
        parts = sorted(
            self._parts_on(sheet.name),
            key=lambda each: (not each.reading.questions, each.subject != attempt.holds[sheet.name]),
        )
        unread = Attempt("demand", attempt.case, attempt.path, [sheet], Reading(attempt.case, ImportChoices()))
        shown = replace(parts[0], sheets=[sheet]) if parts else unread
        if self.source is not None:
            self.source.hide()
            self.source.deleteLater()  # one of its menus may still be open
        self.source = SourcePane(shown)
        self.source.view.horizontalHeader().setEnabled(bool(parts))
        if parts:
            self.source.chosen.connect(partial(self._answer, shown.subject))
        self._source_box.addWidget(self.source)

    def _reveal(self, place: Place) -> None:
        names = [sheet.name for sheet in self.attempt.sheets]
        self.sheets.setCurrentCell(names.index(place.sheet) if place.sheet in names else 0, 0)
        if self.source is not None:
            self.source.reveal(place)
