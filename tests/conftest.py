import importlib.util
import os
import sys
from pathlib import Path

import pytest

from freshroute.files.storage import load_case, load_plan
from freshroute.locations import SAMPLES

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
