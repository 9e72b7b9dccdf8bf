"""The model: products, resources, and how both change with time and investment."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from intheblack import validation as valid
from intheblack.arrays import Floats
from intheblack.dates import Period, date_at, time_at
from intheblack.errors import ModelError


class LimitType(StrEnum):
    AT_MOST = "at most"
    AT_LEAST = "at least"
    EXACTLY = "exactly"


@dataclass(frozen=True, init=False, eq=False)
class Model:
    """At time t, with y spent on marketing, z on capacity and k on efficiency:

        maximise    (unit_profit + profit_per_period t + profit_per_investment y) . x
                    - fixed_cost - cost_per_period t
        subject to  usage / (1 + efficiency_per_period t + efficiency_per_investment k) x
                    (limit type)  available + available_per_period t + available_per_investment z
                    committed <= x <= maximum

    Arrays are read-only copies; `dataclasses.replace` makes a changed model. Efficiency rates may be
    given with one a resource, and are kept with one a cell. An absent cap, budget or limit is infinite.
    `shared_rates` marks the classic tables, whose one pair of rates stands for time or for
    investment but not for both at once.
    """

    usage: Floats
    available: Floats
    unit_profit: Floats
    limit_types: tuple[LimitType, ...]
    available_per_period: Floats
    available_per_investment: Floats
    profit_per_period: Floats
    profit_per_investment: Floats
    efficiency_per_period: Floats
    efficiency_per_investment: Floats
    committed: Floats
    maximum: Floats
    fixed_cost: float
    cost_per_period: float
    budget: float
    marketing_limit: float
    capacity_limit: float
    efficiency_limit: float
    products: tuple[str, ...]
    resources: tuple[str, ...]
    order_date: date | None
    period: Period | None
    delivery: float | date | None
    shared_rates: bool

    def __init__(
        self,
        usage: ArrayLike,
        available: ArrayLike,
        unit_profit: ArrayLike,
        *,
        limit_types: Sequence[str] | None = None,
        available_per_period: ArrayLike = 0.0,
        available_per_investment: ArrayLike = 0.0,
        profit_per_period: ArrayLike = 0.0,
        profit_per_investment: ArrayLike = 0.0,
        efficiency_per_period: ArrayLike = 0.0,
        efficiency_per_investment: ArrayLike = 0.0,
        committed: ArrayLike = 0.0,
        maximum: ArrayLike = math.inf,
        fixed_cost: float = 0.0,
        cost_per_period: float = 0.0,
        budget: float = math.inf,
        marketing_limit: float = math.inf,
        capacity_limit: float = math.inf,
        efficiency_limit: float = math.inf,
        products: Sequence[str] | None = None,
        resources: Sequence[str] | None = None,
        order_date: date | None = None,
        period: str | None = None,
        delivery: float | date | None = None,
        shared_rates: bool = False,
    ) -> None:
        table = valid.table("usage", usage)
        m, n = table.shape
        types = [LimitType.AT_MOST] * m if limit_types is None else limit_types
        values: dict[str, Any] = {
            "usage": table,
            "available": valid.array("available", available, (m,)),
            "unit_profit": valid.array("unit_profit", unit_profit, (n,)),
            "limit_types": valid.choices("limit_types", types, LimitType, m),
            "available_per_period": valid.array("available_per_period", available_per_period, (m,)),
            "available_per_investment": valid.array(
                "available_per_investment", available_per_investment, (m,)
            ),
            "profit_per_period": valid.array("profit_per_period", profit_per_period, (n,)),
            "profit_per_investment": valid.array("profit_per_investment", profit_per_investment, (n,)),
            "efficiency_per_period": valid.array("efficiency_per_period", efficiency_per_period, (m, n)),
            "efficiency_per_investment": valid.array(
                "efficiency_per_investment", efficiency_per_investment, (m, n)
            ),
            "committed": valid.array("committed", committed, (n,)),
            "maximum": valid.array("maximum", maximum, (n,), unlimited=True),
            "fixed_cost": valid.number("fixed_cost", fixed_cost),
            "cost_per_period": valid.number("cost_per_period", cost_per_period),
            "budget": valid.limit("budget", budget),
            "marketing_limit": valid.limit("marketing_limit", marketing_limit),
            "capacity_limit": valid.limit("capacity_limit", capacity_limit),
            "efficiency_limit": valid.limit("efficiency_limit", efficiency_limit),
            "products": valid.names("products", products, n, "Product"),
            "resources": valid.names("resources", resources, m, "Resource"),
            "order_date": order_date.date() if isinstance(order_date, datetime) else order_date,
            "period": None if period is None else valid.choices("period", [period], Period, 1)[0],
            "delivery": delivery.date() if isinstance(delivery, datetime) else delivery,
            "shared_rates": shared_rates,
        }
        self.__dict__.update(values)
        self._check_quantities()
        self._check_delivery()

    def _check_quantities(self) -> None:
        for j in np.flatnonzero((self.committed < 0) | (self.committed > self.maximum)).tolist():
            name, least, most = self.products[j], self.committed[j], self.maximum[j]
            if least < 0:
                message = f"The committed quantity of {name} is {least:g}. Make it 0 or more."
            elif most < 0:
                message = f"The maximum quantity of {name} is {most:g}. Make it 0 or more."
                raise ModelError(message, "maximum", (j,))
            else:
                message = (
                    f"The committed quantity of {name} ({least:g}) is above its maximum ({most:g}). "
                    "Lower the commitment or raise the maximum."
                )
            raise ModelError(message, "committed", (j,))

    def _check_delivery(self) -> None:
        if isinstance(self.delivery, date):
            if self.order_date is None or self.period is None:
                raise ModelError(
                    "Delivery is a date, which needs an Order date and a Period. "
                    "Add both, or give Delivery as a number of periods.",
                    "delivery",
                )
            if self.delivery < self.order_date:
                raise ModelError("Delivery is before the Order date. Correct one of them.", "delivery")
        elif self.delivery is not None:
            self.__dict__["delivery"] = valid.amount("delivery", self.delivery)

    @property
    def delivery_time(self) -> float | None:
        """Delivery in periods, however it was given."""
        if isinstance(self.delivery, date):
            return time_at(*self._calendar(), self.delivery)
        return self.delivery

    @property
    def has_calendar(self) -> bool:
        return self.order_date is not None and self.period is not None

    def date_at(self, t: float) -> date:
        """The first whole day at or after time `t`."""
        return date_at(*self._calendar(), t)

    def _calendar(self) -> tuple[date, Period]:
        if self.order_date is None or self.period is None:
            raise ModelError(
                "A date needs the settings Order date and Period (day, week, month, quarter or year). "
                "Add them to the model."
            )
        return self.order_date, self.period

    @property
    def changes_with_time(self) -> bool:
        rates = (self.available_per_period, self.profit_per_period, self.efficiency_per_period)
        return bool(self.cost_per_period) or any(rate.any() for rate in rates)

    @property
    def changes_with_investment(self) -> bool:
        rates = (self.available_per_investment, self.profit_per_investment, self.efficiency_per_investment)
        return any(rate.any() for rate in rates)

    def unit_profit_at(self, t: float = 0.0, y: float = 0.0) -> Floats:
        return self.unit_profit + t * self.profit_per_period + y * self.profit_per_investment

    def available_at(self, t: float = 0.0, z: float = 0.0) -> Floats:
        return self.available + t * self.available_per_period + z * self.available_per_investment

    def cost_at(self, t: float = 0.0) -> float:
        return self.fixed_cost + t * self.cost_per_period

    def efficiency_at(self, t: float = 0.0, k: float = 0.0) -> Floats:
        """What each usage is divided by. It is 1 where a product does not use the resource."""
        gain = np.where(self.usage, t * self.efficiency_per_period + k * self.efficiency_per_investment, 0)
        if gain.min() <= -1:
            i, j = (int(v) for v in np.unravel_index(gain.argmin(), gain.shape))
            by_time = t * self.efficiency_per_period[i, j] < 0
            raise ModelError(
                f"The model is not valid at t = {t:g}, k = {k:g}: a negative efficiency rate has made the "
                f"use of {self.resources[i]} by {self.products[j]} infinite. "
                f"Ask about {'an earlier time' if by_time else 'a smaller k'}, or change that rate.",
                "efficiency_per_period" if by_time else "efficiency_per_investment",
                (i, j),
            )
        return 1 + gain

    def usage_at(self, t: float = 0.0, k: float = 0.0) -> Floats:
        return self.usage / self.efficiency_at(t, k) if t or k else self.usage

    def check_question(self, *, time: bool, investment: bool) -> None:
        """Refuse a question that would read one pair of rates as two."""
        if self.shared_rates and time and investment:
            raise ModelError(
                "This table has one pair of rates, which serves for time or for investment but not for "
                'both at once. Label the columns "Change per period" and "Change per investment", and '
                'the rows "Profit change per period" and "Profit change per investment".',
                "shared_rates",
            )
