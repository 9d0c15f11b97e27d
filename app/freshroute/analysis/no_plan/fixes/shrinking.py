"""Makes a change that works smaller, for as long as it keeps working."""

from collections.abc import Callable, Sequence

from freshroute.analysis.no_plan.advice import value_text
from freshroute.analysis.no_plan.fixes.trials import Candidate, Trials
from freshroute.analysis.no_plan.levers import SWITCHES, Lever, Limit
from freshroute.analysis.no_plan.limits import Changes, direction, levers_of, rounded, step_of, value_of

_MOST_DROPPED = 16  # changes that are each worth a try without them
_MOST_NARROWED = 4  # changes that are each worth a search for their least value
_EVEN_HALVINGS = 6


class Shrinker:
    """Changes `best` in place. `asked` is what the quick checks ask for, which is seldom too much."""

    def __init__(self, trials: Trials, best: Candidate, asked: Changes, on_smaller: Callable[[], None]) -> None:
        self._trials, self._case, self._best = trials, trials.case, best
        self._asked, self._on_smaller = asked, on_smaller

    def put_rules_back(self) -> None:
        """For a plan made with every limit lifted. A try that succeeds ends at once, and most of these do."""
        levers, suspects = list(self._trials.lifted), levers_of(self._asked)
        for lever in sorted(levers, key=lambda lever: (lever in suspects, -lever.rank)):
            rest = [other for other in levers if other is not lever]
            if lever not in self._best.levers or self._improve(self._trials.lifting(rest)):
                levers = rest

    def shrink(self) -> None:
        best = self._best
        if set(levers_of(self._asked)) == set(best.levers) and len(self._asked) > _MOST_NARROWED:
            self._improve(self._asked)
        for lever in reversed(best.levers):
            if lever is Lever.FLEET:
                self._to_one_truck_type()
            elif lever not in SWITCHES and len(self._trials.lifted.get(lever, ())) > 1:
                self._narrow_evenly(lever)
            if len(best.changes) <= _MOST_DROPPED or lever is Lever.LOCKS:
                self._drop([limit for limit in best.changes if limit.lever is lever])
        for limit in list(best.changes) if len(best.changes) <= _MOST_NARROWED else ():
            if limit.lever not in SWITCHES:
                self._narrow(limit)

    def _to_one_truck_type(self) -> None:
        """Of the types that are enough alone, the one that carries most."""
        ample, others = self._trials.lifted[Lever.FLEET], self._best.without(Lever.FLEET)
        if len(self._best.changes) - len(others) > 1:
            for limit in sorted(ample, key=lambda limit: -self._case.trucks[limit.row or 0].capacity)[:_MOST_NARROWED]:
                if self._improve({**others, limit: ample[limit]}):
                    return

    def _narrow_evenly(self, lever: Lever) -> None:
        """Halve what a kind of limit needs beyond the quick checks, letting every limit of the kind move that far."""
        case, best, sign, low = self._case, self._best, direction(lever), 0.0
        bases = {limit: self._asked.get(limit, value_of(case, limit)) for limit in self._trials.lifted[lever]}
        for _ in range(_EVEN_HALVINGS):
            moves = [(sign * (value - bases[limit]), value) for limit, value in best.changes.items() if limit in bases]
            size, value = max(moves, default=(0, 0))
            if size - low <= step_of(case, lever, value):
                return
            middle = (low + size) / 2
            even = {limit: rounded(case, lever, base + sign * middle) for limit, base in bases.items()}
            if not self._improve({**best.without(lever), **even}):
                low = middle

    def _drop(self, limits: Sequence[Limit]) -> None:
        """Leave out whichever of these changes are not needed, many at a time."""
        limits = [limit for limit in limits if limit in self._best.changes]
        rest = {limit: value for limit, value in self._best.changes.items() if limit not in limits}
        if limits and not self._improve(rest) and len(limits) > 1:
            self._drop(limits[: len(limits) // 2])
            self._drop(limits[len(limits) // 2 :])

    def _narrow(self, limit: Limit) -> None:
        """Bisect one value, beginning a step short of what the quick checks ask for."""
        case, best, lever, sign = self._case, self._best, limit.lever, direction(limit.lever)
        failed, proven, guess = value_of(case, limit), False, self._asked.get(limit)
        while limit in best.changes:
            enough = best.changes[limit]
            aim = (failed + enough) / 2 if guess is None else guess - sign * step_of(case, lever, guess)
            value, guess = rounded(case, lever, aim), None
            if not sign * failed < sign * value < sign * enough:
                value = rounded(case, lever, enough - sign * step_of(case, lever, enough))
            if not sign * failed < sign * value < sign * enough:
                break
            changes = {**best.changes, limit: value}
            if not self._improve(changes):
                failed, proven = value, self._trials.verdict(changes).impossible
        if proven and list(best.changes) == [limit]:
            best.too_little = value_text(case, lever, failed)
            self._on_smaller()

    def _improve(self, changes: Changes) -> bool:
        if (found := self._trials.attempt(changes)) is None:
            return False
        self._best.changes, self._best.plan, self._best.evaluation = found.changes, found.plan, found.evaluation
        self._on_smaller()
        return True
