"""Forecasts far ahead, and the filter for many gaps, beside the dense Gaussian law."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.statespace.sarimax import SARIMAX

import armaid as ai
from gaussian import dense_loglik, future_law, joint_law

# The regular and the seasonal order, and coefficients. Roots by the circle keep the gains moving.
MODELS = {
    "airline": ((0, 1, 1), (0, 1, 1, 12), {"ma1": -0.4, "sma1": -0.98}),
    "seasonal": ((2, 0, 1), (2, 1, 1, 7), {"ar1": 0.9, "ar2": -0.3, "ma1": 0.5, "sma1": -0.7}),
    "stationary": ((1, 0, 2), (1, 0, 1, 12), {"ar1": 0.7, "ma1": -0.99, "sar1": 0.8}),
    "autoregression": ((2, 1, 0), (1, 0, 0, 24), {"ar1": 0.4, "ar2": 0.3, "sar1": 0.6}),
    "drift": ((0, 1, 1), (0, 0, 0, 0), {"ma1": -0.999}),
}


def fit_to(name, x, **options):
    order, seasonal_order, fixed = MODELS[name]
    return ai.fit(
        x,
        order,
        seasonal_order=seasonal_order,
        constant=True,
        fixed=fixed,
        missing="skip",
        **options,
    )


def series(n, missing_share=0.0):
    """Whole at its ends, since the dense law takes its first values as given."""
    x = 50 + ai.Arma([0.8], seasonal_ar=[0.5], period=12).simulate(n, seed=n)
    is_gap = np.random.default_rng(n).random(n) < missing_share
    is_gap[:14] = is_gap[-1] = False
    return np.where(is_gap, np.nan, x)


@pytest.mark.parametrize("missing_share", [0, 0.02, 0.3])
@pytest.mark.parametrize("name", MODELS)
def test_a_forecast_far_past_the_series(name, missing_share):
    x = series(150, missing_share)
    fit = fit_to(name, x)
    mean, covariance = future_law(fit, x, 400)
    ahead = fit.forecast(400)
    # The dense solve loses digits to the condition of an integrated series' covariance.
    assert_allclose(ahead.mean, mean, rtol=1e-6)
    assert_allclose(ahead.se, np.sqrt(np.diag(covariance)), rtol=1e-6)


@pytest.mark.parametrize("missing_share", [0.15, 0.6])
@pytest.mark.parametrize("name", MODELS)
def test_the_likelihood_across_many_gaps(name, missing_share, simd):
    x = series(300, missing_share)
    fit = fit_to(name, x)
    assert fit.loglik == pytest.approx(dense_loglik(fit, x), abs=1e-6)


@pytest.mark.parametrize("name", ["airline", "seasonal"])
def test_gaps_among_the_first_values_of_many(name, simd):
    """statsmodels' exact diffuse filter has the same predictions, once the levels are known."""
    x = series(300, 0.3)
    x[[1, 2, 5, 8, 13, 14, 17]] = np.nan
    order, seasonal_order, fixed = MODELS[name]
    fit = ai.fit(x, order, seasonal_order=seasonal_order, fixed=fixed, missing="skip")
    peer = SARIMAX(x, order=order, seasonal_order=seasonal_order, use_exact_diffuse=True)
    filtered = peer.filter([*fit.coefficients.values(), fit.model.sigma2])
    is_known = ~np.isnan(fit.fitted)
    assert is_known.sum() > 250
    assert_allclose(fit.fitted[is_known], filtered.fittedvalues[is_known], rtol=1e-7)
    is_counted = is_known & ~np.isnan(x)
    assert fit.n == is_counted.sum()
    assert fit.loglik == pytest.approx(filtered.llf_obs[is_counted].sum(), abs=1e-5)


def test_a_regression_across_many_gaps(simd):
    x = series(300, 0.3)
    exog = np.random.default_rng(1).normal(size=300).cumsum()
    fit = fit_to("airline", x + 2 * exog, exog={"z": exog})
    seen = ~np.isnan(x[13:])
    y, level, covariance = joint_law(fit, x + 2 * exog)
    centred_exog = exog[13:] - (joint_law(fit, exog)[1] - joint_law(fit, 0 * exog)[1])
    weights = np.linalg.solve(covariance[np.ix_(seen, seen)], centred_exog[seen])
    least_squares = weights @ (y - level)[seen] / (weights @ centred_exog[seen])
    assert fit.coefficients["z"] == pytest.approx(least_squares, rel=1e-6)
