"""Keeps a copy of unsaved work, and offers it after a crash or a power cut."""

import logging
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QDateTime, QLocale, QLockFile, QObject, Signal
from PySide6.QtWidgets import QWidget

from freshroute.files.disk import naming, remove_stale_drafts
from freshroute.files.json.on_disk import read_json, write_json
from freshroute.files.project_file import project_from_json, project_to_json
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.maps.precautions import work_keepers
from freshroute.ui.state.session import FileOrigin, Session
from freshroute.ui.widgets.basics import delay
from freshroute.ui.widgets.messages import ask
from freshroute.ui.widgets.progress_dialog import is_large, run_task

AUTOSAVE_MS = 3000
_RARER_IF_LARGE = 5  # a copy then takes a second, and slows the window meanwhile
_SUFFIX = ".autosave"
_log = logging.getLogger(__name__)


class Recovery(QObject):
    """Each window has its own copy and holds a lock on it, so a copy whose lock can be taken was left by a crash."""

    failed = Signal(str)

    def __init__(self, window: QWidget, session: Session, folder: Path) -> None:
        super().__init__(window)
        self._window, self._session, self._folder = window, session, folder
        self._path = folder / f"{uuid.uuid4().hex}{_SUFFIX}"
        self._lock = _lock_of(self._path)
        self._writer = ThreadPoolExecutor(1, "autosave")  # one thread, so that writes and removals keep their order
        self._timer = delay(self, AUTOSAVE_MS, self._save_copy)
        session.changed.connect(self._follow)
        session.document.plan_changed.connect(self._follow)
        work_keepers.append(self._catch_up)

    def offer(self) -> bool:
        """Asks about the work that crashed windows left, newest first. True once some has been opened."""
        remove_stale_drafts(self._folder)
        for path in sorted(self._folder.glob(f"*{_SUFFIX}"), key=_modified, reverse=True):
            if path != self._path and (lock := _lock_of(path)).tryLock(0):
                if self._offer_copy(path, lock):
                    return True
                lock.unlock()
        return False

    def close(self) -> None:
        """The window is closing in good order, so there is nothing to recover."""
        self._session.changed.disconnect(self._follow)
        self._session.document.plan_changed.disconnect(self._follow)
        work_keepers.remove(self._catch_up)
        self._timer.stop()
        self._writer.submit(_remove, self._path)
        self._writer.shutdown()
        self._lock.unlock()

    def _offer_copy(self, path: Path, lock: QLockFile) -> bool:
        title, found = (
            self.tr("Recover unsaved work"),
            run_task(self._window, self.tr("Recovering…"), lambda _: _read(path)),
        )
        if found is None:
            with suppress(OSError):
                path.replace(path.with_suffix(".damaged"))  # kept, but not asked about again
            return False
        project, origin = found
        name = origin.path.name if origin.path else project.case.name or self.tr("Untitled")
        time = formats.locale().toString(
            QDateTime.fromSecsSinceEpoch(int(_modified(path))), QLocale.FormatType.ShortFormat
        )
        text = self.tr("FreshRoute did not close normally. Unsaved work on “{name}” was kept, as it was at {time}.")
        answers = (self.tr("Recover"), self.tr("Discard"), self.tr("Ask me next time"))
        answer = ask(self._window, title, text.format(name=formats.isolated(name), time=time), answers)
        if answer == 0:
            self._session.open(project, origin, unsaved=True)
            # The old copy becomes this window's, so there is no moment without one.
            self._writer.submit(_remove, self._path).result()
            self._lock.unlock()
            self._path, self._lock = path, lock
        elif answer == 1:
            _remove(path)
        return answer == 0

    def _follow(self) -> None:
        if not self._session.unsaved:
            self._timer.stop()
            if self._lock.isLocked():
                self._writer.submit(_remove, self._path)
        # Not restarted: someone who never stops typing still gets a copy.
        if self._session.unsaved and not self._timer.isActive():
            self._timer.start(AUTOSAVE_MS * (_RARER_IF_LARGE if is_large(self._session.document.case) else 1))

    def _catch_up(self) -> Future[None]:
        """Done once the copy holds all the work so far."""
        if self._timer.isActive():
            self._timer.stop()
            self._save_copy()
        return self._writer.submit(lambda: None)

    def _save_copy(self) -> None:
        with suppress(OSError):  # the write then says what is wrong
            self._folder.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        self._writer.submit(self._write, self._path, self._session.document.project, self._session.origin)

    def _write(self, path: Path, project: Project, origin: FileOrigin) -> None:
        try:
            source = {"origin": origin.path and str(origin.path), "stamp": origin.stamp}
            write_json(path, source | {"project": project_to_json(project)})
        except Exception as error:
            _log.exception("Autosave failed")
            self.failed.emit(tr("Autosave failed, so save your work soon. {error}", error=error))


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process is gone, however old it is
    return lock


def _modified(path: Path) -> float:
    with suppress(OSError):
        return path.stat().st_mtime
    return 0.0


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _read(path: Path) -> tuple[Project, FileOrigin]:
    with naming(path):
        match read_json(path):
            case {"origin": str() | None as source, "stamp": str() | None as stamp, "project": project}:
                return project_from_json(project), FileOrigin(Path(source) if source else None, stamp)
        raise InputError(tr("is not a copy of unsaved work"))
