"""Coasts, lakes and borders from Natural Earth, thinned to what a map of one area needs."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from freshroute.files.places import Area
from freshroute.locations import RESOURCES

OUTLINES_FILE = RESOURCES / "map" / "outlines.npz"
STEPS_PER_DEGREE = 500

Line = NDArray[np.float64]  # rows of longitude and latitude


class Outlines(NamedTuple):
    """Land and lakes are rings, filled by the even-odd rule."""

    land: list[Line]
    lakes: list[Line]
    borders: list[Line]

    def cut_to(self, area: Area, grain: float) -> "Outlines":
        """What lies in the area, with a point about every `grain` degrees."""
        return Outlines(
            *([_thinned(_clamped(line, area), grain) for line in _touching(lines, area, grain)] for lines in self)
        )

    def focused_on(self, area: Area, grain: float, grain_elsewhere: float) -> "Outlines":
        """The whole world around the area, finely drawn only inside it."""
        middle = (area.west + area.east) / 2
        around = Area(-90, middle - 180, 90, middle + 180)

        def focused(lines: list[Line]) -> list[Line]:
            thinned = (
                _thinned(line, np.where(_inside(line, area), grain, grain_elsewhere)[:, None])
                for line in _touching(lines, around, grain)
            )
            return [line for line in thinned if np.ptp(line, axis=0).max() >= grain_elsewhere or _inside(line, area)[0]]

        return Outlines(*map(focused, self))


@cache
def world_outlines() -> Outlines:
    def lines(steps: NDArray[np.int32], lengths: NDArray[np.int32]) -> list[Line]:
        return np.split(np.cumsum(steps, axis=0) / STEPS_PER_DEGREE, np.cumsum(lengths)[:-1])

    with np.load(OUTLINES_FILE) as data:
        return Outlines(*(lines(data[f"{name}_steps"], data[f"{name}_lengths"]) for name in Outlines._fields))


def _touching(lines: list[Line], area: Area, least_size: float) -> list[Line]:
    """Lines whose bounds meet the area, moved a turn east or west where the area crosses the date line."""
    if not lines:
        return []
    points, starts = np.concatenate(lines), np.cumsum([0, *map(len, lines[:-1])])
    low, high = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    wanted = (low[:, 1] <= area.north) & (high[:, 1] >= area.south) & ((high - low).max(axis=1) >= least_size)
    return [
        lines[index] + (turn, 0)
        for turn in (-360, 0, 360)
        for index in np.flatnonzero(wanted & (low[:, 0] + turn <= area.east) & (high[:, 0] + turn >= area.west))
    ]


def _inside(line: Line, area: Area) -> NDArray[np.bool_]:
    east, north = line.T
    inside: NDArray[np.bool_] = (
        (east >= area.west) & (east <= area.east) & (north >= area.south) & (north <= area.north)
    )
    return inside


def _clamped(line: Line, area: Area) -> Line:
    """Far points move onto a frame around the area, which keeps a ring's filling; runs along the frame collapse."""
    line = np.clip(line, (area.west - 1, area.south - 1), (area.east + 1, area.north + 1))
    line = line[np.r_[True, (line[1:] != line[:-1]).any(axis=1)]]
    along_an_axis = ((line[1:-1] == line[:-2]) & (line[1:-1] == line[2:])).any(axis=1)
    return line[np.r_[True, ~along_an_axis, True]] if len(line) > 2 else line


def _thinned(line: Line, grain: float | Line) -> Line:
    cells = np.floor(line / grain)
    keep = np.r_[True, (cells[1:] != cells[:-1]).any(axis=1)]
    keep[-1] = True
    return line[keep]
