"""The sheets of a plan's workbook that only products, lines and shelf lives call for."""

from collections.abc import Sequence

import numpy as np

from freshroute.files.excel.sheet_writing import Value
from freshroute.model.data.case import Case
from freshroute.model.data.products import Product
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.reports.batch_dates import BatchDates, names_goods
from freshroute.reports.trip_facts import in_driving_order
from freshroute.reports.waste import waste_of, wastes_more_than_spoils
from freshroute.reports.workbooks.columns import ONE_DECIMAL, PERCENT, TWO_DECIMALS, WHOLE, Column, period_cells
from freshroute.reports.workbooks.plan_tables import dispatch_columns
from freshroute.reports.workbooks.tables import Ledger
from freshroute.text.translation import tr


def product_tables(case: Case, evaluation: Evaluation) -> list[Ledger]:
    makers = (
        (_products, bool(case.other_products)),
        (_lots, names_goods(case)),
        (_lines, bool(case.lines)),
        (_goods, names_goods(case)),
        (_waste, wastes_more_than_spoils(case)),
    )
    return [_without_empty_columns(make(case, evaluation)) for make, wanted in makers if wanted]


def _without_empty_columns(ledger: Ledger) -> Ledger:
    used = [index for index in range(len(ledger.columns)) if any(row[index] is not None for row in ledger.rows)]
    if not used:
        return ledger
    return ledger._replace(
        columns=[ledger.columns[i] for i in used], rows=[[row[i] for i in used] for row in ledger.rows]
    )


def _quantity(case: Case) -> Column:
    """Units of different products add up to nothing."""
    whole = all(product.whole_units for product in case.products)
    return Column(tr("Quantity"), WHOLE if whole else TWO_DECIMALS, summed=not case.other_products)


def _unit(case: Case, product: Product) -> str | None:
    return product.unit or (case.unit if product.size == 1 else "") or None


def _batch(dates: BatchDates, product: Product, made: int) -> Sequence[Value]:
    return dates.made(product, made), dates.best_before(product, made)


def _products(case: Case, evaluation: Evaluation) -> Ledger:
    titles = (
        tr("Demand"),
        tr("Made"),
        tr("Shipped"),
        tr("Wasted"),
        tr("Short"),
        tr("Left at the\nplant"),
        tr("Left at\ncustomers"),
    )
    rows = []
    for flow in evaluation.flows:
        _, _, received, wanted, short, closing = flow.tables
        totals = wanted[1:], received[0], wanted[0], flow.waste, short[1:], closing[0, -1], closing[1:, -1]
        rows.append((flow.product.name, _unit(case, flow.product), *(float(np.sum(total)) for total in totals)))
    return Ledger(
        tr("Products"), (Column(tr("Product")), Column(tr("Unit")), *(Column(t, ONE_DECIMAL) for t in titles)), rows
    )


def _lots(case: Case, evaluation: Evaluation) -> Ledger:
    dates, made = BatchDates(case), [(flow.product, flow.table("received")[0].tolist()) for flow in evaluation.flows]
    columns = (
        *(Column(tr("Period")), Column(tr("Line")), Column(tr("Product")), _quantity(case), Column(tr("Unit"))),
        *(Column(tr("Line time"), TWO_DECIMALS, "h", summed=True), Column(tr("Best before"))),
    )
    rows = [
        (
            *(period, product.line, product.name, lots[index], _unit(case, product)),
            *(product.line_hours(lots[index]) if product.line else None, dates.best_before(product, index)),
        )
        for index, period in enumerate(period_cells(case))
        for product, lots in sorted(made, key=lambda each: each[0].line or "")
        if lots[index] > TOLERANCE
    ]
    return Ledger(tr("Lots"), columns, rows)


def _lines(case: Case, evaluation: Evaluation) -> Ledger:
    hours = (Column(title, TWO_DECIMALS, "h", summed=True) for title in (tr("Used"), tr("Available")))
    rows = [
        (line.name, period, used, available, used / available if available else None)
        for line, by_period in zip(case.lines, evaluation.line_hours, strict=True)
        for period, used, available in zip(period_cells(case), by_period, line.hours, strict=True)
    ]
    return Ledger(
        tr("Lines"), (Column(tr("Line")), Column(tr("Period")), *hours, Column(tr("Share used"), PERCENT)), rows, 2
    )


def _goods(case: Case, evaluation: Evaluation) -> Ledger:
    periods, dates, dispatch = period_cells(case), BatchDates(case), dispatch_columns(case, evaluation.trips)
    products = {product.name: product for product in case.products}
    columns = (
        *(
            Column(tr("Period")),
            Column(tr("Trip"), WHOLE),
            Column(tr("Stop"), WHOLE),
            Column(tr("Customer")),
            Column(tr("Product")),
        ),
        *(_quantity(case), Column(tr("Unit")), Column(tr("Batch")), Column(tr("Best before"))),
        Column(tr("Weight"), ONE_DECIMAL, "kg", summed=True),
        *(each.column for each in dispatch),
    )
    rows = [
        (
            *(periods[trip.period], trip.number, number, visit.customer, name, quantity, _unit(case, products[name])),
            *_batch(dates, products[name], trip.period - age),
            quantity * products[name].weight or None,
            *(each.value(trip) for each in dispatch),
        )
        for trip in in_driving_order(evaluation.trips)
        for number, visit in enumerate(trip.visits, 1)
        for name, quantity, age in visit.goods
    ]
    return Ledger(tr("Goods"), columns, rows, frozen_columns=4)


def _waste(case: Case, evaluation: Evaluation) -> Ledger:
    periods, sites, several = period_cells(case), case.sites, bool(case.other_products)
    columns = (
        *(Column(tr("Period")), Column(tr("Site")), Column(tr("Product")), Column(tr("Why"))),
        *(Column(tr("Quantity"), ONE_DECIMAL, summed=not several), Column(tr("Unit"))),
        Column(tr("Room"), ONE_DECIMAL, case.unit, summed=True),
        Column(tr("Disposal"), TWO_DECIMALS, case.currency, summed=True),
    )
    rows = [
        (
            *(periods[each.period], sites[each.site].name, each.product.name if several else None, each.cause.value),
            *(each.units, _unit(case, each.product), each.room if several else None, each.disposal_cost or None),
        )
        for each in waste_of(case, evaluation)
    ]
    return Ledger(tr("Waste"), columns, rows)
