"""What comes before and after a model: tests, differences, Box-Cox and the periodogram."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, stats
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa import stattools
from statsmodels.tsa.arima.model import ARIMA

import armaid as ai
from oracles import expected, plain_acf, series, series_of

pytestmark = pytest.mark.filterwarnings(
    "ignore::FutureWarning", "ignore:The test statistic is outside"
)

WALK = 20 + ai.Arma([0.5], [0.4]).simulate(400, seed=2).cumsum()
SAMPLES = {
    "walk": WALK,
    "caffeine": ai.example(),
    "trend": WALK + 50 * np.arange(400),
    "short": WALK[:25],
}


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_adf_against_statsmodels(name, trend):
    x = SAMPLES[name]
    for ours, theirs in [
        ({"lags": 3}, {"maxlag": 3, "autolag": None}),
        ({}, {}),
        ({"criterion": "bic", "max_lags": 6}, {"autolag": "BIC", "maxlag": 6}),
    ]:
        test, wanted = (
            ai.adf(x, trend=trend, **ours),
            stattools.adfuller(x, regression=trend, **theirs),
        )
        assert (test.statistic, test.lags, test.n) == (
            pytest.approx(wanted[0], rel=1e-7),
            *wanted[2:4],
        )
        assert (
            test.pvalue == pytest.approx(wanted[1], rel=1e-5)
            if test.bound is None
            else wanted[1] in (0, 1)
        )


def test_adf_against_r():
    wanted = expected("adf")
    for case in wanted["fixed_lags"]:
        test = ai.adf(series_of(case), trend=case["regression"], lags=case["lags"])
        assert_allclose(
            [test.statistic, test.pvalue], [case["urca_stat"], case["statsmodels_p"]], rtol=1e-7
        )
    for case in wanted["statsmodels_default_autolag"]:
        test = ai.adf(series_of(case), trend=case["regression"])
        assert (test.lags, test.statistic) == (case["lags"], pytest.approx(case["stat"]))


def test_cryer_chans_five_statistics():
    walk, oil = series("rwalk"), series("oil_price", "log")
    tests = [
        ai.adf(x, trend=trend, lags=lags)
        for x, trend, lags in [
            (walk, "c", 8),
            (walk, "c", 0),
            (walk, "ct", 8),
            (walk, "ct", 0),
            (oil, "ct", 6),
        ]
    ]
    assert_allclose(
        [test.statistic for test in tests], [-0.601, -1.738, -2.289, -3.49, -1.1119], atol=6e-4
    )


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("lags", [0, 5, 20])
def test_kpss_against_statsmodels(name, trend, lags):
    test = ai.kpss(SAMPLES[name], trend=trend, lags=lags)
    assert_allclose(
        [test.statistic, test.pvalue], stattools.kpss(SAMPLES[name], trend, lags)[:2], rtol=1e-9
    )


def test_kpss_against_r():
    for case in expected("auto_arima")["cases"].values():
        assert ai.kpss(series_of(case)).statistic == pytest.approx(case["kpss_stat"])


def test_a_p_value_off_the_table_is_a_bound():
    assert "p < 0.01" in str(ai.kpss(WALK)) and "is rejected" in str(ai.kpss(WALK))
    assert "p > 0.1" in str(ai.kpss(np.diff(WALK, 2)))
    assert ai.adf(np.diff(WALK, 3), lags=0).bound == "<"
    assert "unit root" in ai.adf(WALK).verdict and "not rejected" in ai.adf(WALK).verdict


def test_kpss_refuses_an_exact_line():
    with pytest.raises(ValueError, match="exactly"):
        ai.kpss(0.1 * np.arange(5000) + 7, trend="ct")


@pytest.mark.parametrize(("lags", "fitted"), [(10, 0), (15, 3), (1, 0)])
def test_ljung_box_against_statsmodels(lags, fitted):
    x = np.diff(ai.example())
    test = ai.ljung_box(x, lags=lags, fitted=fitted)
    assert_allclose(
        [test.statistic, test.pvalue], acorr_ljungbox(x, [lags], model_df=fitted).iloc[0], rtol=1e-9
    )


def test_difference():
    once = WALK[12:] - WALK[:-12]
    assert_array_equal(ai.difference(WALK, d=2, D=1, period=12), np.diff(once, 2))
    assert_array_equal(
        ai.difference([[1, 2, np.nan, 4, 6], [1, 1, 2, 3, 5]]),
        [[1, np.nan, np.nan, 2], [0, 1, 1, 2]],
    )


def test_prefilter():
    assert_allclose(
        ai.prefilter(WALK, ar=[0.5, 0, -0.2]), np.convolve(WALK, [1, -0.5, 0, 0.2], "valid")
    )
    r = plain_acf(WALK, 4)
    factor = np.sum(1 + r[2:] / r[1:4]) / np.sum(
        1 + r[1:4] / r[2:]
    )  # column 1 of the S array, written out
    assert_allclose(ai.prefilter(WALK), WALK[1:] - factor * WALK[:-1])


def test_overdifferencing():
    noise = ai.Arma().simulate(500, seed=1)
    check = ai.overdifferencing(noise)
    assert check.overdifferenced and not ai.overdifferencing(WALK).overdifferenced
    assert check.variance_ratio == pytest.approx(np.diff(noise).var() / noise.var())
    assert check.autocorrelation == pytest.approx(plain_acf(np.diff(noise), 1)[1])
    seasonal = ai.overdifferencing(noise, d=0, D=1, period=7)
    assert (seasonal.lag, seasonal.autocorrelation) == (7, pytest.approx(-0.5, abs=0.1))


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
        checked = (result.lambdas >= 0) & (
            result.lambdas <= 1
        )  # where the reference was re-derived
        assert_allclose(result.loglik[checked], np.array(case["loglik"])[checked], atol=2e-3)


def test_box_cox_names_the_first_value_that_is_not_positive():
    with pytest.raises(ValueError, match="is -2 at position 3"):
        ai.box_cox([4, 5, 6, -2, 0, 3, 4, 5, 6])


@pytest.mark.parametrize("n", [400, 399])
def test_periodogram_against_scipy(n):
    frequencies, density = signal.periodogram(WALK[:n], return_onesided=False)
    result = ai.periodogram(WALK[:n])
    assert_allclose(result.frequencies, np.abs(frequencies[1 : n // 2 + 1]))
    assert_allclose(result, density[1 : n // 2 + 1], rtol=1e-8)
