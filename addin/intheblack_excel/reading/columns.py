"""Which columns are products, which are labelled, and which are no part of the model."""

from enum import Enum, auto
from itertools import pairwise

from intheblack_excel.errors import InputError
from intheblack_excel.reading.cells import Cell, CellError, as_text, error_problem, quoted
from intheblack_excel.reading.labels import (
    ASIDES,
    LOOSELY,
    NOT_INPUT,
    SURE_ASIDES,
    Hint,
    Label,
    column_label,
    hint_of,
    is_identifier,
    is_recurring,
    is_working,
    limit_type_of,
    meant,
    misspelt,
    row_label,
)
from intheblack_excel.reading.layout import IF_A_MEMO, Found, Layout, adds_up, total_problem
from intheblack_excel.reading.limits import MAX_RESOURCES
from intheblack_excel.reading.numbers import is_dash, is_figure, is_words, rough_number
from intheblack_excel.reading.vocabulary import COLUMNS, PRODUCT_ROWS, SETTINGS, Kind

_UNKNOWN = "it is neither a product nor a known label"


class _Zone(Enum):
    LEFT = auto()  # before the names
    CORE = auto()  # where products are expected
    NEXT = auto()  # joined on to the right
    APART = auto()  # after an empty column
    BESIDE = auto()  # in a block with row names of its own


class _Columns:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.grid, self.anchor = layout, layout.grid, layout.anchor
        self.resources: list[int] = []
        self.product_rows = [self.anchor.profit]
        self.setting_rows: list[int] = []
        self.second_header: int | None = None
        self.other_names: int | None = None
        self._sample_rows()

    def _sample_rows(self) -> None:
        """The rows that plainly belong to the table, by which its columns are judged."""
        grid, anchor = self.grid, self.anchor
        last = anchor.header
        for r in grid.rows:
            name, available = grid.at(r, anchor.names), grid.at(r, anchor.available)
            if r == anchor.header + 1 and name is None and available is None:
                self.second_header = r
            if r <= anchor.header or name is None:
                continue
            ended = r > max(anchor.profit, last + 1) and self.resources
            if ended or len(self.resources) > MAX_RESOURCES:
                break
            last, label = r, row_label(name)
            if label and label.kind in PRODUCT_ROWS and r != anchor.profit:
                self.product_rows.append(r)
            elif label and label.kind in SETTINGS and available is None:
                self.setting_rows.append(r)
            elif r != anchor.profit and available is not None and not column_label(available):
                self.resources.append(r)

    def run(self) -> None:
        grid, anchor = self.grid, self.anchor
        width = max(len(grid.rows[r]) for r in (anchor.header, anchor.profit, *self.resources))
        if anchor.available < anchor.names and not any(grid.filled(anchor.profit, anchor.names + 1)):
            raise self._error(
                anchor.names, "The names of the rows come last. Move this column before the products."
            )
        for c in range(anchor.names - 1, -1, -1):
            if self._is_empty(c) and c < anchor.available:
                break
            self._column(c, _Zone.LEFT)
        zone = _Zone.CORE
        for c in range(anchor.names + 1, width):
            if c == anchor.available and self.layout.products:
                zone = _Zone.NEXT
            if self._is_empty(c):
                self.layout.gaps.add(c)
                if c > anchor.available and self.layout.products:
                    zone = _Zone.APART
            else:
                zone = self._column(c, zone)
        if not self.layout.products:
            raise grid.error(
                anchor.header,
                anchor.names + 1,
                'The table has no products. Give each a column, with its name and its "Unit profit".',
            )
        self._note_a_sum()
        layout, (first, last) = self.layout, self.layout.span
        known = {anchor.names, *layout.products, *(found.column for found in layout.columns.values())}
        for c in sorted(set(range(first, last)) - known - layout.notes - layout.gaps):
            self._pass_over(c, grid.at(anchor.header, c), _UNKNOWN)

    def _note_a_sum(self) -> None:
        """A total under another name cannot be told from a bundle of the other products."""
        *others, c = sorted(self.layout.products)
        at, rows = self.grid.at, (self.anchor.profit, *self.resources)
        if len(others) > 1 and all(adds_up(at(r, c), (at(r, j) for j in others)) for r in rows):
            self.layout.assumptions.append(
                f"Column {self.grid.letters(c)} is the sum of the other products, and is read as a product "
                'too. If it is a total, put "Memo:" in front of its heading.'
            )

    def _cells(self, rows: list[int], c: int) -> list[Cell]:
        return [value for r in rows if (value := self.grid.at(r, c)) is not None]

    def _is_empty(self, c: int) -> bool:
        rows = (self.anchor.header, *self.product_rows, *self.resources)
        return all(self.grid.at(r, c) is None for r in rows)

    def _error(self, c: int, problem: str) -> InputError:
        return self.grid.error(self.anchor.header, c, problem)

    def _column(self, c: int, zone: _Zone) -> _Zone:
        """Give the column its part, and return the zone of the next one."""
        heading = self.grid.at(self.anchor.header, c)
        profit = self.grid.at(self.anchor.profit, c)
        priced = is_figure(profit) or (zone is _Zone.CORE and is_dash(profit))
        label = column_label(heading)
        if label and self._is_labelled(c, label, zone, priced):
            self._labelled(c, label)
            return zone if zone in (_Zone.CORE, _Zone.LEFT) else _Zone.NEXT
        if zone is _Zone.BESIDE:
            return zone
        if priced:
            if zone is _Zone.APART and (hint_of(heading) or not self._fits(c)):
                return _Zone.BESIDE
            self._priced(c, heading, zone)
            return zone
        cells = self._cells(self.resources + self.product_rows, c)
        if any(map(is_figure, cells)):
            self._unpriced(c, heading, zone)
            return zone
        return self._wordy(c, heading, zone)

    def _is_labelled(self, c: int, label: Label, zone: _Zone, priced: bool) -> bool:
        if c == self.anchor.available or label.kind is not Kind.AVAILABLE:
            return True
        # A product may be called Capacity, and a table of results repeats Available.
        return not (label.weak or priced or zone in (_Zone.APART, _Zone.BESIDE))

    def _labelled(self, c: int, label: Label) -> None:
        grid, other = self.grid, self.other_names
        if other is not None and any(
            as_text(grid.at(r, other)) != as_text(grid.at(r, self.anchor.names)) for r in self.resources
        ):
            raise self._error(
                c,
                f'"{label.kind}" stands beside another list of resources, in another order. '
                "Make it a column of the model table.",
            )
        self.layout.add(self.layout.columns, Found(label, self.anchor.header, c))

    def _priced(self, c: int, heading: Cell, zone: _Zone) -> None:
        """A column with a number in the Unit profit row: a product, unless there is reason to doubt it."""
        hint = hint_of(heading)
        if hint is Hint.TOTAL or (hint is Hint.PART_TOTAL and self._is_total(c, zone)):
            raise self._error(c, total_problem(heading, "column", "product"))
        if zone is _Zone.CORE:
            if hint in NOT_INPUT:
                self._notes_or_product(c, heading, hint)
            elif is_working(heading):
                raise self._error(
                    c,
                    f"{quoted(heading)} looks like a total or a calculation, but could pass for a product. "
                    f"If it is a product, put its name in double quotes; {IF_A_MEMO}.",
                )
            else:
                self._product(c)
        elif hint in NOT_INPUT or (zone is _Zone.LEFT and (heading is None or self._counts(c))):
            self._pass_over(c, heading, "it holds notes or codes")
        elif zone is _Zone.NEXT and hint is None and self._fits(c) and not self._counts(c):
            self._product(c)
            self.layout.assumptions.append(
                f"{quoted(heading)} in column {self.grid.letters(c)} stands apart from the other products. "
                "It has a unit profit, so it is read as one."
            )
        else:
            self._need_heading(c, heading)
            raise self._error(
                c,
                f"{quoted(heading)} has a number in the Unit profit row, but stands apart from the products. "
                f"If it is a product, move it next to them; {IF_A_MEMO}.",
            )

    def _notes_or_product(self, c: int, heading: Cell, hint: Hint | None) -> None:
        cells = self._cells([*self.resources, self.anchor.profit], c)
        codes = {number for number in map(rough_number, cells) if number >= 0 and number.is_integer()}
        # A product may well be called Line or Reference, and have whole numbers that all differ.
        named_so = is_identifier(heading) or (hint is Hint.CODE and self._counts(c))
        coded = named_so and not self.layout.products and len(codes) == len(cells)
        if not (hint is Hint.MARKED or coded or any(map(is_words, cells))):
            raise self._error(
                c,
                f"{quoted(heading)} could be a product or a column of notes. "
                f"If it is a product, give it another name; {IF_A_MEMO}.",
            )
        self._pass_over(c, heading, "it holds notes or codes")

    def _is_total(self, c: int, zone: _Zone) -> bool:
        products, at = self.layout.products, self.grid.at
        return zone is not _Zone.CORE or (
            len(products) > 1 and all(adds_up(at(r, c), (at(r, j) for j in products)) for r in self.resources)
        )

    def _counts(self, c: int) -> bool:
        """Whether the column numbers the rows."""
        values = [rough_number(self.grid.at(r, c)) for r in sorted(self.resources + self.product_rows)]
        return len(values) > 2 and all(later - earlier == 1 for earlier, later in pairwise(values))

    def _fits(self, c: int) -> bool:
        """Whether the column is filled in as a product's would be."""
        if not is_words(self.grid.at(self.anchor.header, c)) or self._cells(self.setting_rows, c):
            return False
        after = max(self.resources + self.product_rows) + 1
        runs_on = self.grid.at(after, c) is not None and self.grid.at(after, self.anchor.names) is None
        return not runs_on and not any(map(is_words, self._cells(self.resources, c)))

    def _need_heading(self, c: int, heading: Cell) -> None:
        if heading is None:
            raise self._error(
                c,
                "This column holds numbers but has no heading. Give it a product's name or a label, or "
                'head it "Notes". In a CSV file, look for a comma inside a number.',
            )
        if isinstance(heading, CellError):
            raise self._error(c, error_problem(heading, "The heading"))

    def _product(self, c: int) -> None:
        header, below = self.anchor.header, self.second_header
        products = self.layout.products
        # Under one merged heading such as "Products", the names are in the next row.
        if below and self.grid.at(header, c) is None and self.grid.at(below, c) is not None:
            products.update({j: below for j in products if self.grid.at(below, j) is not None})
            header = below
        self._need_heading(c, self.grid.at(header, c))
        products[c] = header
        self.layout.check_size(header, c)

    def _unpriced(self, c: int, heading: Cell, zone: _Zone) -> None:
        """A column with numbers, but none in the Unit profit row."""
        hint = hint_of(heading) or (Hint.INPUT if is_recurring(heading) else None)
        label = None if hint in SURE_ASIDES else meant(heading, COLUMNS)
        if label and not (zone is _Zone.APART and label == Kind.AVAILABLE):
            raise self._error(c, misspelt(heading, label))
        if zone is _Zone.APART and hint is not Hint.INPUT:
            return
        in_product_rows = any(map(is_figure, self._cells(self.product_rows, c)))
        could_be_product = in_product_rows or hint not in (*SURE_ASIDES, Hint.PART_TOTAL, Hint.INPUT)
        if zone is _Zone.CORE and could_be_product and hint not in (*NOT_INPUT, Hint.TOTAL):
            self._product(c)  # Reading its unit profit gives the message.
        elif hint in ASIDES or zone is _Zone.LEFT:
            self._pass_over(c, heading, _UNKNOWN)
        else:
            self._need_heading(c, heading)
            example = meant(heading, COLUMNS[2:], LOOSELY) or COLUMNS[2]
            raise self._error(
                c,
                f"{quoted(heading)} heads numbers, but is not a known label and has no Unit profit. Use a "
                f'label such as "{example}", or give the product its profit; {IF_A_MEMO}.',
            )

    def _wordy(self, c: int, heading: Cell, zone: _Zone) -> _Zone:
        """A column with no numbers."""
        cells, hint = self._cells(self.resources, c), hint_of(heading)
        if hint not in NOT_INPUT and any(map(limit_type_of, cells)):
            if label := meant(heading, [Kind.LIMIT_TYPES]):
                raise self._error(c, misspelt(heading, label))
            if zone is not _Zone.APART or all(map(limit_type_of, cells)):
                self._labelled(c, Label(Kind.LIMIT_TYPES))
                self.layout.assumptions.append(f"Column {self.grid.letters(c)} is read as the Limit type.")
                return zone
        expected = c < self.anchor.available or self.grid.at(self.anchor.profit, c) is not None
        unfilled = hint not in SURE_ASIDES and heading is not None and not any(map(is_words, cells))
        if zone is _Zone.CORE and expected and unfilled:
            self._product(c)  # Reading its unit profit gives the message.
            return zone
        names = {as_text(self.grid.at(r, self.anchor.names)) for r in self.resources}
        repeats_names = zone is not _Zone.LEFT and not names.isdisjoint(map(as_text, cells))
        if repeats_names and c > self.anchor.available:
            self.other_names = c
        own_block = repeats_names or heading is None or hint is Hint.RESULT or as_text(heading) == "Product"
        if zone is _Zone.APART or (zone is _Zone.NEXT and own_block):
            return _Zone.BESIDE
        self._pass_over(c, heading, "it holds notes")
        return zone

    def _pass_over(self, c: int, heading: Cell, why: str) -> None:
        self.layout.notes.add(c)
        self.layout.pass_over(f"Column {self.grid.letters(c)}", heading, why)


def find_columns(layout: Layout) -> None:
    _Columns(layout).run()
