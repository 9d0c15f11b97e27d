"""Installs FreshRoute one way, and runs the main job with it from a folder outside the checkout.

python tests/installer/try_install.py wheel | git | bundle ARCHIVE | command PROGRAM

It takes minutes, so it is no part of the test run. `git` installs what is committed.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from functools import partial
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
SCRIPTS = "Scripts" if sys.platform == "win32" else "bin"


def with_pip(way, folder):
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    pip = [folder / "venv" / SCRIPTS / "python", "-m", "pip", "--quiet"]
    source = f"git+{CHECKOUT.as_uri()}"
    if way == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, CHECKOUT], check=True)
        source = next(folder.glob("freshroute-*.whl"))
    subprocess.run([*pip, "install", "--no-compile", source], check=True)
    return folder / "venv" / SCRIPTS / "freshroute"


def unpacked(archive, folder):
    subprocess.run(["tar", "-xf", archive, "-C", folder], check=True)
    return folder / "FreshRoute" / "freshroute"


def run(program, folder, *arguments):
    print("freshroute", *map(ascii, arguments), flush=True)
    subprocess.run([program, *arguments], cwd=folder, check=True)


def one_product(freshroute, folder):
    case = json.loads((CHECKOUT / "sample_data/mashhad.json").read_text(encoding="utf-8"))
    (folder / "old.json").write_text(json.dumps(case), encoding="utf-8")
    rows = [["Customer", *(period["name"] for period in case["periods"])]]
    rows += [[customer["name"], *range(40, 40 + len(case["periods"]))] for customer in case["customers"]]
    (folder / "demand.csv").write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")

    freshroute("import-demand", "old.json", "demand.csv", "--out", "case.json")
    freshroute("solve", "case.json", "--out", "plan.json", "--time-limit", "30")
    freshroute("check", "case.json", "plan.json")
    for name in ("plan.xlsx", "map.html", "sheets.pdf"):
        freshroute("export", "case.json", "plan.json", "--out", name)

    assert json.loads((folder / "case.json").read_text(encoding="utf-8"))["customers"][0]["demand"][1] == 41
    assert zipfile.is_zipfile(folder / "plan.xlsx")
    assert "Leaflet" in (folder / "map.html").read_text(encoding="utf-8")
    assert (folder / "sheets.pdf").read_bytes().startswith(b"%PDF")


def products_on_real_roads(freshroute, folder):
    shutil.copy(CHECKOUT / "sample_data/valley_dairy.xlsx", folder / "لبنیات.xlsx")
    shutil.copy(CHECKOUT / "sample_data/liechtenstein.osm.pbf", folder / "نقشه 地图.osm.pbf")

    freshroute("import", "لبنیات.xlsx", "--out", "نشانی.json")
    freshroute("roads", "نشانی.json", "نقشه 地图.osm.pbf", "--out", "راه.json")
    freshroute("solve", "راه.json", "--out", "برنامه.json", "--time-limit", "60")
    freshroute("check", "راه.json", "برنامه.json")
    freshroute("export", "راه.json", "برنامه.json", "--out", "برگه.pdf", "--language", "fa")
    freshroute("export", "راه.json", "برنامه.json", "--out", "مسیر.gpx")

    case = json.loads((folder / "راه.json").read_text(encoding="utf-8"))
    assert len(case["products"]) > 1
    assert all(47 < customer["latitude"] < 47.3 for customer in case["customers"])
    assert (folder / "برگه.pdf").read_bytes().startswith(b"%PDF")
    assert (folder / "مسیر.gpx").read_text(encoding="utf-8").count("<trkpt") > 20 * len(case["customers"])


def main_job(program, folder):
    freshroute = partial(run, program, folder)
    (folder / "numpy.py").write_text("raise SystemExit('a file of the user was imported')", encoding="utf-8")
    freshroute("self-test", "--out", "self-test")
    one_product(freshroute, folder)
    products_on_real_roads(freshroute, folder)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("way", choices=("wheel", "git", "bundle", "command"))
    parser.add_argument("file", nargs="?", type=lambda text: Path(text).absolute())
    parser.add_argument("--keep", metavar="FOLDER", type=Path, help="copy what the job wrote to this folder")
    options = parser.parse_args()
    if (options.file is None) != (options.way in ("wheel", "git")):
        parser.error("bundle and command take a file; wheel and git take none")
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory(prefix="مسیر تازه ", ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)
        if options.way == "command":
            program = options.file
        else:
            program = unpacked(options.file, folder) if options.way == "bundle" else with_pip(options.way, folder)
        (folder / "work").mkdir()
        try:
            main_job(program, folder / "work")
        finally:
            if options.keep:
                shutil.copytree(folder / "work", options.keep, dirs_exist_ok=True)
    print("The main job ran.")


if __name__ == "__main__":
    main()
