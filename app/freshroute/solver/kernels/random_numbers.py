"""Random numbers whose whole state is in the workspace, so that a run repeats."""

import numpy as np

from freshroute.solver.data.instance import Table
from freshroute.solver.kernels.jit import inlined

# Knuth's MMIX generator; only its upper bits are used.
_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)
_ALL_BITS = np.uint64(2**64 - 1)  # Python's own numbers do not wrap round
_DROPPED_BITS = np.uint64(11)


@inlined
def uniform(w: Table) -> float:
    bits = w.progress.random_bits = (w.progress.random_bits * _MULTIPLIER + _INCREMENT) & _ALL_BITS
    return float(bits >> _DROPPED_BITS) * 2.0**-53


@inlined
def below(w: Table, count: int) -> int:
    return int(uniform(w) * count)


@inlined
def size_between(w: Table, least: float, most: float) -> int:
    """Smaller sizes come up more often, so that each size gets about the same share of the work."""
    return int(least * ((most + 1) / least) ** uniform(w))


@inlined
def random_customer(w: Table) -> int:
    return 1 + below(w, len(w.sites) - 1)


@inlined
def random_period(w: Table) -> int:
    return int(w.tuning.first_period) + below(w, w.tuning.open_periods)
