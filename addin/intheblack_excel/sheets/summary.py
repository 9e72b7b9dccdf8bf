"""The Summary sheet: the verdict, on one printed page."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from intheblack import ModelError, NumericalError, Status
from intheblack_excel import presentation as show
from intheblack_excel.presentation import words
from intheblack_excel.sheets import styles
from intheblack_excel.sheets.analysis import Analysis
from intheblack_excel.sheets.description import Axis, Sheet, Style
from intheblack_excel.sheets.headline import add_tiles, headline
from intheblack_excel.sheets.investment import best_split_sentences, curve_chart
from intheblack_excel.sheets.page import COLUMNS, LEFT, Page, not_computed
from intheblack_excel.sheets.scale import axis, shortened
from intheblack_excel.sheets.time_charts import profit_chart

_TEXT_SPAN = 6
_CHART_HEIGHTS = (300, 400)  # it grows with the text beside it
_BARS = 12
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
            _add_topic(page, label, " ".join(sentences(analysis)), styles.BODY)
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
        page.gap(4)


def _verdict(analysis: Analysis) -> Iterator[str]:
    model, result = analysis.model, analysis.breakeven
    yield from show.breakeven_sentences(model, result)
    first = result.path.phase_at(0)
    if result.t is None and first.pieces and model.changes_with_time:
        yield f"At ordering it makes {_outcome(first.profit_at(0))}."


def _outcome(profit: float) -> str:
    return f"a {'loss' if profit < 0 else 'profit'} of {words.money(abs(profit))}"


def _delivery(analysis: Analysis) -> Iterator[str]:
    model = analysis.model
    if model.delivery_time is not None:
        due = f"Delivery is at {words.moment(model, model.delivery_time)}."
        yield show.delivery_sentence(model, analysis.breakeven) or due
        profit = analysis.featured.profit
        if profit is not None:
            yield f"The best plan then makes {_outcome(profit)}."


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
    quantities = solution.plan.quantities
    made = [j for j in np.argsort(-quantities, kind="stable").tolist() if quantities[j] > 0]
    amounts = [f"{words.money(quantities[j])} of {model.products[j]}" for j in made]
    yield f"{_featured_moment(analysis)}, make {words.listed(amounts) or 'nothing: no product pays'}."


def _what_binds(analysis: Analysis) -> Iterator[str]:
    model, plan = analysis.model, analysis.featured.plan
    if plan is None:
        return
    prices = plan.shadow_prices
    tight = [i for i in np.argsort(-np.abs(prices), kind="stable").tolist() if prices[i] or not plan.slack[i]]
    names = words.listed([model.resources[i] for i in tight], 4)
    limits = f"the limits on {names} bind" if tight[1:] else f"the limit on {names} binds"
    yield f"{_featured_moment(analysis)}, {limits if tight else 'no resource limit binds'}."
    if tight and (price := prices[tight[0]]):
        effect = f"{'adds' if price > 0 else 'costs'} {words.money(abs(price))}"
        yield f"At the margin, each unit added to the limit on {model.resources[tight[0]]} {effect}."
    bounds = (
        ("Held at the maximum", (plan.reduced_costs > 0) & (plan.quantities > 0)),
        ("Made only because it is committed", (plan.reduced_costs < 0) & (plan.quantities > 0)),
    )
    for label, held in bounds:
        if held.any():
            yield f"{label}: {words.listed([model.products[j] for j in np.flatnonzero(held)], 3)}."


def _budget(analysis: Analysis) -> Iterator[str]:
    if analysis.has_budget:
        yield from best_split_sentences(analysis)
        yield from filter(None, [analysis.best.note])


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
    yield from skipped[:_NOTES_SHOWN]
    if len(skipped) > _NOTES_SHOWN:
        yield f"{len(skipped) - _NOTES_SHOWN:,} more parts of the input were passed over; see MODEL_CHECK."
