"""Reads a file's demand into a case."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import TypeVar

from freshroute.files.importing.demand.entries import Entry, Source, entries_of
from freshroute.files.importing.demand.layout import Finder
from freshroute.files.importing.demand.merge import merge_demand
from freshroute.files.importing.demand.sources import find_sources
from freshroute.files.importing.demand.title_year import of_the_plans_years
from freshroute.files.importing.periods.horizon import Horizon
from freshroute.files.importing.periods.placing import Label, place_labels
from freshroute.files.importing.readers.grid import Place, Sheet
from freshroute.files.importing.reading import Answer, Preview, Reading
from freshroute.files.importing.tables.decimal_mark import read_numbers
from freshroute.files.importing.tables.names import Names, match_name
from freshroute.files.importing.tables.sheet_choice import ask_which_sheet, confirm_encoding
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer
from freshroute.model.editing.case_edits import insert_rows
from freshroute.model.editing.next_month.estimated_demand import estimated_cells
from freshroute.text import dates
from freshroute.text.cells import Cell, is_blank, quoted
from freshroute.text.folding import bare, counted, fold, listed
from freshroute.text.numbers import LARGEST_NUMBER
from freshroute.text.shown import amount

K = TypeVar("K", bound=Hashable)
Sums = dict[tuple[int, int], float]  # by customer and period
_MOST_QUANTITIES = 2_000_000
_MOST_LABELS = 20_000  # different customers, dates or products
_UNITS = ("units", "unit", "pcs", "pc", "stk")


def read_demand(reading: Reading, sheets: Sequence[Sheet]) -> None:
    case, choices = reading.case, reading.choices
    customers = Names([customer.name for customer in case.customers], choices.matches.items(), coded=True)
    if not case.periods:
        reading.ask(None, "the case has no periods yet; add them before importing demand")
        return
    finder = Finder(customers, Horizon(case.periods, choices.matches), choices, case.unit)
    tables = find_sources(reading, sheets, finder)
    if (cells := sum(len(sources) * len(sources[0].table.rows) for sources in tables)) > _MOST_QUANTITIES:
        raise InputError(f"has {cells:,} quantities, and the limit is {_MOST_QUANTITIES:,}")
    by_table = of_the_plans_years(reading, finder.horizon, [_entries(reading, finder, sources) for sources in tables])
    entries = [entry for of_table in by_table for entry in of_table]
    entries = _of_one_product(reading, entries)
    periods = place_labels(
        reading, finder.horizon, _first_places(reading, entries, lambda entry: entry.period, "period")
    )
    # While a period is in question, mistakes in its rows are still worth naming.
    entries = entries if reading.questions else [entry for entry in entries if entry.period in periods]
    rows = _customer_rows(reading, customers, entries, sheets)
    sums = _combined(reading, _sums_by_sheet(reading, entries, rows, periods))
    if not sums and not reading.questions:
        reading.ask(None, "no demand is left to import")
    _apply(reading, sums)


def _entries(reading: Reading, finder: Finder, sources: Sequence[Source]) -> list[Entry]:
    table, case = sources[0].table, reading.case
    columns = [source.column for source in sources]

    def locate(cell: Cell) -> Place:
        return next(table.place(row, c) for row in table.rows for c in columns if table.sheet.cell(row, c) == cell)

    values = read_numbers(
        reading,
        (cell for column in columns for cell in table.sheet.column(column, table.rows)),
        locate,
        separator=table.sheet.separator,
        units=(*_UNITS, bare(case.unit), bare(case.unit).removesuffix("s")),
        whole=case.product.whole_units,
    )
    return entries_of(reading, finder, sources, values)


def _first_places(reading: Reading, entries: Sequence[Entry], key: Callable[[Entry], K], role: str) -> dict[K, Place]:
    first: dict[K, Entry] = {}
    for entry in entries:
        first.setdefault(key(entry), entry)
    if len(first) > _MOST_LABELS:
        cause = f"has {len(first):,} different values for the {role}, and the limit is {_MOST_LABELS:,}"
        reading.ask(entries[0].place(role), f"the column {cause}", flags=f"--column COLUMN={role}")
        return {}
    return {label: entry.place(role) for label, entry in first.items()}


def _of_one_product(reading: Reading, entries: list[Entry]) -> list[Entry]:
    places = _first_places(reading, entries, lambda entry: entry.product, "product")
    products: dict[str, str] = {}
    for product in places:
        products.setdefault(fold(product), product)
    reading.products = sorted(filter(None, products.values()), key=fold)
    chosen = reading.choices.product
    if not reading.products or (chosen is None and len(products) == 1):
        return entries
    if chosen is not None and fold(chosen) in products:
        if others := [product or "(none)" for key, product in products.items() if key != fold(chosen)]:
            reading.note(f"Only {products[fold(chosen)]} was read, not {listed(others)}.")
        return [entry for entry in entries if fold(entry.product) == fold(chosen)]
    answers = [Answer(product, replace(reading.choices, product=product)) for product in reading.products]
    table = entries[0].source.table
    if (column := table.column_of("product")) is not None:
        together = replace(reading.choices.with_column(table.reference(column), "ignore"), product=None)
        answers.append(Answer("All of them together", together.summing("repeated")))
    names = listed([product or "(none)" for product in products.values()])
    cause = f"there is no product '{chosen}', only {names}" if chosen else f"the file has several products: {names}"
    reading.ask(places[list(products.values())[len(products) > 1]], cause, answers, "--product NAME")
    return []


def _customer_rows(
    reading: Reading, names: Names, entries: Sequence[Entry], sheets: Sequence[Sheet]
) -> dict[Cell, int]:
    """The row of each customer of the file in the case, to which new ones are added here."""
    rows: dict[Cell, int] = {}
    new: dict[str, tuple[int, str]] = {}
    places = _first_places(reading, entries, lambda entry: entry.customer, "customer")
    if coded := names.settle_codes(places):
        reading.note(f"Names were matched without their codes, such as {quoted(coded[0])}.")
    for cell, place in places.items():
        found = match_name(reading, names, cell, place)
        if isinstance(found, str):
            rows[cell] = new.setdefault(fold(found), (len(names.names) + len(new), found))[0]
        elif found is not None:
            rows[cell] = found
    if added := [name for _, name in new.values()]:
        confirm_encoding(reading, sheets, added)
        records = [Customer(name=name, demand=()) for name in added]
        reading.case = insert_rows(Project(case=reading.case), "customers", records).case
        reading.note(f"New customers, who still need a place or distances: {listed(added)}.")
    return rows


def _sums_by_sheet(
    reading: Reading, entries: Sequence[Entry], rows: dict[Cell, int], periods: dict[Label, int]
) -> dict[str, Sums]:
    choices = reading.choices
    by_sheet: dict[str, Sums] = {}
    seen: dict[object, Entry] = {}
    repeated: set[Place] = set()
    negatives: dict[tuple[str, int, int], Entry] = {}
    for number, entry in enumerate(entries):
        if number % 20_000 == 0:
            reading.report(number / len(entries))
        table, value = entry.source.table, entry.value
        row, period = rows.get(entry.customer), periods.get(entry.period)
        if (row is None or period is None) and not reading.questions:
            continue
        if value is None and not is_blank(entry.cell):
            reading.unreadable(entry.place(), entry.cell, "a number")
            continue
        if value and value < 0 and "negative" not in choices.sum:
            answers = [Answer("Subtract negative quantities, as returns", choices.summing("negative"))]
            cause = f"the quantity {quoted(entry.cell)} is negative"
            reading.ask_or_skip("negative", entry.place(), cause, answers, "--sum negative")
            value = 0.0
        if row is None or period is None:
            continue
        if table.across and value and "repeated" not in choices.sum:
            when = dates.meanings(entry.period.cell, among_words=True).any or fold(entry.period.cell)
            first = seen.setdefault((table.sheet, row, period, when, entry.period.year, entry.part), entry)
            if first is not entry:
                _ask_about_repeat(reading, first, entry, repeated)
        if value and value < 0:
            negatives.setdefault((table.sheet.name, row, period), entry)
        sums = by_sheet.setdefault(table.sheet.name, {})
        sums[row, period] = sums.get((row, period), 0.0) + (value or 0.0)
    estimates = estimated_cells(reading.case) if negatives else set()
    for (sheet, row, period), entry in negatives.items():
        adds = choices.mode == "add" and (row, period) not in estimates
        present = reading.case.customers[row].demand[period] if adds else 0
        if (total := round(by_sheet[sheet][row, period] + present, 9)) < 0:
            cause = f"the negative quantity leaves a demand of {amount(total)} in {reading.case.periods[period].name}"
            skip = replace(choices.skipping("negative"), sum=tuple(s for s in choices.sum if s != "negative"))
            reading.ask(entry.place(), cause, [Answer("Leave out all negative quantities", skip)], "--skip negative")
    return by_sheet


def _ask_about_repeat(reading: Reading, first: Entry, again: Entry, asked: set[Place]) -> None:
    down = again.source.table.down
    role = down if first.row != again.row else ({"customer", "period"} - {down}).pop()
    if (place := again.place(role)) not in asked:
        asked.add(place)
        label = quoted(again.customer if role == "customer" else again.period.cell)
        cause = f"{label} is listed twice; it is also in {str(first.place(role)).rpartition(', ')[2]}"
        reading.ask(place, cause, [Answer("Add them up", reading.choices.summing("repeated"))], "--sum repeated")


def _combined(reading: Reading, by_sheet: dict[str, Sums]) -> Sums:
    """Sheets complete each other. Where they overlap they must agree, as a summary does, or have been chosen."""
    combined: Sums = {}
    owners: dict[tuple[int, int], str] = {}
    for sheet, sums in by_sheet.items():
        shared = [key for key in sums if key in combined and (sums[key] or combined[key])]
        if shared and not reading.choices.sheets:
            if not all(math.isclose(sums[key], combined[key]) for key in shared):
                cause = f"the sheets '{owners[shared[0]]}' and '{sheet}' give different demand for the same periods"
                ask_which_sheet(reading, list(by_sheet), cause, "Add all sheets up")
                return {}
            reading.note(f"'{sheet}' repeats figures of '{owners[shared[0]]}'; they were counted once.")
            combined |= sums
        else:
            combined |= {key: combined.get(key, 0.0) + value for key, value in sums.items()}
        owners = dict.fromkeys(sums, sheet) | owners
    return combined


def _apply(reading: Reading, sums: Sums) -> None:
    case = reading.case
    if not sums:
        return
    merge_demand(reading, sums)
    for customer in reading.case.customers:
        if max(customer.demand) > LARGEST_NUMBER:
            reading.ask(None, f"the demand of '{customer.name}' adds up to more than {LARGEST_NUMBER:g}")
    rows, periods = sorted({row for row, _ in sums}), sorted({period for _, period in sums})
    read = {row: [float(f"{sums.get((row, period), 0.0):.15g}") for period in periods] for row in rows}
    totals = [sum(column) for column in zip(*read.values(), strict=True)]
    before, after = (amount(sum(sum(c.demand) for c in each.customers)) for each in (case, reading.case))
    reading.summary = (
        f"{amount(sum(totals))} {case.unit or 'units'} for {counted(len(rows), 'customer')} in "
        f"{counted(len(periods), 'period')}. Total demand goes from {before} to {after}."
    )
    reading.preview = Preview(
        [*(case.customers[row].name for row in rows), "Total"],
        [*(case.periods[period].name for period in periods), "Total"],
        [[*line, sum(line)] for line in (*read.values(), totals)],
        totals=True,
    )
