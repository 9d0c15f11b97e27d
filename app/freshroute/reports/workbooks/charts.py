"""The charts of result workbooks, which are Excel's own and are drawn from the cells."""

from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, ScatterChart
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.text import CharacterProperties
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from freshroute.reports.workbooks.tables import Block

BLUE, ORANGE, GREEN = "3D8FC7", "E69F00", "009E73"
_COLOURS = (BLUE, ORANGE, GREEN, "CC79A7", "D55E00", "56B4E9", "F0E442", "666B72", "1F4E5F", "B8B8B8")
CHART_ROWS = 17  # that a chart covers
_CHART_HEIGHT_CM = 8.2
_CM_PER_CHARACTER = 0.185


def line_chart(block: Block, column: int, colour: str) -> ScatterChart:
    """One column against the first. An empty cell leaves a gap."""
    chart = ScatterChart(scatterStyle="lineMarker")
    series = SeriesFactory(block.cells(column, with_title=True), block.cells(1), title_from_data=True)
    series.smooth = False
    series.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=colour, w=22_000))
    series.marker.symbol, series.marker.size = "circle", 7
    series.marker.graphicalProperties = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
    chart.series.append(series)
    _dress(chart, block, block.title(column), column)
    chart.legend = None
    chart.x_axis.title, chart.x_axis.majorGridlines = block.title(1), None
    _set_font(chart.x_axis.title, 900)
    ends = [block.sheet.cell(row, 1).value for row in (block.header + 1, block.last)]
    if ends[0] != ends[1]:
        chart.x_axis.scaling.min, chart.x_axis.scaling.max = ends
    return chart


def bar_chart(
    block: Block, columns: Sequence[int], title: str, *, stacked: bool = False, lying: bool = False
) -> BarChart:
    """A group of bars for each row, named by the first column."""
    chart = BarChart(barDir="bar" if lying else "col", grouping="stacked" if stacked else "clustered", gapWidth=60)
    chart.overlap = 100 if stacked else None
    for column, colour in zip(columns, _COLOURS, strict=False):
        chart.add_data(block.cells(column, with_title=True), titles_from_data=True)
        chart.series[-1].graphicalProperties = GraphicalProperties(solidFill=colour)
    chart.set_categories(block.cells(1))
    _dress(chart, block, title, columns[0])
    if lying:
        chart.x_axis.scaling.orientation, chart.y_axis.crosses = "maxMin", "max"
    assert chart.legend is not None
    chart.legend.position = "r" if stacked else "b"
    return chart


def place_charts(sheet: Worksheet, row: int, charts: Sequence[Any], width_cm: float) -> None:
    """Side by side from the left edge, whatever the columns' widths."""
    for index, chart in enumerate(charts):
        column, left = 0, index * (width_cm + 0.3)
        while left >= (step := sheet.column_dimensions[get_column_letter(column + 1)].width * _CM_PER_CHARACTER):
            column, left = column + 1, left - step
        corner = AnchorMarker(col=column, colOff=_emu(left), row=row - 1)
        chart.anchor = OneCellAnchor(corner, XDRPositiveSize2D(_emu(width_cm), _emu(_CHART_HEIGHT_CM)))
        sheet.add_chart(chart)


def _emu(centimetres: float) -> int:
    return round(centimetres * 360_000)


def _dress(chart: Any, block: Block, title: str, column: int) -> None:
    chart.title, chart.roundedCorners, chart.varyColors = title, False, False
    _set_font(chart.title, 1200)
    for axis, source in ((chart.x_axis, 1), (chart.y_axis, column)):
        axis.delete = False  # Excel hides the axes otherwise
        axis.number_format = block.sheet.cell(block.last, source).number_format
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E0E0E0"))


def _set_font(title: Any, hundredths: int) -> None:
    title.overlay = False
    title.tx.rich.p[0].pPr.defRPr = CharacterProperties(sz=hundredths, b=hundredths > 1000)
