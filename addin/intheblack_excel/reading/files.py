"""Opening a file, whatever its name claims, and choosing the sheet."""

import os
import zlib
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from intheblack import Model
from intheblack_excel.errors import FileError, InputError
from intheblack_excel.reading.anchor import NoTable
from intheblack_excel.reading.cells import tidy
from intheblack_excel.reading.csv_file import read_csv
from intheblack_excel.reading.limits import MAX_FILE_BYTES, MEGABYTE, TooManyCells
from intheblack_excel.reading.table import Reading, read_grid, some_of
from intheblack_excel.reading.xlsx_file import SheetEntry, Workbook

_ZIP = b"PK"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xlsb")
_DAMAGE = (BadZipFile, EOFError, LookupError, ParseError, RuntimeError, ValueError, zlib.error)


def read_model(path: str | os.PathLike[str], sheet: str | None = None) -> Model:
    """The model in an .xlsx, .xlsm or .csv file. Raises InputError, which names the cell and the remedy."""
    return read_file(path, sheet).model


def read_file(path: str | os.PathLike[str], sheet: str | None = None) -> Reading:
    """Without `sheet`, read the one sheet that holds a model, or among several the one named Model."""
    file = Path(path)
    try:
        return _read(file, sheet)
    except FileNotFoundError:
        raise FileError(f"There is no file {file}. Check its name and its folder.") from None
    except PermissionError:
        raise FileError(f"{file} cannot be opened. Close it in Excel, or ask for access to it.") from None
    except OSError as error:
        raise FileError(
            f"{file} cannot be read ({error.strerror or error}). Try another copy of it."
        ) from None


def _read(file: Path, sheet: str | None) -> Reading:
    if file.is_dir():
        raise FileError(f"{file} is a folder. Name the .xlsx, .xlsm or .csv file that holds the model.")
    too_large = FileError(
        f"{file.name} is larger than {MAX_FILE_BYTES // MEGABYTE} MB, which is the limit. "
        "Copy the model table to a file of its own."
    )
    size = file.stat().st_size
    if size > MAX_FILE_BYTES:
        raise too_large
    with file.open("rb") as stream:
        start = stream.peek(8)[:8]
        if not start:
            raise FileError(f"{file.name} is empty. Save or download it again.")
        if start.startswith(_OLD_OFFICE):
            raise FileError(_old_office_problem(file, stream.read(size)))
        if start.startswith(_ZIP) and start[2:3] < b"\t":
            try:
                with ZipFile(stream) as archive:
                    return _read_workbook(Workbook(archive, file.name), file.name, sheet)
            except InputError:
                raise
            except _DAMAGE:
                raise FileError(
                    f"{file.name} is damaged or cut short. Download it again, or save it again from Excel."
                ) from None
        if file.suffix.lower() in _WORKBOOK_SUFFIXES:
            raise FileError(
                f"{file.name} is not a workbook, despite its name. If it is CSV text, end its name with "
                ".csv; otherwise save it again from Excel."
            )
        data = stream.read(size or MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:  # A pipe has no size to ask for.
        raise too_large
    if file.suffix.lower() == ".xls":
        raise FileError(_old_office_problem(file, b""))
    if sheet is not None:
        raise InputError(f'{file.name} is a CSV file, which has no sheet "{sheet}". Leave the sheet out.')
    return read_grid(read_csv(data, file.name))


def _old_office_problem(file: Path, data: bytes) -> str:
    if "EncryptedPackage".encode("utf-16-le") in data or file.suffix.lower() in _WORKBOOK_SUFFIXES:
        return (
            f"{file.name} is password-protected, or is an old .xls workbook under another name. "
            "Open it in Excel, and save a copy as .xlsx with no password."
        )
    return f"{file.name} is in the old .xls format. Open it in Excel, and save it as .xlsx."


def _named(book: Workbook, name: str) -> SheetEntry | None:
    alike = [entry for entry in book.sheets if tidy(entry.name).casefold() == tidy(name).casefold()]
    return next((entry for entry in alike if entry.name == name), alike[0] if alike else None)


def _names(entries: list[SheetEntry]) -> str:
    return some_of([f'"{entry.name}"' for entry in entries])


def _read_workbook(book: Workbook, name: str, sheet: str | None) -> Reading:
    if sheet is not None:
        # A name copied from a formula comes in single quotes.
        entry = _named(book, sheet) or _named(book, sheet.strip("'").replace("''", "'"))
        if entry is None:
            raise InputError(f'{name} has no sheet "{sheet}". Choose one of {_names(book.sheets)}.')
        return read_grid(book.grid(entry))
    preferred = _named(book, "Model")
    misses: list[InputError] = []
    for group in (
        [entry for entry in book.sheets if entry is preferred],
        [entry for entry in book.sheets if entry is not preferred and not entry.hidden],
        [entry for entry in book.sheets if entry is not preferred and entry.hidden],
    ):
        found = {entry: outcome for entry in group if (outcome := _try(book, entry, misses))}
        if len(found) > 1:
            raise InputError(
                f"{name} has a model table on several sheets: {_names(list(found))}. "
                'Choose one with --sheet, or name it "Model".'
            )
        for entry, outcome in found.items():
            if isinstance(outcome, InputError):
                raise outcome
            others = [other for other in book.sheets if other is not entry]
            note = (f"Other sheets were passed over: {_names(others)}.",) if others else ()
            hidden = (f'The model is on the hidden sheet "{entry.name}".',) if entry.hidden else ()
            return replace(
                outcome, passed_over=outcome.passed_over + note, assumptions=outcome.assumptions + hidden
            )
        # A broken table on the sheet named Model, or on a visible sheet, must not give way to an old copy.
        near = [miss for miss in misses if not isinstance(miss, NoTable) or miss.near]
        if near:
            raise misses[0] if preferred else near[0]
    if len(misses) == 1:
        raise misses[0]
    raise InputError(
        f'No sheet of {name} holds a model table, with an "Available" column and a "Unit profit" row. '
        "Start from a template to see one."
    )


def _try(book: Workbook, entry: SheetEntry, misses: list[InputError]) -> Reading | InputError | None:
    """The sheet's model, or what is wrong with it, or None if it has no table."""
    try:
        return read_grid(book.grid(entry))
    except (NoTable, TooManyCells) as miss:
        misses.append(miss.with_traceback(None))
        return None
    except InputError as error:
        return error.with_traceback(None)
