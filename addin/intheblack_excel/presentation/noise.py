"""Rounding noise, made zero.

A number is noise only beside the terms that it is summed with, never beside a fixed size: a model
may be kept in billions or in millionths.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from intheblack import Model
from intheblack.arrays import Floats
from intheblack.results.point import Solution

NOISE = 1e-13
"""A few hundred roundings of a double, and beyond the 15 digits that Excel keeps of a sum's terms."""


def denoised(values: ArrayLike, size: ArrayLike) -> Floats:
    """`size` is the size of the terms that each value was computed from."""
    return np.where(np.abs(values) <= NOISE * np.asarray(size), 0.0, values)


def limit_size(model: Model, t: float, z: float) -> Floats:
    rates = t * np.abs(model.available_per_period) + z * np.abs(model.available_per_investment)
    return np.asarray(np.abs(model.available) + rates)


def margin_size(model: Model, t: float, y: float) -> Floats:
    rates = t * np.abs(model.profit_per_period) + y * np.abs(model.profit_per_investment)
    return np.asarray(np.abs(model.unit_profit) + rates)


def _felt(values: Floats, weights: Floats, size: Floats) -> Floats:
    """Zero each value whose term is noise in every sum (row of `weights`) that it enters."""
    terms = weights * np.abs(values)
    felt = (terms > NOISE * (size + terms.sum(axis=1))[:, None]).any(axis=0)
    return np.where(felt | ~weights.any(axis=0), values, 0.0)


def tidy_quantities(model: Model, quantities: Floats, t: float = 0.0, z: float = 0.0) -> Floats:
    # An input is never noise, however small beside the limits.
    given = (model.committed > 0) | (quantities == model.maximum)
    felt = _felt(quantities, np.abs(model.usage), limit_size(model, t, z))
    return np.where(given, quantities, np.maximum(felt, 0.0))


def tidy(model: Model, solution: Solution) -> Solution:
    """The same solution with its noise made zero. Every other number keeps its full precision."""
    plan, t = solution.plan, solution.t
    if plan is None:
        return solution
    usage = np.abs(model.usage_at(t, solution.k))
    limits, margins = limit_size(model, t, solution.z), margin_size(model, t, solution.y)
    quantities = tidy_quantities(model, plan.quantities, t, solution.z)
    prices = _felt(plan.shadow_prices, usage.T, margins)
    used = usage @ quantities
    turnover = margins @ np.abs(plan.quantities) + abs(model.fixed_cost) + t * abs(model.cost_per_period)
    tidied = replace(
        plan,
        profit=float(denoised(plan.profit, turnover + np.abs(prices) @ limits)),
        quantities=quantities,
        unit_profits=denoised(plan.unit_profits, margins),
        reduced_costs=denoised(plan.reduced_costs, margins + np.abs(prices) @ usage),
        used=np.where(used, denoised(plan.used, used), 0.0),
        available=denoised(plan.available, limits),
        slack=denoised(plan.slack, limits + used),
        shadow_prices=prices,
    )
    return replace(solution, plan=tidied)
