"""A small dialog of labelled fields that stays open, with the cause, until its answers can be used."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QCompleter, QDialog, QFormLayout, QLineEdit, QWidget

from freshroute.model.data.problems import suggestion
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.widgets.basics import PlainLabel, dialog_buttons
from freshroute.ui.widgets.layouts import vbox


class Form(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(400)
        self.complaint = PlainLabel(wrap=True)
        self._fields = QFormLayout()
        self._apply: Callable[[], None] = lambda: None
        vbox(self._fields, self.complaint, dialog_buttons(self, "Ok", "Cancel"), on=self)

    def text(self, label: str, value: str) -> QLineEdit:
        field = QLineEdit(value)
        self._add(label, field)
        return field

    def choice(self, label: str, options: Sequence[str], current: int = 0, *, searchable: bool = False) -> QComboBox:
        field = QComboBox(editable=searchable, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        field.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        field.setMinimumContentsLength(32)
        field.addItems(options)
        field.setCurrentIndex(current)
        if (completer := field.completer()) is not None:
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        self._add(label, field)
        return field

    def wide(self, field: QWidget) -> None:
        """Across the form, without a label."""
        self._fields.addRow(field)
        self.setMinimumWidth(max(self.minimumWidth(), self.minimumSizeHint().width()))

    def chosen(self, field: QComboBox) -> str:
        """The option that was picked or typed, in any case of letters."""
        typed, options = field.currentText(), [field.itemText(index) for index in range(field.count())]
        if typed in options:
            return typed
        for option in options:
            if option.strip().casefold() == typed.strip().casefold():
                return option
        cause = tr("'{typed}' is not in the list", typed=formats.shortened(typed))
        raise ValueError(cause + suggestion(typed, options))

    def ask(self, apply: Callable[[], None]) -> None:
        """`apply` runs on OK, and raises `ValueError` to refuse the answers."""
        self._apply = apply
        self.open()

    def accept(self) -> None:
        try:
            self._apply()
        except ValueError as error:
            self.complaint.say(str(error), "error")
        else:
            super().accept()

    def _add(self, label: str, field: QWidget) -> None:
        field.setAccessibleName(label.replace("&", ""))
        self._fields.addRow(label, field)
