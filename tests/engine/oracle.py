"""Independent answers: HiGHS through scipy, on the model as the interface defines it."""

import math

import numpy as np
import pytest
from scipy.optimize import linprog

TIGHT = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10, "presolve": False}


def numbers_at(model, t=0.0, y=0.0, z=0.0, k=0.0):
    usage = model.usage / (1 + model.efficiency_per_period * t + model.efficiency_per_investment * k)
    available = model.available + model.available_per_period * t + model.available_per_investment * z
    return usage, available, model.unit_profit + model.profit_per_period * t + model.profit_per_investment * y


def highs_profit(model, t=0.0, y=0.0, z=0.0, k=0.0, options=TIGHT):
    """The best profit: -inf where there is no plan, and +inf where nothing caps it."""
    usage, available, profits = numbers_at(model, t, y, z, k)
    types = np.array(model.limit_types)
    equal, sign = types == "exactly", np.where(types == "at least", -1, 1)
    rows = (usage * sign[:, None])[~equal], (available * sign)[~equal], usage[equal], available[equal]
    bounds = np.column_stack([model.committed, model.maximum])
    result = linprog(-profits, *rows, bounds, options=options)
    if result.status == 0:
        return -result.fun - model.fixed_cost - model.cost_per_period * t
    # HiGHS may not tell the other two apart, so ask about feasibility alone.
    return math.inf if linprog(0 * profits, *rows, bounds, options=options).status == 0 else -math.inf


def close(expected):
    if isinstance(expected, list | tuple) and any(value is None for value in expected):
        return type(expected)(None if value is None else close(value) for value in expected)
    return pytest.approx(expected, rel=1e-7, abs=1e-7)


def profit_on(path, t):
    phase = path.phase_at(t)
    return {"infeasible": -math.inf, "unbounded": math.inf}.get(phase.status) or phase.profit_at(t)


def telling_times(path, seed, count=6, side=1e-4):
    """Random times, and times on both sides of each critical time."""
    last = min(path.end, 1.5 * max(path.critical_times, default=0) + 20)
    beside = [t + way * side * max(t, 1) for t in path.critical_times for way in (-1, 1)]
    return [t for t in (0, *np.random.default_rng(seed).uniform(0, last, count), *beside) if 0 <= t < last]


def assert_plan_fits(model, quantities, profit, **point):
    usage, available, profits = numbers_at(model, **point)
    types = np.array(model.limit_types)
    over, allowed = usage @ quantities - available, 1e-7 * (1 + np.abs(usage) @ np.abs(quantities))
    assert (over <= allowed)[types != "at least"].all()
    assert (over >= -allowed)[types != "at most"].all()
    assert quantities == close(np.clip(quantities, model.committed, model.maximum))
    assert profits @ quantities - model.cost_at(point.get("t", 0)) == close(profit)
