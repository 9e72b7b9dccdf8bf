"""Rows that carry a label: a value for each product, the start of a block, or a setting."""

from intheblack_excel.reading.cells import Cell, CellError, quoted
from intheblack_excel.reading.dates import is_date
from intheblack_excel.reading.labels import Label, period_of
from intheblack_excel.reading.layout import Found, Layout, adds_up
from intheblack_excel.reading.numbers import is_figure, written_number
from intheblack_excel.reading.vocabulary import Kind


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
    names = layout.anchor.names
    # A units column may come between the label and its value, and a remark may follow the value.
    cells = sorted(layout.values(r), key=lambda cell: cell[0] < names)
    beside = layout.grid.at(r, names + 1)
    suits = is_figure(beside) or is_date(beside) or (label.kind is Kind.PERIOD and period_of(beside))
    if suits and not cells:
        cells = [(names + 1, beside)]
    for c, value in cells[1:]:
        if _says_something(value):
            problem = f'"{label.kind}" takes one value, and {quoted(value)} is a second. Keep just one.'
            raise layout.grid.error(r, c, problem)
    layout.add(layout.rows, Found(label, r, names))
    if cells:
        layout.settings[label.kind] = (r, cells[0][0])
