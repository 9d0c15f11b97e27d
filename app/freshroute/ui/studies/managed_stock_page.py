"""What keeping the shelves stocked would save at the customers who order."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from freshroute.analysis.studies.managed_stock import CustomerSaving, ManagedStock, manage_stock
from freshroute.model.data.case import Case
from freshroute.model.data.scenario import Scenario
from freshroute.solver.data.results import Progress
from freshroute.solver.data.settings import RunSettings
from freshroute.text.translation import tr
from freshroute.ui.jobs.job import Job
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import share_text
from freshroute.ui.look.translation import translate
from freshroute.ui.state.document import Document
from freshroute.ui.studies.page import StudyPage
from freshroute.ui.studies.run_bar import RunBar
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.empty_state import EmptyState
from freshroute.ui.widgets.layouts import FLUSH, Stretch, add_to, panel, stacked, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable


class ManagedStockPage(StudyPage):
    icon = "store-check-outline"

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent, document, translate("studies", "Managed stock"))
        self.result: ManagedStock | None = None
        self.run.finished.connect(self._take_result)

    def applies_to(self, case: Case) -> bool:
        return any(customer.as_ordered for customer in case.customers)

    def build(self, layout: QVBoxLayout) -> None:
        start = self.button(self.tr("Work out the savings"), "play", self._start)
        self.controls = RunBar(self.run, start, self.tr("for up to {time}"), "studies/managed_time_limit", 60)
        tip = self.tr("Keep the plan with every shelf stocked, to compare or to open on the Scenarios page")
        self.keep_managed, self.export_savings = self.keep_button(self._keep, tip), self.export_button(self._export)
        add_to(self.controls.row, self.keep_managed, self.export_savings)
        self.verdict, self.rest = PlainLabel(scale=1.2, wrap=True), PlainLabel(wrap=True)
        self.table, self.empty = RowsTable[CustomerSaving](self.tr("Savings by customer")), EmptyState(self.icon)
        caveat = self.tr(
            "Only the total was planned. Each customer's figure is a share of it: a trip's cost is divided among its "
            "stops by their distance from the plant. Neighbours save together, so one customer alone may save less."
        )
        parts = self.verdict, self.rest, Stretch(self.table), PlainLabel(caveat, "muted", wrap=True)
        self._figures = panel(vbox(*parts, margins=FLUSH))
        self._views = stacked(self.empty, self._figures)
        add_to(layout, self.controls, Stretch(self._views))

    def refresh(self) -> None:
        document = self.document
        result = self.result if self.result and self.result.case == document.case else None
        self.controls.show_state(not document.problems and self.applies_to(document.case), self.note)
        for button in (self.keep_managed, self.export_savings):
            button.setEnabled(result is not None)
        self._views.setCurrentWidget(self._figures if result else self.empty)
        purpose = self.tr(
            "Plans both ways: delivering what is ordered, and keeping those customers' shelves stocked.\n"
            "Their storage and holding cost count in the second, so enter those first."
        )
        if result:
            self._show(result)
        elif document.problems:
            self.empty.say(self.tr("The inputs have mistakes"), self.tr("Mend the marked cells first."))
        elif self.run.running:
            self.empty.say(self.tr("Planning both ways…"), purpose)
        elif self.failure:
            self.empty.say(self.tr("There is nothing to compare"), self.failure)
        elif self.result:
            self.empty.say(self.tr("The inputs have changed"), self.tr("Work out the savings again."))
        else:
            self.empty.say(self.tr("What would managing your customers' stock save?"), purpose)

    def forget(self) -> None:
        super().forget()
        self.result = None

    def _show(self, result: ManagedStock) -> None:
        case, share = result.case, share_text(result.saving / (result.cost.before or 1))

        def money(value: float) -> str:
            return formats.money(round(value, 2) + 0.0, decimals=2)

        if round(result.saving, 2) > 0:
            text = self.tr("Keeping these customers' shelves stocked would save {price} ({share}).")
        else:
            text = self.tr("No saving was found in keeping these customers' shelves stocked.")
        self.verdict.setText(text.format(price=formats.money(result.saving, case.currency), share=share))
        rest = self.tr("The customers below account for {customers}; the plant and the other customers for {others}.")
        at_customers, elsewhere = (
            round(part, 2) + 0.0 for part in (result.saving - result.elsewhere, result.elsewhere)
        )
        unlimited = sum(customer.as_ordered and customer.storage is None for customer in case.customers)
        warning = " " + tr(
            "No storage limit is entered for {unlimited} of them: check the room needed.", unlimited=unlimited
        )
        self.rest.setText(
            rest.format(
                customers=formats.money(at_customers, case.currency), others=formats.money(elsewhere, case.currency)
            )
            + warning * bool(unlimited)
        )
        saving = tr("Saving ({currency})", currency=case.currency) if case.currency else self.tr("Saving")
        columns: list[RowsColumn[CustomerSaving]] = [
            RowsColumn(self.tr("Customer"), lambda row: row.customer, True, 2),
            RowsColumn(
                saving, lambda row: money(row.saving), tone=lambda row: theme.tone_of_gain(round(row.saving, 2))
            ),
            RowsColumn(self.tr("On driving"), lambda row: money(row.driving)),
            RowsColumn(self.tr("On stock and waste"), lambda row: money(row.stock), width=1.2),
            RowsColumn(self.tr("Visits as ordered"), lambda row: formats.number(row.visits.before), width=1.1),
            RowsColumn(self.tr("Visits if managed"), lambda row: formats.number(row.visits.after), width=1.1),
            RowsColumn(
                tr("Room needed ({unit})", unit=formats.unit_text("{unit}", case)),
                lambda row: formats.number(row.most_stored, 1),
                width=1.4,
            ),
        ]
        self.table.fill(columns, result.customers)

    def _start(self) -> None:
        case, seconds, clock = (
            self.document.case,
            self.controls.seconds,
            self.tr("{seconds:.0f} of {other_seconds:.0f} s"),
        )
        settings = RunSettings(time_limit=seconds, start=self.document.plan if self.document.evaluation else None)

        def work(job: Job) -> ManagedStock | None:
            def note(progress: Progress) -> None:
                job.report(
                    progress.seconds / seconds,
                    progress.message or clock.format(seconds=progress.seconds, other_seconds=seconds),
                )

            return manage_stock(case, settings, note, job.cancelled)

        self.forget()
        self.run.start(work)

    def _take_result(self, result: ManagedStock | None) -> None:
        self.result = result

    def _keep(self) -> None:
        if (result := self.result) is not None:
            self.keep(Scenario(name=self.title, case=result.managed_case, plan=result.managed_plan))

    def _export(self) -> None:
        from freshroute.reports.workbooks.managed_stock import write_managed_stock_workbook

        if (result := self.result) is not None:
            self.export(self.title, lambda path, paper: write_managed_stock_workbook(result, path, paper=paper))
