"""A run that goes on until it stops improving: rounds of growing length, each from the best plan so far."""

import math

from freshroute.model.data.case import Case

_SHORTEST, _LONGEST_FIRST = 0.6, 30.0
_FREE_CELLS, _CELLS_A_SECOND = 80, 70  # customers times periods
_GROWTH = 1.5
_WORTHWHILE = 1e-3  # a smaller gain in a round ends the run
_PATIENCE_WITHOUT_PLAN = 45.0


def first_round_seconds(case: Case) -> float:
    """A period is worth a few more where it is the only one, as its routes are then all that there is to gain on."""
    cells = len(case.customers) * max(6, len(case.periods)) * (0.9 + len(case.products) / 10)
    return min(_LONGEST_FIRST, max(_SHORTEST, (cells - _FREE_CELLS) / _CELLS_A_SECOND))


class Rounds:
    def __init__(self, case: Case) -> None:
        self.number, self._seconds, self._value = 0, first_round_seconds(case), math.inf

    def next_seconds(self, value: float, used: float, limit: float) -> float | None:
        """For a round that has ended with this value after `used` seconds of the run: the next one's length, if any."""
        gain, self._value = self._value - value, value
        self.number, self._seconds = self.number + 1, _GROWTH * self._seconds
        settled = used > _PATIENCE_WITHOUT_PLAN if math.isinf(value) else gain <= _WORTHWHILE * abs(value)
        return None if settled or limit - used < self._seconds / 4 else min(self._seconds, limit - used)
