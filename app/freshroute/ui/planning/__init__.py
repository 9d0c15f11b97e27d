"""Planning from the window: the run, its progress, and the monthly roll forward."""

from freshroute.ui.planning.planner import Planner

__all__ = ["Planner"]
