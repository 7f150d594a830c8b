"""The times that are read are those that were written."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from files import (
    MONTHS,
    X,
    lines,
    saved,
)

HOURS = pd.date_range("2024-02-27", periods=96, freq="h")
HALF_HOURS = pd.date_range("2024-02-27", periods=96, freq="30min")
DAYS = pd.date_range("2024-02-20", periods=70)


def timed(times, form, header="time,load"):
    values = np.resize(X, len(times))
    cells = times.map(form) if callable(form) else times.strftime(form)
    return header + "\n" + "".join(map("{},{}\n".format, cells, values)), values


def test_the_day_or_the_month_first(read):
    content = lines((f"01/{month:02}/2024", x) for month, x in enumerate(X[:12], 1))
    with pytest.raises(ValueError, match="--date-order"):
        read(content)
    ends = [read(content, "--date-order", order).summary.end for order in ("dmy", "mdy")]
    assert ends == ["2024-12-01", "2024-01-12"]


@pytest.mark.parametrize(
    ("times", "form", "header"),
    [
        (HOURS, "%d/%m/%Y %H:%M", "time"),
        (HOURS, "%m/%d/%y %I:%M:%S %p", "time"),
        (HOURS, "%Y-%m-%d,%H:%M", "date,time"),
        (HOURS, "%Y%m%d,%H", "date,hour"),
        (HOURS, "%Y%m%d%H", "date"),
        (HOURS, "%y,%m,%d,%H,00", "#YY,MM,DD,hh,mm"),
        (HOURS, "%Y,%j,%H", "YEAR,DOY,HR"),
        (HOURS, lambda t: f"{t:%d.%m.%Y %H:%M} - {t:%d.%m.%Y %H}:59", "span"),
        (HOURS, lambda t: f"{t - pd.Timedelta('1h'):%F},{t.hour or 24}", "Date,Hour Ending"),
        (HOURS, lambda t: f"{t - pd.Timedelta('1h'):%F} {t.hour or 24}:00", "time"),
        (HOURS[72:].union(HOURS[72:] + pd.Timedelta("1D")), "%d.%m.%Y %H:%M", "time"),
        (
            HALF_HOURS,
            lambda t: f"{t:%F},{2 * t.hour + t.minute // 30 + 1}",
            "date,settlement period",
        ),
        (DAYS, "%y/%m/%d", "date"),
        (DAYS, "%Y,%m,%d", "year,month,day"),
        (DAYS, lambda t: f"{t.year + (t.day_of_year - 0.5) / 366:.4f}", "time"),
        (pd.date_range("2020-11-02", periods=30, freq="W-MON"), "%G-W%V", "week"),
        (pd.date_range("2020-11-02", periods=30, freq="W-MON"), "%G,%V", "year,week"),
        (pd.date_range("1965", periods=40, freq="QS"), lambda t: f"{t.quarter}Q{t:%y}", "when"),
        (
            pd.date_range("1965", periods=40, freq="QS"),
            lambda t: f"{t.year},{t.quarter}",
            "year,qtr",
        ),
        (pd.date_range("1940", periods=300, freq="MS"), "%b-%y", "month"),
    ],
)
def test_the_times_are_those_that_were_written(times, form, header, read):
    content, values = timed(times, form, header + ",load")
    series = read(content).data
    assert_array_equal(series.values, values)
    assert_array_equal(series.axis.plain(), times)


def test_offsets_that_change_are_one_run_of_hours(chunked, read):
    hours = pd.date_range("2024-10-26 12:00", periods=40, freq="h", tz="Europe/Berlin")
    content, values = timed(hours, pd.Timestamp.isoformat)
    series, summary, *_ = read(content)
    assert_array_equal(series.values, values)
    assert summary.end == "2024-10-28T02:00:00+01:00"


def test_parquet_keeps_its_zone(read):
    hours = pd.date_range("2024-03-29", periods=40, freq="h", tz="Europe/Berlin")
    axis = read(saved(pd.DataFrame({"load": X[:40]}, hours).to_parquet)).data.axis
    assert axis.following(24).iso()[-1] == "2024-03-31T16:00:00+02:00"


@pytest.mark.parametrize(
    ("times", "form", "period"),
    [
        (MONTHS, lambda t: f"{t.year - 2000}-{t:%m}", 12),
        (pd.date_range("2023-12-01", periods=100), "%d-%b", 7),
        (pd.date_range("2024-01-01", periods=90, freq="min"), "%H:%M", 60),
    ],
)
def test_times_without_a_real_date_give_the_order_and_the_period(times, form, period, read):
    header, *rows = timed(times, form)[0].splitlines(keepends=True)
    loaded = read("".join([header, *rows[::-1]]))
    assert_array_equal(loaded.data.values, np.resize(X, len(times)))
    assert (loaded.period, loaded.summary.end) == (period, None)


def test_no_advice_leads_to_a_series_read_backwards(read, capsys):
    uneven = pd.Timestamp("2001") + pd.to_timedelta(np.cumsum(X.astype(int) % 97 + 1), "h")
    header, *rows = timed(uneven, "%F %H:%M")[0].splitlines(keepends=True)
    with pytest.raises(ValueError, match="spaced, pass --time none"):
        read("".join([header, *rows]))
    assert_array_equal(read("".join([header, *rows]), "--time", "none").data.values, X)
    assert "warning" not in capsys.readouterr().err
    with pytest.raises(ValueError, match="sort them oldest first"):
        read("".join([header, *rows[::-1]]))
    assert_array_equal(read("".join([header, *rows[::-1]]), "--time", "none").data.values, X[::-1])
    assert "run backwards" in capsys.readouterr().err


def test_the_parts_of_a_date_may_be_named(read):
    content = "b,load,a\n" + lines(zip(MONTHS.month, X, MONTHS.year, strict=True))
    loaded = read(content, "--time", "a,b", "--column", "load")
    assert_array_equal(loaded.data.values, X)
    assert loaded.data.axis.iso() == MONTHS.strftime("%Y-%m-%d").tolist()
    with pytest.raises(ValueError, match="from the year down"):
        read(content, "--time", "b,a")
