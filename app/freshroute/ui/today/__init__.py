"""The first page: the day's orders, what changed and needs attention, and its sheets."""

from freshroute.ui.today.page import TodayPage

__all__ = ["TodayPage"]
