"""Which inputs move the break-even time most."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from intheblack import validation as valid
from intheblack.arrays import Flags, Floats
from intheblack.blas import one_thread
from intheblack.errors import ModelError
from intheblack.model import Model
from intheblack.progress import tick, watching
from intheblack.results.risk import Driver, Drivers
from intheblack.results.timeline import Phase
from intheblack.risk.inputs import Input, inputs
from intheblack.timeline.path import Search
from intheblack.timeline.profit import black_spans
from intheblack.tolerances import SAME_EDGE

# How far past break-even the plan must stay optimal, as a share of the first span in the black.
_PAST = 1e-3


def _first_crossing(model: Model, target: float) -> tuple[float, float, list[Phase]]:
    """The time or infinity, how far the search could look, and the phases to just past the crossing."""
    search = Search(model)
    phases: list[Phase] = []
    with watching(None):
        for phase in search.steps():
            for span in black_spans([phase], target):
                past = span.start + _PAST * min(span.end - span.start, 1.0)
                return span.start, search.end, [*phases, replace(phase, end=past)]
            phases.append(phase)
    return math.inf, search.end, phases


def _harmless(model: Model, phases: list[Phase], swing: float) -> dict[str, Flags]:
    """Inputs that provably leave every plan up to break-even optimal, and its profit as it is.

    They belong to a product that stays not worth making, or a resource that stays spare. All is linear
    within a phase, so its two ends decide.
    """
    if model.efficiency_per_period.any() or not all(p.pieces and p.end < math.inf for p in phases):
        return {}
    fields = ("usage", "unit_profit", "profit_per_period", "available", "available_per_period")
    moves = {field: swing * np.abs(getattr(model, field)) for field in fields}
    safe = {field: np.ones(move.shape, bool) for field, move in moves.items()}
    exact = np.array(model.limit_types) == "exactly"
    for phase in phases:
        piece = phase.pieces[0]
        by_product, by_resource = (np.ones(model.usage.shape, bool) for _ in range(2))
        for t in (phase.start, phase.end):
            x, prices = phase.quantities_at(t), phase.shadow_prices_at(t)
            loss = np.where(piece.quantities.any(0), -1, prices @ model.usage - model.unit_profit_at(t))
            spare = np.where(
                piece.shadow_prices.any(0) | exact, -1, np.abs(model.available_at(t) - model.usage @ x)
            )
            by_product &= moves["usage"] * np.abs(prices)[:, None] <= loss
            by_resource &= moves["usage"] * x <= spare[:, None]
            for field, room, times in zip(fields[1:], (loss, loss, spare, spare), (1, t, 1, t), strict=True):
                safe[field] &= moves[field] * times <= room
        safe["usage"] &= by_product | by_resource
    return safe


def _pull(model: Model, phase: Phase) -> dict[str, Floats]:
    """What a unit of each input is worth at the end of a phase: a guide to which to try first."""
    if not phase.pieces:
        return {}
    t = phase.end if phase.end < math.inf else phase.start
    x, prices = phase.quantities_at(t), phase.shadow_prices_at(t)
    reduced = model.unit_profit_at(t) - prices @ model.usage
    return {
        "usage": np.outer(prices, x),
        "unit_profit": x,
        "profit_per_period": t * x,
        "available": prices,
        "available_per_period": t * prices,
        "committed": reduced,
        "maximum": np.maximum(reduced, 0),
    }


def _moved(model: Model, item: Input, factor: float) -> Model | None:
    """None if a commitment would pass its maximum, which leaves no plan at any time."""
    values: Any = np.array(getattr(model, item.field))
    values[item.place] *= factor
    lower = values if item.field == "committed" else model.committed
    upper = values if item.field == "maximum" else model.maximum
    if (lower > upper * (1 + SAME_EDGE)).any():
        return None
    return replace(model, **{item.field: values, "committed": np.minimum(lower, upper)})


@one_thread
def breakeven_drivers(
    model: Model, swing: float = 0.1, target: float = 0.0, *, max_inputs: int | None = None
) -> Drivers:
    """The exact break-even time with each input moved down and up by the share `swing`, alone.

    `max_inputs` caps how many are solved again; those worth most at break-even go first.
    """
    swing, target = valid.share("swing", swing), valid.number("target", target)
    if not swing:
        raise ModelError("swing is 0, which moves nothing. Give a share such as 10%.", "swing")
    most = None if max_inputs is None else valid.count("max_inputs", max_inputs, 1, 10**9)
    base, searched, phases = _first_crossing(model, target)
    harmless, pull = _harmless(model, phases, swing), _pull(model, phases[-1])

    still: list[Input] = []
    moving: list[Input] = []
    for item in inputs(model):
        (still if item.field in harmless and harmless[item.field][item.place] else moving).append(item)
    note = None
    if most is not None and len(moving) > most:
        note = (
            f"Of the {len(moving):,} inputs that could move the break-even time, only the {most:,} worth "
            "most to the plan were tried. One that was left out may matter more."
        )
        moving.sort(
            key=lambda item: (
                -abs(item.value * pull[item.field][item.place]) if item.field in pull else -math.inf
            )
        )
        del moving[most:]

    drivers = []
    for count, item in enumerate(moving):
        tick("Break-even drivers", count, len(moving))
        times = []
        for factor in (1 - swing, 1 + swing):
            changed = _moved(model, item, factor)
            t, end, _ = _first_crossing(changed, target) if changed else (math.inf, math.inf, [])
            searched = min(searched, end) if t == math.inf else searched
            times.append(base if math.isclose(t, base, rel_tol=SAME_EDGE) else t)
        impact = max(0.0 if t == base else abs(t - base) for t in times)
        drivers.append(Driver(*item, times[0], times[1], impact))
    drivers.sort(key=lambda driver: -driver.impact)
    drivers += (Driver(*item, base, base, 0.0) for item in still)
    return Drivers(base, swing, tuple(drivers), searched, note)
