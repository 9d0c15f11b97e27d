"""Proofs that the fleet, the plant or a CO2 limit cannot cope with all customers together."""

import math
from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

import numpy as np

from freshroute.analysis.no_plan.advice import joined, units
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
from freshroute.text.translation import marked_plural, plural, tr, with_commas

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
        one_a_day = any(0 < case.trips_each(t, period) < t.trips_per_period for t in case.trucks)
        why = [tr("as a truck drives one trip a day")] * one_a_day
        idle = next(filter(None, (idle_fleet(case, at) for at in range(named.last, named.first - 1, -1))), None)
        if idle:
            why, restored = [tr("as {clause}", clause=idle.clause)], changed_case(case, {idle.limit: 1})
            trips = [
                [restored.most_trips(t, at) for t in restored.trucks]
                for at in case.periods[named.first : named.last + 1]
            ]
            if not named.available or (trips @ rooms).sum() >= named.needed:
                changes = {idle.limit: 1}
        why += [tr("within their weight limits")] * any(
            truck.max_weight and room < math.floor(truck.capacity)
            for truck, room in zip(case.trucks, self._instance.trucks.capacity, strict=True)
        )
        wording = {
            (False, False): marked_plural("{count:,} trip a period", "{count:,} trips a period"),
            (False, True): marked_plural(
                "{count:,} trip a period with reloads", "{count:,} trips a period with reloads"
            ),
            (True, False): marked_plural("{count:,} trip then", "{count:,} trips then"),
            (True, True): marked_plural("{count:,} trip then with reloads", "{count:,} trips then with reloads"),
        }[bool(idle), bool(most and self._instance.trucks.reloads.any())]
        details = with_commas([plural(*wording, most), *why])
        carry = tr("the trucks carry {available} ({details})", available=amount(named.available), details=details)
        yield Reason(
            sentence=tr(
                "{need}, but {carry}.{others}",
                need=self._need_text(named),
                carry=carry,
                others=self._others_text(shortfalls),
            ),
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
        made, in_stock = amount(instance.periods.most[named.first : named.last + 1].sum()), left[named.first]
        supply = (
            tr("the plant can make {made} and has at most {in_stock} in stock", made=made, in_stock=amount(in_stock))
            if in_stock
            else tr("the plant can make {made}", made=made)
        )
        yield Reason(
            sentence=tr(
                "{need}, but {supply}.{others}",
                need=self._need_text(named),
                supply=supply,
                others=self._others_text(shortfalls),
            ),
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
        single = run.first == run.last
        if math.isclose(demand, run.needed):
            return (
                tr("{first} needs {quantity}", first=first, quantity=units(case, demand))
                if single
                else tr("{first} to {last} need {quantity}", first=first, last=last, quantity=units(case, demand))
            )
        needed = math.ceil(run.needed - SLACK) if self._instance.rules.whole else run.needed
        basis = tr("{demand} of demand, allowing for the customers' stock", demand=amount(demand))
        if self._instance.sites.safety.any():
            basis = tr("{demand} of demand, allowing for the customers' stock and safety stock", demand=amount(demand))
        if single:
            return tr(
                "{first} needs at least {quantity} delivered ({basis})",
                first=first,
                quantity=units(case, needed),
                basis=basis,
            )
        return tr(
            "{first} to {last} need at least {quantity} delivered ({basis})",
            first=first,
            last=last,
            quantity=units(case, needed),
            basis=basis,
        )

    def _others_text(self, shortfalls: list[_Shortfall]) -> str:
        worst, periods = shortfalls[0], self._case.periods
        if worst.first == worst.last:
            others = sorted(run.first for run in shortfalls[1:] if run.first == run.last)
            names = joined([periods[period].name for period in others], most=6)
            return (
                " " + plural("{names} falls short too.", "{names} fall short too.", len(others), names=names)
                if others
                else ""
            )
        if worst == _shortest(shortfalls):
            return ""
        missing = amount(math.floor(worst.needed - worst.available) or worst.needed - worst.available)
        return " " + tr(
            "{first} to {last} together fall at least {missing} short.",
            first=periods[worst.first].name,
            last=periods[worst.last].name,
            missing=missing,
        )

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
        left, made, room = units(case, stocks[period]), units(case, forced), amount(plant.storage)
        sentence = tr(
            "The plant ends {name} with at least {left} that the trucks or the "
            "customers cannot take, but it has room for {room}.",
            name=name,
            left=left,
            room=room,
        )
        if forced:
            sentence = tr(
                "The plant must make {made} by the end of {name}, and is left with at least {left} that "
                "the trucks or the customers cannot take, but it has room for {room}.",
                made=made,
                name=name,
                left=left,
                room=room,
            )
        yield Reason(
            sentence=sentence,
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
        cause = tr("Producing what the customers need emits at least {emitted} kg of CO2", emitted=amount(emitted[-1]))
        changes = {Limit(Lever.PRODUCTION_CO2): limit.likely + emitted[-1] - allowed}
        if for_minimum[-1] > for_demand[-1]:
            cause = tr("Producing the plant's minimum emits at least {emitted} kg of CO2", emitted=amount(emitted[-1]))
            changes = self._lower_minimums(len(periods), 1 - allowed / emitted[-1])
        sentence = tr(
            "{cause}, but the production CO2 limit allows {allowed} kg, which is used up by {name}.",
            cause=cause,
            allowed=amount(allowed),
            name=name,
        )
        if allowed != limit.likely:
            sentence = tr(
                "{cause}, but the production CO2 limit allows {allowed} kg with the "
                "chosen safety margin, which is used up by {name}.",
                cause=cause,
                allowed=amount(allowed),
                name=name,
            )
        yield Reason(
            sentence=sentence,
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
            sentence=tr(
                "Delivering what the customers need emits at least {emitted} kg of CO2, but the "
                "transport CO2 limit is {limit} kg, which is used up by {name}.",
                emitted=amount(emitted[-1]),
                limit=amount(limit),
                name=name,
            ),
            rule=Rule.TRANSPORT_CO2,
            period=name,
            changes={Limit(Lever.TRANSPORT_CO2): emitted[-1]},
        )
