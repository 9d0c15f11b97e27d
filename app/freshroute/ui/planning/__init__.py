"""Planning from the window: the run, its progress, why it found no plan, and the monthly roll forward."""

from freshroute.ui.planning.planner import Planner

__all__ = ["Planner"]
