"""Looks for the least change that gives a plan, by loosening limits and trying the relaxed case."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from math import inf

from freshroute.analysis.no_plan.advice import advice, money
from freshroute.analysis.no_plan.checks.quick import asked_by, quick_reasons
from freshroute.analysis.no_plan.findings import Explanation, Fix, Reason
from freshroute.analysis.no_plan.fixes.breaches import reasons_from
from freshroute.analysis.no_plan.fixes.shrinking import Shrinker
from freshroute.analysis.no_plan.fixes.trials import Candidate, HasPlanError, OutOfTimeError, Trials
from freshroute.analysis.no_plan.levers import SETTINGS, SWITCHES, Lever, Limit
from freshroute.analysis.no_plan.limits import levers_of, rounded, value_of
from freshroute.text.translation import tr

_MOST_FIXES = 3  # kinds of change; one kind may come with a choice of truck types
_PRICING_SHARE = 0.3
_MOST_ROUNDS = 5  # of quick checks, each of which may uncover what the last one hid
_GENEROSITY = 3  # times what the quick checks ask for, which leaves out the roads
_ONE_SWITCH_INSTEAD = {setting.lifts: lever for lever, setting in SETTINGS.items()}


class Mender:
    """Publishes a better explanation whenever it has one, so it can be ended at any time."""

    def __init__(self, trials: Trials, known: Explanation, publish: Callable[[Explanation], None]) -> None:
        self._trials, self._known, self._publish = trials, known, publish
        self._candidates: list[Candidate] = []
        self._asked = dict(trials.lifted.get(Lever.SWAPPED, {}))

    def run(self) -> None:
        try:
            self._try_unchanged(thorough=False)
            self._collect_what_quick_checks_ask()
            if first := self._first_candidate():
                self._add_alternatives(_ONE_SWITCH_INSTEAD.get(lever) for lever in first.levers)
                Shrinker(self._trials, first, self._asked, self._report).shrink()
                if Lever.SWAPPED in first.levers:
                    return  # no limit should be moved to make up for a typing mistake
                self._add_other_truck_types(first)
            self._try_unchanged(thorough=True)
            self._add_alternatives(Lever)
        except HasPlanError as found:
            self._publish(Explanation(with_locks=self._known.with_locks, plan=found.plan))
        except OutOfTimeError:
            pass

    def _try_unchanged(self, thorough: bool) -> None:
        if self._known.proven:
            return
        plan, impossible = self._trials.verdict({}, patient=thorough, thorough=thorough)
        if plan is not None:
            raise HasPlanError(plan)
        self._known = replace(self._known, proven=impossible)
        self._report()

    def _collect_what_quick_checks_ask(self) -> None:
        latest = reasons = self._known.reasons
        for _ in range(_MOST_ROUNDS):
            if not latest:
                return
            self._asked |= asked_by(reasons)
            latest = quick_reasons(*self._trials.changed(self._asked))
            reasons += latest

    def _first_candidate(self) -> Candidate | None:
        """Generous, so as to have something soon: a try that succeeds ends at once, and one that fails takes long."""
        trials, case = self._trials, self._trials.case
        ample = {
            limit: value if limit.lever in SWITCHES else rounded(case, limit.lever, old + _GENEROSITY * (value - old))
            for limit, value in self._asked.items()
            for old in [value_of(case, limit)]
        }
        same_kinds = trials.lifting(levers_of(ample))
        if found := trials.attempt(ample, patient=True) or trials.attempt(same_kinds, patient=True):
            self._adopt(found)
        elif found := trials.attempt(trials.lifting(trials.lifted), patient=True):
            self._adopt(found)
            Shrinker(trials, found, self._asked, self._report).put_rules_back()
        return found

    def _add_alternatives(self, levers: Iterable[Lever | None]) -> None:
        """Each of these kinds of limit that is enough by itself, shown only once it is small."""
        for lever in levers:
            alone = {found.levers[0] for found in self._candidates if len(found.levers) == 1}
            if lever is None or lever in alone or len(alone) >= _MOST_FIXES:
                continue
            if found := self._trials.attempt(self._likely_enough(lever)):
                Shrinker(self._trials, found, self._asked, lambda: None).shrink()
                self._adopt(found)
                self._add_other_truck_types(found)

    def _likely_enough(self, lever: Lever) -> dict[Limit, float]:
        """Given the chance, a plan stocks every shelf, so only the customers that a reason names get it."""
        lifted, named = self._trials.lifted.get(lever, {}), {reason.customer for reason in self._known.reasons}
        customers = self._trials.case.customers
        own = [limit for limit in lifted if lever is Lever.AS_ORDERED and customers[limit.row or 0].name in named]
        return {limit: lifted[limit] for limit in own or lifted}

    def _add_other_truck_types(self, known: Candidate) -> None:
        """Each type that would do in place of those that `known` adds, and what the plan then costs."""
        trials, choices = self._trials, [known]
        if Lever.FLEET not in known.levers or len(trials.case.trucks) == 1:
            return
        others = known.without(Lever.FLEET)
        for limit, ample in trials.lifted[Lever.FLEET].items():
            if set(known.changes) != {*others, limit} and (found := trials.attempt({**others, limit: ample})):
                Shrinker(trials, found, self._asked, lambda: None).shrink()
                if all(found.changes != choice.changes for choice in choices):
                    choices.append(found)
                    self._adopt(found)
        for choice in choices:
            trials.price(choice, _PRICING_SHARE / len(choices))
            self._report()

    def _adopt(self, candidate: Candidate) -> None:
        self._candidates.append(candidate)
        self._report()

    def _report(self) -> None:
        case, start = self._trials.case, self._trials.start
        ranked = sorted(self._candidates, key=lambda found: (len(found.levers), len(found.changes) > 1, found.cost))
        # A fix that holds all the kinds of change of a simpler one adds nothing.
        ranked = [found for found in ranked if not any(set(other.levers) < set(found.levers) for other in ranked)]
        kinds = list(dict.fromkeys(tuple(found.levers) for found in ranked))[:_MOST_FIXES]
        ranked = [found for found in ranked if tuple(found.levers) in kinds]
        fixes = tuple(
            Fix(
                sentence=advice(case, start, found.changes),
                changes=found.changes,
                plan=found.plan,
                too_little=found.too_little,
                cost_note=tr("The plan then costs about {price}.", price=money(case, round(found.cost)))
                if found.cost < inf
                else "",
            )
            for found in ranked
        )
        self._publish(replace(self._known, reasons=self._reasons(ranked), fixes=fixes))

    def _reasons(self, shown: list[Candidate]) -> tuple[Reason, ...]:
        """The proven reasons, and what the fixes had to change that those do not explain."""
        reasons = list(self._known.reasons)
        explained = {limit.lever for reason in reasons for limit in reason.changes}
        if not reasons or (shown and len(shown[0].levers) > 1):
            for found in shown:
                unexplained = [lever for lever in found.levers if lever not in explained]
                reasons += reasons_from(
                    self._trials.case, self._trials.start, found.changes, found.evaluation, unexplained
                )
                explained.update(unexplained)
        return tuple(reasons)
