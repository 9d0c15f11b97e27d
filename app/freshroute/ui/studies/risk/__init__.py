"""The page on which the planner sets an attitude to risk, and sees what a plan risks."""

from freshroute.ui.studies.risk.page import RiskPage

__all__ = ["RiskPage"]
