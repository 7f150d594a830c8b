"""Long series whose MA roots undo a difference, and constraints on the fit of a long series."""

import numpy as np
import pytest
from scipy import signal, stats
from statsmodels.tsa.arima.model import ARIMA

import armaid as ai
from hard import arma, seasonal
from innovations import exact_loglik

N = 60_000
TIMES = np.arange(N)
SHAPE = np.resize(3 * np.random.default_rng(0).standard_normal(12), N)
NO_SEASON, AIRLINE_SEASON = (0, 0, 0, 0), (0, 1, 1, 12)


def noise(seed=1):
    return arma([1, -0.7], [1, 0.4], N, seed)


CASES = {
    "a trend": (lambda x: x + 1e-3 * TIMES, (1, 1, 2), NO_SEASON),
    "a difference": (np.diff, (1, 0, 2), NO_SEASON),
    "a fixed season": (lambda x: x + SHAPE, (1, 0, 1), AIRLINE_SEASON),
    "a faint fixed season": (lambda x: x + SHAPE / 6, (1, 0, 1), AIRLINE_SEASON),
    "a fixed season on a random walk": (
        lambda x: x.cumsum() / 9 + SHAPE,
        (1, 1, 1),
        AIRLINE_SEASON,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_order_and_the_noise_behind_it(name):
    change, order, seasonal_order = CASES[name]
    best = ai.identify(change(noise()))
    assert (best.order, best.seasonal_order) == (order, seasonal_order)
    assert best.fit.converged
    assert best.fit.coefficients["ar1"] == pytest.approx(0.7, abs=0.015)
    # This is the large-sample error in an ARMA(1, 1); Box and Jenkins, section 7.2.6.
    wanted = np.sqrt((1 - 0.7**2) / N) * (1 + 0.7 * 0.4) / (0.7 + 0.4)
    assert best.fit.se["ar1"] == pytest.approx(wanted, rel=0.03)


@pytest.mark.parametrize("disturbance", [None, "gaps", "outliers"])
def test_the_drift_of_a_fixed_trend_is_its_slope(disturbance):
    x, options = noise() + 1e-3 * TIMES, {}
    if disturbance == "gaps":
        x[50::97], options = np.nan, {"missing": "skip"}
    if disturbance == "outliers":
        x[5000::9000] += 15
        options = {"outliers": True}
    fit = ai.identify(x, **options).fit
    error = (1 + 0.4) / (1 - 0.7) * np.sqrt(12 / N**3)  # of least squares; Grenander (1954)
    assert fit.converged
    assert fit.coefficients["drift"] == pytest.approx(1e-3, abs=4 * error)
    assert fit.se["drift"] == pytest.approx(error, rel=0.25)


@pytest.mark.parametrize("root", [0.995, 0.9995, 1])
def test_a_slow_factor_is_fitted_to_its_maximum(root):
    x = arma([1, -0.7], np.convolve([1, 0.4], [1, -root]), N // 2, seed=2)
    fit = ai.fit(x, (1, 0, 2), constant=False)
    near = min(root, 1 - 1e-7)
    truth = {"ar1": 0.7, "ma1": 0.4 - near, "ma2": -0.4 * near}
    assert fit.loglik == pytest.approx(exact_loglik(fit, x), abs=0.01)
    assert fit.loglik > exact_loglik(ai.fit(x, (1, 0, 2), constant=False, fixed=truth), x)


def test_a_slowly_changing_season():
    steps = arma([1, -0.5], seasonal(0.99, 12), 4 * N, seed=3)
    best = ai.identify(steps.reshape(-1, 12).cumsum(axis=0).ravel(), period=12)
    assert (best.order, best.seasonal_order) == ((1, 0, 0), AIRLINE_SEASON)
    assert best.fit.coefficients["sma1"] == pytest.approx(-0.99, abs=0.002)


def test_a_fixed_coefficient_costs_what_its_standard_error_says():
    x = noise()
    free = ai.fit(x, (1, 0, 1))
    held = ai.fit(x, (1, 0, 1), fixed={"ma1": free.coefficients["ma1"] + 2 * free.se["ma1"]})
    assert held.converged
    assert held.loglik == pytest.approx(exact_loglik(held, x), abs=0.01)
    assert 2 * (free.loglik - held.loglik) == pytest.approx(2**2, rel=0.02)


@pytest.mark.parametrize("name", ["ar1", "ma1", "mean"])
def test_a_profile_interval_ends_where_the_test_rejects(name):
    x = noise()
    free = ai.fit(x, (1, 0, 1))
    for end in free.interval(method="profile")[name]:
        held = ai.fit(x, (1, 0, 1), fixed={name: end})
        ratio = 2 * (exact_loglik(free, x) - exact_loglik(held, x))
        assert ratio == pytest.approx(stats.chi2.ppf(0.95, 1), abs=0.03)


@pytest.mark.parametrize("order", [(0, 1, 2), (0, 1, 4)])
def test_a_small_order_is_not_held_to_the_root_that_undoes_its_difference(order):
    x = noise()[:20_000] + 1e-3 * TIMES[:20_000]
    peer = ARIMA(np.diff(x), order=(0, 0, order[2])).fit(method="innovations_mle")
    assert ai.fit(x, order, constant=True).loglik > peer.llf - 0.01
    assert ai.identify(x, d=1, max_p=0, max_q=order[2]).fit.bic < peer.bic + 0.02


def test_a_table_has_the_fits_of_a_slow_factor():
    x = arma([1, -0.7], [1, 0.4], 600_000, seed=4) + 1e-3 * np.arange(600_000)
    table = ai.order_table(x, d=1, max_p=1, max_q=2, constant=True)
    errors = signal.lfilter([1, -0.7], [1, 0.4], signal.detrend(x))
    at_truth = len(x) * (np.log(2 * np.pi * errors.var()) + 1)
    # BIC charges 67 for the parameters, and the difference costs at most log n more.
    assert at_truth < table.values[1, 2] < at_truth + 67 + 14
    assert table.values[1, 1] < ai.fit(x, (1, 1, 1), constant=True).bic + 0.05
    assert table.converged.all()
