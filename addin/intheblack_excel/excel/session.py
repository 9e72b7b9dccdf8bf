"""Excel, for the length of one press of a button. Errand.cls does what xlwings cannot do on both systems."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from intheblack_excel.errors import InputError
from intheblack_excel.excel.machine import Machine
from intheblack_excel.excel.raw import cell_rows
from intheblack_excel.functions import Cells

TITLE = "In the Black"
_SECONDS_BETWEEN_UPDATES = 0.25
_LONGEST_STATUS = 250


class ExcelError(Exception):
    """Excel refused something. The text is its own."""


class Session:
    """`app` is an xlwings App, and `addin` the name of the add-in's workbook."""

    def __init__(self, app: Any, addin: str, machine: Machine) -> None:
        self.app = app
        self.machine = machine
        self._assist = app.macro("'{}'!InTheBlack_Assist".format(addin.replace("'", "''")))
        self._next_update = 0.0

    def ask(self, action: str, subject: str = "", detail: str = "") -> str:
        """Have `Errand.Perform` do something. Only text crosses, as that is safe over COM and AppleScript."""
        reply = str(self._assist(action, subject, detail))
        if not reply.startswith("+"):
            raise ExcelError(reply.removeprefix("-"))
        return reply[1:]

    @property
    def book(self) -> Any:
        """The workbook that was active at the press, whatever has been clicked since."""
        if name := self.ask("book"):
            return self.app.books[name]
        raise InputError("No workbook is open. Open your model, or choose New from template.")

    @property
    def date1904(self) -> bool:
        return bool(self.ask("date1904"))

    def sheet_names(self) -> list[str]:
        return [sheet.name for sheet in self.book.sheets]

    def cells(self, sheet: str) -> Cells:
        """From A1 to the last cell that holds anything."""
        area = self.book.sheets[sheet].range(self.ask("filled", sheet))
        exact = area.api.value2.get() if self.machine.system == "mac" else area.api.Value2
        date1904 = self.date1904
        return Cells(cell_rows(exact, area.raw_value, date1904), sheet, date1904=date1904)

    def status(self, text: str) -> None:
        self.app.status_bar = f"{TITLE}: {text}"[:_LONGEST_STATUS]

    def progress(self, stage: str, done: int, total: int | None) -> None:
        """A listener for the engine."""
        if time.monotonic() >= self._next_update:
            self.status(f"{stage}, {done:,} of {total:,}" if total else f"{stage}, {done:,}")
            self._next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES

    def tell(self, text: str, *, problem: bool = False) -> None:
        self.app.screen_updating = True
        self.app.alert(text, TITLE, "ok", "critical" if problem else "info")

    def confirm(self, question: str) -> bool:
        return bool(self.app.alert(question, TITLE, "yes_no", "critical") == "yes")

    @contextmanager
    def scratch_file(self) -> Iterator[Path]:
        """A path that Excel may read, under a name that no open workbook has."""
        parent = self.machine.mac_sandbox if self.machine.system == "mac" else None
        with tempfile.TemporaryDirectory(
            prefix="intheblack", dir=parent, ignore_cleanup_errors=True
        ) as folder:
            yield Path(folder, Path(folder).name + ".xlsx")

    def copy_sheets(self, path: Path, *, to_new_book: bool = False) -> None:
        """Copy a file's sheets to the end of `book`, or to an unsaved workbook that becomes `book`."""
        self.app.screen_updating = False
        source = self.app.books.open(path, read_only=True, add_to_mru=False)
        try:
            self.ask("copy to new" if to_new_book else "copy", source.name)
        finally:
            source.close()
        if to_new_book:
            self.show(self.sheet_names()[0])

    def show(self, sheet: str) -> None:
        """xlwings's `activate` raises unless it can also bring Excel's window to the front."""
        self.app.screen_updating = True
        self.ask("show", sheet)
