"""Rows that carry a label: a value for each product, the start of a block, or a setting."""

from intheblack_excel.reading.cells import Cell, CellError, quoted
from intheblack_excel.reading.dates import is_date
from intheblack_excel.reading.labels import Label, is_margin, period_of, repeated, row_label
from intheblack_excel.reading.layout import Found, Layout, adds_up
from intheblack_excel.reading.numbers import is_figure, rough_number, written_number
from intheblack_excel.reading.vocabulary import SETTINGS, Kind


def _says_something(value: Cell) -> bool:
    """Whether it is a number other than the 0 that some programs put in every empty cell."""
    if isinstance(value, str) and (written := written_number(value)):
        return bool(written.point or written.comma)
    return is_figure(value) and value != 0


def check_strays(layout: Layout, r: int, columns: set[int]) -> None:
    first, last = layout.span
    for c in sorted(columns):
        value = layout.grid.at(r, c)
        if first <= c <= last and _says_something(value):
            raise layout.grid.error(
                r,
                c,
                f"{quoted(value)} stands under no product. Move it or clear it. If this row is a "
                "resource, give it a name that is not a label.",
            )


def check_only_products(layout: Layout, r: int) -> None:
    grid, available = layout.grid, layout.anchor.available
    strays = {found.column for found in layout.columns.values()} | layout.gaps
    total = grid.at(r, available)
    if layout.has_limit_type(r) and total is not None:
        raise grid.error(r, available, "This row looks like a resource. Give it a name that is not a label.")
    may_be_total = _says_something(total) and not isinstance(total, CellError)
    if may_be_total and adds_up(total, (grid.at(r, c) for c in layout.products)):
        strays.remove(available)
        layout.pass_over(f"Cell {grid.address(r, available)}", total, "it is the total of its row")
    check_strays(layout, r, strays)


def check_rival_profit(layout: Layout, r: int) -> None:
    """A row called Profit gives way to a clearer label, but not to one as vague, or to a ratio."""
    at, anchor = layout.grid.at, layout.anchor
    if not all(is_figure(at(r, c)) for c in layout.products):
        return
    name = at(anchor.profit, anchor.names)
    fractions = all(abs(rough_number(at(anchor.profit, c))) < 1 for c in layout.products)
    if ((label := row_label(name)) and label.weak) or (fractions and is_margin(name)):
        first, second = sorted((r, anchor.profit))
        raise layout.grid.error(
            second, anchor.names, repeated(Kind.UNIT_PROFIT, layout.grid.address(first, anchor.names))
        )


def add_product_row(layout: Layout, r: int, label: Label) -> None:
    layout.add(layout.rows, Found(label, r, layout.anchor.names))
    check_only_products(layout, r)


def add_block(layout: Layout, r: int, label: Label, names_products: bool) -> None:
    if not names_products and any(_says_something(value) for _, value in layout.values(r)):
        raise layout.grid.error(
            r,
            layout.anchor.names,
            f'"{label.kind}" heads a block, so its own row must hold no numbers. Put the rates in the rows '
            "below it, named after resources; or make it a column, with one rate for each resource.",
        )
    layout.add(layout.rows, Found(label, r, layout.anchor.names))
    layout.blocks[label.kind] = []


def add_setting(layout: Layout, r: int, label: Label) -> None:
    grid, names = layout.grid, layout.anchor.names
    # Another setting may follow in the same row; it is found among the cells around the table.
    others = (c for c, value in grid.filled(r, names + 1) if (it := row_label(value)) and it.kind in SETTINGS)
    end = min(next(others, layout.span[1] + 1), layout.span[1] + 1)
    # A units column may come between the label and its value, and a remark may follow the value.
    cells = sorted(((c, value) for c, value in layout.values(r) if c < end), key=lambda cell: cell[0] < names)
    if not cells:
        cells = [
            (c, value)
            for c, value in grid.filled(r, names + 1, end)
            if is_figure(value) or is_date(value) or (label.kind is Kind.PERIOD and period_of(value))
        ]
    if not cells and is_figure(grid.at(r + 1, names)) and grid.at(r + 1, layout.anchor.available) is None:
        raise grid.error(
            r, names, f'"{label.kind}" needs its value in the next cell on its right. Put it there.'
        )
    for c, value in cells[1:]:
        if _says_something(value):
            problem = f'"{label.kind}" takes one value, and {quoted(value)} is a second. Keep just one.'
            raise layout.grid.error(r, c, problem)
    layout.add(layout.rows, Found(label, r, names))
    if cells:
        layout.settings[label.kind] = (r, cells[0][0])
