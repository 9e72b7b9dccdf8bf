"""The top of the summary: the answer in a line, and its key figures."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from intheblack import ModelError, NumericalError, Status, Verdict
from intheblack.tolerances import SAME_TIME
from intheblack_excel.presentation import Cell, Kind, words
from intheblack_excel.sheets import styles
from intheblack_excel.sheets.analysis import Analysis
from intheblack_excel.sheets.description import Style
from intheblack_excel.sheets.formats import number_format
from intheblack_excel.sheets.page import COLUMNS, LEFT, Page
from intheblack_excel.sheets.time_charts import when

_TILE = Style(fill=styles.PALE, indent=1, color=styles.GREY)


@dataclass(frozen=True)
class _Tile:
    label: str
    value: Cell
    kind: Kind
    caption: str
    good: bool


def _due_in_black(analysis: Analysis) -> bool | None:
    """None if there is no delivery, or the search did not reach it."""
    due = analysis.model.delivery_time
    if due is None or not analysis.covers(due):
        return None
    phase = analysis.breakeven.path.phase_at(due)
    return phase.profit_at(due) > analysis.target if phase.pieces else phase.status is Status.UNBOUNDED


def _investment_rescues(analysis: Analysis) -> bool:
    """Whether some spend within the budget passes the target, net of itself."""
    with suppress(ModelError, NumericalError):
        if analysis.best_point and (best := analysis.best_net).spend and best.profit is not None:
            return best.profit > analysis.target
    return False


def headline(analysis: Analysis) -> tuple[str, bool]:
    """The title, and whether it is good news."""
    model, result = analysis.model, analysis.breakeven
    goal = f"above the target of {words.money(result.target)}" if result.target else "in the black"
    unless = " without investment" if _investment_rescues(analysis) else ""
    if result.verdict is Verdict.INFEASIBLE:
        return f"No plan can meet the limits{unless}", False
    if result.verdict is Verdict.NOT_FOUND:
        return f"Not {goal} by {when(model, result.path.end)}, where the search ends", False
    if result.t is None:
        return f"{'Never' if model.changes_with_time else 'Not'} {goal}{unless}", False
    if result.unbounded:
        return "Profit has no limit: the model lacks a cap", False
    title = f"{goal[0].upper()}{goal[1:]} from {when(model, result.t) if result.t else 'the start'}"
    if math.isfinite(result.windows[0].end):
        title += f" until {when(model, result.windows[0].end)}"
    if result.windows[1:]:
        title += ", and again later"
    in_time = _due_in_black(analysis)
    if in_time is False:
        title += f", but not at delivery{unless}"
    return title, in_time is not False


def add_tiles(page: Page, analysis: Analysis) -> None:
    tiles, row = list(_tiles(analysis)), page.row
    edges = [LEFT + index * COLUMNS // len(tiles) for index in range(len(tiles) + 1)]
    for tile, column, end in zip(tiles, edges, edges[1:], strict=False):
        shown = number_format(tile.kind, [tile.value])[0].split(";")[0]
        color = styles.BLACK if tile.good else styles.RED
        figure = replace(_TILE, number_format=shown, size=18, bold=True, color=color)
        page.put(row, column, [tile.label], replace(_TILE, bold=True, valign="bottom"), end - column)
        page.put(row + 1, column, [tile.value], figure, end - column)
        page.put(row + 2, column, [tile.caption], replace(_TILE, valign="top", wrap=True), end - column)
    for height in (21, 27, 21):
        page.gap(height)


def _result(analysis: Analysis, label: str, t: float) -> _Tile:
    caption = when(analysis.model, t)
    if not analysis.covers(t):
        return _Tile(label, "not searched", Kind.MONEY, caption, False)
    phase = analysis.breakeven.path.phase_at(t)
    if not phase.pieces:
        return _Tile(label, words.STATUS_WORDS[phase.status], Kind.MONEY, caption, False)
    profit = phase.profit_at(t)
    word = "loss" if profit < 0 else "profit" if profit else "neither profit nor loss"
    return _Tile(label, profit, Kind.MONEY, f"{word} at {caption}", profit >= 0)


def _tiles(analysis: Analysis) -> Iterator[_Tile]:
    model, result, due = analysis.model, analysis.breakeven, analysis.model.delivery_time
    unit, t = f"{model.period or 'period'}s", result.t
    yield _result(analysis, "Result at ordering", 0)
    if t is None and result.verdict is Verdict.NOT_FOUND:
        yield _Tile("Break-even", "not found", Kind.TIME, f"up to {when(model, result.path.end)}", False)
    elif t is None:
        caption = "by waiting alone" if model.changes_with_investment else "however long you wait"
        yield _Tile("Break-even", "never", Kind.TIME, caption, False)
    elif day := words.date_of(model, t):
        yield _Tile("Break-even", day, Kind.DATE, f"{t:,.2f} {unit} after ordering", True)
    else:
        yield _Tile("Break-even", t, Kind.TIME, f"{unit} after ordering", True)
    if due is not None:
        yield _result(analysis, "Result at delivery", due)
        window = next((window for window in result.windows if due <= window.end), None)
        if window and analysis.covers(due):
            margin = 0.0 if math.isclose(due, window.start, rel_tol=SAME_TIME) else due - window.start
            caption = f"{unit} {'in hand at delivery' if margin >= 0 else 'short at delivery'}"
            yield _Tile("Margin of time", margin, Kind.TIME, caption, margin >= 0)
            return
    if (best := analysis.best_point) and best.profit is not None:
        net = best.profit - best.spend
        caption = f"after spending {words.money(best.spend)}, at {when(model, best.t)}"
        yield _Tile("Result with the best split", net, Kind.MONEY, caption, net >= 0)
