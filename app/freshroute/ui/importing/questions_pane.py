"""The questions that must be answered before importing, and the notes on what was read."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QLabel, QMenu, QPushButton, QScrollArea, QToolButton, QWidget

from freshroute.files.importing.readers.grid import Sheet, column_letter
from freshroute.files.importing.reading import Answer, Question
from freshroute.text.cells import text_of
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import Gap, Stretch, hbox, vbox

_MOST_QUESTIONS = 30
_MOST_BUTTONS = 3
_MOST_ROWS = 4
_INDENT = 30


class QuestionsPane(QScrollArea):
    chosen = Signal(object)  # ImportChoices
    pointed_at = Signal(object)  # Place

    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setAccessibleName(self.tr("Questions and notes"))

    def show_findings(
        self, questions: Sequence[Question], notes: Sequence[str], warnings: Sequence[str], sheets: Sequence[Sheet]
    ) -> None:
        page = QWidget()
        lines = vbox(on=page, spacing=4)
        for question in questions[:_MOST_QUESTIONS]:
            lines.addLayout(self._question_line(question))
            for text in _rows_in_question(question, sheets):
                lines.addLayout(hbox(Gap(_INDENT), Stretch(PlainLabel(text, "muted", wrap=True))))
        if len(questions) > _MOST_QUESTIONS:
            lines.addLayout(self._line(self.tr("More questions follow these."), "help-circle", "error"))
        for warning in warnings:
            lines.addLayout(self._line(warning, "alert-outline", "warning"))
        for note in notes:
            lines.addLayout(self._line(note, "information-outline", "accent"))
        if not (questions or warnings or notes):
            lines.addLayout(self._line(self.tr("Everything in the file was understood."), "check-circle", "good"))
        lines.addStretch()
        if (old := self.takeWidget()) is not None:
            old.deleteLater()  # one of its buttons is still being clicked
        self.setWidget(page)

    def _line(self, text: str, icon: str, tone: theme.Tone) -> QHBoxLayout:
        mark, label = QLabel(), PlainLabel(text, wrap=True)
        mark.setPixmap(theme.icon(icon, tone).pixmap(18))
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        return hbox(mark, Stretch(label))

    def _question_line(self, question: Question) -> QHBoxLayout:
        place, answers = question.place, question.answers
        line = self._line(question.cause[:1].upper() + question.cause[1:], "help-circle", "error")
        if place:
            cell = "" if place.row is None else f" {column_letter(place.column or 0)}{place.row + 1}"
            link = QToolButton()
            link.setText(formats.menu_text(formats.isolated(formats.shortened(place.sheet, 20)) + cell))
            link.setToolTip(self.tr("Show this in the file"))
            link.clicked.connect(lambda: self.pointed_at.emit(place))
            line.insertWidget(1, link)
        shown = len(answers) if len(answers) <= _MOST_BUTTONS + 1 else _MOST_BUTTONS
        for answer in answers[:shown]:
            self._button(line, answer.label).clicked.connect(lambda _checked=False, a=answer: self._answer(a))
        if answers[shown:]:
            more = self._button(line, self.tr("Other"))
            menu = QMenu(more)
            for answer in answers[shown:]:
                menu.addAction(formats.menu_text(answer.label), partial(self._answer, answer))
            more.setMenu(menu)
        return line

    def _button(self, line: QHBoxLayout, text: str) -> QPushButton:
        button = QPushButton(formats.menu_text(formats.shortened(text, 45)))
        button.setAutoDefault(False)
        line.addWidget(button)
        return button

    def _answer(self, answer: Answer) -> None:
        choices, prompt = None if answer.typed else answer.choices, answer.prompt
        while choices is None and answer.typed:
            text, is_given = QInputDialog.getText(self, answer.label.rstrip("…"), prompt)
            if not is_given:
                return
            choices, prompt = answer.typed(text), answer.prompt + "\n" + self.tr("Type a number such as 12 or 1/12.")
        self.chosen.emit(choices)


def _rows_in_question(question: Question, sheets: Sequence[Sheet]) -> Iterator[str]:
    """They may lie thousands of rows apart in the file."""
    for sheet in (sheet for sheet in sheets if question.place and sheet.name == question.place.sheet):
        for row in question.rows[:_MOST_ROWS]:
            cells = (
                formats.shortened(" ".join(text_of(cell).split()), 30) for cell in sheet.rows[row][:20] if cell != ""
            )
            yield tr("Row {row}:  {choices}", row=row + 1, choices="  |  ".join(map(formats.isolated, cells)))
