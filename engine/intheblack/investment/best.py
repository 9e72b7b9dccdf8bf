"""The best split of a budget, the budget's corners, and best profit against budget."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from intheblack import validation as valid
from intheblack.arrays import net as cancelled
from intheblack.blas import one_thread
from intheblack.errors import NumericalError
from intheblack.investment.search import Outcome, Split, SplitSearch
from intheblack.investment.spending import Spending
from intheblack.model import Model
from intheblack.point import solve
from intheblack.progress import tick, watching
from intheblack.results.investment import BudgetPoint, Investment
from intheblack.results.point import Solution
from intheblack.tolerances import INVESTMENT_GAP, RESOLUTION, SAME_EDGE

_CUT_SHORT = "The search over efficiency spend stopped at its limit, so "


def _solution(model: Model, t: float, split: Split, net: bool) -> Solution:
    """A split is solved again on its own, which checks the search."""
    # A split on the edge of the feasible ones may be a rounding error outside it.
    for nudge in (0.0, SAME_EDGE, -SAME_EDGE):
        solution = solve(model, t, split.y, split.z * (1 + nudge), split.k)
        found, terms = solution.worth - net * split.spend, abs(model.cost_at(t)) + split.spend
        if solution.plan:
            terms += float(np.abs(solution.plan.unit_profits) @ solution.plan.quantities)
        if found == split.profit or abs(found - split.profit) <= RESOLUTION * terms:
            return solution
    raise NumericalError("the best split does not give the profit found for it")


def as_investment(
    model: Model, t: float, spending: Spending, outcome: Outcome, budget: float, net: bool
) -> Investment:
    split, notes = outcome.best, [spending.note]
    if split.profit == -math.inf:
        least = spending.furthest((-1, -1, -1))
        split = split if least is None else Split(-math.inf, *least.tolist())
    if outcome.cut_short:
        doubt = (
            "a plan may exist that it did not find."
            if split.profit == -math.inf
            else "a better split may exist."
        )
        notes.append(_CUT_SHORT + doubt)
    solution = _solution(model, t, split, net)
    profit = bound = None
    if solution.plan:
        profit = float(cancelled(np.array(solution.plan.profit), -net * split.spend))
        bound = profit + (outcome.bound - split.profit)
    note = " ".join(filter(None, notes)) or None
    return Investment(
        solution.status, solution.y, solution.z, solution.k, profit, bound, budget, t, net, solution, note
    )


def _spending(
    model: Model, budget: float | None, t: float, limits: Iterable[Sequence[float]] = ()
) -> tuple[Spending, float]:
    """With no budget at all, the budget is what the limits allow."""
    budget = model.budget if budget is None else valid.limit("budget", budget)
    spending = Spending.of(model, valid.amount("t", t), budget, limits)
    return spending, spending.largest_total() if budget == math.inf else budget


@one_thread
def best_investment(
    model: Model,
    budget: float | None = None,
    t: float = 0.0,
    net: bool = False,
    *,
    limits: Iterable[Sequence[float]] = (),
    gap: float = INVESTMENT_GAP,
) -> Investment:
    """The y, z and k with the highest profit at time `t`; with `net`, after deducting their sum.

    `budget` replaces the model's. `limits` are further `SpendLimit`s. The answer is exact without k, and
    with k it is within `gap`, relative, of its upper bound.
    """
    spending, budget = _spending(model, budget, t, limits)
    outcome = SplitSearch(model, t, spending, net=bool(net)).maximise(valid.amount("gap", gap))
    return as_investment(model, float(t), spending, outcome, budget, bool(net))


def budget_corners(
    model: Model, budget: float | None = None, t: float = 0.0, *, limits: Iterable[Sequence[float]] = ()
) -> tuple[Solution, ...]:
    """The best plan at each corner of the allowed spends. The best split need not be one of them."""
    return tuple(solve(model, t, *corner) for corner in _spending(model, budget, t, limits)[0].corners())


def budget_curve(
    model: Model, budget: float | None = None, t: float = 0.0, net: bool = False, *, points: int = 21
) -> tuple[BudgetPoint, ...]:
    """The best investment at evenly spaced budgets from 0 up to `budget`."""
    count = valid.count("points", points, 2, 1_000)
    budgets = np.unique(np.linspace(0, _spending(model, budget, t)[1], count)).tolist()
    bests: list[Investment] = []
    for amount in budgets:
        tick("Profit against budget", len(bests), len(budgets))
        with watching(None):
            bests.append(best_investment(model, amount, t, net))
    curve = []
    for best, following in zip(bests, [*bests[1:], None], strict=True):
        slope = None
        if following and following.profit is not None and best.profit is not None:
            # More budget never hurts; a fall is within the gap of the search.
            gain = max(float(cancelled(np.array(following.profit), -best.profit)), 0.0)
            slope = gain / (following.budget - best.budget)
        curve.append(BudgetPoint(best.budget, best, slope))
    return tuple(curve)
