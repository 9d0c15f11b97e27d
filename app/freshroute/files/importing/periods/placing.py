"""Places the dates, months and weeks of a file in the periods of a case."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from freshroute.files.importing.periods.date_order import date_order
from freshroute.files.importing.periods.horizon import Horizon
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.tables.names import name_of
from freshroute.text import dates
from freshroute.text.cells import Cell, Fault, is_blank, quoted, text_of, why_not
from freshroute.text.dates import When
from freshroute.text.folding import listed
from freshroute.text.translation import either, tr

Counts = Literal["month", "week", ""]


class Label(NamedTuple):
    """A period as a file names it. `counts` is what its column's heading says that numbers count."""

    cell: Cell
    year: int | None = None
    counts: Counts = ""


def place_labels(reading: Reading, horizon: Horizon, labels: Mapping[Label, Place]) -> dict[Label, int]:
    """The period of each label. Those that are left out, or asked about, are missing."""
    whens = understood(reading, horizon, labels)
    weeks = any(when and when.year and (when.number or 0) > 12 for when in whens.values())
    fitting = {}
    for label, when in whens.items():
        target = horizon.names.match_of(label.cell)
        if target == "":
            reading.note(tr("{cell} was left out, as chosen.", cell=quoted(label.cell)))
        elif len(named := horizon.names.like(target or label.cell) or horizon.on_weekday(label.cell)) == 1:
            fitting[label] = [(named[0], None if target else label.year)]
        elif target or when is None:
            _ask_which_period(reading, horizon, label, labels[label], why_not(target or label.cell, tr("a period")))
        elif (fits := _fitting(reading, horizon, label, when, weeks)) is not None:
            fitting[label] = fits
        else:
            cause = tr(
                "{cell} cannot be placed in one of the periods {extent}; to import "
                "dates, give the periods their first and last days",
                cell=quoted(label.cell),
                extent=horizon.extent(),
            )
            _ask_which_period(reading, horizon, label, labels[label], cause)
    return _in_the_right_year(reading, horizon, fitting, labels)


def understood(reading: Reading, horizon: Horizon, labels: Mapping[Label, Place]) -> dict[Label, When | None]:
    # Jan-27 is a year, unless the column also has such labels as Jan-04 or 11-Jan.
    plain = [dates.meanings(label.cell, among_words=True).any for label in labels]
    short_is_day = any(when and when.day and not when.year for when in plain)
    # Among 2027.08 and 2027.09, 2027.1 is October: it passed through a spreadsheet as a number.
    padded = any(re.fullmatch(r"\d{4}[.,]0\d", text_of(label.cell)) for label in labels)
    meanings = {}
    for label in labels:
        cell = dates.serial_date(label.cell) or label.cell
        if padded and isinstance(cell, str) and re.fullmatch(r"\d{4}[.,]\d", cell):
            cell += "0"
        meanings[label] = dates.meanings(cell, among_words=True, short_is_day=short_is_day)
    order = date_order(reading, ((label.cell, labels[label], meanings[label]) for label in labels), horizon.monthly)
    whens = {}
    for label, (day_first, month_first) in meanings.items():
        if order is None and day_first and month_first and day_first != month_first:
            continue
        when = (month_first or day_first) if order == "month-first" else (day_first or month_first)
        whens[label] = when._replace(year=when.year or label.year) if when and _exists(when, label.year) else None
    return whens


def _exists(when: When, year: int | None) -> bool:
    return bool(when.year or not year or (when.month, when.day) != (2, 29) or year % 4 == 0)


def _fitting(
    reading: Reading, horizon: Horizon, label: Label, when: When, weeks: bool
) -> list[tuple[int, int | None]] | None:
    if when.number and (label.counts == "week" or (weeks and when.year and label.counts != "month")):
        when = When(when.year, week=when.number)
    elif when.number and not when.month:
        numbered = [i for i, mine in enumerate(horizon.whens) if when.number == mine.number and not mine.month]
        ordinal = not label.counts and bool(re.match(r"\s*[pt]", text_of(label.cell), re.IGNORECASE))
        if numbered:
            return [(index, when.year) for index in numbered]
        if (horizon.monthly or label.counts == "month") and not ordinal:
            if horizon.whens[0].month not in (None, 1):
                reading.note(tr("Numbers were read as the months of the year, not as the periods of the plan."))
            solar = horizon.whens[0].solar
            return horizon.fitting(When(when.year, when.number, solar=solar)) if when.number <= 12 else []
        if horizon.weekly and not ordinal:
            return horizon.fitting(When(when.year, week=when.number))
        reading.note(
            tr("Numbers were read as the periods of the plan, with 1 for {period}.", period=horizon.periods[0].name)
        )
        return [(when.number - 1, None)] if when.number <= len(horizon.periods) else []
    fits = horizon.fitting(when)
    if fits and when.date and horizon.weekly and not horizon.periods[0].start:
        reading.note(tr("The periods have no dates, so days were placed by ISO week, from Monday to Sunday."))
    elif (
        fits
        and when.month
        and not (horizon.monthly or horizon.weekly or horizon.whens[0].day or horizon.periods[0].start)
    ):
        reading.note(tr("The periods have no dates, so their numbers were taken for the months of the year."))
    return fits


def _ask_which_period(reading: Reading, horizon: Horizon, label: Label, place: Place, cause: str) -> None:
    if isinstance(label.cell, Fault) or is_blank(label.cell):
        reading.unreadable(place, label.cell, tr("a period"))
        return
    name = name_of(label.cell)
    near = [horizon.names.names[index] for index in horizon.names.nearest(name[:3], 0.6)]
    offered = dict.fromkeys([*near, *horizon.names.names[:60]] if len(reading.questions) < 50 else near)
    answers = [
        Answer(tr("It is {period}", period=period), reading.choices.matching(name, period)) for period in offered
    ]
    reading.ask_or_skip("unreadable", place, cause, answers, "--match LABEL=PERIOD")


def _in_the_right_year(
    reading: Reading,
    horizon: Horizon,
    fitting: Mapping[Label, list[tuple[int, int | None]]],
    places: Mapping[Label, Place],
) -> dict[Label, int]:
    chosen = reading.choices.year
    # Periods without a year take the one in which the file has the plan start.
    starts = {
        label: {year - horizon.years_in[i] for i, year in fits if year and not horizon.whens[i].year}
        for label, fits in fitting.items()
    }
    dated = [label for label in starts if starts[label]]
    common = set.intersection(*(starts[label] for label in dated)) if dated else set()
    if dated and not chosen and not common:
        odd = next((label for label in dated if not starts[label] & starts[dated[0]]), dated[-1])
        years = sorted(set.union(*starts.values()))
        _ask_year(
            reading, places[odd], tr("the file has several years: {years}", years=listed(list(map(str, years)))), years
        )
        return {}
    start = chosen or max(common, default=0)
    placed, other_years = {}, 0
    for label, fits in fitting.items():
        periods = [i for i, year in fits if year in (None, horizon.whens[i].year or start + horizon.years_in[i])]
        if len(periods) > 1 and chosen:
            periods = [i for i in periods if (horizon.whens[i].year or start + horizon.years_in[i]) == chosen]
        if len(periods) == 1:
            placed[label] = periods[0]
        elif periods:
            cause = tr(
                "{cell} could be {either}",
                cell=quoted(label.cell),
                either=either(horizon.periods[i].name for i in periods),
            )
            _ask_year(reading, places[label], cause, [year for i in periods if (year := horizon.whens[i].year)])
        elif chosen and year_of_label(label) not in (None, chosen):
            other_years += 1
        else:
            shown = (
                tr("{cell} of {year}", cell=quoted(label.cell), year=label.year) if label.year else quoted(label.cell)
            )
            _ask_about_outsider(
                reading,
                horizon,
                label,
                places[label],
                tr("{shown} is outside the plan, {extent}", shown=shown, extent=horizon.extent()),
            )
    if other_years:
        reading.note(tr("Years other than {chosen} were left out.", chosen=chosen))
    return placed


def _ask_about_outsider(reading: Reading, horizon: Horizon, label: Label, place: Place, cause: str) -> None:
    when, end = dates.meanings(dates.serial_date(label.cell) or label.cell).any, horizon.periods[-1].end
    is_later = bool(
        when and end and when.year and (when.year, when.month or 12, when.day or 1) > (end.year, end.month, end.day)
    )
    if is_later and not reading.choices.add_periods and not reading.is_new_case:
        answers = [Answer(tr("Add periods to the plan"), replace(reading.choices, add_periods=True))]
        if "outside" in reading.choices.skip or not any(
            each.flags.startswith("--add-periods") for each in reading.questions
        ):
            reading.ask_or_skip("outside", place, cause, answers, "--add-periods")
    else:
        reading.ask_or_skip("outside", place, cause, [reading.correction(place)], "--match LABEL=PERIOD")


def year_of_label(label: Label) -> int | None:
    when = dates.meanings(dates.serial_date(label.cell) or label.cell, among_words=True).any
    return (when and when.year) or label.year


def _ask_year(reading: Reading, place: Place, cause: str, years: Sequence[int]) -> None:
    reading.ask(place, cause, [Answer(str(year), replace(reading.choices, year=year)) for year in years], "--year YEAR")
