"""Answers are checked here against the unscaled program, with nothing taken from the tableau.

Plans and prices are linear in their parameter, so what holds at both ends of a span holds along it.
All arrays have one entry an answer in their first axis.
"""

import numpy as np

from intheblack.arrays import Flags, Floats
from intheblack.kernel.program import Program
from intheblack.tolerances import ACCEPT, ACCEPT_CANCELLED, ACCEPT_FLOOR


def _ends(spans: Floats) -> Floats:
    """Weights (1, end) for both ends of each span; an open end is the direction (0, 1)."""
    finite = np.isfinite(spans)
    weights = np.empty((*spans.shape, 2))
    weights[..., 0], weights[..., 1] = finite, np.where(finite, spans, 1.0)
    return weights


def _at_ends(ends: Floats, lines: Floats, scale: Floats) -> tuple[Floats, Floats]:
    """Values at the ends, and the error allowed in each."""
    values, terms = ends @ lines, ends @ np.abs(lines)
    floor = ACCEPT_FLOOR * (terms / scale).max(2, keepdims=True) * scale
    return values, ACCEPT * np.abs(values) + ACCEPT_CANCELLED * terms + floor


def _times(stack: Floats, matrix: Floats) -> Floats:
    """One large product is much faster than a stack of small ones."""
    return (stack.reshape(-1, stack.shape[2]) @ matrix).reshape(len(stack), 2, -1)


def feasible(program: Program, quantities: Floats, z: Floats, tight: Flags | None = None) -> Flags:
    """Whether each plan meets every limit over its span of z, and meets the `tight` ones exactly."""
    ends = _ends(z)
    x, allowed = _at_ends(ends, quantities, program.scales[1])
    # Held to its bounds, a plan that strays from them breaks a row instead.
    finite = ends[..., :1]
    x = np.minimum(
        np.maximum(x, finite * program.lower), np.where(finite + np.isinf(program.upper), program.upper, 0)
    )
    slack = ends @ program.limits - _times(x, program.usage.T)
    allowed = _times(allowed, program.usage_size.T) + ACCEPT * (ends @ np.abs(program.limits))
    exact = program.sense == 0 if tight is None else tight[:, None] | (program.sense == 0)
    miss = np.where(exact, np.abs(slack), -program.sense * slack)
    return np.asarray((miss <= allowed).all((1, 2)))


def optimal(program: Program, quantities: Floats, prices: Floats, y: Floats, z: Floats) -> Flags:
    """Primal and dual feasibility with complementary slackness, which leaves no duality gap."""
    ends = _ends(y)
    price, allowed = _at_ends(ends, prices, program.scales[0])
    price[price * program.sense < 0] = 0.0
    reduced = ends @ program.profits - _times(price, program.usage)
    allowed = _times(allowed, program.usage_size) + ACCEPT * (ends @ np.abs(program.profits))
    still = quantities[:, 1:] == 0
    at_lower, at_upper = (still & (quantities[:, :1] == bound) for bound in (program.lower, program.upper))
    priced = ((reduced <= allowed) | at_upper) & ((reduced >= -allowed) | at_lower)
    return np.asarray(priced.all((1, 2)) & feasible(program, quantities, z, np.asarray(prices.any(1))))


def _positive_inside(line: Floats, size: Floats, span: tuple[float, float]) -> bool:
    ends = _ends(np.array(span))
    values = ends @ line
    return bool((values >= -ACCEPT * (ends @ size)).all() and values.max() > 0)


def net_usage(program: Program, weights: Floats) -> Floats:
    """Each product's use of the rows added up with `weights`; zero where the terms cancel."""
    total = weights @ program.usage
    return np.where(np.abs(total) <= ACCEPT * (np.abs(weights) @ program.usage_size), 0.0, total)


def proves_infeasible(program: Program, weights: Floats, z: tuple[float, float]) -> bool:
    """Farkas: added up with `weights`, the rows need more than they have, whatever is made."""
    total = net_usage(program, weights)
    least = np.where(total < 0, program.upper, program.lower)
    if (weights * program.sense < 0).any() or np.isinf(least).any():
        return False
    shortage = np.array([total @ least, 0.0]) - program.limits @ weights
    size = np.abs(program.limits) @ np.abs(weights) + (np.abs(total) @ np.abs(least), 0.0)
    return _positive_inside(shortage, size, z)


def proves_unbounded(program: Program, ray: Floats, y: tuple[float, float]) -> bool:
    """Any amount of `ray` can be added to a plan, and it pays."""
    use, allowed = program.usage @ ray, ACCEPT * (program.usage_size @ np.abs(ray))
    miss = np.where(program.sense, program.sense * use, np.abs(use))
    if (ray < 0).any() or ray[np.isfinite(program.upper)].any() or (miss > allowed).any():
        return False
    return _positive_inside(program.profits @ ray, np.abs(program.profits) @ ray, y)
