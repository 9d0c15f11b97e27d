"""Message boxes in which the user's own text is never read as HTML."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from freshroute.files.disk import FileAccessError
from freshroute.model.data.problems import InputError
from freshroute.ui.look.translation import translate

_MOST_LINES = 12


def ask(
    parent: QWidget | None,
    title: str,
    text: str,
    answers: Sequence[str],
    *,
    icon: QMessageBox.Icon = QMessageBox.Icon.Question,
    details: str = "",
) -> int:
    """The position of the chosen answer. Enter gives the first, and Escape the last."""
    box = QMessageBox(icon, title, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers[:-1]]
    buttons.append(box.addButton(answers[-1], QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((position for position, button in enumerate(buttons) if button is clicked), len(buttons) - 1)


def inform(parent: QWidget | None, title: str, text: str) -> None:
    ask(parent, title, text, [translate("messages", "OK")], icon=QMessageBox.Icon.Information)


def show_error(parent: QWidget | None, title: str, error: InputError, *, offer_retry: bool = False) -> bool:
    """Whether the user wants to try again, which is offered only where it may help."""
    lines = str(error).splitlines()
    text, details = "\n".join(lines), ""
    if len(lines) > _MOST_LINES:
        text, details = "\n".join([*lines[:_MOST_LINES], "  …"]), text
    retry = offer_retry and isinstance(error, FileAccessError)
    answers = (
        [translate("messages", "Retry"), translate("messages", "Cancel")] if retry else [translate("messages", "OK")]
    )
    return ask(parent, title, text, answers, icon=QMessageBox.Icon.Warning, details=details) == 0 and retry
