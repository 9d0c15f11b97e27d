"""The `freshroute` command. Each subcommand is a module with HELP, `add_arguments` and `run`."""

import argparse
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from freshroute.cli.commands import (
    check,
    export,
    import_customers,
    import_demand,
    import_distances,
    import_workbook,
    roads,
    self_test,
    solve,
    study,
    tradeoff,
    window,
)
from freshroute.cli.status import BAD_INPUT, INTERRUPTED
from freshroute.cli.streams import forgiving_streams
from freshroute.model.data.problems import InputError, suggestion
from freshroute.text.translation import tr

_COMMANDS = {
    "solve": solve,
    "check": check,
    "import": import_workbook,
    "import-demand": import_demand,
    "import-customers": import_customers,
    "import-distances": import_distances,
    "roads": roads,
    "export": export,
    "tradeoff": tradeoff,
    "study": study,
    "self-test": self_test,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    with forgiving_streams():
        return _run(list(sys.argv[1:] if arguments is None else arguments))


def _run(words: list[str]) -> int:
    try:
        if not words:
            return window.run(None)
        if len(words) == 1 and words[0] not in _COMMANDS and not words[0].startswith("-"):
            return window.run(_existing_file(words[0]))
        options = _parser().parse_args(words)
        return int(_COMMANDS[options.command].run(options))
    except InputError as error:
        print(f"freshroute: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def _existing_file(word: str) -> Path:
    if not Path(word).exists():
        raise InputError(
            tr("there is no such file or command{hint}", hint=suggestion(word, _COMMANDS, cutoff=0.7)), word
        )
    return Path(word)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="freshroute",
        usage="freshroute [FILE]\n       freshroute COMMAND ...",
        description=tr("Plans production, deliveries and truck routes. Without a command, opens the window."),
        epilog=tr("Exit status: 0 success, 1 a broken rule, 2 bad input, 3 no plan."),
    )
    parser.add_argument("--version", action="version", version=f"freshroute {version('freshroute')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND", prog="freshroute")
    for name, module in _COMMANDS.items():
        module.add_arguments(commands.add_parser(name, help=module.HELP, description=module.HELP, allow_abbrev=False))
    return parser
