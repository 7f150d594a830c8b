"""Tables and tests take dated series: in any row order, with absent dates, and in parts."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal, assert_equal

import armaid as ai
from calls import CALLS, SOURCE_CALLS, leaves
from oracles import plain_acf

X = ai.example()
MONTHLY = pd.Series(X, pd.date_range("2001-01-01", periods=len(X), freq="MS"))
BLANK = MONTHLY.mask(np.isin(np.arange(len(X)), [40, 41, 42, 90]))
SKIPPING = [*SOURCE_CALLS, "seasonal_pacf", "ljung_box", "prefilter", "difference", "ccf"]
CLOSING = ["eacf", "scan", "minic", "subsets", "adf", "kpss", "overfit"]
CLOSING += ["box_cox", "periodogram", "overdifferencing"]


@pytest.mark.parametrize("name", [*SKIPPING, *CLOSING, "AcfAccumulator"])
def test_rows_are_put_in_time_order(name):
    shuffled = MONTHLY.sample(frac=1, random_state=1)
    assert_equal(leaves(CALLS[name](shuffled)), leaves(CALLS[name](X)))


@pytest.mark.filterwarnings("ignore:The ACF of source is not positive")
@pytest.mark.parametrize("name", SKIPPING)
def test_absent_dates_are_gaps(name, monkeypatch):
    with pytest.warns(ai.ArmaidWarning, match="kept as gaps"):
        found = CALLS[name](BLANK.dropna())
    for module in ("source", "filter", "ccf"):
        monkeypatch.setattr(f"armaid._correlation.{module}.skips", lambda missing: True)
    assert_equal(leaves(found), leaves(CALLS[name](BLANK.to_numpy())))


@pytest.mark.parametrize("name", CLOSING)
def test_gaps_that_cannot_be_skipped_are_closed(name):
    with pytest.warns(ai.ArmaidWarning, match="they are closed"):
        found = CALLS[name](BLANK.dropna())
    assert_equal(leaves(found), leaves(CALLS[name](BLANK.dropna().to_numpy())))


def test_dates_bring_the_period():
    assert ai.seasonal_pacf(MONTHLY).period == ai.overdifferencing(MONTHLY, d=0, D=1).lag == 12
    assert_array_equal(ai.difference(MONTHLY[::-1], d=0, D=1), X[12:] - X[:-12])


def test_a_box_cox_transform_keeps_the_order_of_the_rows():
    power = ai.box_cox(X + 1)
    assert_array_equal(power.transform(MONTHLY[::-1] + 1), power.transform(X + 1)[::-1])


def test_the_ccf_matches_by_date():
    y, x = MONTHLY[10:], MONTHLY[:150] ** 2
    wanted = ai.ccf(X[10:150], X[10:150] ** 2)
    frame = pl.DataFrame({"ds": x.index.to_numpy(), "lead": x.to_numpy()})
    for lead in (x[::-1], frame):
        assert_array_equal(ai.ccf(y, lead), wanted)
    assert ai.ccf(y, pd.DataFrame({"a": x, "b": -x})).names == ("a", "b")
    with pytest.warns(ai.ArmaidWarning, match="x lacks some of the dates"):
        assert_array_equal(ai.ccf(MONTHLY, BLANK.dropna()), ai.ccf(X, BLANK, missing="skip"))
    with pytest.raises(ValueError, match="no date in common"):
        ai.ccf(MONTHLY[:80], MONTHLY[80:])


def test_an_undated_series_follows_the_rows_of_the_other():
    assert_array_equal(ai.ccf(MONTHLY[::-1], X[::-1] ** 2), ai.ccf(X, X**2))
    assert_array_equal(ai.ccf(X[::-1] ** 2, MONTHLY[::-1]), ai.ccf(X**2, X))


def parts_of(series, size):
    return [series.iloc[first : first + size] for first in range(0, len(series), size)]


def updated(parts):
    stream = ai.AcfAccumulator(5)
    for part in parts:
        stream = pickle.loads(pickle.dumps(stream.update(part)))
    return stream


def merged(parts):
    stream = ai.AcfAccumulator(5)
    for part in parts:
        stream.merge(ai.AcfAccumulator(5).update(part))
    return stream


@pytest.mark.parametrize("joined", [updated, merged])
@pytest.mark.parametrize("step", [1, -1])
def test_a_stream_of_dated_chunks(joined, step):
    holidays = pd.offsets.CustomBusinessDay(holidays=["2024-03-29", "2024-07-04"])
    for freq in ("MS", "B", holidays):
        dated = pd.Series(X, pd.date_range("2024-01-01", periods=len(X), freq=freq))
        if freq is not holidays or (joined, step) == (updated, 1):
            assert_allclose(joined(parts_of(dated[::step], 20)).acf(), ai.acf(X, max_lag=5))
    with pytest.warns(ai.ArmaidWarning, match="kept as gaps"):
        found = joined(parts_of(BLANK.dropna()[::step], 20)).acf()
    assert_allclose(found, ai.acf(BLANK, max_lag=5, missing="skip"))


def test_a_stream_of_single_dates():
    assert_allclose(updated(parts_of(MONTHLY[:30], 1)).acf(), ai.acf(X[:30], max_lag=5))


def test_chunks_that_overlap_warn():
    with pytest.warns(ai.ArmaidWarning, match="2002-09-01 overlaps"):
        assert updated([MONTHLY[:30], MONTHLY[20:50]]).n == 60


def test_dates_that_leave_a_lag_without_a_pair_give_only_the_order():
    months = [*range(8), *range(17, 25)]  # no two are 8 or 9 apart
    with pytest.warns(ai.ArmaidWarning) as caught:
        found = ai.acf(MONTHLY.iloc[months], max_lag=9)
    assert "so they are closed" in str(caught[-1].message)
    assert_allclose(found.values, plain_acf(X[months], 9), atol=1e-12)
