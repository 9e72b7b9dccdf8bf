"""The cells around the table: settings are read wherever they stand, and other numbers are listed."""

import re
from itertools import islice

from intheblack_excel.reading.anchor import Texts
from intheblack_excel.reading.cells import Cell, Place, as_text, quoted
from intheblack_excel.reading.dates import is_date
from intheblack_excel.reading.labels import (
    Hint,
    Label,
    column_label,
    hint_of,
    is_statistic,
    meant,
    misspelt,
    name_of,
    period_of,
    row_label,
)
from intheblack_excel.reading.layout import Found, Layout
from intheblack_excel.reading.numbers import is_dash, is_figure, is_words, rough_number
from intheblack_excel.reading.unit_words import fold, is_unit
from intheblack_excel.reading.vocabulary import COSTS, PRODUCT_ROWS, SETTINGS, SPEND_LIMITS, Kind

# Outside the table these words often mean something else: "Period: FY27", or "Budget" over a column.
_EVERYDAY = (Kind.BUDGET, Kind.PERIOD, Kind.DELIVERY, Kind.ORDER_DATE)
_AMOUNTS = (*COSTS, *SPEND_LIMITS)
_YEARS = range(2015, 2050)
_IN_ONE_CELL = re.compile(r"([^:=]+)[:=](.+)")
# A merged label may push its value this many columns along.
_REACH = 3
# Away from the table, only a close slip is taken for a label; and only so many cells are tried.
_CLOSE_SLIP = 0.86
_MOST_SLIPS = 500


def find_outside_settings(layout: Layout, texts: Texts) -> None:
    grid, (first, last) = layout.grid, layout.span
    tries = _MOST_SLIPS
    settings = layout.setting_rows()
    for r, c, text in texts:
        within = c == layout.anchor.names if r in settings else first <= c <= last
        if r in layout.body and (within or (c in layout.notes and r == layout.anchor.header)):
            continue
        label = row_label(text) or column_label(text)
        if label and label.kind in SETTINGS:
            _setting(layout, Found(label, r, c))
        elif label:
            _check_side_input(layout, label, r, c)
        elif (match := _IN_ONE_CELL.fullmatch(text[:200])) and is_figure(match[2]):
            label = row_label(match[1])
            if label and label.kind in _AMOUNTS and label.kind not in layout.settings:
                raise grid.error(
                    r, c, f'"{label.kind}" and its value share a cell. Put the value in the next one.'
                )
        elif tries and is_figure(grid.at(r, c + 1)) and hint_of(text) in (None, Hint.INPUT):
            tries -= 1
            missing = [kind for kind in SETTINGS if kind not in layout.rows]
            if slip := meant(text, missing, _CLOSE_SLIP):
                raise grid.error(r, c, misspelt(text, slip))


def _check_side_input(layout: Layout, label: Label, r: int, c: int) -> None:
    """Rates in a side table are inputs, which must not be left out of the answer."""
    grid = layout.grid
    if label.kind in layout.rows or label.kind in layout.columns:
        return
    statistic = is_statistic(grid.at(r, c)) and not _heads_list_of_products(layout, r, c)
    if not statistic and (is_figure(grid.at(r, c + 1)) or is_figure(grid.at(r + 1, c))):
        line = "row" if label.kind in PRODUCT_ROWS else "column"
        raise grid.error(
            r,
            c,
            f'"{label.kind}" stands outside the table. Make it a {line} of it, or put "Memo:" in front.',
        )


def _heads_list_of_products(layout: Layout, r: int, c: int) -> bool:
    before = (layout.grid.at(r + 1, i) for i in range(c - _REACH, c))
    return any(name_of(value).casefold() in layout.product_columns for value in before)


def _suits(kind: Kind, value: Cell) -> bool:
    if kind is Kind.PERIOD:
        return period_of(value) is not None
    # Such as "200k" or "6 months": meant as the value, whether or not it can be read.
    if isinstance(value, str) and re.match(r"\W*\d", value):
        return True
    return is_figure(value) or is_dash(value) or (kind not in _AMOUNTS and is_date(value))


def _value_after(layout: Layout, found: Found) -> tuple[int, Cell]:
    """The first cell after the label, passing over a unit. A cost may stand far along, in a total column."""
    (label, r, c), (first, _) = found, layout.span
    stop = None if label.kind in COSTS and r not in layout.body else c + 1 + _REACH
    if r in layout.body and c < first:
        stop = min(c + 1 + _REACH, first)
    cells = list(islice(layout.grid.filled(r, c + 1, stop), 2))
    if len(cells) == 2 and label.kind in _AMOUNTS and is_words(cells[0][1]):
        after_unit = is_unit(fold(as_text(cells[0][1]))) and is_figure(cells[1][1])
        return cells[after_unit]
    return cells[0] if cells else (c + 1, None)


def _has_value_nearby(layout: Layout, found: Found) -> bool:
    """Whether a number stands under the label, or before it with no label of its own."""
    at, (label, r, c) = layout.grid.at, found
    before = label.kind in COSTS and r not in layout.body and is_figure(at(r, c - 1)) and at(r, c - 2) is None
    return before or is_figure(at(r + 1, c))


def _repeats(kind: Kind, value: Cell, given: Cell) -> bool:
    """An income statement may show the same cost again, with a minus sign."""
    return value == given or (kind in COSTS and abs(rough_number(value)) == rough_number(given) > 0)


def _setting(layout: Layout, found: Found) -> None:
    grid, (label, r, c) = layout.grid, found
    kind = label.kind
    column, value = _value_after(layout, found)
    given = layout.settings.get(kind)
    single = _suits(kind, value) and not (kind in _AMOUNTS and is_figure(grid.at(r, column + 1)))
    if single and kind is Kind.BUDGET and r < layout.anchor.header and rough_number(value) in _YEARS:
        raise grid.error(
            r,
            column,
            f'{quoted(value)} could be the Budget, or its year. Make "Budget" a row of the table; or, if '
            'this is a title, put "Memo:" in front of it.',
        )
    if single and not (given and _repeats(kind, value, grid.at(*given))):
        if not given:
            layout.rows.pop(kind, None)
        layout.add(layout.rows, found)
        layout.settings[kind] = (r, column)
    elif given or (value is None and not _has_value_nearby(layout, found)):
        return
    elif kind in _EVERYDAY or (r in layout.body and c in layout.notes):
        layout.pass_over(f"Cell {grid.address(r, c)}", grid.at(r, c), "it has no one value in the next cell")
    elif is_words(value) and not is_figure(grid.at(r + 1, c)):
        layout.add(layout.rows, found)
        layout.settings[kind] = (r, column)  # Reading the value gives the message.
    else:
        raise grid.error(
            r,
            c,
            f"{quoted(grid.at(r, c))} needs one value, in the next cell on its right. "
            'Put it there; or, if it is no part of the model, put "Memo:" in front of the label.',
        )


def list_outside_numbers(layout: Layout) -> None:
    grid, (first, last) = layout.grid, layout.span
    top, bottom, read = min(layout.body), max(layout.body), set(layout.settings.values())
    settings = layout.setting_rows()
    areas: dict[str, list[Place]] = {}
    for r in grid.rows:
        whole = r in settings or r in layout.headers or r not in layout.body
        for c, value in grid.filled(r) if whole else (*grid.filled(r, 0, first), *grid.filled(r, last + 1)):
            listed = r in layout.body and c in layout.notes
            named = r in layout.headers and layout.product_columns.get(name_of(value)) == c
            if is_figure(value) and (r, c) not in read and not listed and not named:
                side = "left of" if c < first else "right of" if c > last else "inside"
                where = "above" if r < top else "below" if r > bottom else side
                low, high = areas.get(where, [(r, c)] * 2)
                areas[where] = [(low[0], min(low[1], c)), (r, max(high[1], c))]
    for where, (low, high) in areas.items():
        what = "number" if low == high else "numbers"
        verb = "was" if low == high else "were"
        layout.passed_over.append(
            f"The {what} in {grid.area(low, high)}, {where} the table, {verb} passed over."
        )
