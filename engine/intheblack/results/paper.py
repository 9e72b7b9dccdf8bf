"""Answers from the paper's own rules of thumb. Neither overrules the exact break-even."""

from dataclasses import dataclass
from enum import StrEnum


@dataclass(frozen=True)
class ProductOutlook:
    """The earliest time one product can pay (Propositions 4.1, 4.2, 5.1 and 5.2).

    `improving` is the sufficient condition: its margin grows, and so does every resource that it uses.
    `earliest` is s_j(ε), the first time its margin is not negative and each of those resources has at
    least ε; `until` is when that stops. `confirmed` is whether the whole model, with its other limits,
    commitments and costs, is in the black just after `earliest`.
    """

    product: str
    improving: bool
    earliest: float | None
    until: float | None
    confirmed: bool


@dataclass(frozen=True)
class BisectionStep:
    """One solve: `action` is "start", "double", "halve" or "bisect". No plan means a profit of -inf."""

    action: str
    t: float
    profit: float
    left: float
    right: float


class BisectionStop(StrEnum):
    CONVERGED = "converged"
    ALREADY = "already"  # black at time 0, where the printed algorithm would halve for ever
    NOT_FOUND = "not found"  # doubling met no profit
    STEP_LIMIT = "step limit"  # a crossing is bracketed, but not to the tolerance


@dataclass(frozen=True)
class Bisection:
    """Algorithms 4.1 and 5.1: their `estimate`, beside the `exact` break-even time."""

    estimate: float | None
    exact: float | None
    agrees: bool
    stop: BisectionStop
    tolerance: float
    steps: tuple[BisectionStep, ...]
