"""Works a table through the keyboard and the clipboard, as a user does."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


def press(*shortcuts):
    for shortcut in shortcuts:
        QTest.keySequence(QApplication.focusWidget(), QKeySequence(shortcut))


def type_keys(text):
    """A tab or a line end presses that key."""
    for character in text:
        key = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(character, character)
        QTest.keyClick(QApplication.focusWidget(), key)
        QApplication.processEvents()


def paste(text):
    QApplication.clipboard().setText(text)
    press("Ctrl+V")


def cell(table, row, column, role=Qt.ItemDataRole.DisplayRole):
    return table.model.index(row, column).data(role)


def current(table):
    return table.view.currentIndex().row(), table.view.currentIndex().column()


def return_to(window):
    """Offscreen there is no window manager to hand the keyboard back after a dialog."""
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)
