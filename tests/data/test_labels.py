"""Labels that stand for times are read, and any others that might are named in a warning."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai

N = 60
X = ai.Arma([0.6], mean=20).simulate(N, seed=1)
MONTHS = pd.date_range("1987-01-01", periods=N + 1, freq="MS")
DAYS = pd.date_range("1987-12-20", periods=N + 1)
HOURS = pd.date_range("1987-02-27", periods=N + 1, freq="h")
QUARTERS = pd.date_range("1987-01-01", periods=N + 1, freq="QS")
YEARS = np.arange(1931, 1932 + N)
SMALL = {"max_p": 1, "max_q": 0, "max_P": 0, "max_Q": 0, "threads": 1}


def fitted(y):
    return ai.fit(y, (1, 0, 0))


def levels(*columns, names=None):
    return pd.MultiIndex.from_arrays([np.asarray(column) for column in columns], names=names)


# Each has one label more than there are values, and the time that follows them.
LABELS = {
    "month first": (DAYS.strftime("%m/%d/%Y"), DAYS),
    "day first": (DAYS.strftime("%d.%m.%y"), DAYS),
    "with a clock": (HOURS.strftime("%d %b %Y %I:%M %p"), HOURS),
    "with an offset": (HOURS.strftime("%d/%m/%Y %H:%M +0100"), HOURS.tz_localize("+01:00")),
    "month names": (MONTHS.strftime("%B %Y"), MONTHS),
    "quarters": ([f"Q{t.quarter} {t.year}" for t in QUARTERS], QUARTERS),
    "categories": (pd.CategoricalIndex(MONTHS.strftime("%b-%y")), MONTHS),
    "periods as categories": (pd.CategoricalIndex(MONTHS.to_period()), MONTHS.to_period()),
    "fiscal years": ([f"{year}/{year + 1}" for year in YEARS], YEARS),
    "years as text": (YEARS.astype(str), YEARS),
    "years as objects": (pd.Index(YEARS, dtype=object), YEARS),
    "years as floats": (YEARS.astype(float), YEARS),
    "mid-years": (YEARS + 0.5, YEARS),
    "every other year": (2 * YEARS - 2000, 2 * YEARS - 2000),
    "a named range": (pd.RangeIndex(1931, 1932 + N, name="Jahr"), YEARS),
    "mid-months": (np.round(1987 + (np.arange(N + 1) + 0.5) / 12, 3), MONTHS),
    "months as floats": (
        MONTHS.strftime("%Y%m").astype(float),
        MONTHS.strftime("%Y%m").astype(int),
    ),
    "intervals": (pd.interval_range(MONTHS[0], periods=N + 1, freq="MS"), MONTHS),
    "bins of years": (pd.CategoricalIndex(pd.interval_range(1931, 1932 + N)), YEARS),
    "year and month": (levels(MONTHS.year, MONTHS.month), MONTHS),
    "year and quarter": (levels(QUARTERS.year, QUARTERS.quarter), QUARTERS),
    "in three parts": (levels(DAYS.year, DAYS.month, DAYS.day, names=["y", "month", "day"]), DAYS),
}


@pytest.mark.parametrize("name", LABELS)
def test_labels_put_a_series_in_order_and_date_its_forecast(name):
    labels, times = LABELS[name]
    y = pd.Series(X, labels[:N])[::-1]
    found = fitted(y)
    assert_array_equal(found.series, X)
    assert found.forecast(1).times[0] == times[N]
    many = ai.identify_many(y.to_frame("a"), **SMALL)
    assert many.forecast(1).to_frame()["ds"][0] == times[N]
    assert_array_equal(many[0].fit.series, X)


@pytest.mark.parametrize("spelling", ["%d/%m/%Y", "%b %d, %Y"])
def test_a_column_of_written_dates(spelling):
    frame = pd.DataFrame({"ds": DAYS[:N].strftime(spelling), "y": X})[::-1]
    assert_array_equal(fitted(frame).series, X)
    many = ai.identify_many(pa.Table.from_pandas(frame.assign(unique_id=1)), **SMALL)
    assert many.forecast(1).times[0, 0] == DAYS[N]


@pytest.mark.parametrize(
    "labels",
    [
        [f"wave {N - i}" for i in range(N)],
        [f"{N - i}-01" for i in range(N)],
        [*DAYS[1:N].strftime("%F"), "total"],
        np.linspace(3, 0, N),
        pd.RangeIndex(2020, 2020 - N, -1),
        pd.RangeIndex(N, 0, -1, name="week"),
        np.delete(YEARS, 5),
        HOURS[:N].strftime("%Y%j").astype(int)[::-1],
        HOURS[:N].as_unit("s").asi8[::-1],
        levels(YEARS[:N], np.arange(N) % 53),
    ],
    ids=lambda labels: str(labels[0]),
)
def test_labels_that_are_not_understood_are_named(labels):
    y = pd.Series(X, labels)
    for read in fitted, lambda y: ai.identify_many(y.to_frame(), **SMALL)[0].fit:
        with pytest.warns(ai.ArmaidWarning, match="not understood as times") as caught:
            assert_array_equal(read(y).series, X)
        assert repr(y.index.tolist()[0]) in str(caught[0].message)


@pytest.mark.parametrize(
    "labels",
    [np.arange(N)[::-1], np.arange(N) / 10, np.arange(N).astype(str), range(202301, 202301 + N)],
    ids=lambda labels: repr(labels[1]),
)
def test_row_numbers_and_rising_fractions_pass_in_silence(labels):
    found = fitted(pd.Series(X, labels))
    assert found.times is None
    assert_array_equal(found.series, X)


def test_a_fault_in_labels_that_were_guessed_at_is_only_a_warning():
    y = pd.Series(X, pd.Index(MONTHS[:N].year.astype(float), name="year"))
    with pytest.warns(ai.ArmaidWarning, match="1987 occurs twice"):
        assert_array_equal(fitted(y).series, X)


def test_a_column_of_years_is_not_forecast_without_a_word():
    frame = pd.DataFrame({"year": YEARS[:N] + 0.5, "a": X})[::-1].reset_index(drop=True)
    with pytest.warns(ai.ArmaidWarning, match="pass time='year'"):
        ai.identify_many(frame, **SMALL)
    assert_array_equal(ai.identify_many(frame, time="year", **SMALL)[0].fit.series, X)


def test_a_long_frame_may_have_its_years_in_the_index():
    one = pd.DataFrame({"y": X}, pd.Index(YEARS[:N], name="year"))[::-1]
    many = ai.identify_many(pd.concat([one.assign(unique_id=id) for id in "ab"]), **SMALL)
    assert_array_equal(many[1].fit.series, X)


def test_ids_that_look_like_dates_do_not_displace_the_dates():
    one = pd.DataFrame({"unique_id": "Mar-24", "ds": DAYS[:N], "y": X})[::-1]
    assert_array_equal(fitted(one).series, X)
    assert_array_equal(fitted(one.set_index("ds")).series, X)
    both = pd.concat([one, one.assign(unique_id="Jun-24")]).set_index(["ds", "unique_id"])
    assert ai.backtest(both["y"].rename_axis([None, None]), 1).ids.tolist() == ["Mar-24", "Jun-24"]


def test_subclasses_keep_their_times():
    class Ledger(pd.DataFrame):
        pass

    ledger = Ledger({"a": X[::-1]}, DAYS[:N][::-1])
    assert_array_equal(fitted(ledger).series, X)
    assert ai.identify_many(ledger, **SMALL).forecast(1).times[0, 0] == DAYS[N]


def test_an_arrow_table_keeps_the_range_index_of_pandas():
    frame = pd.DataFrame({"y": X}, pd.RangeIndex(1931, 1931 + N, name="year"))[::-1]
    assert_array_equal(fitted(pa.Table.from_pandas(frame)).series, X)


@pytest.mark.parametrize("coordinate", ["when", "a second coordinate"])
@pytest.mark.parametrize("dims", [("when", "site"), ("site", "when")])
def test_xarray_has_its_times_on_either_axis(dims, coordinate):
    coordinates = {coordinate: ("when", DAYS[:N]), "site": ["north", "south"]}
    array = xr.DataArray(np.column_stack([X, -X]), coordinates, ("when", "site"))
    array = array[::-1].transpose(*dims)
    assert_array_equal(fitted(array.sel(site="north")).series, X)
    assert_array_equal(ai.acf(array).values, ai.acf(np.array([X, -X])).values)
    many = ai.identify_many(array, **SMALL)
    assert many.ids.tolist() == ["north", "south"]
    assert_array_equal(many[1].fit.series, -X)


def test_xarray_may_have_years_under_any_name():
    array = xr.DataArray(np.column_stack([X, -X]), {"yr": YEARS[:N]}, ("yr", "site"))[::-1]
    assert_array_equal(ai.identify_many(array, **SMALL)[1].fit.series, -X)


def test_xarray_without_times_is_a_plain_array():
    panel = np.array([X, -X, X**2])
    assert ai.acf(xr.DataArray(panel)).shape == ai.acf(panel).shape
    price = xr.DataArray(np.cos(X)[::-1, None], {"time": DAYS[:N][::-1]}, ("time", "kind"))
    found = ai.fit(pd.Series(X, DAYS[:N]), (1, 0, 0), exog=price)
    assert found.coefficients == ai.fit(X, (1, 0, 0), exog=np.cos(X)).coefficients


def test_every_way_in_warns_of_a_repeated_row():
    hours = pd.date_range("2024-03-20", periods=500, freq="h", tz="Europe/Berlin")
    y = pd.Series(10.0 * (hours.hour == 8) + np.resize(X, 500), hours)
    twice = pd.concat([y, y[400:402]])
    for read in (
        lambda y: fitted(y).series,
        lambda y: ai.identify_many([y], **SMALL).forecast(1).mean,
        lambda y: ai.AcfAccumulator(5).update(y).acf().values,
        lambda y: fitted(y[:300]).update(y[300:]).series,
    ):
        with pytest.warns(ai.ArmaidWarning, match="repeat another are left out: 2"):
            assert_array_equal(read(twice), read(y))


@pytest.mark.parametrize("name", [None, "stamp", "time"])
@pytest.mark.parametrize("spelling", ["%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%d%H%M%S"])
def test_hours_in_digits_are_hours_under_any_name(spelling, name):
    labels = HOURS.strftime(spelling).astype("int64").rename(name)
    found = fitted(pd.Series(X, labels[:N])[::-1])
    assert_array_equal(found.series, X)
    assert found.forecast(1).times[0] == labels[N]


def test_digits_that_are_held_as_text_come_back_as_text():
    labels = HOURS.strftime("%Y%m%d%H")
    frame = pd.DataFrame({"unique_id": "a", "ds": labels[:N], "y": X})[::-1]
    assert ai.identify_many(frame, **SMALL).forecast(1).times[0, 0] == labels[N]


def test_a_few_months_in_digits_are_months():
    months = pd.Index(MONTHS.strftime("%Y%m").astype("int64"), name="date")
    y = pd.Series(X, months[:N])
    assert fitted(y[:12][3:]).forecast(1).times[0] == 198801
    with pytest.warns(ai.ArmaidWarning, match="lacks 1991-09-01"):
        assert np.isnan(fitted(y[:56]).update(y[57:]).series[56])


def test_unix_time_counts_under_any_name_but_large_ids_do_not():
    seconds = pd.Index(MONTHS.as_unit("s").asi8, name="ts")
    assert fitted(pd.Series(X, seconds[:N])[::-1]).forecast(1).times[0] == seconds[N]
    assert fitted(pd.Series(X, pd.Index(10**9 + np.arange(N), name="id"))).times is None


def test_the_jitter_of_a_clock_is_rounded_off_but_its_nanoseconds_are_not():
    even = pd.date_range("2024", periods=N + 1, freq="10ms").as_unit("ns").asi8
    jitter = np.random.default_rng(1).integers(-400_000, 400_000, N)
    for given, following in (even[:N] + jitter, even[N]), (even[:N] + 7, even[N] + 7):
        found = fitted(pd.Series(X, pd.Index(given, name="time")))
        assert found.forecast(1).times[0] == following


@pytest.mark.parametrize(
    ("name", "last", "step"),
    [
        ("time", 1_801_011_200, 3600),  # Unix time, and an hour of 1801
        ("time", 10**8 + 2, 1),  # a count, and Unix time
        ("ds", 202_301, 1),  # a count, and a month
        ("date", 10_002, 1),  # a count, and a spreadsheet's day
    ],
)
def test_new_numbers_are_read_as_those_of_the_series_were(name, last, step):
    y = pd.Series(X, pd.Index(last + step * np.arange(1 - N, 1), name=name))
    with pytest.warns(ai.ArmaidWarning, match=r"\(1 in all\)"):
        longer = fitted(y.iloc[:-2]).update(y.iloc[-1:])
    assert list(longer.times) == list(y.index)

    stream = ai.AcfAccumulator(3).update(y.iloc[:-1]).update(y.iloc[-1:])
    assert_allclose(stream.acf().values, ai.acf(X, max_lag=3).values, atol=1e-12)

    long = y.rename("y").rename_axis("date" if name == "date" else "ds").reset_index()
    long = long.assign(unique_id="a")
    many = ai.identify_many(long[:-2], time=long.columns[0], **SMALL)
    with pytest.warns(ai.ArmaidWarning):
        assert many.update(long[-1:]).forecast(1).times[0, 0] == last + step


def test_large_counts_and_durations_in_columns_are_no_dates():
    counted = pd.DataFrame({"unique_id": "a", "ds": 20_000 + np.arange(N), "y": X})
    assert ai.identify_many(counted, **SMALL)[0].period == ai.identify(X, **SMALL).period != 7
    exog = pd.DataFrame({"run_time": 10**7 * np.round(X[::-1]), "time": YEARS[:N] + 0.5})
    assert {"run_time", "time"} < ai.fit(X, (1, 0, 0), exog=exog).coefficients.keys()


@pytest.mark.parametrize(
    "labels",
    [
        pd.Index([200_102, 200_104, 200_105]),  # rows that were picked from a large frame
        pd.Index([1_500_000_000, 1_500_000_060, 1_500_000_120], name="order"),
        pd.Index(DAYS[-3:].tz_localize("Asia/Tokyo").as_unit("s").asi8, name="time"),
    ],
    ids=lambda labels: str(labels.name),
)
def test_numbers_that_need_not_be_the_dates_of_the_series_go_by_position(labels):
    found = fitted(pd.Series(X[:-2], DAYS[:-3])).update(pd.Series(X[:3], labels))
    assert list(found.times) == list(DAYS)
