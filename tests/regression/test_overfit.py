"""The nonstationary factors that recur in long autoregressions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

import armaid as ai
from oracles import ar_of, expected, series

X = ai.example()


def test_overfit_is_least_squares():
    lagged = np.column_stack([np.ones(170), *(X[8 - lag : -lag] for lag in range(1, 9))])
    wanted = np.linalg.lstsq(lagged, X[8:], rcond=None)[0][1:]
    found = ai.overfit(X, orders=8).fits[0].ar
    assert_allclose(ar_of(*([1, *-np.array(f.coefficients)] for f in found)), wanted, atol=1e-9)


@pytest.mark.parametrize(
    "nonstationary",
    [[1], [1, -1], [1, -2, 1], [1, 1], [1, -1.732, 1], [1, 0, 0, 0, -1], [1, *[0] * 11, -1]],
    ids=str,
)
def test_overfit_then_prefilter_then_the_gpac(nonstationary):
    stationary = ai.Arma([1.34, -0.65]).simulate(500, size=40, seed=1)
    found = read = 0
    for x in signal.lfilter([1], nonstationary, stationary):
        ar = ai.overfit(x, threads=1).ar
        wanted = ar_of(nonstationary)
        found += ar.shape == wanted.shape and np.allclose(ar, wanted, atol=0.15)
        read += ai.gpac(ai.prefilter(x, ar=ar)).suggest(top=1) == [(2, 0)]
    assert found >= 34 and read >= 30


def test_overfit_on_the_metals_series():
    # Woodward and Gray filter by 1 - 0.9B, and read an ARMA(12, 1) from their Table 15.
    x, case = series("metals_wg"), expected("woodward_gray_metals")["cases"]["filtered"]
    result = ai.overfit(x)
    assert_allclose(result.ar, [0.9], atol=0.04)
    table = ai.gpac(ai.prefilter(x, ar=result), max_p=15, max_q=4)
    assert_allclose(table[:2, 11], np.array(case["gpac"]["printed"])[:2, 11], atol=0.05)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ai.overfit(X, orders=[4, 60]), "at least 180"),
        (lambda: ai.overfit(X, orders=10**6), "past the limit"),
        (lambda: ai.overfit(X, threshold=95), "threshold=95"),
        (lambda: ai.overfit(np.sin(np.arange(99))), "follows its lags exactly"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
