"""What a single row looks like, judged by its cells."""

from intheblack_excel.reading.labels import NOT_INPUT, column_label, hint_of, name_of, row_label
from intheblack_excel.reading.layout import Layout, adds_up
from intheblack_excel.reading.numbers import is_dash, is_figure, is_words

# A subtotal adds up at most so many of the rows above it.
_SUBTOTAL_ROWS = 20


def product_figures(layout: Layout, r: int) -> bool:
    """Whether any product has a number in the row."""
    return any(is_figure(layout.grid.at(r, c)) for c in layout.products)


def is_lone_figure(layout: Layout, r: int) -> bool:
    """Whether the row is a label and one number, which need not be meant for the first product."""
    return len(layout.products) > 1 and [c for c, _ in layout.values(r)] == [layout.anchor.names + 1]


def is_mistyped(layout: Layout, r: int) -> bool:
    """Whether words under Available belong to a resource, and not to a remark."""
    at, anchor = layout.grid.at, layout.anchor
    if is_dash(at(r, anchor.available)) or product_figures(layout, r):
        return True
    return r < anchor.profit and hint_of(at(r, anchor.names)) not in NOT_INPUT


def is_total(layout: Layout, r: int) -> bool:
    at, above = layout.grid.at, layout.resources
    columns = (layout.anchor.available, *layout.products)
    starts = {0, *range(max(0, len(above) - _SUBTOTAL_ROWS), len(above))}
    return any(
        all(adds_up(at(r, c), (at(i, c) for i in above[start:])) for c in columns)
        for start in starts
        if len(above) - start > 1
    )


def repeats_header(layout: Layout, r: int) -> bool:
    """Whether the row names the products again. It is an error to name them in another order."""
    at, anchor, values = layout.grid.at, layout.anchor, layout.values(r)
    if not any(is_words(value) for _, value in values):
        return False
    homes = layout.product_columns
    named = {c: homes.get(name_of(value).casefold()) for c, value in values if c in layout.products}
    if not named or None in named.values():
        return False
    moved = [c for c, home in named.items() if home != c]
    if moved and (r < anchor.profit or any(row_label(at(i, anchor.names)) for i in (r, r + 1))):
        problem = "The products here are not in the order of the header row. Use one order throughout."
        raise layout.grid.error(r, moved[0], problem)
    others = ((c, value) for c, value in values if c not in layout.products)
    return not moved and all(column_label(value) == column_label(at(anchor.header, c)) for c, value in others)
