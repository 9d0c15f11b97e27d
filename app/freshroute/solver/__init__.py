"""Case in, plans out."""

from freshroute.solver.run import prepare, solve

__all__ = ["prepare", "solve"]
