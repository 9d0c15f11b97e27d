"""Uncertain amounts, given as low / likely / high."""

from typing import NamedTuple


class Fuzzy(NamedTuple):
    """A triangular fuzzy number."""

    low: float
    likely: float
    high: float

    @classmethod
    def crisp(cls, value: float) -> "Fuzzy":
        return cls(value, value, value)

    def expected(self, pessimism: float) -> float:
        """The expected value by the Me measure."""
        return (1 - pessimism) / 2 * self.low + self.likely / 2 + pessimism / 2 * self.high


ZERO = Fuzzy(0.0, 0.0, 0.0)
