"""The Timeline sheet: how the best plan changes with time."""

import math
from dataclasses import replace

import intheblack as engine
from intheblack import Status
from intheblack_excel import presentation as show
from intheblack_excel.presentation import Kind, Table, words
from intheblack_excel.presentation.table import present
from intheblack_excel.sheets import effort, styles
from intheblack_excel.sheets.analysis import Analysis
from intheblack_excel.sheets.description import Sheet
from intheblack_excel.sheets.page import Page
from intheblack_excel.sheets.scale import round_step
from intheblack_excel.sheets.tables import (
    add_table,
    first_columns,
    first_rows,
    fits,
    largest,
    with_column,
    without,
    without_idle_products,
)
from intheblack_excel.sheets.time_charts import plan_charts, profit_chart

_SWEEP_STEPS = 10
_CRITICAL = "Critical time"


def timeline_sheets(analysis: Analysis, name: str = "Timeline") -> list[Sheet]:
    model, page = analysis.model, Page(name)
    page.title("How the best plan changes with time", analysis.origin)
    with page.section("Profit, mix and shadow prices, with no investment"):
        profit_chart(page, analysis, analysis.long_horizon, height=215)
        page.clear_charts()
        notes = plan_charts(page, analysis, analysis.long_horizon, height=235)
        page.clear_charts()
        page.notes([" ".join(["A shadow price is what one more unit of a resource adds to profit.", *notes])])
    with page.section("Phases"):
        page.text("Within a phase the same products are made and the same limits bind.")
        _add_phases(page, analysis)
    with page.section("The best plan at each time"):
        sweep = _sweep(analysis)
        if not fits(sweep):  # the phases give each plan in words
            sweep = without_idle_products(without(sweep, "Plan"))
        event = sweep.headers.index("Event")
        steps = replace(sweep, rows=tuple(row for row in sweep.rows if row[event] != _CRITICAL))
        add_table(page, sweep, f"{name} table", steps, first_columns(steps, event + 2))
    _add_plan(page, analysis)
    with page.section("The earliest time each product can pay"):
        outlooks = sorted(engine.product_outlook(model), key=lambda one: (one.earliest is None, one.earliest))
        add_table(page, show.outlook_table(model, outlooks), f"{name} outlook")
    return page.sheets()


def plan_sheets(analysis: Analysis, name: str = "Plan") -> list[Sheet]:
    """In place of a timeline, for a model that time does not change."""
    page = Page(name)
    page.title("The best plan", analysis.origin)
    _add_plan(page, analysis)
    return page.sheets()


def basis_key(analysis: Analysis) -> str:
    m, n = analysis.model.usage.shape
    return (
        f"A basis numbers what is free to vary: the products are 1 to {n:,}, in the model's order, "
        f"and the spare amounts of the resources are {n + 1:,} to {n + m:,}."
    )


def _add_plan(page: Page, analysis: Analysis) -> None:
    model = analysis.model
    with page.section("The plan in detail" if model.delivery is None else "The plan at delivery"):
        solution = analysis.featured
        page.text(show.solution_sentence(model, solution))
        if solution.status is Status.OPTIMAL:
            page.gap(5)
            mix, resources = show.mix_table(model, solution), show.resource_table(model, solution)
            add_table(page, mix, f"{page.name} products", largest(mix, mix.headers.index("Quantity")))
            page.text("A reduced cost is the change in profit from making one more unit.", styles.NOTE)
            page.allow_break()
            page.gap()
            dearest = largest(resources, resources.headers.index("Shadow price"))
            add_table(page, resources, f"{page.name} resources", dearest)


def _add_phases(page: Page, analysis: Analysis) -> None:
    path, most = analysis.breakeven.path, effort.phases_listed(analysis.model)
    if len(path.phases) > most:
        cut = f"Only the first {most:,} of {len(path.phases):,} phases are listed; CRITICAL_TIMES gives all."
        path = replace(path, phases=path.phases[:most], note=" ".join(filter(None, [path.note, cut])))
    table = show.phases_table(analysis.model, path)
    table = replace(table, notes=(*table.notes, basis_key(analysis)))
    cautions = present([path.note, words.shared_rates_note(analysis.model, time=True)])
    brief = replace(without(table, "Basis", "p0", "p1", "p2"), notes=cautions)
    extracts = (brief, first_rows(brief), first_rows(without(brief, "Plan")))
    add_table(page, table, f"{page.name} phases", *extracts)


def _sweep(analysis: Analysis) -> Table:
    """Even steps, with every time at which something happens."""
    model, result, end = analysis.model, analysis.breakeven, analysis.long_horizon
    step = round_step(end or 1, _SWEEP_STEPS)
    marks = [(0.0, "Order"), (result.t, "Break-even"), (model.delivery_time, "Delivery")]
    marks += [(window.start, "Black again") for window in result.windows[1:]]
    marks += [(window.end, "Black ends") for window in result.windows]
    critical = result.path.critical_times
    most = effort.sweep_points(model)
    marks += [(t, _CRITICAL) for t in critical[:most]]
    marks += [(index * step, "") for index in range(int(end / step + 1e-9) + 1)]
    events: dict[str, tuple[float, list[str]]] = {}
    for t, event in marks:
        if t is not None and math.isfinite(t) and analysis.covers(t):
            events.setdefault(f"{t:.11g}", (t, []))[1].append(event)
    times, names = zip(*sorted(events.values()), strict=True)
    table = show.sweep_table(model, engine.sweep(model, times))
    labels = [", ".join(filter(None, name)).capitalize() for name in names]
    table = with_column(table, 1, "Event", Kind.TEXT, labels)
    if model.has_calendar:
        table = with_column(table, 1, "Date", Kind.DATE, [words.date_of(model, t) for t in times])
    notes = ["At a critical time one phase gives way to the next, and the plans of both may be equally good."]
    notes.append(basis_key(analysis))
    if len(critical) > most:
        notes.append(f"Only the first {most:,} of {len(critical):,} critical times are included.")
    return replace(table, notes=(*table.notes, *notes))
