"""Mistakes in the input, each tied to the place where it can be mended."""

import difflib
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from freshroute.text.shown import and_more
from freshroute.text.translation import plural, tr

MOST_PROBLEMS = 1000  # at which a search for mistakes gives up
_MOST_LISTED = 200
_MOST_COMPARED = 20_000


@dataclass(frozen=True, slots=True)
class Problem:
    """One mistake. `row` and `column` count from 0; `column` is a period of the demand or a site of a matrix."""

    message: str
    table: str = ""
    row: int | None = None
    field: str = ""
    column: int | None = None
    row_name: str = ""

    def __str__(self) -> str:
        row = "" if self.row is None else tr("row {row}", row=self.row + 1)
        if self.row is not None and self.row_name:
            row = tr("row {row} ({row_name})", row=self.row + 1, row_name=self.row_name)
        column = "" if self.column is None else tr("column {column}", column=self.column + 1)
        place = ", ".join(_shortened(part, 200) for part in (self.table, row, self.field, column) if part)
        return f"{place}: " * bool(place) + _shortened(self.message, 2000)


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most // 2]}...{text[-most // 2 :]}"


class InputError(ValueError):
    """Bad input. The text names every place and cause; `problems` holds them one by one."""

    def __init__(self, problems: str | Iterable[Problem], source: str = "") -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_MOST_LISTED]]
        if len(self.problems) > _MOST_LISTED:
            lines.append(and_more(len(self.problems) - _MOST_LISTED))
        if len(lines) == 1:
            return f"{self.source}: {lines[0]}" if self.source else lines[0]
        source, count = self.source or tr("The input"), len(self.problems)
        heading = plural("{source} has {count:,} mistake:", "{source} has {count:,} mistakes:", count, source=source)
        if count >= MOST_PROBLEMS:
            heading = plural(
                "{source} has at least {count:,} mistake:",
                "{source} has at least {count:,} mistakes:",
                count,
                source=source,
            )
        return "\n  ".join((heading, *lines))


def suggestion(word: str, known: Iterable[str], cutoff: float = 0.5) -> str:
    """A "did you mean" clause for the nearest known word, or nothing when none is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(word.casefold()[:200], by_folded, n=1, cutoff=cutoff)
    return tr("; did you mean '{by_folded}'?", by_folded=by_folded[nearest[0]]) if nearest else ""


class Suggestions:
    """Gives `suggestion` until it has cost too much, so that a file full of strangers is refused quickly."""

    def __init__(self) -> None:
        self._compared = 0

    def __call__(self, word: str, known: Collection[str]) -> str:
        self._compared += len(known)
        return suggestion(word, known) if self._compared <= _MOST_COMPARED else ""
