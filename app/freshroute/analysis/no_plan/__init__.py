"""Why a case has no plan, the least change that gives it one, and the plan with the least shortage."""

from freshroute.analysis.no_plan.checks.quick import quick_reasons
from freshroute.analysis.no_plan.explaining import explain
from freshroute.analysis.no_plan.findings import Explanation, Fix, Reason
from freshroute.analysis.no_plan.shortage import ShortagePlan, least_shortage

__all__ = ["Explanation", "Fix", "Reason", "ShortagePlan", "explain", "least_shortage", "quick_reasons"]
