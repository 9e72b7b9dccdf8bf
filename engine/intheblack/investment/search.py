"""The highest profit over a polytope of spends: exact in y and z, and by branch and bound in k."""

import heapq
import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from intheblack.arrays import Floats
from intheblack.errors import NumericalError
from intheblack.investment.programs import at_fixed_k, over_range_of_k
from intheblack.investment.spending import Spending
from intheblack.kernel.answers import NoOptimum, Optimum
from intheblack.kernel.line import walk
from intheblack.kernel.program import Program
from intheblack.model import Model
from intheblack.progress import tick
from intheblack.results.bases import Span
from intheblack.results.point import Status
from intheblack.results.timeline import Phase, Piece
from intheblack.timeline import polynomials
from intheblack.timeline.linear import profit_terms
from intheblack.timeline.profit import black_spans, peak
from intheblack.tolerances import GAP_FLOOR, SAME_EDGE

MAX_BRANCHES = 1_000


class Split(NamedTuple):
    """Spends and their profit: -inf if no plan was found, and +inf if nothing caps it."""

    profit: float = -math.inf
    y: float = 0.0
    z: float = 0.0
    k: float = 0.0

    @property
    def spend(self) -> float:
        return self.y + self.z + self.k


class Box(NamedTuple):
    """Ranges of k and y in which profit is at most `bound`. `guess` is its most promising k."""

    bound: float
    k: Span
    y: Span
    guess: float = 0.0


class Curve:
    """The optimum of a program along y, less the cost `constant + slope y`."""

    def __init__(self, program: Program, y: Span, constant: float, slope: float) -> None:
        self.program = program
        self.phases: list[Phase] = []
        for start, end, answer in walk(program, y[1], y[0]):
            if isinstance(answer, NoOptimum):
                self.phases.append(Phase(start, end, answer.status))
                continue
            terms = np.array(profit_terms(answer, constant, slope))
            piece = Piece(start, end, 0.0, terms, answer.quantities, answer.prices)
            self.phases.append(Phase(start, end, answer.status, pieces=(piece,), closed_form=True))

    def top(self) -> tuple[float, float, Floats | None]:
        """The highest profit, the least y that gives it, and the plan there if the profit is finite."""
        for phase in self.phases:
            if phase.status is Status.UNBOUNDED:
                return math.inf, (phase.start + min(phase.end, 2 * phase.start + 2)) / 2, None
            if phase.end == math.inf and phase.profit and polynomials.trim((0.0, *phase.profit[1:]))[-1] > 0:
                return math.inf, math.inf, None
        found = peak(self.phases)
        if found is None:
            return -math.inf, 0.0, None
        y, profit = found
        return profit, y, next(p for p in self.phases if p.pieces and y <= p.end).quantities_at(y)

    def above(self, level: float) -> Span | None:
        """The narrowest range of y that holds every profit above `level`."""
        spans: list[Span] = [(p.start, p.end) for p in self.phases if p.status is not Status.INFEASIBLE]
        if level > -math.inf:
            spans = [span[:2] for span in black_spans(self.phases, level)]
        return (spans[0][0], spans[-1][1]) if spans else None

    def some_plan(self, y: float) -> Floats:
        answer = next(walk(replace(self.program, profits=0 * self.program.profits), y, y)).answer
        if not isinstance(answer, Optimum):
            raise NumericalError("the edge of the feasible spends is not clear")
        return np.asarray([1, y] @ answer.quantities)


@dataclass
class Outcome:
    """`boxes` may still hold a profit above the level of interest; `bound` covers them and `best`."""

    best: Split
    boxes: list[Box]
    cut_short: bool = False

    @property
    def bound(self) -> float:
        return max([self.best.profit, *(box.bound for box in self.boxes)])


class SplitSearch:
    def __init__(self, model: Model, t: float, spending: Spending, *, net: bool) -> None:
        self.model, self.t, self.rows, self.price = model, t, spending.rows, float(net)
        self.spending = spending
        self.best = Split()
        self.tried: set[float] = set()
        fastest = float(np.abs(model.efficiency_per_investment).max())
        self.k_unit = 1 / fastest if fastest else 1.0

    def whole(self) -> Box:
        extreme = self.spending.extreme
        k, y = ((0.0 - extreme(-way), extreme(way)) for way in np.eye(3)[[2, 0]])
        return Box(math.inf, k, y)

    def slack(self, gap: float) -> float:
        """How far above the best profit a bound may lie."""
        if math.isinf(self.best.profit):
            return 0.0
        terms = abs(self.model.cost_at(self.t)) + self.price * self.best.spend
        return gap * abs(self.best.profit) + GAP_FLOOR * (terms + abs(self.best.profit))

    def try_k(self, k: float, y: Span) -> Curve:
        self.tried.add(k)
        program = at_fixed_k(self.model, self.t, self.rows, k, self.price)
        curve = Curve(program, y, self.model.cost_at(self.t) + self.price * k, self.price)
        profit, at, plan = curve.top()
        if profit > self.best.profit + self.slack(0.0) / 10:
            if plan is None and at < math.inf:
                plan = curve.some_plan(at)
            self.best = Split(profit, at, 0.0 if plan is None else max(float(plan[-1]), 0.0), k)
        return curve

    def bounded(self, box: Box, level: float | None) -> Box | None:
        """The box with its own bound, and y narrowed to where profit can be above the level."""
        low, high = box.k
        if low == high:
            curve = self.try_k(low, box.y)
        else:
            program = over_range_of_k(self.model, self.t, self.rows, box.k, box.y, self.price)
            try:
                curve = Curve(program, box.y, self.model.cost_at(self.t), self.price)
            except NumericalError:
                # The bound that it came with still holds.
                return box._replace(guess=(low + high) / 2)
        bound, _, plan = curve.top()
        y = curve.above(self.best.profit if level is None else level)
        share = 0.5 if plan is None else min(max(float(plan[-1]), 0.0), 1.0)
        return y and Box(min(bound, box.bound), box.k, y, low + share * (high - low))

    def halves(self, box: Box) -> list[Box]:
        """Usage changes most at small k, so a wide range is cut at its geometric middle."""
        low, high = box.k
        cut = math.sqrt((low + self.k_unit) * (high + self.k_unit)) - self.k_unit
        if not low + (high - low) * 1e-6 < cut < high:
            cut = (low + high) / 2
        return [box._replace(k=(low, cut)), box._replace(k=(cut, high))]

    def run(self, boxes: Iterable[Box], gap: float, level: float | None = None) -> Outcome:
        """The best split to within `gap`. With a `level`, stop once it is clear which side the best is on."""
        heap: list[tuple[float, Box]] = []
        pending = list(boxes)
        for count in range(MAX_BRANCHES):
            tick("Best investment", count)
            for box in pending:
                if narrowed := self.bounded(box, level):
                    heapq.heappush(heap, (-narrowed.bound, narrowed))
            if not heap:
                break
            top = heap[0][1]
            if not self.settled(top.bound, gap, level):
                with suppress(NumericalError):
                    self.try_k(sum(top.k) / 2 if top.guess in self.tried else top.guess, top.y)
            if self.settled(top.bound, gap, level):
                break
            if top.k[1] - top.k[0] <= SAME_EDGE * (top.k[1] + self.k_unit):
                return Outcome(self.best, [box for _, box in heap], cut_short=True)
            pending = self.halves(heapq.heappop(heap)[1])
        else:
            return Outcome(self.best, [*pending, *(box for _, box in heap)], cut_short=True)
        return Outcome(self.best, [box for _, box in heap])

    def settled(self, bound: float, gap: float, level: float | None) -> bool:
        best = self.best.profit
        # Going a little past "enough" drops boxes that every smaller budget would have to drop again.
        return bound <= best + self.slack(gap) or (
            level is not None and best > level and bound - best <= best - level
        )

    def maximise(self, gap: float) -> Outcome:
        box = self.whole()
        if box.k[0] < box.k[1]:
            # The least k goes first, so that it wins a tie.
            for k in box.k:
                self.try_k(k, box.y)
        return self.run([box], gap)
