"""Clears away what killed runs left behind, which may hold customers' names."""

import threading

from freshroute import scratch
from freshroute.files.disk import remove_stale_drafts
from freshroute.ui.project_files.recent_files import recent_files
from freshroute.ui.widgets.export_target import export_folder


def clear_leftovers() -> threading.Thread:
    """On a thread, because a recent file may lie on a network drive that does not answer."""
    folders = {export_folder(), *(path.parent for path in recent_files())}

    def clear() -> None:
        scratch.remove_abandoned_folders()
        for folder in folders:
            remove_stale_drafts(folder)

    thread = threading.Thread(target=clear, name="leftovers", daemon=True)
    thread.start()
    return thread
