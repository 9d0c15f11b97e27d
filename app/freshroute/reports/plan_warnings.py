"""What every printout, workbook and map of a plan says when the plan should not be trusted."""

from freshroute.model.evaluation.results import Evaluation


def plan_warnings(evaluation: Evaluation, outdated: bool) -> list[str]:
    warnings = ["OUT OF DATE: the inputs have changed since this plan was made."] if outdated else []
    if count := len(evaluation.causes):
        warnings.append(f"NOT VALID: this plan breaks {'a rule' if count == 1 else f'{count:,} rules'}.")
    return warnings
