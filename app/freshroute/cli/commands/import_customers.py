"""freshroute import-customers"""

import argparse

from freshroute.cli.import_common import add_common_arguments, add_list_arguments, add_new_customers_flag, run_import
from freshroute.files.importing.customers.layout import ROLES
from freshroute.text.translation import tr

HELP = tr("Read a list of customers from a spreadsheet into a copy of a case.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_common_arguments(parser, ROLES, ("unknown", "unreadable"))
    add_new_customers_flag(parser)
    add_list_arguments(parser)
    parser.add_argument("--measure", choices=("hours", "minutes"), help=tr("the unit of the time at each stop"))


def run(options: argparse.Namespace) -> int:
    return run_import("customers", options)
