"""The inverse ACF."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

import armaid as ai
from oracles import plain_acf

X = ai.example()
EXAMPLE_2 = ai.Arma([1.5, -1.21, 0.455], [0.2, 0.9])


def test_the_inverse_acf_of_a_model_is_the_acf_of_its_dual():
    dual = ai.Arma(-EXAMPLE_2.ma, -EXAMPLE_2.ar)
    assert_allclose(ai.iacf(EXAMPLE_2), ai.acf(dual), atol=1e-12)


def test_the_inverse_acf_of_a_sample():
    rho = plain_acf(X, 9)
    a = np.append(1, -linalg.solve_toeplitz(rho[:9], rho[1:]))
    wanted = np.append(np.correlate(a, a, "full")[9:] / (a @ a), [0, 0])
    assert_allclose(ai.iacf(X, max_lag=11, p=9), wanted, atol=1e-12)
    assert ai.iacf(np.diff(ai.Arma().simulate(2000, seed=1))).values[5] > 0.5


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ai.iacf(X, p=178), "p=178 needs at least 179"),
        (lambda: ai.iacf(EXAMPLE_2, max_lag=10**6), "past the limit"),
        (lambda: ai.gpac(ai.iacf(X)), "is an inverse ACF"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_bartletts_band_keeps_its_level_past_an_autoregression():
    inverse = ai.iacf(ai.Arma([0.8]).simulate(1000, size=1000, seed=1), max_lag=6)
    outside = np.abs(inverse.values) > inverse.band(kind="bartlett")
    assert outside[:, 2:].mean() == pytest.approx(0.05, abs=0.02)
