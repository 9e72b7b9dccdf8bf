"""The Model sheet: the inputs as they were read, and the checks that the answer passed."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import chain, groupby

import intheblack as engine
from intheblack import ModelError, NumericalError
from intheblack.results.bases import Region
from intheblack.tolerances import ACCEPT
from intheblack_excel import presentation as show
from intheblack_excel.model_table import model_rows
from intheblack_excel.presentation import words
from intheblack_excel.sheets import styles
from intheblack_excel.sheets.analysis import Analysis
from intheblack_excel.sheets.description import Sheet
from intheblack_excel.sheets.page import COLUMN_WIDTH, COLUMNS, LEFT, PAGE_HEIGHT, ROW_HEIGHT, Page
from intheblack_excel.sheets.scale import text_width
from intheblack_excel.sheets.tables import pages_wide

FORMAT_VERSION = 1
"""Raised when a program that reads reports would have to change."""

_NUMBER_WIDTH = 13.0
_SHRUNK_TO_FIT = 1.35
_POINTS_CHECKED = 8
_AGREEMENT = 1e-7


def record_sheet(analysis: Analysis) -> Sheet:
    header, *rows = model_rows(analysis.model)
    names = max(text_width(str(row[0])) for row in rows)
    widths = [min(max(names + 3, 26), 50), *[_NUMBER_WIDTH] * (len(header) - 1)]
    spare = COLUMNS * COLUMN_WIDTH - sum(widths)
    page = Page("Model", [1.5, *widths, *([spare] if spare > 1 else [])])
    page.put(1, LEFT, ["The inputs"], styles.TITLE)
    page.gap(34)
    record = "This is a record. Changing it does not change the other sheets: make a new report for that."
    page.put(2, LEFT, [record], replace(styles.WARNING, wrap=False))
    page.gap(ROW_HEIGHT)
    page.gap()
    top = page.row
    page.put(top, LEFT, header[:1], replace(styles.HEADER, indent=1))
    page.put(top + 1, LEFT, [row[0] for row in rows], replace(styles.CELL, wrap=True, indent=1))
    for index in range(1, len(header)):
        page.put(top, LEFT + index, [header[index]], replace(styles.HEADER, align="right"))
        at = top + 1
        for shown, run in groupby((row[index] for row in rows), key=_number_format):
            cells = list(run)
            page.put(at, LEFT + index, cells, replace(styles.CELL, align="right", number_format=shown))
            at += len(cells)
    page.row = top + len(rows) + 1
    page.gap(ROW_HEIGHT)
    with page.section("How the input was read"):
        page.notes([analysis.origin, *show.reading_sentences(analysis.reading)], styles.BODY)
    with page.section("Checks on the answer"):
        for passed, sentence in chain(_checks(analysis), _region_checks(analysis)):
            page.text(
                f"{'Passed' if passed else 'FAILED'}: {sentence}", styles.BODY if passed else styles.WARNING
            )
    with page.section("About this report"):
        page.text(f"Written by In the Black {engine.__version__}, in report format {FORMAT_VERSION}.")
        options = {"--target": analysis.target or None, "--until": analysis.until}
        if given := [f"{name} {value:.15g}" for name, value in options.items() if value is not None]:
            page.text(f"To get the same answers from this table, add {words.listed(given)} to the command.")
    short = page.height(1, page.row) <= _SHRUNK_TO_FIT * PAGE_HEIGHT and pages_wide(widths)
    return page.sheets(frozen=(top, LEFT), pages=(pages_wide(widths), 1 if short else 0))[0]


def _number_format(cell: object) -> str:
    """As typed, up to six decimals. The cell keeps every digit."""
    if isinstance(cell, date):
        return styles.DATE
    if not isinstance(cell, int | float) or not cell:
        return "General"
    if not 1e-4 <= abs(cell) < 1e9:
        return "0.0####E+00"
    return "#,##0" if cell == round(cell) else "#,##0.0#" if abs(cell) >= 1e4 else "#,##0.0#####"


def _checks(analysis: Analysis) -> Iterator[tuple[bool, str]]:
    path = analysis.breakeven.path  # the engine raises unless every phase passes its checks
    yield (
        True,
        (
            "on the figures above, each best plan meets every limit and commitment, and its shadow prices "
            f"prove that no plan earns more, to a relative tolerance of {ACCEPT:g}."
        ),
    )
    if analysis.model.changes_with_time:
        phases = [phase for phase in path.phases if phase.start < phase.end]
        times = [words.inside(p.start, p.end) for p in phases[:: max(len(phases) // _POINTS_CHECKED, 1)]]
        times += [t for t in [analysis.breakeven.t] if t is not None]
        yield (
            all(_agrees(analysis, t) for t in times),
            (
                f"solving the model afresh at {words.counted(len(times), 'time')}, any break-even among "
                f"them, gives the result that the phases give, to a relative tolerance of {_AGREEMENT:g}."
            ),
        )


def _region_checks(analysis: Analysis) -> Iterator[tuple[bool, str]]:
    regions = analysis.regions.regions if analysis.has_regions else ()
    if sample := regions[:: max(len(regions) // _POINTS_CHECKED, 1)]:
        yield (
            all(_region_agrees(analysis, region) for region in sample),
            (
                f"solving the model afresh inside {words.counted(len(sample), 'region')} gives the result "
                f"that the regions give, to a relative tolerance of {_AGREEMENT:g}."
            ),
        )


def _region_agrees(analysis: Analysis, region: Region) -> bool:
    model, t = analysis.model, analysis.regions.t
    y, z = words.inside(*region.y), words.inside(*region.z)
    try:
        plan = engine.solve(model, t, y, z, analysis.regions.k).plan
    except (ModelError, NumericalError):
        return False
    if plan is None:
        return False
    margins = abs(model.unit_profit_at(t)) + y * abs(model.profit_per_investment)
    size = margins @ (plan.quantities + region.quantities_at(z)) + abs(model.cost_at(t))
    return bool(abs(plan.profit - region.profit_at(y, z)) <= _AGREEMENT * size)


def _agrees(analysis: Analysis, t: float) -> bool:
    phase = analysis.breakeven.path.phase_at(t)
    try:
        solution = engine.solve(analysis.model, t)
    except (ModelError, NumericalError):
        return False
    if solution.plan is None or not phase.pieces:
        return solution.status is phase.status
    model, plan = analysis.model, solution.plan
    margins = abs(model.unit_profit) + t * abs(model.profit_per_period)
    size = margins @ (plan.quantities + phase.quantities_at(t)) + abs(model.cost_at(t))
    return bool(abs(plan.profit - phase.profit_at(t)) <= _AGREEMENT * size)
