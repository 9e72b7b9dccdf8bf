"""Which rows are resources, which are labelled, and where the table gives way to notes and results."""

from difflib import get_close_matches

from intheblack_excel.errors import InputError
from intheblack_excel.reading.cells import Cell, CellError, as_text, error_problem, quoted
from intheblack_excel.reading.labelled_rows import (
    add_block,
    add_product_row,
    add_setting,
    check_only_products,
    check_strays,
)
from intheblack_excel.reading.labels import (
    Hint,
    Label,
    column_label,
    hint_of,
    meant,
    misspelt,
    name_of,
    row_label,
)
from intheblack_excel.reading.layout import IF_A_MEMO, Layout, adds_up, total_problem
from intheblack_excel.reading.numbers import is_dash, is_figure, is_words
from intheblack_excel.reading.vocabulary import BLOCKS, PRODUCT_ROWS, SETTINGS, SPEND_LIMITS, Kind

ROW_LABELS = (*PRODUCT_ROWS, *BLOCKS, *SETTINGS)
_ASIDES = (Hint.NOTES, Hint.CODE, Hint.TOTAL, Hint.PART_TOTAL, Hint.RESULT, Hint.MEMO)
_LIKE_A_NAME = 0.8


class _Rows:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.grid, self.anchor = layout, layout.grid, layout.anchor
        self.first, self.last = layout.span
        self.product_names = {name_of(self.grid.at(r, c)).casefold(): c for c, r in layout.products.items()}
        self.resource_names: set[str] = set()
        self.block: Kind | None = None
        self.heading: int | None = None
        # An empty row has come since the last row that was read.
        self.apart = False
        # In a block with headings of its own, and anywhere under a heading such as Results.
        self.foreign = self.results = False

    def run(self) -> None:
        grid, anchor, layout = self.grid, self.anchor, self.layout
        previous = max(anchor.header, *layout.products.values())
        layout.body.update((anchor.header, previous))
        for r in grid.rows:
            if r < anchor.header:
                label = row_label(grid.at(r, anchor.names))
                if label and label.kind in PRODUCT_ROWS[1:] and self._has_figures(r):
                    add_product_row(layout, r, label)
                    layout.body.add(r)
            elif r > previous and any(
                c not in layout.notes for c, _ in grid.filled(r, self.first, self.last + 1)
            ):
                if r > previous + 1:
                    self.apart, self.foreign = True, False
                previous = r
                self._row(r, grid.at(r, anchor.names))
        if not layout.resources:
            raise grid.error(
                anchor.header + 1,
                anchor.available,
                'The table has no resources. Give each a row, with its name and what is "Available".',
            )

    def _error(self, r: int, problem: str) -> InputError:
        return self.grid.error(r, self.anchor.names, problem)

    def _has_figures(self, r: int) -> bool:
        return any(is_figure(self.grid.at(r, c)) for c in self.layout.products)

    def _inside(self, r: int) -> bool:
        """Whether the row is bound to be part of the table."""
        resources = self.layout.resources
        if r <= self.anchor.profit or not resources:
            return True
        if self.foreign or self.results:
            return False
        return not self.apart or resources[-1] == max(self.layout.body)

    def _take(self, r: int) -> None:
        self.layout.body.add(r)
        self.apart = False

    def _row(self, r: int, name: Cell) -> None:
        available = self.grid.at(r, self.anchor.available)
        label = row_label(name)
        if (
            label
            and label.kind is Kind.UNIT_PROFIT
            and (label.weak or label.percent)
            and r != self.anchor.profit
        ):
            if label.percent or available is None or r > self.anchor.profit:
                return self._pass_over(r, name)
            label = None
        if self.block and available is None and self._is_rates(r, self.block, label):
            return self._rates(r, self.block)
        if label and not self._is_resource_after_all(r, label):
            return self._labelled(r, label)
        if not is_figure(available) and self._is_header(r, name):
            return None
        if name is None or isinstance(name, CellError):
            return self._nameless(r, name)
        if is_figure(available) or (available is not None and self._inside(r) and self._is_mistyped(r)):
            return self._resource(r, name)
        return self._unknown(r, name)

    def _is_rates(self, r: int, block: Kind, label: Label | None) -> bool:
        """Whether the row is named, or nearly named, after a resource."""
        at, names = self.grid.at, self.anchor.names
        name = name_of(at(r, names)).casefold()
        if not label:
            return name in self.resource_names or (
                self._has_figures(r) and bool(get_close_matches(name, self.resource_names, 1, _LIKE_A_NAME))
            )
        # Where a resource is called Budget, the setting has one value and the rates have one a product.
        given = any(name_of(at(i, names)).casefold() == name for i in self.layout.blocks[block])
        full = len(self.layout.values(r)) >= min(2, len(self.layout.products))
        return name in self.resource_names and full and not given

    def _is_mistyped(self, r: int) -> bool:
        """Whether words under Available belong to a resource, and not to a remark."""
        if is_dash(self.grid.at(r, self.anchor.available)) or self._has_figures(r):
            return True
        return r < self.anchor.profit and hint_of(self.grid.at(r, self.anchor.names)) is not Hint.NOTES

    def _is_resource_after_all(self, r: int, label: Label) -> bool:
        """A resource may be called Budget, Capacity limit or Delivery."""
        if label.kind not in (*SPEND_LIMITS, Kind.DELIVERY) or not self._inside(r):
            return False
        return is_figure(self.grid.at(r, self.anchor.available)) and self._has_figures(r)

    def _is_header(self, r: int, name: Cell) -> bool:
        """Take note of a row of headings, whether it repeats the table's or starts another block."""
        values = self.layout.values(r)
        if not values or self._repeats_header(r, values):
            if not values or name is not None:
                self._heading(r, name)
            return True
        if r < self.anchor.profit or not all(is_words(value) for _, value in values):
            return False
        if meant(name, ROW_LABELS) or (not self.apart and hint_of(name) is Hint.INPUT):
            return False
        self._heading(r, name)
        self.foreign = self.apart or len(values) > 1
        return True

    def _repeats_header(self, r: int, values: list[tuple[int, Cell]]) -> bool:
        products = self.layout.products
        named = {c: self.product_names.get(name_of(value).casefold()) for c, value in values if c in products}
        if not named or None in named.values() or not any(is_words(value) for _, value in values):
            return False
        for c, home in named.items():
            if home != c and (r < self.anchor.profit or row_label(self.grid.at(r + 1, self.anchor.names))):
                raise self.grid.error(
                    r,
                    c,
                    "The products here are not in the order of the header row. Use one order throughout.",
                )
        at = self.grid.at
        others = ((c, value) for c, value in values if c not in products)
        return all(c == home for c, home in named.items()) and all(
            column_label(value) == column_label(at(self.anchor.header, c)) for c, value in others
        )

    def _heading(self, r: int, name: Cell) -> None:
        self.heading = r
        if isinstance(name, CellError) and r < self.anchor.profit:
            raise self._error(r, error_problem(name, "The name"))
        if r > self.anchor.profit and self.layout.resources and hint_of(name) is Hint.RESULT:
            self.results, self.block = True, None
        elif r < self.anchor.profit and name is not None:
            self.layout.pass_over(f"Row {r}", name, "it holds no numbers")

    def _pass_over(self, r: int, name: Cell) -> None:
        if self._inside(r):
            self.layout.body.add(r)
            self.layout.pass_over(f"Row {r}", name, "it is neither a resource nor a known label")

    def _nameless(self, r: int, name: Cell) -> None:
        figures = [c for c, value in self.layout.values(r) if is_figure(value)]
        if not figures or not self._inside(r):
            return
        if isinstance(name, CellError):
            raise self._error(r, error_problem(name, "The name"))
        if not row_label(self.grid.at(r, figures[0] - 1)):
            raise self._error(r, 'This row holds numbers but has no name. Name it, or call it "Memo".')

    def _resource(self, r: int, name: Cell) -> None:
        layout, hint = self.layout, hint_of(name)
        if self.foreign or self.results:
            return None
        if not self._inside(r) and (hint in _ASIDES or not self._has_figures(r)):
            return self._unknown(r, name)
        if hint is Hint.NOTES and as_text(name).casefold().startswith(("memo", "note")):
            return self._pass_over(r, name)
        if hint is Hint.TOTAL or (hint is Hint.PART_TOTAL and self._is_total(r)):
            raise self._error(r, total_problem(name, "row", "resource"))
        if r > self.anchor.profit and layout.resources and layout.resources[-1] != max(layout.body):
            if label := meant(name, ROW_LABELS):
                raise self._error(r, misspelt(name, label))
            if self.apart or hint in (Hint.RESULT, Hint.MEMO) or not self._has_figures(r):
                raise self._error(
                    r,
                    f"{quoted(name)} has a number under Available, but stands apart from the resources. "
                    f"If it is a resource, move it next to them; {IF_A_MEMO}.",
                )
            layout.assumptions.append(
                f"{quoted(name)} in row {r} has an amount Available, so it is a resource."
            )
        if layout.gaps:
            check_strays(layout, r, layout.gaps)
        layout.resources.append(r)
        self.resource_names.add(name_of(name).casefold())
        self.block = None
        return self._take(r)

    def _is_total(self, r: int) -> bool:
        at, above = self.grid.at, self.layout.resources
        columns = (self.anchor.available, *self.layout.products)
        # A subtotal adds up only the last few rows.
        starts = {0, *range(max(0, len(above) - 20), len(above))}
        return any(
            all(adds_up(at(r, c), (at(i, c) for i in above[start:])) for c in columns)
            for start in starts
            if len(above) - start > 1
        )

    def _unknown(self, r: int, name: Cell) -> None:
        """A named row that has no label, and nothing under Available."""
        hint, values = hint_of(name), self.layout.values(r)
        if hint is not Hint.NOTES and (label := meant(name, ROW_LABELS)):
            raise self._error(r, misspelt(name, label))
        if self.foreign or self.results:
            return
        if self.heading and name_of(name).casefold() in self.resource_names:
            title = self.grid.at(self.heading, self.anchor.names)
            if (label := meant(title, BLOCKS)) or hint_of(title) is Hint.INPUT:
                raise self._error(self.heading, misspelt(title, label or BLOCKS[0]))
        if hint in _ASIDES and not self.layout.has_limit_type(r):
            self._pass_over(r, name)
        elif self.block and not self.apart:
            self._rates(r, self.block)
        elif r < self.anchor.profit and not any(is_figure(value) for _, value in values):
            self._pass_over(r, name)
        elif r < self.anchor.profit or self.layout.has_limit_type(r):
            raise self.grid.error(
                r,
                self.anchor.available,
                f"Available for {quoted(name)} is empty. Enter a number; {IF_A_MEMO}.",
            )
        elif self._inside(r) or hint is Hint.INPUT:
            raise self._error(
                r,
                f"{quoted(name)} is not a known label, and has no amount Available. Use a label such as "
                f'"{meant(name, ROW_LABELS[1:], 0.0) or Kind.FIXED_COST}", or fill in Available; '
                f"{IF_A_MEMO}.",
            )

    def _labelled(self, r: int, label: Label) -> None:
        layout, kind = self.layout, label.kind
        self.block = None
        if self.foreign or self.results:
            if kind in SETTINGS or kind in layout.rows:
                return  # Settings are sought outside the table too.
            if (
                kind in PRODUCT_ROWS
                and self._has_figures(r)
                and not self.layout.values(self.heading or r)[1:]
            ):
                self.foreign = False
            elif self._has_figures(r) or kind in BLOCKS:
                raise self._error(
                    r,
                    f'"{kind}" stands in a block apart from the table. Move it into the table; {IF_A_MEMO}.',
                )
            else:
                return
        if kind in PRODUCT_ROWS:
            add_product_row(layout, r, label)
        elif kind in BLOCKS:
            add_block(layout, r, label, names_products=self._repeats_header(r, layout.values(r)))
            self.block = kind
        else:
            add_setting(layout, r, label)
        self._take(r)

    def _rates(self, r: int, kind: Kind) -> None:
        check_only_products(self.layout, r)
        self.layout.blocks[kind].append(r)
        self._take(r)


def find_rows(layout: Layout) -> None:
    _Rows(layout).run()
