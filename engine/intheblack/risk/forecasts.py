"""Draws of a model's rates per period."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from intheblack.arrays import Floats
from intheblack.kernel.program import senses
from intheblack.model import Model
from intheblack.timeline.trend import Trend

# The draws held at one time.
_MOST_NUMBERS = 100_000


class Rates(NamedTuple):
    """The three kinds of rate. Draws have one entry a trial in a further, first axis."""

    profit: Floats
    available: Floats
    efficiency: Floats

    def scenario(self, model: Model, trial: int) -> Model:
        return replace(
            model,
            profit_per_period=self.profit[trial],
            available_per_period=self.available[trial],
            efficiency_per_period=np.broadcast_to(self.efficiency[trial], model.usage.shape),
        )


def forecasts(model: Model) -> Rates:
    """A resource with one efficiency rate is one forecast, not one a cell."""
    trend = Trend.of(model, 0.0, 0.0, 0.0)
    efficiency = trend.row_rates[:, None] if trend.by_row else trend.rates
    return Rates(model.profit_per_period, model.available_per_period, efficiency)


def draws(model: Model, spread: float, trials: int, seed: int, *, together: bool) -> Iterator[Rates]:
    """Blocks of trials, with each rate drawn from a triangular distribution around its forecast."""
    profit, available, efficiency = rates = forecasts(model)
    # Signed so that a positive draw is good news. An exact limit has no good side, and follows its rate.
    sense = senses(model)
    eases = sense[:, None] * (
        np.sign(model.usage) if efficiency.shape[1] > 1 else np.sign(model.available)[:, None]
    )
    widths = [
        spread * np.abs(profit),
        spread * np.where(sense, sense * np.abs(available), available),
        spread * np.where(eases, eases * np.abs(efficiency), efficiency),
    ]
    sizes = [rate.size * bool(rate.any() and not together) for rate in rates]
    rng, block = np.random.default_rng(seed), max(_MOST_NUMBERS // sum(rate.size for rate in rates), 1)
    for first in range(0, trials, block):
        count = min(block, trials - first)
        common, *own = np.split(
            rng.triangular(-1, 0, 1, (count, 1 + sum(sizes))), np.cumsum([1, *sizes[:-1]]), 1
        )
        yield Rates(
            *(
                rate + (width.ravel() * (errors if errors.size else common)).reshape(count, *rate.shape)
                for rate, width, errors in zip(rates, widths, own, strict=True)
            )
        )
