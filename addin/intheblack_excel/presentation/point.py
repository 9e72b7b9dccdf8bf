"""The best plan at one time, or at each of several."""

from collections.abc import Sequence

from intheblack import Model
from intheblack.results.point import Solution
from intheblack_excel.presentation import words
from intheblack_excel.presentation.table import Cell, Column, Kind, Table, table


def where_text(model: Model, solution: Solution) -> str:
    """ "at t = 5", with any spend."""
    spend = words.split_text(solution.y, solution.z, solution.k)
    invested = solution.y or solution.z or solution.k
    return f"at {words.moment(model, solution.t)}" + (f" with {spend}" if invested else "")


def solution_text(model: Model, solution: Solution) -> str:
    """What to make and what is left over, or why there is no best plan."""
    plan = solution.plan
    if plan is None:
        return words.obstacle_text(solution.status, solution.obstacle)
    return words.plan_text(model, plan.quantities, plan.slack)


def solution_sentence(model: Model, solution: Solution) -> str:
    profit, where = solution.profit, where_text(model, solution)
    if profit is None:
        return words.obstacle_sentence(solution.status, solution.obstacle, where)
    return f"The best result {where} is {words.result_text(profit)}: {solution_text(model, solution)}."


def solution_notes(model: Model, solutions: Sequence[Solution]) -> list[str | None]:
    time, investment = any(s.t for s in solutions), any(s.y or s.z for s in solutions)
    return [words.shared_rates_note(model, time=time, investment=investment)]


def mix_table(model: Model, solution: Solution) -> Table:
    """It has no rows where there is no best plan."""
    columns = [
        ("Product", Kind.TEXT),
        ("Quantity", Kind.QUANTITY),
        ("Unit profit", Kind.RATE),
        ("Reduced cost", Kind.RATE),
    ]
    plan = solution.plan
    values = (plan.quantities, plan.unit_profits, plan.reduced_costs) if plan else ()
    rows = zip(model.products, *values, strict=True) if plan else ()
    return table("Product mix", columns, rows, solution_notes(model, [solution]))


def resource_table(model: Model, solution: Solution) -> Table:
    """It has no rows where there is no best plan."""
    columns = [
        ("Resource", Kind.TEXT),
        ("Used", Kind.QUANTITY),
        ("Slack", Kind.QUANTITY),
        ("Shadow price", Kind.RATE),
        ("Limit type", Kind.TEXT),
        ("Available", Kind.QUANTITY),
    ]
    plan, types = solution.plan, [kind.value for kind in model.limit_types]
    values = (plan.used, plan.slack, plan.shadow_prices, types, plan.available) if plan else ()
    rows = zip(model.resources, *values, strict=True) if plan else ()
    return table("Resources", columns, rows, solution_notes(model, [solution]))


def plan_columns(model: Model) -> list[Column]:
    quantities = [(name, Kind.QUANTITY) for name in model.products]
    return [("Profit", Kind.MONEY), *quantities, ("Basis", Kind.TEXT), ("Plan", Kind.TEXT)]


def plan_cells(model: Model, solution: Solution) -> list[Cell]:
    """One solution under `plan_columns`."""
    plan = solution.plan
    if plan is None:
        blanks = [None] * (len(model.products) + 1)
        return [words.STATUS_WORDS[solution.status], *blanks, solution_text(model, solution)]
    text = words.plan_text(model, plan.quantities, plan.slack)
    return [plan.profit, *plan.quantities.tolist(), words.basis_text(plan.basis), text]


def sweep_table(model: Model, solutions: Sequence[Solution]) -> Table:
    rows = ([solution.t, *plan_cells(model, solution)] for solution in solutions)
    columns = [("t", Kind.TIME), *plan_columns(model)]
    return table("Time sweep", columns, rows, solution_notes(model, solutions))
