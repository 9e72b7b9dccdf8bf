"""Tables on a page, or on a sheet of their own with frozen headers when they are too big for one."""

import math
from collections.abc import Sequence
from dataclasses import replace

from intheblack_excel.presentation import Cell, Kind, Table
from intheblack_excel.sheets import styles
from intheblack_excel.sheets.description import Sheet
from intheblack_excel.sheets.formats import number_format
from intheblack_excel.sheets.page import COLUMN_WIDTH, COLUMNS, LEFT, ROW_HEIGHT, Page
from intheblack_excel.sheets.scale import text_width

_ROWS_ON_PAGE = 30
_ROWS_PREVIEWED = 12
_MOST_LINES = 3  # in one cell of a table on a page
_PRINTED_WIDTH = 190  # the widest that is still legible when shrunk to one page


def add_table(page: Page, table: Table, annex: str) -> None:
    """`annex` names the sheet that takes the table if the page cannot."""
    spans = _spans(table, COLUMNS)
    if spans and len(table.rows) <= _ROWS_ON_PAGE:
        place(page, table, spans)
    else:
        if spans:
            place(page, replace(table, rows=table.rows[:_ROWS_PREVIEWED]), spans)
        page.annexes.append(table_sheet(annex, table))
        page.text(f'The whole table, of {len(table.rows):,} rows, is on the sheet "{annex}".')
    page.notes(table.notes)


def table_sheet(name: str, table: Table) -> Sheet:
    widths = [_own_width(table, index) for index in range(len(table.headers))]
    page = Page(name, [1.5, *widths])
    page.put(1, LEFT, [table.title], replace(styles.TITLE, size=14, valign="center"))
    page.gap(28)
    place(page, table, [1] * len(widths))
    page.gap()
    page.notes(table.notes)
    return page.sheets(frozen=(2, LEFT), pages=(pages_wide(widths), 0))[0]


def pages_wide(widths: Sequence[float]) -> int:
    """One page if it can be read; otherwise as many as it takes at full size."""
    return 1 if sum(widths) <= _PRINTED_WIDTH else 0


def place(page: Page, table: Table, spans: Sequence[int], column: int = LEFT) -> None:
    """Write the header and rows at the page's next row, each column `spans` wide."""
    top = page.row
    for row in range(top, top + len(table.rows) + 1):
        page.fit(row, ROW_HEIGHT + (3 if row == top else 0))
    for index, (header, span) in enumerate(zip(table.headers, spans, strict=True)):
        cells = _cells(table, index)
        if table.kinds[index] is Kind.TEXT:
            page.put(top, column, [header], replace(styles.HEADER, indent=1), span)
            page.put(top + 1, column, cells, replace(styles.CELL, wrap=True, indent=1), span)
        else:
            page.put(top, column, [header], replace(styles.HEADER, align="right"), span)
            for row, run, (shown, _) in _runs(table, index):
                style = replace(styles.CELL, number_format=shown, align="right")
                page.put(top + 1 + row, column, run, style, span)
        column += span
    page.row = top + len(table.rows) + 1


def with_column(table: Table, index: int, header: str, kind: Kind, cells: Sequence[Cell]) -> Table:
    return replace(
        table,
        headers=(*table.headers[:index], header, *table.headers[index:]),
        kinds=(*table.kinds[:index], kind, *table.kinds[index:]),
        rows=tuple((*row[:index], cell, *row[index:]) for row, cell in zip(table.rows, cells, strict=True)),
    )


def _cells(table: Table, index: int) -> list[Cell]:
    return [row[index] for row in table.rows]


def _runs(table: Table, index: int) -> list[tuple[int, list[Cell], tuple[str, float]]]:
    """The parts of a number column that share a format: (first row, cells, (format, width))."""
    cells = _cells(table, index)
    if not table.row_kinds:
        return [(0, cells, number_format(table.kinds[index], cells))]
    runs = []
    for row, kind in enumerate(table.row_kinds):
        alike = [cell for cell, other in zip(cells, table.row_kinds, strict=True) if other is kind]
        runs.append((row, [cells[row]], number_format(kind, alike)))
    return runs


def _needs(table: Table, index: int) -> tuple[float, float]:
    """The least width of a column, and the width at which nothing in it wraps."""
    header = table.headers[index]
    words = max((text_width(cell) for cell in _cells(table, index) if isinstance(cell, str)), default=0)
    least = max(text_width(header) / _MOST_LINES + 2, *(text_width(word) for word in [*header.split(), ""]))
    if table.kinds[index] is Kind.TEXT:
        best = max(words, text_width(header)) + 2
        return max(least + 1.5, min(best, words / _MOST_LINES + 5)), best
    least = max(least, words, *(width for _, _, (_, width) in _runs(table, index)))
    return least, least


def _own_width(table: Table, index: int) -> float:
    least, best = _needs(table, index)
    return min(max(least + 1, min(best, 45), COLUMN_WIDTH), 120)


def _spans(table: Table, columns: int) -> list[int] | None:
    """How many of the page's columns each takes, or None if the table is too wide."""
    if len(table.headers) > columns:
        return None
    needs = [_needs(table, index) for index in range(len(table.headers))]
    spans = [math.ceil(least / COLUMN_WIDTH) for least, _ in needs]
    if sum(spans) > columns:
        return None
    while sum(spans) < columns:
        crowding = [best / (span * COLUMN_WIDTH) for (_, best), span in zip(needs, spans, strict=True)]
        if max(crowding) <= 1:
            break
        spans[crowding.index(max(crowding))] += 1
    return spans
