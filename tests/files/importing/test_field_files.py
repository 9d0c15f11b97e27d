"""One made-up file for each kind of layout that was met in public spreadsheets, each with its right outcome."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

from freshroute.cli import main

FOLDER = Path(__file__).parents[2] / "data" / "field_files"
MANIFEST = json.loads((FOLDER / "manifest.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("entry", MANIFEST, ids=lambda entry: entry["file"])
def test_a_file_is_read_rightly_or_asked_about(entry, tmp_path, capsys):
    out, expected = tmp_path / "new.json", entry["expect"]
    status = main([entry["command"], str(FOLDER / entry["case"]), str(FOLDER / entry["file"]), "--out", str(out)])
    said = capsys.readouterr().err.replace(str(FOLDER), "")
    if "refuse" in expected:
        assert (status, out.exists()) == (2, False)
        assert re.search(expected["refuse"], said), said
        return
    assert status == 0, said
    case = json.loads(out.read_text(encoding="utf-8"))
    customers = {customer["name"]: customer for customer in case["customers"]}
    if "distances" in expected:
        assert np.allclose(case["distances"], expected["distances"])
    for name, demand in expected.get("demand", {}).items():
        assert customers[name]["demand"] == demand
    for name, fields in expected.get("customers", {}).items():
        assert {field: customers[name].get(field) for field in fields} == fields
