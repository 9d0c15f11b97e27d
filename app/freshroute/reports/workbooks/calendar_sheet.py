"""Each driver's month as a calendar in the plan's workbook, one to a printed page."""

from openpyxl.styles import Alignment, Border, Side
from openpyxl.worksheet.pagebreak import Break

from freshroute.files.excel import sheet_writing as writing
from freshroute.model.data.case import Case
from freshroute.model.data.fields import WEEKDAYS
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.driver_months import driver_months
from freshroute.reports.workbooks.tables import BOLD, ResultWorkbook, heighten, lines_needed
from freshroute.text.shown_dates import month_text, weekday_name
from freshroute.text.translation import tr

_WIDTH, _MOST_LINES, _LEAST_LINES = 20, 12, 3
_SIDE = Side("thin", color="8C8C8C")
_TOP_LEFT = Alignment(vertical="top", horizontal="left", wrap_text=True)


def write_calendar(workbook: ResultWorkbook, case: Case, evaluation: Evaluation) -> None:
    """Nothing if no trip has a date."""
    if not (months := driver_months(case, evaluation.trips)):
        return
    sheet, row = workbook.sheet(tr("Calendar"), landscape=False, grid=False), 1
    writing.set_widths(sheet, [_WIDTH] * len(WEEKDAYS))
    for month in months:
        if row > 1:
            sheet.row_breaks.append(Break(id=row - 1))
        writing.write_title(sheet, row, f"{month.who} – {month_text(month.first_day)}")
        writing.write_cell(sheet, row + 1, 1, month.totals)
        writing.write_header(sheet, row + 2, [weekday_name(weekday) for weekday in month.weekdays])
        row += 3
        for week in month.weeks:
            for column, day in enumerate(week, 1):
                text = "\n".join(line for line, _ in month.entries(day, _MOST_LINES)) if day else ""
                number = writing.write_cell(sheet, row, column, day)
                box = writing.write_cell(sheet, row + 1, column, text or None)
                number.number_format, number.font = "d", BOLD
                number.alignment = box.alignment = _TOP_LEFT
                number.border, box.border = Border(_SIDE, _SIDE, top=_SIDE), Border(_SIDE, _SIDE, bottom=_SIDE)
                heighten(sheet, row + 1, max(_LEAST_LINES, lines_needed(text, _WIDTH)))
            row += 2
        row += 1
