"""The Summary sheet: the verdict, on one printed page."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

import intheblack as engine
from intheblack import Model, ModelError, NumericalError, Status
from intheblack.results.point import Plan
from intheblack_excel import presentation as show
from intheblack_excel.presentation import words
from intheblack_excel.sheets import styles
from intheblack_excel.sheets.analysis import Analysis
from intheblack_excel.sheets.description import Axis, Sheet, Style
from intheblack_excel.sheets.headline import add_tiles, headline
from intheblack_excel.sheets.investment import best_split_sentences, curve_chart, search_notes
from intheblack_excel.sheets.page import COLUMNS, LEFT, Page, not_computed
from intheblack_excel.sheets.scale import axis, shortened
from intheblack_excel.sheets.time_charts import profit_chart

_TEXT_SPAN = 6
_PROSE = replace(styles.BODY, size=10.5)
_CHART_HEIGHTS = (340, 420)  # it grows with the text beside it
_BARS = 12
_NUDGE = 1e-5
_NOTES_SHOWN = 3


def summary_sheets(analysis: Analysis, name: str = "Summary") -> list[Sheet]:
    page = Page(name)
    try:
        title, black = headline(analysis)
    except (ModelError, NumericalError) as error:
        page.title("No break-even time could be computed", analysis.origin)
        page.text(str(error), styles.WARNING)
        return page.sheets(pages=(1, 1))
    page.text(title, replace(styles.TITLE, color=styles.BLACK if black else styles.RED, wrap=True), 34)
    page.text(analysis.origin, styles.SUBTITLE)
    page.gap(6)
    add_tiles(page, analysis)
    page.gap(12)
    top = page.row
    for label, sentences in _TOPICS:
        try:
            _add_topic(page, label, " ".join(sentences(analysis)), _PROSE)
        except (ModelError, NumericalError) as error:
            _add_topic(page, label, not_computed(error), styles.WARNING)
    bottom, page.row = page.row, top
    _add_chart(page, analysis, float(np.clip(page.height(top, bottom), *_CHART_HEIGHTS)))
    page.row = bottom
    page.clear_charts()
    page.notes(show.breakeven_notes(analysis.model, analysis.breakeven), styles.WARNING)
    page.notes(_small_print(analysis))
    return page.sheets(pages=(1, 1))


def _add_topic(page: Page, label: str, text: str, style: Style) -> None:
    if text:
        page.put(page.row, LEFT, [label], replace(styles.LABEL, size=11), _TEXT_SPAN)
        page.put(page.row + 1, LEFT, [text], style, _TEXT_SPAN)
        page.row += 2
        page.gap(7)


def _verdict(analysis: Analysis) -> Iterator[str]:
    model, result = analysis.model, analysis.breakeven
    verdict, *details = show.breakeven_sentences(model, result)
    yield (
        f"With no investment, {verdict[0].lower()}{verdict[1:]}" if model.changes_with_investment else verdict
    )
    yield from details
    first = result.path.phase_at(0)
    if result.t is None and first.pieces and result.closest and result.closest[0]:
        yield f"At ordering it makes {words.result_text(first.profit_at(0))}."


def _delivery(analysis: Analysis) -> Iterator[str]:
    model = analysis.model
    if model.delivery_time is not None:
        due = f"Delivery is at {words.moment(model, model.delivery_time)}."
        yield show.delivery_sentence(model, analysis.breakeven) or due
        profit = analysis.featured.profit
        if profit is not None:
            yield f"The best plan then makes {words.result_text(profit)}."


def _featured_moment(analysis: Analysis) -> str:
    model, t = analysis.model, analysis.featured.t
    return (
        "At delivery"
        if model.delivery is not None
        else f"At {words.moment(model, t)}"
        if t
        else "At ordering"
    )


def _what_to_make(analysis: Analysis) -> Iterator[str]:
    model, solution = analysis.model, analysis.featured
    if solution.plan is None:
        yield show.solution_sentence(model, solution)
        return
    yield f"{_featured_moment(analysis)}, make {_mix(model, solution.plan, 5)}."


def _mix(model: Model, plan: Plan, most: int) -> str:
    made = [j for j in np.argsort(-plan.quantities, kind="stable").tolist() if plan.quantities[j] > 0]
    amounts = [f"{words.money(plan.quantities[j])} of {_name(model.products[j])}" for j in made]
    return words.listed(amounts, most) or "nothing"


def _name(name: str) -> str:
    """In quotes if it could be read as two items of a list."""
    return f'"{name}"' if ", " in name or " and " in name else name


def _what_binds(analysis: Analysis) -> Iterator[str]:
    model, plan = analysis.model, analysis.featured.plan
    if plan is None:
        return
    prices = plan.shadow_prices
    tight = [i for i in np.argsort(-np.abs(prices), kind="stable").tolist() if prices[i] or not plan.slack[i]]
    names = words.listed([_name(model.resources[i]) for i in tight], 4)
    limits = f"the limits on {names} bind" if tight[1:] else f"the limit on {names} binds"
    yield f"{_featured_moment(analysis)}, {limits if tight else 'no resource limit binds'}."
    if tight and (price := prices[tight[0]]) and _price_holds(analysis, plan, tight[0]):
        effect = f"{'adds' if price > 0 else 'costs'} {words.money(abs(price))}"
        yield f"At the margin, each unit added to the limit on {_name(model.resources[tight[0]])} {effect}."
    bounds = (
        ("Held at the maximum", (plan.reduced_costs > 0) & (plan.quantities > 0)),
        ("Made only because it is committed", (plan.reduced_costs < 0) & (plan.quantities > 0)),
    )
    for label, held in bounds:
        if held.any():
            yield f"{label}: {words.listed([_name(model.products[j]) for j in np.flatnonzero(held)], 3)}."


def _price_holds(analysis: Analysis, plan: Plan, resource: int) -> bool:
    """Where limits tie, raising one alone can earn less than its shadow price. So try it."""
    step = _NUDGE * (abs(plan.available[resource]) or 1)
    available = analysis.model.available.copy()
    available[resource] += step
    profit = engine.solve(replace(analysis.model, available=available), analysis.featured.t).profit
    gain = step * plan.shadow_prices[resource]
    return profit is not None and math.isclose(profit - plan.profit, gain, rel_tol=1e-3)


def _budget(analysis: Analysis) -> Iterator[str]:
    if analysis.has_budget:
        yield from best_split_sentences(analysis)
        if analysis.best.spend and (plan := analysis.best.solution.plan):
            yield f"With the best split, make {_mix(analysis.model, plan, 4)}."
        yield from search_notes(analysis)


_TOPICS: tuple[tuple[str, Callable[[Analysis], Iterator[str]]], ...] = (
    ("Verdict", _verdict),
    ("Delivery", _delivery),
    ("What to make", _what_to_make),
    ("What binds", _what_binds),
    ("Best use of the budget", _budget),
)


def _add_chart(page: Page, analysis: Analysis, height: float) -> None:
    """Profit over time; where time changes nothing, whatever does explain the result."""
    column = LEFT + _TEXT_SPAN
    try:
        if analysis.model.changes_with_time:
            profit_chart(page, analysis, analysis.horizon, height=height, column=column)
        elif analysis.best_point and analysis.budget:
            curve_chart(page, analysis, height=height, column=column)
        else:
            _product_chart(page, analysis, height, column)
    except (ModelError, NumericalError) as error:
        page.put(page.row + 1, column, [not_computed(error)], styles.WARNING, COLUMNS - _TEXT_SPAN)


def _product_chart(page: Page, analysis: Analysis, height: float, column: int) -> None:
    model, solution = analysis.model, analysis.featured
    title, values = "Unit profit", model.unit_profit
    if solution.status is Status.OPTIMAL and solution.plan and solution.plan.quantities.any():
        title, values = "Profit before fixed costs", values * solution.plan.quantities
    shown = sorted(np.argsort(-np.abs(values), kind="stable")[:_BARS].tolist(), key=lambda j: -values[j])
    points = [(shortened(model.products[j], 34), float(values[j])) for j in shown]
    labels = tuple((index, words.money(value)) for index, (_, value) in enumerate(points))
    bars = page.series(
        title, points, styles.NAVY, labels=labels, label_position="outside_end", in_legend=False
    )
    axes = (Axis("Product"), axis(title, values[shown].tolist(), grid=True, room=0.15))
    title += " by product" + (f": the {_BARS} largest" if len(values) > _BARS else "")
    page.chart(title, axes, [bars], height=height, column=column, span=COLUMNS - _TEXT_SPAN, kind="bar")


def _small_print(analysis: Analysis) -> Iterator[str]:
    if analysis.model.changes_with_investment:
        yield "Results are for the best plan at each time with no investment, except where a spend is named."
    skipped = analysis.reading.passed_over
    yield " ".join(skipped[:_NOTES_SHOWN])
    if len(skipped) > _NOTES_SHOWN:
        yield f"{len(skipped) - _NOTES_SHOWN:,} more parts of the input were passed over; see MODEL_CHECK."
