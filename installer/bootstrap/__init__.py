"""Takes a checkout from a bare Python to a working program, with the standard library alone."""

import os
import signal
import subprocess
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("FreshRoute needs Python 3.11 or newer, and this is Python " + sys.version.split()[0] + ".")

from collections.abc import Sequence

from bootstrap import debian
from bootstrap.environment import CHECKOUT, Environment
from bootstrap.messages import SetUpError, say

SET_UP_FAILED = 70  # none of freshroute's or pytest's own statuses
_INTERRUPTED = 130


def run(arguments: Sequence[str], *, extra: str = "", with_search: bool = True, in_checkout: bool = False) -> int:
    """Runs the Python of the checkout's environment, and gives its exit status."""
    environment = Environment(CHECKOUT)
    try:
        debian.provide_qt_libraries()
        environment.install(extra)
        if with_search:
            environment.compile_search()
    except (SetUpError, OSError) as error:
        say(f"The set-up failed. {error}")
        return SET_UP_FAILED
    except KeyboardInterrupt:
        return _INTERRUPTED
    if in_checkout:
        os.chdir(CHECKOUT)
    return _hand_over([str(environment.python), *arguments])


def _hand_over(command: list[str]) -> int:
    if sys.platform != "win32":
        os.execv(command[0], command)
    # Windows cannot replace a process. Ctrl+C reaches the child too, which decides what it means.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)
