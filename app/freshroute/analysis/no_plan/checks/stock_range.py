"""The least and the most stock that each customer can have, taken on its own."""

import math

import numpy as np

from freshroute.analysis.no_plan.checks.reach import Reach
from freshroute.model.evaluation.stock import just_in_time
from freshroute.solver.data.instance import Instance, Table


class StockRange:
    """Tables by site and period. `least_left` and `most_left` are what remains from the period before."""

    def __init__(self, instance: Instance, reach: Reach) -> None:
        self._instance = instance
        rules, sites, terms = instance.rules, instance.sites, instance.terms
        # Running short empties the store, which a safety stock forbids.
        self.must_serve = (sites.safety > 0) | math.isinf(rules.shortage)
        self.must_serve[0] = False
        self.largest_load, carried = np.zeros(terms.shape), np.zeros(terms.shape)
        for truck, capacity in enumerate(instance.trucks.capacity):
            trips = reach.allows(truck) * instance.fleet[:, truck]
            self.largest_load = np.maximum(self.largest_load, (trips > 0) * capacity)
            carried += trips * capacity * (1 + instance.trucks.reloads[truck])
        self.carried = np.minimum(carried, terms.visits * self.largest_load)
        self.least_left, self.most_left, self.room, self.most_brought = np.zeros((4, *terms.shape))
        least = most = np.where(np.arange(len(sites)) > 0, sites.opening, 0.0)
        kept = np.where(instance.goods.ordering, 0, instance.goods.storage)
        for period in range(instance.horizon):
            term = terms[:, period]
            least, most, used = rules.keep * least, rules.keep * most, term.demand - term.locked
            room = np.maximum(term.ceiling + used - least, 0)
            fitting = np.floor(room + 1e-5) if rules.whole else room
            brought = np.where(fitting + 1e-5 >= rules.least_drop, np.minimum(fitting, self.carried[:, period]), 0)
            self.least_left[:, period], self.most_left[:, period] = least, most
            self.room[:, period], self.most_brought[:, period] = room, brought
            least = np.maximum(least - used, sites.safety)
            # Past a period that fails, go on as if it had been mended, so that later numbers make sense.
            most = np.maximum(np.minimum(most + brought - used, np.minimum(term.ceiling, kept)), least)

    def needs_from(self, first: int, periods: int) -> Table:
        """By site and period from `first`, the deliveries needed if each comes as late as it can."""
        instance, demand = self._instance, self._instance.terms.demand[:, first : first + periods]
        needs = just_in_time(instance.rules.keep, self.most_left[:, first], demand, instance.sites.safety)
        return needs * self.must_serve[:, None]
