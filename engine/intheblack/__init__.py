"""Exact break-even times, product mixes and investment splits by parametric linear programming."""

from intheblack.dates import Period
from intheblack.errors import ModelError, NumericalError
from intheblack.model import LimitType, Model
from intheblack.progress import watching

__version__ = "0.1.0"
__all__ = ["LimitType", "Model", "ModelError", "NumericalError", "Period", "watching"]
