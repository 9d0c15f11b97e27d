"""An OpenStreetMap extract on the disk: whether it is one, and whether it is whole."""

import hashlib
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from freshroute.files.disk import FileAccessError
from freshroute.model.data.problems import InputError
from freshroute.text.translation import tr

SUFFIX = ".osm.pbf"
DAMAGED = tr("is damaged or was cut off, perhaps by a download that did not finish. Download it again")

_SAMPLED_BYTES = 2**20
_LONGEST_BLOCK_HEAD = 2**16
# A block's head names its kind, may hold an index, and ends with the size of its data as a varint.
_BLOCK_HEAD = re.compile(rb"\x0a(?:\x09OSMHeader|\x07OSMData)(?:\x12.*)?\x18([\x80-\xff]{0,4}[\x00-\x7f])", re.DOTALL)
_OTHER_KINDS = {
    b"<": tr("it holds XML or a web page"),
    b"PK": tr("it is a zip file or a workbook"),
    b"BZh": tr("it is a bz2 archive"),
    b"\x1f\x8b": tr("it is a gzip archive"),
}


class Extract(NamedTuple):
    """`stamp` follows the content, so a file that is copied or renamed is not prepared again."""

    path: Path
    size: int
    stamp: str


def open_extract(path: Path) -> Extract:
    """Raises `InputError` for a foreign or cut-off file, without unpacking anything."""
    try:
        with path.open("rb") as file:
            size, start = path.stat().st_size, file.read(_SAMPLED_BYTES)
            if not start.startswith(b"\x0a\x09OSMHeader", 4):
                raise InputError(_foreign(start), str(path))
            if not _is_whole(file, size):
                raise InputError(DAMAGED, str(path))
            file.seek(max(0, size - _SAMPLED_BYTES))
            stamp = hashlib.sha256(b"%d" % size + start + file.read()).hexdigest()[:16]
    except OSError as error:
        cause = tr("there is no such file") if isinstance(error, FileNotFoundError) else error.strerror
        cause = tr("it is a folder") if path.is_dir() else cause
        raise FileAccessError(tr("cannot be read: {cause}", cause=cause), str(path)) from error
    return Extract(path.absolute(), size, stamp)


def extracts_in(folders: Iterable[Path]) -> list[Path]:
    """Folder by folder, the newest first."""
    found: list[Path] = []
    for folder in folders:
        with suppress(OSError):
            found += sorted(folder.glob(f"*{SUFFIX}"), key=lambda path: -path.stat().st_mtime)
    return list(dict.fromkeys(found))


def _foreign(start: bytes) -> str:
    text = start.removeprefix(b"\xef\xbb\xbf").lstrip()
    kind = next(
        (kind for mark, kind in _OTHER_KINDS.items() if text.startswith(mark)), "" if start else tr("it is empty")
    )
    if kind:
        return tr(
            "is not an OpenStreetMap extract: {kind}. Choose a file whose name ends in {suffix}",
            kind=kind,
            suffix=SUFFIX,
        )
    return tr("is not an OpenStreetMap extract. Choose a file whose name ends in {suffix}", suffix=SUFFIX)


def _is_whole(file: BinaryIO, size: int) -> bool:
    """The blocks follow one another to the file's very end."""
    position = blocks = 0
    while position < size:
        file.seek(position)
        length = int.from_bytes(file.read(4), "big")
        if length > _LONGEST_BLOCK_HEAD or not (head := _BLOCK_HEAD.fullmatch(file.read(length))):
            return False
        position += 4 + length + sum((byte & 0x7F) << 7 * place for place, byte in enumerate(head[1]))
        blocks += 1
    return position == size and blocks > 1
