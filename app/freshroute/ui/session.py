"""Where the open project came from, and whether it has unsaved changes."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from freshroute.model.project import Project
from freshroute.ui.document import Document


@dataclass(frozen=True, slots=True)
class Origin:
    """`path` is None for a sample or a new case. Only a project file has a `stamp`, and only it is saved over."""

    path: Path | None = None
    stamp: str | None = None


class Session(QObject):
    changed = Signal()  # the origin, the title or `unsaved`
    opened = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.origin = Origin()
        self.is_open = False
        document.undo_stack.cleanChanged.connect(self.changed)
        document.case_changed.connect(self.changed)

    @property
    def unsaved(self) -> bool:
        return not self.document.undo_stack.isClean()

    @property
    def title(self) -> str:
        if self.origin.path is not None:
            return self.origin.path.name
        return self.document.case.name or self.tr("Untitled")

    def open(self, project: Project, origin: Origin, *, unsaved: bool = False) -> None:
        self.origin, self.is_open = origin, True
        self.document.load(project)
        if unsaved:
            self.document.undo_stack.resetClean()
        self.changed.emit()
        self.opened.emit()

    def note_saved(self, project: Project, origin: Origin) -> None:
        """A plan that arrived during the save is still unsaved."""
        self.origin = origin
        stack = self.document.undo_stack
        stack.setClean() if project is self.document.project else stack.resetClean()
        self.changed.emit()
