"""Reads distances and travel times into a case."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from freshroute.files.importing.distances.layout import ROLES, DistanceTable, find_distance_table, has_sites
from freshroute.files.importing.distances.legs import kinds_of, legs_of, values_of
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.reading import CORRECT_FLAG, Preview, Reading
from freshroute.files.importing.tables.names import Names, names_of
from freshroute.files.importing.tables.sheet_choice import ask_for_table, ask_which_sheet, check_columns, tables_of
from freshroute.model.data.case import MATRICES
from freshroute.model.data.site_tables import UNKNOWN, Array, estimated, with_table
from freshroute.text.folding import listed
from freshroute.text.shown import amount
from freshroute.text.translation import marked, marked_plural, plural, tr


class _Words(NamedTuple):
    """What is said of distances, or of travel times."""

    several_sheets: str
    mirrored: tuple[str, str]
    estimated: tuple[str, str]
    kept: tuple[str, str]
    missing: str
    missing_with_others: tuple[str, str]
    summary: tuple[str, str]


_WORDS = {
    "distances": _Words(
        marked("several sheets hold distances: {names}"),
        marked_plural(
            "{count:,} distance given one way only also holds for the way back.",
            "{count:,} distances given one way only also hold for the way back.",
        ),
        marked_plural(
            "The file has no distance for {count:,} pair of sites, which are estimated: {pairs}.",
            "The file has no distance for {count:,} pairs of sites, which are estimated: {pairs}.",
        ),
        marked_plural(
            "The file has no distance for {count:,} pair of sites, which stay as they were: {pairs}.",
            "The file has no distance for {count:,} pairs of sites, which stay as they were: {pairs}.",
        ),
        marked("the distance of {pair} is not in the file, and cannot be estimated"),
        marked_plural(
            "the distance of {pair} and {count:,} other pair is not in the file, and cannot be estimated",
            "the distance of {pair} and {count:,} other pairs is not in the file, and cannot be estimated",
        ),
        marked_plural("{count:,} distance, the longest {longest}.", "{count:,} distances, the longest {longest}."),
    ),
    "travel_hours": _Words(
        marked("several sheets hold travel times: {names}"),
        marked_plural(
            "{count:,} travel time given one way only also holds for the way back.",
            "{count:,} travel times given one way only also hold for the way back.",
        ),
        marked_plural(
            "The file has no travel time for {count:,} pair of sites, which are estimated: {pairs}.",
            "The file has no travel time for {count:,} pairs of sites, which are estimated: {pairs}.",
        ),
        marked_plural(
            "The file has no travel time for {count:,} pair of sites, which stay as they were: {pairs}.",
            "The file has no travel time for {count:,} pairs of sites, which stay as they were: {pairs}.",
        ),
        marked("the travel time of {pair} is not in the file, and cannot be estimated"),
        marked_plural(
            "the travel time of {pair} and {count:,} other pair is not in the file, and cannot be estimated",
            "the travel time of {pair} and {count:,} other pairs is not in the file, and cannot be estimated",
        ),
        marked_plural(
            "{count:,} travel time, the longest {longest}.", "{count:,} travel times, the longest {longest}."
        ),
    ),
}
_NEEDED = tr("distances need the case's sites down and across, or columns for from, to and km")


def read_distances(reading: Reading, sheets: Sequence[Sheet]) -> None:
    sites = names_of(reading.case.sites, reading.choices.matches, coded=True)
    tables = tables_of(reading, sheets, lambda sheet: find_distance_table(sheet, sites, reading.choices))
    if not reading.choices.sheets:
        tables = [table for table in tables if has_sites(table, sites)] or tables
    check_columns(reading, tables, ROLES)
    reading.tables = list(tables)
    if not tables:
        ask_for_table(reading, sheets, _NEEDED)
        return
    kinds = {table: kinds_of(reading, table) for table in tables}
    for kind in MATRICES:
        holding = [table for table in tables if kind in kinds[table]]
        if len(holding) > 1 and not reading.choices.sheets:
            names = [table.sheet.name for table in holding]
            ask_which_sheet(reading, names, tr(_WORDS[kind].several_sheets, names=listed(names)), tr("All of them"))
        elif holding:
            given = np.full((len(sites.names),) * 2, UNKNOWN)
            for table in holding:
                _read_table(reading, table, sites, kind, kinds[table][kind], given)
            _apply(reading, kind, given)
    if not reading.summary and not reading.questions:
        ask_for_table(reading, sheets, _NEEDED)


def _read_table(
    reading: Reading, table: DistanceTable, sites: Names, kind: str, columns: Sequence[int], given: Array
) -> None:
    legs = [leg for leg in legs_of(reading, table, sites, columns) if leg.origin != leg.destination]
    if not legs:
        return
    values = given.tolist()
    for leg, value in values_of(reading, table, kind, legs):
        if (before := values[leg.origin][leg.destination]) in (UNKNOWN, value):
            values[leg.origin][leg.destination] = value
        else:
            way = tr(
                "{origin} to {destination}", origin=sites.names[leg.origin], destination=sites.names[leg.destination]
            )
            cause = tr(
                "{way} is given twice, as {before} and as {value}", way=way, before=amount(before), value=amount(value)
            )
            reading.ask_or_skip("unreadable", table.place(leg.row, leg.column), cause)
    given[:] = values


def _apply(reading: Reading, kind: str, given: Array) -> None:
    case, words = reading.case, _WORDS[kind]
    names = [site.name for site in case.sites]
    for half, other in ((np.triu, np.tril), (np.tril, np.triu)):
        # A triangle is often padded with zeros.
        if (other(given) > 0).sum() > 1 and not (half(given) > 0).any():
            given = np.where(half(np.ones_like(given)).astype(bool), UNKNOWN, given)
    count = int((given != UNKNOWN).sum())
    if not count:
        return
    values = np.where(given == UNKNOWN, given.T, given)
    if mirrored := int((values != given).sum()):
        reading.note(plural(*words.mirrored, mirrored))
    np.fill_diagonal(values, 0.0)
    shown = np.where(values == UNKNOWN, np.nan, values)
    if (gaps := np.argwhere(np.triu(values == UNKNOWN))).size:
        present = getattr(case, kind)
        estimate = np.array(estimated(case, kind))
        fallback = estimate if present is None else np.where(np.array(present) == UNKNOWN, estimate, present)
        values = np.where(values == UNKNOWN, fallback, values)
        pairs = listed([f"{names[a]} – {names[b]}" for a, b in gaps[:5]]) + (", …" if len(gaps) > 5 else "")
        fate = words.estimated if present is None else words.kept
        reading.note(plural(*fate, len(gaps), pairs=pairs))
    if (unknown := np.argwhere(np.triu(values == UNKNOWN))).size and not reading.questions:
        origin, destination = (names[site] for site in unknown[0])
        pair, others = f"{origin} – {destination}", len(unknown) - 1
        reading.ask(
            None,
            plural(*words.missing_with_others, others, pair=pair) if others else tr(words.missing, pair=pair),
            flags=tr(
                "{correct_flag} to fill it in, or give the sites their coordinates first", correct_flag=CORRECT_FLAG
            ),
        )
    reading.case = with_table(case, kind, tuple(map(tuple, values.tolist())))
    if kind == "distances" and case.travel_hours is not None:
        reading.note(tr("The case has its own travel times, which do not follow from the distances."))
    longest = f"{amount(float(np.nanmax(shown)))} {'km' if kind == 'distances' else 'h'}"
    reading.summary = " ".join((reading.summary, plural(*words.summary, count, longest=longest))).strip()
    if not reading.preview.rows:
        reading.preview = Preview(names, names, [[None if v != v else v for v in row] for row in shown.tolist()])
