"""--every and --aggregate, beside the resampling of pandas."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

RULES = {"20min": "20min", "hour": "h", "6 hours": "6h", "day": "D", "3d": "3D", "week": "W-MON"}
RULES |= {"month": "MS", "quarter": "QS", "year": "YS"}


def log(days, rows=400, start="2023-03-09 07:00", zone=None, seed=1):
    random = np.random.default_rng(seed)
    seconds = pd.to_timedelta(random.integers(days * 86400, size=rows), "s")
    times = pd.Timestamp(start, tz=zone) + seconds.unique()
    return pd.Series(random.integers(1, 90, len(times)) / 4, times.rename("time"), name="paid")


def resampled(events, rule, how):
    return events.sort_index().resample(rule, label="left", closed="left").agg(how)


def assert_same(series, wanted):
    assert_allclose(series.values, wanted, rtol=1e-12)
    assert_array_equal(series.axis.plain(), wanted.index.tz_localize(None))


@pytest.mark.parametrize("how", ["sum", "mean", "last", "count"])
@pytest.mark.parametrize("step", RULES)
def test_each_step_and_aggregate(read, step, how):
    events = log(days={"20min": 3, "hour": 10, "6 hours": 60}.get(step, 1500))
    found = read(events.to_csv(), "--every", step, "--aggregate", how).data
    assert_same(found, resampled(events, RULES[step], how))


@pytest.mark.parametrize("step", ["hour", "day", "month"])
@pytest.mark.parametrize("zone", ["Europe/Berlin", "Asia/Kathmandu"])
def test_days_are_those_of_the_zone(chunked, read, zone, step):
    events = log(days=250, rows=600, zone=zone)
    wanted = resampled(events, RULES[step], "sum")
    flags = "--every", step, "--aggregate", "sum"
    assert_allclose(read(events.to_csv(), *flags).data.values, wanted)
    assert_same(read(events.to_frame().to_parquet(), *flags).data, wanted)


@pytest.mark.parametrize("spelling", ["%d.%m.%Y %H:%M:%S", "%m/%d/%Y %H:%M:%S%z", "%FT%T.%f000Z"])
def test_times_to_the_second_in_other_spellings(chunked, read, spelling):
    events = log(days=20, start="2023-05-09", zone="UTC" if "Z" in spelling else "Asia/Tokyo")
    found = read(events.to_csv(date_format=spelling), "--every", "hour", "--aggregate", "sum").data
    assert_same(found, resampled(events, "h", "sum"))


def test_rows_are_counted_without_a_column_of_numbers(chunked, read):
    events = log(days=30).astype(str).radd("user ")
    found = read(events.to_csv(), "--every", "day", "--aggregate", "count").data
    assert_same(found, resampled(events, "D", "count"))


@pytest.mark.parametrize("how", ["sum", "mean"])
def test_a_total_runs_to_the_end_of_the_file_and_a_mean_to_its_own(read, how):
    logs = {"old": log(40), "gone": log(20, seed=2), "new": log(15, start="2023-04-01", seed=3)}
    content = pd.concat(logs, names=["item"]).to_csv()
    panel = read(content, "--id", "item", "--every", "day", "--aggregate", how).data
    last_day = logs["old"].index.max().normalize()
    for events, values in zip(
        logs.values(), np.split(panel.values, panel.offsets[1:-1]), strict=True
    ):
        wanted = resampled(events, "D", how)
        if how == "sum":
            wanted = wanted.reindex(pd.date_range(wanted.index[0], last_day), fill_value=0)
        assert_allclose(values, wanted)


def test_regressors_take_their_mean_and_may_run_on(read):
    frame = log(30, rows=900).sort_index().to_frame().assign(price=lambda rows: rows["paid"] % 3)
    frame.loc["2023-04-05":, "paid"] = np.nan
    loaded = read(frame.to_csv(), "--exog", "price", "--every", "day", "--aggregate", "sum")
    assert_allclose(loaded.data.values, frame["paid"].resample("D").sum(min_count=1))
    assert_allclose(loaded.exog["price"], frame["price"].resample("D").mean())


@pytest.mark.parametrize(
    ("first", "last", "named"),
    [
        ("2020-01-01", "2023-06-30", []),
        ("2020-01-01", "2023-06-21", ["last step, 2023-06-01"]),
        ("2020-01-17", "2023-06-02", ["first step, 2020-01-01", "last step, 2023-06-01"]),
    ],
)
@pytest.mark.parametrize("freq", ["D", "B"])
def test_a_part_filled_step_is_named(read, capsys, freq, first, last, named):
    content = pd.Series(2.5, pd.date_range(first, last, freq=freq, name="date"), name="y").to_csv()
    flags = "--every", "month", "--aggregate", "sum"
    assert read(content, *flags).summary.steps == 42
    notes = [line for line in capsys.readouterr().err.splitlines() if "part-filled" in line]
    assert len(notes) == len(named) and all(map(str.__contains__, notes, named))
    assert read(content, *flags, "--drop-part-filled").summary.steps == 42 - len(named)


def test_a_few_rows_do_not_become_millions_of_steps(read):
    rows = "time,amount\n" + "".join(f"2024-01-{day:02}T09:00:00,1\n" for day in range(1, 31))
    with pytest.raises(ValueError, match="2,505,600 steps of 30 rows, past the limit of 1,000,000"):
        read(rows, "--every", "second", "--aggregate", "sum")


def test_a_count_of_a_long_file_without_dates_is_refused(read):
    with pytest.raises(ValueError, match="needs dates"):
        read("1.5\n" * 40_000, "--every", "year", "--aggregate", "count")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--every day", "say how with --aggregate"),
        ("--aggregate sum", "pass --every too"),
        ("--every day --aggregate sum --time none", "needs dates"),
        ("--every second --aggregate sum", "past the limit"),
        ("--every day --aggregate mean --missing raise", "pass a longer --every"),
    ],
)
def test_mistakes(read, flags, message):
    with pytest.raises(ValueError, match=message):
        read(log(2000).to_csv(), *flags.split())
