import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tests.ui.results.driving import Desk


@pytest.fixture
def desk(qtbot, planned_document):
    desk = Desk(planned_document)
    qtbot.addWidget(desk)
    return desk


TILE = b'<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'


@pytest.fixture
def local_server():
    """Stands in for the tile server; `paths` and `hits` hold the path and the headers of each request."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.paths.append(self.path)
            server.hits.append(self.headers)
            self.send_response(200)
            self.send_header("Content-Type", "image/svg+xml")
            self.send_header("Content-Length", str(len(TILE)))
            # A later run may get the same port, and must not find the lone test tile in the cache.
            self.send_header("Cache-Control", "no-store" if self.path == "/tile.png" else "max-age=604800")
            self.end_headers()
            self.wfile.write(TILE)

    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.paths, server.hits = [], []
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()
