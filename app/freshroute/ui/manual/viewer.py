"""Shows the Markdown pages of one folder, with their pictures and the links between them."""

import contextlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QFont,
    QFontDatabase,
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from freshroute.ui.look import theme

_MARGIN = 22
_LISTED_LEVELS = (1, 2)


class Section(NamedTuple):
    title: str
    anchor: str
    text: str


def read_page(page: Path) -> QTextDocument:
    """Empty if the page cannot be read: the rest of the manual is still of use."""
    document = QTextDocument()
    with contextlib.suppress(OSError):
        document.setMarkdown(page.read_text(encoding="utf-8"))
    return document


def sections_of(page: Path) -> list[Section]:
    """Its title's section comes first."""
    document = read_page(page)
    starts = [(block, name) for block, name in headings_of(document) if _level(block) in _LISTED_LEVELS]
    ends = [block.position() for block, _ in starts[1:]] + [document.characterCount()]
    return [
        Section(
            block.text(), name, "\n".join(b.text() for b in _blocks(document) if block.position() <= b.position() < end)
        )
        for (block, name), end in zip(starts, ends, strict=False)
    ]


class ManualViewer(QTextBrowser):
    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = folder.resolve()
        self.setAccessibleName(self.tr("Manual page"))
        self.setOpenLinks(False)
        self.setSearchPaths([str(self._folder)])
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.zoomIn(1)
        self.document().setUndoRedoEnabled(False)
        self.anchorClicked.connect(self.follow_link)
        self.sourceChanged.connect(self._dress)
        theme.changed().connect(self._restyle)

    def follow_link(self, url: QUrl) -> None:
        """Web links open in the user's browser. Links to the rest of a checkout lead nowhere in an installation."""
        if url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)
        elif self._is_page(url):
            self.setSource(url if url.path() else self.source().resolved(url))

    def highlight(self, words: Sequence[str]) -> None:
        marks = []
        for word in words:
            cursor = self.document().find(word)
            while len(word) > 1 and not cursor.isNull():
                mark = QTextEdit.ExtraSelection()
                mark.cursor = cursor
                mark.format.setBackground(theme.tint("warning", 0.35))
                marks.append(mark)
                cursor = self.document().find(word, cursor)
        self.setExtraSelections(marks)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()

    def _is_page(self, url: QUrl) -> bool:
        path = (self._folder / url.path()).resolve()
        is_here = path.parent == self._folder and path.suffix == ".md" and path.is_file()
        return url.isRelative() and (is_here or not url.path())

    def _dress(self, url: QUrl) -> None:
        """Qt's Markdown has no anchors for headings, no spacing to speak of, and pictures at their full size."""
        self.document().setDocumentMargin(_MARGIN)
        self._restyle()
        self._fit_pictures()
        for block, name in headings_of(self.document()):
            if name == url.fragment():
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top) - 8)

    def _restyle(self) -> None:
        document = self.document()
        edit = QTextCursor(document)
        edit.beginEditBlock()
        for block in _blocks(document):
            QTextCursor(block).mergeBlockFormat(_spacing(block))
        for cursor, style in _fragments(document):
            if style.isAnchor():
                url = QUrl(style.anchorHref())
                if url.scheme() in ("http", "https") or self._is_page(url):
                    style.setForeground(theme.colour("accent"))
                else:
                    style.setAnchor(False)
                    style.setAnchorHref("")
                    style.setFontUnderline(False)
                    style.clearForeground()
            if style.fontFixedPitch():
                style.setFontFamilies(
                    ["Consolas", QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()]
                )
                style.setFontPointSize(self.font().pointSizeF() * 0.95)
            cursor.setCharFormat(style)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _rule(frame)
        edit.endEditBlock()

    def _fit_pictures(self) -> None:
        """Scaled here, because Qt's own scaling leaves the text in a screenshot jagged."""
        room, density = max(100, self.viewport().width() - 2 * _MARGIN - 4), self.devicePixelRatioF()
        for cursor, style in _fragments(self.document()):
            picture = style.toImageFormat()
            if style.isImageFormat() and not (image := QImage(str(self._folder / picture.name()))).isNull():
                picture.setWidth(width := min(room, image.width()))
                image = image.scaledToWidth(round(width * density), Qt.TransformationMode.SmoothTransformation)
                self.document().addResource(QTextDocument.ResourceType.ImageResource.value, QUrl(picture.name()), image)
                cursor.setCharFormat(picture)


def _spacing(block: QTextBlock) -> QTextBlockFormat:
    spacing = QTextBlockFormat()
    if block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeLanguage):
        spacing.setBackground(theme.tint("muted", 0.1))
        spacing.setNonBreakableLines(False)
    elif _level(block):
        spacing.setTopMargin(20 if block.position() else 0)
        spacing.setBottomMargin(8)
    elif QTextCursor(block).currentTable() is None:
        spacing.setTopMargin(3 if block.textList() else 8)
        spacing.setBottomMargin(3 if block.textList() else 8)
    return spacing


def _rule(table: QTextTable) -> None:
    style = table.format()
    style.setBorder(1)
    style.setBorderCollapse(True)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(theme.tint("muted", 0.4))
    style.setCellSpacing(0)
    style.setCellPadding(5)
    style.setTopMargin(10)
    style.setBottomMargin(4)
    table.setFormat(style)
    corner = table.cellAt(0, 0).firstCursorPosition()
    if not corner.block().text() and corner != table.cellAt(0, 0).lastCursorPosition():
        corner.deleteChar()  # Qt starts a table that follows a block of code with an empty line
    for column in range(table.columns()):
        heading = (cell := table.cellAt(0, column)).format()
        heading.setBackground(theme.tint("muted", 0.1))
        cell.setFormat(heading)
        words, bold = cell.firstCursorPosition(), QTextCharFormat()
        words.setPosition(cell.lastPosition(), QTextCursor.MoveMode.KeepAnchor)
        bold.setFontWeight(QFont.Weight.Bold)
        words.mergeCharFormat(bold)


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def _level(block: QTextBlock) -> int:
    return block.blockFormat().headingLevel()


def headings_of(document: QTextDocument) -> Iterator[tuple[QTextBlock, str]]:
    """With the anchor that GitHub gives each, so that one link works in both places."""
    seen: Counter[str] = Counter()
    for block in filter(_level, _blocks(document)):
        name = re.sub(r"[^\w\- ]", "", block.text().strip().lower()).replace(" ", "-")
        yield block, f"{name}-{seen[name]}" if seen[name] else name
        seen[name] += 1


def _fragments(document: QTextDocument) -> list[tuple[QTextCursor, QTextCharFormat]]:
    """Each run of one format, selected. A list, because changing a format splits and joins the runs."""
    found = []
    for block in _blocks(document):
        for run in block.textFormats():
            cursor = QTextCursor(document)
            cursor.setPosition(block.position() + run.start)
            cursor.setPosition(block.position() + run.start + run.length, QTextCursor.MoveMode.KeepAnchor)
            found.append((cursor, QTextCharFormat(run.format)))
    return found
