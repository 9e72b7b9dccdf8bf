import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import triang

from intheblack import Model, ModelError, breakeven_drivers, breakeven_time, delivery_odds
from intheblack.risk import odds as odds_module
from intheblack.risk.forecasts import draws
from tests.engine.models import degenerate, family, learning, mixed, paper, rescaled
from tests.engine.oracle import close, highs_profit

# Profit is (t - 10) 50 - 250, so break-even is at 15.
ONE = Model([[2]], [100], [-10], profit_per_period=[1], fixed_cost=250)


def test_drivers_in_closed_form():
    found = breakeven_drivers(ONE)
    assert found.base == 15
    assert [driver.field for driver in found.drivers[:3]] == ["profit_per_period", "unit_profit", "available"]
    assert {driver.field: (driver.down, driver.up) for driver in found.drivers} == {
        "profit_per_period": close((15 / 0.9, 15 / 1.1)),
        "unit_profit": close((14, 16)),
        "available": close((10 + 5 / 0.9, 10 + 5 / 1.1)),
        "usage": close((14.5, 15.5)),
        "fixed_cost": close((14.5, 15.5)),
    }


def test_never_is_an_outcome_and_ranks_first():
    first = breakeven_drivers(replace(ONE, committed=[48], maximum=[50])).drivers[0]
    assert math.inf in (first.down, first.up)
    assert first.impact == math.inf


def moved(model, driver, factor):
    values = np.array(getattr(model, driver.field))
    values[driver.index] *= factor
    return replace(model, **{driver.field: values})


@pytest.mark.parametrize("seed", range(4))
def test_drivers_agree_with_highs(seed):
    model = family(3, 5, seed, fixed_cost=400, cost_per_period=1)
    model = learning(model, seed) if seed < 2 else model
    found = breakeven_drivers(model, 0.2)
    assert len(found.drivers) >= np.count_nonzero(model.usage) + 2 * (3 + 5) + 2
    for driver in found.drivers:
        for factor, t in ((0.8, driver.down), (1.2, driver.up)):
            changed = moved(model, driver, factor)
            assert highs_profit(changed, t * (1 - 1e-6)) < 0 < highs_profit(changed, t * (1 + 1e-6))


@pytest.mark.parametrize("seed", range(12))
def test_inputs_passed_as_harmless_are_harmless(seed):
    model = replace(mixed(seed), committed=0) if seed % 2 else family(5, 8, seed, fixed_cost=300)
    for driver in breakeven_drivers(model, 0.3).drivers:
        if not driver.impact:
            times = [breakeven_time(moved(model, driver, factor)) for factor in (0.7, 1.3)]
            assert [math.inf if t is None else t for t in times] == close([driver.down, driver.up])


def test_a_limit_on_inputs_is_reported():
    model = family(5, 8, 0, fixed_cost=300)
    cut = breakeven_drivers(model, max_inputs=4)
    assert "only the 4" in cut.note
    assert cut.drivers[0] == breakeven_drivers(model).drivers[0]


def test_odds_in_closed_form():
    rate, odds = triang(0.5, 0.7, 0.6), delivery_odds(ONE, 16, 0.3, 2000)
    assert odds.chance == pytest.approx(rate.sf(15 / 16), abs=3 * odds.standard_error)
    assert odds.standard_error == close(math.sqrt(odds.chance * (1 - odds.chance) / 2000))
    rates = rate.ppf([0.1, 0.5, 0.9])
    assert odds.profit_percentiles == pytest.approx(800 * rates - 750, abs=10)
    assert odds.breakeven_percentiles == pytest.approx(15 / rates[::-1], rel=0.015)
    assert odds.chances[1:] == pytest.approx(rate.sf(15 / odds.times[1:]), abs=0.035)


@pytest.mark.parametrize("seed", range(6))
def test_odds_agree_with_highs(seed):
    model = learning(mixed(seed, 4), seed) if seed < 3 else mixed(seed)
    odds = delivery_odds(model, 25, 0.8, 20, seed)
    (rates,) = draws(model, 0.8, 20, seed, together=False)
    drawn = [rates.scenario(model, i) for i in range(20)]
    profits = np.sort([highs_profit(each, 25) for each in drawn])
    assert odds.chance == np.mean(profits > 0)
    assert odds.profit_percentiles == close(tuple(profits[[1, 9, 17]]))
    assert odds.chances[-1] == np.mean([highs_profit(each, odds.times[-1]) > 0 for each in drawn])


def compare_convoy(model, monkeypatch, together=False):
    """How many of 60 trials were traced alone."""
    trial, alone = odds_module._trial, []
    with monkeypatch.context() as patch:
        patch.setattr(odds_module, "_trial", lambda *arguments: alone.append(1) or trial(*arguments))
        shared = delivery_odds(model, 20, 0.3, 60, together=together)
        count = len(alone)
        patch.setattr(odds_module, "_CREDIT", 0)
        apart = delivery_odds(model, 20, 0.3, 60, together=together)
    assert len(alone) == count + 60
    for field, value in vars(apart).items():
        assert getattr(shared, field) == close(value), field
    return count


@pytest.mark.parametrize("seed", range(4))
def test_trials_share_their_bases(seed, monkeypatch):
    model = family(5, 6, seed, fixed_cost=300, maximum=12, committed=0.5)
    if seed % 2:
        model = replace(model, available_per_period=0, efficiency_per_period=np.linspace(0, 0.04, 5))
    assert compare_convoy(rescaled(model, seed), monkeypatch) < 20


@pytest.mark.parametrize("make", [mixed, degenerate])
@pytest.mark.parametrize("seed", range(10))
def test_sharing_changes_no_result(make, seed, monkeypatch):
    compare_convoy(make(seed), monkeypatch, together=seed % 2)


def test_failed_trials_count_against_the_deal():
    shrinking = replace(ONE, committed=[40], available_per_period=[-1], fixed_cost=380)
    odds = delivery_odds(shrinking, 20, 0.5, 300)
    assert odds.infeasible_trials == pytest.approx(150, abs=30)
    assert odds.never_trials > 30
    assert odds.chance < 1 - odds.infeasible_trials / 300
    assert (odds.profit_percentiles[0], odds.breakeven_percentiles[2]) == (-math.inf, math.inf)


def test_moving_together_widens_the_range_whatever_the_signs():
    model = replace(ONE, available_per_period=[-2])
    apart, together = (delivery_odds(model, 20, 0.3, 300, together=way).profit_percentiles for way in (0, 1))
    assert together[0] < apart[0] < apart[2] < together[2]


def test_odds_are_seeded():
    first, again, other = (delivery_odds(paper(), 9, 0.3, 30, seed).profit_percentiles for seed in (1, 1, 2))
    assert first == again != other


def test_shares_are_shares():
    with pytest.raises(ModelError, match="10%"):
        delivery_odds(ONE, 1, 20)
    with pytest.raises(ModelError, match="10%"):
        breakeven_drivers(ONE, 10)
