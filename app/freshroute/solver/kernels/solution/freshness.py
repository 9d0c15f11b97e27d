"""Freshness, kept as a sum over customers and periods so that a move recomputes only the customers it touches.

By volume, each period's part is then multiplied by the freshness of what the plant ships in it.
"""

from freshroute.solver.data.instance import Table
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.records import EPSILON, Workspace
from freshroute.solver.kernels.solution.routes import position_of, route_of
from freshroute.solver.kernels.solution.stock import next_stock


@kernel
def score_customer(w: Workspace, c: int) -> None:
    rules, horizon = w.rules, len(w.periods)
    for t in range(horizon):
        w.lots[t].fresh -= w.cells[c, t].fresh
        w.cells[c, t].fresh = 0.0
    if rules.by_site:
        stock = w.sites[c].opening
        for t in range(horizon):
            cell = w.cells[c, t]
            visited = cell.visits > 0 or w.terms[c, t].locked > 0
            cell.fresh = max(_speed(w, c, t) if visited else 0.0, rules.keep if stock >= 1 - EPSILON else 0.0)
            stock = max(0.0, next_stock(w, c, stock, cell.delivered, w.terms[c, t].demand))
    else:
        _score_volume(w, c)
    for t in range(horizon):
        w.lots[t].fresh += w.cells[c, t].fresh


@inlined
def _score_volume(w: Workspace, c: int) -> None:
    keep, account = w.sites[c].keep, w.accounts[c]
    w.batches[0] = w.sites[c].opening
    oldest, opening_fresh = 0, 0.0
    for t in range(len(w.periods)):
        w.batches[t + 1] = w.cells[c, t].delivered
        wanted = w.terms[c, t].demand
        while wanted > 0 and oldest <= t + 1:
            used, fresh = _draw(w.batches, oldest, t, keep, w.rules.fade, wanted)
            if oldest:
                w.cells[c, oldest - 1].fresh += fresh
            else:
                opening_fresh += fresh
            wanted -= used
            oldest += wanted > 0
    for t in range(len(w.periods)):
        if w.cells[c, t].fresh > 0:
            w.cells[c, t].fresh *= _speed(w, c, t) / w.cells[c, t].delivered
    w.totals.opening_fresh += opening_fresh - account.opening_fresh
    account.opening_fresh = opening_fresh


@kernel
def total_freshness(w: Workspace) -> float:
    """Call after `produce`."""
    rules, total = w.rules, w.totals.opening_fresh
    if rules.by_site:
        for t in range(len(w.periods)):
            total += w.lots[t].fresh
        return float(total)
    w.batches[0] = w.sites[0].opening
    oldest = 0
    for t in range(len(w.periods)):
        lot = w.lots[t]
        w.batches[t + 1] = lot.made
        wanted, drawn = lot.shipped, 0.0
        while wanted > 0 and oldest <= t + 1:
            used, fresh = _draw(w.batches, oldest, t, rules.keep, w.rules.fade, wanted)
            wanted, drawn = wanted - used, drawn + fresh
            oldest += wanted > 0
        lot.plant_fresh = drawn / lot.shipped if lot.shipped > EPSILON else 1.0
        total += lot.plant_fresh * lot.fresh
    return float(total / rules.total_demand) if rules.total_demand else 0.0


@inlined
def _draw(batches: Table, batch: int, t: int, keep: float, fade: float, wanted: float) -> tuple[float, float]:
    """Take units from the batch that came in period `batch` - 1. Returns how many, and their summed freshness."""
    left = float(keep ** (t + 1 - batch))
    used = min(wanted, batches[batch] * left)
    if used > 0:
        batches[batch] -= used / left
    return used, used * left * (fade ** (t + 1 - batch) if fade < 1 else 1.0)


@inlined
def _speed(w: Workspace, c: int, t: int) -> float:
    """By site the last arrival's speed score, by volume the sum of the units' scores."""
    score, left = w.terms[c, t].locked_score, w.cells[c, t].visits
    r = route_of(w, c, t) if left == 1 else t * w.needs.slots
    while left:
        position = position_of(w, r, c)
        if position >= 0:
            stop = w.stops[r, position]
            score = min(score, stop.score) if w.rules.by_site else score + stop.quantity * stop.score
            left -= 1
        r += 1
    return float(score)
