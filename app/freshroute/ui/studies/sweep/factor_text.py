"""The input that a sweep varies, and its values, as text."""

from freshroute.analysis.studies.factors import Factor, Scale
from freshroute.ui.look import formats
from freshroute.ui.look.translation import field_text, translate


def value_text(factor: Factor, value: float) -> str:
    return formats.number(100 * value) + formats.locale().percent() if factor.in_percent else formats.number(value)


def factor_title(factor: Factor) -> str:
    """With what its values are counted in."""
    title = {
        Scale.MULTIPLE: translate("studies", "{factor} (today is 100%)"),
        Scale.KG: translate("studies", "{factor} (kg)"),
    }
    return title.get(factor.scale, "{factor}").format(factor=field_text(factor.label))
