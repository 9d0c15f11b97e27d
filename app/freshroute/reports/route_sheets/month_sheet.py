"""A driver's month on one page."""

from datetime import date

from freshroute.reports.driver_months import DriverMonth
from freshroute.reports.route_sheets.flow import Cell, PrintedColumn
from freshroute.reports.route_sheets.sheet import Block, Heading, Paragraph, Sheet, Space, Table
from freshroute.reports.route_sheets.text import BLACK, BODY, GREY, Style
from freshroute.reports.route_sheets.wording import Wording
from freshroute.reports.sheet_choice import SheetKind, SheetName
from freshroute.text.languages import PROGRAM_LANGUAGE, speaking
from freshroute.text.shown_dates import month_text, weekday_name
from freshroute.text.translation import figure, marked, tr

_TITLE = marked("Driver's month")
_GRID_HEIGHT = 560  # fits Letter paper under both warnings
_DAY_OFF_WIDTH, _FEW_WEEKDAYS = 26, 4  # a weekday that is never worked gives its room to the customers' names
_DAY_NUMBER_HEIGHT, _LINE_HEIGHT = 21, 10.5


def month_sheet(words: Wording, month: DriverMonth) -> Sheet:
    height = _GRID_HEIGHT / len(month.weeks)
    worked = {day.weekday() for day in month.trips}
    widths = {day: None if day in worked or len(worked) < _FEW_WEEKDAYS else _DAY_OFF_WIDTH for day in month.weekdays}

    def box(day: date | None) -> Cell:
        if day is None:
            return []
        lines = int((height - _DAY_NUMBER_HEIGHT) / _LINE_HEIGHT)
        entries = [] if widths[day.weekday()] else month.entries(day, lines)
        ink = BLACK if day in month.trips else GREY
        return [
            (figure((day - month.first_day).days + 1), Style(11, day in month.trips, ink)),
            *((text, Style(7, bold, ink)) for text, bold in entries),
        ]

    columns = [PrintedColumn(weekday_name(day), "left", width, not width) for day, width in widths.items()]
    grid = Table(columns, [list(map(box, week)) for week in month.weeks], height, wraps=False)
    blocks: list[Block] = [Heading(month.who), Paragraph(month.totals, BODY), Space(6), grid]
    days = month.days
    with speaking(PROGRAM_LANGUAGE):
        name, second = (SheetName(SheetKind.MONTHS, _TITLE, month_text(day), month.who) for day in (days[0], days[-1]))
    return Sheet(name, tr(_TITLE), month_text(month.first_day), words.subtitle(), blocks, month.who, second)
