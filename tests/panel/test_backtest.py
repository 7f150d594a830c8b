"""Rolling origins: against `forecast` on the cut series, and scores worked out by hand."""

import json
import re

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai

X = 50 + ai.Arma([0.6], seasonal_ar=[0.6], period=4).simulate(80, seed=1)
QUARTERS = pd.date_range("2000-01-01", periods=80, freq="QS")
Y = pd.Series(X, QUARTERS)


def test_windows_and_scores():
    found = ai.backtest(Y[::-1], 6, windows=3, level=0.8)
    assert found.origins.tolist() == [62, 68, 74]
    rows = []
    for origin in found.origins:
        ahead, actual = ai.forecast(Y[:origin], 6, level=0.8), X[origin : origin + 6]
        scale = np.abs(X[4:origin] - X[: origin - 4]).mean()
        naive = np.resize(X[origin - 4 : origin], 6)
        miss = np.maximum(0, np.maximum(ahead.lower - actual, actual - ahead.upper))
        errors = [abs(actual - ahead.mean), abs(actual - naive), (miss == 0) * scale]
        rows.append(np.array([*errors, ahead.upper - ahead.lower + 10 * miss]) / scale)
    assert_allclose(list(found.by_horizon.values()), np.mean(rows, axis=0))
    scores = found.mase, found.naive_mase, found.coverage, found.msis
    assert_allclose(scores, np.mean(rows, axis=(0, 2)))
    assert json.loads(json.dumps(found.to_dict()))["mase"] == found.mase
    assert f"{found.mase:.3f}" in str(found) and len(found.plot().axes) == 2

    table = found.to_frame()
    assert list(table["ds"]) == list(QUARTERS[62:]) and table["cutoff"][6] == QUARTERS[67]
    assert_array_equal(table["actual"], X[62:])


@pytest.mark.parametrize("refit", [True, False])
@pytest.mark.parametrize("period", [None, 4])
def test_nothing_after_an_origin_reaches_its_forecast(refit, period, rng):
    gappy = np.where(np.arange(80) % 17 == 9, np.nan, X)
    before = ai.backtest(gappy, 5, windows=4, refit=refit, period=period)
    for window, origin in enumerate(before.origins):
        changed = gappy.copy()
        changed[origin:] = rng.normal(0, 1000, 80 - origin)
        after = ai.backtest(changed, 5, windows=4, refit=refit, period=period)
        for name in ("mean", "lower", "upper", "naive"):
            assert_array_equal(getattr(after, name)[window], getattr(before, name)[window])
        assert window == 3 or not np.allclose(after.mean[-1], before.mean[-1])


def test_choosing_once_still_sees_the_newer_values():
    walk = ai.Arma().simulate(200, seed=2).cumsum()
    once, again = (ai.backtest(walk, 1, windows=30, refit=refit) for refit in (False, True))
    assert_array_equal(once.mean[0], again.mean[0])
    assert not np.array_equal(once.mean, again.mean)
    assert_allclose(once.mean[:, 0], walk[-31:-1], atol=0.6)


def test_regressors_are_given_their_future(rng):
    price = rng.normal(size=80)
    y = X + 20 * price
    y[-3] = price[-3] = np.nan
    assert ai.backtest(y, 4, exog=price, period=4).mase < 0.15 * ai.backtest(y, 4, period=4).mase


@pytest.mark.parametrize("library", [pd, pl])
def test_a_panel_in_which_one_is_too_short(library):
    lengths = {"long": 80, "short": 9, "other": 60}
    frame = library.DataFrame(
        {
            "unique_id": np.repeat(list(lengths), list(lengths.values())),
            "ds": np.concatenate([QUARTERS[:n] for n in lengths.values()]),
            "y": np.concatenate([X[:n] for n in lengths.values()]),
        }
    )
    with pytest.warns(ai.ArmaidWarning, match="'short'"):
        found = ai.backtest(frame, 4, windows=2)
    alone = {id: ai.backtest(Y[: lengths[id]], 4, windows=2).mase for id in ("long", "other")}
    by_id = dict(zip(found.ids, found.by_series["mase"], strict=True))
    assert_allclose([by_id[id] for id in alone], list(alone.values()))
    assert found.mase == pytest.approx(np.mean(list(alone.values())))
    assert list(found.reasons) == ["short"]
    assert isinstance(found.to_frame(), library.DataFrame) and len(found.to_frame()) == 16


@pytest.mark.parametrize(
    "asked",
    [
        {"h": 12, "windows": 100},
        {"h": 12, "windows": 9, "step": 12},
        {"h": 90},
        {"h": 90, "windows": 99},
    ],
)
def test_too_much_is_refused_with_what_would_fit(asked):
    with pytest.raises(ValueError, match="too short") as refusal:
        ai.backtest(X, **asked)
    advice = {name: int(n) for name, n in re.findall(r"(\w+)=(\d+)", str(refusal.value))}
    assert advice and np.isfinite(ai.backtest(X, **asked | advice, refit=False).mase)


@pytest.mark.parametrize("refit", [True, False])
@pytest.mark.parametrize(
    "model",
    [
        {"order": (1, 0, 1)},
        {"order": ([2], 1, 0), "constant": True, "transform": "log"},
        {"order": (0, 1, 1), "seasonal_order": (0, 1, 1, 5)},
    ],
)
def test_a_given_order_is_fitted_at_each_origin(model, refit):
    y = ai.example("caffeine").copy()
    y[100] = np.nan
    price = np.random.default_rng(1).normal(size=len(y))
    found = ai.backtest(y, 4, windows=3, refit=refit, level=0.8, exog=price, **model)
    assert found.origins.tolist() == [166, 170, 174]
    for window, origin in enumerate(found.origins):
        size = origin if refit else 166
        fit = ai.fit(y[:size], exog=price[:size], missing="skip", **model)
        fit = fit.update(y[size:origin], exog=price[size:origin])
        ahead = fit.forecast(4, level=0.8, exog=price[origin : origin + 4])
        for name in ("mean", "lower", "upper"):
            np.testing.assert_allclose(getattr(found, name)[window], getattr(ahead, name))
    period = model.get("seasonal_order", [1])[-1]
    assert found.naive[0, 0] == y[166 - period]


def test_the_rmse_overall_by_step_and_by_series():
    panel = ai.Arma([0.5]).simulate(60, size=3, seed=1) * [[1], [10], [np.nan]]
    panel[0, -2] = np.nan
    with pytest.warns(ai.ArmaidWarning, match="1 of the series"):
        found = ai.backtest(panel, 3, order=(1, 0, 0))
    squares = (found.actual - found.mean)[:2] ** 2
    assert found.rmse == found.to_dict()["rmse"] == pytest.approx(np.nanmean(squares) ** 0.5)
    assert found.rmse_by_horizon == pytest.approx(np.nanmean(squares, (0, 1)) ** 0.5)
    assert found.rmse_by_series[:2] == pytest.approx(np.nanmean(squares, (1, 2)) ** 0.5)
    assert np.isnan(found.rmse_by_series[2]) and f"{found.rmse:.4g}" in str(found)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"seasonal_order": (0, 1, 1, 5)}, "need an order"),
        ({"order": (1, 0, 0), "bounds": (0, None)}, "cannot take bounds"),
        ({"order": (1, 0, 0), "transform": "log", "point": "mean"}, "with a transform"),
        ({"order": (60, 0, 60), "windows": 40}, "too short"),
    ],
)
def test_mistakes_with_an_order(options, cause):
    with pytest.raises(ValueError, match=cause):
        ai.backtest(ai.example("caffeine"), 2, **options)
