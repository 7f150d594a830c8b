"""Every kind of forecast has its median, its quantiles, and a word for what `mean` holds."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

import armaid as ai

X = np.exp(ai.Arma([0.7], sigma2=0.1, mean=3).simulate(150, seed=1))
SPARSE = np.random.default_rng(1).poisson(0.2, 150) * 3.0
Q = np.array([1e-8, 0.1, 0.5, 0.975])
KINDS = {
    "fit": (lambda: ai.fit(X, (1, 0, 0)).forecast(4), "mean"),
    "log": (lambda: ai.fit(X, (1, 0, 0), transform="log").forecast(4), "median"),
    "averaged": (lambda: ai.forecast(X, 4), "median"),
    "averaged mean": (lambda: ai.forecast(X, 4, point="mean"), "mean"),
    "panel": (lambda: ai.identify_many([X, X[::-1]]).forecast(4), "mean"),
    "panel of logs": (lambda: ai.identify_many([X, 9 - X], transform="auto").forecast(4), "median"),
    "averaged panel": (lambda: ai.forecast_many([X, X[::-1]], 4, point="mean"), "mean"),
    "vector": (lambda: ai.vector.fit(ai.example("gas_furnace").T, (2, 0)).forecast(4), "mean"),
    "one of a vector": (lambda: KINDS["vector"][0]()[1], "mean"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_quantiles_agree_with_the_interval(kind):
    call, point = KINDS[kind]
    for ahead in (call(), pickle.loads(pickle.dumps(call()))):
        assert ahead.point == point
        assert_allclose(ahead.quantile([0.025, 0.975]), [ahead.lower, ahead.upper], rtol=1e-9)
        assert_allclose(ahead.median, ahead.quantile(0.5), rtol=1e-9)
        assert ahead.median.shape == ahead.mean.shape
        with pytest.raises(ValueError, match="strictly between 0 and 1"):
            ahead.quantile(50)


@pytest.mark.parametrize("power", [None, 0, 0.5])
def test_a_fit_has_normal_quantiles_on_the_scale_of_its_transform(power):
    z = X if power is None else special.boxcox(X, power)
    plain = ai.fit(z, (1, 0, 0)).forecast(3)
    wanted = stats.norm.ppf(Q[:, None], plain.mean, plain.se)
    if power is not None:
        wanted = np.nan_to_num(special.inv_boxcox(wanted, power))
    found = ai.fit(X, (1, 0, 0), transform=power).forecast(3).quantile(Q)
    assert_allclose(found, wanted, rtol=1e-4)


def test_a_median_that_has_reached_zero_keeps_its_upper_quantiles():
    falling = (np.linspace(30, 3, 60) + ai.Arma().simulate(60, seed=1).cumsum() / 2) ** 2
    ahead = ai.fit(falling, (0, 1, 0), constant=True, transform=0.5).forecast(30)
    assert ((ahead.mean == 0) & (ahead.upper > 0)).any()
    assert_allclose(ahead.quantile(0.975), ahead.upper)


def test_a_panel_has_the_quantiles_of_its_series_alone():
    with pytest.warns(ai.ArmaidWarning, match="1 of the series"):
        many = ai.forecast_many([X, [], SPARSE], 3, bounds=(0, 200))
    alone = [ai.forecast(y, 3, bounds=(0, 200)) for y in (X, SPARSE)]
    assert list(many.point[::2]) == [each.point for each in alone] == ["median", "mean"]
    assert np.isnan(many.quantile(Q)[:, 1]).all()
    for row, each in zip((0, 2), alone, strict=True):
        assert_allclose(many.quantile(Q)[:, row], each.quantile(Q))
        assert_allclose(many.median[row], each.median)
    assert not alone[1].median.any() and alone[1].mean.all()


def test_quantiles_follow_a_clock_that_jumps():
    hours = pd.date_range(end="2021-10-31", periods=24 * 21, freq="h", tz="Europe/Paris")
    y = pd.Series(30 + 9 * np.sin(hours.hour * np.pi / 12) + np.resize(X, len(hours)) / 30, hours)
    for ahead in (ai.forecast_many({"a": y}, 6), ai.identify_many({"a": y}).forecast(6)):
        assert_allclose(ahead.quantile(0.975), ahead.upper, rtol=1e-9)


def test_limits():
    with pytest.raises(ValueError, match="The quantiles would hold 1,000,000,000 values"):
        ai.fit(X, (1, 0, 0)).forecast(10_000).quantile(np.full(100_000, 0.5))
    large = ai.forecast_many([X[:20]] * 11, 10_000, period=1)
    assert_array_equal(large.median, large.mean)
    with pytest.raises(ValueError, match="110,000 forecasts are past the 100,000"):
        large.quantile(0.1)


def test_what_an_earlier_release_stored_claims_no_more_than_it_knows():
    stored = pickle.loads((Path(__file__).parents[1] / "stored/format_2.pickle").read_bytes())
    alone, many = stored["forecast"], stored["averaged_many"]
    assert_array_equal(alone.median, alone.mean)
    assert many.point is many.median is None
    for ahead in (alone, many):
        with pytest.raises(ValueError, match="holds only its interval"):
            ahead.quantile(0.1)


@pytest.mark.parametrize("dated", [False, True])
@pytest.mark.parametrize("kind", ["fit", "vector"])
def test_a_plot_shows_the_end_of_the_series(kind, dated):
    y = pd.Series(X, pd.date_range("2001", periods=150, freq="MS") if dated else None)
    if kind == "fit":
        ahead = ai.fit(y, (1, 0, 0)).forecast(5)
    else:
        ahead = ai.vector.fit(pd.DataFrame({"a": y, "b": X[::-1]}), (1, 0)).forecast(5)
    past, future = ahead.plot().figure.axes[0].lines
    assert_array_equal(past.get_ydata(), X[-60:])
    assert_array_equal(past.get_xdata(), y.index[-60:] if dated else np.arange(-59, 1))
    assert len(future.get_xdata()) == 5
    assert len(ahead.plot(history=y[:9] if kind == "fit" else None).figure.axes[0].lines) == 2
