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


def unrelated(kind, rng, n):
    shocks, time = rng.standard_normal((300, n)), np.arange(n)
    return {
        "drift": (1 + shocks).cumsum(axis=1),
        "line": 0.5 * time + shocks,
        "twice summed": shocks.cumsum(axis=1).cumsum(axis=1),
        "growth": np.exp((0.02 + 0.01 * shocks).cumsum(axis=1) * 144 / n),
        "season": 20 * np.sin(time * np.pi / 6) + (0.5 + shocks).cumsum(axis=1),
    }[kind]


@pytest.mark.parametrize("n", [60, 500])
@pytest.mark.parametrize("kind", ["drift", "line", "twice summed", "growth", "season"])
def test_the_band_holds_for_unrelated_series_that_trend(kind, n, rng):
    result = ai.ccf(unrelated(kind, rng, n), unrelated(kind, rng, n))
    assert np.mean(np.abs(result) > result.band()) < 0.1


def test_the_band_holds_for_trends_with_gaps_or_a_given_order(rng):
    y, x = unrelated("drift", rng, 200), unrelated("drift", rng, 200)
    given = ai.ccf(y, x, p=3)
    x[:, [40, 41, 130]] = np.nan
    for result in (given, ai.ccf(y, x, missing="skip")):
        assert 0.03 < np.mean(np.abs(result) > result.band()) < 0.07
    assert given.ar.shape == (300, 3)


def test_a_lead_shows_through_a_trend(rng):
    x = unrelated("drift", rng, 303)[0]
    result = ai.ccf(x[:-3] + rng.standard_normal(300).cumsum(), x[3:])
    assert result.at(3) == pytest.approx(np.sqrt(0.5), abs=0.1)
    assert np.abs(np.delete(result.values, result.values.argmax())).max() < 0.2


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
