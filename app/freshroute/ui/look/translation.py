"""Serves the window's texts from the gettext catalogues."""

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, Qt, QTranslator
from PySide6.QtGui import QGuiApplication

from freshroute.text.languages import PROGRAM_LANGUAGE
from freshroute.text.translation import tr, translation_of
from freshroute.text.translation import translate as translate


def field_text(text: str) -> str:
    """A label or help text that the model declares. It is kept in English, as workbooks are read back by it."""
    return tr(text)


class _Catalogues(QTranslator):
    """Answers `self.tr`."""

    def translate(self, context: str, text: str, /, disambiguation: str | None = None, n: int = -1) -> str:
        return translation_of(text)  # type: ignore[return-value]  # None lets Qt ask the next translator

    def isEmpty(self) -> bool:
        return False


def install_language(app: QCoreApplication) -> None:
    """Does nothing while the program speaks English."""
    if PROGRAM_LANGUAGE.folder is None:
        return
    qts_own = QTranslator(app)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if qts_own.load(QLocale(PROGRAM_LANGUAGE.code), "qtbase", "_", folder):
        app.installTranslator(qts_own)
    app.installTranslator(_Catalogues(app))
    if PROGRAM_LANGUAGE.right_to_left:
        QGuiApplication.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
