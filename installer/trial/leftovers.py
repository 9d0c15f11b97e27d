"""What an uninstalled FreshRoute has left in a prefix, judged against the bare one."""

from fnmatch import fnmatchcase
from pathlib import Path

_THE_USERS = (
    "Documents/*",
    "AppData/Roaming/FreshRoute/*.ini",
    "AppData/Local/FreshRoute/Logs/*",
    "AppData/Local/FreshRoute/recovery/*",
    "AppData/Local/Programs/FreshRoute/*.freshroute",
)
_UNINSTALLERS_COPY = "*Temp/~nsu*.tmp/Un*.exe"  # Windows removes it at the next restart


def own_files(profile: Path) -> set[str]:
    return {name for name in _files(profile) if any(fnmatchcase(name, pattern) for pattern in _THE_USERS)}


def files_left(profile: Path, bare_profile: Path) -> list[str]:
    added = sorted(_files(profile) - _files(bare_profile) - own_files(profile))
    return [name for name in added if not fnmatchcase(name, _UNINSTALLERS_COPY)]


def keys_left(prefix: Path) -> list[str]:
    """Wine keeps its registry as text, with each key's name in brackets."""
    texts = [path.read_text(encoding="utf-8", errors="replace") for path in sorted(prefix.glob("*.reg"))]
    keys = [line.partition("]")[0][1:] for text in texts for line in text.splitlines() if line.startswith("[")]
    return [key for key in keys if "freshroute" in key.lower()]


def _files(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
