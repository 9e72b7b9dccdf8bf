"""The remaining tables, against figures that can be worked out by hand."""

import pytest

from intheblack_excel import functions as f
from tests.addin.functions.tables import CALENDAR, case, column, facts, notes, records

# Profit is 10 (t + y - 4) - 20, which is 0 at t = 6.
ONE_PRODUCT = [
    ["Resource", "Chair", "Available"],
    ["Wood", 1, 10],
    ["Unit profit", -4],
    ["Profit change per period", 1],
    ["Profit change per investment", 1],
    ["Fixed cost", 20],
]


def test_mix_and_shadow_prices():
    model = case("committed_order")
    assert f.OPTIMAL_MIX(model, 50) == [
        ["Product", "Quantity", "Unit profit", "Reduced cost"],
        ["Type I", pytest.approx(38), pytest.approx(17), 0],
        ["Type II", 10, pytest.approx(10), pytest.approx(-1.9)],
    ]
    assert f.SHADOW_PRICES(model, 50)[1:] == [
        ["Material", 225, 0, pytest.approx(3.4), "at most", 225],
        ["Labour", pytest.approx(115), pytest.approx(55), 0, "at most", 170],
    ]


def test_windows_with_their_dates():
    first, second = records(f.PROFIT_WINDOWS(case("two_windows", *CALENDAR)))
    assert [first["From"], first["To"], first["Length"]] == pytest.approx([0, 5.354157, 5.354157])
    assert (first["From date"], first["To date"]) == ("2027-01-31", "2027-07-11")
    assert (second["From"], second["To"], second["To date"]) == (pytest.approx(41.713307), "no end", "")


def test_the_outlook_does_not_overrule_the_deal():
    first, second = records(f.PRODUCT_OUTLOOK(case("unrelated_shortage")))
    assert (first["Earliest time it can pay"], first["Deal in the black then"]) == (pytest.approx(10), "no")
    assert second["Earliest time it can pay"] == "never"


def test_the_budget_curve():
    rows = f.BUDGET_CURVE(ONE_PRODUCT, 8, points=3)
    assert column(rows, "Best profit before the spend") == pytest.approx([-20, -20, 20])
    assert column(rows, "Gain per extra unit")[:2] == [0, pytest.approx(10)]


def test_required_investment():
    rows = f.REQUIRED_INVESTMENT([*ONE_PRODUCT, ["Budget", 4]], 1.5)
    assert facts(rows)["Required investment"] == pytest.approx(5)
    assert facts(rows)["Profit after the spend"] == 0
    assert facts(f.REQUIRED_INVESTMENT(case("committed_order"), 10))["Profit after the spend"] == 0
    assert "more than the Budget of 4" in notes(rows)


def test_drivers():
    top = records(f.BREAKEVEN_DRIVERS(ONE_PRODUCT, "20%"))[0]
    assert list(top.values())[1:] == pytest.approx([1, 7.5, 5, 1.5])
    assert "20% smaller" in list(top)[2]


def test_a_driver_can_lose_the_break_even():
    top = records(f.BREAKEVEN_DRIVERS(case("narrow_window"), 0.2))[0]
    assert "never" in top.values()
    assert top["Largest move"] == "loses break-even"


@pytest.mark.parametrize(("together", "said"), [(False, "independently"), (True, "together")])
def test_odds(together, said):
    rows = f.DELIVERY_ODDS(ONE_PRODUCT, 6, 0.2, 400, together=together)
    odds = facts(rows)
    assert odds["Chance in the black"] == pytest.approx(0.5, abs=4 * odds["Standard error"])
    assert odds["Break-even time P10"] < 6 < odds["Break-even time P90"]
    assert f"drawn {said}" in notes(rows) or f"worse {said}" in notes(rows)
    assert facts(f.DELIVERY_ODDS(ONE_PRODUCT, 6, 0.2, 400, 1, together)) != odds
