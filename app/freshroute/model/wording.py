"""Numbers and clock times as messages and printouts show them."""

import math


def amount(value: float) -> str:
    """1,234 or 1,234.56: decimals only where there are some."""
    if 0 < abs(value) < 0.005:
        return f"{value:.2g}"
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def clock(hours: float) -> str:
    """08:30, or 01:15 +1 for the next day."""
    if not math.isfinite(hours) or hours < 0:
        return f"{hours:g} h"
    days, minutes = divmod(round(hours * 60), 24 * 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f" +{days}" if days else "")
