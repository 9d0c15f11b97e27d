"""An import as a conversation: each change of the choices gives a new attempt at the same file."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from freshroute.files.disk import naming
from freshroute.files.importing.choices import ImportChoices, Subject, recall, remember
from freshroute.files.importing.importer import open_file, understand
from freshroute.files.importing.readers.grid import Report, Sheet
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.tables.sheet_choice import has_layout_trouble
from freshroute.model.data.case import Case
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import with_case
from freshroute.text.translation import tr


@dataclass(frozen=True, slots=True)
class Attempt:
    subject: Subject
    case: Case
    path: Path
    sheets: Sequence[Sheet]
    reading: Reading

    def again(self, choices: ImportChoices, report: Report) -> "Attempt":
        case, sheets = self.case, self.sheets
        if choices.encoding != self.reading.choices.encoding:
            sheets = open_file(case, self.path, choices, report)
        with naming(self.path):
            return replace(self, sheets=sheets, reading=understand(self.subject, case, sheets, choices, report))

    def applied_to(self, project: Project) -> Project:
        stored = remember(project.import_choices, self.subject, self.reading.choices)
        return replace(with_case(project, self.reading.case), import_choices=stored)


def first_attempt(subject: Subject, project: Project, path: Path, report: Report) -> Attempt:
    """Starts from last time's choices, as far as they fit this file and today's case."""
    case, choices = project.case, recall(project.import_choices, subject)
    names = {"", *(record.name for record in (*case.sites, *case.periods, *case.products))}
    if case.other_products:  # which of them a file is for cannot be taken over from another file
        choices = replace(choices, product=None)
    choices = replace(choices, matches={old: new for old, new in choices.matches.items() if new in names})
    sheets = open_file(case, path, replace(choices, encoding=None), lambda share: report(0.6 * share))
    if not sheets[0].doubtful_encodings:
        choices = replace(choices, encoding=None)
    elif choices.encoding:
        sheets = open_file(case, path, choices, report)
    with naming(path):
        reading = understand(subject, case, sheets, choices, lambda share: report(0.6 + 0.4 * share))
    attempt = Attempt(subject, case, path, sheets, reading)
    afresh = replace(choices, sheets=(), header_row=None, columns={})
    if afresh != choices and has_layout_trouble(reading):
        attempt = attempt.again(afresh, report)
        attempt.reading.notes.insert(
            0, tr("Last time's sheet, header and columns do not fit this file, and were set aside.")
        )
    return attempt
