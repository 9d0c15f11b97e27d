"""The commands that put a case on real roads. What they need loads only when one is used."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QPushButton, QWidget

from freshroute.model.data.case import Case
from freshroute.model.editing.road_edits import settled, sites_to_locate, with_roads
from freshroute.model.validation.road_doubts import doubtful_placings, road_troubles, unmeasured_sites
from freshroute.roads.truck_size import largest_truck
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.state.session import Session
from freshroute.ui.widgets.basics import PlainLabel, delay, make_action
from freshroute.ui.widgets.layouts import Stretch, hbox
from freshroute.ui.widgets.messages import ask
from freshroute.ui.widgets.progress_dialog import run_task
from freshroute.ui.widgets.rows_table import finish_typing

if TYPE_CHECKING:
    from freshroute.roads.updating import Outcome
    from freshroute.roads.work import Watch

_PAUSE_MS = 150


class RoadCommands(QObject):
    """`bar` says what is still to be done on the map, and is hidden when there is nothing."""

    done = Signal(str)  # for the status bar

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session, self._document = window, session, session.document
        tip = self.tr("Find the addresses on a map, and measure distances and times on real roads")
        self.roads = make_action(self, self.tr("Roa&ds…"), "road-variant", self.choose_map, tip=tip)
        tip = self.tr("Settle the sites whose place is in doubt")
        self.check = make_action(
            self, self.tr("&Check addresses…"), "map-marker-question-outline", self.settle, tip=tip
        )
        self.actions = [self.roads, self.check]
        self.bar, self.text, self.button = QWidget(window), PlainLabel(wrap=True), QPushButton()
        hbox(Stretch(self.text), self.button, on=self.bar, margins=(12, 6, 12, 0))
        self._next_step: Callable[[], object] = self.choose_map
        self.button.clicked.connect(lambda: self._next_step())
        self._pause = delay(self, _PAUSE_MS, self._show_state)
        self._document.case_changed.connect(self._pause.start)
        self._show_state()

    def before_planning(self) -> bool:
        """Catches up with new and moved sites. False if the user would rather not plan after all."""
        case = self._document.case
        if _is_behind(case) and _has_own_region(case):
            return self.use_map(None)
        return self.choose_map() if self._document.problems and _waiting_sites(case) else True

    def choose_map(self) -> bool:
        from freshroute.roads.updating import place_by_towns
        from freshroute.ui.roads.map_dialog import MapDialog, look_around

        finish_typing()
        case, origin = self._document.case, self._session.origin.path
        at_hand = self._run(self.tr("Looking for maps"), lambda _: look_around(case, origin and origin.parent))
        if at_hand is None:
            return False
        dialog = MapDialog(self._window, case, at_hand)
        accepted, source = dialog.exec(), dialog.source
        factor, keep = dialog.factor.value(), dialog.keep.isChecked()
        dialog.deleteLater()
        if not accepted:
            return False
        if source == "towns":
            return self._take(self._run(self.tr("Finding the towns"), lambda _: place_by_towns(case)))
        if source == "download":
            return (path := self._download()) is not None and self.use_map(path, factor, keep)
        return self.use_map(None if source == "own" else source, factor, keep)

    def use_map(self, extract: Path | None, time_factor: float | None = None, keep_typed: bool = True) -> bool:
        """With None, the map that the case already uses."""
        return self._take(self._update(extract, time_factor, keep_typed))

    def settle(self) -> None:
        from freshroute.ui.roads.address_dialog import AddressDialog

        dialog = AddressDialog(self._window, self._document.case)
        dialog.exec()
        points = dialog.settled
        dialog.deleteLater()
        if not points:
            return
        self._edit(self.tr("Check addresses"), settled(self._document.case, points))
        if unmeasured_sites(case := self._document.case) and _has_own_region(case) and (outcome := self._update(None)):
            self._edit(self.tr("Measure the roads"), outcome.case)

    def _update(self, extract: Path | None, factor: float | None = None, keep_typed: bool = True) -> "Outcome | None":
        from freshroute.roads.updating import update_roads

        case = self._document.case
        outcome: Outcome | None = self._run(
            self.tr("Roads and addresses"),
            lambda watch: update_roads(case, extract, watch, time_factor=factor, keep_typed=keep_typed),
        )
        return outcome

    def _download(self) -> Path | None:
        from freshroute.roads.regions import download

        title, sites = self.tr("Download the map"), self._document.case.sites
        if (offer := self._run(title, lambda watch: download.offer_for(sites, watch))) is None:
            return None
        question = self.tr(
            "The map for these sites is {offer}. The download is {size}, and can be stopped and resumed."
        )
        question = question.format(offer=offer.name, size=download.size_text(offer.size))
        if offer.sites_outside:
            question += " " + tr(
                "Sites outside it, whose distances stay estimates: {sites_outside}.", sites_outside=offer.sites_outside
            )
        if ask(self._window, title, question, (self.tr("Download"), self.tr("Cancel"))):
            return None
        path: Path | None = self._run(title, lambda watch: download.fetch(offer, watch))
        return path

    def _run(self, title: str, work: "Callable[[Watch], object]") -> Any:
        from freshroute.roads.work import Watch

        return run_task(self._window, title, lambda job: work(Watch(job.report, job.cancelled)))

    def _take(self, outcome: "Outcome | None") -> bool:
        if outcome is None:
            return False
        before = self._document.case
        self._edit(self.tr("Roads and addresses"), outcome.case)
        self.done.emit(self._summary(outcome))
        fresh_trouble = road_troubles(outcome.case).items() - road_troubles(before).items()
        if fresh_trouble or any(placing.doubt for placing in outcome.located):
            self.settle()
        return True

    def _summary(self, outcome: "Outcome") -> str:
        counts = Counter(placing.matches[0].precision for placing in outcome.located if placing.matches)
        texts = {
            self.tr("Found at the house: {count}."): counts["house"],
            self.tr("On the street: {count}."): counts["street"],
            self.tr("By postcode: {count}."): counts["postcode"],
            self.tr("By town: {count}."): counts["town"],
            self.tr("Sites measured on the roads: {count}."): outcome.measured_sites,
            self.tr("Typed figures kept: {count}."): outcome.typed_figures,
        }
        said = " ".join(text.format(count=formats.number(count)) for text, count in texts.items() if count)
        return said or self.tr("The distances and times are up to date.")

    def _edit(self, description: str, case: Case) -> None:
        self._document.edit(description, with_roads(self._document.project, case))

    def _show_state(self) -> None:
        case, text, label = self._document.case, "", ""
        doubts, waiting = len(doubtful_placings(case)), _waiting_sites(case)
        self.check.setEnabled(bool(doubts or road_troubles(case)))
        if _is_behind(case):
            text, label = (
                self.tr("The sites or the trucks have changed since the roads were measured."),
                self.tr("Update"),
            )
            self._next_step = lambda: self.use_map(None) if _has_own_region(self._document.case) else self.choose_map()
        elif waiting and case.distances is None:
            text = tr("Addresses still to find on a map: {waiting}.", waiting=formats.number(waiting))
            label, self._next_step = self.tr("Find them…"), self.choose_map
        elif doubts:
            text = tr("Sites whose place is in doubt: {doubts}.", doubts=formats.number(doubts))
            label, self._next_step = self.tr("Check them…"), self.settle
        self.text.say(text, "accent")
        self.button.setText(label)
        self.bar.setVisible(bool(text))


def _waiting_sites(case: Case) -> int:
    """How many addresses have not been looked for yet."""
    doubts = doubtful_placings(case)
    tried = {site for site, placing in doubts.items() if placing.address == case.sites[site].address}
    return len(set(sites_to_locate(case, again=False)) - tried)


def _is_behind(case: Case) -> bool:
    if case.roads is None or case.roads.truck is None or case.distances is None:
        return False
    return bool(_waiting_sites(case) or unmeasured_sites(case) or case.roads.truck != largest_truck(case.trucks))


def _has_own_region(case: Case) -> bool:
    from freshroute.roads.updating import has_own_region

    return has_own_region(case)
