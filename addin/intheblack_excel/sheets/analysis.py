"""The answers that several sheets share, each computed once and only when a sheet asks."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import intheblack as engine
from intheblack import Model, ModelError, NumericalError, Stop
from intheblack.results.bases import RegionMap
from intheblack.results.investment import BudgetPoint, Investment
from intheblack.results.point import Solution
from intheblack.results.timeline import Breakeven
from intheblack_excel.presentation import words
from intheblack_excel.reading import Reading
from intheblack_excel.sheets import effort
from intheblack_excel.sheets.scale import round_step, round_up

_QUIET_HORIZON = 12  # periods charted when nothing ever happens
_IN_VIEW = 4  # a chart reaches events up to this many times later than break-even or delivery


@dataclass(frozen=True)
class Analysis:
    """`origin` is the sentence under each title, which says where the figures came from."""

    reading: Reading
    origin: str
    target: float = 0.0
    until: float | None = None

    @property
    def model(self) -> Model:
        return self.reading.model

    @cached_property
    def breakeven(self) -> Breakeven:
        return engine.breakeven(self.model, self.target, self.until)

    def covers(self, t: float) -> bool:
        """Whether the time path has an answer at `t`."""
        path = self.breakeven.path
        return t < path.end if path.stop is Stop.INVALID else t <= path.end

    @cached_property
    def horizon(self) -> float:
        """How far the summary's chart runs: past break-even, delivery and any return to the red nearby."""
        result, path = self.breakeven, self.breakeven.path
        edges = [t for window in result.windows for t in (window.start, window.end) if 0 < t < math.inf]
        closest = [t for t in (result.closest or ())[:1] if 0 < t < math.inf]
        events = [*edges, *closest, *path.critical_times, _QUIET_HORIZON]
        focus = max(result.t or 0, self.model.delivery_time or 0) or next(filter(None, events))
        reach = max([1.5 * focus, *(1.15 * t for t in edges + closest if t <= 2 * _IN_VIEW * focus)])
        return self._within_path(round_up(reach))

    @cached_property
    def long_horizon(self) -> float:
        """How far the timeline's charts run. With no delivery to plan for, they look much further."""
        far = self.horizon * (_IN_VIEW**3 if self.model.delivery is None else _IN_VIEW / 2)
        changes = [t for t in self.breakeven.path.critical_times[: effort.CHANGES_IN_VIEW] if t <= far]
        return self._within_path(round_up(max([self.horizon, *(1.1 * t for t in changes)]) or 1))

    def _within_path(self, t: float) -> float:
        end = self.breakeven.path.end
        return t if self.covers(t) else end if self.covers(end) else 0.99 * end

    @cached_property
    def featured(self) -> Solution:
        """The plan to talk about: at delivery, or else early in the black, or else at its closest."""
        if self.model.delivery_time is not None:
            return engine.solve(self.model, self.model.delivery_time)
        result = self.breakeven
        if not result.t:
            closest = result.closest[0] if result.closest else 0
            return engine.solve(self.model, closest if math.isfinite(closest) and self.covers(closest) else 0)
        end = min(result.windows[0].end, result.path.phase_at(result.t).end)
        step = round_step(min(end - result.t, result.t) or result.t, 4)
        t = (math.floor(result.t / step) + 1) * step
        return engine.solve(self.model, t if t < end else result.t)

    @property
    def investment_time(self) -> float:
        """Delivery, unless one pair of rates would have to stand for both time and investment."""
        return 0.0 if self.model.shared_rates else self.model.delivery_time or 0.0

    @property
    def investment_moment(self) -> str:
        name = "delivery" if self.investment_time else "ordering"
        return f"{name}, {words.moment(self.model, self.investment_time)}"

    @cached_property
    def budget(self) -> float:
        """The most that can usefully be spent; infinite if nothing bounds it."""
        model = self.model
        levers = (
            (model.profit_per_investment, model.marketing_limit),
            (model.available_per_investment, model.capacity_limit),
            (model.efficiency_per_investment, model.efficiency_limit),
        )
        if math.isfinite(model.budget):
            return model.budget
        return sum(limit for rates, limit in levers if rates.any())

    @property
    def has_budget(self) -> bool:
        return self.model.changes_with_investment and math.isfinite(self.budget)

    @property
    def has_regions(self) -> bool:
        return bool(self.model.profit_per_investment.any() or self.model.available_per_investment.any())

    @cached_property
    def best(self) -> Investment:
        return engine.best_investment(self.model, self.budget, self.investment_time)

    @cached_property
    def best_net(self) -> Investment:
        return engine.best_investment(self.model, self.budget, self.investment_time, net=True)

    @cached_property
    def best_point(self) -> Investment | None:
        """The best split, if there is one to mark. Its own section explains a failure."""
        with suppress(ModelError, NumericalError):
            if self.has_budget and self.best.profit is not None:
                return self.best
        return None

    @cached_property
    def curve(self) -> tuple[BudgetPoint, ...]:
        points = effort.curve_points(self.model)
        return engine.budget_curve(self.model, self.budget, self.investment_time, points=points)

    @cached_property
    def regions(self) -> RegionMap:
        """At the best split's k, so that the best point lies on the map. All of it, if that is cheap."""
        model, t = self.model, self.investment_time
        k = self.best_point.k if self.best_point else 0.0
        most = effort.regions(model)
        if not 0 < self.budget < math.inf:
            return engine.basis_regions(model, t=t, k=k, max_regions=most)
        whole = engine.basis_regions(model, t=t, k=k, max_regions=min(most, effort.FEW_REGIONS))
        if whole.complete:
            return whole
        return engine.basis_regions(model, self.budget, self.budget, t=t, k=k, max_regions=most)

    @property
    def regions_hold(self) -> str:
        """When, and with what spent on efficiency, the regions hold."""
        k = self.regions.k
        spent = f", with the best split's {words.money(k)} already spent on efficiency (k)" if k else ""
        return f"at {self.investment_moment}{spent}"
