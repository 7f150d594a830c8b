"""The size of every test at 5%, and the coverage of every interval at 95%, for three lengths.

Each function draws one series of n values under the test's null or the interval's model. It returns
whether the test rejects or the interval covers, or the share of several lags or cells that do.
"""

from functools import partial

import numpy as np
import pytest
from scipy.signal import lfilter

import armaid as ai
from conftest import in_parallel, report
from recipes import fractional_noise
from wide_recipe import clustered_shocks

pytestmark = pytest.mark.filterwarnings("ignore")

COUNT = 2000
LENGTHS = (20, 60, 500)
Z = 1.959964
AR, MA = 0.6, 0.4
WEIGHTS = np.r_[0, 2 * 0.5 ** np.arange(40)]  # of an input of the order (1, 0, 1)


def arma(rng, n, ar=0.0, ma=0.0, clustered=False):
    shocks = clustered_shocks(rng, n + 200) if clustered else rng.standard_normal(n + 200)
    return lfilter([1, ma], [1, -ar], shocks)[200:]


def driven(rng, n):
    """An output with AR(1) noise, and its input."""
    x = arma(rng, n + 40, 0.5)
    return lfilter(WEIGHTS, [1], x)[40:] + arma(rng, n, AR), x[40:]


def transfer_fit(y, x):
    return ai.fit(y, (1, 0, 0), exog={"x": x}, transfer=(1, 0, 1))


def ljung_box(rng, n, clustered=False, **options):
    return ai.ljung_box(arma(rng, n, clustered=clustered), **options).rejected


def ljung_box_of_fit(rng, n):
    return ai.fit(arma(rng, n, AR, MA), (1, 0, 1)).ljung_box.rejected


def adf(rng, n, **options):
    return ai.adf(arma(rng, n).cumsum(), **options).rejected


def kpss(rng, n, ar=0.0, **options):
    return ai.kpss(arma(rng, n, ar), **options).rejected


def theta_test(rng, n, clustered=False, **options):
    return ai.theta_test(arma(rng, n, AR, MA, clustered), p=1, q=1, **options).pvalue < 0.05


def wald_test(rng, n):
    return ai.fit(arma(rng, n, AR), (1, 0, 0), exog={"x": arma(rng, n, 0.5)}).pvalues["x"] < 0.05


def cross_test(rng, n, **options):
    return transfer_fit(*driven(rng, n)).cross_test(lags=min(20, n // 4), **options).rejected


def past_band(correlogram, first_lag, **options):
    return np.mean((np.abs(correlogram.values) > correlogram.band(**options))[first_lag:])


def acf_band(rng, n, clustered=False, **options):
    return past_band(ai.acf(arma(rng, n, clustered=clustered), max_lag=5, **options), 1)


def bartlett_band(rng, n):
    return past_band(ai.acf(arma(rng, n, ma=MA), max_lag=5), 2, kind="bartlett")


def band_past_an_ar(rng, n, function, **options):
    return past_band(function(arma(rng, n, AR), max_lag=5), 2, **options)


def ccf_band(rng, n):
    return past_band(ai.ccf(arma(rng, n, AR), arma(rng, n, 0.8), max_lag=3), 0)


def cells_past_an_ar(rng, n, table, **options):
    return table(arma(rng, n, AR), max_p=2, max_q=3, **options).significant[1].mean()


def vertex_of_mixed_model(rng, n, table, **options):
    return table(arma(rng, n, AR, MA), max_p=2, max_q=3, **options).significant[1, 1]


def pattern_errors(rng, n):
    x = arma(rng, n, AR)
    cell = ai.three_patterns(x, max_p=1, max_q=1).theta.at(p=1, q=0)
    return abs(cell) > Z * ai.pattern_errors(x, p=1, q=0).theta


SIZES = {
    "`ljung_box`": ljung_box,
    "`ljung_box` of an ARMA(1,1) fit": ljung_box_of_fit,
    "`ljung_box`, clustered variance": partial(ljung_box, clustered=True),
    "the same, robust": partial(ljung_box, clustered=True, robust=True),
    "`theta_test`": theta_test,
    "`theta_test`, clustered variance": partial(theta_test, clustered=True),
    "that test, robust": partial(theta_test, clustered=True, robust=True),
    '`adf`, trend="n"': partial(adf, trend="n"),
    "`adf`": adf,
    '`adf`, trend="ct"': partial(adf, trend="ct"),
    '`adf`, trend="ct", lags=1': partial(adf, trend="ct", lags=1),
    "`kpss`": kpss,
    '`kpss`, trend="ct"': partial(kpss, trend="ct"),
    "`kpss` of an AR(1)": partial(kpss, ar=AR),
    "`pvalues` of an idle regressor": wald_test,
    "`cross_test`": cross_test,
    "`cross_test` of feedback": partial(cross_test, feedback=True),
    "the ACF's band": acf_band,
    "the ACF's robust band, clustered variance": partial(acf_band, clustered=True, robust=True),
    "Bartlett's band": bartlett_band,
    "the PACF's band": partial(band_past_an_ar, function=ai.pacf),
    "the inverse ACF's band, past an AR(1)": partial(band_past_an_ar, function=ai.iacf),
    "that band, by Bartlett": partial(band_past_an_ar, function=ai.iacf, kind="bartlett"),
    "the CCF's band": ccf_band,
    "a θ cell past its `pattern_errors`": pattern_errors,
    "the EACF's row of an AR(1)": partial(cells_past_an_ar, table=ai.eacf),
    "the EACF's vertex of an ARMA(1,1)": partial(vertex_of_mixed_model, table=ai.eacf),
    "that vertex, by Bartlett": partial(vertex_of_mixed_model, table=ai.eacf, threshold="bartlett"),
    "SCAN's row of an AR(1)": partial(cells_past_an_ar, table=ai.scan),
    "SCAN's vertex of an ARMA(1,1)": partial(vertex_of_mixed_model, table=ai.scan),
}


def holds(bounds, value):
    low, high = bounds
    return np.mean((low <= value) & (value <= high))


def coefficients(rng, n, method="wald", clustered=False, **options):
    found = ai.fit(arma(rng, n, AR, MA, clustered), (1, 0, 1), **options).interval(method=method)
    return np.mean([holds(found["ar1"], AR), holds(found["ma1"], MA)])


def mean(rng, n, method):
    return holds(ai.fit(arma(rng, n, AR), (1, 0, 0)).interval(method=method)["mean"], 0)


def gpac_cells(rng, n):
    low, high = ai.gpac(arma(rng, n, AR, MA), max_p=3, max_q=2).interval(threads=1)
    return np.mean([holds((low[1:, 0], high[1:, 0]), AR), holds((low[1, 1:], high[1, 1:]), 0)])


def impulse_weights(rng, n):
    found = ai.impulse_response(*driven(rng, n), max_lag=3)
    return np.mean(np.abs(found.values - WEIGHTS[:4]) < Z * found.se)


def weight_table(rng, n):
    low, high = ai.gpac(
        ai.impulse_response(*driven(rng, n), max_lag=3), max_p=1, max_q=2
    ).interval()
    return holds((low[1:, 0], high[1:, 0]), 0.5)


def gain(rng, n):
    transfer = transfer_fit(*driven(rng, n)).transfers["x"]
    return abs(transfer.gain - WEIGHTS.sum()) < Z * transfer.gain_se


def box_cox(rng, n):
    return holds(ai.box_cox((8 + arma(rng, n, AR)) ** 2, threads=1).interval, 0.5)


def long_memory(rng, n):
    return holds(ai.long_memory(fractional_noise(rng, 0.3, n)).interval, 0.3)


def forecasts(rng, n, forecaster):
    x = 10 + arma(rng, n + 4, AR, MA)
    ahead = forecaster(x[:n])
    return holds((ahead.lower, ahead.upper), x[n:])


def of_true_order(x):
    return ai.fit(x, (1, 0, 1)).forecast(4)


def of_chosen_order(x):
    return ai.identify(x, period=1, threads=1).forecast(4)


def of_mixture(x):
    return ai.forecast(x, 4, period=1, threads=1)


def forecasts_with_input(rng, n):
    y, x = driven(rng, n + 4)
    ahead = transfer_fit(y[:n], x[:n]).forecast(4, exog="forecast")
    return holds((ahead.lower, ahead.upper), y[n:])


COVERAGES = {
    "Wald's, of an ARMA(1,1)": coefficients,
    "the profile's": partial(coefficients, method="profile"),
    "Wald's, clustered variance": partial(coefficients, clustered=True),
    "Wald's, robust": partial(coefficients, clustered=True, robust=True),
    "the profile's, robust": partial(coefficients, method="profile", clustered=True, robust=True),
    "Wald's, of an AR(1)'s mean": partial(mean, method="wald"),
    "the profile's, of that mean": partial(mean, method="profile"),
    "the GPAC's pattern": gpac_cells,
    "an impulse response's weights": impulse_weights,
    "the G-GPAC's column": weight_table,
    "a transfer function's gain": gain,
    "`box_cox`": box_cox,
    "`long_memory`": long_memory,
    "`Fit.forecast`, four steps": partial(forecasts, forecaster=of_true_order),
    "the same after `identify`": partial(forecasts, forecaster=of_chosen_order),
    "the same with an input forecast": forecasts_with_input,
    "`forecast`": partial(forecasts, forecaster=of_mixture),
}


def one_trial(trial, n, seed):
    """NaN if the series is refused as too short."""
    try:
        return float(trial(np.random.default_rng([seed, n]), n))
    except ValueError:
        return np.nan


def shares(trial):
    figures = []
    for n in LENGTHS:
        found = np.array(in_parallel(partial(one_trial, trial, n), range(COUNT)))
        refused = np.isnan(found).mean()
        figures.append(
            f"{np.nanmean(found):.1%}" + (f" ({refused:.0%} refused)" if refused else "")
        )
    return " | ".join(figures)


@pytest.mark.parametrize("name", SIZES)
def test_size(name):
    report(f"Size of {name}, n = 20, 60, 500", shares(SIZES[name]))


@pytest.mark.parametrize("name", COVERAGES)
def test_coverage(name):
    report(f"Coverage of {name}, n = 20, 60, 500", shares(COVERAGES[name]))
