"""How much work each part may take. These are counts, never clocks, so a report is the same anywhere."""

from intheblack import Model
from intheblack.results.timeline import TimePath
from intheblack.risk.convoy import can_travel_together

CHANGES_IN_VIEW = 12
FEW_REGIONS = 400
REGIONS_LISTED = 500
STORED_NUMBERS = 120_000
"""For each half of What if. Zeros are not stored."""


def _within(least: int, count: float, most: int) -> int:
    return max(least, min(int(count), most))


def sweep_points(model: Model) -> int:
    return _within(16, 3_000_000 / model.usage.size, 400)


def phases_listed(model: Model) -> int:
    return _within(50, 20_000_000 / model.usage.size, 1000)


def regions(model: Model) -> int:
    return _within(50, 100_000_000 / model.usage.size, 5000)


def _search_size(model: Model) -> int:
    searches_k = model.efficiency_per_investment.any() and model.efficiency_limit > 0
    return model.usage.size * (100 if searches_k else 1)


def curve_points(model: Model) -> int:
    return 11 if _search_size(model) <= 30_000 else 3


def ladder(model: Model) -> bool:
    """Whether to find the required investment for several targets."""
    return _search_size(model) <= 2_000


def _paths(model: Model, path: TimePath, microseconds: float) -> float:
    """About how many paths like this one can be traced in that time."""
    series = sum(len(phase.pieces) for phase in path.phases if not phase.closed_form)
    return microseconds / (500 + len(path.phases) * (60 + model.usage.size / 200) + 1000 * series)


def driver_inputs(model: Model, path: TimePath) -> int:
    return _within(6, _paths(model, path, 2_000_000), 200)


def trials(model: Model, path: TimePath) -> int:
    """For each of the two runs; 0 if too few can be afforded to mean anything."""
    small = model.usage.size <= 100
    affordable = _paths(model, path, 500_000 if small else 1_800_000)
    if small and can_travel_together(model) and path.phases[0].pieces:
        affordable *= 20  # such trials share their bases
    return next((count for count in (2000, 1000, 500, 200, 100, 50) if count <= affordable), 0)
