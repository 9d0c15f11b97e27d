"""What the map keeps on disk: street tiles, and nothing that names a customer."""

import os
import subprocess
import sys

from freshroute import scratch
from freshroute.ui.maps.view import MapView
from freshroute.ui.project_files.leftovers import clear_leftovers
from freshroute.ui.project_files.recent_files import remember_file

LAUNCH = """
import sys
from pathlib import Path
from PySide6.QtCore import QSettings, QTimer
from freshroute import load_case, locations
locations.cache_folder = lambda: Path(sys.argv[1], "cache")
from freshroute.reports.map import route_map
from freshroute.ui.shell.app import make_application
from freshroute.ui.maps import view as map_view, web_page
application = make_application()
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
web_page.TILE_HOST, route_map.TILE_SERVER = "127.0.0.1", sys.argv[2]
view = map_view.MapView()
view.resize(600, 400)
view.show()
view.tiles.setChecked(True)
view.draw(load_case(locations.SAMPLES / "mashhad.json"), None, 0)
count = "(tiles => tiles.every(tile => tile.naturalWidth) ? tiles.length : 0)([...document.images])"
def look():
    if view.ready:
        view.browser.page().runJavaScript(count, 0, lambda tiles: tiles and QTimer.singleShot(500, application.quit))
timer = QTimer(interval=500, timeout=look)
timer.start()
application.exec()
"""


def test_tiles_outlive_a_launch_and_names_do_not(local_server, tmp_path, mashhad):
    (tmp_path / "temp").mkdir()
    command = [sys.executable, "-c", LAUNCH, tmp_path, f"http://127.0.0.1:{local_server.server_port}"]
    for _ in range(2):
        subprocess.run(command, env=os.environ | {"TMPDIR": str(tmp_path / "temp")}, check=True, timeout=90)
    assert len(local_server.paths) == len(set(local_server.paths)) > 0
    assert not list(tmp_path.rglob("map.html"))
    name = max((customer.name for customer in mashhad.customers), key=len).encode()
    assert not [file for file in tmp_path.rglob("*") if file.is_file() and name in file.read_bytes()]


def test_with_no_room_the_map_says_so_and_comes_back(qtbot, mashhad, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    view = MapView()
    qtbot.addWidget(view)
    with monkeypatch.context() as patch:
        patch.setattr(scratch, "_parents", lambda: [tmp_path / "file"])
        view.draw(mashhad, None, 0)
        qtbot.waitUntil(lambda: "Temporary files cannot be written" in view.notice.text(), timeout=30_000)
    assert view.notice.isVisibleTo(view)
    with qtbot.waitSignal(view.loaded, timeout=30_000):
        view.draw(mashhad, None, 0)
    assert not view.notice.isVisibleTo(view)


def test_a_launch_sweeps_drafts_beside_recent_files(tmp_path):
    remember_file(tmp_path / "plan.freshroute")
    (draft := tmp_path / ".freshroute-0123456789ab.tmp").touch()
    os.utime(draft, (0, 0))
    clear_leftovers().wait()
    assert not draft.exists()
