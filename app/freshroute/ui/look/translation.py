"""Marks the window's text for translation outside a QObject, where `self.tr` is not at hand."""

from PySide6.QtCore import QCoreApplication


def translate(context: str, text: str) -> str:
    """pyside6-lupdate collects calls to a function of this name."""
    return QCoreApplication.translate(context, text)


def field_text(text: str) -> str:
    """A label or help text that the model declares, which cannot mark its own strings because it has no Qt."""
    return QCoreApplication.translate("fields", text)
