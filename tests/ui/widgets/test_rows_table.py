import pytest

from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable


@pytest.mark.parametrize("width", [20, 200, 900])
def test_a_column_that_fits_shows_its_text_however_narrow_the_table(qtbot, width):
    table, day = RowsTable("Days"), "Wed 10 Mar 2027"
    qtbot.addWidget(table)
    table.resize(width, 100)
    table.fill([RowsColumn("Day", str, fits=True), RowsColumn("Rest", str, width=9)], [day])
    table.show()
    assert table.columnWidth(0) > table.fontMetrics().horizontalAdvance(day)
    assert table.columnWidth(1) == max(1, table.viewport().width() - table.columnWidth(0))
