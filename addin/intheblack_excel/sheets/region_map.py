"""The map of basis regions over marketing spend y and capacity spend z."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from intheblack import Model
from intheblack.results.bases import Gap, Region
from intheblack_excel.presentation import words
from intheblack_excel.sheets import styles
from intheblack_excel.sheets.analysis import Analysis
from intheblack_excel.sheets.description import Series
from intheblack_excel.sheets.page import Page, Point
from intheblack_excel.sheets.scale import axis, round_up

_HEIGHT = 440
_PLOT = (750, 330)  # about the size of the plot area, in points
_LETTER, _LINE = 5.2, 11  # of a label, in points
_FEW = 15  # with no more regions than this, even a sliver is labelled
_MOST_LABELS = 90
_BEYOND_BUDGET = 3  # the map reaches edges up to this many budgets out


@dataclass(frozen=True)
class _Box:
    y0: float
    y1: float
    z0: float
    z1: float

    def meets(self, other: "_Box") -> bool:
        return self.y0 < other.y1 and other.y0 < self.y1 and self.z0 < other.z1 and other.z0 < self.z1


def _parts(analysis: Analysis) -> list[Region | Gap]:
    """In the order that numbers them."""
    return [*analysis.regions.regions, *analysis.regions.gaps]


def _view(analysis: Analysis) -> tuple[float, float]:
    """How far the map runs along y and z: past the budget, and past the edges that are near it."""
    regions, parts = analysis.regions, _parts(analysis)
    budget = analysis.budget if math.isfinite(analysis.budget) else 0

    def reach(ends: list[float], computed: float) -> float:
        edges = sorted(end for end in ends if 0 < end < computed)
        if len(parts) <= _FEW:
            edges = [edge for edge in edges if not budget or edge <= _BEYOND_BUDGET * budget]
        else:  # a few far edges would crush the rest into a corner
            edges = [] if budget else edges[: math.ceil(0.75 * len(edges))]
        return min(round_up(max([1.05 * budget, *(1.25 * edge for edge in edges)]) or 100), computed)

    y = reach([part.y[1] for part in parts], min(regions.y_max, regions.y_reached))
    return y or 1, reach([part.z[1] for part in parts], regions.z_max)


def _boxes(analysis: Analysis) -> list[_Box]:
    y, z = _view(analysis)
    return [_Box(min(p.y[0], y), min(p.y[1], y), min(p.z[0], z), min(p.z[1], z)) for p in _parts(analysis)]


def by_size(analysis: Analysis) -> list[int]:
    """The places of the regions and gaps, from the one that takes up most of the map."""
    areas = [(box.y1 - box.y0) * (box.z1 - box.z0) for box in _boxes(analysis)]
    return sorted(range(len(areas)), key=lambda index: -areas[index])


def region_chart(page: Page, analysis: Analysis) -> list[str]:
    """Draw the map, and return the notes that go under it."""
    y, z = _view(analysis)
    boxes = _boxes(analysis)
    seen = [box for box in boxes if box.y0 < y and box.z0 < z]
    outline: list[Point] = []
    for box in seen:  # they tile, so two sides of each draw every edge
        outline += [(box.y0, box.z1), (box.y1, box.z1), (box.y1, box.z0), (box.y1, None)]
    few = len(seen) <= _FEW
    color, width = (styles.GREY, 1) if few else (styles.LIGHT_GREY, 0.25)
    series = [page.series("Edge of a region", outline or [(0, 0)], color, width=width)]
    labels = list(_labels(analysis, boxes, (y, z), few))
    if labels:
        texts = tuple(enumerate(text for _, text in labels))
        look = {"width": 0, "labels": texts, "label_position": "center", "in_legend": False}
        series.append(page.series("Region", [point for point, _ in labels], styles.NAVY, **look))
    series += _overlays(page, analysis, y, z)
    axes = (
        replace(axis("Marketing spend y", [y]), high=y),
        replace(axis("Capacity spend z", [z]), high=z),
    )
    page.chart("Regions of the optimal bases", axes, series, height=_HEIGHT)
    notes = []
    if len(labels) < len(seen):
        notes.append(f"Of {len(seen):,} regions in view, the {len(labels):,} with room for a label have one.")
    if len(seen) < len(boxes):
        notes.append(f"Beyond the edges of the map: {words.counted(len(boxes) - len(seen), 'more region')}.")
    if _rates_agree(analysis.model):
        notes.append("Along y = z, each unit spent on both changes the plan as one more period does.")
    return notes


def _labels(
    analysis: Analysis, boxes: list[_Box], view: tuple[float, float], few: bool
) -> Iterator[tuple[Point, str]]:
    """Largest first, each where it has room and covers no other."""
    per_y, per_z = view[0] / _PLOT[0], view[1] / _PLOT[1]
    parts, taken = _parts(analysis), list[_Box]()
    for index in by_size(analysis):
        part, box = parts[index], boxes[index]
        if box.y0 >= view[0] or box.z0 >= view[1] or len(taken) == _MOST_LABELS:
            continue
        room = (box.y1 - box.y0) / per_y / _LETTER
        detail = words.STATUS_WORDS[part.status] if isinstance(part, Gap) else words.basis_text(part.basis)
        text = f"{index + 1}: {detail}"
        if len(text) > min(room, 24) or not (few or isinstance(part, Gap)):
            text = str(index + 1)
        if not few and (len(text) + 0.5 > room or box.z1 - box.z0 < _LINE * per_z):
            continue
        y, z = (box.y0 + box.y1) / 2, (box.z0 + box.z1) / 2
        across, up = (len(text) + 1) * _LETTER * per_y / 2, _LINE * per_z / 2
        label = _Box(y - across, y + across, z - up, z + up)
        if not any(label.meets(other) for other in taken):
            taken.append(label)
            yield (y, z), text


def _rates_agree(model: Model) -> bool:
    return (
        np.array_equal(model.profit_per_period, model.profit_per_investment)
        and np.array_equal(model.available_per_period, model.available_per_investment)
        and not model.efficiency_per_period.any()
    )


def _overlays(page: Page, analysis: Analysis, y_view: float, z_view: float) -> Iterator[Series]:
    model = analysis.model
    if _rates_agree(model):
        end = min(y_view, z_view)
        yield page.series("y = z", [(0, 0), (end, end)], styles.BLUE, width=1.25, dash="dash")
    if analysis.has_budget:
        left = model.budget - analysis.regions.k
        # An unlimited side is drawn off the map.
        y, z = min(left, model.marketing_limit, 1e3 * y_view), min(left, model.capacity_limit, 1e3 * z_view)
        corners = [(0, z), (min(y, left - z), z), (y, min(z, left - y)), (y, 0)]
        yield page.series("Budget and limits", corners, styles.AMBER, width=2.25)
    if (best := analysis.best_point) and best.y <= y_view and best.z <= z_view:
        # Named in the legend alone: the best point lies on edges, where a label could not be read.
        name = f"Best split: y = {words.money(best.y)}, z = {words.money(best.z)}"
        yield page.series(name, [(best.y, best.z)], styles.RED, width=0, marker="diamond")
