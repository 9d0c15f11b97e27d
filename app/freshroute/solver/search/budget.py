"""How much of a worker's allowance is spent, in seconds or, for a run that repeats, in iterations."""

import math
import time


class Budget:
    def __init__(self, deadline: float, iterations: int | None) -> None:
        self._started, self.deadline = time.monotonic(), deadline
        self._iterations, self._done = iterations, 0
        self._whole: Budget | None = None

    @property
    def repeatable(self) -> bool:
        return self._iterations is not None

    @property
    def spent(self) -> float:
        """From 0 to 1."""
        now = time.monotonic()
        if now >= self.deadline:
            return 1.0
        if self._iterations is not None:
            return min(1.0, self._done / max(1, self._iterations))
        return (now - self._started) / (self.deadline - self._started)

    @property
    def length(self) -> float:
        """In seconds; infinite where they must not decide anything."""
        return math.inf if self.repeatable else self.deadline - self._started

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def count(self, iterations: int) -> None:
        self._done += iterations
        if self._whole:
            self._whole.count(iterations)

    def part(self, end: float) -> "Budget":
        """What lies between now and that share. Its iterations count here too."""
        if self._iterations is None:
            part = Budget(self._started + end * (self.deadline - self._started), None)
        else:
            part = Budget(self.deadline, max(1, round(end * self._iterations) - self._done))
        part._whole = self
        return part

    def seconds(self, share: float) -> float | None:
        """A share of the whole allowance, but no more than is left; None where seconds must not decide anything."""
        if self.repeatable:
            return None
        return max(0.0, min(share * (self.deadline - self._started), self.seconds_left))

    def share_of(self, iterations: float, seconds_each: float) -> float:
        """The share of the whole allowance that so many iterations take."""
        if self._iterations is not None:
            return iterations / max(1, self._iterations)
        return iterations * seconds_each / max(self.deadline - self._started, math.ulp(1))

    def excuse(self, seconds: float) -> None:
        """Give back time that went into compiling or starting up."""
        self._started += seconds
        self.deadline += seconds
