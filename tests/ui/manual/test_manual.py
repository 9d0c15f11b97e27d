import re
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QDesktopServices, QImage

from freshroute.ui.manual.viewer import headings_of, read_page
from freshroute.ui.manual.window import GUIDE, PAGES, Manual
from freshroute.ui.shell.main_window import MainWindow

DOCS = Path(__file__).resolve().parents[3] / "docs"  # an installed copy has no README or source to link to
README = DOCS.parent / "README.md"
FILLER = "A line to scroll past.\n\n" * 80


@pytest.fixture
def manual(qtbot, tmp_path):
    folder = tmp_path / "راهنما #1"
    (folder / "images").mkdir(parents=True)
    picture = QImage(3000, 300, QImage.Format.Format_RGB32)
    picture.fill(QColor("red"))
    picture.save(str(folder / "images/wide.png"))
    pages = {
        "first-plan.md": "# First plan\n![a](images/wide.png)\n\n[Trucks](inputs.md#trucks--vans) [out](../README.md)",
        "inputs.md": f"# Inputs\n\n## Demand\n\n{FILLER}## Trucks & vans\n\nCapacity in مشهد.\n\n{FILLER}",
    }
    for name, text in pages.items():
        (folder / name).write_text(text, encoding="utf-8")
    (tmp_path / "README.md").write_text("# Outside", encoding="utf-8")
    window = Manual(None, folder)
    qtbot.addWidget(window)
    window.show()
    qtbot.waitExposed(window)
    return window


def click(qtbot, viewer, text):
    cursor = viewer.document().find(text)
    cursor.setPosition(cursor.selectionStart() + 1)
    qtbot.mouseClick(viewer.viewport(), Qt.MouseButton.LeftButton, pos=viewer.cursorRect(cursor).center())


def is_at_the_top(viewer, text):
    return 0 <= viewer.cursorRect(viewer.document().find(text)).top() < 60


def test_a_wide_picture_is_drawn_to_fit(manual):
    page = manual.viewer.viewport().grab().toImage()
    assert any(page.pixelColor(page.width() - 40, y) == QColor("red") for y in range(200))
    assert manual.viewer.horizontalScrollBar().maximum() == 0


def test_a_link_goes_to_its_heading_and_back_returns(manual, qtbot):
    click(qtbot, manual.viewer, "Trucks")
    assert is_at_the_top(manual.viewer, "Trucks & vans")
    assert manual.contents.currentItem().text(0) == "Trucks & vans"
    manual.viewer.follow_link(QUrl("#demand"))
    assert is_at_the_top(manual.viewer, "Demand")
    manual.back.trigger()
    assert is_at_the_top(manual.viewer, "Trucks & vans")
    manual.back.trigger()
    assert manual.viewer.toPlainText().startswith("First plan")
    assert manual.viewer.horizontalScrollBar().maximum() == 0


def test_only_web_links_leave_the_manual(manual, qtbot, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.toString()))
    click(qtbot, manual.viewer, "out")
    for link in ("../README.md", "absent.md", "images/wide.png", "https://example.org/"):
        manual.viewer.follow_link(QUrl(link))
    assert opened == ["https://example.org/"]
    assert manual.viewer.toPlainText().startswith("First plan")


def test_the_search_narrows_the_contents_and_enter_opens_the_match(manual, qtbot):
    manual.search.setText("مشهد CAPACITY")
    first, inputs = manual.contents.topLevelItem(0), manual.contents.topLevelItem(1)
    assert [item.isHidden() for item in (first, inputs, inputs.child(0), inputs.child(1))] == [True, False, True, False]
    qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    assert is_at_the_top(manual.viewer, "Trucks & vans")
    assert {mark.cursor.selectedText() for mark in manual.viewer.extraSelections()} == {"مشهد", "Capacity"}
    manual.search.setText("zebra")
    assert manual.nothing_found.isVisible()
    manual.search.clear()
    assert not first.isHidden()


def test_f1_opens_one_manual_at_the_first_plan(qtbot, tmp_path):
    window = MainWindow(tmp_path)
    qtbot.addWidget(window)
    with qtbot.waitActive(window):
        window.show()
    qtbot.keyClick(window, Qt.Key.Key_F1)
    (manual,) = window.findChildren(Manual)
    assert manual.isVisible()
    assert manual.viewer.source().fileName() == "first-plan.md"
    manual.close()
    window.menus.help.actions()[0].trigger()
    assert window.findChildren(Manual) == [manual]
    assert manual.isVisible()
    manual.close()


def links_of(page):
    """Links and pictures, each as the file and the heading that it leads to."""
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        yield (page.parent / name).resolve() if name else page, anchor


@pytest.mark.parametrize("page", [README, *sorted(DOCS.rglob("*.md"))], ids=lambda page: page.name)
def test_every_link_and_picture_resolves(qapp, page):
    assert "![](" not in page.read_text(encoding="utf-8"), "Qt leaves out a picture that has no description"
    for target, anchor in links_of(page):
        assert target.is_file()
        assert not anchor or anchor in [name for _, name in headings_of(read_page(target))], target


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert set(DOCS.rglob("*.md")) <= {target for target, _ in links_of(README)}
    assert set(DOCS.rglob("*.png")) <= {target for page in DOCS.rglob("*.md") for target, _ in links_of(page)}


def test_f1_lists_the_whole_guide_and_can_follow_all_its_links():
    assert sorted(PAGES) == sorted(page.name for page in GUIDE.glob("*.md"))
    assert [target for name in PAGES for target, _ in links_of(GUIDE / name) if GUIDE not in target.parents] == []
