"""The pages that show a plan and let a planner overrule it."""

from freshroute.ui.results.pages import ResultsPages

__all__ = ["ResultsPages"]
