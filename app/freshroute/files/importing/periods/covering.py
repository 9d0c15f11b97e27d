"""Gives a case the periods that a file's dates, weeks or months need."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise

from freshroute.files.importing.periods.horizon import Horizon
from freshroute.files.importing.periods.placing import Label, understood
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.tables.names import name_of
from freshroute.model.data.calendar import Step, following_periods, make_periods
from freshroute.model.data.period import Period
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import insert_rows
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.cells import is_blank
from freshroute.text.dates import When
from freshroute.text.folding import fold
from freshroute.text.translation import plural, tr

_LONGEST_PAUSE = timedelta(days=62)  # between orders; a date beyond it is more likely mistyped
_DAY = timedelta(days=1)


def add_periods_covering(reading: Reading, labels: Mapping[Label, Place]) -> None:
    """What they do not cover is asked about when the labels are placed."""
    case = reading.case
    trial = Reading(case, reading.choices)
    whens = understood(trial, Horizon(case.periods, {}), labels)
    if trial.questions:
        reading.questions += trial.questions if not case.periods else []
        return
    days = sorted({day for label, when in whens.items() if when and (day := _first_day(when, label))})
    if not case.periods:
        periods = _dated(whens, days) if 2 * len(days) > len(set(whens.values())) else _named(whens)
    else:
        periods = _following(case.periods, days)
    if periods:
        reading.case = insert_rows(Project(case=case), "periods", periods[: MOST_ROWS["periods"]]).case
    if periods and case.periods:
        reading.note(
            plural(
                "Added {count:,} period, up to {period}.",
                "Added {count:,} periods, up to {period}.",
                len(periods),
                period=periods[-1].name,
            )
        )
    elif not reading.case.periods and not reading.questions:
        reading.ask(None, tr("no demand is left to import"))


def _is_week(when: When, label: Label) -> bool:
    return bool(when.week or (when.number and label.counts == "week"))


def _first_day(when: When, label: Label) -> date | None:
    if when.year and _is_week(when, label):
        with suppress(ValueError):
            return date.fromisocalendar(when.year, when.week or when.number or 0, 1)
    elif when.year and (month := when.month or when.number) and month <= 12 and not when.solar:
        return date(when.year, month, when.day or 1)
    return None


def _dated(whens: Mapping[Label, When | None], days: Sequence[date]) -> tuple[Period, ...]:
    known = [(when, label) for label, when in whens.items() if when]
    step: Step = "day"
    if not any(when.day for when, _ in known):
        step = "week" if any(_is_week(*each) for each in known) else "month"
    elif len(days) > 1 and (all(day.day == 1 for day in days) or all((day + _DAY).day == 1 for day in days)):
        step = "month"
    elif len(days) > 1 and all(label.counts == "week" for _, label in known):
        step = "week"
    if step == "day":
        runs = [[days[0]]]
        for before, day in pairwise(days):
            runs += [[]] * (day - before > _LONGEST_PAUSE)
            runs[-1] = [*runs[-1], day]
        days = max(runs, key=len)
    first, last = days[0], days[-1]
    if step == "day" and (last - first).days >= MOST_ROWS["periods"]:
        step, first = "week", first - first.weekday() * _DAY
    if step == "month":
        return make_periods(
            first.replace(day=1),
            step,
            min(MOST_ROWS["periods"], 12 * (last.year - first.year) + last.month - first.month + 1),
        )
    return make_periods(first, step, min(MOST_ROWS["periods"], (last - first).days // (7 if step == "week" else 1) + 1))


def _named(whens: Mapping[Label, When | None]) -> tuple[Period, ...]:
    """Such as Jan, Feb or Mon, Tue: in the file's order, unless that is not the calendar's."""
    names: dict[object, tuple[str, int]] = {}
    for label, when in whens.items():
        if isinstance(label.cell, str | float) and not is_blank(label.cell):
            name = name_of(label.cell)
            name = f"{label.counts.capitalize() or 'Period'} {name}" if name.isdecimal() else name
            count = (when.month or when.week or when.number or 0) * 32 + (when.day or 0) if when else 0
            names.setdefault(when or fold(name), (name, count))
    found = list(names.values())
    turns = sum(after[1] < before[1] for before, after in pairwise(found))
    passes_new_year = turns == 1 and found[-1][1] < found[0][1] and max(count for _, count in found) >= 12 * 32
    return tuple(
        Period(name=name) for name, _ in (found if passes_new_year else sorted(found, key=lambda each: each[1]))
    )


def _following(periods: Sequence[Period], days: Sequence[date]) -> tuple[Period, ...]:
    if not days or (end := periods[-1].end) is None or days[-1] <= end:
        return ()
    more = following_periods(periods, MOST_ROWS["periods"] - len(periods))
    reached = max((day for day in days if more and day <= (more[-1].end or end)), default=end)
    return tuple(period for period in more if period.start and period.start <= reached)
