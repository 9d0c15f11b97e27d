"""Offers a country's public holidays as days on which no truck goes out."""

from datetime import date

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QListWidget, QListWidgetItem, QWidget

from freshroute.files.public_holidays import countries, public_holidays, regions
from freshroute.model.editing.case_edits import update_settings
from freshroute.ui.look import formats
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel, dialog_buttons
from freshroute.ui.widgets.fitting import size_for_screen


class HolidaysDialog(QDialog):
    """Reaches to the end of the year after the plan's, so that the holidays are there when the plan rolls on."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Public holidays"))
        size_for_screen(self, 480, 520)
        self._document = document
        dates = [day for period in document.case.periods for day in (period.start, period.end) if day]
        self._first, self._last_year = min(dates, default=date.today()), max(dates, default=date.today()).year + 1
        self._days: list[date] = []
        self.country, self.region, self.list = QComboBox(), QComboBox(), QListWidget()
        self.list.setAccessibleName(self.windowTitle())
        for code, name in countries().items():
            self.country.addItem(name, code)
        self.country.setCurrentIndex(
            max(0, self.country.findData(QLocale.territoryToCode(formats.locale().territory())))
        )
        self._form = QFormLayout(self)
        self._form.addRow(self.tr("&Country:"), self.country)
        self._form.addRow(self.tr("&Region:"), self.region)
        self._form.addRow(self.list)
        note = self.tr("No truck goes out on the ticked days; production goes on. Untick those on which you deliver.")
        if not dates:
            note += " " + self.tr("They count once the periods have dates.")
        self._form.addRow(PlainLabel(note, "muted", wrap=True))
        self._form.addRow(dialog_buttons(self, "Ok", "Cancel"))
        self.country.currentIndexChanged.connect(self._show_regions)
        self.region.activated.connect(self._show_days)
        self._show_regions()

    def accept(self) -> None:
        project = self._document.project
        ticked = {
            day for row, day in enumerate(self._days) if self.list.item(row).checkState() == Qt.CheckState.Checked
        }
        days = tuple(sorted(set(project.case.plant.holidays).difference(self._days) | ticked))
        self._document.edit(self.windowTitle(), update_settings(project, "plant", {"holidays": days}))
        super().accept()

    def _show_regions(self) -> None:
        self.region.clear()
        self.region.addItem(self.tr("The whole country"), None)
        for code, name in regions(self.country.currentData()).items():
            self.region.addItem(name, code)
        self._form.setRowVisible(self.region, self.region.count() > 1)
        self._show_days()

    def _show_days(self) -> None:
        years = range(self._first.year, self._last_year + 1)
        found = public_holidays(self.country.currentData(), self.region.currentData(), years)
        self._days = [day for day in found if day >= self._first]
        self.list.clear()
        for day in self._days:
            QListWidgetItem(f"{day:%a} {formats.day(day)}   {found[day]}", self.list).setCheckState(
                Qt.CheckState.Checked
            )
