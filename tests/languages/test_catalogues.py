from functools import cache

import pytest
from babel.messages.pofile import read_po

from freshroute.text.catalogues import placeholders
from freshroute.text.languages import CATALOGUES, Language, sheet_languages, speaking
from freshroute.text.translation import plural, tr, translate
from resources.languages import update

SHIPPED = ["de", "es", "fa", "fr", "pl", "tr"]
template = cache(update.template)


def forms(texts):
    return [texts] if isinstance(texts, str) else list(texts)


def test_the_shipped_languages():
    assert list(sheet_languages()) == ["en", *SHIPPED]


@pytest.mark.parametrize("code", SHIPPED)
def test_a_shipped_catalogue_has_every_text_of_the_sheets(code):
    with (CATALOGUES / code / "sheets.po").open("rb") as file:
        own = read_po(file)
    assert "Model-translated" in own.header_comment
    assert {text.id for text in own} == {text.id for text in template("sheets")}, "run resources/languages/update.py"
    for text in list(own)[1:]:
        translated, needed = forms(text.string), placeholders(forms(text.id)[-1])
        assert all(translated), text.id
        assert not text.fuzzy, text.id
        assert len(translated) == (own.num_plurals if text.pluralizable else 1)
        assert placeholders(translated[-1]) == needed, text.id
        assert all(placeholders(form) <= needed for form in translated), text.id


def test_what_is_unfinished_or_wrong_shows_in_english(tmp_path):
    (folder := tmp_path / "it").mkdir()
    entries = (
        'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"',
        'msgid "Trip {number}"\nmsgstr "Giro {number}"',
        'msgid "Stop {number}"\nmsgstr "Fermata {numero}"',
        'msgid "Load {number}"\nmsgstr "Carico {number"',
        '#, fuzzy\nmsgid "Truck"\nmsgstr "Camion"',
        'msgid "Plan"\nmsgstr "Piano"',
        'msgctxt "button"\nmsgid "Plan"\nmsgstr "Pianifica"',
        'msgid "{count} day"\nmsgid_plural "{count} days"\nmsgstr[0] "{count} giorno"\nmsgstr[1] ""',
    )
    (folder / "program.po").write_text("\n\n".join(entries), "utf-8")
    with speaking(Language(folder)):
        shown = [tr(text, number=1.5) for text in ("Trip {number}", "Stop {number}", "Load {number}", "Truck")]
        assert shown == ["Giro 1,5", "Stop 1,5", "Load 1,5", "Truck"]
        assert (translate("button", "Plan"), translate("page", "Plan")) == ("Pianifica", "Piano")
        assert plural("{count} day", "{count} days", 2) == "2 days"


def test_a_new_language_starts_with_every_text_and_keeps_its_translations(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(update, "HERE", tmp_path)
    path, count = tmp_path / "it" / "sheets.po", len(template("sheets"))
    update.update(path, template("sheets"))
    path.write_text(path.read_text("utf-8").replace('"Truck"\nmsgstr ""', '"Truck"\nmsgstr "Camion"'), "utf-8")
    update.update(path, template("sheets"))
    assert [line.split(", ")[1] for line in capsys.readouterr().out.splitlines()] == [
        f"{left} to translate" for left in (count, count - 1)
    ]
