"""Reads a file's demand into a case."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from freshroute.files.importing.demand.conversion import in_own_units
from freshroute.files.importing.demand.entries import Entry, Source, entries_of, first_places
from freshroute.files.importing.demand.kinds_of_line import of_the_kinds_that_count
from freshroute.files.importing.demand.layout import Finder
from freshroute.files.importing.demand.merge import merge_demand
from freshroute.files.importing.demand.plausibility import warn_if_implausible
from freshroute.files.importing.demand.products import by_product, product_names
from freshroute.files.importing.demand.repeats import without_repeats
from freshroute.files.importing.demand.sources import find_sources
from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.demand.title_year import of_the_plans_years
from freshroute.files.importing.periods.covering import add_periods_covering
from freshroute.files.importing.periods.horizon import Horizon
from freshroute.files.importing.periods.placing import Label, place_labels
from freshroute.files.importing.readers.grid import Place, Sheet
from freshroute.files.importing.reading import CORRECT_FLAG, Answer, Preview, Reading
from freshroute.files.importing.tables.decimal_mark import read_numbers
from freshroute.files.importing.tables.names import PLANT_WORDS, Names, match_name, names_of, number_key
from freshroute.files.importing.tables.sheet_choice import ask_which_sheet, confirm_encoding
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import insert_rows, update_rows
from freshroute.model.editing.new_case import new_customers
from freshroute.model.editing.next_month.estimated_demand import estimate_mask
from freshroute.model.editing.product_edits import demand_array
from freshroute.text import dates
from freshroute.text.cells import Cell, is_blank, quoted
from freshroute.text.folding import bare, counted, fold, listed
from freshroute.text.numbers import LARGEST_NUMBER
from freshroute.text.shown import amount
from freshroute.text.translation import plural, tr

Sums = dict[tuple[int, int], float]  # by customer and period
_MOST_QUANTITIES = 2_000_000
_UNITS = ("units", "unit", "pcs", "pc", "stk")


def read_demand(reading: Reading, sheets: Sequence[Sheet]) -> None:
    case, choices = reading.case, reading.choices
    customers = names_of(case.customers, choices.matches, coded=True)
    if not case.periods and not reading.is_new_case:
        reading.ask(None, tr("the case has no periods yet; add them before importing demand"))
        return
    products = product_names(case, choices.matches)
    finder = Finder(customers, Horizon(case.periods, choices.matches), choices, case.unit, products)
    tables = find_sources(reading, sheets, finder)
    if (cells := sum(len(sources) * len(sources[0].table.rows) for sources in tables)) > _MOST_QUANTITIES:
        raise InputError(
            tr("has {cells:,} quantities, and the limit is {limit:,}", cells=cells, limit=_MOST_QUANTITIES)
        )
    by_table = [_entries(reading, finder, sources) for sources in tables]
    if not case.periods or choices.add_periods:
        every = [entry for of_table in by_table for entry in of_table]
        add_periods_covering(reading, first_places(reading, every, lambda entry: entry.period, "period"))
        if not reading.case.periods:
            return
        finder.horizon = Horizon(reading.case.periods, choices.matches)
    by_table = of_the_plans_years(reading, finder.horizon, by_table)
    entries = [entry for of_table in by_table for entry in of_table]
    groups = by_product(reading, products, entries)
    groups = {at: in_own_units(reading, reading.case.products[at], group) for at, group in groups.items()}
    entries = [entry for group in groups.values() for entry in group]
    confirm_encoding(
        reading, sheets, [product.name for product in reading.case.products if product not in case.products]
    )
    periods = place_labels(
        reading, finder.horizon, first_places(reading, entries, lambda entry: entry.period, "period")
    )
    # While a period is in question, mistakes in its rows are still worth naming.
    if not reading.questions:
        groups = {product: [entry for entry in group if entry.period in periods] for product, group in groups.items()}
    rows = _customer_rows(reading, customers, [entry for group in groups.values() for entry in group], sheets)
    by_sheet = {product: _sums_by_sheet(reading, group, rows, periods, product) for product, group in groups.items()}
    figures = {product: sums for product, own in by_sheet.items() if (sums := _combined(reading, own))}
    if not figures and not reading.questions:
        reading.ask(None, tr("no demand is left to import"))
    _apply(reading, figures, _reach(by_sheet))


def _reach(by_sheet: Mapping[int, Mapping[str, Sums]]) -> dict[int, set[tuple[int, int]]]:
    """For each product, the customers and periods of the sheets that it is on, with any product."""
    cells: dict[str, set[tuple[int, int]]] = defaultdict(set)
    for sheet, sums in (pair for own in by_sheet.values() for pair in own.items()):
        cells[sheet].update(sums)
    return {product: set().union(*(cells[sheet] for sheet in own)) for product, own in by_sheet.items()}


def _entries(reading: Reading, finder: Finder, sources: Sequence[Source]) -> list[Entry]:
    table, case = sources[0].table, reading.case
    columns = [source.column for source in sources]
    labels = {bare(case.unit), *(bare(product.unit) for product in case.products if product.unit)}

    def locate(cell: Cell) -> Place:
        return next(table.place(row, c) for row in table.rows for c in columns if table.sheet.cell(row, c) == cell)

    values = read_numbers(
        reading,
        (cell for column in columns for cell in table.sheet.column(column, table.rows)),
        locate,
        separator=table.sheet.separator,
        units=(*_UNITS, *labels, *(label.removesuffix("s") + ending for label in labels for ending in ("", "s"))),
        whole=all(product.whole_units for product in case.products),
    )
    return without_repeats(reading, of_the_kinds_that_count(reading, entries_of(reading, finder, sources, values)))


def _customer_rows(
    reading: Reading, names: Names, entries: Sequence[Entry], sheets: Sequence[Sheet]
) -> dict[Cell, int]:
    """The row of each customer of the file in the case, to which new ones are added here."""
    rows: dict[Cell, int] = {}
    new: dict[str, tuple[int, str]] = {}
    places = first_places(reading, entries, lambda entry: entry.customer, "customer")
    for cell in [
        cell for cell in places if fold(cell) in (fold(reading.case.plant.name), *PLANT_WORDS) and not names.like(cell)
    ]:
        if any(entry.value for entry in entries if entry.customer == cell):
            names.doubts[cell] = tr("{cell} is the plant, and only customers have demand", cell=quoted(cell))
        elif names.match_of(cell) is None:
            reading.note(
                tr(
                    "{cell} is the plant and has no demand, so it was left out: {pop}.",
                    cell=quoted(cell),
                    pop=places.pop(cell),
                )
            )
    if coded := names.settle_codes(places):
        reading.note(tr("Names were matched without their codes, such as {coded}.", coded=quoted(coded[0])))
    for cell, place in places.items():
        found = match_name(reading, names, cell, place)
        if isinstance(found, str):
            rows[cell] = new.setdefault(fold(found), (len(names.names) + len(new), found))[0]
        elif found is not None:
            rows[cell] = found
    if added := [name for _, name in new.values()]:
        confirm_encoding(reading, sheets, added)
        records = new_customers(reading.case, added)
        reading.case = insert_rows(Project(case=reading.case), "customers", records).case
        reading.note(tr("New customers, who still need a place or distances: {added}.", added=listed(added)))
    _keep_numbers(reading, rows)
    return rows


def _keep_numbers(reading: Reading, rows: Mapping[Cell, int]) -> None:
    """Those of customers who have none yet, and just one in the file."""
    case, given = reading.case, defaultdict(set)
    for table in (table for table in reading.tables if isinstance(table, DemandTable)):
        for label, number in table.numbers.items():
            if number and label in rows and not case.customers[rows[label]].number:
                given[rows[label]].add(number)
    uses = Counter(map(number_key, chain((customer.number for customer in case.customers), *given.values())))
    changes = {row: {"number": min(own)} for row, own in given.items() if len(own) == uses[number_key(min(own))] == 1}
    reading.case = update_rows(Project(case=case), "customers", changes).case


def _sums_by_sheet(
    reading: Reading, entries: Sequence[Entry], rows: dict[Cell, int], periods: dict[Label, int], product: int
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
            reading.unreadable(entry.place(), entry.cell, tr("a number"))
            continue
        if value and value < 0 and "negative" not in choices.sum:
            answers = [Answer(tr("Subtract negative quantities, as returns"), choices.summing("negative"))]
            cause = tr("the quantity {cell} is negative", cell=quoted(entry.cell))
            reading.ask_or_skip("negative", entry.place(), cause, answers, "--sum negative")
            value = 0.0
        if row is None or period is None:
            continue
        if table.across and value and "repeated" not in choices.sum:
            when = dates.meanings(entry.period.cell, among_words=True).any or fold(entry.period.cell)
            first = seen.setdefault((table.sheet, row, period, when, entry.period.year, entry.part), entry)
            if first is not entry and "repeated" in choices.skip and first.value == value:
                reading.note(tr("Figures that the table has twice were counted once."))
                continue
            if first is not entry:
                _ask_about_repeat(reading, first, entry, repeated)
        if value and value < 0:
            negatives.setdefault((table.sheet.name, row, period), entry)
        sums = by_sheet.setdefault(table.sheet.name, {})
        sums[row, period] = sums.get((row, period), 0.0) + (value or 0.0)
    if not negatives:
        return by_sheet
    case = reading.case
    estimates = estimate_mask(case)[:, product]
    for (sheet, row, period), entry in negatives.items():
        adds = choices.mode == "add" and not estimates[row, period]
        present = case.demand_of(case.customers[row], case.products[product])[period] if adds else 0
        if (total := round(by_sheet[sheet][row, period] + present, 9)) < 0:
            cause = tr(
                "the negative quantity leaves a demand of {total} in {period}",
                total=amount(total),
                period=reading.case.periods[period].name,
            )
            skip = replace(choices.skipping("negative"), sum=tuple(s for s in choices.sum if s != "negative"))
            answers = [Answer(tr("Leave out all negative quantities"), skip), reading.correction(entry.place())]
            reading.ask(
                entry.place(), cause, answers, tr("{correct_flag} or --skip negative", correct_flag=CORRECT_FLAG)
            )
    return by_sheet


def _ask_about_repeat(reading: Reading, first: Entry, again: Entry, asked: set[Place]) -> None:
    down = again.source.table.down
    role = down if first.row != again.row else ({"customer", "period"} - {down}).pop()
    if (place := again.place(role)) not in asked:
        asked.add(place)
        label = quoted(again.customer if role == "customer" else again.period.cell)
        cause = tr(
            "{label} is listed twice; it is also in {place}",
            label=label,
            place=str(first.place(role)).rpartition(", ")[2],
        )
        reading.ask(
            place,
            cause,
            [Answer(tr("Add them up"), reading.choices.summing("repeated"))],
            "--sum repeated",
            sorted({first.row, again.row}),
        )


def _combined(reading: Reading, by_sheet: dict[str, Sums]) -> Sums:
    """Sheets complete each other. Where they overlap they must agree, as a summary does, or have been chosen."""
    combined: Sums = {}
    owners: dict[tuple[int, int], str] = {}
    for sheet, sums in by_sheet.items():
        shared = [key for key in sums if key in combined and (sums[key] or combined[key])]
        if shared and not reading.choices.sheets:
            if not all(math.isclose(sums[key], combined[key]) for key in shared):
                cause = tr(
                    "the sheets '{owners}' and '{sheet}' give different demand for the same periods",
                    owners=owners[shared[0]],
                    sheet=sheet,
                )
                products = [Answer(tr("Each sheet is a product"), replace(reading.choices, add_products=True))]
                ask_which_sheet(reading, list(by_sheet), cause, tr("Add all sheets up"), *products)
                return {}
            reading.note(
                tr(
                    "'{sheet}' repeats figures of '{owners}'; they were counted once.",
                    sheet=sheet,
                    owners=owners[shared[0]],
                )
            )
            combined |= sums
        else:
            combined |= {key: combined.get(key, 0.0) + value for key, value in sums.items()}
        owners = dict.fromkeys(sums, sheet) | owners
    return combined


def _apply(reading: Reading, figures: Mapping[int, Sums], reach: Mapping[int, set[tuple[int, int]]]) -> None:
    case, several = reading.case, bool(reading.case.other_products)
    if not figures:
        return
    merge_demand(reading, figures, reach)
    sizes = np.array([product.size if several else 1.0 for product in case.products])
    demand = demand_array(reading.case)
    for row in np.flatnonzero((demand > LARGEST_NUMBER).any(axis=(1, 2))).tolist():
        reading.ask(
            None,
            tr(
                "the demand of '{customer}' adds up to more than {largest_number:g}",
                customer=case.customers[row].name,
                largest_number=LARGEST_NUMBER,
            ),
        )
    lines = sorted({(row, product) for product, sums in figures.items() for row, _ in sums})
    periods = sorted({period for sums in figures.values() for _, period in sums})
    read = [[float(f"{figures[p].get((row, period), 0.0):.15g}") for period in periods] for row, p in lines]
    given = np.zeros(demand.shape)
    for (row, product), line in zip(lines, read, strict=True):
        given[row, product, periods] = line
    warn_if_implausible(reading, case, given)
    totals = (sizes[[product for _, product in lines]] @ np.array(read)).tolist()
    before, after = (amount(float(each.sum(axis=(0, 2)) @ sizes)) for each in (demand_array(case), demand))
    unit = (not several and case.product.unit) or case.unit or tr("units")
    goods = f"{amount(sum(totals))} {unit}"
    if several:
        products = counted(len(figures), "product") if len(figures) > 1 else case.products[min(figures)].name
        goods = tr("{quantity} of {product}", quantity=goods, product=products)
    who = counted(len({row for row, _ in lines}), "customer")
    reading.summary = plural(
        "{goods} for {who} in {count:,} period.",
        "{goods} for {who} in {count:,} periods.",
        len(periods),
        goods=goods,
        who=who,
    )
    if not reading.is_new_case:
        reading.summary += " " + tr("Total demand goes from {before} to {after}.", before=before, after=after)
    names = (case.customers[row].name + f", {case.products[product].name}" * several for row, product in lines)
    reading.preview = Preview(
        [*names, tr("Total in {unit}", unit=unit) if several else tr("Total")],
        [*(case.periods[period].name for period in periods), tr("Total")],
        [[*line, sum(line)] for line in (*read, totals)],
        totals=True,
    )
