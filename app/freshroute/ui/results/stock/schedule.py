"""The production schedule: each line's hours and each product's lots, with the periods across."""

from typing import NamedTuple

from PySide6.QtCore import Qt

from freshroute.model.data.case import Case
from freshroute.model.data.products import Product
from freshroute.model.editing import plan_edits
from freshroute.model.evaluation.results import Evaluation
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import parse_quantity, unit_of
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.widgets.rows_table import RowsColumn, RowsModel, RowsTable


class ScheduleRow(NamedTuple):
    """A product's lots, a line's hours, or with neither the locks."""

    title: str
    product: Product | None = None
    line: int | None = None


def needs_schedule(case: Case) -> bool:
    return bool(case.other_products or case.lines or case.product.size != 1)


class Schedule(RowsTable[ScheduleRow]):
    def __init__(self, document: Document) -> None:
        super().__init__("", RowsModel[ScheduleRow](lambda row: row.line is not None))
        self._document, self._log = document, PlanLog.of(document)
        self.setAccessibleName(self.tr("Production schedule"))
        self.contents.row_title = lambda row: row.title
        self.verticalHeader().show()
        self.verticalHeader().setHighlightSections(False)
        self.setShowGrid(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)

    def refresh(self, evaluation: Evaluation) -> None:
        case = self._document.case

        def products_on(line: str | None) -> list[ScheduleRow]:
            titles = ((p, f"{formats.isolated(formats.shortened(p.name))} ({unit_of(p, case)})") for p in case.products)
            return [ScheduleRow("\u200e    " * bool(line) + title, p) for p, title in titles if p.line == line]

        rows = products_on(None)
        for index, line in enumerate(case.lines):
            title = tr("{line}: hours used", line=formats.isolated(formats.shortened(line.name)))
            rows += [ScheduleRow(title, line=index), *products_on(line.name)]
        self.contents.editable = self._log.can_overrule
        columns = [self._column(evaluation, period) for period in range(len(case.periods))]
        self.fill(columns, [*rows, ScheduleRow(self.tr("Lock the lots"))])

    def _column(self, evaluation: Evaluation, period: int) -> RowsColumn[ScheduleRow]:
        case, plan = self._document.case, self._log.plan
        name = case.periods[period].name
        broken = [rule for rule in evaluation.broken if (rule.period, rule.site) == (period, 0)]

        def lot(row: ScheduleRow) -> float:
            return plan.lots_of(case, row.product)[period] if row.product else 0.0

        def text(row: ScheduleRow) -> str:
            if row.line is None:
                return formats.number(lot(row)) if lot(row) else ""
            hours = evaluation.line_hours[row.line][period], case.lines[row.line].hours[period]
            return (
                tr("{part} of {whole}", part=formats.trimmed(hours[0], 1), whole=formats.trimmed(hours[1], 1))
                if any(hours)
                else ""
            )

        def tone(row: ScheduleRow) -> theme.Tone | None:
            if row.product:
                return "error" if any(rule.product == row.product.name for rule in broken) else "accent"
            return (
                "error" if row.line is not None and any(r.line == case.lines[row.line].name for r in broken) else None
            )

        def enter(row: ScheduleRow, typed: str) -> None:
            assert row.product is not None
            changed = plan_edits.set_product_lot(case, plan, row.product, period, parse_quantity(typed.strip() or "0"))
            self._log.overrule(
                tr("Change the lot of {product} in {name}", product=row.product.name, name=name), changed
            )

        def lock(_: ScheduleRow, locked: bool) -> None:
            self._log.lock_lots(period, locked)

        return RowsColumn(
            formats.shortened(name, 20),
            text,
            tone=tone,
            typed=lambda row: formats.exact(lot(row)) if row.product else None,
            enter=enter,
            ticked=lambda row: plan.keeps_lot(name) if row.product is None and row.line is None else None,
            tick=lock,
            fits=True,
        )
