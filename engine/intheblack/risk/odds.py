"""The chance of being in the black at delivery, when the rates of change are only forecasts."""

import math
from bisect import bisect_left, bisect_right

import numpy as np

from intheblack import validation as valid
from intheblack.arrays import Floats
from intheblack.blas import one_thread
from intheblack.model import Model
from intheblack.progress import tick, watching
from intheblack.results.point import Status
from intheblack.results.risk import Odds
from intheblack.results.timeline import Phase
from intheblack.risk.convoy import Convoy, can_travel_together
from intheblack.risk.forecasts import Rates, draws, forecasts
from intheblack.timeline import polynomials
from intheblack.timeline.path import Search
from intheblack.timeline.profit import black_spans
from intheblack.timeline.windows import breakeven_time
from intheblack.tolerances import NOISE, SAME_TIME

MAX_TRIALS = 100_000
_CHART_POINTS = 41
# Bases are shared while that pays. In phases traced alone: the head start, and the cost of trying one basis.
_CREDIT, _TRY, _TRY_EACH = 500.0, 2.0, 0.005


def _fill(profits: list[float], times: list[float], phase: Phase) -> None:
    """Write a phase's profit at the times that it holds. An optimal phase keeps a shared end."""
    for i in range(
        bisect_left(times, phase.start * (1 - SAME_TIME)), bisect_right(times, phase.end * (1 + SAME_TIME))
    ):
        if phase.status is Status.UNBOUNDED and profits[i] == -math.inf:
            profits[i] = math.inf
        elif phase.pieces and math.isinf(profits[i]):
            piece = phase.piece_at(times[i])
            terms, h = piece.profit.tolist(), times[i] - piece.origin
            value = polynomials.value(terms, h)
            profits[i] = value if abs(value) > NOISE * polynomials.size(terms, h) else 0.0


def _trial(model: Model, target: float, times: list[float]) -> tuple[list[float], float, float, list[Phase]]:
    """Profit at each time, the break-even time, how far the search could look, and the phases seen."""
    search = whole = Search(model)
    if not whole.trend.by_row:
        # A phase is followed to its end, which with a rate for each cell is slow if that is far off.
        search = Search(model, times[-1])
    profits, first, phases = [-math.inf] * len(times), math.inf, []
    for phase in search.steps():
        phases.append(phase)
        _fill(profits, times, phase)
        if first == math.inf:
            first = next((span.start for span in black_spans([phase], target)), math.inf)
        if first < math.inf and phase.end > times[-1] * (1 + SAME_TIME):
            break
    if first == math.inf and search.end < whole.end:
        first = next((span.start for span in black_spans(whole.steps(), target)), math.inf)
    return profits, first, max(search.end, whole.end), phases


def _block(
    model: Model, rates: Rates, target: float, times: list[float], done: int, trials: int
) -> tuple[Floats, Floats, float]:
    """As `_trial`, for a block of draws. One that lags is traced alone, and the rest may follow its bases."""
    convoy, searched = Convoy(model, rates, target, times), math.inf
    credit = _CREDIT if can_travel_together(model) else 0.0
    while convoy.pending.any():
        tick("Delivery odds", done + int((~convoy.pending).sum()), trials)
        i = int(np.where(convoy.pending, convoy.reached, math.inf).argmin())
        with watching(None):
            convoy.profits[i], convoy.firsts[i], end, phases = _trial(rates.scenario(model, i), target, times)
        convoy.pending[i], searched = False, min(searched, end)
        for phase in phases:
            if credit > 0 and phase.pieces and phase.end > convoy.reached[i] and convoy.pending.any():
                credit += convoy.follow(phase) - _TRY - _TRY_EACH * convoy.pending.sum()
    return convoy.profits, convoy.firsts, searched


def _percentiles(values: Floats) -> tuple[float, float, float]:
    """Values that trials really had, since there is no averaging with infinity."""
    ordered = np.sort(values).tolist()
    low, middle, high = (ordered[math.ceil(len(ordered) * tenths / 10) - 1] for tenths in (1, 5, 9))
    return low, middle, high


@one_thread
def delivery_odds(
    model: Model,
    t: float,
    spread: float,
    trials: int = 2000,
    seed: int = 0,
    *,
    together: bool = False,
    target: float = 0.0,
) -> Odds:
    """Solve the whole time path for `trials` draws of the rates per period, each within ±`spread` of itself.

    With `together`, one draw makes them all better or all worse. Costs are not drawn.
    """
    t, spread, target = valid.amount("t", t), valid.share("spread", spread), valid.number("target", target)
    trials, seed = valid.count("trials", trials, 1, MAX_TRIALS), valid.count("seed", seed, 0, 2**53)
    model.efficiency_at(t)
    last = max(2 * t, min(1.5 * (breakeven_time(model, target) or 0.0), 10 * t or math.inf)) or 1.0
    grid = np.linspace(0, last, _CHART_POINTS)
    times = sorted([t, *grid[~np.isclose(grid, t, atol=0)].tolist()])

    black, profits, firsts = np.zeros(len(times)), np.empty(0), np.empty(0)
    searched, level, at = math.inf, target + NOISE * abs(target), times.index(t)
    for rates in draws(model, spread, trials, seed, together=bool(together)):
        along, crossings, end = _block(model, rates, target, times, len(firsts), trials)
        black += (along > level).sum(0)
        profits, firsts, searched = (
            np.append(profits, along[:, at]),
            np.append(firsts, crossings),
            min(searched, end),
        )
    chance = float(black[at] / trials)
    return Odds(
        t=t,
        spread=spread,
        together=bool(together),
        trials=trials,
        seed=seed,
        target=target,
        rates=sum(int(np.count_nonzero(rate)) for rate in forecasts(model)),
        chance=chance,
        standard_error=math.sqrt(chance * (1 - chance) / trials),
        profit_percentiles=_percentiles(profits),
        breakeven_percentiles=_percentiles(firsts),
        infeasible_trials=int((profits == -math.inf).sum()),
        unbounded_trials=int((profits == math.inf).sum()),
        never_trials=int(np.isinf(firsts).sum()),
        times=np.array(times),
        chances=black / trials,
        searched_until=searched,
    )
