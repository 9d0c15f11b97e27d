"""Finds a town by name, for its coordinates."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QLineEdit, QListWidget, QWidget

from freshroute.files.places import Town, find_towns
from freshroute.model.data.case import Case
from freshroute.model.data.geography import km_between
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.widgets.basics import PlainLabel, delay, dialog_buttons
from freshroute.ui.widgets.fitting import size_for_screen
from freshroute.ui.widgets.layouts import vbox
from freshroute.ui.widgets.progress_dialog import run_task

Point = tuple[float, float]


def choose_town(parent: QWidget, site_name: str, text: str, near: Point | None) -> Town | None:
    # The first search loads the list of towns, which takes a moment.
    if run_task(parent, translate("towns", "Loading towns…"), lambda _: find_towns(text or "a", near)) is None:
        return None
    dialog = TownDialog(parent, site_name, text, near)
    town = dialog.town if dialog.exec() else None
    dialog.deleteLater()
    return town


class TownDialog(QDialog):
    def __init__(self, parent: QWidget, site_name: str, text: str, near: Point | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Find town"))
        self._near = near
        self._towns: list[Town] = []
        self.search = QLineEdit(text, placeholderText=self.tr("Town, or town and country: Paris, France"))
        self.search.setAccessibleName(self.tr("Town"))
        self.search.selectAll()
        self.search.installEventFilter(self)
        self.matches = QListWidget()
        self.matches.setAccessibleName(self.tr("Matching towns"))
        self._hint = PlainLabel(tone="muted", wrap=True)
        buttons = dialog_buttons(self, "Ok", "Cancel")
        self._ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self._ok.setText(self.tr("Use this town"))
        question = PlainLabel(tr("Where is {site}?", site=formats.isolated(site_name)), scale=1.1, wrap=True)
        vbox(question, self.search, self.matches, self._hint, buttons, on=self)
        self._pause = delay(self, 150, self._look_up)
        self.search.textChanged.connect(lambda: self._pause.start())
        self.matches.itemDoubleClicked.connect(self.accept)
        size_for_screen(self, 480, 380)
        self._look_up()

    @property
    def town(self) -> Town | None:
        return self._towns[self.matches.currentRow()] if self._towns else None

    def accept(self) -> None:
        if self._pause.isActive():  # the list is still that of the text before
            self._look_up()
        elif self._towns:
            super().accept()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            QApplication.sendEvent(self.matches, event)
            return True
        return False

    def _look_up(self) -> None:
        self._pause.stop()
        self._towns = find_towns(self.search.text(), self._near)
        self.matches.clear()
        for town in self._towns:
            self.matches.addItem(f"{formats.isolated(town.name)}, {town.country}   ({self._whereabouts(town)})")
        self.matches.setCurrentRow(0)
        self._ok.setEnabled(bool(self._towns))
        missing = self.search.text().strip() and not self._towns
        advice = self.tr("No such town is listed. Try a larger one nearby, or place it on the map.")
        self._hint.setText(advice if missing else self.tr("Towns from GeoNames (CC BY 4.0)."))

    def _whereabouts(self, town: Town) -> str:
        """Namesakes are told apart more easily by their distance than by degrees."""
        point = (town.latitude, town.longitude)
        degrees = " / ".join(formats.number(value, 2) + "°" for value in point)
        if self._near is None:
            return degrees
        return tr("{km} km away; {degrees}", km=formats.number(km_between(self._near, point), 0), degrees=degrees)


def first_placed(case: Case) -> Point | None:
    """Where the first site with coordinates lies. Of towns that share a name, the nearer is the likelier."""
    known = ((site.latitude, site.longitude) for site in case.sites)
    return next(((north, east) for north, east in known if north is not None and east is not None), None)
