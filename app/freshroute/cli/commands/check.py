"""freshroute check"""

import argparse
from pathlib import Path

from freshroute.cli.status import BROKEN_RULE, SUCCESS
from freshroute.cli.summary import print_totals, warn_of_doubts
from freshroute.files.disk import naming
from freshroute.files.storage import load_plan, load_plannable_case
from freshroute.model.evaluation.evaluator import check_plan
from freshroute.text.translation import tr

HELP = tr("Work out a plan's totals and list the rules that it breaks.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path)
    parser.add_argument("plan", metavar="PLAN.json", type=Path)


def run(options: argparse.Namespace) -> int:
    case, plan = load_plannable_case(options.case), load_plan(options.plan)
    with naming(options.plan):
        evaluation = check_plan(case, plan)
    warn_of_doubts(case)
    print_totals(case, evaluation)
    if evaluation.valid:
        print(tr("The plan keeps every rule."))
        return SUCCESS
    print(tr("Broken rules ({count:,}):", count=len(evaluation.causes)))
    for broken in evaluation.causes:
        print(f"  {broken}")
    return BROKEN_RULE
