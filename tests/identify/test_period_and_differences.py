"""What `identify` settles before the order: the period, D and d."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.seasonal import STL

import armaid as ai
from oracles import expected, series_of
from seasonal import seasonal_series

NO_SEARCH = {"max_p": 0, "max_q": 0, "max_P": 0, "max_Q": 0}


def test_differencing_against_r():
    for case in expected("auto_arima")["cases"].values():
        best = ai.identify(series_of(case), period=case["period"], **NO_SEARCH)
        assert (best.order[1], best.seasonal_order[1]) == (
            case["order"][1],
            case["seasonal_order"][1],
        )
        if case["seasonal_strength"] is not None:
            assert best.evidence.seasonal_strength == pytest.approx(
                case["seasonal_strength"], abs=0.01
            )


@pytest.mark.parametrize("period", [4, 7, 12])
def test_seasonal_strength_against_statsmodels(period):
    x = seasonal_series(period, 150) + ai.Arma().simulate(150, seed=3).cumsum()
    parts = STL(x, period, seasonal=11, seasonal_deg=0).fit(inner_iter=2)
    wanted = 1 - parts.resid.var() / (parts.resid + parts.seasonal).var()
    assert ai.identify(x, period=period).evidence.seasonal_strength == pytest.approx(
        wanted, abs=0.015
    )


@pytest.mark.parametrize("d", [0, 1, 2])
def test_the_order_of_integration(d):
    panel = ai.Arma(ma=[0.3]).simulate(300, size=100, seed=d)
    for _ in range(d):
        panel = panel.cumsum(axis=1)
    assert (ai.identify_many(panel, period=1, **NO_SEARCH).orders[:, 1] == d).mean() >= 0.9


@pytest.mark.parametrize("period", [2, 4, 7, 12, 24, 52, 168])
def test_it_finds_a_period(period):
    x = seasonal_series(period, max(120, 8 * period))
    assert ai.identify(x, **NO_SEARCH).period == period
    assert ai.identify(x + 0.3 * np.arange(len(x)), **NO_SEARCH).period == period


@pytest.mark.parametrize("n", [40, 300])
def test_few_false_periods(n, rng):
    def polynomial():
        count = rng.integers(4)
        return np.atleast_1d(np.poly(rng.uniform(0.4, 0.9, count) * rng.choice([-1, 1], count)))[1:]

    for make in (
        lambda: rng.normal(size=n).cumsum(),
        lambda: ai.Arma(-polynomial(), polynomial()).simulate(n, seed=rng),
    ):
        assert np.mean([ai.identify(make(), **NO_SEARCH).period > 1 for _ in range(400)]) <= 0.05


@pytest.mark.parametrize(
    ("freq", "period"),
    [
        ("MS", 12),
        ("ME", 12),
        ("BME", 12),
        ("QS", 4),
        ("YS", 1),
        ("W", 52),
        ("D", 7),
        ("B", 5),
        ("h", 24),
        ("30min", 48),
    ],
)
@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_the_period_of_a_date_index(freq, period, zone):
    x = pd.Series(ai.example(), pd.date_range("2001-03-24", periods=178, freq=freq, tz=zone))
    best = ai.identify(x, **NO_SEARCH)
    assert (best.period, best.evidence.reasons["period"]) == (period, "the spacing of the dates")
    assert ai.identify(x, period=1).period == 1


def test_a_faulty_date_index_is_reported():
    x = pd.Series(ai.example(), pd.period_range("2001-01", periods=178, freq="M"))
    with pytest.warns(ai.ArmaidWarning, match="missing between 2001-03-01 and 2001-05-01"):
        ai.identify(x.drop(x.index[3]))


@pytest.mark.parametrize("period", [52, 168, 288])
def test_a_long_season_keeps_its_difference(period):
    steps = ai.Arma([0.5], seasonal_ma=[-0.6], period=period).simulate(10 * period, seed=2)
    best = ai.identify(steps.reshape(10, period).cumsum(axis=0).ravel(), period=period)
    assert (best.order, best.seasonal_order) == ((1, 0, 0), (0, 1, 1, period))


@pytest.mark.parametrize(
    ("given", "meant"), [(5.0, 5), (np.float32(5), 5), (np.float64(5), 5), (5.5, (5.5,))]
)
def test_a_period_may_be_a_float(given, meant):
    x = ai.example("caffeine")
    assert str(ai.identify(x, period=given)) == str(ai.identify(x, period=meant))
    assert str(ai.identify_many([x], period=given)) == str(ai.identify_many([x], period=meant))
