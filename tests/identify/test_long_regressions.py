"""Regressors and outliers on series whose columns pass through the filter a block at a time."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, signal

import armaid as ai

N = 40_011  # many blocks, and no multiple of one


def arma(n, ar=(), ma=(), seed=0):
    noise = np.random.default_rng(seed).standard_normal(n + 500)
    return signal.lfilter(np.r_[1, ma], np.r_[1, -np.array(ar, float)], noise)[500:]


def lag_polynomial(regular, seasonal, period):
    spread = np.zeros((period or 1) * len(seasonal) + 1)
    spread[:: period or 1] = np.r_[1, seasonal]
    return np.convolve(np.r_[1, regular], spread)


def differences(columns, fit):
    _, seasonal_differences, _, period = fit.seasonal_order
    for lag in [1] * fit.order[1] + [period] * seasonal_differences:
        columns = columns[lag:] - columns[:-lag]
    return columns


def whitened(columns, model):
    """The exact innovations and Σ log F, by the banded Cholesky factor of Ansley (1979)."""
    ar = lag_polynomial(-model.ar, -model.seasonal_ar, model.period)
    ma = lag_polynomial(model.ma, model.seasonal_ma, model.period)
    p, width = len(ar) - 1, max(len(ar), len(ma))
    psi = signal.lfilter(ma, ar, signal.unit_impulse(5000))
    covariance = linalg.toeplitz([psi[k:] @ psi[: len(psi) - k] for k in range(3 * width)])

    def apply_ar(x):
        return np.concatenate([x[:p], signal.lfilter(ar, 1, x, axis=0)[p:]])

    corner = apply_ar(apply_ar(covariance).T)
    bands = np.array([np.diag(corner, -k)[:width] for k in range(width)])
    bands = np.pad(bands, [(0, 0), (0, len(columns) - width)], "edge")
    factor = linalg.cholesky_banded(bands, lower=True)
    return linalg.solve_banded((width - 1, 0), factor, apply_ar(columns)), 2 * np.log(
        factor[0]
    ).sum()


def assert_is_gls(fit, y, columns):
    """The mean, β and the log-likelihood are those of dense least squares under the fit's model."""
    both = differences(np.column_stack([*columns, y]).astype(float), fit)
    if fit.constant:
        both = np.column_stack([np.ones(len(both)), both])
    white, log_determinant = whitened(both, fit.model)
    q, r = np.linalg.qr(white[:, :-1])
    beta = linalg.solve_triangular(r, q.T @ white[:, -1])
    variance = np.mean((white[:, -1] - white[:, :-1] @ beta) ** 2)
    errors = np.sqrt(variance * (np.linalg.inv(r) ** 2).sum(axis=1))
    loglik = -(len(white) * np.log(2 * np.pi * np.e * variance) + log_determinant) / 2

    found = np.array(list(fit.coefficients.values()))[-len(beta) :]
    assert_allclose((found - beta) / errors, 0, atol=1e-3)
    assert fit.loglik == pytest.approx(loglik, abs=0.01)  # what the lagged sums may leave out
    return errors


def outlier_column(kind, position, n):
    kept = {"spike": 0, "shift": 1, "decay": 0.7}[kind]
    return signal.lfilter([1], [1, -kept], signal.unit_impulse(n, position))


def with_outliers(x, planted, size=20):
    columns = [outlier_column(kind, position, len(x)) for kind, position in planted]
    return x + size * (-1.0) ** (np.arange(len(columns)) // 2) @ columns, columns


def places(fit):
    return [(outlier.kind, outlier.position) for outlier in fit.outliers]


@pytest.mark.parametrize("n", [8192, 10_000, 10_001])  # stored or not; whole blocks or not
@pytest.mark.parametrize("d", [0, 1])
def test_regressors_get_their_generalised_least_squares_fit(n, d, simd):
    t = np.arange(n)
    columns = [arma(n, [0.9], seed=1), 1e6 + t**2 / n, t > n - 100]
    z = arma(n, [0.7], [0.4])
    y = 5 + (z.cumsum() if d else z) + [1, -0.01, 3] @ np.array(columns, float)
    fit = ai.fit(y, (1, d, 1), exog=np.transpose(columns), constant=True)
    errors = assert_is_gls(fit, y, columns)
    # Those of the fit also allow for the ARMA coefficients, which adds little here.
    assert_allclose(list(fit.se.values())[2:], errors, rtol=0.01)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_seasonal_model_with_more_regressors_than_lanes(dtype):
    x = np.random.default_rng(1).standard_normal((N, 14)).astype(dtype)
    z = arma(N, np.r_[[0] * 11, 1], lag_polynomial([0.4], [-0.6], 12)[1:])
    y = (z + x @ np.arange(14)).astype(dtype)
    assert_is_gls(ai.fit(y, (0, 0, 1), seasonal_order=(0, 1, 1, 12), exog=x), y, x.T)


def test_the_lagged_series_as_a_regressor():
    """The model is then an AR(2), whose roots have the asymptotic errors of Box and Jenkins."""
    a, b = 0.8, -0.3
    y = arma(N, [a + b, -a * b])
    fit = ai.fit(y[1:], (1, 0, 0), exog=y[:-1], constant=False)
    estimates = np.array([fit.coefficients["ar1"], fit.coefficients["x1"]])
    assert_allclose(np.sort(estimates), [b, a], atol=0.02)
    wanted = np.sqrt((1 - estimates**2) / N) * (1 - estimates.prod()) / np.ptp(estimates)
    assert_allclose([fit.se["ar1"], fit.se["x1"]], wanted, rtol=0.01)


def test_a_series_far_larger_than_its_noise():
    x = np.round(1024 * arma(N, seed=1)) / 1024  # so that a level adds no rounding
    z = arma(N, [0.7], [0.4])
    plain = ai.fit(z, (1, 0, 1), exog=x)
    large = ai.fit(z + 1e9 * x + 1e10, (1, 0, 1), exog=x + 1e4)
    for name in ("ar1", "ma1", "x1"):
        assert large.se[name] == pytest.approx(plain.se[name], rel=0.01)
    assert large.loglik == pytest.approx(plain.loglik, abs=0.01)


def test_an_exact_regression_and_a_collinear_one_are_noticed():
    n = 1_000_003
    x = np.column_stack([np.arange(n) / 7, np.arange(n) % 3 == 0, arma(n)])
    assert ai.fit(0.1 + x @ [0.3, 1e4, 7], (0, 0, 0), exog=x).loglik == np.inf
    with pytest.raises(ValueError, match="collinear"):
        ai.fit(arma(n, seed=1), (1, 0, 0), exog=np.column_stack([x, x @ [1, 2, 3]]))


# By both ends, on either side of a block's edge, close together, and a level that soon returns.
PLANTED = [
    ("spike", 3),
    ("decay", 1990),
    ("spike", 3999),
    ("shift", 6000),
    ("spike", 15_000),
    ("decay", 15_020),
    ("shift", 15_060),
    ("shift", 22_222),
    ("shift", 30_000),
    ("shift", 30_300),
    ("decay", 35_000),
    ("spike", N - 1),
]


@pytest.mark.parametrize(
    ("ar", "ma", "d", "options", "order"),
    [
        ([0.7], [0.4], 0, {}, (1, 0, 1)),
        ([], [], 0, {}, (0, 0, 0)),
        ([0.5], [], 1, {}, (1, 1, 0)),
        ([], [-0.98], 1, {}, (0, 1, 1)),
        ([], [], 0, {"d": 1, "max_p": 0, "max_q": 1}, (0, 1, 1)),  # its filter never forgets
        ([0] * 11 + [0.6], [], 0, {"period": 12}, (0, 0, 0)),
    ],
)
def test_planted_outliers_are_found_and_estimated(ar, ma, d, options, order):
    z = arma(N, ar, ma, seed=2)
    y, columns = with_outliers(z.cumsum() if d else z, PLANTED)
    fit = ai.identify(y, outliers=True, **options).fit
    assert (fit.order, places(fit)) == (order, PLANTED)
    assert_is_gls(fit, y, columns)


def test_outliers_beside_regressors_and_blank_first_values():
    x = arma(N, [0.5], seed=1)
    y, columns = with_outliers(arma(N, [0.7], [0.4], seed=2) + 2 * x, PLANTED[1:])
    y[:7] = np.nan
    fit = ai.identify(y, exog=x, outliers=True).fit
    assert places(fit) == PLANTED[1:]
    assert_is_gls(fit, y[7:], [column[7:] for column in (x, *columns)])


@pytest.mark.parametrize("n", [16_000, 17_000])  # on either side of the change of search
def test_a_shift_too_small_to_see_nearby_is_found(n):
    y = arma(n, [0.3], seed=2) + 0.3 * (np.arange(n) >= 9000)
    (outlier,) = ai.identify(y, outliers=True, d=0).fit.outliers
    assert outlier.kind == "shift"
    assert outlier.position == pytest.approx(9000, abs=300)


@pytest.mark.parametrize("seed", range(3))
def test_of_too_many_outliers_the_largest_are_kept(seed):
    y = np.random.default_rng(seed).standard_cauchy(N)
    fit = ai.identify(y, outliers=True, period=1, max_p=0, max_q=0).fit
    largest = np.sort(np.argsort(-np.abs(y))[:50])
    assert places(fit) == [("spike", position) for position in largest]


def test_a_huge_outlier_hides_no_other():
    y, _ = with_outliers(arma(N, [0.5], seed=2), PLANTED[1:3])
    y[20_000] = 1e9
    assert places(ai.identify(y, outliers=True).fit) == [*PLANTED[1:3], ("spike", 20_000)]


@pytest.mark.parametrize(("n", "count"), [(500, 100), (200, 40)])
def test_many_idle_regressors_leave_the_order_small(n, count):
    for seed in range(4):
        idle = np.random.default_rng(100 + seed).standard_normal((n, count))
        p, _, q = ai.identify(arma(n, [0.7], [0.4], seed), exog=idle).order
        assert p + q <= 4


def test_regressors_do_not_hide_the_differences_of_a_wandering_series():
    n = 200_000
    integrated = -lag_polynomial([-1], [-1], 12)[1:]
    x = np.random.default_rng(1).standard_normal((n, 3))
    y = arma(n, integrated, lag_polynomial([-0.4], [-0.6], 12)[1:]) + x @ [1, 2, 3]
    fit = ai.identify(y, exog=x).fit
    assert (fit.order, fit.seasonal_order) == ((0, 1, 1), (0, 1, 1, 12))
    assert_is_gls(fit, y, x.T)
