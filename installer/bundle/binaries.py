"""Which libraries a program or library is linked against."""

from collections.abc import Iterable
from pathlib import Path

import pefile  # type: ignore[import-untyped]
from elftools.elf.dynamic import DynamicSection
from elftools.elf.elffile import ELFFile

WINDOWS_SUFFIXES = (".dll", ".pyd", ".exe")


def linked_names(path: Path, *, delayed: bool = True) -> set[str]:
    """In lower case. `delayed` includes those that Windows loads only when they are first called."""
    if path.suffix.lower() in WINDOWS_SUFFIXES:
        tables = ["IMPORT", "DELAY_IMPORT"] if delayed else ["IMPORT"]
        with pefile.PE(str(path), fast_load=True) as program:
            numbers = [pefile.DIRECTORY_ENTRY[f"IMAGE_DIRECTORY_ENTRY_{table}"] for table in tables]
            program.parse_data_directories(numbers, import_dllnames_only=True)
            entries = [entry for table in tables for entry in getattr(program, f"DIRECTORY_ENTRY_{table}", ())]
            return {entry.dll.decode("ascii").lower() for entry in entries}
    with path.open("rb") as file:
        section = ELFFile(file).get_section_by_name(".dynamic")
        tags = section.iter_tags("DT_NEEDED") if isinstance(section, DynamicSection) else ()
        return {vars(tag)["needed"].lower() for tag in tags}


def with_all_they_load(roots: Iterable[Path], candidates: Iterable[Path]) -> set[Path]:
    by_name = {path.name.lower(): path for path in candidates}
    found, waiting = set(), list(roots)
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += [by_name[name] for name in linked_names(path) if name in by_name]
    return found
