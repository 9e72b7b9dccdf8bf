"""Exact break-even times, product mixes and investment splits by parametric linear programming."""

from intheblack.dates import Period
from intheblack.errors import ModelError, NumericalError
from intheblack.model import LimitType, Model
from intheblack.point import MAX_SWEEP_POINTS, solve, sweep
from intheblack.progress import watching
from intheblack.results.point import Status
from intheblack.results.timeline import Stop, Verdict
from intheblack.timeline.path import HORIZON, time_path
from intheblack.timeline.windows import breakeven, breakeven_time

__version__ = "0.1.0"
__all__ = [
    "HORIZON",
    "MAX_SWEEP_POINTS",
    "LimitType",
    "Model",
    "ModelError",
    "NumericalError",
    "Period",
    "Status",
    "Stop",
    "Verdict",
    "breakeven",
    "breakeven_time",
    "solve",
    "sweep",
    "time_path",
    "watching",
]
