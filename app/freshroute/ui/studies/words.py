"""Small pieces of text that the study pages share."""

from freshroute.analysis.studies.factors import Factor, Scale
from freshroute.ui.look import formats
from freshroute.ui.look.translation import field_text, translate


def value_text(factor: Factor, value: float) -> str:
    return formats.number(100 * value) + formats.locale().percent() if factor.in_percent else formats.number(value)


def factor_title(factor: Factor) -> str:
    """With what its values are counted in."""
    title = {Scale.MULTIPLE: translate("studies", "{0} (today is 100%)"), Scale.KG: translate("studies", "{0} (kg)")}
    return title.get(factor.scale, "{0}").format(field_text(factor.label))


def share_text(share: float) -> str:
    """The size of a change, with a second decimal where the first would hide it."""
    return formats.percent(abs(share), 2 if abs(share) < 0.001 else 1)
