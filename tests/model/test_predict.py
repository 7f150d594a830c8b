"""Predictions over a test set, beside the dense Gaussian law and statsmodels."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from gaussian import future_law

# The regular and the seasonal order, and coefficients. Roots by the circle keep the gains moving.
MODELS = {
    "airline": ((0, 1, 1), (0, 1, 1, 12), {"ma1": -0.4, "sma1": -0.98}),
    "seasonal": ((2, 0, 1), (1, 1, 1, 4), {"ar1": 0.9, "ar2": -0.3, "ma1": 0.5, "sma1": -0.7}),
    "stationary": ((1, 0, 2), (1, 0, 1, 12), {"ar1": 0.7, "ma1": -0.99, "sar1": 0.8}),
    "twice": ((2, 2, 0), (0, 0, 0, 0), {"ar1": 0.4, "ar2": 0.3}),
    "drift": ((0, 1, 1), (0, 0, 0, 0), {"ma1": -0.999}),
    "white": ((0, 0, 0), (0, 0, 0, 0), {}),
}
X = 50 + ai.Arma([0.8], seasonal_ar=[0.5], period=12).simulate(100, seed=1)
N = 70


@pytest.mark.parametrize("gaps", [[], [20, 41, 66, 70, 71, 72, 85, 98, 99]])
@pytest.mark.parametrize("h", [1, 2, 5, 13, 40])
@pytest.mark.parametrize("name", MODELS)
def test_each_prediction_is_the_gaussian_law_given_its_past(name, h, gaps):
    order, seasonal_order, fixed = MODELS[name]
    x = X.copy()
    x[gaps] = np.nan
    fit = ai.fit(
        x[:N], order, seasonal_order=seasonal_order, constant=True, fixed=fixed, missing="skip"
    )
    found = fit.predict(x[N:], h, missing="skip")
    for i in range(0, len(x) - N, 3) if h > 2 else range(len(x) - N):
        mean, covariance = future_law(fit, x[: N + i - h + 1], h)
        # The dense law of an integrated series loses about half of its digits.
        assert found.mean[i] == pytest.approx(mean[-1], rel=1e-6)
        assert found.se[i] == pytest.approx(np.sqrt(covariance[-1, -1]), rel=1e-6)
    errors = (x[N:] - found.mean)[~np.isnan(x[N:])]
    assert found.rmse == pytest.approx(np.sqrt(np.mean(errors**2)))
    assert found.mae == pytest.approx(np.abs(errors).mean())
    assert_array_equal(found.actual, x[N:])


def test_one_step_is_that_of_statsmodels():
    fit = ai.fit(X[:N], (2, 0, 1))
    c = fit.coefficients
    params = [c["mean"], c["ar1"], c["ar2"], c["ma1"], fit.model.sigma2]
    peer = fit.to_statsmodels(X).filter(params).get_prediction(N)
    found = fit.predict(X[N:], level=0.8)
    assert_allclose(found.mean, peer.predicted_mean)
    assert_allclose(np.c_[found.lower, found.upper], peer.conf_int(alpha=0.2))


def wide_model(kind):
    co2, gas = ai.example("gas_furnace")
    options = {
        "log and regressor": {"exog": gas[:250], "transform": "log"},
        "transfer": {"exog": gas[:250], "transfer": (3, 2, 1)},
        "css": {"method": "css"},
    }[kind]
    return (
        ai.fit(co2[:250], (2, 1, 1), **options),
        co2[250:],
        gas[250:] if "exog" in options else None,
    )


@pytest.mark.parametrize("kind", ["log and regressor", "transfer", "css"])
def test_the_whole_model_predicts_as_it_would_forecast(kind):
    fit, test, gas = wide_model(kind)
    found = fit.predict(test, 4, exog=gas)
    for i in (4, 17, len(test) - 1):
        past, ahead = (None, None) if gas is None else (gas[: i - 3], gas[i - 3 : i + 1])
        alone = fit.update(test[: i - 3], exog=past).forecast(4, exog=ahead)
        for name in ("mean", "se", "lower", "upper"):
            assert getattr(found, name)[i] == pytest.approx(getattr(alone, name)[-1], rel=1e-9)
    assert found.point == alone.point


def test_a_sharp_model_keeps_its_digits_over_a_long_test_set():
    x = ai.Arma(-np.poly([0.98] * 3)[1:], [0.9]).simulate(50_000, seed=1)
    fit = ai.fit(x[:2000], (3, 0, 1))
    found, alone = fit.predict(x[2000:], 300), fit.update(x[2000:-300]).forecast(300)
    assert_allclose([found.mean[-1], found.se[-1]], [alone.mean[-1], alone.se[-1]], rtol=1e-7)


def test_dates_leading_blanks_and_units():
    y = pd.Series(X.copy(), pd.date_range("2001", periods=100, freq="MS"))
    y.iloc[:3] = np.nan
    found = ai.identify(y[:N]).predict(y[N:][::-1], 3)
    assert found.times.equals(y.index[N:])
    assert_allclose(found.mean, ai.identify(X[3:N], period=12).predict(X[N:], 3).mean)
    assert list(found.to_frame()) == ["ds", "mean", "se", "lower", "upper", "actual"]
    assert found.to_dict()["rmse"] == found.rmse and "RMSE" in str(found)
    huge = ai.fit(X[:N], (1, 0, 0)).predict(X[N:] * 1e200)
    assert 1e200 < huge.mae < huge.rmse < 1e202


def test_the_plot_has_the_past_the_test_set_and_the_predictions():
    found = ai.fit(X[:N], (1, 0, 0)).predict(X[N:], 2)
    ax = found.plot()
    for line, wanted in zip(ax.lines, [X[:N], X[N:], found.mean], strict=True):
        assert_array_equal(line.get_ydata(), wanted)
    assert ax.get_title() == "2-step predictions with 95% interval"


@pytest.mark.parametrize(
    ("test", "h", "cause"),
    [
        ([], 1, "test is empty"),
        ([1, np.nan], 1, "test is nan at position 1"),
        ([1], 0, "at least 1"),
        ([1], 70, "pass h from 1 to 69"),
    ],
)
def test_mistakes(test, h, cause):
    with pytest.raises(ValueError, match=cause):
        ai.fit(X[:N], (0, 2, 1)).predict(test, h)
