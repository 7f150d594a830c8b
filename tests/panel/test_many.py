"""Many series in one call."""

import pickle
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai

PANEL = ai.Arma([0.6], [0.3], [0.5], period=12, mean=10).simulate(96, size=5, seed=1)
IDS = ["e", "007", "c", "b", "a"]
MONTHS = pd.date_range("2010-01-31", periods=96, freq="ME")
KINDS = {
    pd.DataFrame: lambda frame: frame,
    pl.DataFrame: pl.from_pandas,
    pa.Table: lambda frame: pa.Table.from_pandas(frame, preserve_index=False),
}


def long_frame(times=MONTHS):
    return pd.concat(
        [
            pd.DataFrame({"unique_id": name, "ds": times, "y": x})
            for name, x in zip(IDS, PANEL, strict=True)
        ],
        ignore_index=True,
    )


def as_pandas(frame):
    return frame if isinstance(frame, pd.DataFrame) else frame.to_pandas()


def assert_each_alone(many, members, **options):
    forecasts, table = many.forecast(6), many.to_pandas()
    for i, x in enumerate(members):
        alone = ai.identify(x, **options)
        assert (tuple(many.orders[i]), tuple(many.seasonal_orders[i]), many.constants[i]) == (
            alone.order,
            alone.seasonal_order,
            alone.constant,
        )
        assert many[i].candidates == alone.candidates
        assert table["score"][i] == pytest.approx(alone.fit.bic)
        assert_allclose(
            [forecasts.mean[i], forecasts.upper[i]],
            [alone.forecast(6).mean, alone.forecast(6).upper],
        )


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_an_array(dtype):
    panel = PANEL.astype(dtype)
    many = ai.identify_many(panel, period=12)
    panel[:] = 0  # the result must not depend on the caller's array any more
    assert_each_alone(many, PANEL.astype(dtype), period=12)


def test_series_of_different_lengths():
    members = [PANEL[0], PANEL[1, :20].tolist(), pd.Series([np.nan, *PANEL[2, :50], np.nan])]
    assert_each_alone(ai.identify_many(members), members)
    assert ai.identify_many(dict(zip("xyz", members, strict=True))).ids.tolist() == ["x", "y", "z"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_shuffled_long_frame(kind):
    many = ai.identify_many(KINDS[kind](long_frame().sample(frac=1, random_state=1)))
    assert_each_alone(many, [PANEL[IDS.index(name)] for name in many.ids], period=12)
    table, ahead = many.to_frame(), many.forecast(2).to_frame()
    assert type(table) is type(ahead) is kind
    assert sorted(as_pandas(table)["unique_id"]) == sorted(IDS)
    assert (
        as_pandas(ahead)["ds"].tolist() == pd.to_datetime(["2018-01-31", "2018-02-28"] * 5).tolist()
    )


@pytest.mark.parametrize("kind", KINDS)
def test_a_wide_frame(kind):
    wide = pd.DataFrame({"when": MONTHS, "label": "text", **dict(zip(IDS, PANEL, strict=True))})[
        ::-1
    ]
    many = ai.identify_many(KINDS[kind](wide), time="when")
    assert many.status.tolist() == ["failed"] + ["ok"] * 5 and "text" in many.reasons["label"]
    assert_array_equal(many.orders[1:], ai.identify_many(PANEL, period=12).orders)
    assert type(many.to_frame()) is kind


def test_a_wide_pandas_frame_with_a_date_index():
    assert_each_alone(ai.identify_many(pd.DataFrame(PANEL.T, MONTHS)), PANEL, period=12)


@pytest.mark.parametrize("ids", [pd.Categorical(IDS, [*IDS, "unused"]), [5, 4, 3, 2, 1]])
@pytest.mark.parametrize("kind", KINDS)
def test_named_columns_and_other_ids(ids, kind):
    frame = pd.DataFrame(
        {"shop": pd.Series(ids).repeat(96), "t": np.tile(np.arange(96), 5), "sales": PANEL.ravel()}
    )
    many = ai.identify_many(KINDS[kind](frame), id="shop", time="t", value="sales")
    assert_each_alone(many, PANEL)
    assert as_pandas(many.forecast(1).to_frame())[["shop", "t"]].to_numpy().tolist() == [
        [name, 96] for name in ids
    ]
    with pytest.raises(ValueError, match="value='y' is not a column"):
        ai.identify_many(KINDS[kind](frame), id="shop")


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


def test_bad_series_fail_alone():
    members = [
        PANEL[0],
        [],
        [1.0, np.inf, 2, 3],
        ["a", "b"],
        [1, np.nan, 3, 4, 5],
        [np.nan] * 9,
        PANEL[1] * 1e300,
        PANEL[2],
    ]
    many = ai.identify_many(members)
    assert many.status.tolist() == ["ok", *["failed"] * 6, "ok"]
    for i, cause in enumerate(
        ["empty", "infinite", "text", "position 1", "all missing", "rescale"], 1
    ):
        assert cause in many.reasons[i]
    assert (many.orders[1:7] == -1).all() and np.isnan(many.forecast(2).mean[1:7]).all()
    assert many[-1].order == ai.identify(PANEL[2]).order
    with pytest.raises(ValueError, match="Series 2 failed.*infinite"):
        many[2]


def test_faulty_timestamps_fail_their_series_alone():
    frame = long_frame()
    frame.loc[2 * 96 + 5, "ds"] = pd.NaT
    frame.loc[3 * 96 + 5, "ds"] = pd.Timestamp("2010-06-13")
    frame.loc[96 + 5, "ds"] = pd.Timestamp("2110-06-30")
    reasons = ai.identify_many(pd.concat([frame, frame.iloc[[3]].assign(y=0.0)])).reasons
    assert set(reasons) == {"e", "007", "c", "b"}
    assert "2010-04-30 occurs twice" in reasons["e"]
    assert "2110-06-30 lies" in reasons["007"]
    assert "no timestamp" in reasons["c"]
    assert "2010-06-13 is not evenly spaced" in reasons["b"]


def test_an_absent_date_is_a_gap_but_a_blank_value_must_be_skipped_by_choice():
    frame = long_frame().drop(96 + 10)
    frame.loc[3, "y"] = np.nan
    with pytest.warns(ai.ArmaidWarning, match="'007'.*between 2010-10-31 and 2010-12-31"):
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


@pytest.mark.parametrize("data", [[], np.zeros((0, 9)), long_frame()[:0]])
def test_no_series_at_all(data):
    many = ai.identify_many(data)
    assert many.orders.shape == (0, 3) and many.forecast(2).mean.shape == (0, 2)


def test_threads_change_nothing():
    panel = ai.Arma([0.5], [0.4]).simulate(80, size=200, seed=2)
    pd.testing.assert_frame_equal(
        *(ai.identify_many(panel, threads=t).to_pandas() for t in (1, 4)), check_exact=True
    )


@pytest.mark.parametrize("terminal", [False, True])
def test_progress_shows_only_at_a_terminal(terminal, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setattr("armaid._panel.progress._PATIENCE", 0)
    ai.identify_many(np.tile(PANEL, (400, 1)), threads=1)
    assert ("/2,000" in capsys.readouterr().err) == terminal


def test_a_fit_that_did_not_converge_is_marked():
    many = ai.identify_many([PANEL[0], np.sin(0.7 * np.arange(200)), [1.0]])
    assert many.converged.tolist() == many.to_pandas()["converged"].tolist() == [True, False, False]
    assert str(many).count("did not converge") == 1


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
