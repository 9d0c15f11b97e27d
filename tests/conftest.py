import importlib.util
import os
import sys
from pathlib import Path

import pytest

from freshroute.files.storage import load_case, load_plan
from freshroute.locations import SAMPLES
from freshroute.roads.regions import download, store
from tests.made_up_map import MapServer, write_valley

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

DATA = Path(__file__).parent / "data"


@pytest.fixture(scope="session")
def shared():
    """The folder of outside material beside the checkout; tests that need it skip without it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture(scope="session")
def referee(shared):
    """The independent plan checker: referee(case_json, plan_json) gives totals and broken rules."""
    spec = importlib.util.spec_from_file_location("check_plan", shared / "tools" / "check_plan.py")
    module = importlib.util.module_from_spec(spec)
    sys.modules[spec.name] = module  # its dataclasses look their module up
    spec.loader.exec_module(module)
    return module.check


@pytest.fixture(scope="session")
def mashhad():
    return load_case(SAMPLES / "mashhad.json")


@pytest.fixture(scope="session")
def mashhad_plan():
    return load_plan(DATA / "mashhad_reference_plan.json")


@pytest.fixture(scope="session", autouse=True)
def _own_maps(tmp_path_factory):
    """No test touches the user's prepared maps, or knows where Geofabrik is."""
    folder = tmp_path_factory.mktemp("maps")
    with pytest.MonkeyPatch.context() as patch:
        for module in (store, download):
            patch.setattr(module, "cache_folder", lambda: folder)
        patch.setattr(download, "_GEOFABRIK", "")
        patch.delenv(download.SERVER_VARIABLE, raising=False)
        yield


@pytest.fixture
def forget_maps(tmp_path_factory, monkeypatch):
    """Each call makes this another computer, on which no map has been prepared or downloaded."""

    def forget():
        folder = tmp_path_factory.mktemp("другой")
        for module in (store, download):
            monkeypatch.setattr(module, "cache_folder", lambda: folder)

    return forget


@pytest.fixture(scope="session")
def valley(tmp_path_factory):
    """The made-up extract, under a name that native libraries stumble over."""
    folder = tmp_path_factory.mktemp("valley")
    return write_valley(folder / "Tälchen دره.osm.pbf")


@pytest.fixture
def map_server(valley, forget_maps, monkeypatch):
    forget_maps()
    with MapServer(valley.read_bytes()) as server:
        monkeypatch.setenv(download.SERVER_VARIABLE, server.url)
        monkeypatch.setenv("no_proxy", "*")
        yield server
