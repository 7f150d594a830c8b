"""The criteria for the order of an autoregression."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

import armaid as ai
from oracles import plain_acf


def test_ar_criteria_by_their_formulas():
    x, n, k = ai.example(), 178, np.arange(9)
    rho = plain_acf(x, 8)
    s = np.array(
        [1] + [1 - linalg.solve_toeplitz(rho[:p], rho[1 : p + 1]) @ rho[1 : p + 1] for p in k[1:]]
    )
    result, precision = ai.ar_order(x, max_p=8), (n - k) / (n * s)
    assert_allclose(result.aic, n * np.log(s) + 2 * (k + 1))
    assert_allclose(result.aicc, n * np.log(s) + 2 * (k + 1) * n / (n - k - 2))
    assert_allclose(result.bic, n * np.log(s) + (k + 1) * np.log(n))
    assert_allclose(result.fpe, s * (n + k) / (n - k))
    assert_allclose(result.cat, [-1 - 1 / n, *(np.cumsum(precision[1:]) / n - precision[1:])])


def test_it_says_when_the_best_order_is_the_last_one_tried():
    x = ai.Arma(np.r_[np.zeros(5), 0.5]).simulate(1000, seed=1)
    with pytest.warns(ai.ArmaidWarning, match="BIC the best order is the last.*raise max_p"):
        assert "AIC, AICC, BIC, FPE, CAT" in str(ai.ar_order(x, max_p=6))
    assert "max_p" not in str(ai.ar_order(x, max_p=20))
    assert "max_p" not in str(ai.ar_order(x, max_p=0))
