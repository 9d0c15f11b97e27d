"""A driver's month on one page."""

from datetime import date

from freshroute.model.data.fields import WEEKDAYS
from freshroute.reports.driver_months import DriverMonth
from freshroute.reports.route_sheets.flow import Cell, PrintedColumn
from freshroute.reports.route_sheets.sheet import Block, Heading, Paragraph, Sheet, Space, Table
from freshroute.reports.route_sheets.text import BLACK, BODY, GREY, Style
from freshroute.reports.route_sheets.wording import Wording
from freshroute.reports.sheet_choice import SheetKind, SheetName
from freshroute.reports.trip_facts import month_text

_TITLE = "Driver's month"
_GRID_HEIGHT = 560  # fits Letter paper under both warnings
_DAY_OFF_WIDTH, _FEW_WEEKDAYS = 26, 4  # a weekday that is never worked gives its room to the customers' names
_DAY_NUMBER_HEIGHT, _LINE_HEIGHT = 21, 10.5


def month_sheet(words: Wording, month: DriverMonth) -> Sheet:
    height = _GRID_HEIGHT / len(month.weeks)
    worked = {day.weekday() for day in month.trips}
    widths = [None if weekday in worked or len(worked) < _FEW_WEEKDAYS else _DAY_OFF_WIDTH for weekday in range(7)]

    def box(day: date | None) -> Cell:
        if day is None:
            return []
        lines = int((height - _DAY_NUMBER_HEIGHT) / _LINE_HEIGHT)
        entries = [] if widths[day.weekday()] else month.entries(day, lines)
        ink = BLACK if day in month.trips else GREY
        return [
            (str(day.day), Style(11, day in month.trips, ink)),
            *((text, Style(7, bold, ink)) for text, bold in entries),
        ]

    columns = [PrintedColumn(name, "left", width, not width) for name, width in zip(WEEKDAYS, widths, strict=True)]
    grid = Table(columns, [list(map(box, week)) for week in month.weeks], height, wraps=False)
    blocks: list[Block] = [Heading(month.who), Paragraph(month.totals, BODY), Space(6), grid]
    name = SheetName(SheetKind.MONTHS, _TITLE, month_text(month.first_day), month.who)
    return Sheet(name, _TITLE, words.subtitle(), blocks)
