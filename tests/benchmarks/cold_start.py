"""Plans cases in turn with an empty cache, and prints the time to each first plan.

python -m tests.benchmarks.cold_start CASE [CASE ...]

It points the cache elsewhere by XDG_CACHE_HOME, so it is for Linux. Each run is stopped at its first plan, but for
the last. One and the same process should be compiling throughout.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

import psutil

from freshroute.files.storage import load_case
from freshroute.solver import solve


def plan(path, to_the_end):
    case, began, found_at = load_case(path), time.monotonic(), []

    def note(progress):
        found_at.extend([time.monotonic() - began] if progress.plan else [])

    solve(case, time_limit=5, on_progress=note, should_stop=lambda: bool(found_at) and not to_the_end)
    print(f"{path.stem:<22} first plan {min(found_at):5.1f} s, end {time.monotonic() - began:5.1f} s", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["XDG_CACHE_HOME"]:
        for number, name in enumerate(sys.argv[1:], 2):
            plan(Path(name), to_the_end=number == len(sys.argv))
            print(
                "  still running:", *(child.pid for child in psutil.Process().children() if child.status() != "zombie")
            )
