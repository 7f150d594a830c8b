"""Every test and band that accepts gaps holds its level."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import armaid as ai

COUNT, N = 600, 400
STEPS = np.arange(N)
PATTERNS = {
    "a fifth at random": lambda rng: rng.random((COUNT, N)) < 0.2,
    "half at random": lambda rng: rng.random((COUNT, N)) < 0.5,
    "blocks of ten": lambda rng: np.repeat(rng.random((COUNT, N // 10)) < 0.35, 10, axis=1),
    "one long block": lambda rng: (STEPS > 100) & (STEPS < 260),
    "weekends": lambda rng: STEPS % 7 > 4,
    "every third": lambda rng: STEPS % 3 == 1,
}
WHITE, MA, AR = ai.Arma(), ai.Arma(ma=[0.8]), ai.Arma([0.7])
SKIP = {"missing": "skip", "threads": 1}


@pytest.fixture(params=PATTERNS)
def paths(request):
    blank = PATTERNS[request.param](np.random.default_rng(1))
    return lambda model, seed=2: np.where(blank, np.nan, model.simulate(N, COUNT, seed))


def assert_level(rejected):
    """Within three standard errors of 5%, for one decision a series or for several."""
    assert 0.023 <= np.mean(rejected) <= 0.077


def outside(correlogram, **kind):
    return np.abs(correlogram.values) > correlogram.band(**kind)


def test_ljung_box(paths):
    assert_level([ai.ljung_box(row, **SKIP).rejected for row in paths(WHITE)])


def test_the_residual_check_of_a_fit(paths):
    fits = [ai.fit(row, (1, 0, 0), **SKIP) for row in paths(AR)]
    assert_level([fit.ljung_box.rejected for fit in fits])


def test_the_acf_bands(paths):
    assert_level(outside(ai.acf(paths(WHITE), **SKIP))[:, 1:])
    assert_level(outside(ai.acf(paths(MA), **SKIP), kind="bartlett")[:, 2:])


@pytest.mark.filterwarnings("ignore:The ACF of source is not positive")
def test_the_pacf_band(paths):
    assert_level(outside(ai.pacf(paths(WHITE), max_lag=20, **SKIP))[:, 1:])
    assert_level(outside(ai.pacf(paths(AR), max_lag=5, **SKIP))[:, 2:])


@pytest.mark.parametrize("model", [WHITE, MA, ai.Arma([0.9])], ids=["white", "MA", "AR"])
def test_the_theta_test_and_the_pattern_errors(paths, model):
    x, order = paths(model), {"p": len(model.ar), "q": len(model.ma)}
    assert_level(ai.theta_test(x, **order, **SKIP).pvalue < 0.05)
    cells = ai.three_patterns(x, max_p=1, max_q=1, **SKIP).theta.at(**order)
    assert_level(np.abs(cells) > 1.96 * ai.pattern_errors(x, **order, **SKIP).theta)


def test_the_theta_test_keeps_its_power(paths):
    assert np.mean(ai.theta_test(paths(AR)[:100], p=0, q=1, **SKIP).pvalue < 0.05) > 0.8


def test_orders_are_chosen_as_without_gaps(paths):
    # Without gaps, AIC keeps white noise 71% of the time (Shibata 1976), and BIC nearly always.
    best = ai.ar_order(paths(WHITE), max_p=10, **SKIP).best
    assert 0.64 < np.mean(np.equal(best["aic"], 0)) < 0.78
    assert np.mean(np.equal(best["bic"], 0)) > 0.96
    for model, order in ((WHITE, (0, 0)), (AR, (1, 0))):
        firsts = ai.gpac(paths(model)[:100], max_p=3, max_q=2, **SKIP).suggest(top=1)
        assert firsts.count([order]) > 80


def test_the_ccf_band(paths):
    y, x = paths(AR, 3)[:200], paths(WHITE)[:200]
    assert_level(outside(ai.ccf(y, x, max_lag=8, prewhiten=False, **SKIP)))


def test_ljung_box_by_its_formula(rng):
    x = np.where(rng.random(200) < 0.3, np.nan, rng.normal(size=200))
    z, n = x - np.nanmean(x), np.isfinite(x).sum()
    products = [z[k:] * z[:-k] for k in range(1, 7)]
    terms = [(np.nansum(p) / np.nansum(z * z)) ** 2 / np.isfinite(p).sum() for p in products]
    assert ai.ljung_box(x, lags=6, **SKIP).statistic == pytest.approx(n * (n + 2) * sum(terms))


def test_pattern_errors_of_a_series_longer_than_the_stored_opening():
    rng = np.random.default_rng(4)
    x = ai.Arma([0.9]).simulate(20_000, 300, seed=5)
    x[rng.random(x.shape) < 0.3] = np.nan
    spread = np.std(ai.three_patterns(x, max_p=1, max_q=0, **SKIP).theta.at(p=1, q=0))
    error = ai.pattern_errors(ai.acf(x[0], max_lag=5, **SKIP), p=1, q=0).theta
    assert error == pytest.approx(spread, rel=0.12)


def test_streams_panels_and_pickles_agree_with_the_series(paths):
    x = paths(AR)[0]
    whole = ai.acf(x, max_lag=8, **SKIP)
    stream = ai.AcfAccumulator(8, missing="skip")
    for chunk in np.array_split(np.append([np.nan] * 15, x), 40):
        stream = pickle.loads(pickle.dumps(stream.update(chunk)))
    panel = ai.acf([x, AR.simulate(N, seed=1)], max_lag=8, **SKIP)
    wanted = ai.theta_test(whole, p=1, q=0).statistic
    for other in (stream.acf(), pickle.loads(pickle.dumps(whole))):
        assert_allclose(other.band(), whole.band())
        assert ai.theta_test(other, p=1, q=0).statistic == pytest.approx(wanted)
    assert ai.theta_test(panel, p=1, q=0).statistic[0] == pytest.approx(wanted)
    assert_allclose(panel.band()[1, 1:], 1.959964 / np.sqrt(N), rtol=1e-6)


def test_what_is_printed_uses_the_band_of_the_gaps(paths):
    x = paths(WHITE)[0]
    rho, seasonal = ai.acf(x, **SKIP), ai.seasonal_pacf(x, period=4, **SKIP)
    assert str(rho).count("*") == outside(rho)[1:].sum() + 1
    assert f"{seasonal.pacf.band().max():.3g}" in str(seasonal)
    with pytest.raises(ValueError, match="across gaps has no band"):
        ai.iacf(x, max_lag=5, p=5, **SKIP).band()


def test_a_stream_stored_in_format_1_still_allows_for_its_gaps(rng):
    x = np.where(rng.random(2000) < 0.3, np.nan, AR.simulate(2000, seed=1))
    sums = ai.AcfAccumulator(8, missing="skip").update(x).__getstate__()["sums"]
    del sums["early_gaps"]
    stream, whole = ai.AcfAccumulator(), ai.acf(x, max_lag=8, **SKIP)
    stream.__setstate__({"format": 1, "skip": True, "sums": sums})
    assert_allclose(stream.acf().band(), whole.band())
    errors = [ai.pattern_errors(rho, p=1, q=0).theta for rho in (stream.acf(), whole)]
    assert errors[0] == pytest.approx(errors[1], rel=0.1)
