"""What travels with the mouse when a stop or a trip is dragged."""

import json
import os
from typing import NamedTuple

from PySide6.QtCore import QMimeData

# The indices mean nothing to another copy of the program.
MIME_TYPE = f"application/x-freshroute-stop-{os.getpid()}"


class Dragged(NamedTuple):
    """The stop at `position` of a route, or with no position the whole trip."""

    route: int
    position: int | None

    def to_mime(self) -> QMimeData:
        mime = QMimeData()
        mime.setData(MIME_TYPE, json.dumps(self).encode("ascii"))
        return mime

    @classmethod
    def from_mime(cls, mime: QMimeData) -> "Dragged | None":
        return cls(*json.loads(bytes(mime.data(MIME_TYPE).data()))) if mime.hasFormat(MIME_TYPE) else None
