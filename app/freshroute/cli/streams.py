"""Standard output and error that cannot make a command fail."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any, TextIO, cast

_READER_GONE = (errno.EPIPE, errno.EINVAL)  # Windows gives the second


@contextmanager
def forgiving_streams() -> Iterator[None]:
    with ExitStack() as stack:
        for stream, redirect in ((sys.stdout, redirect_stdout), (sys.stderr, redirect_stderr)):
            if isinstance(stream, io.TextIOWrapper):
                # A legacy Windows code page cannot spell every customer's name.
                stream.reconfigure(errors="backslashreplace")
                stack.enter_context(redirect(cast(TextIO, _OutlastingItsReader(stream))))
        yield


class _OutlastingItsReader:
    """After `| head` has read enough, the command still writes its files and gives its exit status."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            if error.errno not in _READER_GONE:
                raise
            with Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
