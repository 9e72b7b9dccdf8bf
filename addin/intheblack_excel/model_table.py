"""A model as a table of cells, which the reader turns back into the same model."""

import math
from collections.abc import Iterator
from datetime import date

from intheblack import LimitType, Model
from intheblack.arrays import Floats
from intheblack_excel.reading.labels import (
    NOT_INPUT,
    Hint,
    column_label,
    hint_of,
    is_quoted,
    is_working,
    row_label,
)
from intheblack_excel.reading.vocabulary import (
    BLOCKS,
    CLASSIC_COLUMN,
    CLASSIC_ROW,
    COSTS,
    PRODUCT_ROWS,
    SETTINGS,
    Kind,
)

Value = str | float | date | None
_RESERVED = (*NOT_INPUT, Hint.TOTAL, Hint.PART_TOTAL)


def model_rows(model: Model) -> list[list[Value]]:
    """Rows of equal length, the header first. Optional parts that say nothing are left out."""
    resources = [_name(name) for name in model.resources]
    columns = dict(_columns(model))
    rows: list[list[Value]] = [["Resource", *map(_name, model.products), *columns]]
    for i, name in enumerate(resources):
        rows.append([name, *model.usage[i].tolist(), *(column[i] for column in columns.values())])
    rows.extend(_product_rows(model))
    for kind in BLOCKS:
        rates = getattr(model, kind.field)
        if not _same_across(rates):
            rows.append([kind.value])
            rows.extend([name, *row] for name, row in zip(resources, rates.tolist(), strict=True))
    for kind in SETTINGS:
        value = getattr(model, kind.field)
        if value is not None and value != (0 if kind in COSTS else math.inf):
            rows.append([kind.value, str(value) if kind is Kind.PERIOD else value])
    return [row + [None] * (len(rows[0]) - len(row)) for row in rows]


def _name(name: str) -> str:
    """In double quotes where it could be taken for a label, a note or a total."""
    is_label = column_label(name) or row_label(name)
    reserved = is_label or hint_of(name) in _RESERVED or is_working(name) or is_quoted(name)
    return f'"{name}"' if reserved else name


def _same_across(rates: Floats) -> bool:
    return bool((rates == rates[:, :1]).all())


def _columns(model: Model) -> Iterator[tuple[str, list[Value]]]:
    if set(model.limit_types) != {LimitType.AT_MOST}:
        yield Kind.LIMIT_TYPES.value, [limit_type.value for limit_type in model.limit_types]
    yield Kind.AVAILABLE.value, model.available.tolist()
    if model.shared_rates:
        yield CLASSIC_COLUMN, model.available_per_period.tolist()
    else:
        for kind in (Kind.AVAILABLE_PER_PERIOD, Kind.AVAILABLE_PER_INVESTMENT):
            if (rates := getattr(model, kind.field)).any():
                yield kind.value, rates.tolist()
    for kind in BLOCKS:
        if (rates := getattr(model, kind.field)).any() and _same_across(rates):
            yield kind.value, rates[:, 0].tolist()


def _product_rows(model: Model) -> Iterator[list[Value]]:
    for kind in PRODUCT_ROWS:
        values = getattr(model, kind.field)
        if model.shared_rates and kind in (Kind.PROFIT_PER_PERIOD, Kind.PROFIT_PER_INVESTMENT):
            if kind is Kind.PROFIT_PER_PERIOD:
                yield [CLASSIC_ROW, *values.tolist()]
        elif kind is Kind.UNIT_PROFIT or (values != (math.inf if kind is Kind.MAXIMUM else 0)).any():
            yield [kind.value, *(None if value == math.inf else value for value in values.tolist())]
