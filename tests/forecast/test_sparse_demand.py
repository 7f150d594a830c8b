"""Series that are mostly zeros, by chance or by the season."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
import armaid.statsforecast
from business import dated, notes_of, with_noise


def demand(rng, size, chance=0.3, sizes=(2, 10)):
    return rng.choice(sizes, size) * (rng.random(size) < chance) * 1.0


def test_the_rate_and_the_quantiles_of_zeros_and_sizes(rng):
    """Zero has a chance of 0.7, and 2 and 10 have 0.15 each."""
    y = demand(rng, 600)
    ahead = ai.forecast(y, 5, period=1)
    assert_allclose(ahead.mean, 1.8, rtol=0.2)
    assert_allclose(ahead.se, np.sqrt(0.15 * 104 - 1.8**2), rtol=0.15)
    assert_array_equal(ahead.quantile([0.05, 0.5, 0.78, 0.95]).T, [[0, 0, 2, 10]] * 5)
    assert_array_equal(ahead.mean, ai.forecast(y, 5, period=1, point="mean").mean)
    assert ahead.fitted[300:].mean() == pytest.approx(1.8, rel=0.2) and "rate" in notes_of(ahead)

    paths = ahead.simulate(4000, seed=1)
    assert set(np.unique(paths)) == {0, 2, 10}
    assert paths.mean() == pytest.approx(ahead.mean.mean(), rel=0.05)


def test_panels_backtests_and_frameworks_give_the_rate_too(rng):
    y = demand(rng, 200)
    rate = ai.forecast(y[:-4], 4, period=1).mean
    assert_allclose(ai.forecast_many([y[:-4]], 4, period=1).mean[0], rate)
    assert_allclose(ai.backtest(y, 4, windows=1, period=1).mean[0], rate)
    assert_allclose(armaid.statsforecast.AutoArima(1).forecast(y[:-4], 4)["mean"], rate)


def test_returns_lie_below_the_zeros(rng):
    y = demand(rng, 500, 0.4, (-1, 5, 5, 5))
    assert_array_equal(ai.forecast(y, 1, period=1).quantile([0.03, 0.4, 0.9]), [[-1], [0], [5]])


@pytest.mark.parametrize("last", [[40], [1, 9, 81], [2, 0, 50], [7, 7, 0]])
@pytest.mark.parametrize("freq", ["MS", "D"])
def test_nothing_explodes_after_a_few_sales(last, freq):
    ahead = ai.forecast(dated([0] * 45 + last, freq), 36)
    assert ahead.lower.min() >= 0 and ahead.mean.max() <= ahead.upper.max() <= 3 * max(last)
    assert ahead.mean.max() <= max(last)


def test_no_rate_is_rounded_past_the_largest_sale():
    for largest in range(20, 80):
        assert ai.forecast(dated([0] * 24 + [14, largest]), 3).mean.max() <= largest


def test_an_item_that_has_stopped_selling(rng):
    y = np.append(demand(rng, 40, 0.7), np.zeros(40))
    assert ai.forecast(y, 6, period=1).mean.max() < 0.25 * y[:40].mean()


def test_an_item_that_was_launched_is_not_launched_again(rng):
    y = np.append(np.zeros(50), 80 + 4 * rng.normal(size=11))
    ahead = ai.forecast(dated(y), 12)
    assert_allclose(ahead.mean, 80, rtol=0.15)
    assert ahead.lower[0] > 50


@pytest.mark.parametrize("strays", [0, 0.2])
def test_a_summer_item(strays, rng):
    course = np.array([0, 0, 0, 0, 0, 150, 420, 260, 0, 0, 0, 0])
    ahead = ai.forecast(dated(rng.poisson(np.tile(course, 5) + strays)), 24)
    in_season = np.tile(course, 2) > 0
    assert_allclose(ahead.mean[in_season], np.tile(course, 2)[in_season], rtol=0.15)
    assert ahead.lower[in_season].min() > 80 and ahead.mean[~in_season].max() < 3
    assert ahead.upper[~in_season].max() <= (15 if strays else 0)


def test_a_season_of_zeros_among_weeks(rng):
    weeks = pd.date_range("2016-01-03", periods=260, freq="W")
    course = pd.Series(np.where(weeks.month.isin([6, 7, 8]), 90.0, 0), weeks)
    ahead = ai.forecast(with_noise(course, rng)[:-52], 52)
    assert_array_equal(ahead.upper[~weeks[-52:].month.isin([5, 6, 7, 8, 9])], 0)
    assert_allclose(ahead.mean[weeks[-52:].month == 7], 90, rtol=0.15)


def test_chance_sales_on_the_days_when_the_shop_is_open(rng):
    days = pd.date_range("2023-01-02", periods=420)
    ahead = ai.forecast(pd.Series(demand(rng, 420, 0.5) * (days.dayofweek < 5), days), 7)
    assert_array_equal(ahead.upper, [10] * 5 + [0] * 2)
    assert ahead.mean[:5].mean() == pytest.approx(3, rel=0.3)
