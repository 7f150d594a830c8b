"""The averaged forecast: against known processes, SciPy's distributions and the single fits."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import armaid as ai
from seasonal import MONTHS, SHAPE, T, Y


def is_usable(ahead):
    bounds = np.array([ahead.lower, ahead.mean, ahead.upper])
    return np.isfinite(bounds).all() and (np.diff(bounds, axis=0) >= 0).all()


def test_a_dated_trend_and_season_newest_first():
    ahead = ai.forecast(Y[:-12][::-1], 12)
    assert list(ahead.times) == list(MONTHS[-12:]) and ahead.periods == (12,)
    assert_allclose(ahead.mean, SHAPE[-12:], atol=2.5)
    assert ahead.weights.sum() == pytest.approx(1) and (np.diff(ahead.weights) <= 0).all()
    assert all(member.label in str(ahead) for member in ahead.members)
    assert json.loads(json.dumps(ahead.to_dict()))["times"][0].startswith("2022-01-01")
    assert_array_equal(pickle.loads(pickle.dumps(ahead)).quantile(0.3), ahead.quantile(0.3))


@pytest.mark.parametrize("size", [10, len(Y)])  # few values leave fewer degrees of freedom to some
def test_quantiles_invert_the_mixture_of_student_distributions(simd, size):
    ahead = ai.forecast(Y[:size], 6)
    for probability in (0.001, 0.025, 0.5, 0.9):
        y, below = ahead.quantile(probability), 0
        for part in ahead._outlook.components:
            z = y if part.power is None else stats.boxcox(y, part.power)
            below += part.weight * stats.t.cdf(z, part.freedom, part.centres, part.scales)
        assert_allclose(below, probability, rtol=1e-6)
    assert_allclose(ahead.quantile([0.025, 0.5, 0.975]), [ahead.lower, ahead.mean, ahead.upper])


def test_a_member_forecasts_as_statsmodels_does():
    from statsmodels.tsa.arima.model import ARIMA

    x = ai.Arma([0.6], [0.3]).simulate(150, seed=2)
    ahead = ai.forecast(x, 5, period=1, outliers=False)
    for member, part in zip(ahead.members, ahead._outlook.components, strict=True):
        if member.order[1] == 0:
            model = member.model
            theirs = ARIMA(x, order=member.order).filter([model.mean, *model.ar, *model.ma, 1])
            assert_allclose(part.centres, theirs.forecast(5), atol=1e-7)
    assert {member.order[1] for member in ahead.members} >= {0, 1}


@pytest.mark.parametrize("summed", [False, True])
def test_intervals_hold_their_level(summed):
    paths = ai.Arma([0.5]).simulate(86, size=400, seed=3)
    paths = paths.cumsum(axis=1) if summed else paths
    for level, least, most in [(0.95, 0.92, 0.99), (0.8, 0.73, 0.9)]:
        ahead, future = ai.forecast_many(paths[:, :80], 6, period=1, level=level), paths[:, 80:]
        assert least < np.mean((ahead.lower < future) & (future < ahead.upper)) < most


@pytest.mark.parametrize("gaps", [0, 0.1])
def test_hours_have_a_day_and_a_week(gaps, rng):
    times = pd.date_range("2024-01-01", periods=168 * 7, freq="h")
    shape = 50 + 10 * np.sin(times.hour.to_numpy() * np.pi / 12) - 20 * (times.day_of_week > 4)
    y = pd.Series(shape + rng.normal(size=len(times)), times)
    y.iloc[1:-170] = y.iloc[1:-170].mask(rng.random(len(y) - 171) < gaps)
    for past, period in [(y[:-168], None), (y[:-168].to_numpy(), 24)]:
        ahead = ai.forecast(past, 168, period=period)
        assert ahead.periods == (24, 168) and np.abs(ahead.mean - shape[-168:]).mean() < 1


def test_a_gross_outlier_near_the_end_is_ignored():
    y = Y[:-12].copy()
    y.iloc[-2] += 200
    ahead = ai.forecast(y, 12)
    assert_allclose(ahead.mean, SHAPE[-12:], atol=3)
    assert "spike at 2021-11-01" in str(ahead)


def test_regressors_in_every_form(rng):
    price = pd.Series(rng.normal(size=len(T)), MONTHS, name="price")
    y = (Y + 8 * price)[:-6]
    wanted = (SHAPE + 8 * price)[-6:]
    for data, exog, future in [
        (y, price, None),
        (y, price[:-6], price[-6:]),
        (y.to_numpy(), price.to_numpy(), None),
        (y.to_numpy(), {"price": price.to_numpy()[:-6]}, {"price": price.to_numpy()[-6:]}),
    ]:
        ahead = ai.forecast(data, 6, period=12, exog=exog, future_exog=future)
        assert_allclose(ahead.mean, wanted, atol=3)
    with pytest.raises(ValueError, match="price|future values"):
        ai.forecast(y, 6, exog=price[:-6])


AWKWARD = {
    "constant": (np.full(30, 7.0), "constant"),
    "zeros": (np.zeros(30), "constant"),
    "one value": (np.array([3.0]), "very short"),
    "three values": (np.array([3.0, 5, 4]), "very short"),
    "sparse": (np.array([0, 0, 4, 0, 0, 0, 0, 2, 0, 0, 0, 9] * 3 + [0, 1.0]), "sparse"),
    "gappy": (np.where(np.random.default_rng(1).random(156) < 0.5, np.nan, Y), "Missing"),
    "a line": (np.arange(40.0), "formula"),
}


@pytest.mark.parametrize("period", [None, 12])
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_series_get_a_forecast_and_a_note(name, period):
    x, word = AWKWARD[name]
    ahead = ai.forecast(x, 8, period=period)
    assert is_usable(ahead) and word in " ".join(ahead.notes) and (ahead.lower >= 0).all()
    assert ahead.mean.max() <= 1.5 * np.nanmax(x) + 1e-9


@pytest.mark.parametrize("seed", range(20))
def test_bounds_of_wild_positive_data_stay_sensible(seed):
    rng = np.random.default_rng(seed)
    x = np.exp(rng.standard_t(3, rng.integers(8, 60)).cumsum()) * 10.0 ** rng.integers(-30, 30)
    ahead = ai.forecast(x, 200)
    assert is_usable(ahead) and (ahead.lower >= 0).all()
    assert ahead.upper[0] < 100 * x.max() * x.max() / x.min()


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_units_change_nothing(unit):
    assert_allclose(ai.forecast(Y * unit, 12).mean, ai.forecast(Y, 12).mean * unit, rtol=1e-3)


def test_the_fan_is_drawn_after_the_history():
    ax = ai.forecast(Y, 12).plot()
    history, median = ax.lines
    assert history.get_xdata()[-1] == MONTHS[-1] and len(ax.collections) == 3
    assert median.get_xdata()[0] == pd.Timestamp("2023-01-01")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"h": 0}, "h=0"),
        ({"h": 10**7}, "limit"),
        ({"h": 2, "level": 95}, "0.95"),
        ({"h": 2, "future_exog": [1, 2]}, "exog"),
        ({"h": 2, "period": (1.5,)}, "no season"),
    ],
)
def test_mistakes(options, cause):
    with pytest.raises(ValueError, match=cause):
        ai.forecast(Y, **options)
