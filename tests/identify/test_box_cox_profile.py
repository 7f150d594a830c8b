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
        # Where the reference was re-derived.
        checked = (result.lambdas >= 0) & (result.lambdas <= 1)
        assert_allclose(result.loglik[checked], np.array(case["loglik"])[checked], atol=2e-3)


def test_box_cox_names_the_first_value_that_is_not_positive():
    with pytest.raises(ValueError, match="is -2 at position 3"):
        ai.box_cox([4, 5, 6, -2, 0, 3, 4, 5, 6])
