"""The page on which the planner chooses between cost and freshness."""

from freshroute.ui.tradeoff.page import TradeoffPage

__all__ = ["TradeoffPage"]
