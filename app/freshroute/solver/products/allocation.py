"""Gives each stop of the aggregate's routes its goods: the needs until the next visit first, then the earliest ones."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np

from freshroute.model.evaluation.stock import stock_after
from freshroute.solver.data.instance import Table
from freshroute.solver.data.solution import Cargo, Solution, SolutionTrip
from freshroute.solver.mip.lots import Orders, Supply
from freshroute.solver.products.aggregate import Aggregate

_LONGEST_COVER = 60  # periods
_NOISE = 1e-7


class _Call(NamedTuple):
    """A customer's stops in one period, and the period of its next."""

    site: int
    stops: list[int]
    following: int


class Allocation:
    """Tables by stop and product, with the stops of all trips in order. `oldest` is the greatest age that will last.

    A stop in `fixed` has that cargo instead. One that gets what it got in the `usual` solution keeps its batches.
    """

    def __init__(self, aggregate: Aggregate, routes: Solution, usual: Solution | None = None) -> None:
        self._aggregate, self._products, self.routes = aggregate, aggregate.true.goods.products, routes
        self._room, self._whole = np.asarray(self._products.room), self._products.whole > 0
        self.sites = np.array([site for trip in routes.trips for site in trip.sites], int)
        self.periods = np.array([trip.period for trip in routes.trips for _ in trip.sites], int)
        self.planned = np.array([quantity for trip in routes.trips for quantity in trip.quantities]) * aggregate.unit
        self.units = np.zeros((len(self.sites), len(self._products)))
        self.oldest = np.zeros(self.units.shape, int)
        self.fixed: dict[int, Cargo] = {}
        self.ahead = self._ahead()
        calls: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for stop, (site, period) in enumerate(zip(self.sites.tolist(), self.periods.tolist(), strict=True)):
            calls[site][period].append(stop)
        calls.pop(0, None)
        self._serve_all(calls)
        self._even_out([stops for visits in calls.values() for stops in visits.values() if len(stops) > 1])
        for trip in usual.trips if usual else ():
            for site, cargo in zip(trip.sites, trip.cargo, strict=True):
                self._keep_batches(calls.get(site, {}).get(trip.period, []), cargo)

    def loads(self) -> Iterator[tuple[SolutionTrip, slice]]:
        """Each load's trip and stops."""
        first = 0
        for trip in self.routes.trips:
            yield from ((trip, slice(first + load.start, first + load.stop)) for load in trip.loads())
            first += len(trip.sites)

    def per_stop(self, each: Table) -> Table:
        """The sum over each stop's goods of something that a unit has, such as its weight."""
        totals = self.units @ each
        for stop, cargo in self.fixed.items():
            totals[stop] = sum(units * each[p] for p, units, _ in cargo)
        return totals

    def orders(self) -> Orders:
        horizon = self._aggregate.true.horizon
        oldest = max([self.oldest.max(initial=0), *(age for cargo in self.fixed.values() for _, _, age in cargo)])
        wanted, fixed, optional = np.zeros((3, len(self._products), horizon, oldest + 1))
        stops, p = np.nonzero(self.units)
        at = p, self.periods[stops], self.oldest[stops, p]
        np.add.at(wanted, at, self.units[stops, p])
        np.add.at(optional, at, self.units[stops, p] * self._optional()[stops, p])
        for stop, cargo in self.fixed.items():
            for product, units, age in cargo:
                fixed[product, self.periods[stop], age] += units
        return Orders(wanted, fixed, optional)

    def solution(self, supply: Supply) -> Solution:
        """The most demanding stops get the newest batches. Of those that may, they are the first to go without."""
        cargo: list[list[tuple[int, float, int]]] = [list(self.fixed.get(stop, ())) for stop in range(len(self.sites))]
        optional = self._optional()
        for period in np.unique(self.periods).tolist():
            stops = np.flatnonzero(self.periods == period)
            for p, batches in enumerate(supply.batches[:, period]):
                served = stops[self.units[stops, p] > 0]
                units = self.units[served, p]
                lacking = units.sum() - batches.sum()
                first_to_go = (units, self.oldest[served, p], ~optional[served, p])
                for index in np.lexsort(first_to_go) if lacking > 1e-6 else ():
                    units[index], lacking = max(0.0, units[index] - lacking), max(0.0, lacking - units[index])
                order = np.argsort(self.oldest[served, p], kind="stable")
                left = [[age, batches[age].item()] for age in np.flatnonzero(batches)[::-1].tolist()]
                for stop, wanted in zip(served[order].tolist(), units[order].tolist(), strict=True):
                    while wanted > _NOISE and left:
                        age, there = left[-1]
                        cargo[stop].append((p, taken := wanted if wanted < there + 1e-6 else there, age))
                        wanted, left[-1][1] = wanted - taken, there - taken
                        if left[-1][1] < _NOISE:
                            left.pop()
        lots = tuple(map(tuple, supply.lots.tolist()))
        return Solution(tuple((self._room @ supply.lots).tolist()), tuple(self._trips(cargo)), lots)

    def _optional(self) -> Table:
        """What a stop may go without, and still get either nothing or enough for a delivery."""
        optional = self._aggregate.true.goods.optional[:, self.sites].T
        certain = (self.units * ~optional) @ self._room
        return optional & ((certain == 0) | (certain >= self._aggregate.true.rules.least_drop))[:, None]

    def _trips(self, cargo: list[list[tuple[int, float, int]]]) -> Iterator[SolutionTrip]:
        room, least = self._room.tolist(), self._aggregate.true.rules.least_drop - 1e-6
        stops = (lines * bool(sum(room[p] * units for p, units, _ in lines) >= least) for lines in cargo)
        for trip in self.routes.trips:
            calls = [(site, tuple(lines)) for site, lines in zip(trip.sites, stops, strict=False) if lines or not site]
            rooms = tuple(sum(room[p] * units for p, units, _ in lines) for _, lines in calls)
            yield trip._replace(
                sites=tuple(site for site, _ in calls), quantities=rooms, cargo=tuple(lines for _, lines in calls)
            )

    def _ahead(self) -> Table:
        """By site and period, the room that the routes mean to have in store ahead of the needs."""
        instance = self._aggregate.instance
        ahead, stock = -instance.terms.demand * self._aggregate.unit, np.zeros(len(instance.sites))
        np.add.at(ahead, (self.sites, self.periods), self.planned)
        for period in range(instance.horizon):
            stock = ahead[:, period] = np.maximum(0, stock_after(instance.sites.keep, stock, ahead[:, period], 0))
        return ahead

    def _serve_all(self, calls: dict[int, dict[int, list[int]]]) -> None:
        horizon = self._aggregate.true.horizon
        open_needs, surplus = self._aggregate.needs.units.transpose(1, 2, 0).copy(), self.ahead[:, -1].copy()
        by_period: dict[int, list[_Call]] = defaultdict(list)
        for site, visits in calls.items():
            for period, following in pairwise([*sorted(visits), horizon]):
                if self._takes_usual_cargo(site, period, visits[period]):
                    open_needs[site, period] = 0
                else:
                    by_period[period].append(_Call(site, visits[period], following))
        for period in sorted(by_period):
            self._serve(period, by_period[period], open_needs, surplus)

    def _serve(self, period: int, calls: list[_Call], open_needs: Table, surplus: Table) -> None:
        """All of a period's customers at once. Its tables are by call, later period and product."""
        aggregate, products = self._aggregate, self._products
        sites, following = np.array([(call.site, call.following) for call in calls]).T
        until = min(aggregate.true.horizon, max(following.max(), period + _LONGEST_COVER))
        shrinkage = np.maximum(np.asarray(products.keep) ** np.arange(until - period)[:, None], 1e-9)
        wanted = open_needs[sites, period:until] / shrinkage * aggregate.fits(period, sites, until).transpose(1, 2, 0)
        wanted[aggregate.true.goods.ordering[sites], 1:] = 0
        so_far, first = np.cumsum(wanted, axis=1), following - period
        units = self._filled(calls, self._rounded_up(so_far), first, surplus)
        left = units[:, None] - (so_far - wanted)
        # What rounding adds to a product with a shelf life is not counted on.
        counted = (products.life == 0) | ~self._whole | (left >= np.minimum(wanted, 1) - _NOISE)
        served = np.clip(left, 0, wanted) * counted
        open_needs[sites, period:until] -= served * shrinkage
        last_use = aggregate.needs.last_use[:, sites, period:until].transpose(1, 2, 0)
        lasting = np.where(served > _NOISE, last_use, period).max(axis=1) - period
        ages = np.minimum(products.oldest, products.life - 1 - lasting) * (products.life > 0)
        for call, its_units, oldest in zip(calls, units, ages, strict=True):
            self.oldest[call.stops] = oldest
            self._share_out(its_units, call.stops, aggregate.true.rules.least_drop)

    def _filled(self, calls: list[_Call], so_far: Table, first: Table, surplus: Table) -> Table:
        """Each call's units. `so_far` adds up the needs; those of the `first` periods cannot wait for the next call."""
        aggregate, room = self._aggregate, self._room
        sites, following = np.array([(call.site, call.following) for call in calls]).T
        targets = np.array([self.planned[call.stops].sum() for call in calls])
        least = aggregate.true.rules.least_drop * np.array([len(call.stops) for call in calls])
        units = so_far[np.arange(len(calls)), first - 1]
        too_much = units @ room > targets + _NOISE
        for row in np.flatnonzero(too_much & aggregate.true.goods.optional[:, sites].any(axis=0)):
            self._cut_optional(sites[row], units[row], targets[row])
        rows = np.flatnonzero(~too_much & (self.ahead[sites, following - 1] > _NOISE))
        units[rows] = filled = self._with_later_needs(units[rows], so_far[rows], first[rows], targets[rows])
        if aggregate.filler is not None:
            spare = np.minimum(surplus[sites[rows]], targets[rows] - filled @ room)
            surplus[sites[rows]] -= self._add(filled, aggregate.filler, spare)
            units[rows] = filled
        rows = np.flatnonzero((units @ room > _NOISE) & (units @ room < least))
        units[rows] = self._with_later_needs(units[rows], so_far[rows], first[rows], least[rows])
        for row in rows:
            self._pad(units[row], so_far[row, -1], least[row])
        return units

    def _even_out(self, splits: list[list[int]]) -> None:
        """Whole units leave the parts of a split delivery a little off, so pass some from a full load to the other."""
        true, each = self._aggregate.true, np.array([self._room, self._products.weight])
        carried, load_of, spare = np.array([self.per_stop(row) for row in each]), np.zeros(len(self.sites), int), []
        for number, (trip, stops) in enumerate(self.loads()):
            load_of[stops], truck = number, true.trucks[trip.truck]
            spare.append(np.array([truck.capacity, truck.max_weight]) - carried[:, stops].sum(axis=1))
        for giver, taker in (pair for stops in splits if stops[0] not in self.fixed for pair in permutations(stops, 2)):
            over, free = spare[load_of[giver]], spare[load_of[taker]]
            for p in np.argsort(-each[1] / each[0]).tolist() if over.min() < -_NOISE else ():
                while over.min() < -_NOISE and self.units[giver, p] >= 1 and (free >= each[:, p]).all():
                    if self.units[giver] @ self._room - self._room[p] < true.rules.least_drop:
                        break
                    self.units[giver, p], self.units[taker, p] = self.units[giver, p] - 1, self.units[taker, p] + 1
                    over += each[:, p]
                    free -= each[:, p]

    def _takes_usual_cargo(self, site: int, period: int, stops: list[int]) -> bool:
        usual = self._aggregate.kept.get((site, period), [])
        rooms = [sum(self._room[p] * units for p, units, _ in cargo) for cargo in usual]
        if len(usual) != len(stops) or not np.allclose(sorted(rooms), sorted(self.planned[stops])):
            return False
        self.fixed |= {
            stops[i]: usual[j] for i, j in zip(np.argsort(self.planned[stops]), np.argsort(rooms), strict=True)
        }
        return True

    def _keep_batches(self, stops: list[int], cargo: Cargo) -> None:
        for stop in (stop for stop in stops if stop not in self.fixed):
            units = np.bincount([p for p, _, _ in cargo], [units for _, units, _ in cargo], len(self._products))
            if np.allclose(units, self.units[stop]) and all(age <= self.oldest[stop, p] for p, _, age in cargo):
                self.fixed[stop], self.units[stop] = cargo, 0
                return

    def _rounded_up(self, units: Table) -> Table:
        return np.where(self._whole, np.ceil(units - _NOISE), units) + 0.0

    def _add(self, units: Table, p: int, room: Table, most: Table = np.inf) -> Table:
        """Adds up to so much room, and `most` units, of a product, to one call or several. Returns the room added."""
        more = np.maximum(0.0, np.minimum(room / self._room[p], most))
        more = np.floor(more + _NOISE) if self._whole[p] else more
        units[..., p] += more
        return more * self._room[p]

    def _cut_optional(self, site: int, units: Table, target: float) -> None:
        products = self._products
        for p in np.argsort((products.shortage - products.unit_cost) / self._room).tolist():
            if self._aggregate.true.goods.optional[p, site]:
                most, units[p] = units[p], 0
                self._add(units, p, target - units @ self._room, most)

    def _with_later_needs(self, units: Table, so_far: Table, first: Table, targets: Table) -> Table:
        """Whole periods while they fit, and then of each product alike."""
        rows, room = np.arange(len(units)), self._room
        fitting = (so_far @ room <= targets[:, None] + _NOISE).sum(axis=1)
        units = np.where((fitting > first)[:, None], so_far[rows, fitting - 1], units)
        following = np.maximum(fitting, first)
        more = (so_far[rows, following % so_far.shape[1]] - units) * (following < so_far.shape[1])[:, None]
        part = more * np.clip((targets - units @ room) / np.maximum(more @ room, _NOISE), 0, 1)[:, None]
        units += (part := np.where(self._whole, np.floor(part + _NOISE), part))
        for p in np.argsort(-room).tolist() if len(rows) else ():
            self._add(units, p, targets - units @ room, more[:, p] - part[:, p])
        return units

    def _pad(self, units: Table, all_needs: Table, least: float) -> None:
        """Up to the smallest delivery, with the cheapest product that is needed later, or else that it gets anyway."""
        if (lacking := least - units @ self._room) > _NOISE:
            later = all_needs > units + _NOISE
            cost = np.where(later if later.any() else units > 0, self._products.unit_cost / self._room, np.inf)
            p = int(np.argmin(cost))
            units[p] += np.ceil(lacking / self._room[p] - _NOISE) if self._whole[p] else lacking / self._room[p]

    def _share_out(self, units: Table, stops: list[int], least: float) -> None:
        """Between the trips that call in one period, each with the same mix."""
        if len(stops) == 1 or (total := units @ self._room) < _NOISE:
            self.units[stops[0]] = units
            return
        planned = self.planned[stops]
        above = np.maximum(planned - least, _NOISE)
        targets = least + above * max(0.0, total - least * len(stops)) / above.sum()
        shares = np.outer(targets / targets.sum(), units)
        shares = np.where(self._whole, np.floor(shares + _NOISE), shares)
        for p in np.argsort(-self._room).tolist():
            for _ in range(round(units[p] - shares[:, p].sum()) if self._whole[p] else 0):
                shares[np.argmax(targets - shares @ self._room), p] += 1
        for small in np.flatnonzero(shares @ self._room < least - _NOISE):
            large = np.argmax(shares @ self._room)
            p = int(np.argmax(shares[large] * self._room))
            moved = min(shares[large, p], self._rounded_up((least - shares[small] @ self._room) / self._room)[p])
            shares[[small, large], p] += moved, -moved
        self.units[stops] = shares
