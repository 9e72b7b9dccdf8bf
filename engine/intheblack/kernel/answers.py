"""What a tableau says, read back into the program's units and checked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from intheblack.arrays import Flags, Floats, denoise
from intheblack.kernel import checks
from intheblack.kernel.scaled import Scaled
from intheblack.kernel.tableau import Snapshot, Tableau, Trouble
from intheblack.results.bases import Span
from intheblack.results.point import Basis, Status


class Claim(NamedTuple):
    """An unchecked claim that a basis is optimal on a rectangle."""

    snapshot: Snapshot
    y: Span
    z: Span


@dataclass(frozen=True, eq=False, slots=True)
class Optimum:
    """A checked claim. Quantities are linear in z, prices in y, and `profit` is the 2×2 matrix V."""

    y: Span
    z: Span
    basis: Basis
    at_maximum: tuple[int, ...]
    quantities: Floats
    prices: Floats
    profit: Floats

    @property
    def status(self) -> Status:
        return Status.OPTIMAL


@dataclass(frozen=True, eq=False, slots=True)
class NoOptimum:
    """A checked proof: weights on the rows that conflict, or a ray of products that nothing caps."""

    status: Status
    y: Span
    z: Span
    proof: Floats


def _unscale(scaled: Scaled, snapshots: Sequence[Snapshot]) -> tuple[Floats, Floats, Flags, Flags]:
    """Quantities, prices, which variables are basic, and which products rest at their caps."""
    program, n = scaled.program, scaled.n
    basic, nonbasic, flipped, W, Z = (np.array(part) for part in zip(*snapshots, strict=True))
    each = np.arange(len(snapshots))[:, None]
    values, costs = np.zeros((2, len(snapshots), 2, n + scaled.m))
    values[each, :, basic], costs[each, :, nonbasic] = W.transpose(0, 2, 1), Z.transpose(0, 2, 1)
    inside = np.zeros(flipped.shape, bool)
    inside[each, basic] = True
    quantities, prices = values[..., :n] * scaled.column_scale, costs[..., n:] * scaled.row_scale
    origin = program.lower
    if scaled.has_caps:
        sign = np.where(flipped, -1.0, 1.0)[:, None]
        quantities, prices = quantities * sign[..., :n], prices * sign[..., n:]
        origin = np.where(flipped[:, :n], program.upper, program.lower)
    quantities[:, 0] = denoise(quantities[:, 0] + origin, np.abs(origin))
    return quantities + 0.0, prices + 0.0, inside, (flipped & ~inside & ~scaled.fixed)[:, :n]


def check(scaled: Scaled, claims: Sequence[Claim]) -> list[Optimum]:
    """The claims that hold, up to the first that does not. Checking many at once is much faster."""
    if not claims:
        return []
    program = scaled.program
    snapshots, ys, zs = zip(*claims, strict=True)
    quantities, prices, inside, at_cap = _unscale(scaled, snapshots)
    holds = checks.optimal(program, quantities, prices, np.array(ys), np.array(zs))
    columns = quantities.transpose(0, 2, 1)
    profit = denoise(program.profits @ columns, np.abs(program.profits) @ np.abs(columns))
    # Tuples that share one set of int objects keep thousands of bases small.
    numbers = np.arange(1, inside.shape[1] + 1).astype(object)
    bases = numbers[inside.nonzero()[1]].reshape(len(claims), -1).tolist()
    capped = [tuple(numbers[: scaled.n][row]) for row in at_cap] if scaled.has_caps else [()] * len(claims)
    return [
        Optimum(ys[i], zs[i], tuple(bases[i]), capped[i], quantities[i], prices[i], profit[i])
        for i in range(len(claims) if holds.all() else int(holds.argmin()))
    ]


def prove(tableau: Tableau, status: Status, index: int, y: Span, z: Span) -> NoOptimum:
    """Check what `settle` found. The spans are cut to where the proof holds."""
    scaled = tableau.scaled
    program, n = scaled.program, scaled.n
    vector = np.zeros(len(tableau.flipped))
    sign = np.where(tableau.flipped, -1.0, 1.0)
    if status is Status.INFEASIBLE:
        vector[tableau.nonbasic], vector[tableau.basic[index]] = tableau.row(index), 1.0
        proof = (sign * vector)[n:] * scaled.row_scale
        y, z = (0.0, math.inf), (z[0], min(z[1], tableau.primal.recovery(index)))
        holds = checks.proves_infeasible(program, proof, z)
    else:
        vector[tableau.basic], vector[tableau.nonbasic[index]] = -tableau.column(index), 1.0
        proof = (sign * vector)[:n] * scaled.column_scale
        y = y[0], min(y[1], tableau.dual.recovery(index))
        z = z[0], max(z[0], min(z[1], tableau.primal.end()))
        plan = _unscale(scaled, [tableau.snapshot()])[0]
        holds = (
            checks.proves_unbounded(program, proof, y) and checks.feasible(program, plan, np.array([z]))[0]
        )
    if not holds:
        raise Trouble(f"the proof that the model is {status} does not hold")
    return NoOptimum(status, y, z, proof)
