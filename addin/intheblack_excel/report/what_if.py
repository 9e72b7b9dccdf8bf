"""The What if sheet: type a time, or a spend, and ordinary formulas give the exact best plan."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from intheblack import ModelError, NumericalError
from intheblack_excel.errors import column_letters
from intheblack_excel.presentation import Kind, words
from intheblack_excel.report.formulas import Lookup
from intheblack_excel.report.stored import Store, phase_store, region_store
from intheblack_excel.sheets import styles
from intheblack_excel.sheets.analysis import Analysis
from intheblack_excel.sheets.description import Formula, Sheet, Style, Value
from intheblack_excel.sheets.formats import number_format
from intheblack_excel.sheets.page import COLUMN_WIDTH, COLUMNS, LEFT, Page, not_computed
from intheblack_excel.sheets.scale import text_height

_HEADING, _HOLDS, _INPUTS, _MESSAGE, _RESULTS, _WORKING, _PRODUCTS = 4, 5, 7, 10, 12, 14, 18
"""The rows of a panel."""

_PANEL = (52.0, 20.0)
_VALUE = replace(styles.CELL, align="right")
_LABEL = replace(styles.CELL, wrap=True, indent=1)


def what_if_sheets(analysis: Analysis) -> list[Sheet]:
    """The sheet, then the stores that it reads."""
    panels: list[Callable[[Page, Analysis, int], Store]] = []
    if analysis.model.changes_with_time:
        panels.append(_time_panel)
    if analysis.has_regions:
        panels.append(_investment_panel)
    if not panels:
        return []
    between = COLUMNS * COLUMN_WIDTH - 2 * sum(_PANEL)
    page = Page("What if", (1.5, *_PANEL, between, *_PANEL))
    page.title("What if", "Type in the yellow cells. The answers are exact, and need no add-in or macro.")
    for row in (_HEADING - 1, _INPUTS - 1, _MESSAGE - 1, _RESULTS - 1, _PRODUCTS - 1):
        page.fit(row, 8)
    stores = []
    for index, panel in enumerate(panels):
        column = LEFT + index * (len(_PANEL) + 1)
        try:
            stores.append(panel(page, analysis, column).describe())
        except (ModelError, NumericalError) as error:
            page.put(_HOLDS, column, [not_computed(error)], styles.WARNING, len(_PANEL))
    page.row = _PRODUCTS + len(analysis.model.products) + 1
    return [*page.sheets(), *stores]


def _time_panel(page: Page, analysis: Analysis, column: int) -> Store:
    model, store = analysis.model, phase_store(analysis)
    start = next(t for t in (model.delivery_time, analysis.horizon) if t is not None)
    label = f"Time t, in {model.period or 'period'}s"
    holds = "With no investment." if model.changes_with_investment else None
    lookup = _panel(page, column, store, "At another time", holds, [(label, start)])
    _result(page, _RESULTS, column, "Profit", lookup.profit_formula())
    if day := lookup.date_formula(model):
        _line(page, _INPUTS + 1, column, "Date", day, replace(_VALUE, number_format=styles.DATE))
    return store


def _investment_panel(page: Page, analysis: Analysis, column: int) -> Store:
    store, best = region_store(analysis), analysis.best_point
    inputs = [("Marketing spend y", best.y if best else 0), ("Capacity spend z", best.z if best else 0)]
    holds = f"The result is {analysis.regions_hold}, whatever time is typed elsewhere."
    if analysis.has_budget:
        holds += " The budget and its limits are not applied here."
    lookup = _panel(page, column, store, "With another spend", holds, inputs)
    _result(page, _RESULTS, column, "Profit before the spend", lookup.profit_formula())
    _result(
        page, _RESULTS + 1, column, "Profit after the spend", lookup.profit_formula(less=analysis.regions.k)
    )
    return store


def _panel(
    page: Page,
    column: int,
    store: Store,
    heading: str,
    holds: str | None,
    inputs: Sequence[tuple[str, float]],
) -> Lookup:
    def address(row: int) -> str:
        return f"${column_letters(column + 1)}${row}"

    point = [min(max(x, low), high) for (_, x), (low, high) in zip(inputs, store.ranges, strict=True)]
    cells = [address(_INPUTS + index) for index in range(len(inputs))]
    lookup = Lookup(store, cells, point, row=address(_WORKING + 2), status=address(_WORKING))
    span = len(_PANEL)
    page.put(_HEADING, column, [heading], styles.HEADING, span)
    page.fit(_HEADING, 22)
    about = " ".join(filter(None, [holds, _range_sentence(store), store.note]))
    page.put(_HOLDS, column, [about], styles.NOTE, span)
    for row, ((label, _), value) in enumerate(zip(inputs, point, strict=True), _INPUTS):
        _line(page, row, column, label, value, styles.INPUT)
    message = replace(styles.BODY, fill=styles.PALE, indent=1, valign="center")
    page.put(_MESSAGE, column, [lookup.message_formula()], message, span)
    longest = max((entry.message for entry in store.entries), key=len)
    page.fit(_MESSAGE, max(text_height(longest, sum(_PANEL) - 2), 30))
    working = (
        ("Status", lookup.status_formula()),
        (store.noun, lookup.number_formula()),
        (f'Entry in "{store.sheet}"', lookup.row_formula()),
    )
    for row, (label, formula) in enumerate(working, _WORKING):
        _line(page, row, column, label, formula, replace(_VALUE, color=styles.GREY))
    page.put(_PRODUCTS, column, ["Product"], replace(styles.HEADER, indent=1))
    page.put(_PRODUCTS, column + 1, ["Quantity"], replace(styles.HEADER, align="right"))
    quantities = [lookup.quantity_formula(product) for product in range(len(store.products))]
    page.put(_PRODUCTS + 1, column, store.products, _LABEL)
    page.put(_PRODUCTS + 1, column + 1, quantities, _figures(quantities))
    return lookup


def _range_sentence(store: Store) -> str:
    ranges = [
        f"{name} from {words.number(low, 6)} "
        + (f"to {words.number(high, 6)}" if math.isfinite(high) else "upwards")
        for name, (low, high) in zip(store.inputs, store.ranges, strict=True)
    ]
    return f"Computed for {words.listed(ranges)}."


def _figures(formulas: Sequence[Formula]) -> Style:
    """At least two decimals, as other inputs may give far smaller numbers. Zero is never shown as a dash."""
    shown, _ = number_format(Kind.TIME, [formula.value for formula in formulas])
    return replace(_VALUE, number_format=shown if "." in shown else "#,##0.00")


def _result(page: Page, row: int, column: int, label: str, formula: Formula) -> None:
    _line(page, row, column, label, formula, replace(_figures([formula]), bold=True, size=12))


def _line(page: Page, row: int, column: int, label: str, value: Value, style: Style) -> None:
    page.put(
        row,
        column,
        [label],
        replace(_LABEL, bold=style.bold, color=_LABEL.color if style.bold else style.color),
    )
    page.put(row, column + 1, [value], style)
    page.fit(row, 20 if style.bold else 16)
