"""The set-up speaks on standard error only, so that standard output is the program's own."""

import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path


class SetUpError(Exception):
    """Its text says what went wrong and what to do."""


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def succeeds(command: Sequence[str | Path], folder: Path | None = None, env: Mapping[str, str] | None = None) -> bool:
    """Runs a step in plain view."""
    return subprocess.call(command, cwd=folder, env=env, stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0


def works(command: Sequence[str | Path]) -> bool:
    """Tries a command in silence."""
    try:
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0
    except OSError:
        return False
