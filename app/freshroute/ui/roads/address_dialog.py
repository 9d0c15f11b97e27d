"""The short list of sites whose place is in doubt. Each is settled by a click, or by dragging its pin."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QListWidgetItem, QWidget

from freshroute.model.data.case import Case
from freshroute.model.data.roads import Match, Point, point_of
from freshroute.model.validation.road_doubts import doubt_text, doubtful_placings, road_troubles, where_placed
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.maps.view import MapView
from freshroute.ui.widgets.basics import PlainLabel, dialog_buttons
from freshroute.ui.widgets.fitting import size_for_screen
from freshroute.ui.widgets.layouts import Stretch, hbox, panel, split_across, vbox

_ZOOMS = {"house": 17, "street": 16, "postcode": 14, "town": 14}


def sites_in_doubt(case: Case) -> list[int]:
    return sorted({*doubtful_placings(case), *road_troubles(case)})


class AddressDialog(QDialog):
    """`settled` holds the places that the user has chosen, however the dialog is closed."""

    def __init__(self, parent: QWidget, case: Case) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Check addresses"))
        self.settled: dict[int, Point] = {}
        self._case, self._sites = case, sites_in_doubt(case)
        self._placings, self._troubles = doubtful_placings(case), road_troubles(case)
        self._pin: Point | None = None
        self._zoom = 0
        self.sites, self.matches, self.map = QListWidget(), QListWidget(), MapView()
        self.sites.setAccessibleName(self.tr("Sites to check"))
        self.matches.setAccessibleName(self.tr("Places that it may mean"))
        for box in (self.sites, self.matches):
            box.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for site in (case.sites[index] for index in self._sites):
            text = "\n".join(formats.isolated(" ".join(part.split())) for part in (site.name, site.address) if part)
            QListWidgetItem(theme.icon("help-circle-outline", "warning"), text, self.sites)
        self.why, self._count = PlainLabel(wrap=True), PlainLabel(scale=1.1)
        self._matches_title = PlainLabel(self.matches.accessibleName(), "muted")
        buttons = dialog_buttons(self, "Close")
        self.confirm = buttons.addButton(self.tr("The pin is &right"), QDialogButtonBox.ButtonRole.ActionRole)
        left = vbox(self._count, Stretch(self.sites, 2), self._matches_title, Stretch(self.matches))
        hint = PlainLabel(self.tr("If the pin is wrong, drag it or click the right place."), "muted")
        right = vbox(self.why, Stretch(self.map))
        vbox(Stretch(split_across(panel(left), panel(right), (300, 680))), hbox(Stretch(hint), buttons), on=self)
        self.sites.currentRowChanged.connect(self._show_site)
        self.matches.currentRowChanged.connect(self._show_match)
        self.confirm.clicked.connect(self._confirm)
        self.map.clicked.connect(self._take_click)
        self.map.loaded.connect(lambda: self._put_pin(self._pin, self._zoom))
        self.map.draw(case, None, 0, picking=True)
        self.sites.setCurrentRow(0)
        self._count_open()
        self.confirm.setDefault(True)
        size_for_screen(self, 1000, 620)

    @property
    def _site(self) -> int:
        return self._sites[self.sites.currentRow()]

    def _matches(self) -> tuple[Match, ...]:
        return self._placings[self._site].matches if self._site in self._placings else ()

    def _show_site(self) -> None:
        site, placing = self._case.sites[self._site], self._placings.get(self._site)
        causes = [f"{where_placed(placing)}: {doubt_text(placing)}"] if placing else []
        causes += [tr("it {trouble}", trouble=self._troubles[self._site])] if self._site in self._troubles else []
        self.why.say(" ".join(f"{cause[0].upper()}{cause[1:]}." for cause in causes))
        kinds = {
            "house": self.tr("house"),
            "street": self.tr("street"),
            "postcode": self.tr("postcode"),
            "town": self.tr("town"),
        }
        self.matches.clear()
        self.matches.addItems([f"{formats.isolated(m.label)}  ({kinds[m.precision]})" for m in self._matches()])
        for widget in (self.matches, self._matches_title):
            widget.setVisible(len(self._matches()) > 1)
        if self._site not in self.settled and self._matches():
            self.matches.setCurrentRow(0)
        else:
            self._put_pin(self.settled.get(self._site, point_of(site)), _ZOOMS["postcode"])

    def _show_match(self, row: int) -> None:
        if row >= 0:
            match = self._matches()[row]
            self._put_pin(match.point, _ZOOMS[match.precision])
            if row or self._site in self.settled:
                self._settle()

    def _take_click(self, click: dict[str, Any]) -> None:
        if click["latitude"] is not None:
            self.matches.setCurrentRow(-1)
            self._put_pin((round(click["latitude"], 5), round(click["longitude"], 5)), 0)
            self._settle()

    def _put_pin(self, point: Point | None, zoom: int) -> None:
        self._pin, self._zoom = point, zoom or self._zoom
        self.confirm.setEnabled(point is not None)
        self.map.show_pin(point, zoom)

    def _settle(self) -> None:
        if self._pin is not None:
            self.settled[self._site] = self._pin
            self.sites.currentItem().setIcon(theme.icon("check-circle-outline", "good"))
            self._count_open()

    def _confirm(self) -> None:
        self._settle()
        rows = [row for row, site in enumerate(self._sites) if site not in self.settled]
        if rows:
            self.sites.setCurrentRow(next((row for row in rows if row > self.sites.currentRow()), rows[0]))
        else:
            self.accept()

    def _count_open(self) -> None:
        self._count.setText(tr("Still to check: {count}", count=formats.number(len(self._sites) - len(self.settled))))
