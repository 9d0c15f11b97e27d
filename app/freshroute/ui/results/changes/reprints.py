"""The sheets that no longer say what the plan says."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QPushButton, QWidget

from freshroute.reports.sheet_choice import SheetName
from freshroute.text.translation import plural
from freshroute.ui.look import formats, theme
from freshroute.ui.look.translation import field_text
from freshroute.ui.widgets.basics import heading
from freshroute.ui.widgets.layouts import Stretch, hbox, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable

if TYPE_CHECKING:
    from freshroute.reports.route_sheets.content import Reprints


class ReprintList(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.changed: tuple[SheetName, ...] = ()
        self.title = heading()
        self.print_button = QPushButton(theme.icon("printer-outline"), self.tr("Print these…"))
        self.table = RowsTable[SheetName](self.tr("Sheets to print again"))
        vbox(hbox(Stretch(self.title), self.print_button), Stretch(self.table), on=self, margins=(0, 6, 0, 0))

    def show_waiting(self) -> None:
        self.title.say(self.tr("Comparing the sheets…"))
        self.print_button.setEnabled(False)
        self.table.fill([], [])

    def show_reprints(self, reprints: "Reprints") -> None:
        self.changed, gone = reprints.changed, set(reprints.withdrawn)
        text = plural(
            "{changed} of {count} sheet must be printed again",
            "{changed} of {count} sheets must be printed again",
            reprints.total,
            count=formats.number(reprints.total),
            changed=formats.number(len(self.changed)),
        )
        self.title.say(text if self.changed else self.tr("No sheet must be printed again"))
        self.print_button.setEnabled(bool(self.changed))
        columns: list[RowsColumn[SheetName]] = [
            RowsColumn(self.tr("Sheet"), lambda name: field_text(name.title), True),
            RowsColumn(self.tr("When"), lambda name: name.when, True, fits=True),
            RowsColumn(self.tr("For"), lambda name: name.who, True, 2),
            RowsColumn(
                self.tr("What to do"),
                lambda name: self.tr("Withdraw it") if name in gone else self.tr("Print it"),
                True,
                tone=lambda name: "warning" if name in gone else None,
            ),
        ]
        self.table.fill(columns, [*reprints.withdrawn, *self.changed])
