"""The Risk sheet: what it would take, what matters most, and how sure the answer is."""

import math
from collections.abc import Sequence
from dataclasses import replace

import intheblack as engine
from intheblack.results.risk import Drivers, Odds
from intheblack_excel import presentation as show
from intheblack_excel.presentation import Kind, Table, words
from intheblack_excel.sheets import effort, styles
from intheblack_excel.sheets.analysis import Analysis
from intheblack_excel.sheets.description import Axis, Sheet
from intheblack_excel.sheets.page import COLUMNS, LEFT, Page, Point
from intheblack_excel.sheets.scale import axis, round_step, shortened
from intheblack_excel.sheets.tables import add_table, place
from intheblack_excel.sheets.time_charts import event_name, marker_line, time_axis

SPREAD = 0.2
_DEFAULT_TRIALS = 2000
_BARS = 10
_RUNGS = 6
_ODDS_SPANS = (3, 2, 2)


def risk_sheets(analysis: Analysis, name: str = "Risk") -> list[Sheet]:
    model, page = analysis.model, Page(name)
    due = model.delivery_time
    page.title("What it would take, and how sure we are", analysis.origin)
    if model.changes_with_investment:
        with page.section("The investment required"):
            _add_required(page, analysis)
            if not model.changes_with_time and analysis.budget and effort.ladder(model):
                _add_ladder(page, analysis)
    if model.changes_with_time:
        if due is not None:
            with page.section("The odds at delivery"):
                _add_odds(page, analysis, due)
        with page.section("What moves the break-even time"):
            _add_drivers(page, analysis)
        if due is None:
            page.gap()
            page.text(
                "To see the odds of being in the black at delivery, add the setting Delivery to the model."
            )
    return page.sheets()


def _add_required(page: Page, analysis: Analysis) -> None:
    model = analysis.model
    result = engine.required_investment(model, analysis.investment_time, analysis.target)
    page.text(show.required_sentence(model, result))
    if result.investment and (plan := result.best.solution.plan):
        page.text(f"The plan is then to {words.plan_text(model, plan.quantities, plan.slack)}.")
    page.notes(show.required_table(model, result).notes if result.investment != 0 else ())


def _add_ladder(page: Page, analysis: Analysis) -> None:
    """The least spend for round results, up to the most that the budget can bring."""
    most = analysis.best_net.profit if analysis.best_point else None
    low = max(analysis.target, analysis.curve[0].best.profit or 0) if most is not None else 0
    if most is None or most <= low or math.isclose(most, low):
        return
    step, rows = round_step(most - low, _RUNGS), []
    for rung in range(math.floor(low / step) + 1, math.floor(most / step) + 1):
        found = engine.required_investment(analysis.model, analysis.investment_time, rung * step)
        page.notes([found.note], styles.WARNING)
        if found.investment is not None:
            rows.append((found.target, found.investment, found.best.y, found.best.z, found.best.k))
    if rows:
        headers = ("Result after the spend", "Least spend", "Marketing (y)", "Capacity (z)", "Efficiency (k)")
        page.text("Higher results take these amounts.")
        place(
            page, Table("Least spend", headers, (Kind.MONEY,) * len(headers), tuple(rows)), [2] * len(headers)
        )


def _add_drivers(page: Page, analysis: Analysis) -> None:
    model = analysis.model
    most = effort.driver_inputs(model, analysis.breakeven.path)
    result = engine.breakeven_drivers(model, target=analysis.target, max_inputs=most)
    page.text(show.drivers_sentence(model, result))
    page.notes([result.note], styles.WARNING)
    moving = tuple(driver for driver in result.drivers if driver.impact)
    if moving:
        _tornado(page, analysis, replace(result, drivers=moving[:_BARS]))
        page.clear_charts()
        if len(moving) > _BARS:
            page.notes([f"The chart shows the {_BARS} inputs that move it most."])
        page.allow_break()
        table = show.drivers_table(model, replace(result, drivers=moving, note=None))
        add_table(page, table, f"{page.name} drivers")
        if idle := len(result.drivers) - len(moving):
            page.notes([f"Not listed: {words.counted(idle, 'input')} with no effect on the break-even time."])


def _tornado(page: Page, analysis: Analysis, result: Drivers) -> None:
    """Bars run from the base time. One that never breaks even runs past all the others, and says so."""
    base = result.base if math.isfinite(result.base) else 0.0
    moves = [t - base for driver in result.drivers for t in (driver.down, driver.up) if math.isfinite(t)]
    never = 1.25 * (max(map(abs, moves), default=0) or 1)
    swing, series, lengths = words.percent(result.swing), [], []
    for sign, word, color in (("−", "smaller", styles.BLUE), ("+", "larger", styles.AMBER)):
        points: list[Point] = []
        labels = []
        for index, driver in enumerate(result.drivers):
            t = driver.down if word == "smaller" else driver.up
            lengths.append(t - base if math.isfinite(t) else never)
            points.append((shortened(driver.label, 60), lengths[-1]))
            if lengths[-1]:
                outcome = f"t = {t:,.2f}" if math.isfinite(t) else show.time_cell(t, result.searched_until)
                labels.append((index, f"{sign}{swing}: {outcome}".replace(" ", "\N{NO-BREAK SPACE}")))
        look = {"labels": tuple(labels), "label_position": "outside_end"}
        series.append(page.series(f"Input {swing} {word}", points, color, **look))
    what = "Change in break-even time" if math.isfinite(result.base) else "Break-even time"
    axes = (Axis("Input"), axis(f"{what}, in {analysis.model.period or 'period'}s", lengths, room=0.2))
    title = f"Break-even when one input moves by {swing}"
    page.chart(title, axes, series, height=135 + 19 * len(result.drivers), kind="bar")


def _add_odds(page: Page, analysis: Analysis, due: float) -> None:
    model = analysis.model
    trials = effort.trials(model, analysis.breakeven.path)
    if not trials:
        page.text("The odds were left out, as they are slow for this model. DELIVERY_ODDS gives them.")
        return
    apart, together = (
        engine.delivery_odds(model, due, SPREAD, trials, together=linked, target=analysis.target)
        for linked in (False, True)
    )
    other = words.percent(together.chance)
    if together.chance in (0, 1):
        other = f"{round(together.chance * trials):,} of {trials:,} trials"
    page.text(
        f"{show.odds_sentence(model, apart)} That is if forecasts err independently; if they err together, "
        f"it is {other}."
    )
    page.gap(5)
    tables = [show.odds_table(model, odds) for odds in (apart, together)]
    _chance_chart(page, analysis, (apart, together), due)
    place(page, _side_by_side(*tables), _ODDS_SPANS)
    own = (
        f"The spread of {words.percent(SPREAD)} is this report's assumption, not a figure from the model; "
        f"DELIVERY_ODDS takes your own. The draws are seeded (seed {apart.seed}), with no investment."
    )
    if trials < _DEFAULT_TRIALS:
        own += f" To stay quick, each run has {trials:,} trials in place of {_DEFAULT_TRIALS:,}."
    assumptions = dict.fromkeys(note for table in tables for note in table.notes)
    shared = [note for note in assumptions if all(note in table.notes for table in tables)]
    each = [
        f"{name}: {note}"
        for name, table in zip(("Independent", "Together"), tables, strict=True)
        for note in table.notes
        if note not in shared
    ]
    if {apart.chance, together.chance} & {0, 1}:
        missed = words.percent(1 - 0.05 ** (1 / trials))
        own += f" An outcome that no trial had may still have a chance of up to {missed} (95% confidence)."
    page.gap(5)
    page.beside("Assumptions", styles.LABEL, sum(_ODDS_SPANS))
    for note in (" ".join([*shared, *each]), own):
        page.beside(note, styles.NOTE, sum(_ODDS_SPANS))
    page.clear_charts()


def _side_by_side(apart: Table, together: Table) -> Table:
    rows = tuple((*first, second[1]) for first, second in zip(apart.rows, together.rows, strict=True))
    headers, kinds = ("Forecasts err", "Independently", "Together"), (Kind.TEXT, Kind.MONEY, Kind.MONEY)
    return replace(apart, headers=headers, kinds=kinds, rows=rows)


def _chance_chart(page: Page, analysis: Analysis, runs: Sequence[Odds], due: float) -> None:
    looks = (
        ("Forecasts err independently", styles.NAVY, "solid"),
        ("Forecasts err together", styles.AMBER, "dash"),
    )
    series = [
        page.series(
            name, list(zip(odds.times.tolist(), odds.chances.tolist(), strict=True)), color, dash=dash
        )
        for odds, (name, color, dash) in zip(runs, looks, strict=True)
    ]
    end = min(float(odds.times[-1]) for odds in runs)
    name = event_name(analysis.model, "Delivery", due)
    likely = runs[0].chance > 0.5  # the name goes where the curves are not
    side = "right" if likely or due < 0.3 * end else "left"
    series.append(marker_line(page, name, due, (1, 0.08) if likely else (0, 0.92), styles.BLUE, side))
    goal = "above the target" if analysis.target else "in the black"
    axes = (time_axis(analysis.model, end, "Delivery time"), Axis("Chance", "0%", 0, 1, 0.25, grid=True))
    taken = sum(_ODDS_SPANS)
    page.chart(f"Chance of being {goal}", axes, series, height=330, column=LEFT + taken, span=COLUMNS - taken)
