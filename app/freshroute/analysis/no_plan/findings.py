"""What an explanation consists of."""

from dataclasses import dataclass, field

from freshroute.analysis.no_plan.limits import Changes, changed_case, changed_start
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.rules import Rule
from freshroute.text.shown import and_more
from freshroute.text.translation import tr

_MOST_PRINTED = 8


@dataclass(frozen=True, slots=True, kw_only=True)
class Reason:
    """One obstacle. `fix` words the `changes` that this obstacle alone asks for; other rules may ask for more."""

    sentence: str
    rule: Rule | None  # None where a lock stands in the way, and no one rule is to blame
    customer: str | None = None
    period: str | None = None
    fix: str = ""
    changes: Changes = field(default_factory=dict)
    product: str | None = None
    line: str | None = None

    def __str__(self) -> str:
        return self.sentence


@dataclass(frozen=True, slots=True, kw_only=True)
class Fix:
    """Changes that are enough: `plan` keeps every rule of the changed case, and the locks that are left.

    `too_little` is the next smaller value, where it is proven to leave no plan.
    `cost_note` says what the plan costs, where there are truck types to choose between.
    """

    sentence: str
    changes: Changes
    plan: Plan
    too_little: str = ""
    cost_note: str = ""

    def apply(self, case: Case, start: Plan | None = None) -> tuple[Case, Plan | None]:
        return changed_case(case, self.changes), changed_start(case, start, self.changes)

    def __str__(self) -> str:
        too_little = self.too_little and tr("With {too_little} there is still no plan.", too_little=self.too_little)
        return " ".join(filter(None, (self.sentence, self.cost_note, too_little)))


@dataclass(frozen=True, slots=True, kw_only=True)
class Explanation:
    """`proven` says that no plan exists. `plan` is set if the case has one after all.

    Any one of `fixes` is enough. While there is none, `untested_fix` is what the reasons ask for.
    `suspects` are inputs that look mistyped, which are worth checking before any limit is moved.
    """

    proven: bool = False
    with_locks: bool = False
    reasons: tuple[Reason, ...] = ()
    fixes: tuple[Fix, ...] = ()
    untested_fix: str = ""
    plan: Plan | None = None
    failure: str = ""
    suspects: tuple[str, ...] = ()

    @property
    def headline(self) -> str:
        if self.plan is not None:
            return tr("Time ran out before a plan was found, but one exists. Plan again with more time.")
        if self.proven:
            if self.with_locks:
                return tr("No plan exists that keeps every rule and every lock.")
            return tr("No plan exists that keeps every rule.")
        return tr("Time ran out before a plan was found. One may still exist: planning for longer may find it.")

    def __str__(self) -> str:
        lines = [self.headline]
        if self.suspects:
            lines += [tr("Check these inputs first:"), *_listed(list(self.suspects))]
            lines += [tr("What stands in the way:")] if self.reasons else []
        lines += _listed([reason.sentence for reason in self.reasons])
        if self.fixes:
            which = (
                tr("This change gives a plan (tested):")
                if len(self.fixes) == 1
                else tr("Any one of these changes gives a plan (tested):")
            )
            lines += [which, *_listed([str(fix) for fix in self.fixes])]
        elif self.untested_fix:
            lines += [tr("Start with this (not tested; more may be needed):"), *_listed([self.untested_fix])]
        elif self.plan is None and not self.failure:
            lines.append(tr("No change that gives a plan was found in the time."))
        if self.failure:
            lines.append(tr("The search for a change failed: {failure}", failure=self.failure))
        return "\n".join(lines)


def _listed(sentences: list[str]) -> list[str]:
    lines = [f"  - {sentence}" for sentence in sentences[:_MOST_PRINTED]]
    more = len(sentences) - len(lines)
    return [*lines, "  - " + and_more(more)] if more else lines
