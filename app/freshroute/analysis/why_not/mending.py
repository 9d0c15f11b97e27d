"""Looks for the least change that gives a plan, by loosening limits and trying the relaxed case."""

import contextlib
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from freshroute.analysis.why_not.advice import advice, value_text
from freshroute.analysis.why_not.findings import Explanation, Fix, Reason
from freshroute.analysis.why_not.limits import (
    SWITCHES,
    Changes,
    Lever,
    Limit,
    changed_case,
    changed_start,
    direction,
    lifted,
    rounded,
    step_of,
    value_of,
)
from freshroute.analysis.why_not.quick import quick_reasons
from freshroute.analysis.why_not.usage import reasons_from, trimmed
from freshroute.model.case import Case
from freshroute.model.evaluator import evaluate
from freshroute.model.plan import Plan
from freshroute.solver.diagnosis import Effort, Verdict

_MOST_FIXES = 3
_MOST_ROUNDS = 5  # of quick checks, each of which may uncover what the last one hid
_MOST_DROPPED = 16  # changes that are each worth a try without them
_MOST_NARROWED = 4  # changes that are each worth a search for their least value
_EVEN_HALVINGS = 6
_TRY_SHARE, _PROOF_SHARE = 0.08, 0.25  # of the time, for a try and for the case as it stands


class _Finished(Exception):
    """Time is up, or the case has a plan after all."""


@dataclass(slots=True)
class _Candidate:
    changes: dict[Limit, float]
    plan: Plan
    too_little: str = ""

    @property
    def levers(self) -> list[Lever]:
        return _levers(self.changes)


class Mender:
    """Publishes a better explanation whenever it has one, so it can be ended at any time."""

    def __init__(
        self,
        case: Case,
        start: Plan | None,
        known: Explanation,
        probe: Callable[[Case, Plan | None, Effort], Verdict],
        publish: Callable[[Explanation], None],
        deadline: float,
    ) -> None:
        self._case, self._start, self._known = case, start, known
        self._probe, self._publish, self._deadline = probe, publish, deadline
        self._seconds = deadline - time.monotonic()
        self._lifted = {lever: limits for lever in Lever if (limits := lifted(case, start, lever))}
        self._verdicts: dict[frozenset[tuple[Limit, float]], Verdict] = {}
        self._candidates: list[_Candidate] = []
        self._asked: dict[Limit, float] = {}

    def run(self) -> None:
        with contextlib.suppress(_Finished):
            if not self._known.proven:
                self._settle(thorough=False)
            self._asked = self._asked_by_quick_checks()
            if first := self._first_candidate():
                self._shrink(first)
            if not self._known.proven:
                self._settle(thorough=True)
            self._add_alternatives()

    def _settle(self, thorough: bool) -> None:
        """Try the case as it stands."""
        verdict = self._probe(self._case, self._start, self._effort(thorough))
        if verdict.plan is not None:
            self._found_after_all(verdict.plan)
        self._verdicts[frozenset()] = verdict
        if verdict.impossible:
            self._known = replace(self._known, proven=True)
            self._report()

    def _found_after_all(self, plan: Plan) -> None:
        self._publish(Explanation(with_locks=self._known.with_locks, plan=plan))
        raise _Finished

    def _asked_by_quick_checks(self) -> dict[Limit, float]:
        asked: dict[Limit, float] = {}
        reasons: Sequence[Reason] = self._known.reasons
        for _ in range(_MOST_ROUNDS):
            if not reasons:
                break
            for reason in reasons:
                asked = _loosest(asked, reason.changes)
            reasons = quick_reasons(*self._changed(asked))
        return asked

    def _first_candidate(self) -> _Candidate | None:
        """What the quick checks ask for; or more of the same; or else everything lifted and then put back."""
        if self._asked:
            for changes in (self._asked, self._lifting(_levers(self._asked))):
                if found := self._attempt(changes):
                    return self._adopt(found)
        if (found := self._attempt(self._lifting(self._lifted))) is None:
            return None
        best = self._adopt(found)
        # A try that succeeds ends at once and one that fails takes long, so put rules back one at a time.
        levers = list(self._lifted)
        for lever in reversed(self._lifted):
            rest = [other for other in levers if other is not lever]
            if lever not in best.levers or self._improve(best, self._lifting(rest)):
                levers = rest
        return best

    def _add_alternatives(self) -> None:
        """Each kind of limit that is enough by itself."""
        for lever, changes in self._lifted.items():
            if sum(len(candidate.levers) == 1 for candidate in self._candidates) >= _MOST_FIXES:
                return
            if all(candidate.levers != [lever] for candidate in self._candidates) and (found := self._attempt(changes)):
                # Unlike the first fix, an alternative is not worth showing until it is small.
                self._shrink(found)
                self._adopt(found)

    def _shrink(self, best: _Candidate) -> None:
        for lever in reversed(best.levers):
            if lever is Lever.FLEET:
                self._to_one_truck_type(best)
            if lever not in SWITCHES and len(self._lifted[lever]) > 1:
                self._narrow_evenly(best, lever)
            limits = [limit for limit in best.changes if limit.lever is lever]
            if len(best.changes) <= _MOST_DROPPED or lever is Lever.LOCKS:
                self._drop(best, limits)
        for limit in list(best.changes) if len(best.changes) <= _MOST_NARROWED else ():
            if limit.lever not in SWITCHES:
                self._narrow(best, limit)

    def _to_one_truck_type(self, best: _Candidate) -> None:
        """Of the types that are enough alone, the one that carries most."""
        trucks, ample = self._case.trucks, self._lifted[Lever.FLEET]
        others = {limit: value for limit, value in best.changes.items() if limit.lever is not Lever.FLEET}
        if len(best.changes) - len(others) > 1:
            for limit in sorted(ample, key=lambda limit: -trucks[limit.row or 0].capacity)[:_MOST_NARROWED]:
                if self._improve(best, {**others, limit: ample[limit]}):
                    return

    def _narrow_evenly(self, best: _Candidate, lever: Lever) -> None:
        """Halve the largest change of a kind, letting every limit of that kind move by as much."""
        case, sign, low = self._case, direction(lever), 0.0
        asked = {limit: value for limit, value in self._asked.items() if limit.lever is lever}
        if lever is Lever.FLEET:
            return
        for _ in range(_EVEN_HALVINGS):
            moved = [
                limit for limit in best.changes if limit.lever is lever and best.changes[limit] != asked.get(limit)
            ]
            size, value = max(
                ((abs(best.changes[at] - value_of(case, at)), best.changes[at]) for at in moved), default=(0, 0)
            )
            if size - low <= step_of(case, lever, value):
                return
            middle = (low + size) / 2
            even = {at: rounded(case, lever, value_of(case, at) + sign * middle) for at in self._lifted[lever]}
            others = {limit: value for limit, value in best.changes.items() if limit.lever is not lever}
            if not self._improve(best, {**others, **_loosest(even, asked)}):
                low = middle

    def _drop(self, best: _Candidate, limits: Sequence[Limit]) -> None:
        """Leave out whichever of these changes are not needed, many at a time."""
        limits = [limit for limit in limits if limit in best.changes]
        rest = {limit: value for limit, value in best.changes.items() if limit not in limits}
        if limits and not self._improve(best, rest) and len(limits) > 1:
            self._drop(best, limits[: len(limits) // 2])
            self._drop(best, limits[len(limits) // 2 :])

    def _narrow(self, best: _Candidate, limit: Limit) -> None:
        """Bisect one value. What the quick checks ask for is often right, so a step below that is tried first."""
        case, lever, sign = self._case, limit.lever, direction(limit.lever)
        failed, proven = value_of(case, limit), False
        guess = self._asked.get(limit)
        while limit in best.changes:
            enough = best.changes[limit]
            aim = (failed + enough) / 2 if guess is None else guess - sign * step_of(case, lever, guess)
            value, guess = rounded(case, lever, aim), None
            if not sign * failed < sign * value < sign * enough:
                value = rounded(case, lever, enough - sign * step_of(case, lever, enough))
            if not sign * failed < sign * value < sign * enough:
                break
            changes = {**best.changes, limit: value}
            if not self._improve(best, changes):
                failed, proven = value, self._verdict(changes).impossible
        if proven and list(best.changes) == [limit]:
            best.too_little = value_text(case, lever, failed)
            self._report()

    def _improve(self, best: _Candidate, changes: Changes) -> bool:
        if (found := self._attempt(changes)) is None:
            return False
        best.changes, best.plan = found.changes, found.plan
        if best in self._candidates:
            self._report()
        return True

    def _adopt(self, candidate: _Candidate) -> _Candidate:
        self._candidates.append(candidate)
        self._report()
        return candidate

    def _attempt(self, changes: Changes) -> _Candidate | None:
        """A plan for the changed case, with no more of the changes than it needs."""
        if (plan := self._verdict(changes).plan) is None:
            return None
        needed = trimmed(self._case, changes, evaluate(self._case, plan))
        if not needed:
            self._found_after_all(plan)
        if needed != changes and not evaluate(changed_case(self._case, needed), plan).valid:
            return None
        return _Candidate(needed, plan)

    def _verdict(self, changes: Changes) -> Verdict:
        key = frozenset(changes.items())
        if key not in self._verdicts:
            case, start = self._changed(changes)
            hopeless = (not changes and self._known.proven) or quick_reasons(case, start)
            self._verdicts[key] = (
                Verdict(impossible=True) if hopeless else self._probe(case, start, self._effort(False))
            )
        return self._verdicts[key]

    def _effort(self, thorough: bool) -> Effort:
        if (left := self._deadline - time.monotonic()) <= 0:
            raise _Finished
        return Effort(min(left, self._seconds * (_PROOF_SHARE if thorough else _TRY_SHARE)), thorough)

    def _changed(self, changes: Changes) -> tuple[Case, Plan | None]:
        return changed_case(self._case, changes), changed_start(self._case, self._start, changes)

    def _lifting(self, levers: Collection[Lever]) -> dict[Limit, float]:
        return {limit: value for lever in levers for limit, value in self._lifted[lever].items()}

    def _report(self) -> None:
        case, start, reasons = self._case, self._start, self._known.reasons
        ranked = sorted(self._candidates, key=lambda found: (len(found.levers), len(found.changes) > 1))
        # A fix that holds all the kinds of change of a simpler one adds nothing.
        ranked = [found for found in ranked if not any(set(other.levers) < set(found.levers) for other in ranked)]
        if ranked and (not reasons or len(ranked[0].levers) > 1):
            said = {reason.rule for reason in reasons}
            further = reasons_from(case, start, ranked[0].changes, evaluate(case, ranked[0].plan))
            reasons = (*reasons, *(reason for reason in further if reason.rule not in said))
        fixes = tuple(
            Fix(
                sentence=advice(case, start, found.changes),
                changes=found.changes,
                plan=found.plan,
                too_little=found.too_little,
            )
            for found in ranked[:_MOST_FIXES]
        )
        self._publish(replace(self._known, reasons=reasons, fixes=fixes))


def _levers(changes: Changes) -> list[Lever]:
    present = {limit.lever for limit in changes}
    return [lever for lever in Lever if lever in present]


def _loosest(first: Changes, second: Changes) -> dict[Limit, float]:
    merged = dict(first)
    for limit, value in second.items():
        looser = max if direction(limit.lever) > 0 else min
        merged[limit] = looser(value, merged.get(limit, value))
    return merged
