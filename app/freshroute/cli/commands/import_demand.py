"""freshroute import-demand"""

import argparse
from typing import get_args

from freshroute.cli.import_common import add_common_arguments, add_demand_arguments, add_new_customers_flag, run_import
from freshroute.files.importing.choices import Mode, Skippable
from freshroute.files.importing.demand.roles import ROLES
from freshroute.text.translation import tr

HELP = tr("Read demand from a spreadsheet into a copy of a case.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_common_arguments(parser, ROLES, get_args(Skippable))
    add_new_customers_flag(parser)
    add_demand_arguments(parser)
    add = parser.add_argument
    add("--add-periods", action="store_true", help=tr("add periods until they cover the file's dates"))
    modes = tr(
        "replace what the file covers (the default), also clear all demand that rolling forward "
        "estimated, also clear all that the file leaves out, or add to the present demand"
    )
    add("--mode", choices=get_args(Mode), help=modes)


def run(options: argparse.Namespace) -> int:
    return run_import("demand", options)
