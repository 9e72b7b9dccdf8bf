"""Putting result sheets into the user's workbook, in place of those that the same button made before.

The saved report's renderer writes the sheets to a file, and Excel copies them across. Each then gets a hidden
name, the mark, that says which button made it, under what name, and from which sheet. A sheet that has been
renamed or copied no longer matches its mark, so it is the user's to keep.
"""

import zlib
from collections.abc import Sequence

from intheblack_excel.excel.session import Session
from intheblack_excel.report.xlsx import workbook_bytes
from intheblack_excel.sheets.description import Sheet


def place(session: Session, button: str, source: str, sheets: Sequence[Sheet]) -> None:
    """The old sheets go only once the new ones are in, so a failure loses nothing."""
    book = session.book
    before = session.sheet_names()
    old = [name for name in before if name != source and _is_result(session, name, button)]
    with session.scratch_file() as path:
        path.write_bytes(workbook_bytes(sheets, date1904=session.date1904))
        session.copy_sheets(path)
    # Names, not sheets, are kept: on a Mac, xlwings finds a sheet anew by its position.
    added = [name for name in session.sheet_names() if name not in before]
    for name in old:
        book.sheets[name].delete()
    for index, described in enumerate(sheets):
        name = _free_name(
            described.name, {name.casefold() for name in session.sheet_names() if name != added[index]}
        )
        book.sheets[added[index]].name = added[index] = name
        session.ask("mark", name, f"{_code(button)}_{_code(name)}_{_code(source)}")
    session.show(added[0])


def source_of(session: Session, sheet: str) -> str:
    """The sheet that a result was made from, if it is still there. Any other sheet is its own source."""
    mark = session.ask("marked", sheet)
    if mark.split("_")[1:2] != [_code(sheet)]:
        return sheet
    return next((name for name in session.sheet_names() if mark.endswith(_code(name))), sheet)


def _is_result(session: Session, name: str, button: str) -> bool:
    return session.ask("marked", name).startswith(f"{_code(button)}_{_code(name)}_")


def _free_name(wanted: str, taken: set[str]) -> str:
    name, number = wanted, 1
    while name.casefold() in taken:
        number += 1
        name = f"{wanted[:25]} ({number})"
    return name


def _code(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='replace')):08x}"
