"""A worker's attempts to prove that no plan is better, or that there is none."""

import math

from freshroute.solver.data.instance import Instance
from freshroute.solver.mip.cuts import tighten
from freshroute.solver.mip.proof import can_list_routes, tightening_models
from freshroute.solver.mip.route_model import requantify
from freshroute.solver.mip.supply import cannot_be_supplied
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.outbox import Outbox

_SHARE = 0.35  # of the time, for each model
_SHARE_BESIDE_A_SEARCH = 0.8
_CUTTING_SHARE = 0.1
_MANY_COLUMNS = 300


def bound_by_listing(instance: Instance, budget: Budget, outbox: Outbox, others_search: bool = False) -> bool:
    """Bound the cost of a case small enough to list its routes. Returns whether it has no plan."""
    if not can_list_routes(instance, budget.seconds(_SHARE)):
        return False
    for number, model in enumerate(tightening_models(instance)):
        large = len(model.columns) > _MANY_COLUMNS
        if large and instance.goods.plain:
            tighten(model, budget.seconds(_CUTTING_SHARE))
        leader, share = outbox.leader, _SHARE
        if leader and large and not number:
            model.model.only_for_a_bound = True
            share = max(_SHARE, others_search * (_SHARE_BESIDE_A_SEARCH - budget.spent))
        found, bound = model.solve(budget.seconds(share), leader.solution if leader else None)
        outbox.send_bound(bound)
        if found is None:
            return bound == math.inf
        outbox.send_modelled(
            found if model.exact else requantify(instance, found.solution, budget.seconds(0.05), False)
        )
        if found.value > bound + 1e-6 * abs(bound):
            break
    return False


def disprove(instance: Instance, budget: Budget, outbox: Outbox) -> bool:
    """Returns whether stock, production and the fleet's room alone leave no plan."""
    if cannot_be_supplied(instance, budget.seconds(_SHARE)):
        outbox.send_bound(math.inf)
        return True
    return False
