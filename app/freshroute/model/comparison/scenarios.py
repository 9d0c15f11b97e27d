"""Two scenarios side by side: inputs, totals, costs and trips. Each plan is priced on its own scenario's inputs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from freshroute.model.comparison.cases import InputDifference, input_differences
from freshroute.model.comparison.plans import Pair, PlanChanges, compare_plans, path_of
from freshroute.model.data.scenario import Scenario
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation, Trip
from freshroute.model.validation.mistakes import case_problems, plan_problems
from freshroute.text.shown import and_more
from freshroute.text.translation import plural, tr

_MOST_RULES_NAMED = 3


class CostDifference(NamedTuple):
    label: str
    cost: Pair


class TripDifference(NamedTuple):
    """A trip that only one plan drives, or that both drive with other quantities or at another time."""

    period: str
    before: Trip | None
    after: Trip | None

    @property
    def trip(self) -> Trip:
        trip = self.after or self.before
        assert trip is not None
        return trip

    @property
    def stops(self) -> list[str]:
        return [visit.customer for visit in self.trip.visits]

    @property
    def verdict(self) -> str:
        if self.before is None or self.after is None:
            return tr("Dropped") if self.after is None else tr("New")
        return tr("Other time") if _drops(self.before) == _drops(self.after) else tr("Other quantities")


@dataclass(frozen=True, slots=True, kw_only=True)
class Comparison:
    """Without two plans there are only `inputs`. `costs` add up to the robust cost.

    `warnings` say what a reader must know before trusting the figures.
    """

    before: Scenario
    after: Scenario
    inputs: tuple[InputDifference, ...]
    warnings: tuple[str, ...]
    changes: PlanChanges | None = None
    costs: tuple[CostDifference, ...] = ()
    trips: tuple[TripDifference, ...] = ()


def compare_scenarios(before: Scenario, after: Scenario) -> Comparison:
    old, new = evaluation_of(before), evaluation_of(after)
    inputs = tuple(input_differences(before.case, after.case))
    warnings = (*_warnings(before, old), *_warnings(after, new))
    if before.case.currency != after.case.currency:
        warnings += (tr("The two name different currencies; nothing is converted."),)
    if old is None or new is None:
        return Comparison(before=before, after=after, inputs=inputs, warnings=warnings)
    old_costs, new_costs = cost_parts(old), cost_parts(new)
    labels = max(old_costs, new_costs, key=len)  # only a case with a disposal cost has that line
    costs = (CostDifference(label, Pair(old_costs.get(label, 0.0), new_costs.get(label, 0.0))) for label in labels)
    return Comparison(
        before=before,
        after=after,
        inputs=inputs,
        warnings=warnings,
        changes=compare_plans(before.case, old, after.case, new),
        costs=tuple(row for row in costs if round(max(row.cost), 2)),
        trips=tuple(_trip_differences(before, old, after, new)),
    )


def evaluation_of(scenario: Scenario) -> Evaluation | None:
    """None where there is no plan, or none that these inputs can price."""
    if scenario.plan is None or case_problems(scenario.case) or plan_problems(scenario.case, scenario.plan):
        return None
    return evaluate(scenario.case, scenario.plan)


def _warnings(scenario: Scenario, evaluation: Evaluation | None) -> Iterator[str]:
    if evaluation is None:
        if scenario.plan is None:
            yield tr("“{scenario}” has no plan, so only the inputs are compared.", scenario=scenario.name)
        else:
            yield tr(
                "“{scenario}” has inputs with mistakes, or a plan that does not fit "
                "them, so only the inputs are compared.",
                scenario=scenario.name,
            )
        return
    if scenario.plan_outdated:
        yield tr("The plan of “{scenario}” is out of date: it was made for other inputs.", scenario=scenario.name)
    if broken := evaluation.causes:
        more = "; " + and_more(len(broken) - _MOST_RULES_NAMED) if len(broken) > _MOST_RULES_NAMED else ""
        named = "; ".join(map(str, broken[:_MOST_RULES_NAMED]))
        yield plural(
            "“{scenario}” breaks a rule. {named}.",
            "“{scenario}” breaks rules. {named}.",
            len(broken),
            scenario=scenario.name,
            named=named + more,
        )


def cost_parts(evaluation: Evaluation) -> dict[str, float]:
    """By label; they add up to the robust cost."""
    lines = {line.label: line.expected for line in evaluation.costs}
    risk = evaluation.worst_case_premium + evaluation.co2_penalty + evaluation.margin_penalty
    return lines | {tr("Allowances for risk"): risk}


def _drops(trip: Trip) -> list[list[float]]:
    """Each stop's room, and its units of each product."""
    return [
        [round(visit.quantity, 6), *(round(line.quantity, 6) for line in sorted(visit.goods))] for visit in trip.visits
    ]


def _trip_differences(before: Scenario, old: Evaluation, after: Scenario, new: Evaluation) -> list[TripDifference]:
    alike: dict[tuple[str, ...], tuple[list[Trip], list[Trip]]] = defaultdict(lambda: ([], []))
    for side, (scenario, evaluation) in enumerate(((before, old), (after, new))):
        for trip in evaluation.trips:
            period = scenario.case.periods[trip.period].name
            alike[period, *path_of(trip)][side].append(trip)
    rows = [row for (period, *_), (olds, news) in alike.items() for row in _unmatched(period, olds, news)]
    order = list(dict.fromkeys(period.name for period in (*after.case.periods, *before.case.periods)))
    return sorted(rows, key=lambda row: (order.index(row.period), row.verdict, row.trip.number))


def _unmatched(period: str, olds: list[Trip], news: list[Trip]) -> Iterator[TripDifference]:
    """Of trips along one path, twins cancel out, and the rest pair up in order."""

    def details(trip: Trip) -> tuple[list[list[float]], int]:
        return _drops(trip), round(trip.departure * 60)

    for old in list(olds):
        if twin := next((new for new in news if details(new) == details(old)), None):
            olds.remove(old)
            news.remove(twin)
    while olds or news:
        yield TripDifference(period, olds.pop(0) if olds else None, news.pop(0) if news else None)
