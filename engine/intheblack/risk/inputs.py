"""The inputs that bear on time, one number at a time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from intheblack.model import Model
from intheblack.timeline.trend import Trend

_BY_PRODUCT = {
    "unit_profit": "Unit profit",
    "profit_per_period": "Profit change per period",
    "committed": "Committed quantity",
    "maximum": "Maximum quantity",
}
_BY_RESOURCE = {"available": "Available", "available_per_period": "Change per period"}
_SETTINGS = {"fixed_cost": "Fixed cost", "cost_per_period": "Cost per period"}


class Input(NamedTuple):
    label: str
    field: str
    place: tuple[int, ...]
    value: float


def efficiency_rates(model: Model) -> Iterator[Input]:
    """One input for a resource if each has a single rate, and otherwise one for each cell."""
    trend, field = Trend.of(model, 0.0, 0.0, 0.0), "efficiency_per_period"
    if trend.by_row:
        for i in trend.row_rates.nonzero()[0].tolist():
            yield Input(
                f"Efficiency per period: {model.resources[i]}", field, (i,), float(trend.row_rates[i])
            )
        return
    for i, j in np.argwhere(trend.rates).tolist():
        label = f"Efficiency per period: {model.resources[i]} for {model.products[j]}"
        yield Input(label, field, (i, j), float(trend.rates[i, j]))


def inputs(model: Model) -> Iterator[Input]:
    """Every one that is not zero. Investment rates are left out: with nothing spent they change nothing."""
    for field, label in _SETTINGS.items():
        if value := getattr(model, field):
            yield Input(label, field, (), value)
    for labels, names in ((_BY_PRODUCT, model.products), (_BY_RESOURCE, model.resources)):
        for field, label in labels.items():
            for i, value in enumerate(getattr(model, field).tolist()):
                if value and value != np.inf:
                    yield Input(f"{label}: {names[i]}", field, (i,), value)
    yield from efficiency_rates(model)
    for i, j in np.argwhere(model.usage).tolist():
        yield Input(
            f"Usage: {model.resources[i]} for {model.products[j]}", "usage", (i, j), float(model.usage[i, j])
        )
