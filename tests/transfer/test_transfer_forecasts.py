"""Forecasts, paths and updates of a series that inputs drive."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import armaid as ai
from driven import coloured, driven
from gaussian import future_law

Y, X = driven(1, 312, b=(0, 0, 0, 2, 1), ma=(1, 0.4))
FIT = ai.fit(Y[:300], (1, 0, 1), exog={"x": X[:300]}, transfer={"x": (3, 1, 1)})


def test_a_forecast_is_the_response_and_the_dense_forecast_of_the_noise():
    found = FIT.transfers["x"]
    response = signal.lfilter(found.b, found.a, X)  # its start has long faded by position 150
    mean, covariance = future_law(FIT, (Y - response)[150:300], 12)
    ahead = FIT.forecast(12, exog={"x": X[300:]})
    assert_allclose(ahead.mean, response[300:] + mean, atol=1e-8)
    assert_allclose(ahead.se, np.sqrt(covariance.diagonal()))


def test_no_input_is_needed_within_the_delay():
    whole = FIT.forecast(12, exog=X[300:])
    assert_array_equal(FIT.forecast(3).mean, whole.mean[:3])
    assert_array_equal(FIT.forecast(3, exog="forecast").se, whole.se[:3])
    for enough in (X[300:309], {"x": X[300:309]}, np.r_[X[300:309], [np.nan] * 3]):
        assert_array_equal(FIT.forecast(12, exog=enough).mean, whole.mean)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: FIT.forecast(4),
            'step 1 ahead. Its delay of 3 .* reach step 3 .* exog="forecast"',
        ),
        (lambda: FIT.forecast(12, exog=X[300:308]), "step 9 ahead"),
        (lambda: FIT.forecast(6, exog=[1, np.inf, 2]), "infinite"),
        (lambda: FIT.forecast(4, exog=X[300:]), "12 rows, but 4 are needed"),
        (lambda: FIT.forecast(4, exog={"z": X[:4]}), "needs one column 'x'"),
        (lambda: FIT.simulate(4), "step 1 ahead"),
        (lambda: FIT.simulate(4, exog="forecast"), "Only a forecast"),
        (lambda: FIT.update(Y[300:]), "needs their future values"),
        (
            lambda: FIT.update([np.nan] * 5 + [1], exog=[np.nan] * 5 + [1], missing="skip"),
            "blank at position 300",
        ),
    ],
)
def test_an_input_that_is_needed_is_asked_for(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_rows_after_the_last_value_are_used_before_any_forecast_of_them():
    y = np.r_[Y[:300], [np.nan] * 4]
    fit = ai.fit(y, (1, 0, 1), exog={"x": X[:304]}, transfer={"x": (3, 1, 1)})
    known, ahead = FIT.forecast(9, exog=X[300:309]), fit.forecast(9, exog="forecast")
    assert_allclose(ahead.mean[:7], known.mean[:7], rtol=1e-9)
    assert_allclose(ahead.se[:7], known.se[:7], rtol=1e-9)
    assert (ahead.se[7:] > 1.5 * known.se[7:]).all()


def test_a_forecast_input_adds_its_errors_through_the_transfer_function():
    own, found = ai.identify(X[:300]).fit, FIT.transfers["x"]
    given = FIT.forecast(12, exog=own.forecast(12).mean)
    psi = signal.lfilter([1, *own.model.ma], [1, *-own.model.ar], found.impulse(12))
    ahead = FIT.forecast(12, exog="forecast")
    assert own.order[1] == 0
    assert_allclose(ahead.mean, given.mean)
    assert_allclose(ahead.se**2, given.se**2 + own.model.sigma2 * np.cumsum(psi**2))


def test_intervals_hold_where_the_inputs_are_forecast_and_move_together():
    hits = []
    for seed in range(400):
        shared = coloured([seed, 5], 410)
        y, x = driven(seed, 410, x=shared + 0.5 * coloured([seed, 6], 410))
        z = (shared + 0.5 * coloured([seed, 7], 410))[-410:]
        y = y + 3 * z
        fit = ai.fit(
            y[:400], (1, 0, 0), exog={"x": x[:400], "z": z[:400]}, transfer={"x": (2, 1, 1)}
        )
        ahead = fit.forecast(10, level=0.8, exog="forecast")
        hits.append((ahead.lower < y[400:]) & (y[400:] < ahead.upper))
    assert_allclose(np.mean(hits, axis=0), 0.8, atol=0.065)  # three standard errors


def test_plain_regressors_can_be_forecast_too():
    fit = ai.fit(Y[:300], (1, 0, 0), exog={"x": X[:300]})
    own = ai.identify(X[:300]).forecast(5)
    given, ahead = fit.forecast(5, exog=own.mean), fit.forecast(5, exog="forecast")
    assert_allclose(ahead.mean, given.mean)
    assert_allclose(ahead.se, np.hypot(given.se, fit.coefficients["x"] * own.se))


def test_paths_have_the_distribution_of_the_forecast():
    paths = FIT.simulate(8, size=20_000, seed=1, exog=X[300:305])
    ahead = FIT.forecast(8, exog=X[300:305])
    assert_allclose(paths.mean(axis=0), ahead.mean, atol=0.04)
    assert_allclose(paths.std(axis=0), ahead.se, rtol=0.02)


def test_an_update_carries_the_response_on():
    at_once = FIT.update(Y[300:], exog={"x": X[300:]})
    by_steps = FIT
    for y, x in zip(Y[300:], X[300:], strict=True):
        assert by_steps.forecast(1).mean[0] == pytest.approx(at_once.fitted[len(by_steps.series)])
        by_steps = by_steps.update([y], exog=[x])
    assert_array_equal(by_steps.forecast(3).mean, at_once.forecast(3).mean)
    assert (at_once.n, at_once.coefficients) == (312, FIT.coefficients)
    assert at_once.bic + 2 * at_once.loglik == pytest.approx(
        FIT.bic + 2 * FIT.loglik + 7 * np.log(312 / 300)
    )


def test_dated_inputs_are_matched_by_date():
    months = pd.date_range("2000-01-01", periods=312, freq="MS")
    y, inputs = pd.Series(Y, months), pd.DataFrame({"x": X}, months)
    fit = ai.fit(y[:300], (1, 0, 1), exog=inputs[:300][::-1], transfer={"x": (3, 1, 1)})
    ahead = fit.forecast(12, exog=inputs[:309])
    assert_array_equal(ahead.mean, FIT.forecast(12, exog=X[300:]).mean)
    assert list(ahead.times) == list(months[300:])
