"""Every tolerance of the engine, with its reason. All are relative unless they say otherwise."""

SAME_TIME = 1e-11
"""Two times, or two spends, this close are one point reached by different arithmetic."""
