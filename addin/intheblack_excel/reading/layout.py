"""The part that each row and column plays, as columns.py, rows.py and outside.py find it out."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from intheblack_excel.reading.anchor import Anchor
from intheblack_excel.reading.cells import Cell, Grid, Place, quoted
from intheblack_excel.reading.labels import Label, limit_type_of, name_of, repeated
from intheblack_excel.reading.limits import MAX_PRODUCTS, MAX_RESOURCES, too_many
from intheblack_excel.reading.numbers import rough_number
from intheblack_excel.reading.vocabulary import PRODUCT_ROWS, SETTINGS, Kind

IF_A_MEMO = 'if it is no part of the model, put "Memo:" in front of its heading'
# Totals are often shown rounded.
_TOTAL_TOLERANCE = 1e-3


class Found(NamedTuple):
    """A label, and the cell that it stands in."""

    label: Label
    row: int
    column: int


@dataclass
class Layout:
    grid: Grid
    anchor: Anchor
    # Each product's column, with the row that holds its name.
    products: dict[int, int] = field(default_factory=dict)
    resources: list[int] = field(default_factory=list)
    columns: dict[Kind, Found] = field(default_factory=dict)
    # Rows with a value for each product, efficiency blocks and settings.
    rows: dict[Kind, Found] = field(default_factory=dict)
    blocks: dict[Kind, list[int]] = field(default_factory=dict)
    settings: dict[Kind, Place] = field(default_factory=dict)
    # Columns of the table that hold notes, and those that hold nothing.
    notes: set[int] = field(default_factory=set)
    gaps: set[int] = field(default_factory=set)
    # Rows of the table, whether read or passed over.
    body: set[int] = field(default_factory=set)
    # Those of them that hold the headings.
    headers: set[int] = field(default_factory=set)
    assumptions: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)

    @cached_property
    def span(self) -> tuple[int, int]:
        """The first and last columns that are read. Ask only once the columns are known."""
        used = [self.anchor.names, *self.products, *(found.column for found in self.columns.values())]
        return min(used), max(used)

    @cached_property
    def product_columns(self) -> dict[str, int]:
        return {name_of(self.grid.at(r, c)).casefold(): c for c, r in self.products.items()}

    def setting_rows(self) -> set[int]:
        """The table's rows that hold a setting, beside which anything may stand."""
        found = (found for kind, found in self.rows.items() if kind in SETTINGS)
        return {row for _, row, column in found if column == self.anchor.names} & self.body

    def values(self, row: int) -> list[tuple[int, Cell]]:
        """What a row of the table holds, besides its name and its notes."""
        first, last = self.span
        cells = self.grid.filled(row, first, last + 1)
        return [(c, value) for c, value in cells if c != self.anchor.names and c not in self.notes]

    def has_limit_type(self, row: int) -> bool:
        found = self.columns.get(Kind.LIMIT_TYPES)
        return bool(found and limit_type_of(self.grid.at(row, found.column)))

    def check_size(self, row: int, column: int) -> None:
        for what, count, most in (
            ("products", len(self.products), MAX_PRODUCTS),
            ("resources", len(self.resources), MAX_RESOURCES),
        ):
            if count > most:
                raise self.grid.error(row, column, too_many(what, most))

    def check_merges(self) -> None:
        """A value merged across products or resources looks as if it were for all of them."""
        resources, columns = set(self.resources), {found.column for found in self.columns.values()}
        by_product = resources.union(*self.blocks.values())
        by_product.update(found.row for kind, found in self.rows.items() if kind in PRODUCT_ROWS)
        for (top, left), (bottom, right) in self.grid.merged:
            rows = by_product.intersection(range(top, bottom + 1))
            count = len(rows) * sum(c in self.products for c in range(left, right + 1)) if rows else 0
            count += len(rows & resources) * sum(left <= c <= right for c in columns)
            if count > 1 and self.grid.at(top, left) is not None:
                raise self.grid.error(
                    top,
                    left,
                    f"{self.grid.area((top, left), (bottom, right))} is merged, so its value could be for "
                    "one cell or for all. Unmerge it, and fill in each cell.",
                )

    def add(self, among: dict[Kind, Found], found: Found) -> None:
        kind = found.label.kind
        if kind in among:
            first, second = sorted((among[kind][1:], found[1:]))
            raise self.grid.error(*second, repeated(kind, self.grid.address(*first)))
        among[kind] = found

    def pass_over(self, line: str, heading: Cell, why: str) -> None:
        name = "" if heading is None else f" ({quoted(heading)})"
        self.passed_over.append(f"{line}{name} was passed over: {why}.")


def adds_up(total: Cell, parts: Iterable[Cell]) -> bool:
    return math.isclose(rough_number(total), sum(map(rough_number, parts)), rel_tol=_TOTAL_TOLERANCE)


def total_problem(heading: Cell, line: str, role: str) -> str:
    return (
        f"{quoted(heading)} looks like a total, but could pass for a {role}. Delete the {line}, or put "
        f'"Memo:" in front of its heading. If it is a {role}, give it another name.'
    )
