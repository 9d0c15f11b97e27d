"""Asks which map to use. One click on a map starts the work."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

from PySide6.QtCore import QSize, QStandardPaths
from PySide6.QtWidgets import QCheckBox, QCommandLinkButton, QDialog, QDoubleSpinBox, QFileDialog, QLabel, QWidget

from freshroute.files.places import Area
from freshroute.locations import SAMPLE_MAP
from freshroute.model.data.case import MATRICES, Case
from freshroute.model.data.problems import InputError
from freshroute.model.data.roads import LEAST_TIME_FACTOR, MOST_TIME_FACTOR, Roads
from freshroute.model.editing.road_edits import sites_to_locate
from freshroute.roads.addresses.towns import rough_points
from freshroute.roads.areas import holds
from freshroute.roads.regions.extract import SUFFIX, extracts_in, open_extract
from freshroute.roads.regions.store import prepared_regions
from freshroute.roads.tables import typed_cells
from freshroute.roads.truck_size import is_guessed, largest_truck
from freshroute.roads.updating import has_own_region
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.basics import PlainLabel, dialog_buttons
from freshroute.ui.widgets.layouts import Gap, Stretch, hbox, vbox

# An extract, the one that the case already uses, one still to be fetched, or the list of towns.
Source = Path | Literal["own", "download", "towns"]
_MOST_OFFERED = 3
_SAMPLE_MAP_AREA = Area(47.04, 9.47, 47.28, 9.64)


class AtHand(NamedTuple):
    own: bool
    extracts: Sequence[Path]
    typed_figures: int


def look_around(case: Case, folder: Path | None) -> AtHand:
    """Finds the extracts that lie beside the project, were used for these parts before, or have been downloaded."""
    points, own = rough_points(case.sites), has_own_region(case)
    known = [*((region.source, region.bounds) for region in prepared_regions()), (SAMPLE_MAP, _SAMPLE_MAP_AREA)]
    fits = {path: any(holds(bounds, point) for point in points) for path, bounds in reversed(known)}
    extracts = [*extracts_in([folder] if folder else []), *(path for path in fits if fits[path] and path.is_file())]
    by_stamp: dict[str, Path] = {}
    for path in (*extracts, *extracts_in([_downloads()])):
        with suppress(InputError):
            by_stamp.setdefault(open_extract(path).stamp, path)
    if own and case.roads:
        by_stamp.pop(case.roads.extract, None)
    typed = sum(int(typed_cells(case, table).sum()) for table in MATRICES)
    return AtHand(own, list(by_stamp.values())[:_MOST_OFFERED], typed)


class MapDialog(QDialog):
    def __init__(self, parent: QWidget, case: Case, at_hand: AtHand) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Roads and addresses"))
        self.source: Source = "towns"
        roads, waiting = case.roads or Roads(), len(sites_to_locate(case, again=False))
        self.choices: list[QCommandLinkButton] = []
        if at_hand.own:
            self._offer_map(roads.extract_name, self.tr("The map that this project uses"), "own")
        for path in at_hand.extracts:
            self._offer_map(
                path.name, self.tr("Comes with FreshRoute") if path == SAMPLE_MAP else str(path.parent), path
            )
        hint = tr("An OpenStreetMap extract, whose name ends in {suffix}", suffix=SUFFIX)
        self._offer(self.tr("Choose a map file…"), hint, "folder-open-outline").clicked.connect(self._choose_file)
        hint = self.tr("Free from Geofabrik. Uses the internet, and says the size first")
        self._offer(self.tr("Download the map…"), hint, "download-outline").clicked.connect(
            lambda: self._take("download")
        )
        if waiting:
            hint = self.tr("Each site goes to the middle of its town, and distances are rough estimates")
            self._offer(self.tr("Do without a map"), hint, "city-variant-outline").clicked.connect(
                lambda: self._take("towns")
            )
        self.factor = QDoubleSpinBox(minimum=LEAST_TIME_FACTOR, maximum=MOST_TIME_FACTOR, singleStep=0.05)
        self.factor.setValue(roads.time_factor)
        label = QLabel(self.tr("&Multiply driving times by"))
        label.setBuddy(self.factor)
        self.keep = QCheckBox(
            tr(
                "&Keep the figures that were typed or imported: {typed_figures}",
                typed_figures=formats.number(at_hand.typed_figures),
            )
        )
        self.keep.setChecked(True)
        title = (
            self.tr("Choose a map to find the addresses on")
            if waiting
            else self.tr("Choose a map to measure the roads on")
        )
        vbox(
            PlainLabel(title, scale=1.15),
            *self.choices,
            Gap(6),
            hbox(label, self.factor, Stretch(PlainLabel(self.tr("for traffic and a loaded truck"), "muted"))),
            self.keep,
            PlainLabel(self._truck_text(case), "muted", wrap=True),
            dialog_buttons(self, "Cancel"),
            on=self,
        )
        self.keep.setVisible(bool(at_hand.typed_figures))
        self.choices[0].setDefault(True)
        self.setMinimumWidth(520)

    def _truck_text(self, case: Case) -> str:
        tonnes, metres = (formats.number(figure, 1) for figure in largest_truck(case.trucks))
        text = tr(
            "Routes keep to the roads that are open to your largest truck: {tonnes} t and {metres} m high.",
            tonnes=tonnes,
            metres=metres,
        )
        guess = self.tr("That is a guess, until you give the gross weights and heights on Trucks.")
        return f"{text} {guess}" if is_guessed(case.trucks) else text

    def _offer_map(self, name: str, hint: str, source: Source) -> None:
        title = tr("Use {name}", name=formats.menu_text(formats.shortened(name, 50)))
        self._offer(title, formats.shortened(hint, 70), "map-outline").clicked.connect(partial(self._take, source))

    def _offer(self, title: str, hint: str, icon: str) -> QCommandLinkButton:
        self.choices.append(button := QCommandLinkButton(title, hint))
        button.setIcon(theme.icon(icon))
        button.setIconSize(QSize(24, 24))
        return button

    def _choose_file(self) -> None:
        kinds = self.tr("OpenStreetMap extracts (*.pbf);;All files (*)")
        name, _ = QFileDialog.getOpenFileName(self, self.tr("Choose a map file"), str(_downloads()), kinds)
        if name:
            self._take(Path(name))

    def _take(self, source: Source) -> None:
        self.source = source
        self.accept()


def _downloads() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DownloadLocation))
