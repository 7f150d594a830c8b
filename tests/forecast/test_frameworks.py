"""The forecasters for sktime and StatsForecast, inside those frameworks."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sktime.utils.estimator_checks import check_estimator
from statsforecast import StatsForecast
from statsforecast.models import MSTL
from statsforecast.utils import ConformalIntervals

import armaid as ai
import armaid.sktime
from armaid.statsforecast import AutoArima

N, H = 72, 4
MONTHS = pd.date_range("2015-01-01", periods=N + H, freq="MS")
PRICE = np.random.default_rng(1).normal(size=(2, N + H))
PANEL = 40 + ai.Arma([0.5], seasonal_ar=[0.6], period=12).simulate(N + H, 2, seed=1) + 3 * PRICE
FRAME = pd.DataFrame(
    {
        "unique_id": np.repeat(["a", "b"], N + H),
        "ds": np.tile(MONTHS, 2),
        "y": PANEL.ravel(),
        "price": PRICE.ravel(),
    }
)
PAST, FUTURE = FRAME[FRAME["ds"] < MONTHS[N]], FRAME[FRAME["ds"] >= MONTHS[N]].drop(columns="y")


def our_own(row, average, level, end=N):
    x, price = PANEL[row, :end], PRICE[row, : end + H]
    if average:
        return ai.forecast(x, H, period=12, exog=price, level=level)
    return ai.identify(x, period=12, exog=price[:end]).forecast(H, level=level, exog=price[end:])


@pytest.mark.filterwarnings("ignore")
def test_sktime_accepts_it():
    assert set(check_estimator(armaid.sktime.AutoArima, verbose=False).values()) == {"PASSED"}


@pytest.mark.parametrize("average", [True, False])
def test_sktime_gets_our_forecast(average):
    y, X = (pd.Series(values[0], MONTHS.to_period()) for values in (PANEL, PRICE))
    model = armaid.sktime.AutoArima(average=average).fit(y[:N], X[:N].to_frame())
    wanted = our_own(0, average, 0.8)
    assert_allclose(model.predict([1, 4], X[N:].to_frame()), wanted.mean[[0, 3]])
    bounds = model.predict_interval([1, 2, 3, 4], X[N:].to_frame(), coverage=0.8)
    assert_allclose(bounds, np.column_stack([wanted.lower, wanted.upper]))
    model.update(y[N:-1], X[N:-1].to_frame(), update_params=False)
    assert_allclose(model.predict([1], X[-1:].to_frame()), y[-1:], atol=3)


@pytest.mark.parametrize("average", [True, False])
def test_statsforecast_with_levels_regressors_and_fitted_values(average):
    runner = StatsForecast([AutoArima(12, alias="ours", average=average)], "MS")
    table = runner.forecast(H, PAST, FUTURE, level=[95, 80], fitted=True)
    assert list(table)[2:] == ["ours", "ours-lo-95", "ours-lo-80", "ours-hi-80", "ours-hi-95"]
    wanted = our_own(1, average, 0.8)
    shown = table[["ours", "ours-lo-80", "ours-hi-80"]][H:].T
    assert_allclose(shown, [wanted.mean, wanted.lower, wanted.upper], rtol=1e-5)
    fitted = runner.forecast_fitted_values().dropna()
    assert len(fitted) > 1.5 * N and (fitted["y"] - fitted["ours"]).std() < 1.5
    assert fitted["y"].between(fitted["ours-lo-95"], fitted["ours-hi-95"]).mean() > 0.85
    assert_allclose(runner.fit(PAST).predict(H, FUTURE)["ours"], table["ours"])


@pytest.mark.parametrize("input_size", [None, 50])
@pytest.mark.parametrize("refit", [True, False])
def test_statsforecast_cross_validation(refit, input_size):
    runner = StatsForecast([AutoArima(12)], "MS")
    table = runner.cross_validation(H, FRAME, 3, H, refit=refit, input_size=input_size, level=[90])
    assert (table["y"] - table["AutoArima"]).abs().mean() < 1.5
    if input_size is None:
        ours = ai.backtest(FRAME, H, windows=3, step=H, refit=refit, period=12, exog=["price"])
        assert_allclose(table["AutoArima"], ours.mean.ravel(), rtol=1e-5)


def two_waves(n):
    """And a shift of level. A model ties all of them to positions."""
    t = np.arange(n)
    level = 50 + 8 * np.sin(2 * np.pi * t / 24) + 5 * np.cos(2 * np.pi * t / 168) + 20 * (t >= 900)
    return level, level + ai.Arma([0.3], sigma2=0.25).simulate(n, seed=1)


@pytest.fixture(scope="module")
def waves_model():
    return AutoArima([24, 168]).fit(two_waves(4000)[1][:1500])


@pytest.mark.parametrize("start", [0, 37, 1495, 1711, 2300])
def test_forward_puts_any_window_in_phase(waves_model, start):
    assert waves_model.model_.model.members[0].shapes
    level, y = two_waves(4000)
    end = start + 1200
    found = waves_model.forward(y[start:end], 48, fitted=True)
    assert_allclose(found["mean"], level[end : end + 48], atol=1.5)
    assert len(found["fitted"]) == 1200


@pytest.mark.parametrize("window", [slice(0, 72), slice(30, 76), slice(None, None, -1)])
def test_forward_estimates_nothing(window):
    x = ai.Arma([0.7], mean=10).simulate(300, seed=3)
    model, y = AutoArima(1, average=False).fit(x[:200]), x[window] + 5
    fit = ai.identify(x[:200], period=1).fit
    assert fit.order == (1, 0, 0)
    mean = fit.model.mean
    assert_allclose(model.forward(y, 1)["mean"], mean + fit.model.ar[0] * (y[-1] - mean))


@pytest.mark.parametrize("average", [True, False])
def test_sample_paths_have_the_bounds_of_the_forecast(average):
    y = np.exp(PANEL[0, :N] / 8 + np.arange(N) / 40)
    model = AutoArima(12, average=average).fit(y, PRICE[0, :N, None])
    future = PRICE[0, N:, None]
    paths = model.simulate(H, 40_000, X_future=future, seed=1)
    bounds = model.predict(H, future, level=[0, 60, 98])
    for name, share in {"lo-98": 0.01, "lo-60": 0.2, "lo-0": 0.5, "hi-98": 0.99}.items():
        error = np.sqrt(share * (1 - share) / len(paths))  # binomial
        assert_allclose((paths < bounds[name]).mean(axis=0), share, atol=4 * error)


def test_the_steps_of_a_path_hang_together():
    walk = np.cumsum(np.random.default_rng(5).normal(size=500))
    frame = pd.DataFrame({"unique_id": "a", "ds": np.arange(500), "y": walk})
    table = StatsForecast([AutoArima(1)], 1).simulate(h=4, df=frame, n_paths=4000, seed=1)
    paths = table["AutoArima"].to_numpy().reshape(-1, 4)
    assert np.corrcoef(paths.T)[0, 3] == pytest.approx(np.sqrt(1 / 4), abs=0.08)
    with pytest.raises(ValueError, match="leave out error_distribution"):
        AutoArima(1).simulate(4, 10, walk, error_distribution="laplace")


@pytest.mark.parametrize("conformal", [None, ConformalIntervals(h=H)])
def test_it_forecasts_the_trend_of_mstl(conformal):
    model = MSTL(12, trend_forecaster=AutoArima(1), prediction_intervals=conformal)
    frame = FRAME.assign(y=FRAME["y"] - 3 * FRAME["price"]).drop(columns="price")
    table = StatsForecast([model], "MS").cross_validation(H, frame, 2, refit=False, level=[95])
    assert table["y"].between(table["MSTL-lo-95"], table["MSTL-hi-95"]).mean() > 0.6
    assert (table["y"] - table["MSTL"]).abs().mean() < 1.5


@pytest.mark.parametrize("average", [True, False])
def test_a_constant_regressor_is_left_out(average):
    X = np.column_stack([np.zeros(N + H), PRICE[0]])
    model = AutoArima(12, average=average).fit(PANEL[0, :N], X[:N])
    assert_allclose(model.predict(H, X[N:])["mean"], our_own(0, average, 0.8).mean)
    with pytest.warns(ai.ArmaidWarning, match="column 0 of exog was constant"):
        model.predict(H, np.ones((H, 2)))


@pytest.mark.parametrize(
    ("start", "freq", "zone"),
    [
        ("2022-03-22 05:00", "h", "Europe/Paris"),
        ("2022-03-21 20:00", "h", "Europe/Paris"),
        ("2022-11-01 02:00", "h", "America/Chicago"),
        ("2022-07-01", "D", "Europe/Paris"),
        ("2001", "BQE", None),
        ("2001", "WOM-3FRI", None),
    ],
)
def test_sktime_follows_our_calendars(start, freq, zone):
    times = pd.date_range(start, periods=130, freq=freq, tz=zone)
    price = pd.DataFrame({"price": np.sin(np.arange(130) / 9)}, times)
    y = price["price"] + 9.0 * (times.hour == 8) + ai.Arma([0.5], mean=30).simulate(130, seed=1)
    model = armaid.sktime.AutoArima().fit(y[:120], price[:120])
    found = model.predict(np.arange(1, 11), price[120:])
    assert list(found.index) == list(times[120:])
    assert_allclose(found, ai.forecast(y[:120], 10, exog=price).mean, atol=0.15)  # an hour of price
    model.update(y[120:128], price[120:128], update_params=False)
    assert list(model.predict([2], price[128:]).index) == [times[-1]]


def test_sktime_keeps_its_coefficients_when_a_value_is_revised():
    x = pd.Series(ai.Arma([0.7], mean=10).simulate(200, seed=3))
    model = armaid.sktime.AutoArima(sp=1, average=False).fit(x)
    before = model.predict([1]).iloc[0]
    after = model.update(x[-1:] + 30, update_params=False).predict([1]).iloc[0]
    assert after - before == pytest.approx(30 * ai.fit(x, (1, 0, 0)).model.ar[0], rel=1e-3)


@pytest.mark.parametrize("start", [5, 1711])
def test_a_window_with_gaps_and_a_trend_is_put_in_phase(waves_model, start):
    """The waves of `two_waves` repeat every 168 steps."""
    window = two_waves(4000)[1][start : start + 600] + 0.2 * np.arange(600)
    window[100:130] = np.nan
    assert waves_model.model_.over(window, None).padding % 168 == start % 168


def test_a_regressor_that_varies_only_at_gaps_is_left_out():
    y, X = PANEL[0, :N].copy(), np.column_stack([PRICE[0, :N], np.ones(N)])
    y[[7, 30]], X[[7, 30], 1] = np.nan, [5, np.nan]
    assert AutoArima(12, average=False).fit(y, X).model_.unused == (1,)
