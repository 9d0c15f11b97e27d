"""Why a case has no plan, the least change that gives it one, and the plan with the least shortage."""

from freshroute.analysis.why_not.explaining import explain
from freshroute.analysis.why_not.findings import Explanation, Fix, Reason
from freshroute.analysis.why_not.quick import quick_reasons
from freshroute.analysis.why_not.shortage import ShortagePlan, least_shortage

__all__ = ["Explanation", "Fix", "Reason", "ShortagePlan", "explain", "least_shortage", "quick_reasons"]
