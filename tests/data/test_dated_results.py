"""The dates of one series reach its fit, its forecasts, their print, JSON and plots."""

import datetime as dt
import json
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai

TIMES = pd.date_range("2015-01-01", periods=100, freq="MS")
VALUES = 50 + np.arange(100) / 2 + 8 * np.sin(np.arange(100) * np.pi / 6)
WHOLE = pd.Series(VALUES + 0.3 * ai.Arma([0.5]).simulate(100, seed=1), TIMES)
Y = WHOLE[:96]


def airline(y, **options):
    return ai.fit(y, (1, 0, 0), seasonal_order=(0, 1, 1, 12), constant=True, **options)


@pytest.mark.parametrize(
    "times",
    [
        TIMES,
        TIMES.to_period(),
        TIMES.tz_localize("Asia/Kolkata"),
        pd.Index(TIMES.date),
        pd.Index(TIMES.strftime("%Y-%m-%d")),
        pd.date_range("2015-01-01", periods=100, freq="BME"),
        pd.Index(range(1901, 2001), name="year"),
    ],
    ids=["datetime", "period", "zoned", "date", "text", "business", "years"],
)
def test_times_come_back_as_they_were_given(times):
    f = airline(Y.set_axis(times[:96])[::-1])
    forecast = pickle.loads(pickle.dumps(f)).forecast(4)
    assert list(f.times) == list(times[:96])
    assert list(forecast.times) == list(forecast.to_frame()["ds"]) == list(times[96:])
    assert_array_equal(forecast.mean, airline(Y.to_numpy()).forecast(4).mean)


@pytest.mark.parametrize("frame", [pl.DataFrame, pa.table])
def test_a_frame_comes_back_in_its_library(frame):
    given = frame({"ds": list(Y.index.date), "y": Y.to_numpy()})
    ahead = ai.identify(given).forecast(1).to_frame()
    assert type(ahead) is type(given)
    assert pl.DataFrame(ahead)["ds"].to_list() == [dt.date(2023, 1, 1)]


def test_without_dates_there_are_steps():
    f = airline(Y.to_numpy())
    forecast = f.forecast(2)
    assert f.times is forecast.times is forecast.to_dict()["times"] is f.to_dict()["end"] is None
    assert list(forecast.to_frame()) == ["step", "mean", "se", "lower", "upper"]
    assert list(forecast.to_frame()["step"]) == [1, 2]


def test_dates_are_printed_and_in_json():
    best = ai.identify(Y[::-1])
    fit = json.loads(json.dumps(best.to_dict(), allow_nan=False))["fit"]
    assert (fit["start"], fit["end"]) == ("2015-01-01", "2022-12-01")
    assert best.forecast(2).to_dict()["times"] == ["2023-01-01", "2023-02-01"]
    assert str(best.forecast(2)).splitlines()[-1].startswith("2023-02-01")


@pytest.mark.parametrize("history", [Y[::-1], Y.to_numpy()], ids=["dated", "values"])
def test_a_forecast_is_drawn_after_its_history(history):
    past, ahead = airline(Y[::-1]).forecast(4).plot(history=history).lines
    assert_array_equal(past.get_xdata(), TIMES[:96])
    assert_array_equal(past.get_ydata(), Y)
    assert_array_equal(ahead.get_xdata(), TIMES[96:])


def test_the_series_and_the_residuals_are_drawn_at_their_dates():
    assert_array_equal(ai.identify(Y[::-1]).plot().axes[0].lines[0].get_xdata(), TIMES[:96])
    assert_array_equal(airline(Y[::-1]).plot().axes[0].lines[0].get_xdata(), TIMES[12:96])


def test_blanks_at_the_ends_are_trimmed_with_a_note():
    y = WHOLE.where(TIMES.isin(TIMES[3:96]))
    best = ai.identify(y)
    assert list(best.fit.times) == list(TIMES[3:96])
    assert best.forecast(1).times[0] == TIMES[96]
    assert "The last 4 values are blank" in best.notes[0] and "2023-01-01" in best.notes[0]
    assert str(best).count("are blank") == str(best.fit).count("are blank") == 1
    assert "position 96" in airline(y.to_numpy()).notes[0]


def test_an_absent_date_is_a_gap():
    with pytest.warns(ai.ArmaidWarning, match="missing between 2019-02-01 and 2019-04-01"):
        f = airline(Y.drop(TIMES[50]))
    assert f.loglik == airline(Y.mask(Y.index == TIMES[50]).to_numpy(), missing="skip").loglik


def test_update_moves_the_dates_on():
    f = airline(Y[:90])
    wanted = airline(Y[:90].to_numpy()).update(Y[90:].to_numpy()).forecast(2).mean
    for new in (Y[90:][::-1], Y[90:].to_numpy()):
        forecast = f.update(new).forecast(2)
        assert_array_equal(forecast.mean, wanted)
        assert list(forecast.times) == list(TIMES[96:98])


def test_update_checks_that_dated_values_follow_on():
    f = airline(Y)
    with pytest.raises(ValueError, match="2022-12-01 is not after.*start at 2023-01-01"):
        f.update(WHOLE[95:])
    with pytest.warns(ai.ArmaidWarning, match="lacks 2023-01-01"):
        later = f.update(WHOLE[97:])
    assert_array_equal(later.series[96:], [np.nan, *WHOLE[97:]])


@pytest.mark.parametrize("call", [airline, ai.identify])
def test_two_values_at_one_time_are_refused(call):
    with pytest.raises(ValueError, match="2015-06-01"):
        call(pd.concat([Y, Y[5:6] + 1]))


@pytest.mark.parametrize("start", ["2024-03-10", "2024-10-06"])
def test_a_daily_shape_and_its_regressor_follow_the_clock(start, rng):
    times = pd.date_range(start, periods=22 * 24, freq="h", tz="Europe/Berlin")
    price = pd.Series(rng.normal(size=len(times)), times)
    price = price.groupby(times.tz_localize(None)).transform("mean")  # one step for an hour twice
    load = 10.0 * (times.hour == 8) + 3 * price + 0.1 * rng.normal(size=len(times))
    f = ai.fit(load[:-48], (0, 0, 0), seasonal_order=(0, 1, 1, 24), exog=price)
    forecast = f.forecast(48, exog=price)
    assert list(forecast.times) == list(times[-48:])
    assert_allclose(forecast.mean, load[-48:], atol=0.5)
    assert_allclose(f.simulate(48, seed=1, exog=price), load[-48:], atol=0.7)
    later = f.update(load[-48:-6], exog=price)
    assert_allclose(later.forecast(6, exog=price).mean, load[-6:], atol=0.5)


def test_regressors_are_aligned_with_a_day_that_a_holiday_moved(rng):
    fridays = pd.date_range("2021-01-01", periods=60, freq="W-FRI")
    cause = pd.Series(rng.normal(size=60), fridays)
    moved = fridays.where(np.arange(60) != 20, fridays - pd.Timedelta(days=1))
    y = pd.Series(3 * cause.to_numpy() + rng.normal(size=60), moved)[5:55]
    f = ai.fit(y, (0, 0, 0), exog=cause)
    assert list(f.columns()["x1"]) == list(cause[5:55])


def test_held_regressors_keep_their_hours_across_a_change_of_the_clock(rng):
    hours = pd.date_range("2024-03-27", "2024-03-31 06:00", freq="h", tz="Europe/Berlin")
    price = pd.Series(rng.normal(size=len(hours)), hours)
    y = 90.0 * (hours.hour == 8) + 3 * price + 0.01 * rng.normal(size=len(hours))
    fit = ai.fit(y.mask(hours >= hours[-9]), (0, 0, 0), seasonal_order=(0, 1, 0, 24), exog=price)
    assert_allclose(fit.forecast(9).mean, y[-9:], atol=0.1)
