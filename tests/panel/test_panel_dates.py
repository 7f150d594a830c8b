"""The dates of a panel: calendars, faulty and absent times, and those of its forecasts."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from panels import KINDS, MONTHS, PANEL, as_pandas, assert_each_alone, long_frame


def test_a_wide_pandas_frame_with_a_date_index():
    assert_each_alone(ai.identify_many(pd.DataFrame(PANEL.T, MONTHS)), PANEL, period=12)


@pytest.mark.parametrize("freq", ["h", "D", "B", "W", "MS", "QE", "YS"])
@pytest.mark.parametrize("zone", [None, "America/New_York"])
@pytest.mark.parametrize("kind", KINDS)
def test_forecasts_carry_the_calendar_on(freq, zone, kind):
    times = pd.date_range(
        "1921-03-10" if freq == "YS" else "2005-03-30", periods=104, freq=freq, tz=zone
    )
    many = ai.identify_many(KINDS[kind](long_frame(times[:96])), max_p=0, max_q=0)
    assert not many.reasons
    assert as_pandas(many.forecast(8).to_frame())["ds"][:8].tolist() == times[96:].tolist()


def test_faulty_timestamps_fail_their_series_alone():
    frame = long_frame()
    frame.loc[2 * 96 + 5, "ds"] = pd.NaT
    frame.loc[3 * 96 + 5, "ds"] = pd.Timestamp("2010-06-13")
    frame.loc[96 + 5, "ds"] = pd.Timestamp("2110-06-30")
    with pytest.warns(ai.ArmaidWarning, match="4 of the series"):
        reasons = ai.identify_many(pd.concat([frame, frame.iloc[[3]].assign(y=0.0)])).reasons
    assert set(reasons) == {"e", "007", "c", "b"}
    assert "2010-04-30 occurs twice" in reasons["e"]
    assert "2110-06-30 lies" in reasons["007"]
    assert "no timestamp" in reasons["c"]
    assert "2010-06-13 is not evenly spaced" in reasons["b"]


def test_an_absent_date_is_a_gap_but_a_blank_value_must_be_skipped_by_choice():
    frame = long_frame().drop(96 + 10)
    frame.loc[3, "y"] = np.nan
    with (
        pytest.warns(ai.ArmaidWarning, match="no model"),
        pytest.warns(ai.ArmaidWarning, match="'007'.*between 2010-10-31 and 2010-12-31"),
    ):
        many = ai.identify_many(frame)
    assert list(many.reasons) == ["e"] and "(NaN) at 2010-04-30" in many.reasons["e"]
    assert_array_equal(many[1].fit.series, np.where(np.arange(96) == 10, np.nan, PANEL[1]))
    assert not ai.identify_many(frame, missing="skip").reasons


def test_forecasts_start_after_the_last_observed_value():
    frame = long_frame()
    frame.loc[94:95, "y"] = np.nan
    assert (
        ai.identify_many(frame).forecast(1).times[:2, 0].tolist()
        == pd.to_datetime(["2017-11-30", "2018-01-31"]).tolist()
    )


def test_series_on_different_calendars():
    freqs = {"a": "h", "b": "B", "c": "W-FRI", "d": "BME", "e": "QS"}
    times = {name: pd.date_range("2001-02-03", periods=99, freq=f) for name, f in freqs.items()}
    frame = pd.concat(
        pd.DataFrame({"unique_id": name, "ds": times[name][:96], "y": x})
        for name, x in zip(freqs, PANEL, strict=True)
    )
    many = ai.identify_many(frame.sample(frac=1, random_state=1))
    for i, name in enumerate(many.ids):
        assert many[i].candidates == ai.identify(frame[frame.unique_id == name]).candidates
        assert many.forecast(3).times[i].tolist() == times[name][96:].tolist()


def test_a_dict_may_mix_kinds_of_time():
    periods = pd.period_range("2010-01", periods=97, freq="M")
    members = {
        "a": pd.Series(PANEL[0], MONTHS),
        "b": pd.Series(PANEL[1], periods[:96]),
        "c": PANEL[2],
    }
    ahead = ai.identify_many(members).forecast(1)
    assert ahead.to_frame()["ds"].tolist() == [pd.Timestamp("2018-01-31"), periods[96], 1]
    assert ahead.to_dict()["times"] == [["2018-01-31"], ["2018-01-01"], [1]]


def test_an_index_of_ids_and_dates():
    frame = long_frame().rename(columns={"unique_id": "shop", "ds": "month", "y": "sales"})
    frame = frame.assign(town="x", cost=-frame["sales"]).set_index(["town", "shop", "month"])
    with pytest.warns(ai.ArmaidWarning, match="not used.*cost"):
        one = ai.identify_many(frame.droplevel("town"), value="sales")
    assert_each_alone(one, PANEL, period=12)
    assert list(one.forecast(1).to_frame())[:2] == ["shop", "month"]
    assert ai.identify_many(frame["sales"]).ids[1] == ("x", "007")
    assert ai.identify_many(frame.droplevel("town")).ids[[0, 5]].tolist() == [
        ("e", "sales"),
        ("e", "cost"),
    ]


def test_dated_results_of_format_1():
    """Release 0.1.0 wrote these, from two series on the first 30 of the times below."""
    stored = pickle.loads(
        (Path(__file__).parents[1] / "stored" / "dated_panels_1.bin").read_bytes()
    )
    for (freq, zone), (many, ahead) in stored.items():
        times = pd.date_range("2021-03-01", periods=33, freq=freq, tz=zone)
        for forecasts in (ahead, many.forecast(3)):
            assert list(forecasts.to_frame()["ds"]) == list(times[30:]) * 2
        assert_allclose(many.forecast(3).mean, ahead.mean)
        assert list(many[1].fit.times) == list(times[:30])
