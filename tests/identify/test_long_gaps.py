"""Long series with missing values, and seasonal ones whose gaps are too slow to skip."""

import numpy as np
import pytest
from scipy import linalg, signal
from statsmodels.tsa.statespace.sarimax import SARIMAX

import armaid as ai

NO_SEASON = (0, 0, 0, 0)


def with_gaps(values, share, run=1, seed=0):
    """Blank about `share` of the values, in runs of `run`. The first 30 and the last stay."""
    blanked = values.copy()
    count = round(len(values) * share / run)
    for first in np.random.default_rng(seed).integers(30, len(values) - run - 1, size=count):
        blanked[first : first + run] = np.nan
    return blanked


def simulated(n, ar=(1,), ma=(1,), seed=0):
    """A series from its two polynomials. The AR one may hold differences."""
    return signal.lfilter(ma, ar, np.random.default_rng(seed).standard_normal(n))


def seasonal(coefficient, period):
    return np.r_[1, np.zeros(period - 1), coefficient]


def loglik_by_statsmodels(y, fit):
    model = SARIMAX(
        y, order=fit.order, seasonal_order=fit.seasonal_order, use_exact_diffuse=True, tolerance=0
    )
    mean = fit.coefficients.get("mean", 0)
    values = [value for name, value in fit.coefficients.items() if name != "mean"]
    terms = model.clone(y - mean).loglikeobs([*values, fit.model.sigma2])
    _, D, _, period = fit.seasonal_order
    return terms[fit.order[1] + D * period :].sum()


MODELS = {
    "arma": ((1, 0, 1), NO_SEASON, [1, -0.7], [1, 0.4]),
    "smooth": ((2, 0, 0), NO_SEASON, [1, -1.8, 0.9], [1]),
    "slow to forget": ((0, 1, 1), NO_SEASON, [1, -1], [1, -0.95]),
    "airline": (
        (0, 1, 1),
        (0, 1, 1, 4),
        np.convolve([1, -1], seasonal(-1, 4)),
        np.convolve([1, -0.4], seasonal(-0.6, 4)),
    ),
}


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(("share", "run"), [(0.02, 1), (0.02, 100), (4, 1)])
def test_the_likelihood_of_a_long_series_is_exact(name, share, run):
    order, seasonal_order, ar, ma = MODELS[name]
    y = with_gaps(simulated(40_000, ar, ma), share, run)
    fit = ai.fit(y, order, seasonal_order=seasonal_order, missing="skip")
    # Settled gains neglect about 1e-10 a term.
    assert fit.loglik == pytest.approx(loglik_by_statsmodels(y, fit), abs=1e-4)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_series_too_long_to_store_twice_has_the_likelihood_of_its_steps(dtype):
    """Across a gap, a random walk moves by a sum of as many shocks as steps have passed."""
    y = with_gaps(np.cumsum(0.1 + simulated(600_000)), 0.01, 3).astype(dtype)
    y[1] = np.nan
    fit = ai.fit(y, (0, 1, 0), constant=True, missing="skip")
    times = np.flatnonzero(~np.isnan(y))
    steps, moves = np.diff(times), np.diff(y[times].astype(float))
    drift = moves.sum() / steps.sum()
    variance = np.mean((moves - drift * steps) ** 2 / steps)
    loglik = -(np.log(2 * np.pi * variance * steps) + 1).sum() / 2
    assert fit.coefficients["drift"] == pytest.approx(drift, abs=1e-5)
    assert fit.loglik == pytest.approx(loglik, abs=1e-4)


@pytest.mark.parametrize(("period", "share", "blank_end"), [(4, 0.1, 0), (4, 0.1, 3), (80, 0.3, 2)])
def test_paths_have_the_covariance_of_the_future_given_what_was_observed(period, share, blank_end):
    ar, ma = np.convolve([1, -0.6], seasonal(-0.5, period)), seasonal(0.4, period)
    y = with_gaps(simulated(500, ar, ma), share)
    y[-3] = np.nan
    fixed = {"ar1": 0.6, "sar1": 0.5, "sma1": 0.4, "mean": 0}
    fit = ai.fit(y, (1, 0, 0), seasonal_order=(1, 0, 1, period), fixed=fixed, missing="skip")
    if blank_end:
        fit = fit.update([np.nan] * blank_end, missing="skip")
    horizon, paths = 8, 100_000

    psi = signal.lfilter(ma, ar, signal.unit_impulse(5000))
    size = len(y) + blank_end + horizon
    whole = linalg.toeplitz(signal.correlate(psi, psi)[len(psi) - 1 :][:size])
    seen, ahead = np.flatnonzero(~np.isnan(y)), np.arange(size - horizon, size)
    weights = np.linalg.solve(whole[np.ix_(seen, seen)], whole[np.ix_(seen, ahead)]).T
    covariance = whole[np.ix_(ahead, ahead)] - weights @ whole[np.ix_(seen, ahead)]
    covariance *= fit.model.sigma2

    forecast = fit.forecast(horizon)
    assert forecast.mean == pytest.approx(weights @ y[seen], abs=1e-6)
    assert forecast.se**2 == pytest.approx(np.diag(covariance), rel=1e-6)
    five_errors = 5 * np.sqrt(2 / paths) * covariance.max()
    found = np.cov(fit.simulate(horizon, paths, seed=1).T)
    assert found == pytest.approx(covariance, abs=five_errors)


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(("share", "run"), [(0.05, 1), (0.05, 200)])
def test_gaps_do_not_add_terms_to_the_order_of_a_long_series(name, share, run):
    order, seasonal_order, ar, ma = MODELS[name]
    y = with_gaps(simulated(100_000, ar, ma), share, run)
    found = ai.identify(y, period=seasonal_order[3] or 1, missing="skip")
    assert (found.fit.order, found.fit.seasonal_order) == (order, seasonal_order)
    assert found.fit.converged
    assert "random draws" in str(found)


def test_the_fit_that_follows_a_search_of_draws_is_the_maximum_on_the_true_series():
    y = with_gaps(simulated(40_000, [1, -0.7], [1, 0.4]), 0.05)
    fit = ai.identify(y, missing="skip", constant=False).fit
    model = SARIMAX(y, order=(1, 0, 1))
    estimates = np.array([*fit.coefficients.values(), fit.model.sigma2])
    errors = np.array([*fit.se.values(), fit.model.sigma2 * np.sqrt(2 / fit.n)])
    assert fit.loglik == pytest.approx(model.loglike(estimates), abs=1e-4)
    # A slope of 0.02 per standard error leaves about 0.0002 to gain.
    assert np.abs(model.score(estimates) * errors).max() < 0.02


LONG_PERIOD = 600


@pytest.fixture(scope="module")
def slow_to_skip():
    """Five cycles of a long season, with a quarter missing."""
    values = simulated(6 * LONG_PERIOD, [1, -0.6], seasonal(0.5, LONG_PERIOD))
    return with_gaps(values[LONG_PERIOD:], 0.29)


def dense_loglik(errors, fit):
    ar = [1, -fit.coefficients["ar1"]]
    ma = seasonal(fit.coefficients["sma1"], LONG_PERIOD)
    psi = signal.lfilter(ma, ar, signal.unit_impulse(len(errors)))
    seen = np.flatnonzero(~np.isnan(errors))
    by_lag = fit.model.sigma2 * signal.correlate(psi, psi)[len(psi) - 1 :]
    factor = np.linalg.cholesky(by_lag[np.abs(seen[:, None] - seen)])
    white = linalg.solve_triangular(factor, errors[seen], lower=True)
    return -(white @ white + len(seen) * np.log(2 * np.pi)) / 2 - np.log(factor.diagonal()).sum()


@pytest.mark.parametrize("case", ["plain", "fixed", "blank regressor"])
def test_a_fit_that_is_too_slow_says_so_and_has_its_exact_likelihood(slow_to_skip, case):
    y, effect, options = slow_to_skip, 0, {}
    if case == "fixed":
        options["fixed"] = {"ar1": 0.6}
    if case == "blank regressor":
        column = np.where(np.isnan(y), np.nan, simulated(len(y), seed=1))
        y, options["exog"] = y + 2 * column, column
    with pytest.warns(UserWarning, match="filled by random draws"):
        fit = ai.fit(y, (1, 0, 0), seasonal_order=(0, 0, 1, LONG_PERIOD), missing="skip", **options)
    ar, seasonal_ma, mean, *beta = fit.coefficients.values()
    if beta:
        effect = beta[0] * column
        assert beta[0] == pytest.approx(2, abs=0.07)
    assert not fit.converged
    assert any("filled by random draws" in note for note in fit.notes)
    assert fit.n == np.count_nonzero(~np.isnan(y))
    assert fit.loglik == pytest.approx(dense_loglik(y - effect - mean, fit), abs=1e-5)
    # These are three standard errors. Expected values in the gaps would give a σ² near 0.75.
    assert (ar, seasonal_ma) == pytest.approx((0.6, 0.5), abs=0.07)
    assert fit.model.sigma2 == pytest.approx(1, abs=0.09)


def test_identify_finds_an_order_whose_gaps_are_too_slow_to_skip(slow_to_skip):
    found = ai.identify(slow_to_skip, period=LONG_PERIOD, missing="skip", outliers=True)
    assert (found.fit.order, found.fit.seasonal_order) == ((1, 0, 0), (0, 0, 1, LONG_PERIOD))
    assert "would take too long" in " ".join(str(found).split())


def test_a_table_of_draws_says_so(slow_to_skip):
    options = {"max_p": 2, "max_q": 1, "missing": "skip"}
    table = ai.order_table(slow_to_skip, seasonal_order=(0, 0, 1, LONG_PERIOD), **options)
    assert table.gaps_filled
    assert "random draws" in " ".join(str(table).split())
    assert table.suggest(top=1) == [(1, 0)]
    assert not ai.order_table(slow_to_skip, **options).gaps_filled


def test_a_season_that_scattered_values_put_out_of_reach_is_left_out_with_a_note():
    y = with_gaps(simulated(40_000, [1, -0.999]), 5)
    y[1:30] = np.nan
    found = ai.identify(y, period=24, missing="skip")
    assert found.fit.seasonal_order == NO_SEASON
    for result in (found, ai.forecast(y, 3, period=24)):
        assert "No season is modelled" in str(result)
