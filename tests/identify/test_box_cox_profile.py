"""The profile likelihood of the Box-Cox power."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from statsmodels.tsa.arima.model import ARIMA

import armaid as ai
from oracles import expected, series


@pytest.mark.filterwarnings("ignore")
def test_box_cox_against_statsmodels_fits():
    x = ai.Arma([0.6], mean=6).simulate(150, seed=4) ** 2
    y, result = x / (x.max() + 1), ai.box_cox(x, lambdas=[0, 0.5, 1])
    for power, order, loglik in zip(result.lambdas, result.orders, result.loglik, strict=True):
        variance = (
            ARIMA(stats.boxcox(y, power), order=(order, 0, 0))
            .fit(method="innovations_mle")
            .params[-1]
        )
        assert loglik == pytest.approx(
            -75 * np.log(variance) + (power - 1) * np.log(y).sum(), abs=0.01
        )
    assert result.lam == 0.5
    assert_allclose(result.transform(x), stats.boxcox(x, 0.5))
    assert ai.box_cox(x * 1e-12).interval == ai.box_cox(x).interval


def test_box_cox_against_tsa():
    for case in expected("boxcox_ar")["cases"].values():
        result = ai.box_cox(
            series("hare"), lambdas=case["lambda"], method=case["method"].replace("mle", "ml")
        )
        assert_allclose([result.lam, *result.interval], [case["mle"], *case["ci"]])
        # Where the reference was re-derived, and has the order that it has at its best power.
        checked = (result.lambdas >= 0) & (result.lambdas <= 1)
        checked &= np.equal(case["ar_order"], case["ar_order"][np.argmax(case["loglik"])])
        assert checked.sum() > 5
        assert_allclose(result.loglik[checked], np.array(case["loglik"])[checked], atol=2e-3)


@pytest.mark.parametrize("method", ["ml", "yule-walker"])
def test_the_profile_has_no_jumps(method):
    """A change of order would move the log-likelihood by 1 or more, between two near powers."""
    for z in ai.Arma([0.6], seasonal_ar=[0.4], period=6).simulate(120, size=20, seed=1):
        result = ai.box_cox((10 + z) ** 2, lambdas=np.arange(-50, 151) / 100, method=method)
        assert np.abs(np.diff(result.loglik, 2)).max() < 0.05


def test_box_cox_names_the_first_value_that_is_not_positive():
    with pytest.raises(ValueError, match="is -2 at position 3"):
        ai.box_cox([4, 5, 6, -2, 0, 3, 4, 5, 6])
