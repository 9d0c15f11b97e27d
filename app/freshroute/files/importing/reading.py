"""What was understood of a file, and what is still to be asked."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from freshroute.files.importing.choices import ImportChoices, Measure, Skippable
from freshroute.files.importing.readers.grid import Place, Report, no_report
from freshroute.files.importing.table import Table
from freshroute.model.data.case import Case
from freshroute.text.cells import Cell, why_not
from freshroute.text.numbers import factor_in
from freshroute.text.translation import either, plural, tr

CORRECT_FLAG = "--cell SHEET!CELL=VALUE"
_MOST_OF_A_KIND = 50
_TIME_UNITS: tuple[Measure, ...] = ("minutes", "hours")
_SKIPPED: dict[Skippable, str] = {
    "unknown": tr("unknown names"),
    "outside": tr("dates outside the plan"),
    "negative": tr("negative quantities"),
    "unreadable": tr("cells that cannot be read"),
    "cancelled": tr("cancelled orders"),
    "repeated": tr("repeats of a line"),
    "totals": tr("totals that do not add up"),
}


class Answer(NamedTuple):
    label: str
    choices: ImportChoices  # all of them, with this answer given
    prompt: str = ""  # for an answer that is typed
    typed: Callable[[str], ImportChoices | None] | None = None  # gives None for a text that will not do


class Question(NamedTuple):
    """`flags` says how to answer on the command line. `rows` are those of the place's sheet that show the doubt."""

    place: Place | None
    cause: str
    answers: Sequence[Answer] = ()
    flags: str = ""
    rows: Sequence[int] = ()

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class Preview(NamedTuple):
    """The file's content in the case's terms. None is a value that the file does not give."""

    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    values: Sequence[Sequence[float | str | None]] = ()
    totals: bool = False  # whether the last row and column are totals


@dataclass
class Reading:
    """Filled in by the steps of an import. `case` may be applied only when no question is left."""

    case: Case
    choices: ImportChoices
    report: Report = no_report
    is_new_case: bool = False  # it is being made from this file
    summary: str = ""
    preview: Preview = field(default_factory=Preview)
    tables: list[Table] = field(default_factory=list)
    names: dict[str, str | None] = field(default_factory=dict)  # the file's to the case's; "" left out, None open
    products: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # what was read as it stands, but does not fit what is known
    _asked: Counter[str] = field(default_factory=Counter)
    _first_skipped: dict[Skippable, Place] = field(default_factory=dict)
    _skipped: Counter[Skippable] = field(default_factory=Counter)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings and len(self.warnings) < _MOST_OF_A_KIND:
            self.warnings.append(text)

    def ask(
        self, place: Place | None, cause: str, answers: Sequence[Answer] = (), flags: str = "", rows: Sequence[int] = ()
    ) -> None:
        """Questions with the same flags are of a kind, and only the first of a kind are spelt out."""
        self._asked[flags] += 1
        if self._asked[flags] <= _MOST_OF_A_KIND:
            self.questions.append(Question(place, cause, answers, flags, rows))

    def ask_or_skip(
        self, what: Skippable, place: Place, cause: str, answers: Sequence[Answer] = (), flags: str = ""
    ) -> None:
        if what in self.choices.skip:
            self._first_skipped.setdefault(what, place)
            self._skipped[what] += 1
        else:
            if not flags and place.row is not None and place.column is not None:
                answers, flags = (*answers, self.correction(place)), CORRECT_FLAG
            skip = Answer(tr("Leave out all {skipped}", skipped=_SKIPPED[what]), self.choices.skipping(what))
            self.ask(place, cause, (*answers, skip), either(filter(None, (flags, f"--skip {what}"))))

    def correction(self, place: Place) -> Answer:
        choices = self.choices
        return Answer(
            tr("Correct it…"), choices, tr("Read this cell as:"), lambda text: choices.with_cell(place.reference, text)
        )

    def ask_how_many(
        self, place: Place, cause: str, unit: str, prompt: str, *others: Answer, rows: Sequence[int] = ()
    ) -> None:
        """How many of a product's own unit go to another, where `unit` is a key of the choices' `units`."""
        choices = self.choices

        def typed(text: str) -> ImportChoices | None:
            factor = factor_in(text)
            return None if factor is None else choices.with_unit(unit, factor)

        self.ask(
            place, cause, [Answer(tr("Convert…"), choices, prompt, typed), *others], f'--unit "{unit}=NUMBER"', rows
        )

    def unreadable(self, place: Place, cell: Cell, expected: str) -> None:
        self.ask_or_skip("unreadable", place, why_not(cell, expected))

    def ask_time_unit(self, place: Place) -> None:
        answers = [Answer(unit.capitalize(), replace(self.choices, measure=unit)) for unit in _TIME_UNITS]
        cause = tr("nothing says whether these are minutes or hours")
        self.ask(place, cause, answers, tr("--measure minutes or --measure hours"))

    def close(self) -> None:
        """Sum up what was too much to list."""
        for what, count in self._skipped.items():
            self.note(
                tr(
                    "Left out {skipped}: {count:,}, the first at {first_skipped}.",
                    skipped=_SKIPPED[what],
                    count=count,
                    first_skipped=self._first_skipped[what],
                )
            )
        if (unlisted := self._asked.total() - len(self.questions)) > 0:
            self.questions.append(
                Question(None, plural("and {count:,} more like these", "and {count:,} more like these", unlisted))
            )
