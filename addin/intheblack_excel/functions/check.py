"""MODEL_CHECK: how the table was read, and why another function shows an error."""

from dataclasses import replace

import intheblack as engine
from intheblack_excel import presentation as show
from intheblack_excel.functions.arguments import MODEL, SPEND, TARGET, T
from intheblack_excel.functions.cache import Source
from intheblack_excel.functions.cells import Rows
from intheblack_excel.functions.spec import worksheet
from intheblack_excel.functions.spill import lines


@worksheet(
    '"OK" with the answer in words and how the table was read, or what is wrong and in which cell. '
    "Give it the arguments of a formula that shows an error, to see why.",
    *(MODEL, TARGET, replace(T, default=None), *SPEND),
    explain=lambda problem: lines([problem]),
)
def MODEL_CHECK(source: Source, target: float, t: float | None, y: float, z: float, k: float) -> Rows:
    model = source.model
    solution = source.ask(engine.solve, t or 0.0, y, z, k)
    findings = []
    if t is not None or y or z or k or not solution.plan:
        findings.append(show.solution_sentence(model, solution))
    # One shared pair of rates cannot serve for time once it has served for investment.
    if not (model.shared_rates and (y or z)):
        result = source.ask(engine.breakeven, target, None, y=y, z=z, k=k)
        findings += [*show.breakeven_sentences(model, result), *show.breakeven_notes(model, result)]
    return lines(["OK", *findings, *show.reading_sentences(source.reading)])
