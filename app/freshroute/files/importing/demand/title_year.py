"""Keeps last year's table from passing for this year's, where only its title or its sheet's name has the year."""

import re
from collections.abc import Sequence
from dataclasses import replace

from freshroute.files.importing.demand.entries import Entry
from freshroute.files.importing.periods.horizon import Horizon
from freshroute.files.importing.periods.placing import year_of_label
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Answer, Reading
from freshroute.text import dates
from freshroute.text.cells import Cell, quoted, text_of
from freshroute.text.folding import plain
from freshroute.text.translation import tr

_YEAR = re.compile(r"(?<!\d)(20\d\d)(?:[/-](\d\d))?(?!\d)")


def of_the_plans_years(reading: Reading, horizon: Horizon, tables: Sequence[list[Entry]]) -> list[list[Entry]]:
    """`tables` are the entries of each table. Those of another year give way to the others, or are asked about."""
    days = [day for period in horizon.periods for day in (period.start, period.end) if day]
    years = {day.year for day in days} or {when.year for when in horizon.whens if when.year and not when.solar}
    titles = [_contradiction(entries, years) if years and entries else None for entries in tables]
    fitting = [entries for entries, title in zip(tables, titles, strict=True) if entries and not title]
    covered = {entry.period.cell for entries in fitting for entry in entries} if any(titles) else set()
    kept = []
    for entries, title in zip(tables, titles, strict=True):
        if title:
            said = tr(
                "{title} names another year than the plan, {extent}", title=quoted(title[0]), extent=horizon.extent()
            )
            if not reading.choices.sheets and all(entry.period.cell in covered for entry in entries):
                reading.note(tr("The table of {title} was left out: {said}.", title=title[1], said=said))
                continue
            if reading.choices.year in years:
                reading.note(tr("{said}; it was read as {year}.", said=said, year=reading.choices.year))
            else:
                answers = [
                    Answer(tr("Read it as {year}", year=y), replace(reading.choices, year=y)) for y in sorted(years)
                ]
                reading.ask(title[1], said, answers, tr("--year {years} to read it all the same", years=min(years)))
        kept.append(entries)
    return kept


def _contradiction(entries: Sequence[Entry], years: set[int]) -> tuple[Cell, Place] | None:
    table = entries[0].source.table
    texts = table.titles(table.start)
    if table.main_header is not None:
        texts += [(table.heading(column), table.place(table.main_header, column)) for column in table.roles]
    if not table.sheet.separator:
        texts.append((table.sheet.name, table.place()))
    dated = [(cell, place) for cell, place in texts if _years_in(cell)]
    if not dated or any(_years_in(cell) & years for cell, _ in dated):
        return None
    return None if any(map(year_of_label, {entry.period for entry in entries})) else dated[0]


def _years_in(cell: Cell) -> set[int]:
    """A whole date says when the file was made, not what it is about. 2026/27 is two years."""
    text = plain(text_of(cell))
    when = dates.meanings(cell, among_words=True).any
    if (when and when.day) or re.search(r"\d+[./-]\d+[./-]\d+", text):
        return set()
    found = [(int(year), int(f"20{short or year[2:]}")) for year, short in _YEAR.findall(text)]
    return {year for year, _ in found} | {following for year, following in found if following == year + 1}
