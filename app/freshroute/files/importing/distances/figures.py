"""Finds the unit of a table's figures, by holding them against the straight lines and the distances that are known."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from freshroute.files.importing.choices import DistanceUnit, Measure
from freshroute.files.importing.distances.layout import DistanceTable
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.terms import term
from freshroute.model.data.site_tables import Array, straight_km
from freshroute.text.shown import amount
from freshroute.text.translation import tr

_KM_EACH: dict[DistanceUnit, float] = {"km": 1.0, "metres": 0.001, "miles": 1.609344}
_PER_HOUR: dict[Measure, float] = {"hours": 1.0, "minutes": 60.0, "seconds": 3600.0}
_DETOURS = 0.93, 3.5  # how much longer than the straight line roads usually are
_REVISION = 0.8, 1.25  # how far new distances usually are from the old ones
_USUAL_SPEEDS = 10, 130  # km/h
_POSSIBLE_SPEEDS = 3, 150
_FEWEST_COMPARED = 3


class ListedLeg(NamedTuple):
    origin: int
    destination: int
    row: int
    column: int


class Figures:
    def __init__(
        self, reading: Reading, table: DistanceTable, said: frozenset[str], numbers: Sequence[tuple[ListedLeg, float]]
    ) -> None:
        self._reading, self._table, self._said, self._numbers = reading, table, said, numbers

    def km_each(self) -> float:
        reading, case = self._reading, self._reading.case
        chosen = reading.choices.distance_unit or ("km" if reading.choices.measure == "km" else None)
        stated: DistanceUnit | None = next((unit for unit in ("miles", "metres") if unit in self._said), None)
        detour = self._times(straight_km(case.sites, case.sites))
        revision = self._times(np.array(case.distances)) if case.distances else None

        def fits(unit: DistanceUnit) -> bool:
            if detour is None:
                return revision is None or _is_within(revision * _KM_EACH[unit], (0.5, 2))
            return _is_within(detour * _KM_EACH[unit], _DETOURS) or _is_within(
                (revision or 0) * _KM_EACH[unit], _REVISION
            )

        unit = stated or chosen or ("metres" if (detour or revision) and fits("metres") else "km")
        # Minutes look just like km, so a table that does not say what it is must not quietly replace known distances.
        is_unnamed = not self._said & {"distance", "metres"} and not chosen
        differs = is_unnamed and revision is not None and not _is_within(revision * _KM_EACH[unit], _REVISION)
        if is_unnamed and "money" in self._said:
            self._ask(tr("the table speaks of money and not of distances; what are its figures?"), distances=True)
        elif differs or not fits(unit):
            ratio, base = (
                (revision, tr("the case's distances"))
                if differs or detour is None
                else (detour, tr("the straight lines"))
            )
            cause = tr(
                "the figures are about {ratio} times {base} in km",
                ratio=amount(round(ratio or 0, 2 if (ratio or 0) < 10 else 0)),
                base=base,
            )
            if not chosen:
                self._ask(tr("{cause}; what is their unit?", cause=cause), distances=True)
                return 1.0
            unit = chosen
            if not fits(unit):
                reading.warn(
                    tr("Check the unit: {cause}, and were read as {term}, as chosen.", cause=cause, term=term(unit))
                )
        elif not stated and not chosen and detour is None and revision is None and self._middle() > 3000:
            self._ask(
                tr("half of the figures are above {middle}; what is their unit?", middle=amount(self._middle())),
                distances=True,
            )
        if unit != "km":
            reading.note(tr("The distances are in {term}, and were turned into km.", term=term(unit)))
        return _KM_EACH[unit]

    def per_hour(self) -> float:
        reading, case = self._reading, self._reading.case
        known = np.array(case.distances) if case.distances else straight_km(case.sites, case.sites) * case.road_factor
        pace = self._times(known, fewest=1)
        chosen = reading.choices.measure if reading.choices.measure in _PER_HOUR else None
        if unit := chosen or next((unit for unit in _PER_HOUR if unit in self._said), None):
            if (
                pace
                and len(self._numbers) >= _FEWEST_COMPARED
                and not _is_within(speed := _PER_HOUR[unit] / pace, _POSSIBLE_SPEEDS)
            ):
                cause = tr(
                    "as {term}, the travel times give a speed of {speed} km/h", term=term(unit), speed=amount(speed)
                )
                if chosen:
                    reading.warn(tr("Check the unit: {cause}.", cause=cause))
                else:
                    self._ask(tr("{cause}; what is their unit?", cause=cause), distances=False)
            return _PER_HOUR[unit]
        for unit, per_hour in _PER_HOUR.items():
            if pace and _is_within(speed := per_hour / pace, _USUAL_SPEEDS):
                reading.note(
                    tr(
                        "The durations do not say their unit. They were read as {term}, which gives {speed:.0f} km/h.",
                        term=term(unit),
                        speed=speed,
                    )
                )
                return per_hour
        self._ask(tr("nothing says whether these are minutes or hours"), distances=False)
        return 1.0

    def _middle(self) -> float:
        return float(np.median([number for _, number in self._numbers]))

    def _times(self, km: Array, fewest: int = _FEWEST_COMPARED) -> float | None:
        """How many times these km the figures usually are."""
        step = max(1, len(self._numbers) // 5000)
        ratios = [number / far for leg, number in self._numbers[::step] if (far := km[leg.origin, leg.destination]) > 0]
        return float(np.median(ratios)) if len(ratios) >= fewest else None

    def _ask(self, cause: str, *, distances: bool) -> None:
        choices, leg = self._reading.choices, self._numbers[0][0]
        answers, flags = [], []
        if distances:
            answers += [
                Answer(tr("Distances in {term}", term=term(unit)), replace(choices, distance_unit=unit))
                for unit in _KM_EACH
            ]
            flags.append(tr("--distance-unit km, metres or miles"))
        if not distances or (self._table.is_matrix and "distance" not in self._said):
            answers += [
                Answer(tr("Travel times in {term}", term=term(unit)), replace(choices, measure=unit))
                for unit in _PER_HOUR
            ]
            flags.append(tr("--measure hours, minutes or seconds"))
        self._reading.ask(
            self._table.place(leg.row, leg.column),
            cause,
            answers,
            flags[0] if len(flags) == 1 else tr("{first}, or {second}", first=flags[0], second=flags[1]),
        )


def _is_within(value: float, bounds: tuple[float, float]) -> bool:
    return bounds[0] <= value <= bounds[1]
