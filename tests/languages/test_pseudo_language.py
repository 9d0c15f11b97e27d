"""Every collected text is turned into Cyrillic letters, so a Latin word that still shows was missed."""

import json
import os
import re
import string
import subprocess
import sys
from pathlib import Path

from openpyxl import load_workbook

from freshroute import load_case, save_case, save_plan
from freshroute.text.languages import LANGUAGE_VARIABLE
from tests.dairy_days import PLAN
from tests.languages.source_texts import whole_source
from tests.languages.walk import CASE

_CYRILLIC = "абцдефгхийклмнопярстувшжыз"
_LETTERS = str.maketrans(string.ascii_letters, _CYRILLIC + _CYRILLIC.upper())
_NOT_WORDS = r"\{[^{}]*\}|</?[a-z][^<>]*>|&\w+;"  # placeholders and markup
_HEADER = "Content-Type: text/plain; charset=utf-8\nPlural-Forms: nplurals=2; plural=(n != 1);\n"
# These are left out of the catalogue, as if they had not been marked.
_LEFT_OUT = {"window": "Export the &plan to Excel…", "sheets": "Loaded by", "reports": "Capacity used"}
_TYPED = (
    r"Dairy|Milk|Butter|Mill|Quay|Hill|Filler|Van|Lorry|Ada|Ben|Cem|crates|boxes|places|Works|\w{3} \d+ \w{3} 20\d\d"
)
_SAME_EVERYWHERE = r"FreshRoute|\bkm\b|\bkg\b|h:mm|(?:Ctrl|Alt|Shift)\+[\w+]*|\((?:Ins|Del)\)|--[\w-]+(?: [\w!=]+)?"


def pseudo(text):
    parts = re.split(f"({_NOT_WORDS})", text)
    return "".join(part if index % 2 else part.translate(_LETTERS) for index, part in enumerate(parts))


def write_catalogue(path):
    def quoted(text):
        return json.dumps(text, ensure_ascii=False)

    entries = {"": f'msgid ""\nmsgstr {quoted(_HEADER)}'}
    for one, *many in filter(None, (mark.literals for mark in whole_source().marks)):
        if many:
            entries[one] = f"msgid {quoted(one)}\nmsgid_plural {quoted(many[0])}\n"
            entries[one] += f"msgstr[0] {quoted(pseudo(one))}\nmsgstr[1] {quoted(pseudo(many[0]))}"
        elif one not in _LEFT_OUT.values():
            entries.setdefault(one, f"msgid {quoted(one)}\nmsgstr {quoted(pseudo(one))}")
    path.write_text("\n\n".join(entries.values()), "utf-8")


def cells_of(path):
    return {sheet.title: list(sheet.values) for sheet in load_workbook(path)}


def test_nothing_stays_english_but_the_files(tmp_path):
    (folder := tmp_path / "ru").mkdir()
    write_catalogue(folder / "program.po")
    subprocess.run(
        [sys.executable, "-m", "tests.languages.walk", tmp_path],
        cwd=Path(__file__).parents[2],
        env=os.environ | {LANGUAGE_VARIABLE: str(folder)},
        check=True,
        timeout=500,
    )
    missed = {}
    for part, texts in json.loads((tmp_path / "seen.json").read_text("utf-8")).items():
        assert len(texts) > 3
        own_words = {text: re.sub(f"{_NOT_WORDS}|{_TYPED}|{_SAME_EVERYWHERE}", "", text) for text in texts}
        missed[part] = [text for text, words in own_words.items() if re.search("[A-Za-z]{2}", words)]
    assert missed == {"messages": []} | {part: [text] for part, text in _LEFT_OUT.items()}

    save_case(CASE, tmp_path / "english.xlsx")
    assert cells_of(tmp_path / "case.xlsx") == cells_of(tmp_path / "english.xlsx")
    assert load_case(tmp_path / "case.json") == CASE
    save_plan(CASE, PLAN, tmp_path / "english.json")
    assert (tmp_path / "plan.json").read_bytes() == (tmp_path / "english.json").read_bytes()
