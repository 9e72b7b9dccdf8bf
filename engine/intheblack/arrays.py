"""Names for the array types, and sums that know their own rounding error."""

import numpy as np
from numpy.typing import NDArray

from intheblack.tolerances import NOISE

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]


def denoise(values: Floats, size: Floats | float) -> Floats:
    """Zero where `values` is only the rounding error of terms as large as `size`."""
    return np.where(np.abs(values) <= NOISE * size, 0.0, values)


def net_product(left: Floats, right: Floats) -> Floats:
    """A matrix product in which terms that cancel leave exactly zero."""
    return denoise(left @ right, np.abs(left) @ np.abs(right))


def net(first: Floats, *others: Floats | float) -> Floats:
    """A sum in which terms that cancel leave exactly zero."""
    total, size = first, np.abs(first)
    for term in others:
        total, size = total + term, size + np.abs(term)
    return denoise(total, size)
