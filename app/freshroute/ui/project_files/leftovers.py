"""Clears away what killed runs left behind, which may hold customers' names."""

from freshroute import scratch
from freshroute.files.disk import remove_stale_drafts
from freshroute.ui.jobs.job import Job
from freshroute.ui.project_files.recent_files import recent_files
from freshroute.ui.widgets.file_target import export_folder


def clear_leftovers() -> Job:
    """As a job, because a recent file may lie on a network drive that does not answer."""
    folders = {export_folder(), *(path.parent for path in recent_files())}

    def clear(_: Job) -> None:
        scratch.remove_abandoned_folders()
        for folder in folders:
            remove_stale_drafts(folder)

    return Job("leftovers", clear, watched=False)
