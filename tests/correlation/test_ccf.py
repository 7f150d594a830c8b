"""Cross-correlations, with and without prewhitening."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import armaid as ai
from oracles import REFERENCE, expected

X = ai.example()


def test_the_ccf_of_r():
    case = expected("regression")["ccf"]
    y, x = np.diff(np.loadtxt(REFERENCE / "series" / "bj_sales.csv", delimiter=",", skiprows=1).T)
    assert_allclose(ai.ccf(y, x, max_lag=8, prewhiten=False), case["plain"], atol=1e-12)
    for result in (ai.ccf(y, x, max_lag=8), ai.ccf(y, x, max_lag=8, p=3)):
        assert_allclose(result.ar, case["ar"], atol=1e-12)
        assert_allclose(result, case["prewhitened"], atol=1e-12)


def test_the_ccf_by_its_formula_at_any_scale():
    y, x = X[3:], np.sqrt(X[:-3] + 1)
    result = ai.ccf(y * 1e200, x * 1e-200, max_lag=6, p=2)
    assert_allclose(result.ar, ai.yule_walker(x, p=2).ar)
    a, b = (signal.lfilter([1, *-result.ar], [1], v)[2:] for v in (y, x))
    full = np.correlate(a - a.mean(), b - b.mean(), "full") / (173 * a.std() * b.std())
    assert_allclose(result, full[172 - 6 : 172 + 7], atol=1e-12)
    assert_allclose(result.band(), 1.959964 / np.sqrt(173), rtol=1e-6)
    assert result.to_pandas()[-2] == result.at(lag=-2) == result.values[4]


def test_prewhitening_makes_the_band_hold():
    y, x = ai.Arma([0.9]).simulate(300, size=600, seed=1).reshape(2, 300, 300)
    result = ai.ccf(y, x)
    assert 0.035 < np.mean(np.abs(result) > result.band()) < 0.065
    assert_array_equal(result[7], ai.ccf(y[7], x[7]))
    assert_array_equal(ai.ccf(y[0], x[:3])[2], ai.ccf(y[0], x[2]))
    assert "297 more series" in str(result) and result.plot(series=1).has_data()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ai.ccf(X, X[1:]), "y has 178 values, but x has 177"),
        (lambda: ai.ccf([X, X], [X, X, X]), "y has 2 series, but x has 3"),
        (lambda: ai.ccf(X, X, max_lag=178), "at least 179"),
        (lambda: ai.ccf(X, X, max_lag=10**9), "past the limit"),
        (lambda: ai.ccf(X, X, p=2, prewhiten=False), "no use"),
        (lambda: ai.ccf(X, 0 * X), "x is constant"),
        (lambda: ai.ccf([1, 2, np.nan, np.nan], [np.nan, np.nan, 1, 2]), "does not overlap"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
