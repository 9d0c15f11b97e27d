"""Shows a file beside what was understood of it. Nothing changes until Import is pressed."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QHBoxLayout, QLabel, QSpinBox, QSplitter, QWidget

from freshroute.files.importing.attempts import Attempt
from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.readers.grid import MOST_ROWS, Report
from freshroute.model.editing.next_month.estimated_demand import has_estimates
from freshroute.text.translation import tr
from freshroute.ui.importing.labels import answers_given, title_of
from freshroute.ui.importing.questions_pane import QuestionsPane
from freshroute.ui.importing.result_pane import ResultPane
from freshroute.ui.importing.source_pane import SourcePane
from freshroute.ui.look import formats
from freshroute.ui.widgets.basics import PlainLabel, dialog_buttons, heading
from freshroute.ui.widgets.fitting import size_for_screen
from freshroute.ui.widgets.layouts import Gap, Stretch, add_to, hbox, panel, split_across, split_down, vbox
from freshroute.ui.widgets.progress_dialog import run_task

T = TypeVar("T")


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget | None, attempt: Attempt) -> None:
        super().__init__(parent)
        self.attempt = attempt
        self.setWindowTitle(f"{title_of(attempt.subject)} – {attempt.path.name}")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.sheet, self.header_row, self.product, self.mode = QComboBox(), QSpinBox(), QComboBox(), QComboBox()
        self.source, self.result_pane, self.questions = SourcePane(attempt), ResultPane(), QuestionsPane()
        self.summary = PlainLabel(wrap=True)
        self._labels: dict[QWidget, QLabel] = {}
        vbox(self._options(), Stretch(self._panes()), self._footer(), on=self)
        self.import_button.setDefault(True)  # counts only once the button is in the dialog
        for pane in (self.source, self.result_pane, self.questions):
            pane.chosen.connect(self.choose)
        self.questions.pointed_at.connect(self.source.reveal)
        size_for_screen(self, 1280, 760)
        self._show()
        if self.import_button.isEnabled():
            self.import_button.setFocus()  # or it goes to the header row, which keeps Enter for itself

    def choose(self, choices: ImportChoices) -> None:
        before = self.attempt
        if choices != before.reading.choices:
            self.attempt = read_file(self, before.path, partial(before.again, choices)) or before
            self._show()

    def _change(self, **changes: Any) -> None:
        self.choose(replace(self.attempt.reading.choices, **changes))

    def _options(self) -> QHBoxLayout:
        row = QHBoxLayout()
        boxes = {
            self.tr("&Sheet:"): self.sheet,
            self.tr("&Header row:"): self.header_row,
            self.tr("&Product:"): self.product,
            self.tr("Present &demand:"): self.mode,
        }
        for text, box in boxes.items():
            self._labels[box] = label = QLabel(text)
            label.setBuddy(box)
            add_to(row, label, box, Gap(12))
        row.addStretch()
        self.header_row.setRange(-1, MOST_ROWS)
        self.header_row.setSpecialValueText(self.tr("Automatic"))
        self.header_row.setToolTip(self.tr("0 for a table without a header"))
        self.header_row.setKeyboardTracking(False)
        self.header_row.valueChanged.connect(lambda number: self._change(header_row=None if number < 0 else number))
        self.sheet.activated.connect(self._change_sheet)
        self.product.activated.connect(lambda: self._change(product=self.product.currentData()))
        self.mode.activated.connect(lambda: self._change(mode=self.mode.currentData()))
        return row

    def _change_sheet(self, position: int) -> None:
        if position <= len(self.attempt.sheets):
            self._change(sheets=(self.sheet.currentData(),) if position else ())

    def _panes(self) -> QSplitter:
        hint = self.tr("Click the top of a column to say what it holds.")
        source = _titled(self.tr("In the file"), hint, self.source)
        result = _titled(self.tr("Understood as"), "", self.result_pane)
        return split_down(split_across(source, result, (1000, 1000)), self.questions, (2200, 1000))

    def _footer(self) -> QHBoxLayout:
        buttons = dialog_buttons(self, "Cancel")
        self.import_button = buttons.addButton(self.tr("&Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.forget_button = buttons.addButton(self.tr("&Forget my choices"), QDialogButtonBox.ButtonRole.ResetRole)
        self.forget_button.clicked.connect(lambda: self.choose(ImportChoices()))
        for button in (self.forget_button, buttons.button(QDialogButtonBox.StandardButton.Cancel)):
            button.setAutoDefault(False)  # or Enter would cancel once the questions have been answered
        return hbox(Stretch(self.summary), buttons)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter after typing a header row shows its effect; it must not import what nobody has seen."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not self.header_row.hasFocus():
            super().keyPressEvent(event)

    def _show(self) -> None:
        attempt, reading = self.attempt, self.attempt.reading
        self._show_options()
        self.source.show_attempt(attempt)
        self.result_pane.show_attempt(attempt)
        notes = list(filter(None, [answers_given(reading.choices), *reading.notes]))
        self.questions.show_findings(reading.questions, notes, reading.warnings, attempt.sheets)
        self.import_button.setEnabled(not reading.questions)
        self.forget_button.setEnabled(reading.choices != ImportChoices())
        if reading.questions:
            self.summary.say(self.tr("Answer the questions above, or mend the file and import it again."), "error")
            if place := reading.questions[0].place:
                self.source.reveal(place)
        else:
            self.summary.say(reading.summary)

    def _show_options(self) -> None:
        reading, choices = self.attempt.reading, self.attempt.reading.choices
        sheets = [(self.tr("Automatic"), ""), *((sheet.name, sheet.name) for sheet in self.attempt.sheets)]
        chosen = ", ".join(choices.sheets)
        self._fill(self.sheet, sheets + [(chosen, chosen)] * (len(choices.sheets) > 1), chosen, len(sheets) > 2)
        products: list[tuple[str, str | None]] = [(product, product) for product in reading.products]
        if reading.case.other_products:
            products.insert(0, (self.tr("As the file says"), None))
        self._fill(self.product, products, choices.product, len(products) > 1)
        modes = [
            (self.tr("Replace where the file has figures"), "replace"),
            (self.tr("Replace all of it"), "replace-all"),
            (self.tr("Add the file to it"), "add"),
        ]
        if choices.mode == "replace-estimates" or has_estimates(self.attempt.case):
            modes.insert(1, (self.tr("Replace, and clear all estimates"), "replace-estimates"))
        self._fill(self.mode, modes, choices.mode, self.attempt.subject == "demand")
        with QSignalBlocker(self.header_row):
            self.header_row.setValue(-1 if choices.header_row is None else choices.header_row)

    def _fill(self, box: QComboBox, items: Iterable[tuple[str, str | None]], current: str | None, shown: bool) -> None:
        box.clear()
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        for text, value in items:
            box.addItem(formats.shortened(text), value)
        box.setCurrentIndex(next((at for at in range(box.count()) if box.itemData(at) == current), -1))
        box.setVisible(shown)
        self._labels[box].setVisible(shown)


def _titled(title: str, hint: str, body: QWidget) -> QWidget:
    return panel(vbox(hbox(heading(title), Stretch(PlainLabel(hint, "muted"))), Stretch(body)), (0, 4, 0, 0))


def read_file(parent: QWidget, path: Path, step: Callable[[Report], T]) -> T | None:
    """None if the user cancelled, or has been told why the file cannot be read."""
    return run_task(parent, tr("Reading {path}", path=path.name), lambda job: step(job.report_or_abort))
