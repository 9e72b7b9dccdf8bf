"""Many linear trials moved along time together.

They differ only in their rates, so they pass through much the same bases. A basis from one trial's path
is tried on all the others at once, on their unscaled numbers, and moves each on for as long as it holds.
"""

import math

import numpy as np

from intheblack.arrays import Floats, Ints, denoise, net, net_product
from intheblack.kernel.tableau import Trouble
from intheblack.model import Model
from intheblack.results.timeline import Phase, Piece
from intheblack.risk.forecasts import Rates
from intheblack.timeline.layout import Layout
from intheblack.timeline.profit import black_in_piece
from intheblack.timeline.trend import Trend
from intheblack.tolerances import SAME_EDGE, SAME_TIME, TOUCH


def can_travel_together(model: Model) -> bool:
    """Whether every draw of the rates is linear and valid for all time, as the model itself then is."""
    trend = Trend.of(model, 0.0, 0.0, 0.0)
    return trend.linear is not None and trend.valid_until == math.inf


def _lines(constant: Floats, slopes: Floats) -> Floats:
    return np.stack([np.broadcast_to(constant, slopes.shape), slopes])


def _left(given: Floats, amounts: Floats, usage: Floats) -> Floats:
    return denoise(given - amounts @ usage, np.abs(given) + np.abs(amounts) @ np.abs(usage))


class Convoy:
    """Each trial is known up to `reached`: its profits at `times`, and its break-even time if it has come.

    Lines are arrays of (constant, slope) × trials × products or resources.
    """

    def __init__(self, model: Model, rates: Rates, target: float, times: list[float]) -> None:
        count = len(rates.profit)
        self.model, self.target, self.times = model, target, np.array(times)
        self.base = Trend.of(model, 0.0, 0.0, 0.0).base
        self.unit_profits = _lines(model.unit_profit, rates.profit)
        self.limits = _lines(model.available, rates.available + model.available * rates.efficiency[..., 0])
        self.reached, self.pending = np.zeros(count), np.ones(count, bool)
        self.profits, self.firsts = np.full((count, len(times)), -math.inf), np.full(count, math.inf)

    def follow(self, phase: Phase) -> int:
        """Move on every trial whose next basis is this phase's. Returns how many moved."""
        trials = self.pending.nonzero()[0]
        try:
            quantities, end = self._plans(Layout(self.base, phase.basis, phase.at_maximum), trials)
        except Trouble:
            return 0
        moves = end > self.reached[trials] * (1 + SAME_EDGE)
        trials, quantities, end = trials[moves], quantities[:, moves], end[moves]
        earned = self.unit_profits[:, None, trials] * quantities
        (v00, v01), (v10, v11) = denoise(earned.sum(3), np.abs(earned).sum(3))
        terms = np.array([net(v00, -self.model.fixed_cost), net(v01, v10, -self.model.cost_per_period), v11])
        self._record(trials, self.reached[trials], end, terms)
        self.reached[trials] = end
        past = (self.firsts[trials] < math.inf) & (end > self.times[-1] * (1 + SAME_TIME))
        self.pending[trials] = ~past & (end < math.inf)
        return len(trials)

    def _plans(self, layout: Layout, trials: Ints) -> tuple[Floats, Floats]:
        """Each trial's quantities in a basis, and until when they are optimal: 0 if they are not now."""
        usage, made, binding = self.base.usage, layout.made, layout.binding
        limits, gains = self.limits[:, trials], self.unit_profits[:, trials]
        inverse = layout.inverse(usage)
        quantities, prices = np.zeros(gains.shape), np.zeros(limits.shape)
        quantities[0] = layout.resting
        quantities[..., made] = net_product(_left(limits, quantities, usage.T)[..., binding], inverse.T)
        prices[..., binding] = net_product(gains[..., made], inverse)
        slack, reduced = _left(limits, quantities, usage.T), _left(gains, prices, usage)
        # These two show that the inverse was good, so nothing rests on it.
        solved = ~(slack[..., binding].any((0, 2)) | reduced[..., made].any((0, 2)))

        constant, slope = layout.gather(quantities, slack, prices, reduced) * layout.signs
        constant = net(constant, -layout.offsets)
        now = self.reached[trials, None] * slope
        holds = solved & (constant + now >= -SAME_EDGE * np.abs(now)).all(1)
        ends = np.divide(constant, -slope, out=np.full(slope.shape, math.inf), where=slope < 0)
        return quantities, np.where(holds, ends.min(1, initial=math.inf), 0.0)

    def _record(self, trials: Ints, start: Floats, end: Floats, terms: Floats) -> None:
        powers = self.times ** np.arange(3.0)[:, None]
        inside = (start[:, None] <= self.times) & (self.times <= end[:, None])
        values = net_product(terms.T, powers)
        self.profits[trials] = np.where(inside, values, self.profits[trials])

        looking = self.firsts[trials] == math.inf
        self._cross(trials[looking], start[looking], end[looking], terms[:, looking])

    def _cross(self, trials: Ints, start: Floats, end: Floats, terms: Floats) -> None:
        p0, p1, p2 = net(terms[0], -self.target), terms[1], terms[2]
        first, final = (net(p0, p1 * t, p2 * t * t) for t in (start, np.where(end < math.inf, end, start)))
        rises = (first < 0) & (final > 0)
        # Its rising root, in the form that loses no digits.
        a, b, c = p2[rises], p1[rises], p0[rises]
        half = (np.abs(b) + np.sqrt(np.maximum(b * b - 4 * a * c, 0.0))) / 2
        self.firsts[trials[rises]] = np.where(b > 0, -c, half) / np.where(b > 0, half, a)

        # A parabola is highest at an end or at its top, so few others need the full search.
        top = np.divide(p1, -2 * p2, out=start.copy(), where=p2 < 0)
        other = ~rises & ((first > 0) | (final > 0) | ((start < top) & (top < end)) | (end == math.inf))
        nothing = np.empty(0)
        for i in other.nonzero()[0].tolist():
            piece = Piece(start.item(i), end.item(i), 0.0, terms[:, i], nothing, nothing)
            spans = black_in_piece(piece, self.target, TOUCH)
            self.firsts[trials[i]] = next((span.start for span in spans), math.inf)
