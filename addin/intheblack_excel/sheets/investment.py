"""The Investment sheet: the best split of the budget, and the regions in which each plan is best."""

import math
from collections.abc import Iterator
from dataclasses import replace

import intheblack as engine
from intheblack.results.investment import Investment
from intheblack_excel import presentation as show
from intheblack_excel.presentation import Kind, Table, words
from intheblack_excel.presentation.table import present
from intheblack_excel.sheets import effort, styles
from intheblack_excel.sheets.analysis import Analysis
from intheblack_excel.sheets.description import Sheet
from intheblack_excel.sheets.page import COLUMNS, LEFT, Page, Point
from intheblack_excel.sheets.region_map import by_size, region_chart
from intheblack_excel.sheets.scale import axis
from intheblack_excel.sheets.tables import (
    add_table,
    first_columns,
    fits,
    place,
    spans_within,
    with_column,
    without,
    without_idle_products,
)
from intheblack_excel.sheets.timeline import basis_key

NO_BUDGET = "To see the best split, add the setting Budget to the model, with the amount in the next cell."
_LARGEST = 12
_CURVE_SPAN = 8  # the most that the table may take beside its chart
_SAME_PROFIT = 1e-5  # the searches stop within this share of the best


def investment_sheets(
    analysis: Analysis, name: str = "Investment", *, split: bool = True, regions: bool = True
) -> list[Sheet]:
    page = Page(name)
    page.title("Where to invest", analysis.origin)
    page.text(f"Every figure on this sheet is for the result at {analysis.investment_moment}.", styles.LABEL)
    if split and analysis.has_budget:
        _add_split(page, analysis)
        _add_curve(page, analysis)
    elif split:
        page.text(NO_BUDGET)
    if regions and analysis.has_regions:
        _add_regions(page, analysis)
    if split and analysis.has_budget:
        _add_corners(page, analysis)
    return page.sheets()


def best_split_sentences(analysis: Analysis) -> Iterator[str]:
    """Profit before the spend can flatter, so the result after it is always given too."""
    model, best = analysis.model, analysis.best
    if best.profit is None:
        yield show.investment_sentence(model, best)
        return
    moment = "delivery" if best.t else "ordering"
    if not best.spend:
        yield f"No spend within the budget of {words.money(analysis.budget)} raises the result at {moment}."
        return
    after = best.profit - best.spend
    yield (
        f"The best split of {words.money(analysis.budget)} is {words.split_text(best.y, best.z, best.k)}. "
        f"The result at {moment} is then {words.money(best.profit)} before that spend, "
        f"and {words.money(after)} after it."
    )
    net = analysis.best_net
    if net.profit is not None and net.profit - after > _SAME_PROFIT * max(abs(best.profit), best.spend):
        yield (
            f"Counting its cost, it is better to spend {words.split_text(net.y, net.z, net.k)}, "
            f"which leaves {words.money(net.profit)}."
        )


def search_notes(analysis: Analysis) -> list[str]:
    """What cut either search for the best split short."""
    notes = [analysis.best.note, analysis.best_net.note if analysis.best.profit is not None else None]
    return list(dict.fromkeys(filter(None, notes)))


def _add_split(page: Page, analysis: Analysis) -> None:
    with page.section("The best split of the budget"):
        page.text(" ".join(best_split_sentences(analysis)))
        page.notes(search_notes(analysis), styles.WARNING)
        if analysis.best.profit is not None:
            page.gap(5)
            table = _split_table(analysis)
            add_table(page, table if fits(table) else without(table, "Plan"), f"{page.name} split")


def _split_table(analysis: Analysis) -> Table:
    def row(label: str, best: Investment) -> tuple[show.Cell, ...]:
        before = best.solution.profit
        after = None if before is None else before - best.spend
        return label, best.y, best.z, best.k, before, after, show.solution_text(analysis.model, best.solution)

    amounts = ("Marketing (y)", "Capacity (z)", "Efficiency (k)", "Profit before spend", "Profit after spend")
    rows = (row("Profit before spend", analysis.best), row("Profit after spend", analysis.best_net))
    bound = words.money(analysis.best.upper_bound or 0)
    scope = "that was searched" if analysis.best.note else "within the limits"
    notes = (f"It is proven that no split {scope} earns more than {bound} before the spend.",)
    kinds = (Kind.TEXT, *[Kind.MONEY] * len(amounts), Kind.TEXT)
    return Table("Best split", ("Best for", *amounts, "Plan"), kinds, rows, notes)


def _add_regions(page: Page, analysis: Analysis) -> None:
    with page.section("Which plan is best at each spend"):
        page.text(f"Inside each numbered region one plan is best, {analysis.regions_hold}.")
        page.notes([analysis.regions.note], styles.WARNING)
        if math.isfinite(end := analysis.regions.z_max):
            page.notes([f"Regions were traced only up to the budget, {words.money(end)}, in y and in z."])
        elif not analysis.regions.complete:
            page.notes(["With the setting Budget, regions are traced only as far as it reaches."])
        notes = region_chart(page, analysis)
        page.clear_charts()
        page.notes([" ".join(notes)])
        page.allow_break()
        page.gap()
        table = _regions_table(analysis)
        cautions = present(
            [words.shared_rates_note(analysis.model, investment=True), _unlisted_note(analysis)]
        )
        brief = without(table, "Constant", "Per y", "Per z", "Per yz")
        brief = replace(brief, notes=(*cautions, basis_key(analysis)))
        biggest = {index + 1 for index in by_size(analysis)[:_LARGEST]}
        rows = tuple(row for row in brief.rows if row[0] in biggest)
        few = without(
            replace(brief, rows=rows, notes=("These are the largest on the map.", *cautions)), "Basis"
        )
        add_table(page, table, f"{page.name} regions", brief, few, without(few, "Plan"))


def _unlisted_note(analysis: Analysis) -> str | None:
    count, most = len(analysis.regions.regions), effort.REGIONS_LISTED
    note = f"Only the {most:,} largest of {count:,} regions are listed; BASIS_RANGES gives all."
    return note if count > most else None


def _regions_table(analysis: Analysis) -> Table:
    regions = analysis.regions
    count, notes = len(regions.regions), present([basis_key(analysis), _unlisted_note(analysis)])
    listed = sorted([i for i in by_size(analysis) if i < count][: effort.REGIONS_LISTED])
    table = show.regions_table(
        analysis.model, replace(regions, regions=tuple(regions.regions[i] for i in listed))
    )
    numbers = [i + 1 for i in (*listed, *range(count, count + len(regions.gaps)))]
    return replace(with_column(table, 0, "Region", Kind.COUNT, numbers), notes=(*table.notes, *notes))


def _add_curve(page: Page, analysis: Analysis) -> None:
    if not analysis.budget:
        return
    with page.section("What a budget is worth"):
        table, top = show.curve_table(analysis.model, analysis.curve), page.row
        drawn = any(point.best.profit is not None for point in analysis.curve)
        if drawn and (spans := spans_within(table, _CURVE_SPAN)):
            place(page, table, spans)
            bottom, page.row = page.row, top
            curve_chart(
                page, analysis, height=max(page.height(top, bottom) - 2, 210), column=LEFT + sum(spans)
            )
            page.row = bottom
            page.clear_charts()
            page.notes([" ".join([*table.notes, "The chart's lines only join the budgets in the table."])])
            return
        if drawn:
            curve_chart(page, analysis, height=210)
            page.clear_charts()
        add_table(page, table, f"{page.name} budgets")


def _add_corners(page: Page, analysis: Analysis) -> None:
    model = analysis.model
    with page.section("The corners of the budget"):
        corners = engine.budget_corners(model, analysis.budget, analysis.investment_time)
        table = show.corners_table(model, corners)
        extract = first_columns(table, table.headers.index("Profit") + 1)
        add_table(page, without_idle_products(table), f"{page.name} corners", extract)


def curve_chart(page: Page, analysis: Analysis, *, height: float, column: int = LEFT) -> None:
    before: list[Point] = [(point.budget, point.best.profit) for point in analysis.curve]
    after: list[Point] = [
        (point.budget, None if point.best.profit is None else point.best.profit - point.best.spend)
        for point in analysis.curve
    ]
    series = [
        page.series("Before the spend", before, styles.NAVY, marker="circle"),
        page.series("The same split, after the spend", after, styles.AMBER, dash="dash"),
    ]
    profits = [profit for _, profit in before + after if profit is not None]
    axes = (axis("Budget", [analysis.budget]), axis("Best profit", profits, grid=True))
    span = COLUMNS + LEFT - column
    page.chart("Best profit against budget", axes, series, height=height, column=column, span=span)
