"""MODEL_TABLE: a model table from ranges that are kept apart."""

from intheblack_excel.functions.arguments import Argument, ArgumentKind
from intheblack_excel.functions.cells import Cells, Rows
from intheblack_excel.functions.spec import worksheet


@worksheet(
    "A model table built from separate ranges, to use as the model of any other function.",
    Argument(
        "usage", "Numbers only: a row for each resource, a column for each product.", ArgumentKind.RANGE
    ),
    Argument("available", "The amount available of each resource, as a row or a column.", ArgumentKind.RANGE),
    Argument(
        "unit_profit", "The profit on one unit of each product, as a row or a column.", ArgumentKind.RANGE
    ),
    Argument(
        "more",
        'Pairs of a label and its cells, such as "Change per period", F2:F3, "Fixed cost", 200. '
        'Use any label of the model table, or "Products" and "Resources" for names.',
        ArgumentKind.RANGE,
        optional=True,
        repeating=True,
    ),
)
def MODEL_TABLE(usage: Cells, available: Cells, unit_profit: Cells, *more: Cells | None) -> Rows:
    raise NotImplementedError
