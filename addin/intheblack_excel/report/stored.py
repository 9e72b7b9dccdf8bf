"""The closed forms of the phases and regions, as tables for the What if formulas to look up."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from intheblack import Status, Stop
from intheblack.arrays import Floats
from intheblack.results.bases import Gap, Region, Span
from intheblack.results.timeline import Phase
from intheblack.tolerances import SAME_TIME
from intheblack_excel import presentation as show
from intheblack_excel.errors import column_letters
from intheblack_excel.sheets import effort, styles
from intheblack_excel.sheets.analysis import Analysis
from intheblack_excel.sheets.description import Block, Sheet, Value
from intheblack_excel.sheets.scale import text_height

NO_END = 1e30
NO_FORMULA = "no closed form"
_FIRST_ROW = 4
_PLAN_WIDTH = 80.0
_RANKS = (Status.INFEASIBLE, Status.UNBOUNDED, NO_FORMULA, Status.OPTIMAL)
_RANK_STEP = 1_000_000  # more than there can be rows
_CERTAIN = 1 - 10 * SAME_TIME


@dataclass(frozen=True)
class Entry:
    """A phase or a region. Where several hold a point, the highest `priority` answers for it."""

    number: int
    spans: tuple[Span, ...]
    status: str
    message: str
    priority: int
    profit: Floats | None = None
    quantities: Floats | None = None

    def holds(self, point: Sequence[float]) -> bool:
        pairs = zip(self.spans, point, strict=True)
        return all(low <= x * (1 + SAME_TIME) and x * (1 - SAME_TIME) <= high for (low, high), x in pairs)


@dataclass(frozen=True)
class Store:
    """Entries that tile `ranges`, one range for each of `inputs`.

    Profit has a coefficient for each of `profit_terms`, and a quantity for each of `quantity_terms`. A
    term lists the inputs that are multiplied in it: "" is the constant, and "tt" is t squared.
    """

    sheet: str
    noun: str
    inputs: str
    ranges: tuple[Span, ...]
    profit_terms: tuple[str, ...]
    quantity_terms: tuple[str, ...]
    products: tuple[str, ...]
    entries: tuple[Entry, ...]
    note: str | None

    @property
    def headers(self) -> list[str]:
        ends = [f"{name} {end}" for name in self.inputs for end in ("from", "to")]
        profit = [f"Profit: {_term_name(term)}" for term in self.profit_terms]
        return [self.noun, *ends, "Priority", "Status", "Plan", *profit]

    def cells(self, header: str) -> str:
        """The absolute address of a column."""
        return self._address(self.headers.index(header))

    def profit_cells(self) -> str:
        return self._address(len(self.headers) - len(self.profit_terms), len(self.profit_terms))

    def quantity_cells(self, product: int) -> str:
        terms = len(self.quantity_terms)
        return self._address(len(self.headers) + product * terms, terms)

    def _address(self, offset: int, count: int = 1) -> str:
        first, last = column_letters(offset + 1), column_letters(offset + count)
        return f"'{self.sheet}'!${first}${_FIRST_ROW}:${last}${_FIRST_ROW + len(self.entries) - 1}"

    def describe(self) -> Sheet:
        headers = self.headers + [
            f"{name}: {_term_name(term)}" for name in self.products for term in self.quantity_terms
        ]
        note = (
            "The What if sheet reads these coefficients, so do not change or sort them. "
            "An empty cell is 0, and 1E+30 stands for no end."
        )
        rows = [self._row(entry) for entry in self.entries]
        plan = self.headers.index("Plan")
        label = replace(styles.CELL, align="center")
        number = replace(label, number_format="0.00000E+00")  # coefficients come in every size
        text = replace(styles.CELL, size=9, wrap=True)
        columns = (0, 1, plan - 2, plan, plan + 1, len(headers))
        blocks = (
            Block(1, 1, ((self.sheet,),), replace(styles.TITLE, size=14, valign="center")),
            Block(2, 1, ((note,),), replace(styles.NOTE, wrap=False)),
            Block(3, 1, (tuple(headers),), replace(styles.HEADER, align="center")),
            *(
                Block(_FIRST_ROW, start + 1, tuple(row[start:end] for row in rows), style)
                for (start, end), style in zip(
                    pairwise(columns), (label, number, label, text, number), strict=True
                )
            ),
        )
        widths = tuple(_PLAN_WIDTH if index == plan else 13.0 for index in range(len(headers)))
        heights = (
            (1, 28.0),
            (3, text_height(max(headers, key=len), 12)),
            *(
                (row, text_height(e.message, _PLAN_WIDTH, 9))
                for row, e in enumerate(self.entries, _FIRST_ROW)
            ),
        )
        printed = (_FIRST_ROW + len(rows) - 1, len(self.headers))  # the quantities could run to many pages
        return Sheet(self.sheet, blocks, widths, heights, printed, frozen=(3, 1))

    def _row(self, entry: Entry) -> tuple[Value, ...]:
        ends = [min(end, NO_END) for span in entry.spans for end in span]
        terms: list[Value] = []
        if entry.profit is not None and entry.quantities is not None:
            terms = [
                *entry.profit.tolist(),
                *(value or None for value in entry.quantities.T.ravel().tolist()),
            ]
        return (entry.number, *ends, entry.priority, entry.status, entry.message, *terms)


def _term_name(term: str) -> str:
    return {"": "constant", "tt": "per t²", "ttt": "per t³"}.get(term, f"per {term}")


def _priority(status: str, order: int, *, instant: bool = False) -> int:
    return (_RANKS.index(status) + len(_RANKS) * instant + 1) * _RANK_STEP + order


def _message(status: str, text: str) -> str:
    lead = {Status.OPTIMAL: "Best plan", Status.INFEASIBLE: "No plan is possible"}
    return f"{lead.get(Status(status), 'Profit is unlimited')}: {text}."


def _affordable(quantities: Sequence[Floats | None]) -> int:
    """How many of them, from the first, fit the allowance."""
    sizes = [12 + (0 if terms is None else int(np.count_nonzero(terms))) for terms in quantities]
    return max(int(np.searchsorted(np.cumsum(sizes), effort.STORED_NUMBERS, side="right")), 1)


def phase_store(analysis: Analysis) -> Store:
    model, path = analysis.model, analysis.breakeven.path
    phases, note = path.phases, path.note
    end = path.end * _CERTAIN if path.stop is Stop.INVALID else path.end
    count = _affordable([phase.pieces[0].quantities if phase.closed_form else None for phase in phases])
    if count < len(phases):
        end = phases[count - 1].end
        phases = tuple(phase for phase in phases if phase.start <= end)
        note = f"To keep the file small, {len(phases):,} of the {len(path.phases):,} phases are stored."
    pieces = [phase.pieces[0] for phase in phases if phase.closed_form and phase.pieces]
    profit = _terms_used([piece.profit for piece in pieces])
    quantity = _terms_used([piece.quantities for piece in pieces])

    def entry(number: int, phase: Phase) -> Entry:
        status = NO_FORMULA if phase.pieces and not phase.closed_form else phase.status.value
        priority = _priority(status, number, instant=phase.start == phase.end)
        message = "No formula gives this time exactly, as products gain efficiency at different rates."
        if status != NO_FORMULA:
            message = _message(status, show.phase_text(model, phase))
        found = Entry(number, ((phase.start, phase.end),), status, message, priority)
        if status != Status.OPTIMAL:
            return found
        piece = phase.pieces[0]
        return replace(
            found, profit=_rows(piece.profit, profit), quantities=_rows(piece.quantities, quantity)
        )

    entries = tuple(entry(number, phase) for number, phase in enumerate(phases, 1))
    terms = [tuple("t" * power for power in range(count)) for count in (profit, quantity)]
    return Store(
        "Stored phases", "Phase", "t", ((0, end),), terms[0], terms[1], model.products, entries, note
    )


def _terms_used(polynomials: Sequence[Floats]) -> int:
    return max([2, *(power + 1 for terms in polynomials for power, row in enumerate(terms) if np.any(row))])


def _rows(terms: Floats, count: int) -> Floats:
    padded = np.zeros((count, *terms.shape[1:]))
    padded[: len(terms)] = terms[:count]
    return padded


def region_store(analysis: Analysis) -> Store:
    model, found = analysis.model, analysis.regions
    parts: list[tuple[int, Region | Gap]] = list(enumerate([*found.regions, *found.gaps], 1))
    ranges: tuple[Span, ...] = ((0, min(found.y_max, found.y_reached)), (0, found.z_max))
    note, best = found.note, analysis.best_point
    centre = (min(best.y, ranges[0][1]), best.z) if best else (0.0, 0.0)

    def distance(part: tuple[int, Region | Gap]) -> float:
        spans = (part[1].y, part[1].z)
        return max(max(low - x, x - high, 0) for (low, high), x in zip(spans, centre, strict=True))

    nearest = sorted(parts, key=distance)
    count = _affordable([part.quantities if isinstance(part, Region) else None for _, part in nearest])
    if count < len(parts):
        reach = distance(nearest[count - 1])
        ranges = tuple(
            (max(x - reach, 0), min(x + reach, end)) for x, (_, end) in zip(centre, ranges, strict=True)
        )
        parts = [part for part in parts if distance(part) <= reach]
        note = (
            f"To keep the file small, the {len(parts):,} of {len(nearest):,} regions "
            f"nearest {'the best split' if best else 'no spend'} are stored."
        )

    def entry(number: int, part: Region | Gap) -> Entry:
        status = part.status.value if isinstance(part, Gap) else Status.OPTIMAL.value
        message = _message(status, show.region_text(model, found, part))
        stored = Entry(number, (part.y, part.z), status, message, _priority(status, -number))
        if isinstance(part, Gap):
            return stored
        return replace(stored, profit=part.profit.T.ravel(), quantities=part.quantities)

    entries = tuple(entry(*part) for part in parts)
    terms = ("", "y", "z", "yz")
    return Store("Stored regions", "Region", "yz", ranges, terms, ("", "z"), model.products, entries, note)
