"""`fit_many`, beside `fit` and statsmodels, and over the windows of a signal."""

import pickle
import tracemalloc

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal
from statsmodels.tsa.arima.model import ARIMA

import armaid as ai

PANEL = ai.Arma([1.2, -0.5], [0.4], mean=30).simulate(200, size=8, seed=1)
PRICE = np.random.default_rng(1).normal(size=200)
GAPPED = np.where(np.arange(200) % 17 == 5, np.nan, PANEL)


@pytest.mark.parametrize(
    ("data", "order", "options"),
    [
        (PANEL, (2, 0, 1), {}),
        (PANEL, (0, 0, 0), {"constant": False}),
        (PANEL, (1, 0, 1), {"transform": "log"}),
        (PANEL.cumsum(axis=1), (2, 1, 1), {"constant": True}),
        (PANEL, (2, 0, 0), {"seasonal_order": (0, 1, 1, 4), "constant": True}),
        (PANEL + PRICE, (2, 0, 1), {"exog": PRICE}),
        (GAPPED, (2, 0, 1), {"missing": "skip"}),
        (PANEL, (4, 0, 4), {"exhaustive": True}),
    ],
)
def test_each_series_gets_what_fit_gives(data, order, options):
    many = ai.fit_many(data, order, criterion="aic", **options)
    frame = many.to_pandas()
    options.pop("exhaustive", None)
    for series, x in enumerate(data):
        wanted, found = ai.fit(x, order, **options), many.fit(series)
        assert found.loglik == pytest.approx(wanted.loglik, abs=1e-4)
        assert found.coefficients == pytest.approx(wanted.coefficients, abs=2e-3)
        assert found.se == pytest.approx(wanted.se, rel=0.02, nan_ok=True)
        assert frame["score"][series] == pytest.approx(wanted.aic, abs=1e-3)


def test_the_likelihood_is_that_of_statsmodels():
    found = ai.fit_many(PANEL[:2], (2, 0, 1)).to_pandas(coefficients=True)
    for x, (_, row) in zip(PANEL, found.iterrows(), strict=False):
        peer = ARIMA(x, order=(2, 0, 1)).fit()
        assert row["loglik"] == pytest.approx(peer.llf, abs=1e-3)
        assert row[["mean", "ar1", "ar2", "ma1", "sigma2"]].tolist() == pytest.approx(
            peer.params, abs=5e-3
        )


@pytest.mark.parametrize("order", [(1, 0, 1), (2, 0, 1), (2, 0, 2)])
def test_an_order_that_is_too_small_still_reaches_its_maximum(order):
    two_peaks = ai.Arma([1.5, -0.8]) + ai.Arma([-1.2, -0.9], sigma2=2)
    panel = two_peaks.simulate(300, size=40, seed=2)
    found = ai.fit_many(panel, order).to_pandas()["loglik"]
    assert_allclose(found, [ai.fit(x, order).loglik for x in panel], atol=0.01)


def test_a_bad_series_fails_alone_and_a_given_order_claims_no_search():
    with pytest.warns(ai.ArmaidWarning, match="3 of the series have no model"):
        many = ai.fit_many({"a": PANEL[0], "b": [1, 2], "c": GAPPED[0], "d": [3] * 9}, (1, 0, 1))
    assert list(many.status) == ["ok", "failed", "failed", "failed"]
    assert many[0].order == (1, 0, 1) and "The order was given" in str(many[0])
    with pytest.warns(ai.ArmaidWarning, match="says nothing of other orders"):
        many[0].plausible()
    with pytest.raises(ValueError, match="Series 'b' failed: .*too short"):
        many.fit("b")
    with pytest.raises(ValueError, match="leaves out some lags"):
        ai.fit_many(PANEL, ([2], 0, 0))


SIGNAL = ai.Arma([1.2, -0.5]).simulate(1000, seed=3)
VIEWS = {
    "doubles": SIGNAL,
    "floats": SIGNAL.astype(np.float32),
    "samples": (1000 * SIGNAL).astype(np.int16),
    "channel": np.c_[SIGNAL, -SIGNAL][:, 0],
    "reversed": SIGNAL[::-1],
    "blank end": np.r_[SIGNAL[:-3], [np.nan] * 3],
}


@pytest.mark.parametrize("hop", [1, 30, 100, 150, -30])
@pytest.mark.parametrize("view", VIEWS)
def test_windows_give_what_their_copies_do(view, hop):
    windows = sliding_window_view(VIEWS[view], 100)[::hop][-12:]
    many, copied = (ai.fit_many(each, (2, 0, 0)) for each in (windows, windows.copy()))
    many = pickle.loads(pickle.dumps(many))
    assert many.to_pandas(coefficients=True).equals(copied.to_pandas(coefficients=True))
    assert_array_equal(many.fit(5).series, copied.fit(5).series)
    new = np.ones((len(windows), 2))
    for change in (
        lambda each: each,
        lambda each: each.update(new),
        lambda each: each.select([4, 2]),
        lambda each: each.merge(each.select([1]), replace=True),
    ):
        assert_array_equal(change(many).forecast(2).upper, change(copied).forecast(2).upper)


@pytest.mark.parametrize(
    "call", [ai.identify_many, lambda x: ai.forecast_many(x, 2), lambda x: ai.backtest(x, 2)]
)
def test_every_panel_function_takes_windows(call):
    windows = sliding_window_view(SIGNAL, 100)[::70]
    assert call(windows).to_frame().equals(call(windows.copy()).to_frame())


def test_modes_over_time_without_a_copy_of_the_windows():
    fs, radius = 1000, 0.98
    noise = np.random.default_rng(1).standard_normal((2, 20_000))
    x = np.concatenate(
        [
            signal.lfilter([1], [1, -2 * radius * np.cos(2 * np.pi * hertz / fs), radius**2], part)
            for hertz, part in zip((50, 80), noise, strict=True)
        ]
    )
    windows = sliding_window_view(x, 4000)[::20]
    tracemalloc.start()
    many = ai.fit_many(windows, (2, 0, 0))
    many.forecast(1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < windows.nbytes / 20 and len(pickle.dumps(many)) < 3 * x.nbytes
    x[:] = 0  # the result has its own copy of the signal
    first, last = (ai.factors(many.fit(id), fs=fs).ar[0] for id in many.ids[[0, -1]])
    assert (first.frequency, last.frequency) == pytest.approx((50, 80), abs=1)
