"""Fills in the coordinates of the plant or a customer, from a town's name or a click on the map."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from freshroute.files.places import Town
from freshroute.model.data.calendar import unused_name
from freshroute.model.data.problems import InputError
from freshroute.model.editing.case_edits import insert_rows, update_rows, update_settings
from freshroute.model.editing.new_case import new_rows
from freshroute.text.translation import tr
from freshroute.ui.inputs.places.town_dialog import Point, choose_town, first_placed
from freshroute.ui.inputs.tables.table import SheetTable
from freshroute.ui.widgets.basics import make_action


class PlaceTools(QObject):
    """On the plant's table they place the plant; on the customers' table, each selected customer in turn."""

    def __init__(self, table: SheetTable) -> None:
        super().__init__(table)
        self._table, self._document = table, table.document
        find_tip, map_tip = self.tr("Fill in the coordinates from a town"), self.tr("Click on the map where it lies")
        self.actions: list[QAction] = [
            make_action(self, self.tr("Find town…"), "map-search-outline", self._find_towns, "Ctrl+T", tip=find_tip),
            make_action(self, self.tr("Place on map…"), "map-marker-outline", self._place_on_map, tip=map_tip),
        ]
        table.takes_over = self._take_town_name

    def _sites(self) -> list[int]:
        return self._table.selected_sites() if self._table.model.sheet.table else [0]

    def _find_towns(self) -> None:
        from freshroute.roads.addresses.towns import town_of  # slow to load

        if not (sites := self._sites()):
            self._add_customer("")
        for site in sites:
            place = self._document.case.sites[site]
            if not self._find_town(site, town_of(place.address) or place.name):
                break

    def _take_town_name(self, position: int, column: int, text: str) -> bool:
        """A word typed where a latitude or longitude belongs is taken for a town."""
        sheet, row = self._table.model.sheet, self._table.model.sheet_row(position)
        field, site = sheet.field(row, column), sheet.site(row)
        if field is None or field.name not in ("latitude", "longitude") or not text[:2].isalpha():
            return False
        if site is None:
            self._add_customer(text)
        else:
            self._find_town(site, text)
        return True

    def _add_customer(self, text: str) -> None:
        """On the empty last row there is nobody to place yet, so the town gives a new customer its name."""
        if (town := self._choose_town(self.tr("the new customer"), text)) is None:
            return
        project = self._document.project
        count, taken = len(project.case.customers), {site.name for site in project.case.sites}
        values = {"name": unused_name(town.name, taken), **_degrees((town.latitude, town.longitude))}
        try:
            project = insert_rows(project, "customers", new_rows(project.case, "customers", count, 1))
        except InputError as error:
            self._table.commands.refused.emit(error)
            return
        self._document.edit(tr("Add {town}", town=town.name), update_rows(project, "customers", {count: values}))

    def _choose_town(self, site_name: str, text: str) -> Town | None:
        return choose_town(self._table, site_name, text, first_placed(self._document.case))

    def _find_town(self, site: int, text: str) -> bool:
        town = self._choose_town(self._document.case.sites[site].name, text)
        if town is not None:
            self._put(site, (town.latitude, town.longitude))
        return town is not None

    def _place_on_map(self) -> None:
        from freshroute.ui.inputs.places.picker import pick_place  # loads the browser

        for site in self._sites():
            if (point := pick_place(self._table, self._document.case, site)) is None:
                break
            self._put(site, point)

    def _put(self, site: int, point: Point) -> None:
        project, values = self._document.project, _degrees(point)
        edited = (
            update_rows(project, "customers", {site - 1: values}) if site else update_settings(project, "plant", values)
        )
        self._document.edit(tr("Place {site}", site=project.case.sites[site].name), edited)


def _degrees(point: Point) -> dict[str, float]:
    return {"latitude": round(point[0], 5), "longitude": round(point[1], 5)}
