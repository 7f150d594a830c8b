"""The forecasters for sktime and StatsForecast, inside those frameworks."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sktime.utils.estimator_checks import check_estimator
from statsforecast import StatsForecast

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
