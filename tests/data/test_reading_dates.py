"""Dated series: their order, their calendars, and the times that results give back."""

import json
import pickle
import zlib

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.tseries.holiday import USFederalHolidayCalendar

import armaid as ai
from armaid._data.series import read_series
from calendars import CALENDARS, PANELS, SINGLES, listed, spellings

H = 14
SMALL = {"max_p": 1, "max_q": 1, "max_P": 1, "max_Q": 0, "threads": 1}
ORDERS = [lambda y: y, lambda y: y[::-1], lambda y: y.sample(frac=1, random_state=1)]
HOURS = pd.date_range("2023-01-01", periods=2000, freq="h")


def noise(n, seed=0):
    return 20 + np.random.default_rng(seed).standard_normal(n)


def drawn(name, least):
    """A seeded stretch of the calendar, and the generator that drew it."""
    random = np.random.default_rng(zlib.crc32(name.encode()))
    start = pd.Timestamp("1880" if "year" in name else "2015")
    start += pd.Timedelta(days=int(random.integers(2000)))
    return CALENDARS[name][0](start, int(random.integers(least, least + 30)) + H), random


@pytest.mark.parametrize("name", CALENDARS)
def test_every_container_and_order_gives_the_same_model_and_dates(name):
    times, random = drawn(name, 80)
    x = ai.Arma([0.6], mean=20).simulate(len(times) - H, seed=random)
    first = ai.identify(pd.Series(x, times[:-H]), **SMALL)
    if (period := CALENDARS[name][1]) is not None:
        assert read_series(pd.Series(x, times[:-H])).axis.period == period
    assert_array_equal(first.fit.series, x)
    wanted, indexes = first.forecast(H).mean, list(spellings(times).values())
    for container in random.permutation([*SINGLES, *PANELS]):
        index = indexes[random.integers(len(indexes))]
        y = ORDERS[random.integers(3)](pd.Series(x, index[:-H]))
        if container in SINGLES:
            found = ai.identify(SINGLES[container](y), **SMALL)
            assert listed(found.fit.times) == list(index[:-H]), container
        else:
            found = ai.identify_many(PANELS[container](y), **SMALL)
        frame = pickle.loads(pickle.dumps(found)).forecast(H).to_frame()
        assert listed(frame["ds"]) == list(index[-H:]), container
        assert_allclose(listed(frame["mean"]), wanted, rtol=1e-12, err_msg=container)


@pytest.mark.parametrize(
    "name", sorted({*CALENDARS} - {"every other business day", "4-4-5 months"})
)
def test_absent_dates_are_gaps_on_every_calendar(name):
    times, random = drawn(name, 160)
    x = noise(len(times) - H)
    x[random.choice(np.arange(1, len(x) - 1), 12, replace=False)] = np.nan
    with pytest.warns(ai.ArmaidWarning, match=r"\(12 in all\); they are kept as gaps"):
        found = ai.fit(pd.Series(x, times[:-H]).dropna(), (1, 0, 0))
    assert_array_equal(found.series, x)
    assert list(found.times) + list(found.forecast(H).times) == list(times)


@pytest.mark.parametrize("freq", ["Y-JUN", "Q-MAR", "M", "2M", "W-TUE", "D", "6h", "min", "ms"])
def test_periods_come_back_as_periods(freq):
    periods = pd.period_range("2001-03-04", periods=63, freq=freq)
    y = pd.Series(noise(60), periods[:60])[::-1]
    assert ai.fit(y, (1, 0, 0)).forecast(3).times.equals(periods[60:])
    assert list(ai.identify_many({"a": y}, **SMALL).forecast(3).times[0]) == list(periods[60:])


@pytest.mark.parametrize(
    "index",
    [
        pd.Index(np.arange(1871, 1934)),
        pd.Index(5 * np.arange(63), name="time"),
        pd.to_timedelta(np.arange(63), "h"),
        pd.date_range("2020", periods=63, freq="500ns"),
        pd.date_range("2020", periods=63, freq="MS").strftime("%Y%m").astype("int64"),
        pd.date_range("2020", periods=63, freq="MS").strftime("%Y-%m"),
        pd.date_range("2020", periods=63, freq="W-MON").strftime("%G-W%V"),
        pd.date_range("2020", periods=63, freq="h").strftime("%Y-%m-%dT%H:%M+05:30"),
        pd.period_range("2020", periods=63, freq="Q").astype(str),
    ],
    ids=lambda index: str(index[1]),
)
def test_other_kinds_of_time(index):
    found = ai.fit(pd.Series(noise(60), list(index[:60]))[::-1].rename_axis(index.name), (1, 0, 0))
    assert_array_equal(found.series, noise(60))
    assert list(found.forecast(3).times) == list(index[60:])


def test_labels_of_rows_are_not_times():
    y = pd.Series(noise(60)).sample(frac=0.8, random_state=1)
    found = ai.fit(y, (1, 0, 0))
    assert found.times is None
    assert_array_equal(found.series, y)


@pytest.mark.parametrize(
    "freq",
    [
        pd.offsets.CustomBusinessDay(calendar=USFederalHolidayCalendar()),
        pd.offsets.CustomBusinessMonthBegin(calendar=USFederalHolidayCalendar()),
        pd.offsets.CustomBusinessHour(holidays=["2023-11-23", "2023-12-01"]),
        pd.offsets.FY5253Quarter(),
    ],
    ids=lambda freq: type(freq).__name__,
)
def test_the_freq_of_an_index_is_believed(freq):
    times = pd.date_range("2023-11-15", periods=100, freq=freq)
    y = pd.Series(noise(100), times)
    assert list(ai.fit(y[:60][::-1], (1, 0, 0)).forecast(40).times) == list(times[60:])
    assert list(ai.fit(y[:60], (1, 0, 0)).update(y[60:]).times) == list(times)


def test_a_day_that_a_holiday_moved_keeps_its_place():
    fridays = pd.date_range("2023-01-06", periods=62, freq="W-FRI")
    times = fridays.where(fridays != "2023-04-07", pd.Timestamp("2023-04-06"))
    found = ai.fit(pd.Series(noise(60), times[:60]), (1, 0, 0))
    assert list(found.times) + list(found.forecast(2).times) == list(times)


@pytest.mark.parametrize(
    ("freq", "periods"),
    [("h", (24, 168, 8766)), ("D", (7, 365.25)), ("W", (365.25 / 7,)), ("B", (5, 365.25 * 5 / 7))],
)
def test_the_periods_that_dates_propose(freq, periods):
    y = pd.Series(noise(50), pd.date_range("2020", periods=50, freq=freq))
    assert read_series(y).axis.periods == pytest.approx(periods)


@pytest.mark.parametrize(
    ("freq", "months"),
    [("ME", (2020, 3, 1)), ("QE", (2020, 1, 3)), ("BQE", (2020, 1, 3)), ("QS", (2020, 4, 3))],
)
def test_the_months_that_a_first_value_stands_for(freq, months):
    y = pd.Series(noise(50), pd.date_range("2020-03-02", periods=50, freq=freq))
    assert read_series(y).axis.months == months


@pytest.mark.parametrize(
    ("zone", "change"),
    [
        ("Europe/Berlin", "2024-03-31"),
        ("America/New_York", "2024-11-03"),
        ("Australia/Sydney", "2024-04-07"),
        ("America/Santiago", "2024-09-08"),
    ],
)
@pytest.mark.parametrize("days_after", [-1, 12])
def test_a_daily_shape_follows_the_clock_that_fits_it(zone, change, days_after):
    end = pd.Timestamp(change, tz="UTC") + pd.Timedelta(days=days_after + 2)
    times = pd.date_range(end=end, periods=2 * 24 * 30, freq="30min").tz_convert(zone)
    # Before the clock has changed, nothing shows a shape to be universal.
    for clock in (times, times.tz_convert("UTC"))[: 1 + (days_after > 0)]:
        y = pd.Series(10.0 * (clock.hour == 8) + 0.1 * noise(len(times)), times)
        model = ai.fit(y[:-144], (0, 0, 0), seasonal_order=(0, 1, 1, 48))
        many = ai.identify_many({"a": y[:-144]}, D=1, **SMALL)
        for ahead in model.forecast(144).to_frame(), many.forecast(144).to_frame():
            assert list(ahead["ds"]) == list(times[-144:])
            assert_allclose(ahead["mean"], y[-144:], atol=0.8)
        for new in y[-144:-24], y[-144:-24].to_numpy():
            later = model.update(new).forecast(24)
            assert list(later.times) == list(times[-24:])
            assert_allclose(later.mean, y[-24:], atol=0.8)


def test_hours_without_a_shape_stay_as_they_are_across_a_change():
    times = pd.date_range("2024-03-20", periods=500, freq="h", tz="Europe/Berlin")
    found = ai.fit(pd.Series(noise(500), times), (1, 0, 0))
    assert found.times.equals(times)
    assert_array_equal(found.series, noise(500))


def test_local_hours_without_a_zone_may_come_twice():
    times = pd.date_range("2024-11-01", periods=200, freq="h", tz="America/New_York")
    with pytest.warns(ai.ArmaidWarning, match="2024-11-03T01:00:00 comes twice"):
        found = ai.fit(pd.Series(noise(200), times.tz_localize(None)), (1, 0, 0))
    assert_allclose(found.series[48:51], [noise(200)[48], noise(200)[49:51].mean(), noise(200)[51]])


def test_a_repeated_row_counts_once():
    y = pd.Series(noise(2000), HOURS)
    with pytest.warns(ai.ArmaidWarning, match="repeat another are left out: 2"):
        assert_array_equal(ai.fit(pd.concat([y, y[5:7]]), (1, 0, 0)).series, y)


@pytest.mark.parametrize(
    ("row", "time", "complaint"),
    [
        (500, "2203-01-21 20:00", "2203-01-21T20:00:00 lies 1,5"),
        (0, "2022-01-01 05:00", "2022-01-01T05:00:00 lies 8,756 steps from the rest"),
        (77, "2023-01-04 05:30", "2023-01-04T05:30:00 is not evenly spaced"),
        (77, "2023-01-04 06:00", "2023-01-04T06:00:00 occurs twice"),
        (77, None, "a row has no timestamp"),
    ],
)
def test_a_time_that_cannot_be_placed_is_named(row, time, complaint):
    y = pd.Series(noise(2000), HOURS.delete(row).insert(row, pd.Timestamp(time)))
    with pytest.raises(ValueError, match=f"In x .*{complaint}.*; correct the dates"):
        ai.identify(y)
    with pytest.warns(ai.ArmaidWarning, match=complaint):
        assert ai.adf(y[::-1]).statistic == ai.adf(noise(2000)).statistic
    with pytest.warns(ai.ArmaidWarning, match="For 'bad'"):
        many = ai.identify_many({"bad": y, "good": pd.Series(noise(2000), HOURS)}, **SMALL)
    assert list(many.reasons) == ["bad"] and complaint in many.reasons["bad"]
    assert np.isnat(many.forecast(1).times[:, 0]).tolist() == [True, False]


def test_times_on_no_calendar_only_order_the_rows():
    seconds = np.sort(np.random.default_rng(1).choice(10**7, 200, replace=False))
    y = pd.Series(noise(200), pd.to_datetime(seconds, unit="s")).sample(frac=1, random_state=1)
    for identified in (ai.identify, lambda y: ai.identify_many([y])[0]):
        with pytest.warns(ai.ArmaidWarning, match="not evenly spaced"):
            found = identified(y).fit
        assert found.times is None
        assert_array_equal(found.series, noise(200))


def test_a_function_that_cannot_skip_gaps_closes_them():
    y = pd.Series(noise(2000), HOURS).drop(HOURS[100:105])
    with pytest.warns(ai.ArmaidWarning, match=r"\(5 in all\).*closed"):
        assert ai.adf(y).statistic == ai.adf(y.to_numpy()).statistic


def test_several_series_are_not_taken_for_one():
    y = pd.Series(noise(50), HOURS[:50])
    with pytest.raises(ValueError, match="several series, by 'shop'; use identify_many"):
        ai.identify(pd.concat({"a": y, "b": y}, names=["shop", "hour"]))


@pytest.mark.parametrize(
    ("old", "new"),
    [("6H", "6h"), ("T", "min"), ("S", "s"), ("L", "ms"), ("U", "us"), ("A-JUN", "Y-JUN")],
)
def test_periods_that_were_stored_under_the_names_of_pandas_2_1(old, new):
    periods = pd.period_range("2001-03-04", periods=61, freq=new)
    extension = {
        "ARROW:extension:name": "pandas.period",
        "ARROW:extension:metadata": json.dumps({"freq": old}),
    }
    schema = pa.schema([pa.field("ds", pa.int64(), metadata=extension), ("y", pa.float64())])
    table = pa.table([periods.asi8[:60], noise(60)], schema=schema)
    assert ai.fit(table, (1, 0, 0)).forecast(1).times[0].as_py() == periods[60].start_time

    form = read_series(pd.Series(noise(61), periods)).axis.form
    stored = pickle.loads(pickle.dumps(form._with(detail=old)))
    assert stored.written(periods.start_time.as_unit("us").asi8).equals(periods)
