"""Vector fits, what follows from them, and the choice of their order."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import solve_sylvester
from scipy.optimize import minimize
from scipy.signal import csd
from statsmodels.datasets import macrodata
from statsmodels.tools.numdiff import approx_fprime
from statsmodels.tsa.api import VAR

import armaid as ai
from armaid import vector
from vector_models import (
    Model,
    conditional_residuals,
    filtered,
    lag_matrix,
    least_squares,
    log_spread,
    random_model,
    sharp_signal,
    terms_of,
)

LEVELS = np.log(macrodata.load_pandas().data[["realgdp", "realcons", "realinv"]])
LEVELS.index = pd.period_range("1959Q1", periods=len(LEVELS), freq="Q")
GROWTH = LEVELS.diff().dropna()
MIXED = random_model(2, 1, 1).sample(400) * [3, 0.01] + [50, -1]


@pytest.mark.parametrize("p", [1, 3])
@pytest.mark.parametrize("z", [GROWTH, LEVELS], ids=["growth", "levels"])
def test_a_var_against_statsmodels(simd, z, p):
    ours, theirs = vector.fit(z, (p, 0)), VAR(z).fit(p)
    assert_allclose(terms_of(ours).T, theirs.params, atol=1e-8)
    assert_allclose(terms_of(ours.se).T, theirs.stderr, rtol=1e-7)
    assert_allclose(ours.to_pandas()["pvalue"], theirs.pvalues.T.to_numpy().ravel(), atol=1e-7)
    assert_allclose(ours.sigma, theirs.sigma_u_mle)
    assert_allclose(ours.residuals, theirs.resid, atol=1e-9)
    assert_allclose(ours.loglik, theirs.llf)
    forecast = ours.forecast(8, level=0.8)
    wanted = theirs.forecast_interval(z.to_numpy()[-p:], 8, alpha=0.2)
    assert_allclose([forecast.mean, forecast.lower, forecast.upper], wanted, atol=1e-8)
    assert forecast.times[0] == pd.Period("2009Q4")
    white = theirs.test_whiteness(10, adjusted=True)
    assert_allclose(ours.ljung_box.statistic, white.test_statistic)
    assert_allclose(ours.ljung_box.pvalue, white.pvalue, rtol=1e-6)


@pytest.mark.parametrize("kind", ["f", "wald"])
@pytest.mark.parametrize(
    ("cause", "effect"),
    [("realcons", "realgdp"), (2, 1), (["realgdp", "realinv"], "realcons"), (1, [2, 0]), (0, 1)],
)
@pytest.mark.parametrize("p", [1, 4])
def test_granger_against_statsmodels(p, cause, effect, kind):
    ours = vector.fit(GROWTH, (p, 0)).granger(cause, effect, kind=kind)
    theirs = VAR(GROWTH).fit(p).test_causality(effect, cause, kind=kind)
    assert_allclose([ours.statistic, ours.pvalue], [theirs.test_statistic, theirs.pvalue])


def test_granger_sees_a_cause_that_no_coefficient_shows():
    """Series 1 acts on series 0 only through the product of an MA and an AR coefficient."""
    ar, ma = np.diag([0.5, 0.5, 0.3]), np.diag([0.4, 0.4, 0.5])
    ar[2, 1], ma[0, 2] = 0.9, 0.8
    fit = vector.fit(Model([ar], [ma], np.eye(3)).sample(3000), (1, 1))
    assert abs(fit.ar[0, 0, 1]) < 0.1 and fit.granger(0, 1).pvalue > 0.01
    assert abs(fit.ma[0, 0, 1]) < 0.1 and fit.granger(1, 0).pvalue < 1e-6


def test_a_fit_to_correlations_is_that_to_the_series():
    from_sums, whole = (vector.fit(each, (2, 0)) for each in (vector.ccm(GROWTH), GROWTH))
    assert_allclose(from_sums.forecast(4).upper, whole.forecast(4).upper)
    assert_allclose(from_sums.granger(1, 0).pvalue, whole.granger(1, 0).pvalue)
    assert from_sums.residuals is None and "VAR(2)" in str(from_sums)
    assert "Only autoregressions" in vector.identify(vector.ccm(GROWTH)).notes[0]


@pytest.mark.parametrize(("k", "p", "q"), [(1, 2, 1), (2, 0, 2), (2, 1, 1), (3, 1, 0), (2, 2, 2)])
def test_the_minimum_and_its_errors(k, p, q):
    z = random_model(k, p, q).sample(250) * np.arange(1, k + 1) + 3
    fit = vector.fit(z, (p, q))
    start = terms_of(fit).ravel()

    def residuals(terms):
        return conditional_residuals(z, terms.reshape(k, -1), p)

    assert fit.converged
    assert_allclose(fit.residuals, residuals(start), atol=1e-10)
    assert_allclose(fit.sigma, fit.residuals.T @ fit.residuals / fit.n)
    better = minimize(
        lambda terms: fit.n * log_spread(residuals(terms)), start, options={"maxiter": 3}
    )
    assert fit.n * log_spread(fit.residuals) - better.fun < 1e-5
    whitening = np.linalg.inv(np.linalg.cholesky(fit.sigma))
    slopes = approx_fprime(start, lambda x: (residuals(x) @ whitening.T).ravel(), centered=True)
    variances = np.linalg.inv(slopes.T @ slopes).diagonal() * fit.n / (fit.n - len(start) / k)
    assert_allclose(terms_of(fit.se).ravel(), np.sqrt(variances), rtol=1e-5)


@pytest.mark.parametrize("k", [2, 5, 9])
def test_estimates_lie_within_their_errors_of_the_truth(simd, k):
    model = random_model(k, 1, 1)
    fit = vector.fit(model.sample(3000), (1, 1))
    ratios = (np.concatenate([fit.ar, fit.ma]) - np.concatenate([model.ar, model.ma])) / fit.se
    assert fit.converged and np.abs(ratios).max() < 4.5


def test_threads_change_no_bit_of_a_fit():
    z = random_model(12, 1, 1).sample(1500)
    alone, together = (vector.fit(z, (1, 1), threads=count) for count in (1, 3))
    assert_array_equal(terms_of(alone.se), terms_of(together.se))


def test_a_mixed_model_in_statsmodels():
    z = random_model(3, 2, 2).sample(600) + 10
    fit = vector.fit(z, (2, 2))
    theirs = fit.to_statsmodels().get_forecast(5)
    ours = fit.forecast(5)
    assert_allclose(ours.mean, theirs.predicted_mean, atol=1e-6)  # their filter has long settled
    assert_allclose(ours.se * np.sqrt(1 - 13 / fit.n), theirs.se_mean, rtol=1e-6)


@pytest.mark.parametrize("method", ["ls", "burg"])
def test_a_var_in_statsmodels(method):
    fit = vector.fit(GROWTH, (2, 0), method=method)
    theirs = fit.to_statsmodels()
    assert theirs.names == list(GROWTH) and theirs.irf(3).irfs.shape == (4, 3, 3)
    assert_allclose(theirs.forecast_interval(fit.series[-2:], 4)[2], fit.forecast(4).upper)
    assert_allclose(theirs.stderr, terms_of(fit.se).T)


def nuttall_strand(z, p):
    """The usual form, on the errors themselves and without whitening (Marple 1987, chapter 15)."""
    f = b = z - z.mean(axis=0)
    forward = backward = f.T @ f / len(f)
    ar = back = np.zeros((0, *forward.shape))
    for _ in range(p):
        f, b = f[1:], b[:-1]
        left, right = f.T @ f @ np.linalg.inv(forward), np.linalg.inv(backward) @ b.T @ b
        cross = solve_sylvester(left, right, 2 * f.T @ b)
        gain, back_gain = cross @ np.linalg.inv(backward), cross.T @ np.linalg.inv(forward)
        ar, back = (
            np.r_[ar - gain @ back[::-1], [gain]],
            np.r_[back - back_gain @ ar[::-1], [back_gain]],
        )
        forward, backward = forward - gain @ cross.T, backward - back_gain @ cross
        f, b = f - b @ gain.T, b - f @ back_gain.T
    return ar


@pytest.mark.parametrize("z", [GROWTH.to_numpy(), LEVELS.to_numpy(), MIXED, MIXED[:, :1]])
def test_burg(z):
    fit = vector.fit(z, (4, 0), method="burg")
    assert_allclose(fit.ar, nuttall_strand(z, 4), rtol=1e-6, atol=1e-7)
    assert_allclose(fit.constant + fit.ar.sum(axis=0) @ z.mean(axis=0), z.mean(axis=0))
    assert not any("not stationary" in note for note in fit.notes)


def test_a_sharp_signal():
    z = sharp_signal(20_000)
    best = vector.identify(z, max_p=8)
    assert best.order == (6, 0) and best.notes == ()
    wanted = least_squares(lag_matrix(z, 6, 6), z[6:])[0]
    assert np.abs((terms_of(best.fit) - wanted) / terms_of(best.fit.se)).max() < 0.01
    with_ma = vector.identify(filtered(z, [], [0.7 * np.eye(3)]), max_p=8)
    assert with_ma.order == (6, 1) and with_ma.fit.converged


def test_the_spectrum():
    fit = vector.fit(MIXED, (1, 1))
    model = Model(fit.ar, fit.ma, fit.sigma)
    circle = np.arange(512) / 512
    transform = np.fft.ifft(fit.spectrum(circle).values, axis=0)[:4]
    assert_allclose(transform, model.covariances(3), rtol=1e-8)
    spectrum = fit.spectrum()
    z = model.sample(100_000).T
    sample = csd(z[None], z[:, None], nperseg=512, detrend=False)[1].transpose(2, 0, 1)
    power = sample.diagonal(axis1=1, axis2=2).real
    coherence = np.abs(sample[:, 0, 1]) ** 2 / power.prod(axis=1)
    assert np.abs(spectrum.coherence[:, 0, 1] - coherence).mean() < 0.04


def test_units_change_nothing():
    z = random_model(3, 1, 1).sample(300)
    units = np.array([1e-40, 1, 1e40])
    plain, scaled = vector.fit(z, (1, 1)), vector.fit(z * units, (1, 1))
    assert_allclose(scaled.forecast(5).upper / units, plain.forecast(5).upper, rtol=1e-6)
    assert_allclose(scaled.spectrum().power / units**2, plain.spectrum().power, rtol=1e-6)


def test_shocks_that_are_collinear_to_within_rounding(rng):
    x, y, noise = rng.standard_normal((3, 500))
    z = np.column_stack([x, x + np.roll(y, 1) + 1e-9 * noise, y])
    assert_allclose(vector.fit(z, (1, 0)).forecast(1).se, 1, atol=0.1)


def test_the_phase_of_a_delay(rng):
    x, noise = rng.standard_normal((2, 2000))
    spectrum = vector.fit(np.c_[x[2:], x[:-2] + 0.1 * noise[2:]], (2, 0)).spectrum([0.1])
    assert_allclose(spectrum.phase[0, 1, 0], -2 * np.pi * 0.1 * 2, atol=0.03)


@pytest.mark.parametrize("k", [2, 4])
@pytest.mark.parametrize("order", [(0, 0), (1, 0), (5, 0), (0, 1), (0, 3), (1, 1), (2, 1), (1, 2)])
def test_the_search(k, order):
    z = random_model(k, *order).sample(1500)
    best = vector.identify(z)
    assert best.order == order and best.candidates[0] == (order, 0)
    assert_allclose(terms_of(best.fit), terms_of(vector.fit(z, order)), atol=1e-9)
    assert any("is at max_" in note for note in best.notes) == (order in [(5, 0), (0, 3)])


def test_a_strong_ma_part_brings_no_needless_ar_term():
    model = Model([], np.array([-1.7, 0.7225])[:, None, None] * np.eye(2), np.eye(2))
    assert [vector.identify(model.sample(500, seed)).order for seed in range(10)].count((0, 2)) >= 9


def test_scores_are_differences_of_bic():
    z = GROWTH.to_numpy()
    scores = dict(vector.identify(z, max_p=3, max_q=0).candidates)
    n = len(z) - 3
    spreads = [log_spread(least_squares(lag_matrix(z, p, 3), z[3:])[1]) for p in range(4)]
    bic = n * np.array(spreads) + 9 * np.arange(4) * np.log(n)
    assert_allclose([scores[p, 0] for p in range(4)], bic - bic.min(), atol=1e-8)


def test_one_series_has_the_scalar_spectrum():
    fit = vector.fit(ai.example(), (2, 1))
    model = ai.Arma(fit.ar.ravel(), fit.ma.ravel(), sigma2=fit.sigma.item())
    assert_allclose(fit.spectrum().power[:, 0], model.spectrum(np.linspace(0, 0.5, 257)))


def test_a_spectrum_in_hertz_integrates_to_the_variance():
    fit = vector.fit(GROWTH, (1, 0))
    found = fit.spectrum(fs=4)
    assert found.frequencies[-1] == 2
    assert_allclose(
        4 * (found.power[1:] + found.power[:-1]).mean(0) / 2, np.var(GROWTH, 0), rtol=0.02
    )
