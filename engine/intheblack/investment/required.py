"""The least spend that reaches a target.

Net profit can rise and fall with the spend. But the best net profit from spending *at most* an amount
never falls, so bisection on that amount, with a global search at each step, finds the global least.
"""

import math
from dataclasses import replace

import numpy as np

from intheblack import validation as valid
from intheblack.blas import one_thread
from intheblack.errors import NumericalError
from intheblack.investment.best import as_investment
from intheblack.investment.search import Outcome, Split, SplitSearch
from intheblack.investment.spending import Spending
from intheblack.model import Model
from intheblack.point import solve
from intheblack.progress import tick, watching
from intheblack.results.investment import RequiredInvestment
from intheblack.tolerances import INVESTMENT_GAP, NOISE, REQUIRED_GAP, REQUIRED_GAP_WITH_K

_STEPS = 200
_GROWTH = 8.0


def _without_dust(model: Model, t: float, split: Split, level: float, tolerance: float) -> Split:
    """The bracket leaves a little over, which is spent on whatever pays. Drop it if it is not needed."""
    y, z, k = (0.0 if part <= 2 * tolerance * split.spend else part for part in (split.y, split.z, split.k))
    if y + z + k == split.spend:
        return split
    profit = solve(model, t, y, z, k).worth - (y + z + k)
    return Split(profit, y, z, k) if profit >= level else split


@one_thread
def required_investment(model: Model, t: float, target: float = 0.0) -> RequiredInvestment:
    """The least y + z + k, each within its limit, whose profit at `t` less that sum reaches `target`."""
    t, target = valid.amount("t", t), valid.number("target", target)
    level = target - NOISE * (abs(target) + abs(model.cost_at(t)))
    unspent = solve(model, t).worth
    if unspent >= level:
        nothing = as_investment(model, t, Spending(np.eye(3, 4)), Outcome(Split(unspent), []), 0.0, net=True)
        return RequiredInvestment(0.0, 0.0, target, nothing, None, within_budget=True)

    spending = Spending.of(model, t).with_finite_k(model, t)
    search = SplitSearch(model, t, spending, net=True)
    whole = search.whole()
    outcome = search.maximise(INVESTMENT_GAP)
    if outcome.best.profit < level <= outcome.bound:
        outcome = search.run(outcome.boxes, 0.0)
    if outcome.best.profit < level:
        best = as_investment(model, t, spending, outcome, math.inf, net=True)
        shortfall = None if best.profit is None else target - best.profit
        return RequiredInvestment(None, None, target, best, shortfall, False, best.note)

    tolerance = REQUIRED_GAP if whole.k[0] == whole.k[1] else REQUIRED_GAP_WITH_K
    enough, boxes, low, proven = outcome, [whole], 0.0, 0.0
    high = enough.best.spend if enough.best.profit < math.inf else math.inf
    for count in range(_STEPS):
        tick("Required investment", count)
        # The floor ends the search where any spend at all is enough, but none is not.
        if high - low <= tolerance * low or high <= REQUIRED_GAP:
            break
        amount = max(_GROWTH * low, 1.0) if high == math.inf else (low + high) / 2
        with watching(None):
            trial = SplitSearch(model, t, spending.within(amount), net=True).run(boxes, 0.0, level)
        if trial.best.profit >= level:
            # What cannot reach the target with this amount cannot with less.
            enough, boxes, high = trial, trial.boxes or boxes, min(amount, trial.best.spend)
        else:
            low, proven = amount, proven if trial.cut_short else amount
    if high == math.inf:
        raise NumericalError("profit has no cap, yet no spend was found that reaches the target")
    enough = replace(enough, best=_without_dust(model, t, enough.best, level, tolerance))
    best = as_investment(model, t, spending.within(high), enough, high, net=True)
    note = "A search over efficiency spend stopped at its limit, so a smaller spend may be enough."
    return RequiredInvestment(
        best.spend,
        min(proven, best.spend),
        target,
        replace(best, note=None),
        None,
        within_budget=best.spend <= model.budget * (1 + tolerance),
        note=note if proven < low else None,
    )
