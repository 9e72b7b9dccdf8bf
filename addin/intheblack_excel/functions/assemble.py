"""MODEL_TABLE: a model table from ranges that are kept apart."""

from collections.abc import Iterator, Sequence
from datetime import date

from intheblack_excel.errors import InputError
from intheblack_excel.functions.arguments import Argument, ArgumentKind, described
from intheblack_excel.functions.cells import Cells, Rows, Value
from intheblack_excel.functions.spec import worksheet
from intheblack_excel.reading import CellError, read_date, read_number
from intheblack_excel.reading.cells import as_text, error_problem, is_blank, quoted
from intheblack_excel.reading.labels import Hint, column_label, hint_of, meant, row_label
from intheblack_excel.reading.vocabulary import BLOCKS, COLUMNS, PRODUCT_ROWS, SETTINGS, Kind

_NAMES = ("products", "resources")
_Parts = dict[str, tuple[str, Cells]]


def _values(cells: Cells, name: str) -> Rows:
    """The cells as they pass through Excel into the outer function."""

    def value(i: int, j: int) -> Value:
        cell = cells.rows[i][j]
        if isinstance(cell, CellError):
            raise InputError(error_problem(cell, described(cells, name, i, j)))
        if isinstance(cell, date):
            return read_date(cell, name).isoformat()  # as a number, a Delivery would count periods
        if cell is None or is_blank(cell):
            return ""
        return cell if isinstance(cell, str | bool) else read_number(cell, described(cells, name, i, j))

    return [[value(i, j) for j in range(len(row))] for i, row in enumerate(cells.rows)]


def _line(cells: Cells, name: str, size: int = 1, noun: str = "") -> list[Value]:
    rows = _values(cells, name)
    line = [value for row in rows for value in row]
    if len(line) != size or len(rows) not in (1, size):
        shape = f"one row or column of {size:,} cells, one for each {noun}" if size > 1 else "one cell"
        raise InputError(f"{name} must be {shape}.")
    return line


def _pairs(more: Sequence[Cells | None]) -> Iterator[tuple[str, Cells]]:
    for label, cells in zip(more[::2], [*more[1::2], None], strict=False):
        if label is None and cells is None:
            continue
        texts = [value for row in _values(label, "A label") for value in row] if label else []
        if len(texts) != 1 or not isinstance(texts[0], str) or cells is None:
            raise InputError('After unit_profit, give pairs of a label and its cells: "Fixed cost", 200.')
        yield texts[0], cells


def _as_name(name: str) -> str:
    """In quotes if the reader would take it for a label. A Total stays bare, for the reader to refuse."""
    reserved = column_label(name) or row_label(name) or hint_of(name) in (Hint.NOTES, Hint.CODE)
    return f'"{name}"' if reserved else name


def _names(given: _Parts, noun: str, size: int) -> list[Value]:
    if f"{noun}s" not in given:
        return [f"{noun.title()} {number + 1}" for number in range(size)]
    names = _line(given[f"{noun}s"][1], f"{noun.title()}s", size, noun)
    if "" in names:
        raise InputError(f"{noun.title()}s has an empty cell. Give every {noun} a name.")
    return [_as_name(as_text(name)) for name in names]


def _kind(label: str) -> str:
    if label.strip().lower() in _NAMES:
        return label.strip().lower()
    found = row_label(label) or column_label(label)
    if found is None:
        guess = meant(label, tuple(Kind))
        remedy = f'Did you mean "{guess}"?' if guess else 'Use a label of the model table, such as "Budget".'
        raise InputError(f"{quoted(label)} is not a known label. {remedy}")
    return found.kind


def _by_kind(pairs: Sequence[tuple[str, Cells]]) -> _Parts:
    """Each part keeps its own label, which may name the period or a unit."""
    parts: _Parts = {}
    for label, cells in pairs:
        if (kind := _kind(label)) in parts:
            raise InputError(f"{quoted(label)} is given twice. Remove one.")
        parts[kind] = label, cells
    return parts


@worksheet(
    "A model table built from separate ranges, to use as the model of any other function.",
    Argument(
        "usage", "Numbers only: a row for each resource, a column for each product.", ArgumentKind.RANGE
    ),
    Argument("available", "The amount available of each resource, as a row or a column.", ArgumentKind.RANGE),
    Argument(
        "unit_profit", "The profit on one unit of each product, as a row or a column.", ArgumentKind.RANGE
    ),
    Argument(
        "more",
        'Pairs of a label and its cells, such as "Change per period", F2:F3, "Fixed cost", 200. '
        'Use any label of the model table, or "Products" and "Resources" for names.',
        ArgumentKind.RANGE,
        optional=True,
        repeating=True,
    ),
)
def MODEL_TABLE(usage: Cells, available: Cells, unit_profit: Cells, *more: Cells | None) -> Rows:
    body = _values(usage, "usage")
    m, n = len(body), len(body[0])
    if any(len(row) != n for row in body):
        raise InputError("The rows of usage differ in length. Give each a cell for every product.")
    pairs = [(Kind.AVAILABLE.value, available), (Kind.UNIT_PROFIT.value, unit_profit), *_pairs(more)]
    given = _by_kind(pairs)
    resources = _names(given, "resource", m)
    head: Rows = [["Resource", *_names(given, "product", n)]]
    head += [[name, *row] for name, row in zip(resources, body, strict=True)]
    product_rows: Rows = []
    blocks: Rows = []
    settings: Rows = []
    for kind, (label, cells) in given.items():
        if kind in SETTINGS:
            settings.append([label, *_line(cells, label)])
        elif kind in BLOCKS and n > 1 and [len(row) for row in cells.rows] == [n] * m:
            rates = zip(resources, _values(cells, label), strict=True)
            blocks += [[label], *([name, *row] for name, row in rates)]
        elif kind in COLUMNS:
            for row, value in zip(head, [label, *_line(cells, label, m, "resource")], strict=True):
                row.append(value)
        elif kind in PRODUCT_ROWS:
            product_rows.append([label, *_line(cells, label, n, "product")])
    return [row + [""] * (len(head[0]) - len(row)) for row in (*head, *product_rows, *blocks, *settings)]
