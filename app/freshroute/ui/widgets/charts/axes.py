"""Axes whose ticks are worded in the user's formats."""

import math
from collections.abc import Callable

import pyqtgraph as pg
from PySide6.QtGui import QFontMetrics


class WordedAxis(pg.AxisItem):  # type: ignore[misc]
    """Words its ticks with `write`."""

    def __init__(self, side: str, write: Callable[[float], str] = str) -> None:
        super().__init__(side)
        self.write = write

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self.write(value) for value in values]

    def rule_behind(self, strength: int = 40) -> None:
        """Draws a grid line at each tick, under the data."""
        self.setGrid(strength)
        self.setZValue(-200)


class TextAxis(WordedAxis):
    """Labels only whole steps that have room."""

    def __init__(self, side: str, write: Callable[[float], str] = str) -> None:
        super().__init__(side, write)
        self.setStyle(maxTickLevel=0)
        self.enableAutoSIPrefix(False)

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        metrics = QFontMetrics(self.font())
        room = (
            45
            if self.orientation == "left"
            else 30 + max(metrics.horizontalAdvance(self.write(v)) for v in (low, high))
        )
        least = abs(high - low) * room / max(pixels, room)
        if not least:
            return []
        power = 10 ** math.floor(math.log10(least))
        step = next(power * size for size in (1, 2, 5, 10) if power * size >= least)
        return [(step, [step * n for n in range(math.ceil(low / step), math.floor(high / step) + 1)])]
