"""The question whether a case has any plan, and its answer, for `feasibility`."""

from typing import NamedTuple

from freshroute.model.data.plan import Plan


class Effort(NamedTuple):
    """`thorough` also brings in the models that take seconds to build. `improving` goes on past the first plan."""

    seconds: float
    thorough: bool = False
    improving: bool = False


class Verdict(NamedTuple):
    """A plan that has passed the evaluator, or proof that none exists, or neither."""

    plan: Plan | None = None
    impossible: bool = False
