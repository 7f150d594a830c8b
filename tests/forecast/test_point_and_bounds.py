"""Means that add up, and forecasts that stay within bounds."""

import csv
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

import armaid as ai
from armaid_cli.main import main


@pytest.mark.parametrize(
    "law", [stats.lognorm(1.2, scale=40), stats.expon(), stats.poisson(1.2), stats.norm(-3, 1)]
)
def test_means_add_up_to_the_expected_total(law):
    panel = law.rvs((40, 200), random_state=1)
    means = ai.forecast_many(panel, 6, period=1, point="mean").mean
    assert means.mean() == pytest.approx(law.mean(), rel=0.06)


def test_the_default_is_the_median():
    law = stats.lognorm(1.2, scale=40)
    medians = ai.forecast_many(law.rvs((40, 200), random_state=1), 6, period=1).mean
    assert medians.mean() == pytest.approx(law.median(), rel=0.06)


@pytest.mark.parametrize("bounds", [None, (0, 60), (None, 50)])
def test_the_mean_is_near_the_integral_of_the_quantiles(bounds):
    y = 50 * stats.beta(2, 3).rvs(80, random_state=2)
    ahead = ai.forecast(y, 3, point="mean", bounds=bounds)
    quantiles = ahead.quantile((np.arange(20_000) + 0.5) / 20_000)
    assert_allclose(ahead.mean, quantiles.mean(axis=0), rtol=0.02)
    assert_array_equal(ahead.upper, ai.forecast(y, 3, bounds=bounds).upper)


def test_a_backtest_scores_the_point_that_was_asked_for():
    y = stats.lognorm(1).rvs(90, random_state=3)
    options = {"point": "mean", "bounds": (0, 50), "period": 1}
    test = ai.backtest(y, 4, windows=1, **options)
    assert_array_equal(test.mean[0], ai.forecast(y[:-4], 4, **options).mean)


def test_a_falling_share_slows_down_above_its_floor(rng):
    log_odds = 2 - np.arange(90) / 15
    y = -1 + 3 * special.expit(log_odds + 0.08 * rng.normal(size=90))
    ahead = ai.forecast(y[:60], 30, period=1, bounds=(-1, 2))
    assert_allclose(ahead.mean, -1 + 3 * special.expit(log_odds[60:]), atol=0.06)
    assert "of the log odds" in ahead.members[0].label and ahead.quantile(1e-6).min() >= -1
    assert_array_equal(pickle.loads(pickle.dumps(ahead)).quantile(0.2), ahead.quantile(0.2))


@pytest.mark.parametrize("bounds", [(0, 80), (None, 80), (-np.inf, 80)])
@pytest.mark.parametrize("point", ["median", "mean"])
def test_a_capacity_that_was_reached_is_not_passed(bounds, point, rng):
    rooms = np.minimum(40 + np.arange(45) + 3 * rng.normal(size=45), 80)
    ahead = ai.forecast(rooms, 20, bounds=bounds, point=point)
    assert 75 < ahead.mean.min() <= ahead.mean.max() <= ahead.quantile(0.999).max() == 80
    assert ai.forecast(rooms, 20, point=point).mean.max() > 85


def test_an_exact_line_stops_at_the_bound():
    ahead = ai.forecast(np.arange(20.0), 4, bounds=(0, 21.5))
    assert_allclose(ahead.mean, [20, 21, 21.5, 21.5])


def test_a_float_that_rounds_past_its_bound_lies_on_it():
    y = np.float32([0.05, 0.1, 0.07, 0.02] * 5)
    assert y.max() > np.float64(0.1)
    assert ai.forecast(y, 4, bounds=(0, 0.1)).upper.max() <= 0.1


def test_data_outside_the_bounds_are_named():
    y = np.r_[np.linspace(10, 90, 29), 100.5]
    cause = "100.5 at position 29.*above the upper bound of 100.*widen the bounds"
    for call in (ai.forecast, ai.backtest):
        with pytest.raises(ValueError, match=cause):
            call(y, 2, bounds=(0, 100))
    with pytest.raises(ValueError, match="y is 10 at position 0.*below the lower bound of 20"):
        ai.forecast(y, 2, bounds=(20, None))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"point": "mode"}, "'median', 'mean'"),
        ({"bounds": 100}, "must be a pair"),
        ({"bounds": (0, 1, 2)}, "must be a pair"),
        ({"bounds": (5, 5)}, "lower one first"),
        ({"bounds": (0, np.nan)}, "must be finite"),
        ({"bounds": ("0", 1)}, "real number"),
    ],
)
def test_mistakes(options, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        ai.forecast(np.arange(20.0), 2, **options)


def test_the_command_has_both(tmp_path, capsys):
    y = 50 * stats.beta(2, 3).rvs(40, random_state=4)
    pd.DataFrame({"share": y}).to_csv(tmp_path / "shares.csv", index=False)
    flags = ["--point", "mean", "--bounds", "none,45", "--horizon", "1", "--format", "csv"]
    assert main(["forecast", str(tmp_path / "shares.csv"), *flags]) == 0
    header, row = csv.reader(capsys.readouterr().out.splitlines())
    wanted = ai.forecast(y, 1, point="mean", bounds=(None, 45)).mean[0]
    assert float(row[header.index("mean")]) == pytest.approx(wanted)


@pytest.mark.parametrize("mean", [0, 20])
@pytest.mark.parametrize("limit", [1e6, 1e14, 1e19, 1e150, np.finfo(float).max])
def test_bounds_far_from_the_series_change_nothing(limit, mean):
    y = ai.Arma([0.7], [0.4], mean=mean).simulate(200, seed=1)
    free, bounded = ai.forecast(y, 3), ai.forecast(y, 3, bounds=(-limit, limit))
    assert_allclose([bounded.mean, bounded.lower], [free.mean, free.lower], atol=1e-6)


@pytest.mark.parametrize("limit", [1e19, 1e199, 1e307, np.finfo(float).max])
def test_one_bound_far_away_is_as_good_as_none(limit):
    y = ai.Arma([0.7], [0.4], mean=20).simulate(200, seed=1)
    for near, far in [((0, None), (0, limit)), ((None, 30), (-limit, 30))]:
        wanted, found = (
            ai.forecast(y, 3, bounds=bounds).quantile([0.025, 0.5]) for bounds in (near, far)
        )
        assert_allclose(found, wanted, rtol=0.02)
