"""Decides which tables of a file hold the demand, and what names the period or customer that a table lacks."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from freshroute.files.importing.demand.entries import Source
from freshroute.files.importing.demand.header import Heading, headings_across, periods_over_products, resembles_period
from freshroute.files.importing.demand.identity import find_identity_columns
from freshroute.files.importing.demand.layout import Finder
from freshroute.files.importing.demand.month_parts import sum_parts_of_month
from freshroute.files.importing.demand.other_sheets import only_of_demand
from freshroute.files.importing.demand.outline import find_outline
from freshroute.files.importing.demand.roles import ROLES
from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.readers.grid import Place, Sheet
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.files.importing.tables.sheet_choice import ask_for_table, check_columns, tables_of
from freshroute.files.importing.terms import term
from freshroute.text import dates
from freshroute.text.cells import Cell, is_blank, text_of
from freshroute.text.folding import fold, words_of
from freshroute.text.numbers import is_number
from freshroute.text.translation import either, tr

_NEEDED = tr("demand needs customers, periods and quantities, under a header or beside each other")
_MOST_PRODUCTS = 50


def find_sources(reading: Reading, sheets: Sequence[Sheet], finder: Finder) -> list[list[Source]]:
    """The columns of quantities, table by table."""
    tables = tables_of(reading, sheets, finder.tables)
    wanted = {fold(str(choice)) for choice in (reading.choices.product, reading.choices.year) if choice}
    tables = [table for table in tables if fold(table.sheet.name) in wanted] or tables
    check_columns(reading, tables, ROLES)
    for table in tables:
        table.outline = find_outline(table, finder)
        sum_parts_of_month(table, finder.horizon)
    contexts = {table: _context(reading, table, finder, tables) for table in tables if not table.is_complete}
    usable = [table for table in tables if table.is_complete or contexts[table]]
    if any(contexts.values()):
        usable = [table for table in tables if table in usable or _adopt(table, finder, contexts)]
    if not reading.choices.sheets:
        usable = [table for table in usable if _names_a_customer(table, finder, contexts.get(table))] or usable
        if usable and not (usable := only_of_demand(reading, usable, finder, sheets)):
            reading.tables = list(tables)
            return []
    unplaced = [table for table in tables if table not in usable and not table.is_complete and not contexts[table]]
    reading.tables = list(usable or tables)
    if unplaced and (not usable or reading.choices.sheets):
        _ask_for_context(reading, unplaced[0])
    elif not usable:
        ask_for_table(reading, sheets, _NEEDED)
    found = []
    for table in usable:
        find_identity_columns(table, finder.customers, finder.products)
        if table.across:
            if context := contexts.get(table):
                _give_to_all_rows(table, context.cell)
            else:
                _find_second_label(table)
            headings = headings_across(table, finder, reading.choices.columns)
            found.append([Source(table, column, heading) for column, heading in headings.items()])
        elif table.has_products_across:
            products = {
                c: Heading(_product_over(table, c, finder), table.place(table.main_header, c))
                for c in table.columns_of("quantity")
            }
            periods = periods_over_products(table, finder)
            found.append([Source(table, c, periods.get(c, contexts.get(table)), name) for c, name in products.items()])
        else:
            _find_unnamed_product(table, finder)
            found.append([Source(table, column, contexts.get(table)) for column in table.columns_of("quantity")])
        _settle_columns(reading, table, finder)
    return _with_products_of_sheets(reading, finder, found)


def _product_over(table: DemandTable, column: int, finder: Finder) -> Cell:
    main = table.sheet.cell(table.main_header or 0, column)
    return main if main in finder.products else table.heading(column)


def _with_products_of_sheets(reading: Reading, finder: Finder, found: list[list[Source]]) -> list[list[Source]]:
    """A table that names no product is of the one in its title or its sheet's name.

    Beside such sheets, one with an unknown name is asked about, and one of totals is left out.
    """
    unnamed = [
        sources[0].table
        for sources in found
        if sources[0].table.column_of("product") is None
        and not any(source.product or (source.heading and source.heading.series) for source in sources)
    ]
    named = {table: heading for table in unnamed if (heading := _product_in_title(table, finder, unnamed))}
    totals = []
    if len({table.sheet for table in unnamed}) > 1 and (named or reading.choices.add_products):
        for table in (table for table in unnamed if table not in named and table.is_complete):
            if beside_total(table.sheet.name) == "":
                totals.append(table)
            elif not finder.horizon.is_label(table.sheet.name) and not dates.year_of(table.sheet.name):
                named[table] = Heading(table.sheet.name, table.place())
    reading.tables = [table for table in reading.tables if table not in totals]
    return [
        [source._replace(product=named.get(source.table, source.product)) for source in sources]
        for sources in found
        if sources[0].table not in totals
    ]


def _product_in_title(table: DemandTable, finder: Finder, tables: Sequence[DemandTable]) -> Heading | None:
    name: tuple[Cell, Place] = (table.sheet.name, table.place())
    alone = sum(other.sheet is table.sheet for other in tables) == 1
    for cell, place in [name, *table.titles(table.start)] if alone else [*table.titles(table.start), name]:
        text = text_of(cell).rpartition(":")[2].strip()
        if text in finder.products or finder.products.match_of(text) == "":
            return Heading(text, place)
    return None


def _give_to_all_rows(table: DemandTable, label: Cell) -> None:
    """Unless its rows are days or weeks, their own labels then tell products apart."""
    table.of_all_rows = label
    if table.lacks_month:
        return
    columns = table.columns_of("quantity")
    filled = [row for row in table.rows if not all(is_blank(table.sheet.cell(row, column)) for column in columns)]
    table.rows = filled or table.rows
    labels = [column for column in table.free_columns() if column < columns[0] and table.sample(column)]
    if labels and len(table.rows) > 1 and table.column_of("product") is None:
        table.roles[labels[0]] = "product"


def _find_second_label(table: DemandTable) -> None:
    """Where each label has several rows, the column that tells them apart: a month's weeks, or Forecast and Actual."""
    own, first = table.columns_of(table.down)[0], table.columns_of("quantity")[0]
    if table.column_of("product") is not None:
        return
    labels = list(accumulate(table.labels(own), _or_last))
    for column in (column for column in table.free_columns() if column < first):
        cells = table.sheet.column(column, table.rows)
        pairs = [pair for pair in zip(labels, cells, strict=True) if not is_blank(pair[1])]
        if len(set(pairs)) < len(pairs) or not 0 < len({label for label, _ in pairs}) <= 0.6 * len(pairs):
            continue
        if table.across == "customers" and says(table.heading(column)) & {"week", "date"}:
            table.in_parts, table.part_column = True, column
            return
        if len({cell for _, cell in pairs}) <= len(pairs) / 2 and not any(is_number(cell) for _, cell in pairs):
            table.roles[column] = "product"
            return


def _or_last(last: Cell, cell: Cell) -> Cell:
    return last if is_blank(cell) else cell


def _lacks_customer(table: DemandTable) -> bool:
    return table.column_of("customer") is None and table.across != "customers"


def _names_a_customer(table: DemandTable, finder: Finder, context: Heading | None) -> bool:
    column = table.column_of("customer")
    return column is None or context is not None or any(map(finder.customers.like, table.sample(column)))


def _context(reading: Reading, table: DemandTable, finder: Finder, tables: Sequence[DemandTable]) -> Heading | None:
    """The period or customer that the name of the sheet, or a title, gives to a whole table."""
    name: tuple[Cell, Place] = (table.sheet.name, table.place())
    alone = sum(other.sheet is table.sheet for other in tables) == 1
    titles = table.titles(table.start)
    if table.main_header is not None and not table.across and not table.has_products_across:
        quantity = table.columns_of("quantity")[0]
        titles.append((table.heading(quantity), table.place(table.main_header, quantity)))
    # A sheet that was copied from last month's often keeps the old title, so its name counts for more.
    texts = [name, *titles] if alone and not table.sheet.separator else [*titles, name]
    if _lacks_customer(table):
        for cell, place in texts:
            words = words_of(cell)
            for start in range(len(words)):
                if (ending := " ".join(words[start:])) in finder.customers:
                    return Heading(ending if start else cell, place)
        return None
    if periods := periods_over_products(table, finder):
        return next(iter(periods.values()))
    if reading.choices.period:
        return Heading(reading.choices.period, table.place())
    for cell, place in texts:
        when = dates.meanings(cell, among_words=True).any
        is_name = place.row is None and not table.sheet.separator
        if is_number(cell) and not finder.horizon.is_plain_label(cell) and not (is_name and len(tables) > 1):
            continue
        printed_on = when and (when.day or 1) > 1 and not is_name
        if cell in finder.horizon.names or (when and not printed_on and beside_total(cell) is None):
            if len(tables) == 1:
                reading.note(tr("The period was taken from '{cell}'.", cell=text_of(cell)[:60]))
            return Heading(cell, place)
    if not reading.case.periods and len(tables) == 1:
        reading.note(tr("The file names no dates, so its quantities were taken for those of one day."))
        return Heading("Day 1", table.place())
    return Heading(reading.case.periods[0].name, table.place()) if len(reading.case.periods) == 1 else None


def _adopt(table: DemandTable, finder: Finder, contexts: dict[DemandTable, Heading | None]) -> bool:
    """Among sheets that are named by months or customers, one with a misspelt name is asked about, not dropped."""
    name = table.sheet.name
    siblings = [other for other in contexts if contexts[other] and other.roles == table.roles]
    if siblings and beside_total(name) is None and (_lacks_customer(table) or resembles_period(name, finder)):
        contexts[table] = Heading(name, table.place())
    return contexts[table] is not None


def _ask_for_context(reading: Reading, table: DemandTable) -> None:
    if _lacks_customer(table):
        reading.ask(
            table.place(), tr("the table does not say which customer it is for"), flags="--column COLUMN=customer"
        )
        return
    answers = [Answer(p.name, replace(reading.choices, period=p.name)) for p in reading.case.periods]
    flags = tr("--period NAME, or --column COLUMN=period")
    reading.ask(table.place(), tr("the table does not say which period it is for"), answers, flags)


def _find_unnamed_product(table: DemandTable, finder: Finder) -> None:
    """In a list by months, a column that alone tells several lines of a customer's month apart is the product."""
    if table.column_of("product") is not None or not table.is_complete or table.outline:
        return
    rows = table.rows[:5000]
    keys = list(zip(*(table.sheet.column(table.columns_of(r)[0], rows) for r in ("customer", "period")), strict=True))
    when = dates.meanings(keys[0][1]).any
    by_days = when is not None and when.day and len({fold(period) for _, period in keys}) > len(finder.horizon.periods)
    if by_days or len(set(keys)) > 0.7 * len(keys):
        return
    for column in table.free_columns():
        cells = table.sheet.column(column, rows)
        if says(table.heading(column)) & {"code", "date", "week", "notes"} or not all(
            isinstance(c, str) for c in cells
        ):
            continue
        few = 1 < len(set(cells)) <= min(_MOST_PRODUCTS, len(cells) / 3) and not any(map(is_number, set(cells)))
        if few and len(set(zip(keys, cells, strict=True))) == len(keys):
            table.roles[column] = "product"
            return


def _settle_columns(reading: Reading, table: DemandTable, finder: Finder) -> None:
    for role, columns in table.rivals.items():
        if not _agree(table, role, columns, finder):
            cause = tr(
                "the {role} could be in column {columns}",
                role=term(role),
                columns=either(map(table.described, columns)),
            )
            answers = [
                Answer(table.described(c), reading.choices.with_column(table.reference(c), role)) for c in columns
            ]
            flags = f"--column COLUMN={role}"
            if role == "quantity" and table.guessed and not reading.choices.add_products:
                answers.append(Answer(tr("Each is a product"), replace(reading.choices, add_products=True)))
                flags = tr("{flags}, or --add-products if each is a product", flags=flags)
            reading.ask(table.place(table.main_header, columns[0]), cause, answers, flags)


def _agree(table: DemandTable, role: str, columns: Sequence[int], finder: Finder) -> bool:
    """Whether it makes no difference which of the columns is read, as with a date and its month."""

    def meaning(cell: Cell) -> object:
        if role == "period" and (when := dates.meanings(dates.without_time(cell)).any):
            return tuple(index for index, _ in finder.horizon.fitting(when) or ()) if finder.horizon.periods else when
        return fold(cell)

    lines = set(zip(*(table.sheet.column(column, table.rows) for column in columns), strict=True))
    header = tuple(table.sheet.cell(table.main_header or 0, column) for column in columns)
    return all(len({meaning(cell) for cell in line if cell != ""}) < 2 for line in lines - {header})
