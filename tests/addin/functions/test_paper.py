"""The source paper's tables, with its misprints corrected, through the worksheet functions."""

import numpy as np
import pytest

from intheblack_excel import functions as f
from tests.addin.functions.tables import case, column, facts, notes, records

CLASSIC = case("classic_rates")
TABLE_3 = {
    (3, 4): [[5, 3.5, 1, 0, 100, 2.5], [2.5, 2, 0, 1, 120, 1], [3, 5, 0, 0, 0, 0], [-0.4, -0.3, 0, 0, 0, 0]],
    (1, 4): [
        [1, 0.7, 0.2, 0, 20, 0.5],
        [0, 0.25, -0.5, 1, 70, -0.25],
        [0, 2.9, -0.6, 0, -60, -1.5],
        [0, -0.02, 0.08, 0, 8, 0.2],
    ],
    (1, 2): [
        [1, 0, 1.6, -2.8, -176, 1.2],
        [0, 1, -2, 4, 280, -1],
        [0, 0, 5.2, -11.6, -872, 1.4],
        [0, 0, 0.04, 0.08, 13.6, 0.18],
    ],
    (2, 4): [
        [1.4286, 1, 0.2857, 0, 28.5714, 0.7143],
        [-0.3571, 0, -0.5714, 1, 62.8571, -0.4286],
        [-4.1429, 0, -1.4286, 0, -142.8571, -3.5714],
        [0.0286, 0, 0.0857, 0, 8.5714, 0.2143],
    ],
    (1, 3): [
        [1, 0.8, 0, 0.4, 48, 0.4],
        [0, -0.5, 1, -2, -140, 0.5],
        [0, 2.6, 0, -1.2, -144, -1.2],
        [0, 0.02, 0, 0.16, 19.2, 0.16],
    ],
}
TABLE_4 = {
    "{3, 4}": [0, 7.5, 0, "no limit"],
    "{1, 4}": [7.5, 145, 0, 280],
    "{1, 2}": [145, "no limit", 440 / 3, 280],
    "{2, 4}": [145, "no limit", 0, 440 / 3],
    "{1, 3}": [7.5, "no limit", 280, "no limit"],
}
# t, x1, x2, profit, and the basis away from a critical time.
TABLE_6 = [
    (0, 0, 0, 0, "{3, 4}"),
    (7.6, 23.8, 0, 0.95, "{1, 4}"),
    (50, 45, 0, 765, "{1, 4}"),
    (100, 70, 0, 2590, "{1, 4}"),
    (144, 92, 0, 5023.2, "{1, 4}"),
    (146, 0, 132.86, 5154.86, "{2, 4}"),
    (150, 4, 130, 5428, "{1, 2}"),
    (200, 64, 80, 9328, "{1, 2}"),
    (250, 124, 30, 14128, "{1, 2}"),
    (279, 158.8, 1, 17324.38, "{1, 2}"),
    (280, 160, 0, 17440, None),
    (300, 168, 0, 19656, "{1, 3}"),
]


@pytest.mark.parametrize("basis", TABLE_3)
def test_table_3(basis):
    found = np.array([list(record.values())[1:] for record in records(f.MC2_TABLEAU(CLASSIC, basis))])
    assert found == pytest.approx(np.array(TABLE_3[basis]), abs=5e-5)
    assert ((found == 0) == (np.array(TABLE_3[basis]) == 0)).all()


@pytest.mark.parametrize("basis", ["{1, 4}", "4;1", [[4.0], [1.0]], ["type i", "Human resource"]])
def test_a_basis_is_numbers_or_names_in_any_order(basis):
    assert f.MC2_TABLEAU(CLASSIC, basis) == f.MC2_TABLEAU(CLASSIC, [1, 4])


def test_table_4():
    rows = records(f.BASIS_RANGES(CLASSIC))
    found = {r["Basis"]: [r["y from"], r["y to"], r["z from"], r["z to"]] for r in rows}
    assert found == {basis: pytest.approx(ends) for basis, ends in TABLE_4.items()}
    both = next(r for r in rows if r["Basis"] == "{1, 2}")
    assert [both[term] for term in ("Constant", "Per y", "Per z", "Per yz")] == pytest.approx(
        [-872, 13.6, 1.4, 0.18]
    )
    assert both["Plan"] == "make Type I and Type II"


def test_table_6():
    rows = records(f.T_SWEEP(CLASSIC, [row[0] for row in TABLE_6]))
    for found, (*numbers, basis) in zip(rows, TABLE_6, strict=True):
        assert [found[key] for key in ("t", "Type I", "Type II", "Profit")] == pytest.approx(
            numbers, abs=0.005
        )
        assert basis in (found["Basis"], None)
    assert rows[2]["Plan"] == "make Type I; Human resource to spare"


def test_break_even_and_critical_times():
    assert f.BREAKEVEN_T(CLASSIC) == pytest.approx(7.5)
    assert f.PROFIT_AT(CLASSIC, 7.5) == 0
    phases = f.CRITICAL_TIMES(CLASSIC)
    assert column(phases, "To") == pytest.approx([7.5, 145, 440 / 3, 280, "no end"])
    assert column(phases, "Profit at end") == pytest.approx([0, 5087.5, 5200, 17440, ""])


def test_the_corners_of_the_budget():
    rows = records(f.BUDGET_CORNERS(case("budget_400")))
    found = {(r["Marketing (y)"], r["Capacity (z)"]): r["Profit"] for r in rows}
    assert found == pytest.approx(
        {(0, 0): 0, (200, 0): 11000 / 7, (200, 200): 9328, (100, 300): 6216, (0, 300): 0}
    )


def test_the_best_investment_with_its_mix():
    best = facts(f.BEST_INVESTMENT(case("budget_400")))
    wanted = {
        "Marketing (y)": 200,
        "Capacity (z)": 200,
        "Profit before the spend": 9328,
        "Quantity of Type I": 64,
    }
    assert {key: best[key] for key in wanted} == pytest.approx(wanted)
    assert facts(f.BEST_INVESTMENT(case("budget_400"), net=True))["Profit after the spend"] == pytest.approx(
        8928
    )


def test_the_general_method_finds_the_same_bases():
    rows = f.MC2_BASES([[5, 3.5], [2.5, 2]], [[-3, -5], [0.4, 0.3]], [[100, 2.5], [120, 1]])
    assert sorted(column(rows, "Basis")) == sorted(TABLE_4)
    for r in records(rows):
        y, z = (r[f"{name} 2 weight"] / r[f"{name} 1 weight"] for name in ("Criterion", "Level"))
        scale = r["Criterion 1 weight"] * r["Level 1 weight"]
        assert r["Objective"] == pytest.approx(scale * f.PROFIT_AT(CLASSIC, y=y, z=z))


def test_an_answer_says_how_it_read_the_shared_rates():
    assert "per period" in notes(f.OPTIMAL_MIX(CLASSIC, 50))
    assert "per unit invested" in notes(f.OPTIMAL_MIX(CLASSIC, y=50))
    assert "per unit invested" in notes(f.BASIS_RANGES(CLASSIC))
    assert not notes(f.OPTIMAL_MIX(CLASSIC))
    assert not notes(f.OPTIMAL_MIX(case("budget_400"), 50))
    with pytest.raises(f.FunctionError, match="Change per period"):
        f.PROFIT_AT(CLASSIC, 50, y=50)
