"""What every printout, workbook and map of a plan says when the plan should not be trusted."""

from freshroute.model.evaluation.results import Evaluation
from freshroute.text.translation import plural, tr


def plan_warnings(evaluation: Evaluation, outdated: bool) -> list[str]:
    warnings = [tr("OUT OF DATE: the inputs have changed since this plan was made.")] if outdated else []
    if count := len(evaluation.causes):
        warnings.append(
            plural("NOT VALID: this plan breaks a rule.", "NOT VALID: this plan breaks {count:,} rules.", count)
        )
    return warnings
