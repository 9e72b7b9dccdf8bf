"""The settings' values, and the one period that the table counts in."""

import re
from datetime import date

from intheblack import Period
from intheblack_excel.errors import InputError
from intheblack_excel.reading.cells import CellError, as_text, error_problem, quoted
from intheblack_excel.reading.dates import is_date, read_date
from intheblack_excel.reading.labels import period_of
from intheblack_excel.reading.layout import Layout
from intheblack_excel.reading.numbers import is_figure, rough_number
from intheblack_excel.reading.units import Span, one_span
from intheblack_excel.reading.values import Values
from intheblack_excel.reading.vocabulary import COSTS, Kind

_COUNT_AND_UNIT = re.compile(r"([\d.,]+) ?([^\W\d]+)")
# As a count of periods this is over a century even in days, so it is a date that has lost its format.
_SERIAL_DELIVERY = 36_526


def read_settings(values: Values, rates: list[Span]) -> None:
    """`rates` are the periods that the table's rates count in, which the settings must agree with."""
    layout, fields = values.layout, values.fields
    labels = (*layout.columns.values(), *layout.rows.values())
    periods = [*((label.period, (r, c)) for label, r, c in labels if label.period), *rates]
    for kind, (r, c) in layout.settings.items():
        if kind is Kind.PERIOD:
            periods.insert(0, (_period(layout, r, c), (r, c)))
        elif kind is Kind.ORDER_DATE:
            fields[kind.field] = _date(layout, kind)
        elif kind is Kind.DELIVERY:
            fields[kind.field] = _delivery(values, r, c, periods)
        else:
            fields[kind.field] = amount = values.number(r, c, kind.value, kind)
            if kind in COSTS and amount < 0:
                _negative_cost(layout, kind)
    if isinstance(period := one_span(layout, periods), Period):
        fields["period"] = period


def _negative_cost(layout: Layout, kind: Kind) -> None:
    """An income statement shows a cost with a minus sign, where the model would take that for income."""
    (_, r, c), place = layout.rows[kind], layout.settings[kind]
    if r not in layout.setting_rows() or as_text(layout.grid.at(r, c)).casefold().startswith("less"):
        raise layout.grid.error(
            *place,
            f"{kind} is negative, which could mean a cost or an income. Enter a cost as a positive number. "
            f'For an income, put it in a row "{kind}" of the table.',
        )
    layout.assumptions.append(f"{kind} is negative, so it counts as income and adds to the profit.")


def _period(layout: Layout, r: int, c: int) -> Period:
    value = layout.grid.at(r, c)
    if isinstance(value, CellError):
        raise layout.grid.error(r, c, error_problem(value, "Period"))
    period = period_of(value)
    if period is None:
        raise layout.grid.error(r, c, f"Period is {quoted(value)}. Use day, week, month, quarter or year.")
    return period


def _date(layout: Layout, kind: Kind) -> date:
    grid, place = layout.grid, layout.settings[kind]
    others = [grid.at(*other) for other in layout.settings.values()]
    try:
        day = read_date(grid.at(*place), kind.value, date1904=grid.date1904, others=others)
    except InputError as error:
        raise grid.error(*place, error.problem) from None
    value = grid.at(*place)
    if not isinstance(value, date) and not as_text(value).startswith(day.isoformat()):
        layout.assumptions.append(f"{kind} {quoted(value)} is read as the date {day}.")
    return day


def _delivery(values: Values, r: int, c: int, periods: list[Span]) -> float | date:
    layout = values.layout
    value = layout.grid.at(r, c)
    if is_date(value) or (Kind.ORDER_DATE in layout.settings and rough_number(value) >= _SERIAL_DELIVERY):
        return _date(layout, Kind.DELIVERY)
    match = _COUNT_AND_UNIT.fullmatch(as_text(value))
    if match and ((period := period_of(match[2])) or match[2].casefold().startswith("period")):
        if period:
            periods.append((period, (r, c)))
        try:
            return values.numbers.read(match[1], Kind.DELIVERY.value)
        except InputError as error:
            raise layout.grid.error(r, c, error.problem) from None
    if not is_figure(value):
        raise layout.grid.error(
            r, c, f"Delivery is {quoted(value)}. Enter a number of periods, or a date such as 2027-03-31."
        )
    # The unit may stand in the next cell, or in a units column before it.
    for column in (c - 1, c + 1):
        if period := period_of(layout.grid.at(r, column)):
            periods.append((period, (r, column)))
    return values.number(r, c, Kind.DELIVERY.value, Kind.DELIVERY)
