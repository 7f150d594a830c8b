"""The library and the command read one file alike, and find the times that pandas wrote in it."""

import json

import numpy as np
import pandas as pd
import polars as pl
import pyarrow.csv
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import armaid as ai
from armaid_cli.main import main

N, H = 60, 3
X = ai.Arma([0.6], mean=20).simulate(N, seed=1).round(3)


def calendar(freq, start="2019-11-25", zone=None):
    return pd.date_range(start, periods=N + H, freq=freq, tz=zone)


MONTHS, QUARTERS, WEEKS, DAYS, WEEKDAYS = map(calendar, ["MS", "QS", "W-MON", "D", "B"])
HOURS, MINUTES, SECONDS = map(calendar, ["h", "15min", "s"])
ACROSS_CLOCK_CHANGE = calendar("h", "2024-10-26", "Europe/Berlin")


def unix(unit):
    return lambda times: times.as_unit(unit).asi8


def serial(times):
    return (times - pd.Timestamp("1899-12-30")) / pd.Timedelta("1D")


def hour_ending(times):
    return [f"{time - pd.Timedelta('1h'):%Y%m%d}{time.hour or 24:02}" for time in times]


# Each case has the times, and the way in which the file spells them.
AS_THEY_CAME = [
    (MONTHS, "%Y%m"),
    (calendar("MS", "1700-01"), "%Y%m"),
    (WEEKDAYS, "%Y%m%d"),
    (HOURS, "%Y%m%d%H"),
    (HOURS, hour_ending),
    (MINUTES, "%Y%m%d%H%M"),
    (SECONDS, "%Y%m%d%H%M%S"),
    *[(times, unix(unit)) for times in (MONTHS, WEEKDAYS) for unit in ("s", "ms", "us", "ns")],
    *[(calendar("MS", "1967-01"), unix(unit)) for unit in ("ms", "us", "ns")],
    (calendar("250us"), unix("us")),
    (MONTHS, lambda times: serial(times).astype(int)),
    (MONTHS, "%Y-%m"),
    (WEEKS, "%G-W%V"),
    (QUARTERS, lambda times: times.to_period().astype(str)),
    (HOURS, "%Y%m%dT%H%M"),
]
AS_DATETIMES = [
    (MONTHS, lambda times: np.round(times.year + (times.month - 1) / 12, 3)),
    (MONTHS, "%Y.%m"),
    (MONTHS, "%b-%y"),
    (MONTHS, "%d/%m/%Y"),
    (MONTHS, "%m/%d/%Y"),
    (QUARTERS, lambda times: [f"Q{time.quarter} {time.year}" for time in times]),
    (WEEKDAYS, "%d.%m.%y"),
    (DAYS, "%d %B %Y"),
    (HOURS, "%m/%d/%Y %I:%M %p"),
    (HOURS, "%Y%m%d %H"),
    (HOURS, lambda times: np.round(serial(times), 6)),
    (calendar("100ms"), lambda times: unix("ms")(times) / 1000),
    (ACROSS_CLOCK_CHANGE, "%d.%m.%Y %H:%M %z"),
]
# Arrow parses these itself, so each library gives them back in its own way.
IN_ISO_8601 = [
    (DAYS, "%Y-%m-%d"),
    (MINUTES, "%Y-%m-%d %H:%M:%S"),
    (calendar("h", zone="+01:00"), "%Y-%m-%d %H+01"),
    (ACROSS_CLOCK_CHANGE, lambda times: times.map(pd.Timestamp.isoformat)),
]


def spelled(times, spelling):
    return list(map(str, spelling(times) if callable(spelling) else times.strftime(spelling)))


def instants(times):
    return pd.to_datetime([str(time) for time in times], format="ISO8601", utc=True).tolist()


def cases(listed):
    names = [spelled(*case)[1] for case in listed]
    return pytest.mark.parametrize(("times", "spelling"), listed, ids=names)


@pytest.fixture
def path(tmp_path, times, spelling):
    """Write the file newest first, so that only its dates can put it in order."""
    path = tmp_path / "data.csv"
    pd.DataFrame({"date": spelled(times, spelling)[:N], "y": X})[::-1].to_csv(path, index=False)
    return path


def command(capsys, *arguments):
    main([*map(str, arguments), "--format", "json"])
    return json.loads(capsys.readouterr().out)


def identified(path):
    """Yield the model from an index, from a column, and from a long frame."""
    yield ai.identify(pd.read_csv(path, index_col="date")["y"])
    yield ai.identify(pl.read_csv(path))
    table = pyarrow.csv.read_csv(path).append_column("unique_id", [["a"] * N])
    yield ai.identify_many(table, time="date")[0]


def listed(times):
    return times.to_pylist() if hasattr(times, "to_pylist") else list(times)


@cases(AS_THEY_CAME + AS_DATETIMES + IN_ISO_8601)
def test_both_find_the_model_of_the_true_dates(times, spelling, path, capsys):
    true = ai.identify(pd.Series(X, times[:N]))
    printed = command(capsys, "identify", path)
    ends = printed["input"]["start"], printed["input"]["end"]
    assert instants(ends) == instants(times[[0, N - 1]])
    assert (printed["input"]["steps"], printed["input"]["gaps"]) == (N, 0)
    assert (printed["period"], tuple(printed["order"])) == (true.period, true.order)
    for found in identified(path):
        assert_array_equal(found.fit.series, X)
        assert (found.period, found.order) == (true.period, true.order)


@cases(AS_THEY_CAME + AS_DATETIMES + IN_ISO_8601)
def test_both_forecast_the_times_that_follow(times, spelling, path, capsys):
    printed = command(capsys, "forecast", path, "--horizon", H)["forecast"]
    assert instants(printed["times"]) == instants(times[N:])
    for data in pd.read_csv(path, index_col="date"), pyarrow.csv.read_csv(path):
        found = ai.forecast(data, H)
        assert_allclose(found.mean, printed["mean"], rtol=1e-12)
        if any(spelling is each and times is among for among, each in AS_THEY_CAME):
            assert list(map(str, listed(found.times))) == spelled(times, spelling)[N:]
        else:
            assert instants(listed(found.times)) == instants(times[N:])


@cases([(WEEKDAYS, unix("s")), (HOURS, "%Y%m%d%H"), (DAYS, "%d/%m/%Y")])
def test_both_keep_an_absent_row_as_one_gap(times, spelling, path, capsys):
    pd.read_csv(path).drop(index=20).to_csv(path, index=False)
    assert command(capsys, "identify", path)["input"]["gaps"] == 1
    with pytest.warns(ai.ArmaidWarning, match=r"\(1 in all\)"):
        found = ai.fit(pl.read_csv(path), (1, 0, 0))
    assert np.flatnonzero(np.isnan(found.series)).tolist() == [N - 21]


@cases([(calendar("MS", "2024-01"), "%d/%m/%Y")])
def test_neither_guesses_whether_the_day_comes_first(times, spelling, path, capsys):
    frame = pd.read_csv(path)[-12:]
    frame.to_csv(path, index=False)
    assert main(["identify", str(path)]) != 0
    assert "the day or the month could come first" in capsys.readouterr().err
    with pytest.raises(TypeError, match="the day or the month could come first"):
        ai.identify_many(frame.assign(unique_id="a"), time="date")


@cases([(calendar("YS", "2000"), lambda times: [f"{t.year}-{t.year - 1999:02}" for t in times])])
def test_both_take_2001_02_for_a_year_among_its_like(times, spelling, path, capsys):
    pd.read_csv(path)[-12:].to_csv(path, index=False)  # each could also be a month
    assert command(capsys, "identify", path)["input"]["end"] == "2011"
    assert ai.fit(pd.read_csv(path), (0, 0, 0)).forecast(1).times[0] == 2012
