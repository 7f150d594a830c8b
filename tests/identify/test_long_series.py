"""Series long enough that their differences are never stored."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal
from statsmodels.tsa import stattools

import armaid as ai

N = 600_011  # past 2¹⁹, and no multiple of any block


def path(ar=(), ma=(), d=0, level=0.0):
    x = ai.Arma(ar, ma).simulate(N, seed=1)
    for _ in range(d):
        x = x.cumsum()
    return level + x


def conditional_loglik(fit, x):
    """By SciPy's filter. The exact likelihood differs only by what the first values add."""
    model, (_, d, _) = fit.model, fit.order
    errors = signal.lfilter([1, *-model.ar], [1, *model.ma], np.diff(x, d) - model.mean)
    return -0.5 * np.sum(errors**2 / model.sigma2 + np.log(2 * np.pi * model.sigma2))


@pytest.mark.parametrize(
    ("ar", "ma", "d", "level"),
    [
        ([1.5, -1.21, 0.455], [0.2, 0.9], 0, 0),
        ([0.7], [0.4], 0, 1e9),
        ([0.7], [0.4], 1, 0),
        ([], [-0.5], 2, 0),
        ([0.9], [-0.995], 0, 5),  # the first sums do not reach far enough
    ],
)
def test_the_order_and_its_likelihood(ar, ma, d, level, simd):
    x = path(ar, ma, d, level)
    best = ai.identify(x)
    assert best.order == (len(ar), d, len(ma))
    for name, true in zip(best.fit.coefficients, [*ar, *ma], strict=False):
        assert best.fit.coefficients[name] == pytest.approx(true, abs=4 * best.fit.se[name])
    # `update` runs the filter over every value, where the search read sums.
    filtered = ai.fit(x[:-1], best.order, constant=best.constant).update(x[-1])
    assert best.fit.loglik == pytest.approx(filtered.loglik, abs=0.01)
    assert best.fit.loglik == pytest.approx(conditional_loglik(best.fit, x), rel=2e-4)


def test_a_moving_average_root_on_the_circle():
    """No sums serve, so the filter reads the differences a block at a time."""
    x = path(level=10)
    fit = ai.fit(x, (0, 1, 1))
    assert fit.coefficients["ma1"] == pytest.approx(-1, abs=1e-4)
    assert fit.model.sigma2 == pytest.approx(x.var(ddof=1), rel=1e-5)


def test_a_seasonal_difference():
    steps = ai.Arma([0.5], seasonal_ma=[-0.6], period=12).simulate(600_000, seed=1)
    best = ai.identify(steps.reshape(-1, 12).cumsum(axis=0).ravel().astype(np.float32))
    assert (best.order, best.seasonal_order) == ((1, 0, 0), (0, 1, 1, 12))
    assert best.fit.coefficients["sma1"] == pytest.approx(-0.6, abs=0.005)


@pytest.mark.filterwarnings("ignore:The test statistic is outside", "ignore::FutureWarning")
@pytest.mark.parametrize("d", [0, 1, 2])
def test_the_tests_for_differences_against_statsmodels(d):
    x = path([0.6], d=d, level=100)[:140_001]
    evidence = ai.identify(x).evidence
    assert list(evidence.kpss) == list(evidence.adf) == list(range(d + 1))
    for taken in range(d + 1):
        values, kpss, adf = np.diff(x, taken), evidence.kpss[taken], evidence.adf[taken]
        assert_allclose(kpss.statistic, stattools.kpss(values, nlags=kpss.lags)[0], rtol=1e-8)
        standardised = (values - values.mean()) / values.std()
        wanted = stattools.adfuller(standardised, adf.lags, autolag=None)[0]
        assert_allclose(adf.statistic, wanted, rtol=1e-6)


@pytest.mark.filterwarnings("ignore:The test statistic is outside", "ignore::FutureWarning")
@pytest.mark.parametrize("trend", ["c", "ct"])
@pytest.mark.parametrize("lags", [0, 5000])
def test_kpss_over_several_segments(trend, lags):
    x = path([0.9], level=1e6)[:100_001] + 1e-5 * np.arange(100_001)
    wanted = stattools.kpss(x - 1e6, trend, nlags=lags)[0]
    assert_allclose(ai.kpss(x, trend=trend, lags=lags).statistic, wanted, rtol=1e-8)


def test_the_thread_count_changes_no_bit():
    x = np.tile(path([0.7], [0.4]), 2).cumsum()
    assert ai.identify(x, threads=1).to_dict() == ai.identify(x, threads=3).to_dict()


@pytest.mark.parametrize(("value", "message"), [(np.inf, "infinite"), (np.nan, "missing")])
def test_the_first_bad_value_is_named(value, message):
    x = np.tile(path(), 3)
    x[[700_000, 1_500_000]] = value
    with pytest.raises(ValueError, match=f"{message}.*position 700000"):
        ai.identify(x, threads=3)


def test_a_fit_keeps_its_own_copy_unless_the_series_is_read_only():
    x = path([0.5])
    view = x[:]
    view.flags.writeable = False  # but `x` can still change it
    original, fits = x.copy(), [ai.fit(each, (1, 0, 0)) for each in (x, view)]
    x[:] = 0
    for fit in fits:
        assert_array_equal(fit.series, original)
    original.flags.writeable = False
    assert np.shares_memory(ai.fit(original, (1, 0, 0)).series, original)
