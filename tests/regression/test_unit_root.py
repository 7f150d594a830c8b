"""The ADF and KPSS tests."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa import stattools

import armaid as ai
from oracles import expected, series, series_of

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
        ({}, {"maxlag": 2} if name == "short" else {}),  # (25 - 16) / 4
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
        assert test.critical == pytest.approx(wanted[4])
        if name == "short":  # its p-value is corrected, which the next test checks
            continue
        assert (
            test.pvalue == pytest.approx(wanted[1], rel=1e-5)
            if test.bound is None
            else wanted[1] in (0, 1)
        )


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("n", [12, 20, 40])
def test_the_adf_p_value_of_a_short_walk_is_uniform(n, trend, rng):
    tests = [ai.adf(x, trend=trend, lags=0) for x in rng.normal(size=(3000, n)).cumsum(axis=1)]
    pvalues = np.array([test.pvalue for test in tests])
    for level in (0.01, 0.05, 0.1):  # within 3.5 standard errors
        assert np.mean(pvalues < level) == pytest.approx(level, abs=3.5 * (level / 3000) ** 0.5)
    assert np.mean([t.rejected == (t.statistic < t.critical["5%"]) for t in tests]) > 0.998


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_adf_keeps_near_its_level_when_it_chooses_lags_for_twenty_values(trend, rng):
    walks = rng.normal(size=(2000, 20)).cumsum(axis=1)
    assert np.mean([ai.adf(x, trend=trend).rejected for x in walks]) < 0.1


def test_a_rejection_that_rests_on_chosen_lags_says_so(rng):
    tests = [ai.adf(x, trend="ct") for x in rng.normal(size=(2000, 60)).cumsum(axis=1)]
    assert np.mean([test.rejected and "false rejections" not in str(test) for test in tests]) < 0.07


@pytest.mark.parametrize("x", [np.r_[np.zeros(79), 4], np.r_[np.full(40, 2.0), 3, 3]])
def test_adf_names_a_flat_series(x):
    with pytest.raises(ValueError, match="flat for nearly all its length"):
        ai.adf(x, lags=2)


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
    wanted = stattools.kpss(SAMPLES[name], trend, lags)
    assert_allclose([test.statistic, test.pvalue], wanted[:2], rtol=1e-9)
    assert test.critical == wanted[3]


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
