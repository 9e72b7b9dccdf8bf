"""Finding the model table from the selection.

The whole of the selected sheet is read, so that selecting half a table cannot leave out its costs. The
selected cells matter only where the sheet holds several tables.
"""

from intheblack_excel.errors import InputError
from intheblack_excel.excel.results import source_of
from intheblack_excel.excel.session import Session
from intheblack_excel.functions import Cells
from intheblack_excel.reading import NoTable, Reading, SeveralTables, read_cells

_USUAL_SHEET = "Model"
_SELECT_ONE = (
    "This sheet holds more than one model table. Select the whole of the one that you mean, with its "
    "settings, and press the button again."
)


def read_selected(session: Session) -> Reading:
    session.status("reading the model table")
    names, active = session.sheet_names(), session.ask("sheet")
    if not active:
        raise InputError("This is a chart sheet. Click in the model table, and press the button again.")
    sheet = source_of(session, active)
    try:
        return _read_sheet(session, sheet)
    except NoTable as error:
        offer = f'{error}\n\nUse the table on the sheet "{_USUAL_SHEET}" instead?'
        if sheet == _USUAL_SHEET or _USUAL_SHEET not in names or not session.confirm(offer):
            raise
    return _read_sheet(session, _USUAL_SHEET)


def _read_sheet(session: Session, sheet: str) -> Reading:
    cells = session.cells(sheet)
    try:
        return read_cells(cells.rows, sheet=sheet, date1904=cells.date1904)
    except SeveralTables:
        session.show(sheet)  # Excel remembers each sheet's own selection
        address = session.ask("selection")
        if ":" not in address or "," in address:
            raise InputError(_SELECT_ONE, sheet) from None
        area = session.book.sheets[sheet].range(address)
        return _read_part(cells, area.row, area.column, *area.shape)


def _read_part(cells: Cells, top: int, left: int, height: int, width: int) -> Reading:
    rows, columns = slice(top - 1, top - 1 + height), slice(left - 1, left - 1 + width)
    below = [value for row in cells.rows[rows.stop :][:1] for value in row[columns]]
    beside = [value for row in cells.rows[rows] for value in row[columns.stop :][:1]]
    if any(value not in (None, "") for value in below + beside):  # the selection cuts through something
        raise InputError(f"{_SELECT_ONE} The selection must end at an empty row and column.", cells.sheet)
    part = [row[columns] for row in cells.rows[rows]]
    try:
        return read_cells(part, sheet=cells.sheet, top=top, left=left, date1904=cells.date1904)
    except (SeveralTables, NoTable):
        raise InputError(_SELECT_ONE, cells.sheet) from None
