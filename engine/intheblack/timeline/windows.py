"""Break-even and the windows in the black, from the profit of each phase."""

import math

from intheblack import validation as valid
from intheblack.blas import one_thread
from intheblack.model import Model
from intheblack.results.timeline import Breakeven, Stop, Verdict, Window
from intheblack.timeline.path import Search
from intheblack.timeline.profit import Black, black_spans, peak
from intheblack.tolerances import SAME_EDGE


def _windows(spans: list[Black], end: float) -> tuple[Window, ...]:
    windows: list[Window] = []
    for span in spans:
        start = span.start
        if windows and start <= windows[-1].end * (1 + SAME_EDGE):
            start = windows.pop().start
        windows.append(Window(start, math.inf if span.at_end and span.end == end else span.end))
    return tuple(windows)


@one_thread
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
    closest = peak(path.phases)
    verdict = Verdict.NEVER if closest else Verdict.INFEASIBLE
    return Breakeven(
        None, verdict if path.stop is Stop.NONE else Verdict.NOT_FOUND, target, (), path, closest=closest
    )


@one_thread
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
