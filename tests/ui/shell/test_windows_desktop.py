from pathlib import Path
from types import SimpleNamespace

from qtawesome import iconic_font

from freshroute.ui.shell import windows_desktop


def test_the_icon_fonts_are_read_in_place_and_not_installed_for_the_user(monkeypatch):
    monkeypatch.setattr(iconic_font.IconicFont, "_install_fonts", iconic_font.IconicFont._install_fonts)
    windows_desktop.fit_in()
    # A Windows on which any attempt to find or make the user's font folder fails.
    monkeypatch.setattr(iconic_font, "os", SimpleNamespace(name="nt", path=iconic_font.os.path))
    assert (
        Path(iconic_font.IconicFont()._get_fonts_directory()) == Path(iconic_font.__file__).resolve().parent / "fonts"
    )
