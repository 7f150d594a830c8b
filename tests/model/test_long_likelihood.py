"""The likelihood of a long series is exact, whichever method its length and its roots call for."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

import armaid as ai
from gaussian import dense_loglik
from hard import arma, polynomial, seasonal
from innovations import exact_loglik
from property_settings import quick

# From each on, something changes: the test for precise gains, the lagged sums, the filter's second
# block, the draws, the second block of a pilot's sums, and the differences that are not stored.
CHANGES = [2048, 8192, 2**14, 2**15, 2**17, 2**19]
PROMISED = 0.01

real_roots = st.floats(-0.98, 0.98)
resonances = st.tuples(st.floats(0.8, 0.995), st.floats(0.005, 0.45))
ar_roots = st.lists(real_roots | resonances, min_size=1, max_size=3)
ma_roots = st.lists(st.floats(-0.97, 0.97), max_size=2)


def with_true_coefficients(x, ar, ma, d=0):
    """Fixing them keeps the model as hard as it was drawn."""
    fixed = {f"ar{i}": -value for i, value in enumerate(ar) if i}
    fixed |= {f"ma{i}": value for i, value in enumerate(ma) if i}
    return ai.fit(x, (len(ar) - 1, d, len(ma) - 1), fixed=fixed)


def test_the_oracle_agrees_with_a_dense_one():
    x = 3 + arma(polynomial((0.9, 0.1)), np.convolve([1, 0.5], seasonal(0.6, 4)), 300, seed=1)
    fit = ai.fit(x, (2, 0, 1), seasonal_order=(0, 0, 1, 4))
    assert exact_loglik(fit, x) == pytest.approx(dense_loglik(fit, x), abs=1e-8)


@pytest.mark.parametrize("length", CHANGES)
@settings(quick, max_examples=quick.max_examples // 6)
@given(ar_roots, ma_roots, st.integers(0, 1), st.integers(0, 999))
def test_either_side_of_each_change_of_method(length, poles, zeros, d, seed):
    ar, ma = polynomial(*poles), polynomial(*zeros)
    values = arma(ar, ma, length + 1 + d, seed)
    values = values.cumsum() if d else values + 2 * values.std()
    for x in (values[:-2], values[:-1], values):
        fit = with_true_coefficients(x, ar, ma, d)
        assert fit.loglik == pytest.approx(exact_loglik(fit, x), abs=PROMISED)


@pytest.mark.parametrize("extra", [-1, 0, 1])
@pytest.mark.parametrize("period", [7, 12])
def test_either_side_of_the_length_from_which_a_season_is_summed(period, extra):
    x = arma([1, -0.8], seasonal(0.7, period), 2048 * period + extra, seed=2)
    fit = ai.fit(x, (1, 0, 0), seasonal_order=(0, 0, 1, period))
    assert fit.converged
    assert fit.loglik == pytest.approx(exact_loglik(fit, x), abs=PROMISED)


SMOOTH = {
    "a triple pole": (polynomial(0.96, 0.96, 0.96), [1, 0.8]),
    "a low-pass filter": (signal.butter(5, 0.04)[1], [1]),
    "a slow level in noise": ([1, -0.9995], [1, -0.985]),
}


@pytest.mark.parametrize("name", SMOOTH)
@pytest.mark.parametrize("n", [8191, 8192, 150_000])
def test_a_free_fit_of_a_smooth_series(name, n, simd):
    ar, ma = SMOOTH[name]
    x = 7 + arma(ar, ma, n, seed=3)
    fit = ai.fit(x, (len(ar) - 1, 0, len(ma) - 1))
    assert fit.converged
    assert np.isfinite(list(fit.se.values())).all()
    assert fit.loglik == pytest.approx(exact_loglik(fit, x), abs=PROMISED)
    assert fit.loglik >= exact_loglik(with_true_coefficients(x, ar, ma), x) - PROMISED


@pytest.mark.parametrize("root", [0.9999, -0.9999, 0.99999])
def test_a_double_moving_average_root_by_the_circle(root, simd):
    """Doubles alone lose the spectrum beside such a root."""
    ma = polynomial(root, root)
    x = arma([1], polynomial(np.sign(root), np.sign(root)), 20_000, seed=4)
    fit = ai.fit(x, (0, 0, 2), constant=False, fixed={"ma1": ma[1], "ma2": ma[2]})
    assert fit.loglik == pytest.approx(exact_loglik(fit, x), abs=PROMISED)


def test_two_needless_differences_cannot_beat_the_true_model():
    noise = np.random.default_rng(5).standard_normal(300_000)
    at_best = -len(noise) * (np.log(2 * np.pi * noise.var()) + 1) / 2
    assert at_best - 200 < ai.fit(noise, (0, 2, 2)).loglik < at_best
