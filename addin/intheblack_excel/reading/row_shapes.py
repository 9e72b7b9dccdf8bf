"""What a single row looks like, judged by its cells."""

from intheblack_excel.reading.cells import Cell
from intheblack_excel.reading.labels import NOT_INPUT, column_label, hint_of, name_of, row_label
from intheblack_excel.reading.layout import Layout, adds_up
from intheblack_excel.reading.numbers import is_dash, is_figure, is_words, rough_number
from intheblack_excel.reading.vocabulary import Kind

# A subtotal adds up at most so many of the rows above it.
_SUBTOTAL_ROWS = 20
# And so many rows may lead up to a unit profit, or to the total of a cost.
_COSTING_ROWS = 30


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


def builds_profit(layout: Layout, r: int) -> bool:
    """Whether the row is a price, or one of the costs that bring it down to the Unit profit below."""
    at, anchor = layout.grid.at, layout.anchor
    above = range(max(anchor.header, *layout.resources, anchor.profit - _COSTING_ROWS) + 1, anchor.profit)
    if r not in above or any(at(i, anchor.available) is not None for i in above):
        return False
    rows = [i for i in above if product_figures(layout, i)]
    # The last row before the profit may be the subtotal of the costs.
    return any(
        len(costs) > 0
        and all(
            adds_up(at(price, c), (at(anchor.profit, c), *(abs(rough_number(at(i, c))) for i in costs)))
            for c in layout.products
        )
        for n, price in enumerate(rows)
        if price <= r
        for costs in (rows[n + 1 :], rows[n + 1 : -1])
    )


def itemises(layout: Layout, r: int, kind: Kind) -> range:
    """The rows from a bare heading such as Fixed costs down to the total that bears the same label."""
    amounts: list[Cell] = []
    for i in range(r + 1, r + _COSTING_ROWS) if not layout.values(r) else ():
        values, label = layout.values(i), row_label(layout.grid.at(i, layout.anchor.names))
        if len(values) != 1:
            break
        if label and label.kind is kind and adds_up(values[0][1], amounts):
            return range(r, i)
        amounts.append(values[0][1])
    return range(0)


def _named_products(layout: Layout, r: int) -> dict[int, int]:
    """If the row holds product names, the column that each has in the header."""
    homes = layout.product_columns
    named = {c: name_of(value).casefold() for c, value in layout.values(r) if c in layout.products}
    return {c: homes[name] for c, name in named.items()} if homes.keys() >= set(named.values()) else {}


def check_order(layout: Layout, heading: int) -> None:
    if any(is_words(value) for _, value in layout.values(heading)):
        for c, home in _named_products(layout, heading).items():
            if c != home:
                problem = (
                    "The products here are not in the order of the header row. Use one order throughout."
                )
                raise layout.grid.error(heading, c, problem)


def repeats_header(layout: Layout, r: int) -> bool:
    """Whether the row names the products again. Among the inputs, it must keep their order."""
    at, anchor, values = layout.grid.at, layout.anchor, layout.values(r)
    if not any(is_words(value) for _, value in values) or not (named := _named_products(layout, r)):
        return False
    if r < anchor.profit or any(row_label(at(i, anchor.names)) for i in (r, r + 1)):
        check_order(layout, r)
    others = ((c, value) for c, value in values if c not in layout.products)
    return all(c == home for c, home in named.items()) and all(
        column_label(value) == column_label(at(anchor.header, c)) for c, value in others
    )
