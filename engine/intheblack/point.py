"""The best plan at one time and one investment, or at several times."""

from collections.abc import Iterable
from itertools import islice

import numpy as np

from intheblack import validation as valid
from intheblack.arrays import denoise, net
from intheblack.blas import one_thread
from intheblack.errors import ModelError
from intheblack.kernel.answers import NoOptimum, Optimum
from intheblack.kernel.program import Program, fixed_program, limits_at, profits_at, senses
from intheblack.kernel.solver import solve_program
from intheblack.model import Model
from intheblack.obstacles import explain
from intheblack.progress import tick
from intheblack.results.point import Plan, Solution

MAX_SWEEP_POINTS = 10_000


def point_program(model: Model, t: float, y: float, z: float, k: float) -> Program:
    limits, profits = limits_at(model, t, z), profits_at(model, t, y)
    return fixed_program(model.usage_at(t, k), senses(model), limits, profits, model.committed, model.maximum)


def _plan(program: Program, optimum: Optimum, cost: float) -> Plan:
    quantities = np.clip(optimum.quantities[0], program.lower, program.upper)
    prices = np.where(optimum.prices[0] * program.sense < 0, 0.0, optimum.prices[0])
    limits, profits = program.limits[0], program.profits[0]
    basic = np.zeros(len(profits) + len(limits), bool)
    basic[np.array(optimum.basis) - 1] = True
    reduced = denoise(profits - prices @ program.usage, np.abs(prices) @ program.usage_size)
    gross = program.usage_size @ quantities
    used = np.where(basic[len(profits) :], denoise(program.usage @ quantities, gross), limits)
    return Plan(
        profit=float(net(optimum.profit[0, 0], -cost)),
        quantities=quantities,
        unit_profits=profits,
        reduced_costs=np.where(basic[: len(profits)], 0.0, reduced),
        used=used,
        available=limits,
        slack=np.abs(denoise(limits - used, gross)),
        shadow_prices=prices,
        basis=optimum.basis,
        at_maximum=optimum.at_maximum,
    )


@one_thread
def sweep(
    model: Model, times: Iterable[float], *, y: float = 0.0, z: float = 0.0, k: float = 0.0
) -> tuple[Solution, ...]:
    """The best plan at each time, in the order given."""
    points = [valid.amount("t", t) for t in islice(times, MAX_SWEEP_POINTS + 1)]
    if len(points) > MAX_SWEEP_POINTS:
        raise ModelError(f"A sweep takes at most {MAX_SWEEP_POINTS:,} times. Ask for fewer.", "times")
    y, z, k = valid.spends(y, z, k)
    model.check_question(time=any(points), investment=bool(y or z or k))
    solved: dict[float, Solution] = {}
    near = None
    for t in sorted(set(points)):
        tick("Time sweep", len(solved), len(points))
        program = point_program(model, t, y, z, k)
        answer = solve_program(program, near)
        if isinstance(answer, NoOptimum):
            solved[t] = Solution(answer.status, t, y, z, k, obstacle=explain(model, program, answer))
        else:
            solved[t] = Solution(answer.status, t, y, z, k, plan=_plan(program, answer, model.cost_at(t)))
            near = answer
    return tuple(solved[t] for t in points)


def solve(model: Model, t: float = 0.0, y: float = 0.0, z: float = 0.0, k: float = 0.0) -> Solution:
    """The best plan at time `t`, with y spent on marketing, z on capacity and k on efficiency."""
    return sweep(model, [t], y=y, z=z, k=k)[0]
