"""Collects the marked texts and brings the catalogues up to date, keeping what has been translated.

python resources/languages/update.py              every catalogue that exists
python resources/languages/update.py it           start or update the sheets in Italian
python resources/languages/update.py it --program the rest of the program too
"""

import argparse
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parents[1] / "app" / "freshroute"
KEYWORDS = {"tr": (1,), "marked": (1,), "plural": (1, 2), "marked_plural": (1, 2), "translate": ((1, "c"), 2)}
# The modules whose texts can appear on a printed sheet.
_ON_SHEETS = (
    "reports/route_sheets/*.py",
    "reports/batch_dates.py",
    "reports/driver_months.py",
    "reports/map/site_layout.py",
    "reports/plan_warnings.py",
    "reports/trip_facts.py",
    "model/evaluation/fleet.py",
    "model/evaluation/rules.py",
    "model/evaluation/stock_rules.py",
    "model/evaluation/timetable.py",
    "text/shown.py",
    "text/shown_dates.py",
)


def modules_of(name: str) -> list[Path]:
    on_sheets = {path for pattern in _ON_SHEETS for path in SOURCE.glob(pattern) if path.name != "fonts.py"}
    return sorted(on_sheets if name == "sheets" else set(SOURCE.rglob("*.py")) - on_sheets)


def template(name: str) -> Catalog:
    """The English of the catalogue "sheets" or "program"."""
    texts = Catalog(project="FreshRoute")
    for path in modules_of(name):
        for _, text, notes, context in extract_from_file("python", path, KEYWORDS, ["Translators:"], None, True):
            texts.add(text, None, [(path.relative_to(SOURCE).as_posix(), 0)], auto_comments=notes, context=context)
    return texts


def update(path: Path, texts: Catalog) -> None:
    code = path.parent.name
    if path.exists():
        with path.open("rb") as file:
            own = read_po(file, locale=code)
    else:
        own = Catalog(code, project="FreshRoute", header_comment="# FreshRoute", fuzzy=False)
    own.update(texts, update_creation_date=False)
    own.msgid_bugs_address = " "  # or Babel writes a made-up one
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        write_po(file, own, width=120, ignore_obsolete=True, include_lineno=False)
    left = sum(m.fuzzy or not all(m.string if m.pluralizable else [m.string]) for m in own if m.id)
    print(f"{path.relative_to(HERE)}: {len(own):,} texts, {left:,} to translate")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("code", nargs="?", help="such as it or pt_BR")
    parser.add_argument("--program", action="store_true", help="also the window, its messages and the command line")
    options = parser.parse_args()
    for name in ("sheets", "program"):
        paths = set(HERE.glob(f"{options.code or '*'}/{name}.po"))
        if options.code and (name == "sheets" or options.program):
            paths.add(HERE / options.code / f"{name}.po")
        if paths:
            texts = template(name)
            for path in sorted(paths):
                update(path, texts)


if __name__ == "__main__":
    main()
