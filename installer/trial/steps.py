"""Slow steps that are taken again only when what they rest on has changed."""

import hashlib
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from bootstrap.messages import SetUpError, say, succeeds


@dataclass(frozen=True)
class Step:
    """`work` raises `SetUpError` if it fails. `needs` names earlier steps, and `inputs` is all else that counts."""

    work: Callable[[], None]
    needs: tuple[str, ...] = ()
    inputs: str = ""


def take_steps(steps: Mapping[str, Step], stamps: Path, only: Collection[str] = ()) -> bool:
    """Whether none failed. The steps in `only` are taken even if they are done, and no others."""
    stamps.mkdir(exist_ok=True)
    failed: set[str] = set()
    lines = []
    for name, step in steps.items():
        if only and name not in only:
            continue
        began, stamp = time.monotonic(), stamps / name
        if absent := [need for need in step.needs if need in failed or not (stamps / need).exists()]:
            verdict = f"not run, as it needs {' and '.join(absent)}"
            failed.add(name)
        elif not only and stamp.exists() and stamp.read_text(encoding="ascii").startswith(_basis(step, stamps)):
            verdict = "ok, from an earlier run"
        else:
            say(f"== {name}")
            stamp.unlink(missing_ok=True)
            try:
                step.work()
                # With the time in it, a step that is taken again outdates those that need it.
                stamp.write_text(f"{_basis(step, stamps)} {time.time_ns()}", encoding="ascii")
                verdict = "ok"
            except SetUpError as error:
                verdict = f"FAILED: {error}"
                failed.add(name)
        lines.append(f"{name:<16}{time.monotonic() - began:6.0f} s  {verdict}")
    print(*lines, sep="\n")
    return not failed


def run(*command: str | Path, folder: Path | None = None, env: Mapping[str, str] | None = None) -> None:
    if not succeeds(command, folder, env):
        raise SetUpError(f"{Path(command[0]).name} failed, for the reason above.")


def _basis(step: Step, stamps: Path) -> str:
    earlier = b"".join((stamps / need).read_bytes() for need in step.needs)
    return hashlib.sha256(earlier + step.inputs.encode()).hexdigest()
