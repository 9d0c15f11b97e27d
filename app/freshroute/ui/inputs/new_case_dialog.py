"""The few questions that start a new case."""

from PySide6.QtWidgets import QLineEdit, QPushButton, QRadioButton, QWidget

from freshroute.files.places import Town
from freshroute.model.data.case import Case
from freshroute.model.data.sites import Plant
from freshroute.model.editing.new_case import Service, new_case
from freshroute.ui.inputs.calendar_form import CalendarDialog
from freshroute.ui.inputs.places.town_dialog import choose_town
from freshroute.ui.look import formats
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import hbox, vbox


class NewCaseDialog(CalendarDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, self.tr("New case"))
        self._town: Town | None = None
        self.name = QLineEdit(placeholderText=self.tr("My factory"))
        self.plant = QLineEdit(placeholderText=self.tr("The town where the plant is"))
        self.plant.setAccessibleName(self.tr("Plant"))
        self.find_town = QPushButton(self.tr("Find town…"), autoDefault=False)
        self.find_town.clicked.connect(self._choose_town)
        self.plant.textEdited.connect(self._forget_town)
        self._place = PlainLabel(tone="muted")
        self.unit = QLineEdit(placeholderText=self.tr("crates, pallets, kg"))
        self.currency = QLineEdit(placeholderText=self.tr("EUR, USD"))
        self.form.addRow(self.tr("&Name:"), self.name)
        self.form.addRow(self.tr("Plant:"), hbox(self.plant, self.find_town))
        self.form.addRow("", self._place)
        self.add_calendar(None)
        self.services: dict[Service, QRadioButton] = {
            "orders": QRadioButton(self.tr("They &order, and get what they ordered")),
            "stocked": QRadioButton(self.tr("The factory &keeps the shelf stocked")),
            "mix": QRadioButton(self.tr("&Some of each; I tick those who order")),
        }
        self.services["orders"].setChecked(True)
        self.form.addRow(self.tr("Customers:"), vbox(*self.services.values()))
        self.form.addRow(self.tr("&Unit of product:"), self.unit)
        self.form.addRow(self.tr("&Currency:"), self.currency)
        note = self.tr("Next you list the customers and their demand. All of this can be changed later.")
        self.form.addRow(PlainLabel(note, "muted", wrap=True))
        self.add_buttons()
        self._forget_town()

    def case(self) -> Case:
        town = self._town
        plant = Plant(
            name=self.plant.text().strip() or self.tr("Plant"),
            latitude=town.latitude if town else None,
            longitude=town.longitude if town else None,
        )
        name = self.name.text().strip() or self.name.placeholderText()
        return new_case(
            name,
            plant,
            self.periods(),
            unit=self.unit.text().strip(),
            currency=self.currency.text().strip(),
            service=next(service for service, button in self.services.items() if button.isChecked()),
        )

    def accept(self) -> None:
        if self._town is None and self.plant.text().strip():
            self._choose_town()
        super().accept()

    def _choose_town(self) -> None:
        if town := choose_town(self, self.tr("the plant"), self.plant.text(), None):
            self._town = town
            self.plant.setText(town.name)
            self._place.setText(f"{formats.isolated(town.name)}, {town.country}")

    def _forget_town(self) -> None:
        self._town = None
        self._place.setText(self.tr("Not placed yet"))
