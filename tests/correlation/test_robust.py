"""The band of the ACF and the test of white noise, where the variance changes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import armaid as ai
from hard import volatile

Z = stats.norm.ppf(0.975)
LAGS = 10


def studentised(x):
    """Each lag's sum of products over the root of their squares, and the variance of r(k)."""
    e = x - np.nanmean(x)
    products = [e[k:] * e[:-k] for k in range(1, LAGS + 1)]
    squares = np.array([np.nansum(each**2) for each in products])
    return np.array(list(map(np.nansum, products))) / np.sqrt(squares), squares / np.nansum(
        e**2
    ) ** 2


@pytest.mark.parametrize(("level", "unit"), [(0, 1), (1e6, 1), (0, 1e-150), (0, 1e150)])
def test_the_band_and_the_statistic_follow_their_formulas(level, unit):
    x = volatile(700, 1)
    ratios, variances = studentised(x)
    rho = ai.acf(level + unit * x, max_lag=LAGS, robust=True)
    assert_allclose(rho.values, ai.acf(x, max_lag=LAGS).values, atol=1e-9)
    assert_allclose(rho.band(), np.r_[0, Z * np.sqrt(variances)], rtol=1e-8)
    test = ai.ljung_box(level + unit * x, robust=True, fitted=2)
    assert test.statistic == pytest.approx(ratios @ ratios, rel=1e-8)
    assert test.pvalue == pytest.approx(stats.chi2.sf(ratios @ ratios, LAGS - 2), rel=1e-6)


def test_across_gaps_each_lag_has_its_own_pairs():
    x = volatile(700, 2)
    x[5:690:7] = np.nan
    ratios, _ = studentised(x)
    assert ai.ljung_box(x, robust=True, missing="skip").statistic == pytest.approx(ratios @ ratios)
    rho = ai.acf(x, max_lag=LAGS, robust=True, missing="skip")
    # The band of a sample with gaps is never narrower than 1/√n would make it.
    assert_allclose(Z * rho.values[1:] / rho.band()[1:], ratios, rtol=0.01)


def test_they_hold_their_level():
    panel = np.array([volatile(1000, seed) for seed in range(300)])
    rejected = {
        robust: np.mean([ai.ljung_box(x, robust=robust).rejected for x in panel])
        for robust in (False, True)
    }
    assert rejected[False] > 0.4 and 0.02 < rejected[True] < 0.09
    rho = ai.acf(panel, max_lag=LAGS, robust=True)
    assert np.mean(np.abs(rho.values[:, 1:]) > rho.band()[:, 1:]) == pytest.approx(0.05, abs=0.015)
    assert_allclose(rho.band()[7], ai.acf(panel[7], max_lag=LAGS, robust=True).band())
    assert "robust to a changing variance" in str(rho)


def test_a_robust_acf_stays_so_as_a_source():
    x = volatile(500, 3)
    rho = ai.acf(x, max_lag=30, robust=True)
    assert ai.ljung_box(rho, lags=5).statistic == pytest.approx(
        ai.ljung_box(x, lags=5, robust=True).statistic
    )
    assert_allclose(ai.pacf(rho, max_lag=5).band(), rho.band()[:6])


def test_many_lags_go_through_the_fft():
    x = volatile(20_000, 4)
    many, few = (ai.acf(x, max_lag=lags, robust=True).band() for lags in (3000, LAGS))
    assert_allclose(many[: LAGS + 1], few, rtol=1e-9)


@pytest.mark.parametrize("function", [ai.acf, ai.ljung_box])
def test_a_plain_acf_does_not_hold_the_squares(function):
    with pytest.raises(ValueError, match="robust=True needs the squares .* pass the series itself"):
        function(ai.acf(volatile(200, 0)), robust=True)
