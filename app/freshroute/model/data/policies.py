"""The limits, rules and attitude to risk that hold for a whole case."""

from dataclasses import dataclass
from typing import Literal

from freshroute.model.data.fields import NO_LIMIT, Kind, declare, or_unlimited
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.text.translation import marked


@dataclass(frozen=True, slots=True, kw_only=True)
class Co2Limits:
    production: Fuzzy | None = declare(
        Kind.FUZZY,
        marked("Production CO2 limit"),
        None,
        unit=marked("kg"),
        blank=NO_LIMIT,
        help=marked("Over all periods."),
    )
    transport: float | None = declare(
        Kind.NUMBER,
        marked("Transport CO2 limit"),
        None,
        unit=marked("kg"),
        blank=NO_LIMIT,
        help=marked("Over all periods."),
    )
    per_route: float | None = declare(
        Kind.NUMBER,
        marked("CO2 limit per trip"),
        None,
        unit=marked("kg"),
        blank=NO_LIMIT,
        help=marked("For any one trip."),
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Rules:
    storage: Literal["end_of_period", "after_delivery"] = declare(
        Kind.CHOICE,
        marked("Customer storage holds"),
        "end_of_period",
        choices=(
            ("end_of_period", marked("What is left at the end of a period")),
            ("after_delivery", marked("All stock after delivery")),
        ),
        help=marked("Which stock a customer's storage must hold."),
    )
    max_visits: int | Literal["by_demand"] | None = declare(
        Kind.VISITS,
        marked("Most visits per period"),
        None,
        blank=NO_LIMIT,
        help=marked("Trips that may serve one customer in a period. 'By demand' allows as many as full loads need."),
    )
    minimum_drop: float = declare(
        Kind.NUMBER, marked("Smallest delivery"), 1.0, unit="{unit}", help=marked("The least that a stop may get.")
    )
    hard_windows: bool = declare(
        Kind.FLAG, marked("Never arrive late"), False, help=marked("Forbid lateness instead of charging it.")
    )
    freshness: Literal["volume", "site"] = declare(
        Kind.CHOICE,
        marked("Freshness measure"),
        "volume",
        advanced=True,
        choices=(("volume", marked("Average over the units used")), ("site", marked("Sum over customers and periods"))),
        help=marked("The average is shown in %. The sum is the measure of Shahrabi et al. (2022)."),
    )
    max_lateness: float | None = declare(
        Kind.NUMBER,
        marked("Never later than"),
        None,
        unit=marked("h"),
        blank=NO_LIMIT,
        since=2,
        help=marked("After a window has closed."),
    )

    @property
    def grace(self) -> float:
        """How late a truck may be."""
        return 0.0 if self.hard_windows else or_unlimited(self.max_lateness)


@dataclass(frozen=True, slots=True, kw_only=True)
class Risk:
    attitude: Literal["cautious", "optimistic", "auto"] = declare(
        Kind.CHOICE,
        marked("Attitude"),
        "cautious",
        advanced=True,
        choices=(("cautious", marked("Cautious")), ("optimistic", marked("Optimistic")), ("auto", marked("Automatic"))),
        help=marked("How the uncertain production CO2 limit and unit cost are read."),
    )
    confidence: float = declare(
        Kind.NUMBER,
        marked("Confidence"),
        0.5,
        most=1,
        advanced=True,
        help=marked("How surely the production CO2 limit and the margin rule must hold, from 0 to 1."),
    )
    pessimism: float = declare(
        Kind.NUMBER,
        marked("Pessimism"),
        0.5,
        most=1,
        advanced=True,
        help=marked("Moves expected costs from the low values (0) towards the high ones (1)."),
    )
    worst_case_weight: float = declare(
        Kind.NUMBER,
        marked("Weight on the worst case"),
        0.0,
        advanced=True,
        help=marked("0 plans for expected costs, 1 for the high ones."),
    )
    co2_penalty: float = declare(
        Kind.NUMBER,
        marked("CO2 penalty"),
        0.0,
        unit="{currency}/kg",
        advanced=True,
        help=marked("Charged on production CO2 above the low value of its limit."),
    )
    margin_penalty: float = declare(
        Kind.NUMBER,
        marked("Margin penalty"),
        0.0,
        advanced=True,
        help=marked("Charged on the loss per unit on the dearest leg when the unit cost is high."),
    )

    def price(self, cost: Fuzzy) -> float:
        """What an uncertain cost adds to the robust cost."""
        expected = cost.expected(self.pessimism)
        return expected + self.worst_case_weight * (cost.high - expected)

    def allowance(self, limit: Fuzzy) -> float:
        """The crisp limit that stands in for an uncertain one."""
        if self._optimistic_about(limit):
            return limit.likely + (1 - self.confidence) * (limit.high - limit.likely)
        return limit.likely - self.confidence * (limit.likely - limit.low)

    def assumed_cost(self, cost: Fuzzy) -> float:
        """The crisp unit cost that the margin rule uses."""
        if self._optimistic_about(cost):
            return cost.likely - (1 - self.confidence) * (cost.likely - cost.low)
        return cost.likely + self.confidence * (cost.high - cost.likely)

    def _optimistic_about(self, value: Fuzzy) -> bool:
        if self.attitude == "auto":
            return value.high - value.likely < value.likely - value.low
        return self.attitude == "optimistic"
