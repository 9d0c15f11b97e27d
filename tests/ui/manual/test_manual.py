import re

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QDesktopServices, QImage

from freshroute.locations import DOCS
from freshroute.ui.manual.viewer import headings_of, read_page
from freshroute.ui.manual.window import PAGES, Manual
from freshroute.ui.shell.main_window import MainWindow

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


def test_the_real_manual_has_every_page_picture_and_heading_that_it_links_to():
    assert [name for name in PAGES if not (DOCS / name).is_file()] == []
    broken = []
    for page in DOCS.glob("*.md"):
        assert "![](" not in page.read_text(encoding="utf-8"), "Qt leaves out a picture that has no description"
        for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text(encoding="utf-8")):
            name, _, anchor = link.partition("#")
            target = DOCS / name if name else page
            if not target.exists() or (anchor and anchor not in [name for _, name in headings_of(read_page(target))]):
                broken.append(f"{page.name}: {link}")
    assert broken == []
