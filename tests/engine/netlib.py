"""Netlib problems as models."""

import os
from dataclasses import replace
from pathlib import Path

import highspy
import numpy as np
from scipy.sparse import csc_array

from intheblack import Model

FOLDER = Path(os.environ.get("NETLIB", Path(__file__).parents[3] / "shared" / "netlib"))


def netlib_model(name):
    """Costs become losses, so the best profit is minus the published minimum."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(FOLDER / f"{name}.mps"))
    lp = highs.getLp()
    matrix = lp.a_matrix_
    usage = csc_array((matrix.value_, matrix.index_, matrix.start_), (lp.num_row_, lp.num_col_)).toarray()
    low, high = np.array(lp.row_lower_), np.array(lp.row_upper_)
    assert ((low == high) | np.isinf(low) | np.isinf(high)).all()
    return Model(
        usage,
        np.where(np.isinf(high), low, high),
        -np.array(lp.col_cost_),
        limit_types=np.select([low == high, np.isinf(high)], ["exactly", "at least"], "at most").tolist(),
        committed=lp.col_lower_,
        maximum=lp.col_upper_,
        fixed_cost=lp.offset_,
    )


def drifting(model, seed):
    """Each cost and each limit moves by up to 1% of itself a period."""
    rng = np.random.default_rng(seed)
    profits, limits = (v * rng.uniform(-0.01, 0.01, len(v)) for v in (model.unit_profit, model.available))
    return replace(model, profit_per_period=profits, available_per_period=limits)
