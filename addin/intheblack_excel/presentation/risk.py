"""What moves the break-even time, and the odds of being in the black."""

import math

from intheblack import Model
from intheblack.results.risk import Drivers, Odds
from intheblack_excel.presentation import words
from intheblack_excel.presentation.table import Cell, Kind, Table, facts, present, table

_PERCENTILES = ("P10", "P50", "P90")


def time_cell(t: float, searched_until: float) -> Cell:
    """A break-even time, or the words for there being none."""
    if math.isfinite(t):
        return t
    return "never" if math.isinf(searched_until) else f"not found up to {words.number(searched_until)}"


def _time_text(t: float, searched_until: float) -> str:
    return f"t = {words.number(t)}" if math.isfinite(t) else str(time_cell(t, searched_until))


def _base_sentence(model: Model, result: Drivers) -> str:
    if math.isfinite(result.base):
        return f"With no input moved, break-even is at {words.moment(model, result.base)}."
    if math.isinf(result.searched_until):
        return "With no input moved, break-even never comes."
    return f"With no input moved, no break-even was found up to {words.moment(model, result.searched_until)}."


def drivers_sentence(model: Model, result: Drivers) -> str:
    swing, until = words.percent(result.swing), result.searched_until
    base = _base_sentence(model, result)
    if not result.drivers or not result.drivers[0].impact:
        return f"{base} Moving one input by {swing} does not change that."
    top = result.drivers[0]
    return (
        f'{base} It depends most on "{top.label}": {_time_text(top.down, until)} if that is '
        f"{swing} smaller, and {_time_text(top.up, until)} if it is {swing} larger."
    )


def drivers_table(model: Model, result: Drivers) -> Table:
    swing, until = words.percent(result.swing), result.searched_until
    columns = [
        ("Input", Kind.TEXT),
        ("Value", Kind.RATE),
        (f"Break-even if {swing} smaller", Kind.TIME),
        (f"Break-even if {swing} larger", Kind.TIME),
        ("Largest move", Kind.TIME),
    ]
    flipped = "loses break-even" if math.isfinite(result.base) else "brings break-even"
    rows = (
        [
            driver.label,
            driver.value,
            time_cell(driver.down, until),
            time_cell(driver.up, until),
            driver.impact if math.isfinite(driver.impact) else flipped,
        ]
        for driver in result.drivers
    )
    key = "Smaller and larger refer to size: a larger negative number is further below 0."
    notes = [result.note, words.shared_rates_note(model, time=True), _base_sentence(model, result), key]
    return table("Break-even drivers", columns, rows, notes)


def odds_sentence(model: Model, odds: Odds) -> str:
    goal = f"above the target of {words.money(odds.target)}" if odds.target else "in the black"
    if odds.chance in (0, 1):  # a standard error of 0 would claim a certainty that trials cannot give
        count = f"{round(odds.chance * odds.trials):,} of {words.counted(odds.trials, 'trial')}"
        return f"The result is {goal} at {words.moment(model, odds.t)} in {count}."
    return (
        f"The chance of being {goal} at {words.moment(model, odds.t)} is {words.percent(odds.chance)} "
        f"(standard error {words.percent(odds.standard_error)}, from {words.counted(odds.trials, 'trial')})."
    )


def odds_assumptions(model: Model, odds: Odds) -> tuple[str, ...]:
    spread = words.percent(odds.spread)
    drawn = (
        f"Each rate of change per period ({odds.rates:,} in all) is drawn from a triangular distribution "
        f"within {spread} of its forecast. Costs and starting values stay fixed."
    )
    linked = (
        "The rates turn out better or worse together, by the same share."
        if odds.together
        else "The rates are drawn independently, which flatters the odds if forecasts tend to err together."
    )
    fixed = "The model has no rate of change per period to draw, so every trial is the same."
    counting = (
        "Trials with no plan or no break-even count against the deal. "
        "P10 is the value that one trial in ten falls below."
    )
    unlimited = "Trials with unlimited profit count as black. Add a Maximum quantity or the missing limit."
    sentences = [drawn, linked, counting] if odds.rates else [fixed]
    shared = words.shared_rates_note(model, time=True)
    return present([*sentences, unlimited if odds.unbounded_trials else None, shared])


def odds_table(model: Model, odds: Odds) -> Table:
    until = odds.searched_until
    none = "never break even" if math.isinf(until) else f"do not break even up to {words.number(until)}"
    profits = zip(_PERCENTILES, odds.profit_percentiles, strict=True)
    times = zip(_PERCENTILES, odds.breakeven_percentiles, strict=True)
    rows: list[tuple[str, Cell, Kind]] = [
        ("Chance above the target" if odds.target else "Chance in the black", odds.chance, Kind.PERCENT),
        ("Standard error", odds.standard_error, Kind.PERCENT),
        *((f"Profit {name}", words.profit_cell(profit), Kind.MONEY) for name, profit in profits),
        *((f"Break-even time {name}", time_cell(t, until), Kind.TIME) for name, t in times),
        ("Trials", odds.trials, Kind.COUNT),
        ("Trials with no plan at delivery", odds.infeasible_trials, Kind.COUNT),
        ("Trials with unlimited profit", odds.unbounded_trials, Kind.COUNT),
        (f"Trials that {none}", odds.never_trials, Kind.COUNT),
    ]
    return facts("Delivery odds", rows, odds_assumptions(model, odds))
