"""Which rows are resources, which are labelled, and where the table gives way to notes and results."""

from difflib import get_close_matches
from itertools import takewhile

from intheblack_excel.errors import InputError
from intheblack_excel.reading.cells import Cell, CellError, as_text, error_problem, quoted
from intheblack_excel.reading.labelled_rows import (
    add_block,
    add_product_row,
    add_setting,
    check_only_products,
    check_rival_profit,
    check_strays,
)
from intheblack_excel.reading.labels import (
    ASIDES,
    LOOSELY,
    SURE_ASIDES,
    Hint,
    Label,
    column_label,
    hint_of,
    is_statistic,
    meant,
    misspelt,
    name_of,
    row_label,
)
from intheblack_excel.reading.layout import IF_A_MEMO, Layout, total_problem
from intheblack_excel.reading.numbers import is_figure, is_words
from intheblack_excel.reading.row_shapes import (
    builds_profit,
    check_order,
    is_lone_figure,
    is_mistyped,
    is_total,
    itemises,
    product_figures,
    repeats_header,
)
from intheblack_excel.reading.vocabulary import BLOCKS, COSTS, PRODUCT_ROWS, SETTINGS, SPEND_LIMITS, Kind

_OPTIONAL = (*PRODUCT_ROWS[1:], *BLOCKS, *SETTINGS)
_LIKE_A_NAME = 0.8
_ROWS_EXAMINED = 500


class _Rows:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.grid, self.anchor = layout, layout.grid, layout.anchor
        self.resource_names: set[str] = set()
        self.block: Kind | None = None
        self.heading: int | None = None
        self.since_read = 0
        self.items = range(0)
        # An empty row has come since the last row that was read.
        self.apart = False
        # In a block with headings of its own, and anywhere under a heading such as Results.
        self.foreign = self.results = False

    def run(self) -> None:
        grid, anchor, layout = self.grid, self.anchor, self.layout
        previous = max(anchor.header, *layout.products.values())
        first, last = layout.span
        layout.headers.update((anchor.header, previous))
        layout.body.update(layout.headers)
        for r in grid.rows:
            if r > previous and any(c not in layout.notes for c, _ in grid.filled(r, first, last + 1)):
                if r > previous + 1:
                    self.apart, self.foreign = True, False
                previous, name = r, grid.at(r, anchor.names)
                # Far down a long list, only a label can still matter.
                self.since_read += 1
                if self.since_read <= _ROWS_EXAMINED or self._inside(r) or row_label(name):
                    self._row(r, name)
        for r in takewhile(lambda r: r < anchor.header, grid.rows):
            label = row_label(grid.at(r, anchor.names))
            optional = label is not None and label.kind in PRODUCT_ROWS[1:]
            if label and optional and product_figures(layout, r) and not self._is_loose(r, label.kind):
                # Above the table, the row may stand under product names of its own.
                for heading in range(max(1, r - len(PRODUCT_ROWS)), r):
                    check_order(layout, heading)
                add_product_row(layout, r, label)
                layout.body.add(r)
        if not layout.resources:
            raise grid.error(
                anchor.header + 1,
                anchor.available,
                'The table has no resources. Give each a row, with its name and what is "Available".',
            )

    def _error(self, r: int, problem: str) -> InputError:
        return self.grid.error(r, self.anchor.names, problem)

    def _inside(self, r: int) -> bool:
        """Whether the row is bound to be part of the table."""
        if r <= self.anchor.profit or not self.layout.resources:
            return True
        if self.foreign or self.results:
            return False
        return not self.apart or self._follows_resource()

    def _follows_resource(self) -> bool:
        return not self.layout.resources or self.layout.resources[-1] == max(self.layout.body)

    def _take(self, r: int) -> None:
        self.layout.body.add(r)
        self.apart, self.since_read = False, 0

    def _row(self, r: int, name: Cell) -> None:
        available = self.grid.at(r, self.anchor.available)
        label = row_label(name)
        if label and label.kind in COSTS and r not in self.items:
            self.items = itemises(self.layout, r, label.kind)
        if r in self.items:
            self.layout.pass_over(f"Row {r}", name, f"it leads up to the total in row {self.items.stop}")
            return self._take(r)
        other_profit = label is not None and label.kind is Kind.UNIT_PROFIT and r != self.anchor.profit
        if label and other_profit and (label.weak or label.percent):
            if label.percent or available is None or r > self.anchor.profit:
                if not label.percent and self._inside(r):
                    check_rival_profit(self.layout, r)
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
        if is_figure(available) or (
            available is not None and self._inside(r) and is_mistyped(self.layout, r)
        ):
            return self._resource(r, name)
        return self._unknown(r, name)

    def _is_rates(self, r: int, block: Kind, label: Label | None) -> bool:
        """Whether the row is named, or nearly named, after a resource."""
        at, names = self.grid.at, self.anchor.names
        name = name_of(at(r, names)).casefold()
        if not label:
            return name in self.resource_names or (
                product_figures(self.layout, r)
                and bool(get_close_matches(name, self.resource_names, 1, _LIKE_A_NAME))
            )
        # Where a resource is called Budget, the setting has one value and the rates have one a product.
        given = any(name_of(at(i, names)).casefold() == name for i in self.layout.blocks[block])
        full = len(self.layout.values(r)) >= min(2, len(self.layout.products))
        return name in self.resource_names and full and not given

    def _is_resource_after_all(self, r: int, label: Label) -> bool:
        """A resource may be called Budget, Capacity limit or Delivery."""
        layout = self.layout
        if label.kind not in (*SPEND_LIMITS, Kind.DELIVERY) or not self._inside(r):
            return False
        among_them = r < self.anchor.profit or self._follows_resource() or layout.has_limit_type(r)
        return among_them and is_figure(self.grid.at(r, self.anchor.available)) and product_figures(layout, r)

    def _is_header(self, r: int, name: Cell) -> bool:
        """Take note of a row of headings, whether it repeats the table's or starts another block."""
        values, available = self.layout.values(r), self.grid.at(r, self.anchor.available)
        if not values or repeats_header(self.layout, r):
            self._heading(r, name)
            if values and available is not None:
                self._take(r)  # The whole header again: the table goes on.
                self.layout.headers.add(r)
            return True
        if r < self.anchor.profit or not all(is_words(value) for _, value in values):
            return False
        if meant(name, _OPTIONAL) or (not self.apart and hint_of(name) is Hint.INPUT):
            return False
        self._heading(r, name)
        # Joined to the table, words under the products alone may just describe them.
        self.foreign = self.apart or any(
            c not in self.layout.products or hint_of(value) for c, value in values
        )
        return True

    def _heading(self, r: int, name: Cell) -> None:
        self.heading = r
        if isinstance(name, CellError) and r < self.anchor.profit:
            raise self._error(r, error_problem(name, "The name"))
        is_title = hint_of(name) is Hint.RESULT and not as_text(name).endswith(".")
        if r > self.anchor.profit and self.layout.resources and is_title:
            self.results, self.block = True, None
        elif r < self.anchor.profit and name is not None:
            self.layout.pass_over(f"Row {r}", name, "it holds no numbers")

    def _pass_over(self, r: int, name: Cell, why: str = "it is neither a resource nor a known label") -> None:
        if self._inside(r):
            self.layout.body.add(r)
            self.layout.pass_over(f"Row {r}", name, why)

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
            over_available = column_label(self.grid.at(self.heading or r, self.anchor.available))
            is_new = name_of(name).casefold() not in self.resource_names and hint is not Hint.MARKED
            if is_new and (over_available or layout.has_limit_type(r)):
                raise self._stands_apart(r, name)
            return None
        if not self._inside(r) and (hint in ASIDES or not product_figures(layout, r)):
            return self._unknown(r, name)
        if hint is Hint.MARKED:
            return self._pass_over(r, name)
        if hint is Hint.NOTES and not as_text(name).casefold().startswith("unit"):
            raise self._error(r, f"{quoted(name)} could be a resource or a note. Rename it; {IF_A_MEMO}.")
        if hint is Hint.TOTAL or (hint is Hint.PART_TOTAL and is_total(layout, r)):
            raise self._error(r, total_problem(name, "row", "resource"))
        if r > self.anchor.profit and not self._follows_resource():
            if not row_label(name) and (label := meant(name, _OPTIONAL)):
                raise self._error(r, misspelt(name, label))
            if self.apart or hint in (Hint.RESULT, Hint.MEMO) or not product_figures(layout, r):
                raise self._stands_apart(r, name)
            layout.assumptions.append(
                f"{quoted(name)} in row {r} has an amount Available, so it is a resource."
            )
        if layout.gaps:
            check_strays(layout, r, layout.gaps)
        layout.resources.append(r)
        layout.check_size(r, self.anchor.names)
        self.resource_names.add(name_of(name).casefold())
        self.block = None
        return self._take(r)

    def _stands_apart(self, r: int, name: Cell) -> InputError:
        return self._error(
            r,
            f"{quoted(name)} has a number under Available, but stands apart from the resources. "
            f"If it is a resource, move it next to them; {IF_A_MEMO}.",
        )

    def _unknown(self, r: int, name: Cell) -> None:
        """A named row that has no label, and nothing under Available."""
        hint, values = hint_of(name), self.layout.values(r)
        if hint not in SURE_ASIDES and (label := meant(name, _OPTIONAL)):
            raise self._error(r, misspelt(name, label))
        if self.foreign or self.results:
            return
        if self.heading and name_of(name).casefold() in self.resource_names:
            title = self.grid.at(self.heading, self.anchor.names)
            if (label := meant(title, BLOCKS)) or hint_of(title) is Hint.INPUT:
                raise self._error(self.heading, misspelt(title, label or BLOCKS[0]))
        # Among the resources, "Concrete mix" or "Total hours" is likelier one of them than a remark.
        aside = hint in (ASIDES if r > self.anchor.profit else SURE_ASIDES)
        if hint is Hint.MARKED or (aside and not self.layout.has_limit_type(r)):
            self._pass_over(r, name)
        elif self.block and not self.apart:
            self._rates(r, self.block)
        elif r < self.anchor.profit and not any(is_figure(value) for _, value in values):
            self._pass_over(r, name)
        elif not self.layout.has_limit_type(r) and builds_profit(self.layout, r):
            self._pass_over(r, name, "it is part of the working that gives the Unit profit")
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
                f'"{self._example(r, name)}", or fill in Available; '
                f"{IF_A_MEMO}.",
            )

    def _example(self, r: int, name: Cell) -> str:
        """A label that suits the shape of the row."""
        if len(self.layout.values(r)) > 1:
            return meant(name, (*PRODUCT_ROWS[1:], *BLOCKS), LOOSELY) or Kind.MAXIMUM
        return meant(name, _OPTIONAL, LOOSELY) or Kind.FIXED_COST

    def _labelled(self, r: int, label: Label) -> None:
        layout, kind = self.layout, label.kind
        self.block = None
        apart = self.foreign or self.results
        if apart and (kind in SETTINGS or kind in layout.rows):
            return  # Settings are sought outside the table too.
        if self.results and is_statistic(self.grid.at(r, self.anchor.names)):
            return
        if self.heading and self.heading > max(layout.body) and kind not in SETTINGS:
            check_order(layout, self.heading)
        if (self.foreign and not self._under_one_heading(r)) or self._under_other_figures(r, kind):
            if product_figures(layout, r) or kind in BLOCKS:
                problem = (
                    f'"{kind}" stands in a block apart from the table. Move it into the table; {IF_A_MEMO}.'
                )
                raise self._error(r, problem)
            return
        if kind in PRODUCT_ROWS and not self._inside(r) and self._is_loose(r, kind):
            return
        if kind in PRODUCT_ROWS:
            add_product_row(layout, r, label)
        elif kind in BLOCKS:
            add_block(layout, r, label, names_products=repeats_header(layout, r))
            self.block = kind
        else:
            add_setting(layout, r, label)
        self._take(r)

    def _under_other_figures(self, r: int, kind: Kind) -> bool:
        """Whether numbers that are not the products' names, such as years, head the row."""
        layout = self.layout
        if kind not in PRODUCT_ROWS or r - 1 in layout.body or self.grid.at(r - 1, self.anchor.names):
            return False
        return any(
            is_figure(value) and layout.product_columns.get(name_of(value)) != c
            for c, value in layout.values(r - 1)
        )

    def _under_one_heading(self, r: int) -> bool:
        return len(self.layout.values(self.heading or r)) < 2

    def _is_loose(self, r: int, kind: Kind) -> bool:
        """Whether a synonym away from the table, as in "Margin, 12%", means something else."""
        name = self.grid.at(r, self.anchor.names)
        if as_text(name).casefold().startswith(kind.casefold()) or r == self.anchor.profit:
            return False
        if kind not in self.layout.rows and is_lone_figure(self.layout, r):
            raise self._error(
                r,
                f"{quoted(name)} stands apart from the table, but could be the first product's {kind}. "
                f'If it is, label it "{kind}"; {IF_A_MEMO}.',
            )
        return kind in self.layout.rows

    def _rates(self, r: int, kind: Kind) -> None:
        check_only_products(self.layout, r)
        self.layout.blocks[kind].append(r)
        self._take(r)


def find_rows(layout: Layout) -> None:
    _Rows(layout).run()
