"""The check that a table's units agree, wherever they are written, since none is ever converted."""

from collections.abc import Iterator
from typing import NamedTuple

from intheblack import Period
from intheblack_excel.errors import InputError
from intheblack_excel.reading.cells import Place, as_text, quoted
from intheblack_excel.reading.layout import Found, Layout
from intheblack_excel.reading.numbers import is_figure, is_words, rough_number
from intheblack_excel.reading.unit_words import Unit, currencies_in, fold, is_unit, letter_scale, unit_in
from intheblack_excel.reading.vocabulary import BLOCKS, COSTS, PER_PERIOD_STEMS, SPEND_LIMITS, Kind

# A length of time, and the cell that names it.
Span = tuple[Period | str, Place]

_MONEY = (Kind.UNIT_PROFIT, Kind.PROFIT_PER_PERIOD, *COSTS, *SPEND_LIMITS)
_AMOUNTS = (Kind.AVAILABLE, Kind.COMMITTED, Kind.MAXIMUM)
_RATES = PER_PERIOD_STEMS.keys() - {Kind.AVAILABLE}
_WITHOUT_UNIT = (Kind.LIMIT_TYPES, Kind.ORDER_DATE, Kind.PERIOD, Kind.DELIVERY)


class _Mark(NamedTuple):
    """A label, or a cell that gives its unit."""

    found: Found
    place: Place
    unit: Unit
    scale: str | None


def check_units(layout: Layout) -> list[Span]:
    """Refuse units that change what the numbers mean. Returns the periods that the rates count in."""
    marks = [mark for found in _in_use(layout) for mark in _marks(layout, found)]
    for mark in marks:
        _check_alone(layout, mark)
    money = [mark for mark in marks if mark.found.label.kind in _MONEY]
    _check_scales(layout, money)
    _check_currencies(layout, money)
    spans = [(mark.found.label.kind, mark.unit.span, mark.place) for mark in marks if mark.unit.span]
    one_span(layout, [(span, place) for kind, span, place in spans if kind in _AMOUNTS])
    return [(span, place) for kind, span, place in spans if kind in _RATES]


def one_span(layout: Layout, spans: list[Span]) -> Period | str | None:
    for span, place in spans:
        if span != spans[0][0]:
            raise layout.grid.error(
                *place,
                f"This counts {_in_words(span)}, but {layout.grid.address(*spans[0][1])} counts "
                f"{_in_words(spans[0][0])}. Convert the numbers so that the whole table uses one period.",
            )
    return spans[0][0] if spans else None


def _in_words(span: Period | str) -> str:
    return f"in {span}s" if isinstance(span, Period) else f'by "{span}"'


def _in_use(layout: Layout) -> Iterator[Found]:
    for kind, found in (*layout.columns.items(), *layout.rows.items()):
        if kind not in _WITHOUT_UNIT and (kind not in (*COSTS, *SPEND_LIMITS) or kind in layout.settings):
            yield found


def _unit_places(layout: Layout, found: Found) -> list[Place]:
    """A column's unit may stand under its heading; a row's in a column of notes, or beside its value."""
    kind, r = found.label.kind, found.row
    if layout.columns.get(kind) == found:
        rows = layout.resources if kind is Kind.AVAILABLE else []
        below = [] if r + 1 in layout.resources else [(r + 1, found.column)]
        return below + [(i, c) for i in rows for c in sorted(layout.notes)]
    columns = set(layout.notes) if r in layout.body and found.column == layout.anchor.names else set()
    if kind in layout.settings:
        columns.update(range(found.column + 1, layout.settings[kind][1] + 2))
    return [(r, c) for c in sorted(columns)]


def _marks(layout: Layout, found: Found) -> Iterator[_Mark]:
    kind, own = found.label.kind, (found.row, found.column)
    for place in (own, *_unit_places(layout, found)):
        value = layout.grid.at(*place)
        # 000 heads many a column, and is not meant as a number.
        if not isinstance(value, str) or not (is_words(value) or value.endswith("000")):
            continue
        folded = fold(value)
        if place == own or is_unit(folded):
            unit = unit_in(folded)
            # Beside Efficiency limit, k is the name of the spend.
            by_letter = kind in _MONEY and kind is not Kind.EFFICIENCY_LIMIT
            yield _Mark(found, place, unit, unit.scale or (letter_scale(folded) if by_letter else None))


def _error(layout: Layout, mark: _Mark, problem: str) -> InputError:
    return layout.grid.error(*mark.place, f"{quoted(layout.grid.at(*mark.place))} {problem}")


def _check_alone(layout: Layout, mark: _Mark) -> None:
    kind, unit = mark.found.label.kind, mark.unit
    if unit.percent and kind in BLOCKS:
        _check_percentages(layout, mark.found)
    elif unit.percent and kind is not Kind.AVAILABLE:
        problem = f'is a percentage, but "{kind}" must be an amount. Enter amounts, and remove the %.'
        raise _error(layout, mark, problem)
    if unit.per_batch and kind is not Kind.AVAILABLE:
        problem = (
            f'counts by the batch, but "{kind}" is read for one unit. Convert the numbers; or, if the '
            "whole table counts in such batches, remove these words."
        )
        raise _error(layout, mark, problem)
    if unit.per_unit and kind in COSTS:
        problem = (
            f'is for each unit, but "{kind}" is a total. Enter the total, or deduct it from Unit profit.'
        )
        raise _error(layout, mark, problem)
    if unit.span and kind is Kind.FIXED_COST:
        raise _error(layout, mark, 'recurs, but Fixed cost is paid once. Label the row "Cost per period".')
    if mark.scale and kind not in _MONEY and mark.place[0] not in layout.resources:
        text = quoted(layout.grid.at(*mark.place))
        layout.assumptions.append(f"The numbers under {text} are used as they stand, not in {mark.scale}.")


def _check_scales(layout: Layout, money: list[_Mark]) -> None:
    telling: dict[Kind, _Mark] = {}
    for mark in money:
        if mark.scale or mark.found.label.kind not in telling:
            telling[mark.found.label.kind] = mark
    profit = telling[Kind.UNIT_PROFIT]
    for kind, mark in telling.items():
        # A rate of profit with no unit of its own is taken to be in the unit of the profit.
        if mark.scale != profit.scale and (mark.scale or kind is not Kind.PROFIT_PER_PERIOD):
            raise _error(
                layout,
                mark,
                f"and {quoted(layout.grid.at(*profit.place))} are not marked with the same unit: "
                f"one is in {mark.scale or profit.scale}. Use one unit for money, and label both so.",
            )


def _check_currencies(layout: Layout, money: list[_Mark]) -> None:
    grid = layout.grid
    named = [(mark.place, mark.unit.currencies) for mark in money]
    for kind, found in {mark.found.label.kind: mark.found for mark in money}.items():
        places = (
            [layout.settings[kind]] if kind in layout.settings else [(found.row, c) for c in layout.products]
        )
        texts = ((place, value) for place in places if isinstance(value := grid.at(*place), str))
        named += [(place, currencies_in(fold(text))) for place, text in texts if is_figure(text)]
    named = [(place, currencies) for place, currencies in named if currencies]
    first, meant = min(named, key=lambda pair: len(pair[1]), default=((0, 0), frozenset()))
    for place, currencies in named:
        if meant.isdisjoint(currencies):
            raise grid.error(
                *place,
                f"{quoted(grid.at(*place))} is in another currency than {quoted(grid.at(*first))} in "
                f"{grid.address(*first)}. Convert the amounts to one currency.",
            )


def _check_percentages(layout: Layout, found: Found) -> None:
    if found.row == layout.anchor.header:
        places = [(r, found.column) for r in layout.resources]
    else:
        places = [(r, c) for r in layout.blocks[found.label.kind] for c in layout.products]
    for place in places:
        value = layout.grid.at(*place)
        if rough_number(value) and "%" not in as_text(value):
            number = rough_number(value)
            raise layout.grid.error(
                *place,
                f"Under a label with %, {number:g} could mean {number:g}% or {100 * number:g}%. "
                "Remove the % from the label, and type each rate with its own % sign.",
            )
