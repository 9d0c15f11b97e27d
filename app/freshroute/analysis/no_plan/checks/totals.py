"""Proofs that the fleet, the plant or a CO2 limit cannot cope with all customers together."""

import math
from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

import numpy as np

from freshroute.analysis.no_plan.advice import counted, joined, units
from freshroute.analysis.no_plan.checks.calls import idle_fleet
from freshroute.analysis.no_plan.checks.reach import SLACK, Reach
from freshroute.analysis.no_plan.checks.stock_range import StockRange
from freshroute.analysis.no_plan.findings import Reason
from freshroute.analysis.no_plan.levers import Lever, Limit
from freshroute.analysis.no_plan.limits import changed_case
from freshroute.model.data.case import Case
from freshroute.model.evaluation.rules import Rule
from freshroute.model.evaluation.stock import stock_after
from freshroute.solver.data.instance import Instance, Table
from freshroute.text.shown import amount

_LONGEST_RUN = 12  # periods taken together, except from the first period on


class _Shortfall(NamedTuple):
    first: int
    last: int
    needed: float
    available: float

    @property
    def each_period(self) -> float:
        return (self.needed - self.available) / (self.last - self.first + 1)


def _shortest(shortfalls: list[_Shortfall]) -> _Shortfall:
    """The easiest to check by hand."""
    return min(shortfalls, key=lambda run: run.last - run.first)


class TotalChecks:
    def __init__(self, case: Case, instance: Instance, reach: Reach, stock: StockRange) -> None:
        self._case, self._instance, self._reach, self._stock = case, instance, reach, stock
        self._needs = stock.needs_from(0, instance.horizon)
        later = (stock.needs_from(first, _LONGEST_RUN) for first in range(1, instance.horizon))
        self._needs_from = [needs.sum(axis=0) for needs in (self._needs, *later)]
        self._carried = instance.carried + instance.periods.locked

    def reasons(self) -> Iterator[Reason]:
        for check in (self._fleet, self._production, self._overflow, self._production_co2, self._transport_co2):
            yield from check()

    def _fleet(self) -> Iterator[Reason]:
        if not (shortfalls := self._shortfalls(self._carried, np.zeros(self._instance.horizon))):
            return
        case, worst, named = self._case, shortfalls[0], _shortest(shortfalls)
        run, period = case.periods[worst.first : worst.last + 1], case.periods[named.last]
        rooms = self._instance.trucks.capacity * (1 + self._instance.trucks.reloads)
        each = [fmean(max(1, case.trips_each(truck, at)) for at in run) for truck in case.trucks]
        loads = np.maximum(rooms * each, SLACK)
        row = int(loads.argmax())
        count = (case.trucks[row].count if case.trucks[row].trips else 0) + math.ceil(worst.each_period / loads[row])
        most = sum(case.most_trips(truck, period) for truck in case.trucks)
        changes: dict[Limit, float] = {Limit(Lever.FLEET, row): count}
        why = ", as a truck drives one trip a day" * any(
            0 < case.trips_each(t, period) < t.trips_per_period for t in case.trucks
        )
        idle = next(filter(None, (idle_fleet(case, at) for at in range(named.last, named.first - 1, -1))), None)
        if idle:
            why, restored = f", as {idle.clause}", changed_case(case, {idle.limit: 1})
            trips = [
                [restored.most_trips(t, at) for t in restored.trucks]
                for at in case.periods[named.first : named.last + 1]
            ]
            if not named.available or (trips @ rooms).sum() >= named.needed:
                changes = {idle.limit: 1}
        why += ", within their weight limits" * any(
            truck.max_weight and room < math.floor(truck.capacity)
            for truck, room in zip(case.trucks, self._instance.trucks.capacity, strict=True)
        )
        trips_text = counted(most, "trip") + (" then" if idle else " a period")
        reloads = " with reloads" * bool(most and self._instance.trucks.reloads.any())
        carry = f"the trucks carry {amount(named.available)} ({trips_text}{reloads}{why})"
        yield Reason(
            sentence=f"{self._need_text(named)}, but {carry}.{self._others_text(shortfalls)}",
            rule=Rule.FLEET,
            period=case.periods[named.last].name,
            changes=changes,
        )

    def _production(self) -> Iterator[Reason]:
        instance, plant = self._instance, self._instance.sites[0]
        left, stock = [], plant.opening
        for most, needs in zip(instance.periods.most, self._needs_from, strict=True):
            left.append(instance.rules.keep * stock if instance.rules.keep else 0.0)
            stock = max(0.0, min(plant.storage, left[-1] + most - needs[0]))
        if not (shortfalls := self._shortfalls(instance.periods.most, np.array(left))):
            return
        worst, named = shortfalls[0], _shortest(shortfalls)
        supply = f"the plant can make {amount(instance.periods.most[named.first : named.last + 1].sum())}"
        supply += f" and has at most {amount(left[named.first])} in stock" if left[named.first] else ""
        yield Reason(
            sentence=f"{self._need_text(named)}, but {supply}.{self._others_text(shortfalls)}",
            rule=Rule.PRODUCTION_CAPACITY,
            period=self._case.periods[named.last].name,
            changes={
                Limit(Lever.PRODUCTION_CAPACITY, period=period): instance.periods.most[period] + worst.each_period
                for period in range(worst.first, worst.last + 1)
            },
        )

    def _shortfalls(self, supply: Table, in_stock: Table) -> list[_Shortfall]:
        """The runs of periods that need more than there is, the worst for each of its periods first."""
        found = []
        for first, needs in enumerate(self._needs_from):
            needed, available = needs.cumsum(), in_stock[first] + supply[first : first + len(needs)].cumsum()
            for length in np.flatnonzero(needed > available * (1 + 1e-9) + SLACK).tolist():
                found.append(_Shortfall(first, first + length, float(needed[length]), float(available[length])))
        return sorted(found, key=lambda shortfall: -shortfall.each_period)

    def _need_text(self, run: _Shortfall) -> str:
        case = self._case
        first, last = case.periods[run.first].name, case.periods[run.last].name
        demand = self._instance.terms.demand[self._stock.must_serve, run.first : run.last + 1].sum()
        when = f"{first} needs" if run.first == run.last else f"{first} to {last} need"
        if math.isclose(demand, run.needed):
            return f"{when} {units(case, demand)}"
        needed = math.ceil(run.needed - SLACK) if self._instance.rules.whole else run.needed
        safety = " and safety stock" if self._instance.sites.safety.any() else ""
        stock = f"{amount(demand)} of demand, allowing for the customers' stock{safety}"
        return f"{when} at least {units(case, needed)} delivered ({stock})"

    def _others_text(self, shortfalls: list[_Shortfall]) -> str:
        worst, periods = shortfalls[0], self._case.periods
        if worst.first == worst.last:
            others = sorted(run.first for run in shortfalls[1:] if run.first == run.last)
            names = joined([periods[period].name for period in others], most=6)
            return f" {names} {'falls' if len(others) == 1 else 'fall'} short too." if others else ""
        if worst == _shortest(shortfalls):
            return ""
        missing = amount(math.floor(worst.needed - worst.available) or worst.needed - worst.available)
        return f" {periods[worst.first].name} to {periods[worst.last].name} together fall at least {missing} short."

    def _overflow(self) -> Iterator[Reason]:
        """What the plant must make has to go somewhere: onto the trucks, and then into the customers' stores."""
        case, instance, plant = self._case, self._instance, self._instance.sites[0]
        shipped = np.minimum(self._carried, self._stock.most_brought.sum(axis=0) + instance.periods.locked)
        at_plant, anywhere, stocks = plant.opening, instance.sites.opening.sum(), []
        for period, least in enumerate(instance.periods.least):
            anywhere = max(
                0.0, stock_after(instance.rules.keep, anywhere, least, instance.terms.demand[:, period].sum())
            )
            at_customers = np.maximum(instance.terms.ceiling[:, period], 0).sum()
            at_plant = max(
                0.0, stock_after(instance.rules.keep, at_plant, least, shipped[period]), anywhere - at_customers
            )
            stocks.append(at_plant)
        period = int(np.argmax(stocks))
        if stocks[period] <= plant.storage * (1 + 1e-9) + SLACK:
            return
        name, forced = case.periods[period].name, instance.periods.least[: period + 1].sum()
        still_there = instance.periods.least[: period + 1] @ instance.rules.keep ** np.arange(period, -1, -1)
        source = f"must make {units(case, forced)} by the end of {name}, and is left" if forced else f"ends {name}"
        yield Reason(
            sentence=f"The plant {source} with at least {units(case, stocks[period])} that the trucks or the customers "
            f"cannot take, but it has room for {amount(plant.storage)}.",
            rule=Rule.PRODUCTION_MINIMUM if forced else Rule.PLANT_STORAGE,
            period=name,
            changes=self._lower_minimums(period + 1, (stocks[period] - plant.storage) / still_there)
            if still_there
            else {Limit(Lever.PLANT_STORAGE): stocks[period]},
        )

    def _lower_minimums(self, periods: int, share: float) -> dict[Limit, float]:
        minimums = enumerate(self._instance.periods.least[:periods])
        return {Limit(Lever.PRODUCTION_MINIMUM, period=at): least * (1 - share) for at, least in minimums if least}

    def _production_co2(self) -> Iterator[Reason]:
        case, periods, keep = self._case, self._instance.periods, self._instance.rules.keep
        if (limit := case.co2_limits.production) is None:
            return
        rates = [periods.co2[0]]  # of the cleanest way to have a unit in each period, spoilage included
        for co2 in periods.co2[1:]:
            rates.append(min(co2, rates[-1] / keep) if keep else co2)
        for_demand = (self._needs_from[0] * rates).cumsum() - rates[0] * keep * self._instance.sites.opening[0]
        for_minimum = (periods.least * periods.co2).cumsum()
        emitted, allowed = np.maximum(for_demand, for_minimum), case.risk.allowance(limit)
        if emitted[-1] <= allowed * (1 + 1e-9) + SLACK:
            return
        name = case.periods[int(np.argmax(emitted > allowed))].name
        what, changes = "what the customers need", {Limit(Lever.PRODUCTION_CO2): limit.likely + emitted[-1] - allowed}
        if for_minimum[-1] > for_demand[-1]:
            what, changes = "the plant's minimum", self._lower_minimums(len(periods), 1 - allowed / emitted[-1])
        reading = "" if allowed == limit.likely else " with the chosen safety margin"
        yield Reason(
            sentence=f"Producing {what} emits at least {amount(emitted[-1])} kg of CO2, but the production CO2 limit "
            f"allows {amount(allowed)} kg{reading}, which is used up by {name}.",
            rule=Rule.PRODUCTION_CO2,
            period=name,
            changes=changes,
        )

    def _transport_co2(self) -> Iterator[Reason]:
        case, round_trip = self._case, self._reach.round_trip
        trucks = [truck for truck in case.trucks if any(case.most_trips(truck, at) for at in case.periods)]
        if (limit := case.co2_limits.transport) is None or not trucks:
            return
        # Each unit takes its share of a full truck there and back, and some truck reaches the farthest customer.
        in_full_loads = (round_trip @ self._needs).cumsum() * min(truck.co2_per_km / truck.capacity for truck in trucks)
        farthest = ((self._needs.cumsum(axis=1) > SLACK) * round_trip[:, None]).max(axis=0)
        emitted = np.maximum(in_full_loads, farthest * min(truck.co2_per_km for truck in trucks))
        if emitted[-1] <= limit * (1 + 1e-9) + SLACK:
            return
        name = case.periods[int(np.argmax(emitted > limit))].name
        yield Reason(
            sentence=f"Delivering what the customers need emits at least {amount(emitted[-1])} kg of CO2, but the "
            f"transport CO2 limit is {amount(limit)} kg, which is used up by {name}.",
            rule=Rule.TRANSPORT_CO2,
            period=name,
            changes={Limit(Lever.TRANSPORT_CO2): emitted[-1]},
        )
