"""Placing the plant or a customer by clicking on the map."""

from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QPushButton, QWidget

from freshroute.files.places import Town, find_towns
from freshroute.model.data.case import Case
from freshroute.text.translation import tr
from freshroute.ui.inputs.places.town_dialog import Point, first_placed
from freshroute.ui.jobs.runner import ViewRunner
from freshroute.ui.look import formats
from freshroute.ui.maps.view import MapView
from freshroute.ui.widgets.basics import PlainLabel, dialog_buttons
from freshroute.ui.widgets.fitting import size_for_screen
from freshroute.ui.widgets.layouts import Stretch, hbox, vbox

_TOWN_ZOOM = 14


def pick_place(parent: QWidget, case: Case, site: int) -> Point | None:
    """The latitude and longitude that the user chose for a site (0 is the plant), or None if they cancelled."""
    picker = PlacePicker(parent, case, site)
    place = picker.place if picker.exec() else None
    picker.deleteLater()
    return place


class PlacePicker(QDialog):
    def __init__(self, parent: QWidget, case: Case, site: int) -> None:
        super().__init__(parent)
        self.place: Point | None = None
        self._site = site
        self._near = first_placed(case)
        self.setWindowTitle(tr("Place {site} on the map", site=formats.isolated(case.sites[site].name)))
        self.map, self.message = MapView(), PlainLabel(self.tr("Click the place on the map."))
        self.town = QLineEdit(placeholderText=self.tr("Go to a town"))
        self.town.setAccessibleName(self.town.placeholderText())
        find = QPushButton(self.tr("&Find"))
        buttons = dialog_buttons(self, "Cancel")
        self.use = buttons.addButton(self.tr("&Use this place"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.use.setEnabled(False)
        vbox(hbox(self.town, find, self.map.tiles), Stretch(self.map), hbox(Stretch(self.message), buttons), on=self)
        find.setDefault(True)  # Enter searches
        self._search = ViewRunner(self, self._go_to_town)
        find.clicked.connect(self._find_town)
        self.map.clicked.connect(self._take_click)
        self.map.loaded.connect(self._restore_marks)
        self.map.draw(case, None, 0, picking=True)
        size_for_screen(self, 860, 600)

    def _take_click(self, click: dict[str, Any]) -> None:
        if click["latitude"] is not None:
            self._choose((click["latitude"], click["longitude"]), "", zoom=0)

    def _find_town(self) -> None:
        text, near = self.town.text(), self._near

        self._search.start(lambda _: find_towns(text, near, limit=1))

    def _go_to_town(self, towns: list[Town]) -> None:
        if towns:
            town = towns[0]
            self._choose((town.latitude, town.longitude), f"{town.name}, {town.country}: ", _TOWN_ZOOM)
        else:
            self.message.say(tr("No town called '{text}' is known.", text=formats.shortened(self.town.text())), "error")

    def _choose(self, place: Point, name: str, zoom: int) -> None:
        self.place = round(place[0], 5), round(place[1], 5)
        latitude, longitude = (formats.number(value, 5) for value in self.place)
        self.message.say(
            name + tr("latitude {latitude}, longitude {longitude}", latitude=latitude, longitude=longitude)
        )
        self.use.setEnabled(True)
        self.map.show_pin(self.place, zoom)

    def _restore_marks(self) -> None:
        self.map.run(f"freshroute.select(null, {self._site})")
        if self.place is not None:
            self.map.show_pin(self.place, _TOWN_ZOOM)
