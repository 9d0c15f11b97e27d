"""The paper size that the user prints on."""

from PySide6.QtCore import QLocale, QSettings

from freshroute.files.excel.sheet_writing import PAPERS, Paper

_SETTING = "printing/paper"
_LETTER_COUNTRIES = ("US", "CA", "MX", "PH", "CL", "CO", "VE", "CR", "GT", "PA", "PR")


def preferred_paper() -> Paper:
    """The last one chosen, or else the country's usual one."""
    usual: Paper = "Letter" if QLocale.territoryToCode(QLocale().territory()) in _LETTER_COUNTRIES else "A4"
    return next((paper for paper in PAPERS if paper == QSettings().value(_SETTING)), usual)


def remember_paper(paper: Paper) -> None:
    QSettings().setValue(_SETTING, paper)
