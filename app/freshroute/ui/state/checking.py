"""The mistakes and doubtful values in the inputs, looked for off the window's thread when the case is large."""

from PySide6.QtCore import QObject, Signal

from freshroute.model.data.case import Case
from freshroute.model.validation.input_checks import doubts, mistakes
from freshroute.ui.jobs.runner import JobRunner
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.progress_dialog import is_large


class Checking(QObject):
    finished = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self._runner = document, JobRunner(self, "checking")
        self._begun: Case | None = None
        self._runner.finished.connect(lambda found: document.keep_checks(*found))
        self._runner.finished.connect(self.finished)
        self._runner.failed.connect(self.finished)  # whoever asks then meets the error itself

    @classmethod
    def of(cls, document: Document) -> "Checking":
        return document.findChild(cls) or cls(document)

    def prepare(self) -> bool:
        """Whether the document's `problems` and `doubts` can be had without a wait. If not, `finished` follows."""
        case = self._document.case
        if self._document.is_checked or not is_large(case):
            return True
        if case is not self._begun:
            self._begun = case
            self._runner.start(lambda _: (case, tuple(mistakes(case)), tuple(doubts(case))))
        return not self._runner.running
