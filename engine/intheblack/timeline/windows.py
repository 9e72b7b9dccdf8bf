"""Break-even and the windows in the black, from the profit of each phase."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from intheblack import validation as valid
from intheblack.model import Model
from intheblack.results.point import Status
from intheblack.results.timeline import Breakeven, Phase, Piece, Stop, TimePath, Verdict, Window
from intheblack.timeline import polynomials
from intheblack.timeline.path import Search
from intheblack.tolerances import NOISE, SAME_EDGE, TOUCH


class Black(NamedTuple):
    """A span in the black. With `at_end`, it is still above the target at its end."""

    start: float
    end: float
    at_end: bool
    unbounded: bool = False


def _turns(piece: Piece, terms: list[float]) -> list[float]:
    """Points, from the piece's origin, between which `terms` is monotone. An open end is cut off."""
    low, high = piece.start - piece.origin, piece.end - piece.origin
    if high == math.inf:
        high = 2 * max(low, polynomials.beyond_roots(terms)) + 1
    return polynomials.monotone_parts(terms, low, high)


def _black_in_piece(piece: Piece, target: float, touch: float) -> Iterator[Black]:
    terms = piece.profit.tolist()
    terms[0] = 0.0 if abs(terms[0] - target) <= NOISE * abs(target) else terms[0] - target
    turns = _turns(piece, terms)
    points = []
    for i, h in enumerate(turns):
        t, noise = {0: (piece.start, NOISE), len(turns) - 1: (piece.end, NOISE)}.get(
            i, (piece.origin + h, touch)
        )
        value = polynomials.value(terms, h)
        points.append((t, h, value if abs(value) > noise * polynomials.size(terms, h) else 0.0))
    for (start, low, first), (end, high, last) in pairwise(points):
        if first <= 0 and last <= 0:
            continue
        if first < 0:
            start = piece.origin + polynomials.crossing(terms, low, high)
        elif last < 0:
            end = piece.origin + polynomials.crossing(terms, low, high)
        yield Black(start, end, last > 0)


def black_spans(phases: Iterable[Phase], target: float) -> Iterator[Black]:
    """Spans in the black, in order, as soon as each is known. Neighbours are not joined."""
    for phase in phases:
        if phase.status is Status.UNBOUNDED:
            yield Black(phase.start, phase.end, at_end=True, unbounded=True)
        for piece in phase.pieces:
            yield from _black_in_piece(piece, target, TOUCH if phase.closed_form else NOISE)


def _windows(spans: list[Black], end: float) -> tuple[Window, ...]:
    windows: list[Window] = []
    for span in spans:
        start = span.start
        if windows and start <= windows[-1].end * (1 + SAME_EDGE):
            start = windows.pop().start
        windows.append(Window(start, math.inf if span.at_end and span.end == end else span.end))
    return tuple(windows)


def _closest(path: TimePath) -> tuple[float, float] | None:
    """The earliest time of the highest profit."""
    best = None
    for phase in path.phases:
        for piece in phase.pieces:
            terms = piece.profit.tolist()
            for h in _turns(piece, terms):
                profit, noise = polynomials.value(terms, h), NOISE * polynomials.size(terms, h)
                if best is None or profit > best[1] + noise:
                    best = piece.origin + h, profit if abs(profit) > noise else 0.0
    return best


def breakeven(
    model: Model,
    target: float = 0.0,
    until: float | None = None,
    *,
    y: float = 0.0,
    z: float = 0.0,
    k: float = 0.0,
) -> Breakeven:
    """When a plan first exists with profit above `target`, with every window and the path behind them."""
    target = valid.number("target", target)
    path = Search(model, until, y, z, k).path()
    spans = list(black_spans(path.phases, target))
    if spans:
        t = spans[0].start
        verdict = Verdict.LATER if t else Verdict.ALREADY
        return Breakeven(t, verdict, target, _windows(spans, path.end), path, spans[0].unbounded)
    closest = _closest(path)
    verdict = Verdict.NEVER if closest else Verdict.INFEASIBLE
    return Breakeven(
        None, verdict if path.stop is Stop.NONE else Verdict.NOT_FOUND, target, (), path, closest=closest
    )


def breakeven_time(
    model: Model,
    target: float = 0.0,
    until: float | None = None,
    *,
    y: float = 0.0,
    z: float = 0.0,
    k: float = 0.0,
) -> float | None:
    """The time of `breakeven` alone. It stops at the first crossing; ask `breakeven` what None means."""
    spans = black_spans(Search(model, until, y, z, k).steps(), valid.number("target", target))
    return next((span.start for span in spans), None)
