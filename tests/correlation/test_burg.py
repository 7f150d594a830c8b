"""Burg's estimates, and what is said when the sample ACF has leaked."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from statsmodels.regression.linear_model import burg
from statsmodels.tsa.arima_process import arma_acf
from statsmodels.tsa.stattools import pacf_burg

import armaid as ai
from hard import arma, polynomial

CYCLE = polynomial((0.98, 0.03))
X = 40 + arma(CYCLE, [1], 700, 1)
TABLES = [ai.gpac, ai.s_array, ai.r_array, ai.corner]


@pytest.mark.parametrize("n", [12, 700, 2048, 2049, 70_001])  # about the short series' own path
@pytest.mark.parametrize("ar", [CYCLE, polynomial(-0.5), polynomial((0.97, 0.1), (0.97, 0.13))])
def test_the_pacf_is_statsmodels(simd, ar, n):
    x, lags = 1e4 + arma(ar, [1], n, n), min(30, n // 2)
    # The sums lose the digits of the share of variance left in the errors: down to 1e-5 here.
    assert_allclose(
        ai.pacf(x, max_lag=lags, method="burg")[1:], pacf_burg(x, lags)[0][1:], atol=1e-7
    )


def test_many_lags_come_through_the_fft():
    x = arma(CYCLE, [1], 20_000, 2)
    assert_allclose(ai.pacf(x, max_lag=600, method="burg")[1:], pacf_burg(x, 600)[0][1:], atol=1e-8)


def test_the_acf_is_that_of_burgs_autoregression():
    wanted = arma_acf(np.r_[1, -burg(X, 10)[0]], [1], 11)
    rho = ai.acf(X, max_lag=10, method="burg")
    assert_allclose(rho, wanted, atol=1e-9)
    assert rho.n == 700 and "Burg" in str(rho)


@pytest.mark.parametrize("table", TABLES)
def test_a_table_is_that_of_burgs_acf(table):
    rho = arma_acf(np.r_[1, -burg(X, 13)[0]], [1], 14)
    found = table(X, method="burg")
    assert_allclose(found[:, :2], table(ai.Correlogram.from_values(rho, 700))[:, :2], atol=1e-5)
    assert not found.leaked and "From Burg's ACF" in str(found)


def test_ar_order_scores_burgs_fits():
    shares = np.cumprod(1 - pacf_burg(X, 8)[0][1:] ** 2)
    found = ai.ar_order(X, max_p=8, method="burg")
    assert_allclose(found.aic[1:], 700 * np.log(shares) + 2 * np.arange(2, 10))
    assert found.best["bic"] == 2


def test_a_correlogram_gives_either_estimate():
    sample, by_burg = ai.acf(X), ai.acf(X, method="burg")
    assert_array_equal(ai.acf(sample, method="burg"), by_burg)
    assert_array_equal(ai.acf(by_burg), by_burg)
    assert_array_equal(ai.acf(by_burg, method="sample"), sample)
    assert_allclose(ai.acf(ai.acovf(X), max_lag=5, method="burg"), by_burg[:6])
    assert ai.gpac(pickle.loads(pickle.dumps(by_burg))).suggest() == ai.gpac(sample).suggest()


def test_a_panel_has_each_series_own_estimates():
    panel = np.stack([X, np.r_[np.nan, X[:-3], np.nan, np.nan], -X[::-1]])
    for row, found in zip(panel, ai.pacf(panel, max_lag=9, method="burg"), strict=True):
        assert_allclose(found[1:], pacf_burg(row[~np.isnan(row)], 9)[0][1:], atol=1e-9)


@pytest.mark.parametrize("blanks", [0, 2])
def test_a_stream_needs_no_second_pass(blanks):
    first = ai.AcfAccumulator(20).update(np.r_[[np.nan] * blanks, X[:3]]).update(X[3:300])
    stream = first.merge(pickle.loads(pickle.dumps(ai.AcfAccumulator(20).update(X[300:]))))
    found = ai.pacf(stream.acf(method="burg"))
    assert_allclose(found[1:], pacf_burg(X, 20 - blanks)[0][1:], atol=1e-9)


def test_a_model_is_no_estimate():
    model = ai.Arma([0.5], [0.4])
    assert_array_equal(ai.gpac(model, method="burg"), ai.gpac(model))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ai.acf(X, method="yw"), "choose from 'sample', 'burg'"),
        (lambda: ai.pacf(np.r_[X, np.nan, X], method="burg", missing="skip"), "without gaps"),
        (
            lambda: ai.pacf(ai.Correlogram.from_values([1, 0.5], 9), method="burg"),
            "pass the series itself",
        ),
    ],
)
def test_what_it_cannot_take(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_an_exactly_predictable_series_warns():
    with pytest.warns(ai.ArmaidWarning, match="within rounding"):
        rho = ai.acf(np.tile([1.0, -1], 50), max_lag=3, method="burg")
    assert_allclose(rho, [1, -1, 1, -1])


@pytest.mark.parametrize("result", [*TABLES, ai.three_patterns, ai.pacf, ai.iacf])
def test_a_leak_is_told_with_the_option(result):
    assert 'method="burg"' in str(result(X))
    assert "leaked" not in str(result(arma([1, -0.6], [1, 0.3], 700, 1)))


def test_a_leak_warns_where_it_would_change_an_answer():
    with pytest.warns(ai.ArmaidWarning, match='leaked.*method="burg"'):
        assert "leaked" in str(ai.ar_order(X))
    with pytest.warns(ai.ArmaidWarning, match="In 1 of the series, from row 1.*leaked"):
        ai.ar_order([arma([1], [1], 700, 1), X])
    with pytest.warns(ai.ArmaidWarning, match="leaked"):
        assert ai.theta_test(X, p=2, q=0, method="sample").pvalue < 0.001


def test_sharp_series_leak_and_mild_ones_do_not():
    def share(ar, n):
        return ai.gpac([arma(ar, [1], n, seed) for seed in range(100)]).leaked.mean()

    assert share(polynomial((0.98, 0.1), (0.98, 0.14)), 400) > 0.95
    assert (
        max(share(polynomial(0.9), 60), share([1], 30), share(polynomial((0.7, 0.2)), 300)) < 0.03
    )
