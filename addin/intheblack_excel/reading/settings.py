"""The settings' values, and the check that all labels agree on their units."""

import re
from datetime import date

from intheblack import Period
from intheblack_excel.errors import InputError
from intheblack_excel.reading.cells import CellError, Place, as_text, error_problem, quoted
from intheblack_excel.reading.dates import is_date, read_date
from intheblack_excel.reading.labels import period_of
from intheblack_excel.reading.layout import Found, Layout
from intheblack_excel.reading.numbers import is_figure, rough_number
from intheblack_excel.reading.values import Values
from intheblack_excel.reading.vocabulary import BLOCKS, COSTS, SPEND_LIMITS, Kind

_MONEY = (Kind.UNIT_PROFIT, Kind.PROFIT_PER_PERIOD, *COSTS, *SPEND_LIMITS)
_COUNT_AND_UNIT = re.compile(r"([\d.,]+) ?([^\W\d]+)")
# As a count of periods this is over a century even in days, so it is a date that has lost its format.
_SERIAL_DELIVERY = 36_526


def read_settings(values: Values) -> None:
    layout, fields = values.layout, values.fields
    periods = [
        (found.label.period, (found.row, found.column)) for found in _labels(layout) if found.label.period
    ]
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
                layout.assumptions.append(
                    f"{kind} is negative, so it counts as income and adds to the profit."
                )
            if kind in COSTS and (period := period_of(layout.grid.at(r, c + 1))):
                if kind is Kind.FIXED_COST:
                    problem = f'Fixed cost is paid once, not each {period}. Label the row "Cost per period".'
                    raise layout.grid.error(r, c + 1, problem)
                periods.append((period, (r, c + 1)))
    if periods:
        fields["period"] = _one_period(layout, periods)


def _labels(layout: Layout) -> list[Found]:
    return [*layout.columns.values(), *layout.rows.values()]


def _period(layout: Layout, r: int, c: int) -> Period:
    value = layout.grid.at(r, c)
    if isinstance(value, CellError):
        raise layout.grid.error(r, c, error_problem(value, "Period"))
    period = period_of(value)
    if period is None:
        raise layout.grid.error(r, c, f"Period is {quoted(value)}. Use day, week, month, quarter or year.")
    return period


def _one_period(layout: Layout, periods: list[tuple[Period, Place]]) -> Period:
    period, first = periods[0]
    for other, place in periods:
        if other is not period:
            raise layout.grid.error(
                *place,
                f"This counts in {other}s, but {layout.grid.address(*first)} counts in {period}s. "
                "Convert the numbers so that the whole table uses one period.",
            )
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


def _delivery(values: Values, r: int, c: int, periods: list[tuple[Period, Place]]) -> float | date:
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


def check_units(layout: Layout) -> None:
    """Refuse labels whose unit changes what their numbers mean."""
    grid, profit = layout.grid, layout.rows[Kind.UNIT_PROFIT]
    for label, r, c in _labels(layout):
        kind, text = label.kind, quoted(grid.at(r, c))
        if label.percent and kind in BLOCKS:
            _check_percentages(layout, Found(label, r, c))
        elif label.percent and kind is not Kind.AVAILABLE:
            raise grid.error(
                r,
                c,
                f'{text} is a percentage, but "{kind}" must be an amount. Enter amounts, and remove the %.',
            )
        # A rate of profit with no unit of its own is taken to be in the unit of the profit.
        implied = kind is Kind.PROFIT_PER_PERIOD and not label.scale
        in_use = kind in layout.settings or kind is Kind.PROFIT_PER_PERIOD
        if kind in _MONEY and in_use and label.scale != profit.label.scale and not implied:
            raise grid.error(
                r,
                c,
                f"{text} and {quoted(grid.at(profit.row, profit.column))} are not marked with the same unit: "
                f"one is in {label.scale or profit.label.scale}. Use one unit for money, and label both so.",
            )
        if label.scale and kind not in _MONEY:
            layout.assumptions.append(
                f"The numbers under {text} are used as they stand, not in {label.scale}."
            )


def _check_percentages(layout: Layout, found: Found) -> None:
    if found.row == layout.anchor.header:
        places = [(r, found.column) for r in layout.resources]
    else:
        places = [(r, c) for r in layout.blocks[found.label.kind] for c in layout.products]
    for place in places:
        value = layout.grid.at(*place)
        if rough_number(value) and "%" not in as_text(value):
            number = rough_number(value)
            raise layout.grid.error(
                *place,
                f"Under a label with %, {number:g} could mean {number:g}% or {100 * number:g}%. "
                "Remove the % from the label, and type each rate with its own % sign.",
            )
