"""Gathers the licences of everything in a bundle into one folder."""

import re
import shutil
from importlib import metadata
from pathlib import Path

from bundle.layout import INSTALLER, Bundle

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)


def collect(bundle: Bundle) -> None:
    shutil.copytree(INSTALLER / "licences", bundle.licences, dirs_exist_ok=True)
    shutil.copyfile(bundle.site / "freshroute/resources/map/CREDITS.md", bundle.licences / "Map-data.txt")
    shutil.copyfile(bundle.runtime / "LICENSE.txt", bundle.licences / "Python.txt")
    _note(bundle, "\nPackages")
    for distribution in bundle.distributions():
        if distribution.name != "freshroute":
            add(bundle, distribution)


def add(bundle: Bundle, distribution: metadata.Distribution) -> None:
    _note(bundle, f"    {distribution.name} {distribution.version}: {_licence_name(distribution)}")
    for file in distribution.files or ():
        source = Path(str(file.locate()))
        if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search("/".join(file.parts[1:])):
            # Flat, as the nested names of some would pass Windows' limit on a path's length.
            name = "-".join([part for part in file.parts[1:] if part != "licenses"][-3:])
            (bundle.licences / distribution.name).mkdir(exist_ok=True)
            shutil.copyfile(source, bundle.licences / distribution.name / name)


def _licence_name(distribution: metadata.Distribution) -> str:
    fields = distribution.metadata
    classified = [line.split(" :: ")[-1] for line in fields.get_all("Classifier", []) if line.startswith("License")]
    stated = [line for text in fields.get_all("License", []) for line in text.strip().splitlines()[:1]]
    return ", ".join(fields.get_all("License-Expression") or classified or stated) or "see its folder"


def _note(bundle: Bundle, line: str) -> None:
    with (bundle.licences / "NOTICES.txt").open("a", encoding="utf-8") as notices:
        notices.write(line + "\n")
