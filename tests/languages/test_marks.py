"""Texts must be marked so that gettext's tools can collect them and a translator can work with them."""

import ast
import re

import pytest

from freshroute.text.catalogues import placeholders
from tests.languages.source_texts import read, whole_source

_SENTENCE = re.compile(r"(?i)^(?=(?:.*?\b[a-z]{2,}\b ){2}).*\b(?:the|is|are|was|has|must|not|cannot|for|with)\b")
_KEYS = ("off the road",)
# Words that files are read by, and what only a developer or a supporter sees.
_ALWAYS_ENGLISH = (
    "__init__.py",
    "cli/commands/self_test.py",
    "files/case_workbook/cells_out.py",
    "files/case_workbook/layout.py",
    "files/case_workbook/writing.py",
    "files/importing/readers/binary_sheet.py",
    "files/importing/tables/headings.py",
    "model/data/extended_tuple.py",
    "model/data/plan.py",
    "roads/routing/engine.py",
    "roads/trial.py",
    "roads/work.py",
    "solver/kernels/",
    "text/dates.py",
    "text/times.py",
    "ui/shell/self_test.py",
)


def faults_of(source):
    for mark in source.marks:
        if mark.in_f_string:
            yield mark.place, "inside an f-string, where Babel does not look"
        if any(isinstance(text, ast.JoinedStr | ast.BinOp | ast.IfExp) for text in mark.texts):
            yield mark.place, "not a plain literal"
        names = {name for text in mark.literals for name, _, _ in placeholders(text)} if _has_values(mark) else set()
        if any(not name.isidentifier() for name in names):
            yield mark.place, "a placeholder without a name"
        given = {keyword.arg for keyword in mark.call.keywords} | ({"count"} if mark.function == "plural" else set())
        if given and None not in given and names - given:
            yield mark.place, "a placeholder without a value"
    for place, text in source.unmarked:
        if _SENTENCE.match(text) and text not in _KEYS and not place.startswith(_ALWAYS_ENGLISH):
            yield place, f"not marked: {text}"


def _has_values(mark):
    return any(re.search(r"\{\w*[}:!]", text) for text in mark.literals)


def test_every_text_is_marked_whole():
    assert list(faults_of(whole_source())) == []


@pytest.mark.parametrize(
    ("code", "fault"),
    [
        ('tr(f"{count} trips")', "not a plain literal"),
        ('self.tr("Trips of " + name)', "not a plain literal"),
        ('translate("pages", "a" if x else "b")', "not a plain literal"),
        ("f\"{tr('Trips')}: 3\"", "inside an f-string"),
        ('tr("{0} of {1}").format(a, b)', "without a name"),
        ('plural("{count} at {site}", "{count} at {site}", 3, name=site)', "without a value"),
        ('raise InputError(f"{site} has no delivery window")', "not marked"),
    ],
)
def test_each_kind_of_fault_is_found(code, fault):
    ((_, found),) = faults_of(read(code))
    assert fault in found
