"""Where the open project came from, and whether it has unsaved changes."""

from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from freshroute.files.project_file import PROJECT_SUFFIX
from freshroute.model.data.calendar import later_file_name, with_later_month
from freshroute.model.data.project import Project
from freshroute.ui.state.document import Document, Edition
from freshroute.ui.widgets.file_target import unused_path


@dataclass(frozen=True, slots=True)
class FileOrigin:
    """`path` is None for a sample or a new case. Only a project file has a `stamp`, and only it is saved over."""

    path: Path | None = None
    stamp: str | None = None


class Session(QObject):
    """Each edition of the document has its own origin, so Save never puts one month in another month's file."""

    changed = Signal()  # the origin, the title or `unsaved`
    opened = Signal()
    save_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self._origins: dict[Edition | None, FileOrigin] = {None: FileOrigin()}
        self.is_open = False
        document.undo_stack.cleanChanged.connect(self.changed)
        document.case_changed.connect(self.changed)

    @property
    def origin(self) -> FileOrigin:
        return self._origin_of(self.document.edition)

    @property
    def unsaved(self) -> bool:
        return not self.document.undo_stack.isClean()

    @property
    def title(self) -> str:
        if self.origin.path is not None:
            return self.origin.path.name
        name, edition = self.document.case.name or self.tr("Untitled"), self.document.edition
        if edition is None or with_later_month(name, edition.new_start, edition.new_start):  # it names the month
            return name
        return later_file_name(name, edition.old_start, edition.new_start)

    def open(self, project: Project, origin: FileOrigin, *, unsaved: bool = False) -> None:
        self._origins, self.is_open = {None: origin}, True
        self.document.load(project)
        if unsaved:
            self.document.undo_stack.resetClean()
        self.changed.emit()
        self.opened.emit()

    def note_saved(self, project: Project, origin: FileOrigin) -> None:
        """A plan that arrived during the save is still unsaved."""
        others = self._origins.items()
        # An edition whose file this was must not save over it again.
        self._origins = {key: replace(old, stamp=None) if old.path == origin.path else old for key, old in others}
        self._origins[self.document.edition] = origin
        stack = self.document.undo_stack
        stack.setClean() if project is self.document.project else stack.resetClean()
        self.changed.emit()

    def _origin_of(self, edition: Edition | None) -> FileOrigin:
        """A new edition has a name beside the earlier one's file, but no stamp, so the first Save shows that name."""
        if edition is not None and edition not in self._origins:
            if (path := self._origin_of(edition.earlier).path) is not None:
                name = later_file_name(path.stem.removesuffix(PROJECT_SUFFIX), edition.old_start, edition.new_start)
                path = unused_path(path.parent, name, PROJECT_SUFFIX)
            self._origins[edition] = FileOrigin(path)
        return self._origins[edition]
