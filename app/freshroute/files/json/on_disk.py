"""JSON on disk: any Unicode encoding in, readable UTF-8 out."""

import json
import math
from collections import Counter
from pathlib import Path
from typing import Any

from freshroute.files.disk import MOST_BYTES, naming, read_bytes, write_bytes
from freshroute.model.data.problems import InputError
from freshroute.text.translation import tr

# Parsed, a few bytes such as [], take twenty times the room, so they are counted first.
MOST_LISTS = 2_000_000
MOST_VALUES = 30_000_000


def read_json(path: Path) -> Any:
    content = read_bytes(path)
    with naming(path):
        if excess := _excess(content):
            raise InputError(tr("has {excess}", excess=excess))
        try:
            text = content.decode(json.detect_encoding(content))
            if not text.strip():
                raise InputError(tr("is empty"))
            return json.loads(text, object_pairs_hook=_without_repeats)
        except InputError:
            raise
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
            raise InputError(tr("line {line} is not UTF-8 text; save the file again as UTF-8", line=line)) from error
        except json.JSONDecodeError as error:
            place = tr("line {lineno}, column {colno}", lineno=error.lineno, colno=error.colno)
            raise InputError(tr("is not valid JSON at {place}: {cause}", place=place, cause=_cause(error))) from error
        except RecursionError as error:
            raise InputError(tr("is nested too deeply to be a FreshRoute file")) from error
        except ValueError as error:
            raise InputError(tr("holds a number with too many digits")) from error


def _excess(content: bytes) -> str:
    for count, most, what in (
        (content.count(b"[") + content.count(b"{"), MOST_LISTS, tr("lists and records")),
        (content.count(b","), MOST_VALUES, "values"),
        (math.ceil(len(content) / 2**20), MOST_BYTES // 2**20, "MB"),
    ):
        if count > most:
            return tr("about {count:,} {what}, and the limit is {most:,}", count=count, what=what, most=most)
    return ""


def _cause(error: json.JSONDecodeError) -> str:
    """The usual slips of editing by hand, in plain words."""
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos : error.pos + 2]
    if not after.strip() or error.msg.startswith("Unterminated string"):
        return tr("the file ends too early")
    if before.endswith(",") and after.startswith(("]", "}")):
        return tr("the last item must have no comma after it")
    return tr("comments are not allowed") if after.startswith(("//", "/*", "#")) else error.msg


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        if isinstance(owner := record.get("name"), str):
            raise InputError(tr("the key '{key}' is given twice in '{owner}'", key=key, owner=owner))
        raise InputError(tr("the key '{key}' is given twice", key=key))
    return record


def json_bytes(data: dict[str, Any]) -> bytes:
    """One line for each row of a table, so that the file reads and compares well."""
    # A lone surrogate has no UTF-8 form; escaped, it is still the same JSON text.
    content = (_laid_out(data, "") + "\n").encode("utf-8", errors="backslashreplace")
    if excess := _excess(content):
        raise InputError(
            tr("Nothing was saved, because the file would not open again: it would have {excess}", excess=excess)
        )
    return content


def write_json(path: Path, data: dict[str, Any]) -> None:
    write_bytes(path, json_bytes(data))


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)


def _laid_out(value: Any, indent: str) -> str:
    inner = indent + " "
    if _is_table(value):
        rows = (inner + json.dumps(row, ensure_ascii=False) for row in value)
        return "[\n" + ",\n".join(rows) + f"\n{indent}]"
    if isinstance(value, dict) and value and (not indent or any(map(_is_table, value.values()))):
        members = (f"{inner}{json.dumps(k, ensure_ascii=False)}: {_laid_out(v, inner)}" for k, v in value.items())
        return "{\n" + ",\n".join(members) + f"\n{indent}}}"
    return json.dumps(value, ensure_ascii=False)
