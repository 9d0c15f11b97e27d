"""What managing the stock of the customers who order would save, as a workbook."""

from pathlib import Path

from freshroute.analysis.studies.managed_stock import ManagedStock
from freshroute.files.excel import sheet_writing as writing
from freshroute.files.excel.sheet_writing import Paper
from freshroute.reports.workbooks.columns import TWO_DECIMALS, WHOLE, Column
from freshroute.reports.workbooks.tables import ResultWorkbook, write_block
from freshroute.text.translation import tr


def write_managed_stock_workbook(result: ManagedStock, path: Path, *, paper: Paper = "A4") -> None:
    case, workbook = result.case, ResultWorkbook(result.case.name, paper)
    sheet = workbook.titled_sheet(tr("Managed stock"), tr("Savings from managed stock"), case.name, landscape=True)
    note = tr("Only the total was planned. A trip's cost is shared among its stops by their distance from the plant.")
    writing.write_cell(sheet, 2, 1, note)
    columns = (
        Column(tr("Customer")),
        *(
            Column(title, TWO_DECIMALS, case.currency)
            for title in (tr("Saving"), tr("On driving"), tr("On stock and waste"))
        ),
        Column(tr("Visits as ordered"), WHOLE),
        Column(tr("Visits if managed"), WHOLE),
        Column(tr("Room needed"), TWO_DECIMALS, case.unit),
    )
    rows = [
        (row.customer, row.saving, row.driving, row.stock, *row.visits, row.most_stored) for row in result.customers
    ]
    sums = [
        (name, saved, *[None] * 5)
        for name, saved in ((tr("Plant and other customers"), result.elsewhere), (tr("Total"), result.saving))
    ]
    write_block(sheet, 4, columns, [*rows, *sums])
    workbook.save(path)
