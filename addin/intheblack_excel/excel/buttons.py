"""What each button of the ribbon does. Buttons.bas starts `press`."""

import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import xlwings as xw

from intheblack import ModelError, NumericalError, watching
from intheblack_excel import presentation
from intheblack_excel.errors import FileError, InputError
from intheblack_excel.excel import upkeep
from intheblack_excel.excel.help_sheet import help_sheet
from intheblack_excel.excel.machine import ADDIN_FILE, this_machine
from intheblack_excel.excel.results import place
from intheblack_excel.excel.ribbon import NEW_FROM
from intheblack_excel.excel.selection import read_selected
from intheblack_excel.excel.session import ExcelError, Session
from intheblack_excel.report import write_report
from intheblack_excel.report.xlsx import workbook_bytes
from intheblack_excel.sheets import for_button
from intheblack_excel.templates import TEMPLATES, write_template

ANALYSES = ("breakeven", "sweep", "bases", "investment", "risk")
_LONGEST_MESSAGE = 1500  # a message box does not scroll


def press() -> None:
    """Do the work of the button that was pressed, and hand Excel back as it was, whatever happens."""
    machine = this_machine()
    if machine.system == "mac":
        session = Session(xw.apps.active, ADDIN_FILE, machine)
    else:
        addin = xw.Book.caller()
        session = Session(addin.app, addin.name, machine)
    try:
        _work(session)
    finally:
        session.ask("finish")


def _work(session: Session) -> None:
    try:
        button = session.ask("button")
        if button not in _BUTTONS:
            raise InputError(
                "The add-in and the Python package differ. Quit Excel and run: intheblack addin install"
            )
        with watching(session.progress):
            _BUTTONS[button](session)
    except InputError as error:
        _select(session, error)
        session.tell(str(error), problem=True)
    except (ModelError, NumericalError) as error:
        session.tell(str(error), problem=True)
    except ExcelError as error:
        session.tell(f"Excel could not do this. {error}", problem=True)
    except Exception as error:  # on a Mac nothing else would show it
        reason = "".join(traceback.format_exception_only(error))[:_LONGEST_MESSAGE]
        session.tell(
            f"This failed unexpectedly. If it does so again, run: intheblack addin doctor\n\n{reason}",
            problem=True,
        )


def _select(session: Session, error: InputError) -> None:
    if error.sheet and error.cell:
        with suppress(Exception):  # a protected sheet may refuse, and the message names the cell anyway
            session.show(error.sheet)
            session.book.sheets[error.sheet].range(error.cell).select()


def _check(session: Session) -> None:
    sentences = presentation.reading_sentences(read_selected(session))
    text = "\n".join(["OK. The table was read like this:\n", *sentences])
    if len(text) > _LONGEST_MESSAGE:
        text = f"{text[:_LONGEST_MESSAGE]}…\n\nSave report lists all of it."
    session.tell(text)


def _analyse(button: str, session: Session) -> None:
    reading = read_selected(session)
    session.status("calculating")
    try:
        sheets = for_button(button, reading)
    except ModelError as error:
        raise reading.locate(error) from None
    session.status("adding the results")
    place(session, button, reading.sheet or "", sheets)


def _save_report(session: Session) -> None:
    reading = read_selected(session)
    source = session.book.name
    chosen = session.ask("ask path", f"{Path(source).stem} report.xlsx")
    if not chosen:
        return
    if "://" in chosen:  # OneDrive and SharePoint, to which only Excel can write
        with session.scratch_file() as scratch:
            write_report(reading, scratch, source=source)
            session.copy_sheets(scratch, to_new_book=True)
        session.tell(
            "The report is open, but not saved yet. Use File > Save As to put it in that online folder."
        )
        return
    path = Path(chosen if chosen.lower().endswith(".xlsx") else f"{chosen.removesuffix('.')}.xlsx")
    if path.name.casefold() in {book.name.casefold() for book in session.app.books}:
        raise FileError(f"A workbook named {path.name} is open. Close it, or choose another name.")
    exists = path.exists()
    if exists and not session.confirm(f"{path} already exists. Replace it?"):
        return
    session.status("writing the report")
    write_report(reading, path, overwrite=exists, source=source)
    session.app.books.open(path)


def _new(template: str, session: Session) -> None:
    with session.scratch_file() as path:
        write_template(template, path)
        session.copy_sheets(path, to_new_book=True)
    upkeep.reenter(session)  # a bare name in a generated file may not have bound to the add-in


def _help(session: Session) -> None:
    with session.scratch_file() as path:
        path.write_bytes(workbook_bytes([help_sheet()]))
        session.copy_sheets(path, to_new_book=True)


_BUTTONS: dict[str, Callable[[Session], None]] = {
    **{NEW_FROM + template: partial(_new, template) for template in TEMPLATES},
    "check": _check,
    **{button: partial(_analyse, button) for button in ANALYSES},
    "report": _save_report,
    "freeze": upkeep.freeze,
    "repair": upkeep.repair,
    "help": _help,
}
