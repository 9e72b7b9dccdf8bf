import io
import math
from datetime import datetime
from itertools import count, takewhile

import openpyxl
import pytest

from intheblack import Model, basis_regions, best_investment, delivery_odds, solve, time_path
from intheblack_excel.errors import InputError
from intheblack_excel.presentation import Kind
from intheblack_excel.reading import read_file
from intheblack_excel.report.xlsx import workbook_bytes
from intheblack_excel.sheets import effort, for_button, styles
from intheblack_excel.sheets.formats import number_format
from intheblack_excel.sheets.risk import SPREAD
from intheblack_excel.templates import write_template
from tests.addin.report.reports import bid, case, reading_of
from tests.engine.models import family, paper

BUTTONS = ("breakeven", "sweep", "bases", "investment", "risk")


@pytest.fixture(autouse=True)
def few_trials(monkeypatch):
    monkeypatch.setattr(effort, "trials", lambda *_: 50)


def placed(sheet):
    for block in sheet.blocks:
        for row, values in enumerate(block.values, block.row):
            for column, value in enumerate(values, block.column):
                yield from (((row, column + extra), None if extra else value) for extra in range(block.span))


def text_of(sheet):
    return "\n".join(value for _, value in placed(sheet) if isinstance(value, str))


def drawn(button, model, title):
    """The chart's series by name, each with its points."""
    sheet = for_button(button, reading_of(model))[0]
    cells = dict(placed(sheet))
    chart = next(chart for chart in sheet.charts if chart.title.startswith(title))

    def values(column):
        return [cells[column.row + offset, column.column] for offset in range(column.count)]

    return {values(s.name)[0]: (s, list(zip(values(s.x), values(s.y), strict=True))) for s in chart.series}


@pytest.mark.parametrize("model", [bid(), family(12, 40, 0, budget=100, delivery=20)])
def test_the_buttons_give_sheets_that_can_share_a_workbook(model):
    sheets = [sheet for button in BUTTONS for sheet in for_button(button, reading_of(model))]
    assert len({sheet.name for sheet in sheets}) == len(sheets)
    for sheet in sheets:
        places = [place for place, _ in placed(sheet)]
        assert len(places) == len(set(places)), f"blocks overlap on {sheet.name}"
        assert len(sheet.name) <= 31
        assert "could not be computed" not in text_of(sheet)
        assert all(chart.title and chart.x_axis.title and chart.y_axis.title for chart in sheet.charts)


@pytest.mark.parametrize(
    ("button", "model", "remedy"),
    [
        ("sweep", case("classic_base"), "Change per period"),
        ("bases", case("classic_base"), "Change per investment"),
        ("risk", case("classic_base"), "Change per period"),
        ("investment", paper(), "Budget"),
    ],
)
def test_a_button_without_data_says_what_to_add(button, model, remedy):
    with pytest.raises(InputError, match=remedy):
        for_button(button, reading_of(model))


@pytest.mark.parametrize("date1904", [False, True])
def test_dates_hold_in_both_date_systems(date1904):
    data = workbook_bytes(for_button("breakeven", reading_of(bid())), date1904=date1904)
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert (book.epoch.year == 1904) == date1904
    assert datetime(2029, 6, 2) in {value for row in book.active.values for value in row}


@pytest.mark.parametrize("model", [bid(), case("two_windows")])
def test_profit_is_red_below_zero_and_black_above(model):
    series = drawn("breakeven", model, "Profit over time")
    (red, losses), (black, gains) = series["In the red, or at zero"], series["In the black"]
    assert (red.color, black.color) == (styles.RED, styles.BLACK)
    assert red.dash != black.dash
    for sign, points in ((-1, losses), (1, gains)):
        for t, profit in points:
            assert profit is None or (
                sign * profit > -1e-9 and profit == pytest.approx(solve(model, t).profit, abs=1e-9)
            )


def test_a_span_with_no_plan_is_not_drawn_as_profit():
    series = drawn("breakeven", case("late_capacity"), "Profit over time")
    assert [t for t, _ in series["No plan possible"][1]] == pytest.approx([0, 40])
    assert min(t for t, _ in series["In the black"][1]) == pytest.approx(40)


def test_the_sweep_holds_the_critical_times():
    cells = dict(placed(for_button("sweep", reading_of(paper()))[0]))
    marked = [
        cells[row, column - 1]
        for (row, column), value in cells.items()
        if str(value).endswith("ritical time")
    ]
    assert marked == pytest.approx([7.5, 145, 440 / 3, 280])


def test_the_map_has_the_budget_the_best_point_and_the_diagonal():
    model = case("budget_400")
    series, best = drawn("bases", model, "Regions"), best_investment(model)
    assert series["Budget and limits"][1] == [(0, 300), (100, 300), (200, 200), (200, 0)]
    assert series["Best split: y = 200, z = 200"][1] == [(best.y, best.z)]
    assert "y = z" in series
    assert "y = z" not in drawn("bases", bid(profit_per_period=[0.5, 0.3]), "Regions")


@pytest.mark.parametrize("model", [paper(budget=400), family(25, 40, 0, budget=100)])
def test_labels_lie_in_their_regions_and_stay_few(model):
    labels, points = drawn("bases", model, "Regions")["Region"]
    whole = basis_regions(model, max_regions=effort.FEW_REGIONS)
    regions = (whole if whole.complete else basis_regions(model, model.budget, model.budget)).regions
    assert len(regions) == len(points) == 5 or (len(regions) >= 250 and 30 < len(points) <= 90)
    for (_, text), (y, z) in zip(labels.labels, points, strict=True):
        region = regions[int(text.split(":")[0]) - 1]
        assert region.y[0] < y < region.y[1]
        assert region.z[0] < z < region.z[1]


def table_under(sheet, first_header):
    """The rows of a table, each by header, as far as its first column holds numbers."""
    cells = {place: value for place, value in placed(sheet) if place[1] < 16 and value is not None}
    top, left = next(place for place, value in sorted(cells.items()) if value == first_header)
    headers = {column: value for (row, column), value in cells.items() if row == top}
    rows = takewhile(lambda row: isinstance(cells.get((row, left)), int | float), count(top + 1))
    return [{name: cells.get((row, column)) for column, name in headers.items()} for row in rows]


@pytest.fixture(scope="module")
def order(tmp_path_factory):
    path = tmp_path_factory.mktemp("order") / "bid.xlsx"
    write_template("order-bid", path)
    return read_file(path)


def test_the_timeline_holds_the_phases_and_the_engines_figures(order):
    model, sheet = order.model, for_button("sweep", order)[0]
    phases, sweep = table_under(sheet, "From"), table_under(sheet, "t")
    assert [row["From"] for row in phases[1:]] == pytest.approx(time_path(model).critical_times)
    for row in phases:
        assert row["Profit at start"] == pytest.approx(solve(model, row["From"]).profit)
    assert len(sweep) > len(phases)
    for row in sweep:
        earned = model.unit_profit_at(row["t"]) @ [row[name] for name in model.products]
        assert row["Profit"] == pytest.approx(earned - model.cost_at(row["t"]), abs=1e-6)
        assert row["Profit"] == pytest.approx(solve(model, row["t"]).profit, abs=1e-6)
        assert row["Date"] == model.date_at(row["t"])


def test_the_investment_sheet_holds_the_ranges_and_the_engines_figures(order):
    model, sheet = order.model, for_button("investment", order)[0]
    budgets, regions = table_under(sheet, "Budget"), basis_regions(model, t=model.delivery_time).regions
    assert budgets[-1]["Budget"] == model.budget
    for row in budgets:
        y, z = row["Marketing (y)"], row["Capacity (z)"]
        assert y + z <= row["Budget"] * (1 + 1e-9)
        assert row["Best profit before the spend"] == pytest.approx(
            solve(model, model.delivery_time, y, z).profit
        )
    listed = [(row["y from"], row["z from"]) for row in table_under(sheet, "Region")]
    assert listed == [(region.y[0], region.z[0]) for region in regions]


def test_an_extract_of_the_regions_keeps_each_range_under_its_header():
    model = family(25, 40, 0, budget=100)
    rows = table_under(for_button("bases", reading_of(model))[0], "Region")
    regions = basis_regions(model, 100, 100).regions
    assert 0 < len(rows) < len(regions)
    for row in rows:
        region = regions[row["Region"] - 1]
        ends = [row[name] for name in ("y from", "y to", "z from", "z to")]
        assert ends == pytest.approx([*region.y, *region.z])


def test_each_least_spend_just_reaches_its_result():
    model = paper(profit_per_period=0, available_per_period=0, budget=400)
    rows = table_under(for_button("risk", reading_of(model))[0], "Result after the spend")
    assert len(rows) >= 3
    for row in rows:
        goal, spend = row["Result after the spend"], row["Least spend"]
        assert solve(model, 0, row["Marketing (y)"], row["Capacity (z)"]).profit - spend == pytest.approx(
            goal, rel=1e-5
        )
        assert best_investment(model, 0.999 * spend, net=True).profit < goal


@pytest.mark.parametrize(
    ("limit", "value", "button", "admission"),
    [
        ("phases_listed", lambda _: 3, "sweep", "Only the first 3 of"),
        ("sweep_points", lambda _: 2, "sweep", "Only the first 2 of"),
        ("REGIONS_LISTED", 5, "bases", "Only the 5 largest of"),
        ("regions", lambda _: 10, "bases", "10 regions"),
        ("driver_inputs", lambda *_: 4, "risk", "only the 4 worth most"),
        ("trials", lambda *_: 0, "risk", "The odds were left out"),
    ],
)
def test_a_part_cut_short_says_so_on_the_main_sheet(monkeypatch, limit, value, button, admission):
    reading = reading_of(family(12, 40, 0, budget=100, delivery=20, fixed_cost=300))
    monkeypatch.setattr(effort, limit, value)
    assert admission in text_of(for_button(button, reading)[0])


def test_the_tornado_shows_never_as_never():
    model = Model([[1]], [46], [-44], available_per_period=[-1], profit_per_period=[1])
    larger, points = drawn("risk", model, "Break-even when")["Input 10% larger"]
    index = next(i for i, (label, _) in enumerate(points) if label.startswith("Unit profit"))
    assert dict(larger.labels)[index].split() == ["+10%:", "never"]
    assert all(math.isfinite(length) and length <= points[index][1] for _, length in points)


def test_the_odds_stand_side_by_side_with_their_assumptions():
    sheet = for_button("risk", reading_of(bid()))[0]
    cells = dict(placed(sheet))
    row = next(row for (row, _), value in cells.items() if value == "Chance in the black")
    shown = [
        value
        for (at, column), value in cells.items()
        if at == row and column < 16 and isinstance(value, float)
    ]
    assert shown == [delivery_odds(bid(), 30, SPREAD, 50, together=linked).chance for linked in (False, True)]
    for part in ("triangular", "20%", "50 trials in place of 2,000"):
        assert part in text_of(sheet)


def test_the_tableaus_are_those_at_the_time_of_the_regions():
    cells = dict(placed(for_button("bases", reading_of(bid(committed=0, delivery=4)))[-1]))
    row = min(
        row
        for (row, _), value in cells.items()
        if value == "x3 Material slack" and (row, 2) in cells and cells[row, 2] == value
    )
    assert [value for (at, _), value in cells.items() if at == row and isinstance(value, float)] == [
        5,
        3.5,
        1,
        0,
        110,
        2.5,
    ]


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ([0.00012, 0.0003], "#,##0.000000"),
        ([9.0, 4.25], "#,##0.00"),
        ([0.0025, 700, 2800], "#,##0.0000"),
        ([2e7], "#,##0"),
        ([3e16], "0.000E+00"),
    ],
)
def test_formats_suit_the_size_of_the_numbers(values, shown):
    assert number_format(Kind.RATE, values)[0] == shown
