"""The page on which the planner chooses between cost and freshness."""

from freshroute.ui.studies.tradeoff.page import TradeoffPage

__all__ = ["TradeoffPage"]
